"""The MARC records that a catalogue holds, which are its master copy, and those that a load brings.

A load puts its records in `incoming`. `touched` then names the IDs under which the catalogue is to change, and all
that `original` holds under such an ID gives way to what `incoming` holds under it.
"""

import json
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from typing import NamedTuple

from marcld.facts.record.identity import Identity, full_id
from marcld.model.facts import BIBLIOGRAPHIC, LIVE
from marcld.model.findings import Code, Fault
from marcld.model.record import Record
from marcld.store.database import Store
from marcld.store.records import RecordCount

_TOUCHED = "(base_id, kind) IN (SELECT base_id, kind FROM touched)"
_SAME_ID = "a.base_id = b.base_id AND a.kind = b.kind"


class Original(NamedTuple):
    """A record as it was loaded, with its withheld fields. The columns and `data` are a stored format."""

    kind: str
    base_id: str
    digest: str
    source: str
    state: str
    oai: str
    file: str
    number: int
    data: str

    @classmethod
    def of(cls, record: Record, source: str, identity: Identity) -> "Original":
        faults = [[fault.code.value, *fault[1:5]] for fault in record.faults]
        data = json.dumps(
            [record.leader, record.fields, record.oai_identifier, faults, record.as_written],
            ensure_ascii=record.as_written is not None,
        )
        # The leader's lengths differ between file formats.
        content = f"{source} {record.leader[5:9]} {record.leader[17:20]} {data[data.index(', [') :]}"
        digest = blake2b(content.encode(), digest_size=10).hexdigest()
        place = record.oai_identifier, record.file, record.number
        return cls(identity.kind, full_id(source, identity.id), digest, source, identity.state, *place, data)

    def record(self) -> Record:
        leader, fields, oai_identifier, faults, written = json.loads(self.data)
        return Record(
            leader,
            [(tag, content) for tag, content in fields],
            self.file,
            self.number,
            oai_identifier,
            [Fault(Code(code), *rest) for code, *rest in faults],
            written and (written[0], [(tag, content) for tag, content in written[1]]),
        )


class Difference(NamedTuple):
    """The IDs of the bibliographic records that a load publishes, changes or withdraws."""

    added: list[str]
    changed: list[str]
    removed: list[str]
    # Of every kind of record.
    touched: int
    # Holdings, administrative and authority records.
    others: int


def count(store: Store) -> int:
    return int(store.value("SELECT count(*) FROM original"))


def held(store: Store, *, only_touched: bool = False) -> Iterator[Original]:
    return map(Original._make, store.execute(f"SELECT * FROM original WHERE {_TOUCHED if only_touched else 1}"))


def with_id_of(store: Store, rid: int) -> list[Record]:
    """The records that were loaded under the ID that this one came with."""
    query = "SELECT original.* FROM record JOIN original USING (base_id, kind) WHERE rid = ? ORDER BY digest"
    return [Original._make(row).record() for row in store.execute(query, (rid,))]


def public_ids(store: Store, source: str) -> set[str]:
    query = f"SELECT base_id FROM original WHERE kind = '{BIBLIOGRAPHIC}' AND state = '{LIVE}' AND source = ?"
    return {identifier for (identifier,) in store.execute(query, (source,))}


def held_by_row(store: Store) -> Iterator[tuple[int, Original]]:
    """Read in pages, so that the caller may `rename` meanwhile."""
    row = 0
    while page := store.execute(
        "SELECT rowid, * FROM original WHERE rowid > ? ORDER BY 1 LIMIT 1000", (row,)
    ).fetchall():
        for row, *columns in page:
            yield row, Original._make(columns)


def rename(store: Store, row: int, base_id: str, state: str) -> None:
    store.execute("UPDATE original SET base_id = ?, state = ? WHERE rowid = ?", (base_id, state, row))


def start_incoming(store: Store) -> None:
    store.execute("CREATE TEMP TABLE incoming AS SELECT * FROM original WHERE 0")
    store.execute("CREATE TEMP TABLE touched (base_id TEXT, kind TEXT, PRIMARY KEY (base_id, kind)) WITHOUT ROWID")


