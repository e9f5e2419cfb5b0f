"""One load's traits as arrays in memory, so that a hundred thousand matches are counted and sorted in milliseconds.

An entry's *row* is its place among the sorted IDs. The records come first.
"""

import threading
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import numpy as np
from cachetools import LRUCache
from numpy.typing import NDArray

from marcld.catalog.reading import Snapshot
from marcld.model.limits import MEGABYTE
from marcld.store.database import Store
from marcld.store.search import id_range
from marcld.store.traits import LAYOUT, Trait, all_traits, in_filing_order

Array: TypeAlias = NDArray[Any]
T = TypeVar("T")

_KEPT_BYTES, _OBJECT_BYTES = 96 * MEGABYTE, 200
_ID_BITS = 63
_POINTERS = (Trait.WORK, Trait.CREATOR, Trait.AGENT, Trait.SUBJECT, Trait.HOST, Trait.COMPONENT)


class Postings(NamedTuple):
    """Some entries, in the order of their rows, each with a number that says how it was found."""

    rows: Array
    marks: Array


def _spans(starts: Array, lengths: Array) -> Array:
    """All the positions in some ranges."""
    positions = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
    positions += np.arange(len(positions))
    return positions


def _starts(numbers: Array, size: int) -> Array:
    """Where each number up to `size` would start among these, once sorted."""
    starts = np.zeros(size + 1, np.int32)
    np.cumsum(np.bincount(numbers, minlength=size), out=starts[1:])
    return starts


def _among_distinct(values: Array) -> tuple[Array, Array]:
    """The few distinct values, and the place of each value among them."""
    distinct = np.unique(values)
    return distinct, np.searchsorted(distinct, values)


class _RowFinder:
    """IDs are hashes, so their top bits lead almost to their rows. That is much quicker than a binary search."""

    def __init__(self, ids: Array) -> None:
        bits = len(ids).bit_length() + 1
        self._shift = _ID_BITS - bits
        self._starts, self._ids = _starts(ids >> self._shift, 1 << bits), np.append(ids, (1 << _ID_BITS) - 1)

    def find(self, ids: Array) -> tuple[Array, Array]:
        """The row of each ID, and whether it really has one."""
        rows = self._starts.take(ids >> self._shift).astype(np.intp)
        found = self._ids.take(rows)
        behind = np.flatnonzero(found < ids)
        while len(behind):
            rows[behind] += 1
            found[behind] = following = self._ids.take(rows[behind])
            behind = behind[following < ids[behind]]
        return rows, found == ids


class ValuesByRow:
    """A trait that a record may have several times."""

    def __init__(self, rows: Array, values: Array, records: int) -> None:
        self._starts, self._values = _starts(rows, records), values

    def of(self, rows: Array) -> tuple[Array, Array]:
        """The values of these records, one record after another; and how many each has."""
        starts = self._starts[rows]
        lengths = self._starts[rows + 1] - starts
        return self._values[_spans(starts, lengths)], lengths


class RowsByValue:
    """The same the other way round. The values are small numbers."""

    def __init__(self, rows: Array, values: Array) -> None:
        # To sort numbers is several times quicker than to find their order.
        pairs = values.astype(np.int64) << 32 | rows
        pairs.sort()
        self._rows: Array = pairs.astype(np.int32)
        self._values: Array = (pairs >> 32).astype(np.int32)

    def having(self, values: Array) -> Array:
        """The entries that have any of the values, in no order and perhaps more than once."""
        values = values.astype(self._values.dtype)
        starts = np.searchsorted(self._values, values)
        return self._rows[_spans(starts, np.searchsorted(self._values, values, "right") - starts)]


