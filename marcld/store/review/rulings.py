"""The workbench's rulings. They have a database of their own, which no load locks, replaces or rolls back."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

import msgspec

from marcld.model.decisions import Decision
from marcld.model.rulings import AcceptedFix, Intended, MatchRuling, Remembered, Ruling, question_of
from marcld.store.database import Row, Store

_TYPES: dict[str, type[Ruling]] = {"decision": Decision, "match": MatchRuling, "intended": Intended, "fix": AcceptedFix}
_KINDS = {type_: kind for kind, type_ in _TYPES.items()}


class Act(NamedTuple):
    """The rulings that were made together: the first of them, how many they are, and how many still stand."""

    first: Remembered
    size: int
    standing: int


@contextmanager
def opened(path: Path, *, to_write: bool = False) -> Iterator[Store]:
    """One transaction, which is on the disk when the block ends. Writers take turns."""
    with closing(Store(sqlite3.connect(path, isolation_level=None, timeout=600))) as store:
        store.run_script("workbench")
        store.execute("BEGIN IMMEDIATE" if to_write else "BEGIN")
        yield store
        store.connection.commit()


def revision(store: Store) -> str:
    """Changes whenever a ruling is made or undone."""
    return str(store.value("SELECT count(*) || ' ' || count(nullif(undone, '')) || ' ' || max(made) FROM ruling") or "")


def standing(store: Store) -> list[Remembered]:
    """Those that were not undone, oldest first."""
    return list(map(_remembered, store.execute("SELECT * FROM ruling WHERE undone = '' ORDER BY number")))


def latest(store: Store, offset: int, limit: int) -> list[Remembered]:
    query = "SELECT * FROM ruling ORDER BY number DESC LIMIT ? OFFSET ?"
    return list(map(_remembered, store.execute(query, (limit, offset))))


def standing_since(store: Store, revision: str) -> list[Remembered]:
    """Those that were made after a `revision`, and not undone."""
    query = "SELECT * FROM ruling WHERE number > ? AND undone = ''"
    return list(map(_remembered, store.execute(query, (int(revision.partition(" ")[0] or 0),))))


def answer_to(store: Store, question: tuple[str, ...]) -> Remembered | None:
    query = "SELECT * FROM ruling WHERE question = ? AND undone = ''"
    return next(map(_remembered, store.execute(query, (json.dumps(question),))), None)


def numbered(store: Store, number: int) -> Remembered | None:
    return next(map(_remembered, store.execute("SELECT * FROM ruling WHERE number = ?", (number,))), None)


def of_act(store: Store, act: int, span: slice = slice(0, -1)) -> list[Remembered]:
    query = "SELECT * FROM ruling WHERE number >= ?1 + ?2 AND act = ?1 ORDER BY number LIMIT ?3"
    return list(map(_remembered, store.execute(query, (act, span.start, span.stop - span.start))))


def count_acts(store: Store) -> int:
    return int(store.value("SELECT count(*) FROM ruling WHERE number = act"))


def acts(store: Store, span: slice) -> list[Act]:
    """A page of the acts, the latest first."""
    query = "SELECT act FROM ruling WHERE number = act ORDER BY number DESC LIMIT ? OFFSET ?"
    return _acts(store, [act for (act,) in store.execute(query, (span.stop - span.start, span.start))])


def act_numbered(store: Store, act: int) -> Act | None:
    return next(iter(_acts(store, [act])), None)


def last_act(store: Store, who: str) -> Act | None:
    """Someone's latest act that can be undone."""
    query = "SELECT act FROM ruling WHERE who = ? AND +undone = '' ORDER BY number DESC LIMIT 1"
    return act_numbered(store, store.value(query, who) or 0)


def _acts(store: Store, numbers: list[int]) -> list[Act]:
    query = """SELECT *, min(number), count(*), count(*) FILTER (WHERE undone = '') FROM ruling
        WHERE number >= ? AND act BETWEEN ?1 AND ? GROUP BY act ORDER BY act DESC"""
    rows = store.execute(query, (min(numbers), max(numbers))) if any(numbers) else []
    return [Act(_remembered(row[:-3]), *row[-2:]) for row in rows]


def add(store: Store, rulings: Iterable[Ruling], who: str, when: str) -> list[Remembered]:
    act = store.value("SELECT coalesce(max(number), 0) + 1 FROM ruling")
    rows = [
        (
            number,
            act,
            _KINDS[type(one)],
            json.dumps(one, ensure_ascii=False),
            who,
            when,
            "",
            "",
            json.dumps(question_of(one)),
        )
        for number, one in enumerate(rulings, act)
    ]
    store.insert("ruling", rows)
    return list(map(_remembered, rows))


def undo(store: Store, numbers: Iterable[int], who: str, when: str) -> list[Remembered]:
    """Returns those that were standing."""
    found = list(map(_remembered, store.among("SELECT * FROM ruling WHERE number IN ? AND undone = ''", numbers)))
    query = "UPDATE ruling SET (undone_by, undone) = (?, ?) WHERE number = ?"
    store.connection.executemany(query, [(who, when, one.number) for one in found])
    return [one._replace(undone_by=who, undone_when=when) for one in found]


def _remembered(row: Row) -> Remembered:
    number, act, kind, data, who, when, undone_by, undone_when, _ = row
    return Remembered(number, act, msgspec.json.decode(data, type=_TYPES[kind]), who, when, undone_by, undone_when)
