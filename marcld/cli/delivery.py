"""The options and the closing words that `enrich` and `mend` share."""

from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from marcld.cli.parameters import option
from marcld.cli.terminal import print_lines, tell
from marcld.files.typed_text import for_terminal

if TYPE_CHECKING:
    from marcld.mending.rewriting import Account, Delivery, Listener

Output = Annotated[str | None, option("--output", "-o", metavar="OUT")]
MarcFormat = Annotated[str | None, option("--to", metavar="mrc|xml|seq")]
ChangedOnly = Annotated[bool, option("--changed-only")]
Undo = Annotated[str | None, option("--undo", metavar="FILE")]
Newer = Annotated[list[str] | None, option("--newer", metavar="FILE")]
ItemTag = Annotated[str, option("--item-tag", metavar="TAG")]


def terminal_listener() -> "Listener":
    from marcld.mending.rewriting import Listener

    return Listener(tell, lambda lines: print_lines(for_terminal(line.replace("\n", " ")) for line in lines))


def finish(account: "Account", delivery: "Delivery") -> NoReturn:
    changed = "would change" if delivery.dry_run else "changed"
    written = "" if delivery.dry_run else f", {account.written:,} written"
    tell(
        f"Records: {account.read:,} read, {account.changed:,} {changed}, {account.held_back:,} skipped, "
        f"{account.failed:,} failed{written}."
    )
    if delivery.dry_run:
        tell("This was a dry run: nothing was written.")
    elif delivery.undo_path:
        tell(f"The changed records as they were: {delivery.undo_path}.")
    raise typer.Exit(bool(account.failed))
