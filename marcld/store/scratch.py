"""Collections that may outgrow memory, each in a private database that is gone when it is closed."""

import sqlite3
from collections.abc import Iterator
from typing import Any

from marcld.model.facts import pack, unpack


class SortedRows:
    """Rows of plain values that come back in the order of their keys."""

    def __init__(self, key_length: int) -> None:
        self._columns = ", ".join([*(f"key{at}" for at in range(key_length)), "data"])
        self._insertion = f"INSERT INTO entry VALUES (?{', ?' * key_length})"
        self._database = sqlite3.connect("")
        self._database.execute(f"CREATE TABLE entry ({self._columns})")

    def add(self, key: tuple[int | str, ...], row: Any) -> None:
        self._database.execute(self._insertion, (*key, pack(row)))

    def __iter__(self) -> Iterator[Any]:
        return (unpack(data) for (data,) in self._database.execute(f"SELECT data FROM entry ORDER BY {self._columns}"))

    def close(self) -> None:
        self._database.close()
