"""The SQLite file that holds the index of one authority file."""

import json
import sqlite3
from collections.abc import Iterable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

from marcld.resolvers.interface import Candidate, HeadingKind

_SCHEMA = """
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -64000;
CREATE TABLE about (data TEXT);
CREATE TABLE authority (id INTEGER PRIMARY KEY, iri TEXT UNIQUE, label TEXT, data TEXT);
CREATE TABLE name (key TEXT, id INT, PRIMARY KEY (key, id)) WITHOUT ROWID;
CREATE TEMP TABLE unsorted (key TEXT, id INT);
"""
_LAST_LETTER = "\U0010ffff"


class IndexAccount(NamedTuple):
    """What an index was made from, and what was left out of it."""

    source: str
    state: str
    authorities: int
    skipped: dict[str, int]  # by a key under `authority-skipped`
    notes: list[tuple[str, dict[str, Any]]]  # the keys and details of messages


class AuthorityIndex:
    def __init__(self, path: Path, *, create: bool = False) -> None:
        self._database = sqlite3.connect(f"{path.resolve().as_uri()}?mode={'rwc' if create else 'ro'}", uri=True)
        self._run, self.close = self._database.execute, self._database.close
        if create:
            self._database.executescript(_SCHEMA)

    def add(self, found: Candidate, keys: Iterable[str]) -> bool:
        """Files an authority under its keys, unless its IRI is taken."""
        rest = found.kind, found.variants, found.born, found.died, found.same_as, found.titles, found.doubt
        row = found.iri, found.label, json.dumps(rest, ensure_ascii=False, separators=(",", ":"))
        added = self._run("INSERT OR IGNORE INTO authority VALUES (NULL, ?, ?, ?)", row)
        if added.rowcount:
            self._database.executemany("INSERT INTO unsorted VALUES (?, ?)", [(key, added.lastrowid) for key in keys])
        return bool(added.rowcount)

    def finish(self, account: IndexAccount) -> None:
        self._run("INSERT OR IGNORE INTO name SELECT * FROM unsorted ORDER BY 1, 2")
        self._run("INSERT INTO about VALUES (?)", (json.dumps(account._asdict()),))
        self._database.commit()

    def ids(self, key: str) -> list[int]:
        return [id_ for (id_,) in self._run("SELECT id FROM name WHERE key = ?", (key,))]

    def ids_starting(self, start: str, limit: int = -1) -> list[int]:
        query = "SELECT DISTINCT id FROM name WHERE key BETWEEN ? AND ? LIMIT ?"
        return [id_ for (id_,) in self._run(query, (start, start + _LAST_LETTER, limit))]

    def candidate(self, id_: int) -> Candidate:
        iri, label, data = self._run("SELECT iri, label, data FROM authority WHERE id = ?", (id_,)).fetchone()
        kind, *rest = json.loads(data)
        return Candidate(iri, label, kind and HeadingKind(kind), *rest)

    def label(self, iri: str) -> str | None:
        return next((label for (label,) in self._run("SELECT label FROM authority WHERE iri = ?", (iri,))), None)

    def labels(self, start: str) -> Iterable[tuple[str, str]]:
        """Each IRI that starts so, with its label."""
        return self._run("SELECT iri, label FROM authority WHERE iri BETWEEN ? AND ?", (start, start + _LAST_LETTER))


def account_of(path: Path) -> IndexAccount | None:
    """The account of an index, unless that is absent, damaged, or of another layout."""
    with suppress(sqlite3.Error, TypeError, ValueError), closing(AuthorityIndex(path)) as index:
        return IndexAccount(**json.loads(index._run("SELECT data FROM about").fetchone()[0]))
    return None
