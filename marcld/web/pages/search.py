"""The page of search results: names and subjects that fit, and then publications grouped by work."""

from operator import itemgetter
from typing import NamedTuple

from marcld.catalog.search import listings
from marcld.catalog.search.cards import Card
from marcld.model.facts import hash_key
from marcld.web import search
from marcld.web.lists import cards_by_id, entry_columns, paged
from marcld.web.pages.page import Item, Section
from marcld.web.visit import Reply, Visit

MOST_MATCHES = 1000

_HEADINGS_RANKED, _HEADINGS_SHOWN, _EDITIONS_SHOWN = 200, 4, 3
_HEADING_LISTS = {"agents": "agent", "subjects": "subject"}
_USES = (listings.WORKS, listings.CONTRIBUTIONS, listings.ABOUT, listings.NARROWER)


class Result(NamedTuple):
    work: Card
    # Those that fit the query.
    editions: list[Card]


def search_page(visit: Visit) -> Reply:
    text, only = visit.parameter("q").strip()[: search.LONGEST_QUERY], visit.parameter("list")
    for query in search.attempts(text):
        names = [only] if only in _HEADING_LISTS else list(_HEADING_LISTS) * (visit.number("page") == 1)
        headings = [found for name in names if (found := _headings(visit, query, name, only == name)).total]
        span = listings.id_range("instance", "hub")
        fits = {} if only in _HEADING_LISTS else search.matches(visit.store, query, span, MOST_MATCHES)
        if fits or headings:
            break
    section, results = _by_work(visit, fits)
    return visit.page(
        "search.html",
        text=text,
        headings=headings,
        section=section,
        results=results,
        is_loose=not query.names,
    )


def _headings(visit: Visit, query: search.Query, name: str, is_alone: bool) -> Section:
    span, limit = listings.id_range(_HEADING_LISTS[name]), MOST_MATCHES if is_alone else _HEADINGS_RANKED
    fits = search.matches(visit.store, query, span, limit)
    sizes = entry_columns(visit.store, fits, "id", "length(label)", "path")
    rows = sorted(sizes, key=lambda row: (fits[row[0]], row[1], row[2]))
    # Among the first few, what the catalogue has most of comes first: a surname means its best-known bearer.
    uses = {number: _uses(visit, path) for number, _, path in rows[:20]}
    order = sorted(uses, key=lambda number: (fits[number], -uses[number])) + [row[0] for row in rows[20:]]
    section = paged(visit, name, visit.words[name], len(order))
    if not is_alone:
        section.size, section.rest = 0, visit.url("search", q=visit.parameter("q"), list=name)
    section.is_cut = len(order) >= limit
    shown = order[section.span] if is_alone else order[:_HEADINGS_SHOWN]
    cards = cards_by_id(visit.store, shown)
    section.items = [Item(cards[number]) for number in shown]
    return section


def _uses(visit: Visit, path: str) -> int:
    query = "SELECT count(*) FROM listing WHERE role IN (?, ?, ?, ?) AND owner = ?"
    return visit.remembered(("uses", path), lambda: int(visit.store.value(query, *_USES, hash_key(path))))


def _by_work(visit: Visit, fits: dict[int, int]) -> tuple[Section, list[Result]]:
    """The best fit first; then the work with more editions that fit; then the shorter title."""
    rows = entry_columns(visit.store, fits, "id", "work", "length(label)")
    rows.sort(key=itemgetter(2))
    works: dict[str, list[int]] = {}
    for number, work, _ in sorted(rows, key=lambda row: fits[row[0]]):
        works.setdefault(work, []).append(number)
    ranked = sorted(works.items(), key=lambda item: (fits[item[1][0]], -len(item[1])))
    last_record = listings.id_range("instance")[1]
    section = paged(visit, "results", visit.words["works"], len(works))
    section.is_cut = len(fits) >= MOST_MATCHES
    shown = {
        listings.entry_id(f"hub/{work}"): [number for number in numbers if number <= last_record]
        for work, numbers in ranked[section.span]
    }
    cards = cards_by_id(visit.store, [*shown, *(number for ids in shown.values() for number in ids[:_EDITIONS_SHOWN])])
    results = [
        Result(cards[work], sorted((cards[number] for number in ids[:_EDITIONS_SHOWN]), key=lambda card: card.year))
        for work, ids in shown.items()
    ]
    return section, results
