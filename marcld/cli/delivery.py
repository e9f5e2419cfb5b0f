"""The options and the closing words that `enrich` and `mend` share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, NoReturn

import typer

from marcld.cli import parameters as p
from marcld.cli.terminal import print_lines, tell
from marcld.files.typed_text import for_terminal
from marcld.mending.rewriting import Account, Delivery, Listener
from marcld.messages import say


@dataclass(frozen=True)
class Rewriting(p.Inputs):
    output: Annotated[str | None, p.option("--output", "-o", metavar="OUT")] = None
    to: Annotated[str | None, p.option("--to", metavar="mrc|xml|seq")] = None
    changed_only: Annotated[bool, p.option("--changed-only")] = False
    undo: Annotated[str | None, p.option("--undo", metavar="FILE")] = None
    newer: Annotated[list[str] | None, p.option("--newer", metavar="FILE")] = None
    dry_run: p.DryRun = False
    item_tag: Annotated[str, p.option("--item-tag", metavar="TAG")] = "Z30"

    def run(self, rewrite: Callable[..., Account], source: list[str] | None = None, **more: Any) -> NoReturn:
        newer, item_tag = tuple(self.newer or ()), self.item_tag.upper()
        delivery = Delivery(self.output, self.to, self.changed_only, self.undo, newer, self.dry_run, item_tag)
        listener = Listener(tell, lambda lines: print_lines(for_terminal(line.replace("\n", " ")) for line in lines))
        with self.options(source, **more) as options:
            account = rewrite(options, delivery, listener)
        tell(say("rewrite.dry_totals" if self.dry_run else "rewrite.totals", **vars(account)))
        if self.dry_run:
            tell(say("rewrite.dry_run"))
        elif delivery.undo_path:
            tell(say("rewrite.undo", path=delivery.undo_path))
        raise typer.Exit(bool(account.failed))
