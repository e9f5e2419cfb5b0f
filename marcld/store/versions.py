"""The versions of the records that one run reads, in a temporary table. A `row` is a record's place in the input."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from marcld.facts.packing import pack, unpack_as
from marcld.facts.record.version import Version
from marcld.store.database import Row, Store

# What versions of one record may have in common, the surest first.
_KEYS = (("source", "oai"), ("source", "kind", "number"), ("kind", "id"))


def start(store: Store) -> None:
    store.execute("CREATE TEMP TABLE version (row INTEGER PRIMARY KEY, source, kind, id, number, oai, hash, data)")


def row_of(row: int, version: Version) -> Row:
    """A row of the table, for a worker to make."""
    keys = version.source, version.kind, version.id, version.number or None, version.oai or None
    return row, *keys, version.hash, pack(tuple(version))


def add(store: Store, rows: list[Row]) -> None:
    store.insert("version", rows)


def get(store: Store, row: int) -> Version:
    return unpack_as(Version, store.value("SELECT data FROM version WHERE row = ?", row))


def every(store: Store) -> Iterator[Version]:
    return (unpack_as(Version, data) for (data,) in store.execute("SELECT data FROM version"))


def rivals(store: Store) -> Iterator[dict[int, Version]]:
    """Each set of different records that share an OAI identifier, a system number or an ID, by row."""
    for columns in _KEYS:
        key = ", ".join(columns)
        shared = f"SELECT {key} FROM version WHERE {columns[-1]} NOT NULL GROUP BY {key} HAVING min(hash) != max(hash)"
        rows = store.execute(f"SELECT json_array({key}), row, data FROM version WHERE ({key}) IN ({shared}) ORDER BY 1")
        for _, group in groupby(rows, itemgetter(0)):
            yield {row: unpack_as(Version, data) for _, row, data in group}
