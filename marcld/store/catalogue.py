"""The tables that make a store a catalogue: what it keeps for good, its settings, and the journal of its graph."""

import zlib
from pathlib import Path
from typing import NamedTuple

from marcld.store.database import Store

# All but `journal` are the stored format. Every other table of a store can be made again from them.
_SCHEMA = """
CREATE TABLE setting (name TEXT PRIMARY KEY, value TEXT);
CREATE TABLE original (
    kind TEXT, base_id TEXT, digest TEXT, source TEXT, state TEXT, oai TEXT, file TEXT, number INT, data TEXT
);
CREATE TABLE retired (path TEXT PRIMARY KEY, successor TEXT) WITHOUT ROWID;
CREATE TABLE undo_original (
    kind TEXT, base_id TEXT, digest TEXT, source TEXT, state TEXT, oai TEXT, file TEXT, number INT, data TEXT
);
CREATE TABLE undo_retired (path TEXT PRIMARY KEY, successor TEXT, was_retired INT) WITHOUT ROWID;
CREATE TABLE journal (load INT, removed BLOB, added BLOB);
CREATE INDEX original_id ON original (base_id, kind, digest, source, state);
CREATE INDEX original_oai ON original (oai) WHERE oai != '';
"""
KEPT_TABLES = ("setting", "original", "retired", "undo_original", "undo_retired")

# What updates and pages look up, and a conversion does not.
_INDEXES = (
    "record (base_id)", "record (id)", "number (rid)", "use (member)", "form_key (member)", "claim_key (member)",
    "watch (rid)", "resolution (entity)", "placement (expression)", "record (system_number)", "entry (path)",
)  # fmt: skip


class GraphChange(NamedTuple):
    """The N-Triples that one load took out of the graph, and those that it put in."""

    removed: bytes
    added: bytes


def create(path: Path) -> Store:
    store = Store.create(path)
    store.connection.executescript(_SCHEMA)
    return store


def copy_tables(source: Store, target: Store, tables: tuple[str, ...]) -> None:
    """Copies by column name, since the source may be from a release that had fewer columns."""
    for table in tables:
        cursor = source.execute(f"SELECT * FROM {table}")
        columns = ", ".join(column[0] for column in cursor.description)
        while rows := cursor.fetchmany(2000):
            target.insert(f"{table} ({columns})", rows)


def add_indexes(store: Store) -> None:
    for number, index in enumerate(_INDEXES):
        store.execute(f"CREATE INDEX lookup_{number} ON {index}")


def begin(store: Store) -> None:
    """Starts a transaction, in which a reader sees one load only. Closing the store abandons it."""
    store.execute("BEGIN")


def share(store: Store) -> None:
    """Closes a finished store, and leaves it such that readers can go on while a load writes."""
    store.execute("PRAGMA journal_mode = WAL")
    store.close()


def setting(store: Store, name: str) -> str:
    return store.value("SELECT value FROM setting WHERE name = ?", name) or ""


def set_setting(store: Store, name: str, value: object) -> None:
    store.execute("INSERT OR REPLACE INTO setting VALUES (?, ?)", (name, str(value)))


def forget_settings(store: Store, prefix: str) -> None:
    store.execute("DELETE FROM setting WHERE name LIKE ? || '%'", (prefix,))


def add_to_journal(store: Store, load: int, change: GraphChange, loads_kept: int) -> None:
    store.insert("journal", [(load, *(zlib.compress(triples, 1) for triples in change))])
    store.execute("DELETE FROM journal WHERE load <= ?", (load - loads_kept,))


def journal_entry(store: Store, load: int) -> bytes:
    """A load's change as it is stored, to take a digest of. Empty if the journal does not have it."""
    return b"".join(store.execute("SELECT removed, added FROM journal WHERE load = ?", (load,)).fetchone() or ())


def changes_after(store: Store, load: int) -> list[GraphChange]:
    rows = store.execute("SELECT removed, added FROM journal WHERE load > ? ORDER BY load", (load,))
    return [GraphChange(*map(zlib.decompress, row)) for row in rows]
