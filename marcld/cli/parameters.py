"""The arguments and options that several commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from marcld.cli.terminal import progress_bar, tell
from marcld.messages import say
from marcld.model.config import DEFAULT_BASE
from marcld.model.errors import UsageError
from marcld.pipeline.options import Options
from marcld.pipeline.workers import collect_garbage_rarely


def option(*names: str, metavar: str | None = None) -> Any:
    """An option, whose help is in `messages/*/help.toml` under the name of its parameter."""
    return typer.Option(*names, metavar=metavar, show_default=False)


def argument(metavar: str) -> Any:
    return typer.Argument(metavar=metavar, show_default=False)


Sources = Annotated[list[str] | None, option("--source", metavar="CODE=FILE")]
Base = Annotated[str | None, option("--base", metavar="IRI")]
ConfigFile = Annotated[str | None, option("--config", metavar="TOML")]
Profile = Annotated[str | None, option("--profile", metavar="ua|none")]
Jobs = Annotated[int | None, option("--jobs", "-j", metavar="N")]
Matches = Annotated[list[str] | None, option("--matches", metavar="CSV")]
Decisions = Annotated[list[str] | None, option("--decisions", metavar="CSV")]
Output = Annotated[str, option("--output", "-o", metavar="OUT")]
RdfFormat = Annotated[str | None, option("--to", metavar="nt|nq|ttl|jsonld|rdfxml")]
CatalogFolder = Annotated[str, option("--catalog", metavar="DIR")]
OptionalCatalog = Annotated[str | None, option("--catalog", metavar="DIR")]
DryRun = Annotated[bool, option("--dry-run")]


@dataclass(frozen=True)
class Inputs:
    """The input files and how to read them. A command whose first parameter is such a group takes all its options."""

    files: Annotated[list[str] | None, argument("FILE...")] = None
    base: Base = None
    config: ConfigFile = None
    profile: Profile = None
    encoding: Annotated[str | None, option("--encoding", metavar="NAME")] = None
    dialect: Annotated[str | None, option("--dialect", metavar="marc21|unimarc")] = None
    jobs: Jobs = None

    @contextmanager
    def options(self, sources: list[str] | None = None, **more: Any) -> Iterator[Options]:
        """The options of a run, with a progress bar that lasts as long as the block."""
        collect_garbage_rarely()
        by_code: dict[str, list[str]] = {}
        for source in sources or ():
            code, _, path = source.partition("=")
            if not path:
                raise UsageError(say("command.bad_source", text=source))
            by_code.setdefault(code, []).append(path)
        reading = self.base, self.config, self.profile, self.encoding, self.jobs
        with progress_bar() as progress:
            yield Options(self.files or (), by_code, *reading, progress=progress, dialect=self.dialect or "", **more)


def mention_default_base(base: str) -> None:
    if base == DEFAULT_BASE:
        tell(say("command.default_base", base=DEFAULT_BASE))