class Columns:
    def __init__(self, store: Store) -> None:
        table = np.frombuffer(all_traits(store), LAYOUT)
        traits, numbers = table["trait"].copy(), table["value"].copy()
        del table
        owners = np.cumsum(traits == Trait.ID.value, dtype=np.int32)
        owners -= 1

        def pairs(trait: Trait) -> tuple[Array, Array]:
            # Beside an enum, and not a plain number, numpy would first widen every byte to eight.
            places = np.flatnonzero(traits == trait.value)
            return owners.take(places), numbers.take(places)

        self.ids = pairs(Trait.ID)[1]
        self._finder = _RowFinder(self.ids)
        self.size, self.records = len(self.ids), self.span("instance").stop
        self.year = self._column(*pairs(Trait.YEAR), np.int16)
        self.kind = self._column(*pairs(Trait.KIND), np.int8)
        self.title_words = self._column(*pairs(Trait.TITLE_WORDS), np.int16).clip(1)
        self.is_person = self._column(*pairs(Trait.IS_PERSON), np.bool_)
        self.sources, self.source = _among_distinct(pairs(Trait.SOURCE)[1])
        rows, values = pairs(Trait.LANGUAGE)
        self.languages, values = _among_distinct(values)
        self.values = {Trait.LANGUAGE: ValuesByRow(rows, values, self.records)}
        self.values[Trait.UDC] = ValuesByRow(*pairs(Trait.UDC), self.records)
        self.holders = {Trait.LANGUAGE: RowsByValue(rows, values)}
        # How often each entry is named. For a work, its editions count.
        self.uses = np.zeros(self.size, np.int32)
        for trait in _POINTERS:
            self._add_pointers(trait, *pairs(trait))
        filed = self.rows_of(in_filing_order(store))
        # From 1, for the entries that can be results.
        self.filing = self._column(filed, np.arange(1, len(filed) + 1), np.int32)
        self._kept: LRUCache[Hashable, object] = LRUCache(_KEPT_BYTES, _bytes_of)
        self._lock = threading.Lock()

    def _column(self, rows: Array, values: Array, kind: type) -> Array:
        column: Array = np.zeros(self.size, kind)
        column[rows] = values
        return column

    def _add_pointers(self, trait: Trait, rows: Array, ids: Array) -> None:
        targets, is_entry = self._finder.find(ids)
        # A host may be a record that is not published.
        rows, targets = rows[is_entry], targets[is_entry].astype(np.int32)
        self.holders[trait] = RowsByValue(rows, targets)
        if trait in (Trait.AGENT, Trait.SUBJECT):
            self.values[trait] = ValuesByRow(rows, targets, self.records)
        if trait == Trait.WORK:
            self.work = self._column(rows, targets, np.int32)
            self.editions = np.bincount(targets, minlength=self.size).astype(np.int32)
        else:
            self.uses += np.bincount(targets, minlength=self.size)

    def span(self, kind: str) -> slice:
        """The rows of one kind of entry."""
        first, last = id_range(kind)
        return slice(int(np.searchsorted(self.ids, first)), int(np.searchsorted(self.ids, last, "right")))

    def rows_of(self, ids: str) -> Array:
        """The rows of the entries whose IDs a text lists."""
        return self._finder.find(np.fromstring(ids, np.int64, sep=","))[0]

    def row_at(self, entry: int) -> Array:
        """The row of an ID, if it has one."""
        return np.arange(np.searchsorted(self.ids, entry), np.searchsorted(self.ids, entry, "right"))

    def mask(self, rows: Array) -> Array:
        """For every entry, whether it is among these."""
        return self._column(rows, np.array(True), np.bool_)

    def kept(self, key: Hashable, find: Callable[[], T]) -> T:
        """What was found for this key, if there was room to keep it. Common words cost most, and are asked most."""
        with self._lock:
            found = self._kept.get(key)
        if found is None and _bytes_of(found := find()) < _KEPT_BYTES:
            with self._lock:
                self._kept[key] = found
        return cast(T, found)


def _bytes_of(value: object) -> int:
    """Roughly the memory that a value takes."""
    if isinstance(value, tuple | list | dict):
        return _OBJECT_BYTES + sum(map(_bytes_of, value.values() if isinstance(value, dict) else value))
    return _OBJECT_BYTES + (value.nbytes if isinstance(value, np.ndarray) else 0)


class LatestColumns:
    """Keeps the columns of the latest load, for any number of threads."""

    def __init__(self) -> None:
        self._kept: dict[Path, Columns] = {}
        self._lock = threading.Lock()

    def of(self, snapshot: Snapshot) -> Columns:
        with self._lock:
            if (load := snapshot.graph_path) not in self._kept:
                self._kept.clear()
                self._kept[load] = Columns(snapshot.store)
            return self._kept[load]
