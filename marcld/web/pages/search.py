"""The page of search results: names and subjects that fit, and then publications grouped by work."""

from typing import NamedTuple

from marcld.catalog.search import engine, listings
from marcld.model.cards import Card
from marcld.store.listings import ListItem
from marcld.store.search import cards_by_id, entry_id, id_range
from marcld.web.pages.lists import length, paged
from marcld.web.pages.page import Section
from marcld.web.visit import Reply, Visit

MOST_MATCHES = 1000

_HEADINGS_RANKED, _HEADINGS_SHOWN, _EDITIONS_SHOWN = 200, 4, 3
_HEADING_LISTS = {"agents": "agent", "subjects": "subject"}
_USES = (listings.WORKS, listings.CONTRIBUTIONS, listings.ABOUT, listings.NARROWER)


class WorkResult(NamedTuple):
    work: Card
    # Those that fit the query.
    editions: list[Card]


def search_page(visit: Visit) -> Reply:
    text, only = visit.parameter("q").strip()[: engine.LONGEST_QUERY], visit.parameter("list")
    is_alone = only in _HEADING_LISTS
    names = [name for name in _HEADING_LISTS if (name == only if is_alone else visit.number("page") == 1)]
    for query in engine.attempts(text):
        headings = [found for name in names if (found := _headings(visit, query, name, is_alone)).total]
        fits = {} if is_alone else engine.matches(visit.store, query, id_range("instance", "hub"), MOST_MATCHES)
        if fits or headings:
            break
    section, results = _by_work(visit, fits)
    is_loose = not query.names
    return visit.page("search.html", text=text, headings=headings, section=section, results=results, is_loose=is_loose)


def _headings(visit: Visit, query: engine.SearchQuery, name: str, is_alone: bool) -> Section:
    limit = MOST_MATCHES if is_alone else _HEADINGS_RANKED
    fits = engine.matches(visit.store, query, id_range(_HEADING_LISTS[name]), limit)
    order = engine.ranked_headings(visit.store, fits, lambda path: length(visit, path, *_USES))
    section = paged(visit, name, len(order))
    if not is_alone:
        section.size, section.rest = 0, visit.url("search", q=visit.parameter("q"), list=name)
    section.is_cut = len(order) >= limit
    shown = order[section.span] if is_alone else order[:_HEADINGS_SHOWN]
    cards = cards_by_id(visit.store, shown)
    section.items = [ListItem(cards[number]) for number in shown]
    return section


def _by_work(visit: Visit, fits: dict[int, engine.HitFit]) -> tuple[Section, list[WorkResult]]:
    ranked, last_record = engine.ranked_works(visit.store, fits), id_range("instance").last
    section = paged(visit, "results", len(ranked), title=visit.words["works"])
    section.is_cut = len(fits) >= MOST_MATCHES
    shown = {
        entry_id(f"hub/{work}"): [number for number in numbers if number <= last_record][:_EDITIONS_SHOWN]
        for work, numbers in ranked[section.span]
    }
    cards = cards_by_id(visit.store, [*shown, *(number for ids in shown.values() for number in ids)])
    results = [
        WorkResult(cards[work], sorted((cards[number] for number in ids), key=lambda card: card.year))
        for work, ids in shown.items()
    ]
    return section, results
