"""The catalogue's folder: its pointer file, its lock, and its databases. docs/catalog.md describes the format."""

import json
import shutil
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cache
from hashlib import blake2b
from pathlib import Path
from uuid import uuid4

from filelock import ReadWriteLock, Timeout

from marcld.files.output import atomic_output
from marcld.messages import say
from marcld.model.errors import InputError, OutputError, UsageError
from marcld.store import catalogue
from marcld.store.catalogue import setting as setting
from marcld.store.database import Store

FORMAT = 1

_POINTER, _LOCK = "catalog.json", "writer.lock"


class Folder:
    """Where a catalogue is, or is to be."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)

    @property
    def exists(self) -> bool:
        return (self.path / _POINTER).exists()

    def database(self) -> Path:
        """The database of the last good load."""
        try:
            pointer = json.loads((self.path / _POINTER).read_text(encoding="utf-8"))
            version = pointer["format"]
            if version > FORMAT:
                raise UsageError(say("folder.newer", path=self.path, found=version, known=FORMAT))
            database = self.path / Path(pointer["database"]).name
        except (FileNotFoundError, NotADirectoryError):
            raise InputError(say("folder.absent", path=self.path)) from None
        except (ValueError, KeyError, TypeError):
            raise InputError(say("folder.damaged_pointer", path=self.path / _POINTER)) from None
        if not database.is_file():
            raise InputError(say("folder.missing_database", path=database))
        return database

    def new_store(self) -> tuple[Store, Path]:
        path = self.path.resolve() / f"facts-{uuid4().hex[:12]}.sqlite"
        return catalogue.create(path), path

    def new_graph_path(self) -> Path:
        return self.path / f"graph-{uuid4().hex[:12]}"

    def point_at(self, database: Path) -> None:
        with atomic_output(self.path / _POINTER) as stream:
            stream.is_internal = True
            stream.write(json.dumps({"format": FORMAT, "database": database.name}).encode())

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keeps other writers out, and tidies the folder when the block ends."""
        self.refuse_other_folder()
        try:
            # Of filelock's locks, this is the one that every release of marcld respects: it is SQLite's.
            lock = ReadWriteLock(self.path / _LOCK, is_singleton=False)
            lock.acquire_write(blocking=False)
        except Timeout:
            raise Busy(say("folder.busy", path=self.path)) from None
        except (OSError, ValueError, sqlite3.Error) as error:
            raise OutputError(say("folder.unwritable", path=self.path, cause=error)) from None
        with closing(lock):
            try:
                yield
            finally:
                self._sweep()

    def refuse_other_folder(self) -> None:
        if self.exists:
            self.database()
        elif self.path.exists() and (not self.path.is_dir() or not all(map(_is_ours, self.path.iterdir()))):
            raise UsageError(say("folder.foreign", path=self.path))

    def _sweep(self) -> None:
        """Removes what failed or older loads left. The graph before the last stays, for those still reading it."""
        kept = set()
        if self.exists:
            with closing(Store.open(self.database())) as store:
                kept = {self.database().name, setting(store, "graph"), setting(store, "previous_graph")}
        for entry in self.path.iterdir():
            name = entry.name.removesuffix("-wal").removesuffix("-shm")
            if entry.name.startswith(("facts-", "graph-", "work-")) and name not in kept:
                # Windows refuses while a reader has it open; the next load tries again.
                with suppress(OSError):
                    shutil.rmtree(entry) if entry.is_dir() else entry.unlink()


class Busy(OutputError):
    """Another process holds the writer's lock."""


def _is_ours(entry: Path) -> bool:
    return entry.name == _LOCK or (
        entry.name.startswith(("facts-", "graph-", "work-")) and len(entry.name.split(".")[0]) >= 13
    )


@cache
def derivation() -> str:
    """A digest of all that bears on the derived tables and the graph. When it changes, they are made again."""
    from pyoxigraph import __version__ as oxigraph

    digest = blake2b(f"{sys.version_info[:2]} {oxigraph.rpartition('.')[0]}".encode(), digest_size=8)
    # The whole package, since a list of the files that matter would go stale unnoticed.
    for file in sorted(Path(__file__).parent.parent.rglob("*")):
        if file.suffix in (".py", ".tsv", ".toml"):
            digest.update(file.read_bytes())
    return digest.hexdigest()
