"""The facets and the orders of a list of results, as links."""

from collections.abc import Mapping
from typing import NamedTuple

from marcld.catalog.load.retired import successor_of
from marcld.catalog.search import facets, ordering
from marcld.catalog.search.facets import FACETS, HEADING_FACETS, FacetCount
from marcld.model.cards import Card
from marcld.store.search import cards_at
from marcld.web.rendering import titles_of
from marcld.web.visit import Visit
from marcld.web.wording import capitalised

_LONGEST_VALUE = 300
# Choosing another value of these would widen the list, so the counts would not hold.
_CHOSEN_ONCE = ("kind", "language", "source")


class FacetLink(NamedTuple):
    facet: str
    label: str
    address: str
    records: int = 0


class Narrowing(NamedTuple):
    """What an address asks of the search page, or of a heading's lists."""

    text: str
    chosen: Mapping[str, str]
    sort: str = ""
    path: str = "search"
    # Whether the list's usual order is that of an author's works: those with the most editions first.
    has_works: bool = False

    @property
    def orders(self) -> tuple[str, ...]:
        """The usual one first. With no words, nothing is more relevant than the rest."""
        return ordering.ORDERS if self.text or self.has_works else ordering.ORDERS[1:]

    @property
    def order(self) -> str:
        return self.sort if self.sort in self.orders else self.orders[0]

    def values(self, facet: str) -> list[str]:
        return facets.chosen_values(facet, self.chosen.get(facet, ""))

    def address(self, visit: Visit, **changed: str) -> str:
        """That of the first page, with the parameters in one order, so that equal searches share a cached reply."""
        asked = {"q": self.text, **{facet: self.chosen.get(facet, "") for facet in FACETS}, "sort": self.sort}
        # A heading's lists may begin far down its page.
        return visit.url(self.path, **asked | changed) + ("" if self.path == "search" else "#lists")

    def widened(self, visit: Visit) -> str:
        """The address with nothing chosen."""
        return self._replace(chosen={}).address(visit)


class ShownFacets(NamedTuple):
    asked: Narrowing
    made: list[FacetLink]
    left: dict[str, list[FacetLink]]
    records: int


def chosen_in(visit: Visit) -> dict[str, str]:
    chosen = {facet: visit.parameter(facet)[:_LONGEST_VALUE].strip() for facet in FACETS}
    for facet in HEADING_FACETS:
        # A bookmark outlasts the merging of its heading with another.
        paths = facets.chosen_values(facet, chosen[facet])
        chosen[facet] = ",".join(successor_of(visit.store, path) or path for path in paths)
    return {facet: text for facet, text in chosen.items() if text}


def choices_made(visit: Visit, asked: Narrowing) -> list[FacetLink]:
    """Each value that is chosen, with the address of the list without it."""
    chosen = [(facet, value) for facet in asked.chosen for value in asked.values(facet)]
    cards = cards_at(visit.store, filter(facets.is_heading, (value for _, value in chosen)))
    links = []
    for facet, value in chosen:
        rest = ",".join(other for other in asked.values(facet) if other != value)
        links.append(FacetLink(facet, _label(visit, facet, value, cards), asked.address(visit, **{facet: rest})))
    return links


def choices_left(visit: Visit, asked: Narrowing, counts: Mapping[str, list[FacetCount]]) -> dict[str, list[FacetLink]]:
    """For each facet, the values that the list can be narrowed by."""
    cards = cards_at(visit.store, (value for facet in HEADING_FACETS for value, _ in counts[facet]))
    found: dict[str, list[FacetLink]] = {}
    for facet in FACETS:
        chosen = asked.values(facet)
        if (chosen and facet in _CHOSEN_ONCE) or len(chosen) >= facets.MOST_CHOSEN:
            continue
        for value, records in counts[facet]:
            if value not in chosen:
                address = asked.address(
                    visit, **{facet: ",".join([*chosen, value]) if facet in HEADING_FACETS else value}
                )
                found.setdefault(facet, []).append(
                    FacetLink(facet, _label(visit, facet, value, cards), address, records)
                )
    return found


def _label(visit: Visit, facet: str, value: str, cards: Mapping[str, Card]) -> str:
    words = visit.words
    if facet in HEADING_FACETS:
        return titles_of(cards[value])[0][0] if value in cards else value
    if facet == "language":
        return capitalised(words.languages((value.lower(),)))
    if facet == "source":
        return words["own-source"] if value == facets.OWN_SOURCE else value
    if facet == "udc":
        return f"{value} {words.get(f'udc-{value}', '')}".rstrip()
    return value.replace("-", "–") if facet == "year" else words.get(f"kind-{value.lower()}", value)
