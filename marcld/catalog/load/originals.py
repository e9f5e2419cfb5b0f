"""The MARC records that a catalogue holds, which are its master copy, and how a load differs from them."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from hashlib import blake2b

from marcld.facts.record.identity import full_id, identify
from marcld.facts.record.public import normalised
from marcld.graph.context import Context
from marcld.graph.intake import Intake, take_in
from marcld.model.config import Config
from marcld.model.facts import BIBLIOGRAPHIC, LIVE
from marcld.model.findings import Code, Fault
from marcld.model.record import Record
from marcld.pipeline.steps import chunks
from marcld.records.reading import Batch, parse
from marcld.store.database import Row, Store
from marcld.store.records import pack_faults

_TASK_RECORDS = 500
_TOUCHED = "(base_id, kind) IN (SELECT base_id, kind FROM touched)"

# (rid, source, file, number, data)
Stored = tuple[int, str, str, int, str]


def as_json(record: Record) -> str:
    faults = [[fault.code.value, *fault[1:5]] for fault in record.faults]
    return json.dumps(
        [record.leader, record.fields, record.oai_identifier, faults, record.as_written],
        ensure_ascii=record.as_written is not None,
    )


def from_json(data: str, file: str = "", number: int = 0) -> Record:
    leader, fields, oai_identifier, faults, written = json.loads(data)
    return Record(
        leader,
        [(tag, content) for tag, content in fields],
        file,
        number,
        oai_identifier,
        [Fault(Code(code), *rest) for code, *rest in faults],
        written and (written[0], [(tag, content) for tag, content in written[1]]),
    )


def original_row(record: Record, source: str, config: Config) -> Row:
    identity, data = identify(record, normalised(record), config), as_json(record)
    # The leader's lengths differ between file formats.
    content = f"{source} {record.leader[5:9]} {record.leader[17:20]} {data[data.index(', [') :]}"
    digest = blake2b(content.encode(), digest_size=10).hexdigest()
    place = record.oai_identifier, record.file, record.number
    return identity.kind, full_id(source, identity.id), digest, source, identity.state, *place, data


def identify_batch(context: Context, task: tuple[str, int, Batch]) -> tuple[list[Row], list[Row]]:
    """Rows for `original`, and for `failure`."""
    source, _, batch = task
    rows, failures = [], []
    for record in parse(batch):
        if isinstance(record, Record):
            rows.append(original_row(record, source, context.config))
        else:
            failures.append((record.file, record.number, record.identifier, pack_faults([record.fault])))
    return rows, list(failures)


def start_incoming(store: Store) -> None:
    store.execute("CREATE TEMP TABLE incoming AS SELECT * FROM original WHERE 0")
    store.execute("CREATE TEMP TABLE touched (base_id TEXT, kind TEXT, PRIMARY KEY (base_id, kind)) WITHOUT ROWID")


def identify_again(store: Store, config: Config) -> None:
    """A new configuration may give the records other IDs, or hide some."""
    last = 0
    query = "SELECT rowid, source, file, number, data FROM original WHERE rowid > ? ORDER BY rowid LIMIT 1000"
    while rows := store.execute(query, (last,)).fetchall():
        for rowid, source, file, number, data in rows:
            _, base_id, _, _, state, *_ = original_row(from_json(data, file, number), source, config)
            update = "UPDATE original SET base_id = ?1, state = ?2 WHERE rowid = ?3 AND (base_id, state) != (?1, ?2)"
            store.execute(update, (base_id, state, rowid))
        last = rows[-1][0]


@dataclass(frozen=True)
class Difference:
    """The IDs of the bibliographic records that a load publishes, changes or withdraws."""

    added: list[str]
    changed: list[str]
    removed: list[str]
    # Of every kind of record.
    touched: int
    # Holdings, administrative and authority records.
    others: int


def compare(store: Store, whole_sources: Iterable[str]) -> Difference:
    """Fills `touched` with the IDs under which the catalogue is to change."""
    # A harvested deletion gives only the OAI identifier.
    harvested = "FROM original WHERE oai = incoming.oai AND oai != '' AND source = incoming.source"
    store.execute(
        f"""UPDATE incoming SET (kind, base_id) = (SELECT kind, base_id {harvested})
        WHERE state != '{LIVE}' AND oai != '' AND EXISTS (SELECT 1 {harvested})"""
    )
    store.execute("CREATE INDEX temp.incoming_id ON incoming (base_id, kind, digest, state, source)")
    same = "a.base_id = b.base_id AND a.kind = b.kind"
    store.execute(
        f"""INSERT OR IGNORE INTO touched SELECT base_id, kind FROM incoming AS a
        WHERE NOT EXISTS (SELECT 1 FROM original AS b WHERE {same} AND a.digest = b.digest)
        OR EXISTS (SELECT 1 FROM original AS b WHERE {same} AND NOT EXISTS (
            SELECT 1 FROM incoming AS c WHERE c.base_id = b.base_id AND c.kind = b.kind AND c.digest = b.digest))"""
    )
    for source in whole_sources:
        # An export of bibliographic records says nothing of holdings; and a damaged record is not an absent one.
        store.execute(
            f"""INSERT OR IGNORE INTO touched SELECT base_id, kind FROM original AS a WHERE source = ?1
            AND kind IN (SELECT DISTINCT kind FROM incoming WHERE source = ?1)
            AND NOT EXISTS (SELECT 1 FROM incoming AS b WHERE {same})
            AND base_id NOT IN (SELECT ?2 || ltrim(trim(identifier), '0') FROM failure)""",
            (source, full_id(source, "")),
        )
    found: dict[tuple[int, int], list[str]] = {(0, 0): [], (0, 1): [], (1, 0): [], (1, 1): []}
    is_live = f"EXISTS (SELECT 1 FROM {{}} AS b WHERE {same} AND state = '{LIVE}')"
    query = (
        f"SELECT base_id, {is_live.format('original')}, {is_live.format('incoming')} FROM touched AS a WHERE kind = ?"
    )
    for identifier, was, will_be in store.execute(query, (BIBLIOGRAPHIC,)):
        found[was, will_be].append(identifier)
    touched = store.value("SELECT count(*) FROM touched")
    return Difference(found[0, 1], found[1, 1], found[1, 0], touched, touched - sum(map(len, found.values())))


def replace_originals(store: Store, *, keeps_undo: bool) -> None:
    store.execute("DELETE FROM undo_original")
    if keeps_undo:
        store.execute(f"INSERT INTO undo_original SELECT * FROM original WHERE {_TOUCHED}")
        # A row with no data says that the ID was new.
        store.execute(
            """INSERT INTO undo_original (kind, base_id) SELECT kind, base_id FROM touched AS a
            WHERE NOT EXISTS (SELECT 1 FROM original AS b WHERE a.base_id = b.base_id AND a.kind = b.kind)"""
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


def intake_tasks(store: Store, first_rid: int, *, only_touched: bool) -> Iterator[list[Stored]]:
    rows = store.execute(f"SELECT source, file, number, data FROM original WHERE {_TOUCHED if only_touched else 1}")
    return chunks(
        ((rid, source, file, number, data) for rid, (source, file, number, data) in enumerate(rows, first_rid)),
        _TASK_RECORDS,
    )


def take_in_originals(context: Context, task: list[Stored]) -> Intake:
    records = ((rid, source, from_json(data, file, number)) for rid, source, file, number, data in task)
    return take_in(context, records)
