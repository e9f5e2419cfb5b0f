"""What a rewriting is asked to write, who hears of it as it goes, and its account."""

import os
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from marcld.files.output import STANDARD_STREAM
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.records.writing import ALEPH, format_for, format_named


@dataclass(frozen=True)
class Delivery:
    """What is written, and where."""

    output: str | None = None
    to: str | None = None
    changed_only: bool = False
    undo: str | None = None
    newer: tuple[str, ...] = ()
    dry_run: bool = False
    # The tag under which Aleph added the items at export.
    item_tag: str = "Z30"

    def __post_init__(self) -> None:
        if not self.output and not self.dry_run:
            raise UsageError(say("rewrite.needs_output"))
        for path in filter(None, (self.output, self.undo)):
            self.format_of(path)
        if self.undo and self.output and os.path.realpath(self.undo) == os.path.realpath(self.output):
            raise UsageError(say("rewrite.undo_is_output", path=self.undo))
        if len(self.item_tag) != 3:
            raise UsageError(say("rewrite.bad_item_tag", text=self.item_tag))

    @property
    def leaves_out_unchanged(self) -> bool:
        """Whether only changed records are written. Beside a newer export, the unchanged ones may be stale."""
        return self.changed_only or bool(self.newer)

    @property
    def undo_path(self) -> str | None:
        if self.undo or not self.leaves_out_unchanged or not self.output or self.output == STANDARD_STREAM:
            return self.undo
        if os.path.exists(self.output) and not os.path.isfile(self.output):
            return None
        name = Path(without_gz(self.output))
        return f"{name.with_suffix('')}.undo{name.suffix}{self.output[len(without_gz(self.output)) :]}"

    @cached_property
    def writes_for_aleph(self) -> bool:
        return any(self.format_of(path) == ALEPH for path in (self.output, self.undo) if path)

    def format_of(self, path: str) -> str:
        return format_named(self.to) if self.to else format_for(without_gz(path))


@dataclass(frozen=True)
class Listener:
    """Where a run's words go, as they come."""

    tell: Callable[[str], None]
    # The lines of a dry run.
    show: Callable[[list[str]], None]


# A command puts its terminal here. Without one, the words are kept for the result.
current_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@dataclass
class Account:
    read: int = 0
    changed: int = 0
    written: int = 0
    # Left as they were, because a change would not have been safe to load.
    held_back: int = 0
    # Unreadable, or more than the format can hold.
    failed: int = 0


def without_gz(path: str) -> str:
    return path[:-3] if path.lower().endswith(".gz") else path
