"""The options and the closing words that `enrich` and `mend` share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, NoReturn

import typer

from marcld._api.results import RewriteSummary
from marcld.cli import parameters as p
from marcld.cli.next_steps import suggest
from marcld.cli.terminal import print_lines, tell
from marcld.files.typed_text import for_terminal
from marcld.mending.delivery import Listener, current_listener
from marcld.messages import current_language, say


@dataclass(frozen=True)
class Rewriting(p.Inputs):
    output: Annotated[str | None, p.option("--output", "-o", metavar="OUT")] = None
    to: Annotated[str | None, p.option("--to", metavar="mrc|xml|seq")] = None
    changed_only: Annotated[bool, p.option("--changed-only")] = False
    undo: Annotated[str | None, p.option("--undo", metavar="FILE")] = None
    newer: Annotated[list[str] | None, p.option("--newer", metavar="FILE")] = None
    dry_run: p.DryRun = False
    item_tag: Annotated[str, p.option("--item-tag", metavar="TAG")] = "Z30"

    def run(self, rewrite: Callable[..., RewriteSummary], source: list[str] | None = None, **more: Any) -> NoReturn:
        more |= {name: getattr(self, name) for name in ("to", "changed_only", "undo", "newer", "dry_run", "item_tag")}
        listener = Listener(tell, lambda lines: print_lines(for_terminal(line.replace("\n", " ")) for line in lines))
        token = current_listener.set(listener)
        try:
            with self.keywords(source) as keywords:
                done = rewrite(self.given(), self.output, lang=current_language(), **keywords, **more)
        finally:
            current_listener.reset(token)
        tell(say("rewrite.dry_totals" if self.dry_run else "rewrite.totals", **vars(done)))
        if self.dry_run:
            tell(say("rewrite.dry_run"))
        if done.undo:
            tell(say("rewrite.undo", path=done.undo))
        if done.changed and self.output and not self.dry_run:
            suggest("import", path=self.output)
        raise typer.Exit(bool(done.failed))
