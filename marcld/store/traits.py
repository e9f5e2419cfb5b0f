"""The numbers by which entries are narrowed, ranked and sorted. A server reads them all, once for each load."""

import struct
from collections.abc import Iterable
from enum import IntEnum
from itertools import groupby, starmap

from marcld.store.database import Store

# A trait and its value, as numpy reads them.
LAYOUT = [("trait", "u1"), ("value", "<i8")]

_PACK = struct.Struct("<Bq").pack
# IDs are hashes, so their top bits cut the entries into a thousand even chunks.
_CHUNK_SHIFT = 53


class Trait(IntEnum):
    # The entry's own ID, with which its traits start.
    ID = 0
    # Plain numbers.
    YEAR, KIND, SOURCE, LANGUAGE, UDC, TITLE_WORDS, IS_PERSON = range(1, 8)
    # The IDs of other entries. A creator is among the agents too.
    WORK, CREATOR, AGENT, SUBJECT, HOST, COMPONENT = range(8, 14)


def pack_traits(entry: int, traits: Iterable[tuple[Trait, int]]) -> bytes:
    return _PACK(Trait.ID, entry) + b"".join(starmap(_PACK, sorted(set(traits))))


def pack_all_chunks(store: Store) -> None:
    """Joins the entries' traits into chunks, which are far quicker to read than rows."""
    _pack_chunks(store, 0, (1 << 63) - 1)


def repack_chunks(store: Store, changed: Iterable[int]) -> None:
    for number in sorted({entry >> _CHUNK_SHIFT for entry in changed}):
        store.execute("DELETE FROM trait_chunk WHERE number = ?", (number,))
        _pack_chunks(store, number << _CHUNK_SHIFT, (number + 1 << _CHUNK_SHIFT) - 1)


def _pack_chunks(store: Store, first: int, last: int) -> None:
    rows = store.execute("SELECT id, data FROM trait WHERE id BETWEEN ? AND ? ORDER BY id", (first, last))
    for number, chunk in groupby(rows, lambda row: row[0] >> _CHUNK_SHIFT):
        store.execute("INSERT INTO trait_chunk VALUES (?, ?)", (number, b"".join(data for _, data in chunk)))


def all_traits(store: Store) -> bytes:
    """Those of every entry, in the order of the IDs."""
    return b"".join(data for (data,) in store.execute("SELECT data FROM trait_chunk ORDER BY number"))


def in_filing_order(store: Store) -> str:
    """The IDs, parted by commas, of the entries that can be results."""
    query = "SELECT group_concat(id) FROM (SELECT id FROM trait WHERE filing IS NOT NULL ORDER BY filing, id)"
    return store.value(query) or ""


def sources_of(store: Store, rids: Iterable[int]) -> dict[int, str]:
    return dict(store.among("SELECT rid, source FROM record WHERE rid IN ?", rids))
