"""The arguments and options that several commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from marcld.catalog.folder import Folder
from marcld.catalog.given import options_for
from marcld.cli.terminal import progress_bar, tell
from marcld.messages import say
from marcld.model.config import DEFAULT_BASE
from marcld.model.errors import UsageError
from marcld.pipeline.options import Options, current_progress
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

    def given(self, catalog: str | None = None) -> list[str]:
        """What the public functions take as records: the files, or else the catalogue."""
        if catalog and self.files:
            raise UsageError(say("folder.has_own_settings"))
        if catalog:
            Folder(catalog).database()
        return [catalog] if catalog else self.files or []

    @contextmanager
    def keywords(self, sources: list[str] | None = None) -> Iterator[dict[str, Any]]:
        """The options as the public functions take them, with a progress bar that lasts as long as the block."""
        collect_garbage_rarely()
        by_code: dict[str, list[str]] = {}
        for source in sources or ():
            code, _, path = source.partition("=")
            if not path:
                raise UsageError(say("command.bad_source", text=source))
            by_code.setdefault(code, []).append(path)
        with progress_bar() as progress:
            token = current_progress.set(progress)
            try:
                yield self._settings | {"sources": by_code, "jobs": self.jobs}
            finally:
                current_progress.reset(token)

    @contextmanager
    def options(self, sources: list[str] | None = None, catalog: str | None = None, **more: Any) -> Iterator[Options]:
        with self.keywords(sources) as keywords:
            yield options_for(self.given(catalog), **keywords, **more)

    def as_typed(self, sources: list[str] | None = None, **lists: list[str] | None) -> list[str]:
        """The arguments with which another command reads the same input."""
        named = [(name, value) for name, value in self._settings.items() if value]
        named += [(name, value) for name, values in {"source": sources, **lists}.items() for value in values or ()]
        return [*(self.files or ()), *(word for name, value in named for word in (f"--{name}", value))]

    @property
    def _settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("base", "config", "profile", "encoding", "dialect")}


def mention_default_base(base: str) -> None:
    if base == DEFAULT_BASE:
        tell(say("command.default_base", base=DEFAULT_BASE))
