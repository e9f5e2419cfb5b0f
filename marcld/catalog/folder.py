"""The catalogue's folder: its pointer file, its lock, and its databases. docs/reference/catalog.md has the format."""

import json
import os
import re
import shutil
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import UTC, datetime
from functools import cache
from hashlib import blake2b
from pathlib import Path
from typing import TYPE_CHECKING
from uuid import uuid4

from marcld.files.output import atomic_output
from marcld.messages import say
from marcld.model.errors import InputError, OutputError, UsageError
from marcld.store.database import Store
from marcld.store.loads import catalogue
from marcld.store.loads.catalogue import setting
from marcld.text.words.own import own_words_text

if TYPE_CHECKING:
    from filelock import ReadWriteLock

FORMAT = 2

_POINTER, _LOCK, _TURN = "catalog.json", "writer.lock", "turn.lock"
# The first release's names have 12 digits. Later ones have 8, and then 8 that check them: see `_new_name`.
_NAME = re.compile(r"(facts|graph|work)-([0-9a-f]{8})([0-9a-f]{4}|[0-9a-f]{8})(?:\.sqlite)?")


class Folder:
    """Where a catalogue is, or is to be."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        self.workbench = self.path / "workbench.sqlite"

    @property
    def exists(self) -> bool:
        return (self.path / _POINTER).exists() or bool(self._databases())

    def database(self) -> Path:
        """The database of the last good load."""
        try:
            pointer = json.loads((self.path / _POINTER).read_text(encoding="utf-8-sig"))
            self._refuse_newer(pointer["format"])
            database = self.path / Path(pointer["database"]).name
        except (FileNotFoundError, NotADirectoryError):
            return self._only_database()
        except (ValueError, KeyError, TypeError):
            raise InputError(say("folder.damaged_pointer", path=self.path / _POINTER)) from None
        if not database.is_file():
            raise InputError(say("folder.missing_database", path=database))
        return database

    def _refuse_newer(self, version: int) -> None:
        if version > FORMAT:
            raise UsageError(say("folder.newer", path=self.path, found=version, known=FORMAT))

    def _databases(self) -> list[Path]:
        return sorted(path for path in self.path.glob("facts-*.sqlite") if _NAME.fullmatch(path.name))

    def _only_database(self) -> Path:
        """The database of a folder that has lost its pointer, if there is no doubt about it."""
        found = self._databases()
        if not found:
            raise InputError(say("folder.absent", path=self.path))
        if len(found) > 1:
            names = ", ".join(path.name for path in found)
            raise InputError(say("folder.several_databases", path=self.path / _POINTER, names=names))
        with suppress(sqlite3.DatabaseError), closing(Store.open(found[0])) as store:
            self._refuse_newer(int(setting(store, "format") or 1))
            if setting(store, "graph"):
                return found[0]
        raise InputError(say("folder.unfinished_database", path=self.path / _POINTER, name=found[0].name))

    def new_store(self) -> tuple[Store, Path]:
        """An empty store, which is a working file until it is given to `finish`."""
        path = self.path.resolve() / f"{_new_name('work')}.sqlite"
        return catalogue.create(path), path

    def finish(self, store: Store, path: Path) -> Path:
        """Closes a new store, and gives it the name of a database that is whole."""
        catalogue.set_setting(store, "format", FORMAT)
        catalogue.share(store)
        with path.open("rb+") as file:
            os.fsync(file.fileno())
        return path.rename(self.path / f"{_new_name('facts')}.sqlite")

    def new_graph_path(self) -> Path:
        return self.path / _new_name("graph")

    def new_scratch(self) -> Path:
        """A folder for working files, which lasts as long as the lock."""
        path = self.path.resolve() / _new_name("work")
        path.mkdir()
        return path

    def point_at(self, database: Path) -> None:
        with atomic_output(self.path / _POINTER) as stream:
            stream.is_internal = True
            stream.write(json.dumps({"format": FORMAT, "database": database.name}).encode())

    @contextmanager
    def locked(self, *, is_brief: bool = False) -> Iterator[bool]:
        """Keeps other writers out, and tidies the folder at the end. Gives whether a lost pointer was made again.

        Others wait for a brief writer, which applies the workbench's rulings. Any other makes them `Busy`.
        """
        self.refuse_other_folder()
        with ExitStack() as turn, closing(self._writers_lock(turn)):
            if not is_brief:
                turn.close()
            is_recovered = self.exists and not (self.path / _POINTER).exists()
            if is_recovered:
                self.point_at(self.database())
            before = self._in_use()
            try:
                yield is_recovered
            finally:
                self._sweep(before)

    def _writers_lock(self, turn: ExitStack) -> "ReadWriteLock":
        # It is slow to import, and most commands lock nothing.
        from filelock import FileLock, ReadWriteLock, Timeout

        try:
            self.path.mkdir(parents=True, exist_ok=True)
            if self.workbench.exists():
                turn.enter_context(FileLock(self.path / _TURN))
            # Of filelock's locks, this is the one that every release of marcld respects: it is SQLite's.
            lock = ReadWriteLock(self.path / _LOCK, is_singleton=False)
            lock.acquire_write(blocking=False)
        except Timeout:
            raise Busy(say("folder.busy", path=self.path)) from None
        except (OSError, ValueError, sqlite3.Error) as error:
            raise OutputError(say("folder.unwritable", path=self.path, cause=error)) from None
        return lock

    def refuse_other_folder(self) -> None:
        if self.exists:
            self.database()
        elif self.path.exists() and (not self.path.is_dir() or not all(map(_is_left_over, self.path.iterdir()))):
            raise UsageError(say("folder.foreign", path=self.path))

    def _in_use(self) -> set[str]:
        """The names of the database and the graph, and of the graph before, which some may still be reading."""
        if not self.exists:
            return set()
        with closing(Store.open(self.database())) as store:
            return {self.database().name, setting(store, "graph"), setting(store, "previous_graph")}

    def _sweep(self, used_before: set[str]) -> None:
        """Removes what failed or older loads left, and nothing that marcld cannot show to be its own."""
        kept = self._in_use()
        for entry in self.path.iterdir():
            name = entry.name.removesuffix("-wal").removesuffix("-shm")
            if name not in kept and (_is_checked(name) or (name in used_before and _NAME.fullmatch(name))):
                # Windows refuses while a reader has it open; the next load tries again.
                with suppress(OSError):
                    shutil.rmtree(entry) if entry.is_dir() else entry.unlink()


class Busy(OutputError):
    """Another process holds the writer's lock."""


