"""What a user can say about the input, in the same way to every command and function."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from numbers import Integral
from typing import TypeAlias

from marcld.files.config_file import read_config, with_options
from marcld.files.decisions_file import read_decisions
from marcld.files.encodings import known_encoding
from marcld.files.matches_file import read_matches
from marcld.messages import say
from marcld.model.config import Config
from marcld.model.decisions import Judgements
from marcld.model.errors import UsageError
from marcld.records.dialects import known_dialect
from marcld.records.reading import RecordsAtHand
from marcld.records.streams import total_size

PathLike: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = PathLike | Iterable[PathLike]
# Told the name of a step, how much of it is done, and its total, which is 0 if unknown.
Progress: TypeAlias = Callable[[str, int, int], None]


def no_progress(step: str, done: int, total: int) -> None:
    """The default, for callers that show none."""


# A command puts its bar here, so that the public functions need no argument for it.
current_progress: ContextVar[Progress] = ContextVar("progress", default=no_progress)


@dataclass(frozen=True)
class Options:
    files: Paths | RecordsAtHand = ()
    sources: Mapping[str, Paths | RecordsAtHand] = field(default_factory=dict)
    base: str | None = None
    config: PathLike | None = None
    profile: str | None = None
    encoding: str | None = None
    # None: all cores, unless the input is small.
    jobs: int | None = 1
    matches: Paths | None = None
    decisions: Paths | None = None
    scheduler: str | None = None
    progress: Progress = field(default_factory=current_progress.get)
    # Empty: each record shows whether it is MARC 21 or UNIMARC.
    dialect: str = ""
    # A catalogue's folder in place of files; and its settings, once its records are read from it.
    catalog: str | None = None
    stored_config: Config | None = None
    stored_judgements: Judgements | None = None

    def __post_init__(self) -> None:
        for name in ("matches", "decisions"):
            object.__setattr__(self, name, list(filter(None, path_list(getattr(self, name)))))
        for name in ("base", "config", "profile", "encoding", "dialect"):
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, path_of(given))
        if not isinstance(self.sources, Mapping):
            raise UsageError(say("given.no_sources"))
        if self.jobs is not None and not (isinstance(self.jobs, Integral) and self.jobs >= 1):
            raise UsageError(say("command.bad_jobs"))
        if self.encoding:
            known_encoding(self.encoding)
        object.__setattr__(self, "dialect", known_dialect(self.dialect))

    @property
    def own_inputs(self) -> Sequence[str | RecordsAtHand]:
        return _listed(self.files)

    @property
    def inputs(self) -> list[tuple[str, str | RecordsAtHand]]:
        """Each path with the code of its source, which is empty for the library's own."""
        inputs = [("", path) for path in self.own_inputs]
        for code, paths in self.sources.items():
            if not re.fullmatch("[A-Za-z][A-Za-z0-9-]*", code):
                raise UsageError(say("command.bad_source_code", text=code))
            inputs += [(code.upper(), path) for path in _listed(paths)]
        return inputs

    @property
    def paths(self) -> list[str]:
        return [path for _, path in self.inputs if isinstance(path, str)]

    @property
    def size(self) -> int:
        """The bytes of input on disk."""
        return total_size(self.paths)

    @property
    def files_read(self) -> list[str]:
        """All that an output must not overwrite."""
        others = self.catalog, self.config, self.matches, self.decisions
        return self.paths + [path for paths in others for path in path_list(paths or None)]

    def configuration(self, remembered: Config | None = None) -> Config:
        """The file's configuration, or else the remembered one. A base stays until another is given."""
        remembered = remembered or self.stored_config or Config()
        config = read_config(os.fspath(self.config), remembered.base) if self.config else remembered
        return with_options(config, self.base, self.profile)

    def judgements(self, remembered: Judgements | None = None) -> Judgements:
        """The decisions and matches of the files given. Of a kind that has no file, the remembered ones."""
        remembered = remembered or self.stored_judgements or Judgements()
        decisions, matches = read_decisions(*path_list(self.decisions)), read_matches(*path_list(self.matches))
        return Judgements(
            tuple(decisions) if self.decisions else remembered.decisions,
            tuple(matches) if self.matches else remembered.matches,
            dict([*decisions.items(), *matches.items()]),
        )


def _listed(given: Paths | RecordsAtHand) -> Sequence[str | RecordsAtHand]:
    return [given] if isinstance(given, RecordsAtHand) else path_list(given)


def path_list(paths: Paths | None) -> list[str]:
    """One path or several as a list, which unlike an iterator can be gone through again."""
    if isinstance(paths, Iterable | None) and not isinstance(paths, str | bytes | os.PathLike):
        return [path_of(path) for path in (() if paths is None else paths)]
    return [path_of(paths)]


def path_of(given: object) -> str:
    """A path or a name that a Python program gave, as text."""
    if not isinstance(given, str | os.PathLike):
        raise UsageError(say("given.no_path", kind=type(given).__name__))
    return str(os.fspath(given))
