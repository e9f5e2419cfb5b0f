"""Narrows, counts and sorts the lists of an agent or a subject, as a search does its results."""

from collections.abc import Iterable, Mapping

import numpy as np

from marcld.catalog.search import facets, listings
from marcld.catalog.search.columns import Array
from marcld.catalog.search.facets import FacetCount
from marcld.catalog.search.ordering import NEWEST, RELEVANCE, OrderedWorks, ordered_ids
from marcld.catalog.search.postings import WordFinder
from marcld.catalog.search.ranking import Scored, unscored
from marcld.store.listings import listed_ids
from marcld.store.traits import Trait


class HeadingLists:
    """One heading's lists, each known by its role, with the same values chosen for all."""

    def __init__(self, finder: WordFinder, path: str, chosen: Mapping[str, str]) -> None:
        self._finder, self._columns, self._path, self._chosen = finder, finder.columns, path, chosen
        self._key = "heading", path, *chosen.items()

    def works(self, order: str) -> OrderedWorks:
        def find() -> OrderedWorks:
            return OrderedWorks.of(self._columns, self._matches(listings.WORKS), order)

        return self._columns.kept((self._key, listings.WORKS, order), find)

    def records(self, role: str, order: str) -> Array:
        """The IDs in a list of records, whose usual order is the newest first."""

        def find() -> Array:
            return ordered_ids(self._columns, self._matches(role), NEWEST if order == RELEVANCE else order)

        return self._columns.kept((self._key, role, order), find)

    def counts(self, roles: Iterable[str], sources: tuple[str, ...]) -> dict[str, list[FacetCount]]:
        """A record that is in two lists counts once."""

        def find() -> dict[str, list[FacetCount]]:
            rows = np.unique(np.concatenate([self._matches(role).rows for role in roles]))
            counts = facets.counted(self._finder, unscored(rows), self._chosen, sources)
            return {facet: [one for one in found if one.value != self._path] for facet, found in counts.items()}

        return self._columns.kept((self._key, "counts"), find)

    def _matches(self, role: str) -> Scored:
        def find() -> Scored:
            rows = self._columns.rows_of(listed_ids(self._finder.store, role, self._path))
            if role == listings.WORKS:
                rows = self._columns.holders[Trait.WORK].having(rows)
            return facets.narrowed(self._finder, unscored(np.unique(rows)), self._chosen)

        return self._columns.kept((self._key, role), find)
