"""The SQLite database of facts, and of what the graph's steps make of them. Its tables are in `schemas/`.

A *member* is a record (a positive `rid`) or a form (a negative ID). Blobs are `facts.packing.pack`ed.
"""

import json
import sqlite3
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

_CACHE_KILOBYTES = 16_000
# Starting a statement costs more than a short row does.
_ROWS_AT_ONCE = 32

Row = Sequence[Any]


class Store:
    """One connection to the database. The other modules of this package hold its queries."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection
        self.execute = connection.execute
        self._staged: set[str] = set()
        self.execute(f"PRAGMA cache_size = -{_CACHE_KILOBYTES}")

    @classmethod
    def create(cls, path: Path) -> "Store":
        """A new database with no journal: if its writer fails, it is thrown away."""
        connection = sqlite3.connect(path, isolation_level=None, timeout=600)
        connection.executescript("PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
        connection.executescript("PRAGMA temp.page_size = 16384; PRAGMA temp.journal_mode = OFF;")
        # Some builds of SQLite would overwrite all that was staged with zeros.
        connection.executescript("PRAGMA temp.secure_delete = OFF;")
        store = cls(connection)
        store.run_script("facts")
        return store

    @classmethod
    def open(cls, path: Path, *, writable: bool = False) -> "Store":
        address = f"{path.resolve().as_uri()}?mode={'rw' if writable else 'ro'}"
        return cls(sqlite3.connect(address, uri=True, isolation_level=None, timeout=600, check_same_thread=False))

    def close(self) -> None:
        self.connection.close()

    def run_script(self, name: str) -> None:
        """Runs a file of `schemas/`. SQLite commits first, so this is not for use inside a load's transaction."""
        self.connection.executescript((Path(__file__).with_name("schemas") / f"{name}.sql").read_text(encoding="utf-8"))

    def insert(self, table: str, rows: Sequence[Row]) -> None:
        if not rows:
            return
        width, grouped = len(rows[0]), len(rows) - len(rows) % _ROWS_AT_ONCE
        places, values = f"({','.join('?' * width)})", chain.from_iterable(rows[:grouped])
        self.execute("SAVEPOINT rows")
        if grouped:
            groups = zip(*[values] * (width * _ROWS_AT_ONCE), strict=True)
            self.connection.executemany(f"INSERT INTO {table} VALUES {','.join([places] * _ROWS_AT_ONCE)}", groups)
        self.connection.executemany(f"INSERT INTO {table} VALUES {places}", rows[grouped:])
        self.execute("RELEASE rows")

    def stage(self, table: str, rows: Sequence[Row]) -> None:
        """Keeps rows aside until `merge`. Workers can read meanwhile, and keys are then written in order."""
        if table not in self._staged:
            self.execute(f"CREATE TEMP TABLE IF NOT EXISTS staged_{table} AS SELECT * FROM main.{table} WHERE 0")
            self._staged.add(table)
        self.insert(f"staged_{table}", rows)

    def merge(self) -> None:
        for table in sorted(self._staged):
            self.execute(f"INSERT OR IGNORE INTO main.{table} SELECT * FROM staged_{table} ORDER BY 1")
            self.execute(f"DELETE FROM staged_{table}")
        self._staged.clear()

    def among(self, query: str, values: Iterable[int | str]) -> list[Any]:
        """The rows of a query in which each `IN ?` stands for the values."""
        return self.execute(
            query.replace("IN ?", "IN (SELECT value FROM json_each(?1))"), (json.dumps(list(values)),)
        ).fetchall()

    def column(self, query: str, values: Iterable[int | str]) -> list[Any]:
        return [row[0] for row in self.among(query, values)]

    def value(self, query: str, *parameters: object) -> Any:
        row = self.execute(query, parameters).fetchone()
        return row[0] if row else None
