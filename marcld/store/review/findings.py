"""A catalogue's findings as of its last load, their causes, and the loads with which each came and went."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

from marcld.facts.packing import pack, unpack
from marcld.model.facts import AUTHORITY
from marcld.model.findings import Code, Fault
from marcld.store.database import Store
from marcld.store.records import Place, pack_faults, unpack_faults

_LOADS_REMEMBERED = 400
_NOW = "(SELECT max(number) FROM load)"


class Standing(StrEnum):
    OPEN = "open"
    INTENDED = "intended"
    ACCEPTED = "accepted"  # Its fix was, and the corrected record has yet to come back.


class Queue(StrEnum):
    """Which findings are counted or listed. The values are columns of `cause`."""

    FINDINGS = "findings"  # All that are not marked as intended.
    FIXES = "fixes"  # Those with a fix on which nobody has ruled. A guessed link must be confirmed first.
    LINKS = "links"  # Links that are inferred, unclear or broken, and on which nobody has ruled.


_IS_IN = {
    Queue.FINDINGS: f"standing != '{Standing.INTENDED}'",
    Queue.FIXES: f"standing = '{Standing.OPEN}' AND has_fix AND NOT is_doubtful_link",
    Queue.LINKS: f"standing = '{Standing.OPEN}' AND is_doubtful_link",
}


class FindingRow(NamedTuple):
    # The record with which it is checked again, or 0 if every load checks it.
    owner: int
    key: str
    cause: str
    field: str
    is_doubtful_link: bool
    fault: Fault
    place: Place


class StoredFinding(NamedTuple):
    fault: Fault
    place: Place
    standing: Standing


class Cause(NamedTuple):
    """The findings that one thing lies behind, such as a missing host."""

    code: Code
    name: str
    size: int


class PastLoad(NamedTuple):
    number: int
    when: str


class FixedFinding(NamedTuple):
    code: Code
    record: str
    title: str
    tag: str
    load: int


class CodeCounts(NamedTuple):
    code: Code
    findings: int
    causes: int
    new: int
    fixed: int


def note_load(store: Store, when: str) -> None:
    """Begins a new load in the history of findings."""
    store.execute("INSERT INTO load (made) VALUES (?)", (when,))
    store.execute(f"DELETE FROM load WHERE number <= {_NOW} - {_LOADS_REMEMBERED}")
    store.execute(f"DELETE FROM sighting WHERE went <= {_NOW} - {_LOADS_REMEMBERED}")


def withdraw(store: Store, owners: Iterable[int] | None) -> None:
    """Begins a survey of these owners, or of all in a new store. `add` follows, and `settle` ends it."""
    store.execute("CREATE TEMP TABLE unsettled (key TEXT, code TEXT, cause TEXT)")
    if owners is None:
        store.execute("INSERT INTO unsettled (key) SELECT key FROM sighting WHERE went IS NULL")
    else:
        store.among("INSERT INTO unsettled SELECT key, code, cause FROM finding WHERE owner IN ?", owners)
        store.among("DELETE FROM finding WHERE owner IN ?", owners)


def add(store: Store, found: list[FindingRow]) -> None:
    rows = [
        (key, fault.code.value, cause, owner, field, place.id, place.title, fault.tag,
         bool(fault.fix), is_doubtful_link, Standing.OPEN.value, pack_faults([fault]), pack(tuple(place)))
        for owner, key, cause, field, is_doubtful_link, fault, place in found
    ]  # fmt: skip
    store.insert("finding", rows)
    store.insert("unsettled", [row[:3] for row in rows])


def settle(store: Store, standings: Mapping[tuple[str, str], Standing]) -> None:
    """Gives the findings, by key and field, their standing; and brings the causes and the history into line."""
    _set_standings(store, standings)
    changed = "(code, cause) IN (SELECT code, cause FROM unsettled)"
    counts = ", ".join(f"count(*) FILTER (WHERE {_IS_IN[queue]})" for queue in Queue)
    store.execute(f"DELETE FROM cause WHERE {changed}")
    store.execute(f"INSERT INTO cause SELECT code, cause, {counts} FROM finding WHERE {changed} GROUP BY code, cause")
    keys = "key IN (SELECT key FROM unsettled)"
    gone = f"{keys} AND NOT EXISTS (SELECT 1 FROM finding WHERE key = sighting.key)"
    # An unreadable record is forgotten with its load, whether or not it was mended.
    store.execute(f"DELETE FROM sighting WHERE {gone} AND code = '{Code.RECORD_UNREADABLE}'")
    store.execute(f"UPDATE sighting SET went = {_NOW} WHERE {gone} AND went IS NULL")
    # One that an undo brings back was never away.
    store.execute(
        f"""INSERT INTO sighting SELECT key, code, record, title, tag, {_NOW}, NULL FROM finding WHERE {keys}
        ON CONFLICT (key) DO UPDATE SET (came, went) = (iif(went < excluded.came, excluded.came, came), NULL)
        WHERE went IS NOT NULL"""
    )
    store.execute("DROP TABLE unsettled")


def _set_standings(store: Store, standings: Mapping[tuple[str, str], Standing]) -> None:
    marked = f"SELECT rowid FROM finding WHERE standing != '{Standing.OPEN}'"
    query = f"SELECT rowid, key, field, code, cause, standing FROM finding WHERE key IN ? OR rowid IN ({marked})"
    for row, key, field, code, cause, before in store.among(query, [key for key, _ in standings]):
        if (now := standings.get((key, field), Standing.OPEN)) != before:
            store.execute("UPDATE finding SET standing = ? WHERE rowid = ?", (now.value, row))
            store.insert("unsettled", [(key, code, cause)])


def owners_with(store: Store, codes: Iterable[Code]) -> list[int]:
    return store.column("SELECT DISTINCT owner FROM finding WHERE code IN ?", codes)


def loads(store: Store) -> list[PastLoad]:
    """The loads that changed anything, the latest first."""
    return list(map(PastLoad._make, store.execute("SELECT * FROM load ORDER BY number DESC")))


def counts(store: Store, since: int) -> list[CodeCounts]:
    """For each code, its findings and their causes, and how many are new or fixed since that load."""
    query = "SELECT code, sum(findings), count(nullif(findings, 0)) FROM cause GROUP BY code"
    present = {code: (findings, causes) for code, findings, causes in store.execute(query) if findings}
    new = dict(store.execute(f"SELECT finding.code, count(*) FROM {_new_since(since)} GROUP BY 1"))
    fixed = dict(store.execute(f"SELECT code, count(*) FROM {_fixed_since(since)} GROUP BY code"))
    return [
        CodeCounts._make((code, *present.get(code, (0, 0)), new.get(code, 0), fixed.get(code, 0)))
        for code in Code
        if code in present or code in fixed
    ]


def _new_since(load: int) -> str:
    return f"sighting CROSS JOIN finding USING (key) WHERE came > {load:d} AND {_IS_IN[Queue.FINDINGS]}"


def _fixed_since(load: int) -> str:
    return f"sighting INDEXED BY sighting_went WHERE went > {load:d} AND came <= {load:d}"


def queue_length(store: Store, queue: Queue, codes: Iterable[Code] = Code) -> int:
    return int(store.column(f"SELECT count(*) FROM cause WHERE {queue} > 0 AND +code IN ?", codes)[0])


def causes(store: Store, queue: Queue, page: slice, codes: Iterable[Code] = Code) -> list[Cause]:
    """A page of a queue. The cause with most findings comes first."""
    query = f"""SELECT code, cause, {queue} FROM cause WHERE {queue} > 0 AND +code IN ?
        ORDER BY {queue} DESC, code, cause {_limit(page)}"""
    return [Cause(Code(code), name, size) for code, name, size in store.among(query, codes)]


def of_cause(store: Store, queue: Queue, code: Code, name: str, page: slice) -> list[StoredFinding]:
    return _stored(store, f"finding WHERE code = ? AND cause = ? AND {_IS_IN[queue]}", page, code.value, name)


def of_record(store: Store, record_id: str, *, is_authority: bool = False) -> list[StoredFinding]:
    """All of a record's findings, whatever their standing."""
    found = _stored(store, "finding WHERE record = ?", slice(None), record_id)
    return [one for one in found if (one.place.kind == AUTHORITY) == is_authority]


