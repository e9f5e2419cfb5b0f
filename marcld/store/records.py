"""The records that were read: their rows, their public fields, their faults, and those that could not be read.

A `rid` is a record's row, and means nothing outside one store. A record's `id` is the one in its IRIs.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from marcld.facts.packing import pack, unpack, unpack_as
from marcld.facts.record.body import Body, unpack_body
from marcld.model.facts import AUTHORITY, BIBLIOGRAPHIC, LIVE, HeadingForm, LinkTarget
from marcld.model.findings import Code, Fault, Fix
from marcld.model.record import Unreadable
from marcld.store.database import Store

# Each table that has rows of a record, and its column.
_ROWS_OF_RECORD = {
    "record": "rid", "body": "rid", "fault": "rid", "link": "rid", "number": "rid", "use": "member",
    "claim": "member", "claim_key": "member", "edge": "source", "outcome": "rid", "watch": "rid", "stub": "rid",
    "placement": "member", "doubt": "member", "edition_key": "member", "credit": "rid",
    "authority": "rid", "authority_key": "rid", "published_authority": "rid", "typed_field": "rid",
}  # fmt: skip


class Place(NamedTuple):
    """Which record something is about, and where a cataloguer finds it."""

    rid: int
    source: str
    id: str
    title: str
    file: str
    number: int
    hash: str
    system_number: str
    kind: str = BIBLIOGRAPHIC


# For the store's other modules, whose queries join `record`.
PLACE_COLUMNS = ", ".join(f"record.{name}" for name in Place._fields)


class IdHolder(NamedTuple):
    """One of several records that came with the same ID."""

    kind: str
    base_id: str
    rid: int
    hash: str
    state: str
    system: str
    system_number: str


class DescribedRecord(NamedTuple):
    """A live bibliographic record, with the KEY of its expression."""

    rid: int
    id: str
    expression: str
    body: Body


class RecordCount(NamedTuple):
    kind: str
    state: str
    records: int


def count(store: Store) -> int:
    return int(store.value("SELECT count(*) FROM record"))


def counts(store: Store) -> list[RecordCount]:
    return list(map(RecordCount._make, store.execute("SELECT kind, state, count(*) FROM record GROUP BY kind, state")))


def next_rid(store: Store) -> int:
    return int(store.value("SELECT coalesce(max(rid), 0) + 1 FROM record"))


def rids_from(store: Store, first_rid: int) -> list[int]:
    return [rid for (rid,) in store.execute("SELECT rid FROM record WHERE rid >= ?", (first_rid,))]


def place(store: Store, rid: int) -> Place:
    return Place._make(store.execute(f"SELECT {PLACE_COLUMNS} FROM record WHERE rid = ?", (rid,)).fetchone())


def places_with_ids(store: Store, ids: Iterable[str]) -> list[Place]:
    """The records of any state that have these IDs. Authorities are numbered apart, and are not among them."""
    query = f"SELECT {PLACE_COLUMNS} FROM record WHERE id IN ? AND kind != '{AUTHORITY}'"
    return list(map(Place._make, store.among(query, ids)))


def place_of_content(store: Store, kind: str, base_id: str, content_hash: str) -> Place | None:
    query = f"SELECT {PLACE_COLUMNS} FROM record WHERE base_id = ? AND hash = ? AND kind = ?"
    row = store.execute(query, (base_id, content_hash, kind)).fetchone()
    return Place._make(row) if row else None


def index_by_content(store: Store) -> None:
    """Makes `place_of_content` quick."""
    store.execute("CREATE INDEX IF NOT EXISTS moving_record ON record (base_id, hash)")


def id_clashes(store: Store, rid: int | None = None) -> Iterator[tuple[Place, Place]]:
    """Each live book or authority that kept an ID, or only one, with a record that had to give the ID up."""
    query = f"""
        SELECT other.rid, {PLACE_COLUMNS} FROM record AS other
        JOIN record ON record.id = other.base_id AND record.kind = other.kind
        WHERE other.id != other.base_id AND record.state = '{LIVE}'
        AND record.kind IN ('{BIBLIOGRAPHIC}', '{AUTHORITY}') {"" if rid is None else f"AND record.rid = {rid:d}"}
    """
    for other, *columns in store.execute(query):
        yield Place._make(columns), place(store, other)


def sharing_ids(store: Store, first_rid: int) -> list[list[IdHolder]]:
    """The records from this row on that share an ID, in an order that does not depend on that of the input."""
    query = """
        SELECT kind, base_id, rid, hash, state, system, system_number FROM record LEFT JOIN body USING (rid)
        WHERE rid >= ?1 AND (kind, base_id) IN (
            SELECT kind, base_id FROM record WHERE rid >= ?1 GROUP BY +base_id, kind HAVING count(*) > 1
        )
        ORDER BY kind, base_id, hash, source, body.data
    """
    holders = map(IdHolder._make, store.execute(query, (first_rid,)))
    return [list(group) for _, group in groupby(holders, lambda holder: (holder.kind, holder.base_id))]


def rename(store: Store, ids: dict[int, str]) -> None:
    store.connection.executemany("UPDATE record SET id = ?2 WHERE rid = ?1", ids.items())


def kind_of(store: Store, rid: int) -> str:
    return str(store.value("SELECT kind FROM record WHERE rid = ?", rid))


def link_target(store: Store, rid: int) -> LinkTarget:
    return unpack_as(LinkTarget, store.value("SELECT outline FROM record WHERE rid = ?", rid))


def body(store: Store, rid: int) -> Body | None:
    """A record's public fields. Only a record that is described, or that has links, keeps them."""
    data = store.value("SELECT data FROM body WHERE rid = ?", rid)
    return unpack_body(data) if data else None


