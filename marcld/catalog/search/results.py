"""A whole search: found, narrowed, counted and sorted. Each step is kept, since the next click repeats most of them."""

from collections.abc import Mapping
from typing import NamedTuple

from marcld.catalog.search import facets
from marcld.catalog.search.facets import FacetCount
from marcld.catalog.search.ordering import OrderedWorks
from marcld.catalog.search.postings import WordFinder
from marcld.catalog.search.searching import SearchAnswer, answer


class SearchResults(NamedTuple):
    # What the words find, before it is narrowed.
    answer: SearchAnswer
    works: OrderedWorks
    counts: dict[str, list[FacetCount]]

    @property
    def records(self) -> int:
        return sum(count.records for count in self.counts["kind"])


def search(
    finder: WordFinder, text: str, chosen: Mapping[str, str], order: str, sources: tuple[str, ...]
) -> SearchResults:
    """`chosen` has a value for some of the facets. `sources` are the codes of the other libraries."""
    kept, key = finder.columns.kept, (text, *chosen.items())
    answered = kept(("answer", text), lambda: answer(finder, text))
    found = answered.found.results
    matches = kept(("matches", key), lambda: facets.narrowed(finder, found, chosen)) if chosen else found
    return SearchResults(
        answered,
        kept(("works", key, order), lambda: OrderedWorks.of(finder.columns, matches, order)),
        kept(("counts", key), lambda: facets.counted(finder, matches, chosen, sources)),
    )
