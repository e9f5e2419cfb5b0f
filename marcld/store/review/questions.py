"""The workbench's queues, as of the last load: what marcld asks a cataloguer, with the most records first."""

import json
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from marcld.facts.packing import hash_key, unpack
from marcld.model.decisions import AGENT, LINK, RECORD, SUBJECT, WORK
from marcld.store.database import Store
from marcld.store.records import PLACE_COLUMNS, Place

# A queue is named by what its decisions are about.
MATCH, FIX = "match", "fix"
PAIRS = (WORK, AGENT, SUBJECT, RECORD)
QUEUES = (*PAIRS, MATCH, LINK, FIX)

EntryKey: TypeAlias = tuple[str, str]

# The entries of these queues are causes of findings, which this column of `cause` counts.
_CAUSES = {LINK: "links", FIX: "fixes"}
_USERS = """WITH RECURSIVE user (member) AS (
    {} UNION SELECT use.member FROM user JOIN use ON form = user.member WHERE user.member < 0
)"""
_FORMS_OF = {
    "entity": "SELECT form FROM resolution WHERE entity = ?1",
    "heading": "SELECT form FROM form_name JOIN form ON id = form WHERE key = ?1",
}
# For each table of pairs: its columns, and the joins that give each side's owner as `own` and `their`.
_PAIR_TABLES = {
    RECORD: ("edition_pair", "member", "SELECT rid AS member, rid AS owner FROM record", "standing != 'decided'"),
    AGENT: (
        "heading_pair",
        "form",
        "SELECT form AS member, entity AS owner FROM resolution",
        "own.owner != their.owner",
    ),
    WORK: ("doubt", "member", "SELECT member, work AS owner FROM placement", "own.member > 0 AND their.member > 0"),
}


class QueueEntry(NamedTuple):
    queue: str
    # Two things as a decision names them; or a heading's key and a source; or the code and the name of a cause.
    one: str
    other: str
    # How many records it affects.
    size: int
    score: float = 0
    # Equal for like entries. For a pair, the keys of its reasons, with spaces between.
    likeness: str = ""
    # The records or the forms of a pair.
    member: int = 0
    other_member: int = 0

    @property
    def key(self) -> EntryKey:
        return self.one, self.other


class OpenPair(NamedTuple):
    """Two members that may be one, each with its owner: a record's rid, a work's KEY or an entity's path."""

    member: int
    other: int
    owners: tuple[int | str, int | str]
    score: float
    reasons: tuple[str, ...]


def open_pairs(store: Store, about: str, owners: Iterable[int | str] | None) -> Iterator[OpenPair]:
    """The weighed pairs that have one of these owners on either side, or all. `AGENT` gives those of subjects too."""
    table, first, sides, condition = _PAIR_TABLES[about]
    query = f"""SELECT own.member, their.member, own.owner, their.owner, score, reasons FROM {table} AS pair
        JOIN ({sides}) AS own ON own.member = pair.{first} JOIN ({sides}) AS their ON their.member = pair.other
        WHERE {condition}"""
    either = f"{query} AND own.owner IN ? UNION {query} AND their.owner IN ?"
    for member, other, own, their, score, reasons in (
        store.execute(query) if owners is None else store.among(either, owners)
    ):
        yield OpenPair(member, other, (own, their), score, unpack(reasons))


def withdraw(store: Store, owners: Iterable[int | str]) -> None:
    store.among("DELETE FROM question WHERE own IN ? OR their IN ?", owners)


def withdraw_queue(store: Store, queue: str) -> None:
    store.execute("DELETE FROM question WHERE queue = ?", (queue,))


def add(store: Store, entries: Iterable[tuple[QueueEntry, tuple[int | str, int | str]]]) -> None:
    """Adds entries, each with the owners with which it is withdrawn."""
    store.insert("question", [(*entry, *owners) for entry, owners in entries])


def record_ids(store: Store, rids: Iterable[int]) -> dict[int, str]:
    return dict(store.among("SELECT rid, id FROM record WHERE rid IN ?", rids))


