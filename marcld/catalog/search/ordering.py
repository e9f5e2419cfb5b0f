"""Groups the results by work, and gives one page of the works in the order asked for."""

from typing import NamedTuple

import numpy as np

from marcld.catalog.search.columns import Array, Columns
from marcld.catalog.search.ranking import Scored

RELEVANCE, NEWEST, OLDEST, TITLE = ORDERS = "relevance", "year", "oldest", "title"

# A key ends with the entry's place by title, so no two are equal, and no order depends on how the records were loaded.
_FILING_BITS, _YEAR_BITS, _EDITION_BITS = 28, 12, 6


class WorkMatch(NamedTuple):
    work: int
    # The IDs of its first few records that match, and how many do.
    editions: list[int]
    matching: int


class OrderedWorks(NamedTuple):
    """A work stands where the first of its matching records does."""

    # For each match: its row, its key, and the row of its work.
    rows: Array
    keys: Array
    works: Array
    # The keys of the matches that come first in their works.
    leading: Array

    @classmethod
    def of(cls, columns: Columns, results: Scored, order: str) -> "OrderedWorks":
        works = columns.work[results.rows].astype(np.intp)
        keys, best = _keys(columns, results, works, order), np.zeros(columns.size, np.int64)
        np.maximum.at(best, works, keys)
        return cls(results.rows, keys, works, np.sort(keys[best[works] == keys])[::-1])

    @property
    def total(self) -> int:
        return len(self.leading)

    def page(self, columns: Columns, span: slice, editions: int) -> list[WorkMatch]:
        """Some of the works, each with at most so many editions."""
        if not len(leading := self.leading[span]):
            return []
        near = np.flatnonzero((self.keys <= leading[0]) & (self.keys >= leading[-1]))
        near = near[np.argsort(self.keys[near])]
        works = self.works[near[np.searchsorted(self.keys[near], leading)]]
        members = np.flatnonzero(columns.mask(works)[self.works])
        members = members[self.rows[members] < columns.records]
        members = members[np.argsort(-self.keys[members])]
        ids, member_works = columns.ids[self.rows[members]], self.works[members]
        found = [(work, ids[member_works == work]) for work in works]
        return [WorkMatch(int(columns.ids[work]), own[:editions].tolist(), len(own)) for work, own in found]

    def records(self, columns: Columns, most: int) -> list[int]:
        """The IDs of the first records that match, work after work."""
        return [number for match in self.page(columns, slice(most), most) for number in match.editions][:most]


def ordered_ids(columns: Columns, results: Scored, order: str) -> Array:
    """The results one by one, whatever their works."""
    keys = _keys(columns, results, columns.work[results.rows], order)
    return columns.ids[results.rows[np.argsort(-keys)]]


def _keys(columns: Columns, results: Scored, works: Array, order: str) -> Array:
    """A positive number for each result, the greatest for the first."""
    rows = results.rows
    keys: Array = columns.year[rows].astype(np.int64) if order != TITLE else np.zeros(len(rows), np.int64)
    if order == OLDEST:
        keys = -keys % (1 << _YEAR_BITS)
    elif order == RELEVANCE:
        editions = columns.editions[works].clip(max=(1 << _EDITION_BITS) - 1)
        keys |= (results.scores.clip(0).astype(np.int64) << _EDITION_BITS | editions) << _YEAR_BITS
    return np.asarray((keys + 1 << _FILING_BITS) - columns.filing[rows])
