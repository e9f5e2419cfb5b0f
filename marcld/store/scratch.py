"""Collections that may outgrow memory, each in a private database that is gone when it is closed."""

import pickle
import sqlite3
from collections.abc import Iterator
from typing import Any, Generic, TypeVar

from marcld.facts.packing import pack, unpack

T = TypeVar("T")


class SortedRows:
    """Rows of plain values that come back in the order of their keys."""

    def __init__(self, key_length: int) -> None:
        self._columns = ", ".join([*(f"key{at}" for at in range(key_length)), "data"])
        self._insertion = f"INSERT INTO entry VALUES (?{', ?' * key_length})"
        self._database = sqlite3.connect("")
        self.close = self._database.close
        self._database.execute(f"CREATE TABLE entry ({self._columns})")

    def add(self, key: tuple[int | str, ...], row: Any) -> None:
        self._database.execute(self._insertion, (*key, pack(row)))

    def __iter__(self) -> Iterator[Any]:
        return (unpack(data) for (data,) in self._database.execute(f"SELECT data FROM entry ORDER BY {self._columns}"))


class ValuesByKey(Generic[T]):
    """Any number of values under each key, in the order in which they were added."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self.close = self._database.close
        self._database.executescript("CREATE TABLE entry (key, data); CREATE INDEX entry_key ON entry (key)")

    def add(self, key: int | str, value: T) -> None:
        self._database.execute("INSERT INTO entry VALUES (?, ?)", (key, pickle.dumps(value)))

    def __getitem__(self, key: int | str) -> list[T]:
        rows = self._database.execute("SELECT data FROM entry WHERE key = ? ORDER BY rowid", (key,))
        return [pickle.loads(data) for (data,) in rows]