def place_of(store: Store, record_id: str, kind: str) -> Place | None:
    """A record of any state by its ID. Each kind is numbered apart."""
    query = f"SELECT {PLACE_COLUMNS} FROM record WHERE id = ? AND kind = ?"
    return next(map(Place._make, store.execute(query, (record_id, kind))), None)


def places_numbered(store: Store, numbers: Iterable[str]) -> list[Place]:
    """The records of any kind and state that have one of these for an ID or a system number."""
    query = f"SELECT {PLACE_COLUMNS} FROM record WHERE id IN ? OR base_id IN ? OR system_number IN ? LIMIT 100"
    return list(map(Place._make, store.among(query, filter(None, numbers))))


def state_of(store: Store, rid: int) -> str:
    return str(store.value("SELECT state FROM record WHERE rid = ?", rid))


def records_in_work(store: Store, key: int | str) -> int:
    return int(store.value("SELECT count(*) FROM placement WHERE work = ? AND member > 0", key))


def first_in_work(store: Store, key: str, limit: int) -> list[int]:
    query = "SELECT member FROM placement WHERE work = ? AND member > 0 LIMIT ?"
    return [rid for (rid,) in store.execute(query, (key, limit))]


def count_standings(store: Store) -> dict[str, int]:
    """How many findings are intended, and how many have an accepted fix."""
    return dict(store.execute("SELECT standing, count(*) FROM finding WHERE standing != 'open' GROUP BY standing"))


def size_of_cause(store: Store, code: str, name: str) -> int:
    return store.value("SELECT findings FROM cause WHERE code = ? AND cause = ?", str(code), name) or 0


def count_users(store: Store, kind: str, name: str) -> int:
    """How many records use an `entity`, by its path, or a `heading`, by its key in the matches file."""
    return int(
        store.value(f"{_USERS.format(_FORMS_OF[kind])} SELECT count(*) FROM user WHERE member > 0", _key(kind, name))
    )


def first_users(store: Store, kind: str, name: str, limit: int) -> list[int]:
    """The rids of some of those records."""
    query = f"{_USERS.format(_FORMS_OF[kind])} SELECT member FROM user WHERE member > 0 LIMIT {limit:d}"
    return [rid for (rid,) in store.execute(query, (_key(kind, name),))]


def forms_of_heading(store: Store, key: str) -> list[int]:
    return [form for (form,) in store.execute(_FORMS_OF["heading"], (hash_key(key),))]


def _key(kind: str, name: str) -> int | str:
    return hash_key(name) if kind == "heading" else name


def _source(queue: str) -> str:
    assert queue in QUEUES
    if column := _CAUSES.get(queue):
        return f"""(SELECT '{queue}' AS queue, code AS one, cause AS other, {column} AS size, 0 AS score,
            +code AS likeness, 0 AS member, 0 AS other_member FROM cause WHERE {column} > 0)"""
    return f"(SELECT {', '.join(QueueEntry._fields)} FROM question WHERE queue = '{queue}')"


def length(store: Store, queue: str) -> int:
    return int(store.value(f"SELECT count(*) FROM {_source(queue)}"))


def with_key(store: Store, queue: str, key: EntryKey) -> list[QueueEntry]:
    query = f"SELECT * FROM {_source(queue)} WHERE one = ? AND other = ?"
    return list(map(QueueEntry._make, store.execute(query, key)))


def page(store: Store, queue: str, span: slice, without: Collection[EntryKey], like: str | None) -> list[QueueEntry]:
    """Some of a queue's entries in order, or of those with one likeness."""
    query = f"""SELECT * FROM {_source(queue)}
        WHERE one || char(9) || other NOT IN (SELECT value FROM json_each(?1))
        AND {"?2 IS NULL" if like is None else "likeness = ?2"}
        ORDER BY size DESC, {"" if queue in _CAUSES else "score DESC,"} one, other LIMIT ?3 OFFSET ?4"""
    values = json.dumps(list(map("\t".join, without))), like, span.stop - span.start, span.start
    return list(map(QueueEntry._make, store.execute(query, values)))