def with_key(store: Store, key: str) -> list[StoredFinding]:
    return _stored(store, "finding WHERE key = ?", slice(None), key)


def with_standing(store: Store, standing: Standing, page: slice) -> list[StoredFinding]:
    """A page of those that are intended, or of those whose fix is accepted."""
    return _stored(store, f"finding WHERE standing != '{Standing.OPEN}' AND standing = ?", page, standing.value)


def new_since(store: Store, load: int, code: Code, page: slice) -> list[StoredFinding]:
    return _stored(store, f"{_new_since(load)} AND finding.code = ?", page, code.value)


def fixed_since(store: Store, load: int, code: Code, page: slice) -> list[FixedFinding]:
    query = f"SELECT record, title, tag, went FROM {_fixed_since(load)} AND code = ? ORDER BY length(record), record"
    return [FixedFinding(code, *row) for row in store.execute(f"{query} {_limit(page)}", (code.value,))]


def _stored(store: Store, rows: str, page: slice, *values: str) -> list[StoredFinding]:
    order = "length(finding.record), finding.record, finding.key"
    found = store.execute(f"SELECT fault, place, standing FROM {rows} ORDER BY {order} {_limit(page)}", values)
    return [StoredFinding(unpack_faults(fault)[0], Place(*unpack(at)), Standing(mark)) for fault, at, mark in found]


def _limit(page: slice) -> str:
    start = page.start or 0
    return f"LIMIT {-1 if page.stop is None else page.stop - start:d} OFFSET {start:d}"
