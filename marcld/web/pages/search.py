"""The page of search results: names and subjects that fit, publications grouped by work, and ways to narrow them."""

from functools import partial

from marcld.catalog.search.columns import Array
from marcld.catalog.search.engine import LONGEST_QUERY
from marcld.catalog.search.ordering import OrderedWorks
from marcld.catalog.search.postings import WordFinder
from marcld.catalog.search.results import search
from marcld.model.cards import Card
from marcld.store.listings import ListItem
from marcld.store.search import cards_by_id
from marcld.web.pages.lists import paged
from marcld.web.pages.narrowing import Narrowing, choices_left, choices_made, chosen_in
from marcld.web.pages.page import Section, WorkResult
from marcld.web.references.export import EXPORTS, Exported, export
from marcld.web.visit import Reply, Visit

_HEADINGS_SHOWN, _EDITIONS_SHOWN = 3, 3


def search_page(visit: Visit) -> Reply:
    asked = Narrowing(visit.parameter("q").strip()[:LONGEST_QUERY], chosen_in(visit), visit.parameter("sort"))
    finder = WordFinder(visit.store, visit.columns)
    results = search(finder, asked.text, asked.chosen, asked.order, visit.snapshot.context.sources)
    if (chosen := visit.parameter("format")) in EXPORTS:
        title = f"{visit.words['search']}: {asked.text}" if asked.text else visit.words["browse"]
        return export(
            visit,
            chosen,
            Exported(title, "search", asked.address(visit), partial(matching_records, visit, results.works)),
        )
    found, only = results.answer.found, visit.parameter("list")
    lists = {"agents": found.agents, "subjects": found.subjects}
    if only in lists and len(lists[only]):
        section = _headings(visit, paged(visit, only, len(lists[only])), lists[only])
        return visit.page("search_headings.html", asked=asked, section=section)
    section = paged(visit, "results", results.works.total, title=visit.words["works"])
    panels = [
        _headings(visit, Section(name, visit.words[name], [], len(rows), rest=asked.address(visit, list=name)), rows)
        for name, rows in lists.items()
        if len(rows) and section.page == 1 and not asked.chosen
    ]
    return visit.page(
        "search.html",
        asked=asked,
        answer=results.answer,
        panels=panels,
        section=section,
        results=work_results(visit, results.works, section),
        records=results.records,
        choices=choices_made(visit, asked),
        facets=choices_left(visit, asked, results.counts),
    )


def cards_in_order(visit: Visit, ids: list[int]) -> list[Card]:
    cards = cards_by_id(visit.store, ids)
    return [cards[number] for number in ids]


def matching_records(visit: Visit, works: OrderedWorks, most: int) -> list[Card]:
    """The first records that match, in the order of the page."""
    return cards_in_order(visit, works.records(visit.columns, most))


def _headings(visit: Visit, section: Section, rows: Array) -> Section:
    ids = visit.columns.ids[rows[:_HEADINGS_SHOWN] if section.rest else rows[section.span]].tolist()
    section.items = list(map(ListItem, cards_in_order(visit, ids)))
    return section


def work_results(visit: Visit, works: OrderedWorks, section: Section) -> list[WorkResult]:
    shown = works.page(visit.columns, section.span, _EDITIONS_SHOWN)
    cards = cards_by_id(visit.store, (number for match in shown for number in (match.work, *match.editions)))
    return [
        WorkResult(cards[work], [cards[number] for number in editions], matching - len(editions))
        for work, editions, matching in shown
    ]
