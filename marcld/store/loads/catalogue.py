"""The tables that make a store a catalogue: what it keeps for good, its settings, and the journal of its graph."""

import zlib
from pathlib import Path
from typing import NamedTuple

from marcld.store.database import Store

KEPT_TABLES = ("setting", "original", "retired", "undo_original", "undo_retired", "load", "sighting", "candidate")


class GraphChange(NamedTuple):
    """The N-Triples that one load took out of the graph, and those that it put in."""

    removed: bytes
    added: bytes


def create(path: Path) -> Store:
    store = Store.create(path)
    store.run_script("catalogue")
    store.run_script("review")
    return store


def copy_tables(source: Store, target: Store, tables: tuple[str, ...]) -> None:
    """Copies by column name, since the source may be from a release that had fewer columns or tables."""
    for table in source.column("SELECT name FROM sqlite_master WHERE name IN ?", tables):
        cursor = source.execute(f"SELECT * FROM {table}")
        columns = ", ".join(column[0] for column in cursor.description)
        while rows := cursor.fetchmany(2000):
            target.insert(f"{table} ({columns})", rows)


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