def timestamp() -> str:
    """The present time, as a catalogue stores it."""
    return datetime.now(UTC).isoformat(timespec="seconds")


def _new_name(kind: str) -> str:
    """A name that checks itself, so that no name a person gives, such as `graph-202601311200`, is taken for one."""
    digits = uuid4().hex[:8]
    return f"{kind}-{digits}{_check_digits(digits)}"


def _check_digits(digits: str) -> str:
    return blake2b(digits.encode(), digest_size=4).hexdigest()


def _is_checked(name: str) -> bool:
    parts = _NAME.fullmatch(name)
    return bool(parts and parts[3] == _check_digits(parts[2]))


def _is_left_over(entry: Path) -> bool:
    """Whether a first load that failed may have left it."""
    return entry.name == _LOCK or _is_checked(entry.name.removesuffix("-wal").removesuffix("-shm"))


@cache
def derivation() -> str:
    """A digest of all that bears on the derived tables and the graph. When it changes, they are made again."""
    from pyoxigraph import __version__ as oxigraph

    digest = blake2b(f"{sys.version_info[:2]} {oxigraph.rpartition('.')[0]}".encode(), digest_size=8)
    # The whole package, since a list of the files that matter would go stale unnoticed.
    for file in sorted(Path(__file__).parent.parent.rglob("*")):
        if file.suffix in (".py", ".tsv", ".toml", ".sql"):
            digest.update(file.read_bytes())
    digest.update(own_words_text().encode())
    return digest.hexdigest()
