"""The numbers by which entries are narrowed, ranked and sorted. A server reads them all, once for each load."""

import struct
from collections.abc import Iterable
from enum import IntEnum
from itertools import starmap

from marcld.store.database import Store

# A trait and its value, as numpy reads them.
LAYOUT = [("trait", "u1"), ("value", "<i8")]

_PACK = struct.Struct("<Bq").pack
# IDs are hashes, so this cuts the table into pieces that SQLite can hold as text.
_SLICE = 1 << 57


class Trait(IntEnum):
    # The entry's own ID, with which its traits start.
    ID = 0
    # Plain numbers.
    YEAR, KIND, SOURCE, LANGUAGE, UDC, TITLE_WORDS, IS_PERSON = range(1, 8)
    # The IDs of other entries. A creator is among the agents too.
    WORK, CREATOR, AGENT, SUBJECT, HOST, COMPONENT = range(8, 14)


def pack_traits(entry: int, traits: Iterable[tuple[Trait, int]]) -> bytes:
    return _PACK(Trait.ID, entry) + b"".join(starmap(_PACK, sorted(set(traits))))


def all_traits(store: Store) -> bytes:
    """Those of every entry, in the order of the IDs."""
    query = "SELECT group_concat(hex(data), '') FROM (SELECT data FROM trait WHERE id BETWEEN ? AND ? ORDER BY id)"
    pieces = (store.value(query, first, first + _SLICE - 1) for first in range(0, 1 << 63, _SLICE))
    return b"".join(bytes.fromhex(piece or "") for piece in pieces)


def in_filing_order(store: Store) -> str:
    """The IDs, parted by commas, of the entries that can be results."""
    query = "SELECT group_concat(id) FROM (SELECT id FROM trait WHERE filing IS NOT NULL ORDER BY filing, id)"
    return store.value(query) or ""


def sources_of(store: Store, rids: Iterable[int]) -> dict[int, str]:
    return dict(store.among("SELECT rid, source FROM record WHERE rid IN ?", rids))