def bodies(store: Store, rids: Iterable[int]) -> dict[int, Body]:
    return {rid: unpack_body(data) for rid, data in store.among("SELECT rid, data FROM body WHERE rid IN ?", rids)}


def described(store: Store, rids: Iterable[int]) -> list[DescribedRecord]:
    query = """
        SELECT rid, id, expression, body.data FROM record JOIN body USING (rid) JOIN placement ON member = rid
        WHERE rid IN ?
    """
    return [DescribedRecord._make((*columns, unpack_body(data))) for *columns, data in store.among(query, rids)]


def heading_forms(store: Store) -> set[int]:
    """The forms that any record has as a heading."""
    return {form for (data,) in store.execute("SELECT data FROM body") for form in unpack_body(data).headings.values()}


def parts_of_forms(store: Store) -> dict[int, tuple[int, ...]]:
    """Every form, with the forms that it is made of."""
    return {form: unpack_as(HeadingForm, data).parts for form, data in store.execute("SELECT id, data FROM form")}


def delete(store: Store, members: list[int]) -> None:
    """Takes records, or forms, out of every table that has rows of them."""
    if members:
        for table, column in _ROWS_OF_RECORD.items():
            store.among(f"DELETE FROM {table} WHERE {column} IN ?", members)


def faults(store: Store, rid: int | None = None) -> Iterator[tuple[Place, list[Fault]]]:
    """The faults that were noted while reading each record, or only one."""
    query = f"SELECT data, {PLACE_COLUMNS} FROM fault JOIN record USING (rid)"
    for data, *columns in store.execute(query) if rid is None else store.execute(f"{query} WHERE rid = ?", (rid,)):
        yield Place._make(columns), unpack_faults(data)


def failures(store: Store) -> Iterator[Unreadable]:
    for file, number, identifier, data in store.execute("SELECT * FROM failure"):
        yield Unreadable(file, number, unpack_faults(data)[0], identifier)


def add_failures(store: Store, found: list[Unreadable]) -> None:
    store.insert("failure", [(one.file, one.number, one.identifier, pack_faults([one.fault])) for one in found])


def failure_count(store: Store) -> int:
    return int(store.value("SELECT count(*) FROM failure"))


def forget_failures(store: Store) -> None:
    store.execute("DELETE FROM failure")


def pack_faults(faults: list[Fault]) -> bytes:
    return pack([(fault.code.value, *fault[1:5], fault.fix and tuple(fault.fix)) for fault in faults])


def unpack_faults(data: bytes) -> list[Fault]:
    return [
        Fault(Code(code), tag, variant, details, position, fix and Fix(*fix))
        for code, tag, variant, details, position, fix in unpack(data)
    ]