def add_incoming(store: Store, records: list[Original]) -> None:
    store.insert("incoming", records)


def incoming_count(store: Store) -> int:
    return int(store.value("SELECT count(*) FROM incoming"))


def incoming_counts(store: Store) -> list[RecordCount]:
    """Identical copies count once."""
    query = "SELECT kind, state, count(DISTINCT base_id || digest) FROM incoming GROUP BY kind, state"
    return list(map(RecordCount._make, store.execute(query)))


def compare(store: Store, whole_sources: Iterable[str]) -> Difference:
    """Fills `touched`."""
    # A harvested deletion gives only the OAI identifier.
    harvested = "FROM original WHERE oai = incoming.oai AND oai != '' AND source = incoming.source"
    store.execute(
        f"""UPDATE incoming SET (kind, base_id) = (SELECT kind, base_id {harvested})
        WHERE state != '{LIVE}' AND oai != '' AND EXISTS (SELECT 1 {harvested})"""
    )
    store.execute("CREATE INDEX temp.incoming_id ON incoming (base_id, kind, digest, state, source)")
    store.execute(
        f"""INSERT OR IGNORE INTO touched SELECT base_id, kind FROM incoming AS a
        WHERE NOT EXISTS (SELECT 1 FROM original AS b WHERE {_SAME_ID} AND a.digest = b.digest)
        OR EXISTS (SELECT 1 FROM original AS b WHERE {_SAME_ID} AND NOT EXISTS (
            SELECT 1 FROM incoming AS c WHERE c.base_id = b.base_id AND c.kind = b.kind AND c.digest = b.digest))"""
    )
    for source in whole_sources:
        # An export of bibliographic records says nothing of holdings; and a damaged record is not an absent one.
        store.execute(
            f"""INSERT OR IGNORE INTO touched SELECT base_id, kind FROM original AS a WHERE source = ?1
            AND kind IN (SELECT DISTINCT kind FROM incoming WHERE source = ?1)
            AND NOT EXISTS (SELECT 1 FROM incoming AS b WHERE {_SAME_ID})
            AND base_id NOT IN (SELECT ?2 || ltrim(trim(identifier), '0') FROM failure)""",
            (source, full_id(source, "")),
        )
    was, will_be = (
        f"EXISTS (SELECT 1 FROM {table} AS b WHERE {_SAME_ID} AND state = '{LIVE}')"
        for table in ("original", "incoming")
    )
    added, changed, removed = (
        [
            name
            for (name,) in store.execute(
                f"SELECT base_id FROM touched AS a WHERE kind = ? AND {where}", (BIBLIOGRAPHIC,)
            )
        ]
        for where in (f"NOT {was} AND {will_be}", f"{was} AND {will_be}", f"{was} AND NOT {will_be}")
    )
    totals = store.execute("SELECT count(*), count(*) FILTER (WHERE kind != ?) FROM touched", (BIBLIOGRAPHIC,))
    return Difference(added, changed, removed, *totals.fetchone())


def replace(store: Store, *, keeps_undo: bool) -> None:
    store.execute("DELETE FROM undo_original")
    if keeps_undo:
        store.execute(f"INSERT INTO undo_original SELECT * FROM original WHERE {_TOUCHED}")
        # A row with no data says that the ID was new.
        store.execute(
            f"""INSERT INTO undo_original (kind, base_id) SELECT kind, base_id FROM touched AS a
            WHERE NOT EXISTS (SELECT 1 FROM original AS b WHERE {_SAME_ID})"""
        )
    store.execute(f"DELETE FROM original WHERE {_TOUCHED}")
    store.execute(
        f"""INSERT INTO original SELECT * FROM incoming WHERE rowid IN (
            SELECT min(rowid) FROM incoming WHERE {_TOUCHED} GROUP BY base_id, kind, digest)"""
    )


def stage_undo(store: Store) -> None:
    """Makes the records as they were before the last load the incoming ones."""
    store.execute("INSERT INTO incoming SELECT * FROM undo_original WHERE data IS NOT NULL")
    store.execute("INSERT OR IGNORE INTO touched SELECT base_id, kind FROM undo_original")
