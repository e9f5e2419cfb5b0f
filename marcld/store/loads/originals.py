"""The MARC records that a catalogue holds, which are its master copy, and those that a load brings.

A load puts its records in `incoming`, and the rows of the stored ones that give way in `leaving`. `touched` then
names the IDs under which the catalogue is to change.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from hashlib import blake2b
from typing import NamedTuple

from marcld.facts.record.identity import Identity, full_id
from marcld.model.facts import AUTHORITY, BIBLIOGRAPHIC, LIVE
from marcld.model.findings import Code, Fault
from marcld.model.record import Record
from marcld.records.dialects import UNIMARC
from marcld.records.unimarc.crosswalk import to_marc21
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
        dialect, record = [UNIMARC] if record.unimarc else [], record.typed
        faults = [[fault.code.value, *fault[1:5]] for fault in record.faults]
        data = json.dumps(
            [record.leader, record.fields, record.oai_identifier, faults, record.as_written, *dialect],
            ensure_ascii=record.as_written is not None,
        )
        # The leader's lengths differ between file formats.
        content = f"{source} {record.leader[5:9]} {record.leader[17:20]} {data[data.index(', [') :]}"
        digest = blake2b(content.encode(), digest_size=10).hexdigest()
        place = record.oai_identifier, record.file, record.number
        return cls(identity.kind, full_id(source, identity.id), digest, source, identity.state, *place, data)

    def identified(self, identity: Identity) -> "Original":
        return self._replace(kind=identity.kind, base_id=full_id(self.source, identity.id), state=identity.state)

    def record(self) -> Record:
        """The record in MARC 21. One in UNIMARC is kept as it came, and converted by the crosswalk of the day."""
        leader, fields, oai_identifier, faults, written, *dialect = json.loads(self.data)
        record = Record(leader, list(map(tuple, fields)), self.file, self.number, oai_identifier)
        record.faults = [Fault(Code(code), *rest) for code, *rest in faults]
        record.as_written = written and (written[0], list(map(tuple, written[1])))
        return to_marc21(record) if dialect else record


class Difference(NamedTuple):
    """The IDs of the bibliographic records that a load publishes, changes or withdraws."""

    added: list[str]
    changed: list[str]
    removed: list[str]
    # Of every kind of record.
    touched: int
    # Holdings, administrative and authority records.
    others: int
    # The IDs of the authority records that come, change and go.
    authorities: tuple[list[str], ...]


def count(store: Store) -> int:
    return int(store.value("SELECT count(*) FROM original"))


def held(store: Store, *, only_touched: bool = False) -> Iterator[tuple[int, Original]]:
    """The stored records, each with its row."""
    rows = store.execute(f"SELECT rowid, * FROM original WHERE {_TOUCHED if only_touched else 1}")
    return ((row, Original._make(columns)) for row, *columns in rows)


def shared_ids(store: Store, *, only_touched: bool) -> list[tuple[str, str]]:
    """The kinds and IDs that several stored records have."""
    query = f"SELECT kind, base_id FROM original WHERE {_TOUCHED if only_touched else 1} GROUP BY base_id, kind"
    return store.execute(f"{query} HAVING count(*) > 1").fetchall()


def at_row(store: Store, row: int) -> Original:
    return _where(store, "rowid = ?", row)[row]


def with_id(store: Store, kind: str, base_id: str) -> dict[int, Original]:
    return _where(store, "base_id = ? AND kind = ?", base_id, kind)


def with_oai(store: Store, source: str, oai: str) -> dict[int, Original]:
    return _where(store, "oai = ? AND oai != '' AND source = ?", oai, source)


def with_number(store: Store, source: str, kind: str, number: str, other_than: str) -> dict[int, Original]:
    """The records under each ID, other than this one, that a record with this system number has."""
    ids = "SELECT base_id FROM numbered WHERE system_number = ? AND base_id != ?"
    return _where(store, f"source = ? AND kind = ? AND base_id IN ({ids})", source, kind, number, other_than)


def _where(store: Store, condition: str, *values: object, table: str = "original") -> dict[int, Original]:
    rows = store.execute(f"SELECT rowid, * FROM {table} WHERE {condition}", values)
    return {row: Original._make(columns) for row, *columns in rows}


def with_id_of(store: Store, rid: int) -> list[Record]:
    """The records that were loaded under the ID that this one came with."""
    query = "SELECT original.* FROM record JOIN original USING (base_id, kind) WHERE rid = ? ORDER BY digest"
    return [Original._make(row).record() for row in store.execute(query, (rid,))]


def public_ids(store: Store, source: str) -> set[str]:
    query = f"SELECT base_id FROM original WHERE kind = '{BIBLIOGRAPHIC}' AND state = '{LIVE}' AND source = ?"
    return {identifier for (identifier,) in store.execute(query, (source,))}


def identify_again(store: Store, identify: Callable[[Original], Identity]) -> None:
    """Gives each stored record its kind, ID and state anew. `record` is then out of date, and no longer consulted."""
    store.execute("DROP VIEW IF EXISTS numbered")
    store.execute("CREATE TEMP TABLE numbered (system_number TEXT, base_id TEXT)")
    row = 0
    while page := _where(store, "rowid > ? ORDER BY rowid LIMIT 1000", row):
        for row, original in page.items():
            identity = identify(original)
            if (now := original.identified(identity)) != original:
                update = "UPDATE original SET (kind, base_id, state) = (?, ?, ?) WHERE rowid = ?"
                store.execute(update, (now.kind, now.base_id, now.state, row))
            store.execute("INSERT INTO numbered VALUES (?, ?)", (identity.system_number, now.base_id))
    store.execute("CREATE INDEX temp.numbered_number ON numbered (system_number)")


def identify_again_with_undo(store: Store, identify: Callable[[Original], Identity]) -> None:
    """Also identifies what a rollback would restore, which is all that was held under each ID that it names."""
    named = "(base_id, kind) IN (SELECT base_id, kind FROM undo_original)"
    store.execute(f"CREATE TEMP TABLE last_loaded AS SELECT rowid AS row FROM original WHERE {named}")
    identify_again(store, identify)
    earlier = _where(store, "data IS NOT NULL", table="undo_original").values()
    store.execute("DELETE FROM undo_original")
    store.insert("undo_original", [original.identified(identify(original)) for original in earlier])
    store.execute(
        "INSERT INTO undo_original (kind, base_id) SELECT kind, base_id FROM original WHERE rowid IN last_loaded"
    )
    store.execute(f"INSERT INTO undo_original SELECT * FROM original WHERE {named} AND rowid NOT IN last_loaded")


def start_incoming(store: Store) -> None:
    store.execute("CREATE TEMP TABLE incoming AS SELECT * FROM original WHERE 0")
    store.execute("CREATE INDEX temp.incoming_id ON incoming (base_id, kind, digest, state, source)")
    store.execute("CREATE TEMP TABLE leaving (row INTEGER PRIMARY KEY)")
    store.execute("CREATE TEMP TABLE touched (base_id TEXT, kind TEXT, PRIMARY KEY (base_id, kind)) WITHOUT ROWID")
    store.execute("CREATE TEMP VIEW numbered AS SELECT system_number, base_id FROM record")


def add_incoming(store: Store, records: dict[int, Original]) -> None:
    """Adds records by their rows, which are those of `store.versions`."""
    store.insert(f"incoming (rowid, {', '.join(Original._fields)})", [(row, *one) for row, one in records.items()])


def drop_incoming(store: Store, rows: Iterable[int]) -> None:
    store.among("DELETE FROM incoming WHERE rowid IN ?", rows)


def incoming_news(store: Store) -> dict[tuple[str, str], list[int]]:
    """The rows of the incoming records that may replace a stored one, by kind and ID."""
    query = f"""SELECT kind, base_id, json_group_array(rowid) FROM incoming AS a
        WHERE EXISTS (SELECT 1 FROM original) AND (NOT {_has_copy("a", "original")}
        OR EXISTS (SELECT 1 FROM original AS b WHERE {_SAME_ID} AND NOT {_has_copy("b", "incoming")}))
        GROUP BY base_id, kind"""
    return {(kind, base_id): json.loads(rows) for kind, base_id, rows in store.execute(query)}


def incoming_at(store: Store, file: str, number: int) -> dict[int, Original]:
    return _where(store, "file = ? AND number = ?", file, number, table="incoming")


def incoming_files(store: Store) -> list[str]:
    return [file for (file,) in store.execute("SELECT DISTINCT file FROM incoming")]


def absent(store: Store, sources: Iterable[str]) -> list[int]:
    """The rows of these sources that the input neither has nor replaces. Books say nothing of holdings."""
    query = f"""SELECT rowid FROM original AS a WHERE source IN ? AND rowid NOT IN leaving
        AND (source, kind) IN (SELECT DISTINCT source, kind FROM incoming) AND NOT {_has_copy("a", "incoming")}"""
    return store.column(query, sources)


def hidden_and_unclaimed(store: Store) -> dict[int, Original]:
    """The deleted and suppressed records whose IDs the input does not have."""
    return _where(store, f"state != '{LIVE}' AND (base_id, kind) NOT IN (SELECT base_id, kind FROM incoming)")


def let_go(store: Store, rows: Iterable[int]) -> None:
    """Marks stored records as leaving, unless the input has them too."""
    query = f"SELECT rowid FROM original AS a WHERE rowid IN ? AND NOT {_has_copy('a', 'incoming')}"
    store.among(f"INSERT OR IGNORE INTO leaving {query}", rows)


def _has_copy(record: str, table: str) -> str:
    same = " AND ".join(f"c.{column} = {record}.{column}" for column in ("base_id", "kind", "digest"))
    return f"EXISTS (SELECT 1 FROM {table} AS c WHERE {same})"


def incoming_count(store: Store) -> int:
    return int(store.value("SELECT count(*) FROM incoming"))


def incoming_ids(store: Store, kind: str) -> list[str]:
    return store.column("SELECT base_id FROM incoming WHERE kind IN ?", [kind])


def authorities_leaving(store: Store, source: str) -> tuple[int, int]:
    """How many of a source's live authority records would go with none in their place, and how many it has."""
    query = f"""
        SELECT count(*) FILTER (WHERE rowid IN leaving AND (base_id, kind) NOT IN (SELECT base_id, kind FROM incoming)),
        count(*) FROM original WHERE kind = '{AUTHORITY}' AND state = '{LIVE}' AND source = ?
    """
    leaving, held = store.execute(query, (source,)).fetchone()
    return leaving, held


