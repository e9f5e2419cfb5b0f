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

from marcld.files.output import atomic_output
from marcld.model.errors import InputError, OutputError, UsageError
from marcld.store import catalogue
from marcld.store.catalogue import setting as setting
from marcld.store.database import Store

FORMAT = 1

_POINTER, _LOCK = "catalog.json", "writer.lock"


class Folder:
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
                raise UsageError(
                    f"{self.path} is a catalogue of format {version}, and this marcld reads up to {FORMAT}. "
                    "Upgrade marcld."
                )
            database = self.path / Path(pointer["database"]).name
        except (FileNotFoundError, NotADirectoryError):
            raise InputError(f"{self.path}: there is no catalogue here. Make one with `marcld load`.") from None
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{self.path / _POINTER} is damaged. Restore the folder, or load it anew.") from None
        if not database.is_file():
            raise InputError(f"{database} is missing. Restore the folder, or load it anew.")
        return database

    def new_store(self) -> tuple[Store, Path]:
        path = self.path.resolve() / f"facts-{uuid4().hex[:12]}.sqlite"
        return catalogue.create(path), path

    def new_graph_path(self) -> Path:
        return self.path / f"graph-{uuid4().hex[:12]}"

    def point_at(self, database: Path) -> None:
        with atomic_output(self.path / _POINTER) as stream:
            stream.write(json.dumps({"format": FORMAT, "database": database.name}).encode())

    @contextmanager
    def locked(self) -> Iterator[None]:
        """SQLite's lock works on every system, and ends with the process that holds it."""
        self.refuse_other_folder()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise OutputError(f"{self.path} cannot be made: {str(error.strerror).lower()}.") from None
        try:
            lock = sqlite3.connect(self.path / _LOCK, timeout=0, isolation_level=None)
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if "locked" in str(error):
                raise Busy(f"{self.path} is being written by another marcld. Try again when that has ended.") from None
            raise OutputError(f"{self.path} cannot be written: {error}.") from None
        with closing(lock):
            try:
                yield
            finally:
                self._sweep()

    def refuse_other_folder(self) -> None:
        if self.exists:
            self.database()
        elif self.path.exists() and (not self.path.is_dir() or not all(map(_is_ours, self.path.iterdir()))):
            raise UsageError(f"{self.path} is not a catalogue, and is not empty. Name a new folder.")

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
    """Changes with anything that could change the derived tables or the graph, which are then made again."""
    from pyoxigraph import __version__ as oxigraph

    digest = blake2b(f"{sys.version_info[:2]} {oxigraph.rpartition('.')[0]}".encode(), digest_size=8)
    # The whole package, since a list of the files that matter would go stale unnoticed.
    for file in sorted(Path(__file__).parent.parent.rglob("*")):
        if file.suffix in (".py", ".tsv", ".toml"):
            digest.update(file.read_bytes())
    return digest.hexdigest()
