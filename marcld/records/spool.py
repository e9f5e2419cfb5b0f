"""Keeps the records of a harvest on disk until its last page has come."""

import sqlite3
from collections.abc import Iterator
from typing import NamedTuple


class Harvested(NamedTuple):
    """One `record` element of an OAI-PMH reply, and what its header says."""

    identifier: str
    datestamp: str
    is_deleted: bool
    xml: bytes


class Spool:
    """Of a record that comes twice, the later version is kept, in the place of the first."""

    def __init__(self) -> None:
        # With no name, SQLite keeps the database in a temporary file.
        self._database = sqlite3.connect("")
        self._database.execute("CREATE TABLE record (identifier TEXT PRIMARY KEY, datestamp, is_deleted, xml)")
        self.close = self._database.close

    def add(self, records: list[Harvested]) -> None:
        update = "UPDATE SET datestamp = ?2, is_deleted = ?3, xml = ?4 WHERE ?2 >= datestamp"
        self._database.executemany(f"INSERT INTO record VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO {update}", records)

    def __iter__(self) -> Iterator[Harvested]:
        return map(Harvested._make, self._database.execute("SELECT * FROM record ORDER BY rowid"))