def incoming_counts(store: Store) -> list[RecordCount]:
    """Identical copies count once."""
    query = "SELECT kind, state, count(DISTINCT base_id || digest) FROM incoming GROUP BY kind, state"
    return list(map(RecordCount._make, store.execute(query)))


def compare(store: Store) -> Difference:
    """Fills `touched`."""
    store.execute("INSERT OR IGNORE INTO touched SELECT base_id, kind FROM original WHERE rowid IN leaving")
    store.execute(
        f"INSERT OR IGNORE INTO touched SELECT base_id, kind FROM incoming AS a WHERE NOT {_has_copy('a', 'original')}"
    )
    live = f"AS b WHERE {_SAME_ID} AND state = '{LIVE}'"
    was = f"EXISTS (SELECT 1 FROM original {live})"
    will_be = (
        f"EXISTS (SELECT 1 FROM incoming {live} UNION ALL SELECT 1 FROM original {live} AND b.rowid NOT IN leaving)"
    )
    query = "SELECT base_id FROM touched AS a WHERE kind = ? AND "
    conditions = f"NOT {was} AND {will_be}", f"{was} AND {will_be}", f"{was} AND NOT {will_be}"
    (added, changed, removed), authorities = (
        tuple([name for (name,) in store.execute(query + condition, (kind,))] for condition in conditions)
        for kind in (BIBLIOGRAPHIC, AUTHORITY)
    )
    totals = store.execute("SELECT count(*), count(*) FILTER (WHERE kind != ?) FROM touched", (BIBLIOGRAPHIC,))
    touched, others = totals.fetchone()
    return Difference(added, changed, removed, touched, others, authorities)


def replace(store: Store, *, keeps_undo: bool) -> None:
    store.execute("DELETE FROM undo_original")
    if keeps_undo:
        store.execute(f"INSERT INTO undo_original SELECT * FROM original WHERE {_TOUCHED}")
        # A row with no data says that the ID was new.
        store.execute(
            f"""INSERT INTO undo_original (kind, base_id) SELECT kind, base_id FROM touched AS a
            WHERE NOT EXISTS (SELECT 1 FROM original AS b WHERE {_SAME_ID})"""
        )
    store.execute("DELETE FROM original WHERE rowid IN leaving")
    new = f"SELECT min(rowid) FROM incoming AS a WHERE NOT {_has_copy('a', 'original')} GROUP BY base_id, kind, digest"
    store.execute(f"INSERT INTO original SELECT * FROM incoming WHERE rowid IN ({new})")


def stage_undo(store: Store) -> None:
    """Makes the records as they were before the last load the incoming ones."""
    store.execute("INSERT INTO incoming SELECT * FROM undo_original WHERE data IS NOT NULL")
    query = "SELECT rowid FROM original WHERE (base_id, kind) IN (SELECT base_id, kind FROM undo_original)"
    let_go(store, [row for (row,) in store.execute(query)])
