"""The numbers by which entries are narrowed, ranked and sorted. A server reads them all, once for each load."""

import struct
from collections.abc import Iterable
from enum import IntEnum
from itertools import starmap

from marcld.store.database import Store

# A trait and its value, as numpy reads them.
LAYOUT = [("trait", "u1"), ("value", "<i8")]

_PACK = struct.Struct("<Bq").pack
# IDs are hashes, so their top bits cut the entries into chunks. They are few, since at each row that is read
# another thread may take the interpreter.
_CHUNK_SHIFT, _CHUNKS = 56, 128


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
    _pack_chunks(store, range(_CHUNKS))


def repack_chunks(store: Store, changed: Iterable[int]) -> None:
    _pack_chunks(store, sorted({entry >> _CHUNK_SHIFT for entry in changed}))


def _pack_chunks(store: Store, numbers: Iterable[int]) -> None:
    query = "SELECT group_concat(hex(data), '') FROM (SELECT data FROM trait WHERE id BETWEEN ? AND ? ORDER BY id)"
    for number in numbers:
        joined = store.value(query, number << _CHUNK_SHIFT, (number + 1 << _CHUNK_SHIFT) - 1)
        store.execute("INSERT OR REPLACE INTO trait_chunk VALUES (?, ?)", (number, bytes.fromhex(joined or "")))


def all_traits(store: Store) -> bytes:
    """Those of every entry, in the order of the IDs."""
    return b"".join(data for (data,) in store.execute("SELECT data FROM trait_chunk ORDER BY number"))


def in_filing_order(store: Store) -> str:
    """The IDs, parted by commas, of the entries that can be results."""
    query = "SELECT group_concat(id) FROM (SELECT id FROM trait WHERE filing IS NOT NULL ORDER BY filing, id)"
    return store.value(query) or ""


def sources_of(store: Store, rids: Iterable[int]) -> dict[int, str]:
    return dict(store.among("SELECT rid, source FROM record WHERE rid IN ?", rids))
