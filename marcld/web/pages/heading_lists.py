"""The publications by and about an agent or a subject, with one set of facets and orders for all its lists."""

from marcld.catalog.search import listings
from marcld.catalog.search.heading_lists import HeadingLists
from marcld.catalog.search.postings import WordFinder
from marcld.store.listings import ListItem
from marcld.web.pages.lists import add_list, length, paged, telling_card
from marcld.web.pages.narrowing import Narrowing, ShownFacets, choices_left, choices_made, chosen_in
from marcld.web.pages.page import Page, Section
from marcld.web.pages.search import cards_in_order, matching_records, work_results
from marcld.web.visit import Visit


def add_publications(visit: Visit, page: Page) -> None:
    about = "publications" if page.path.startswith("subject/") else "about"
    names = {listings.WORKS: "works", listings.CONTRIBUTIONS: "contributions", listings.ABOUT: about}
    names = {role: name for role, name in names.items() if length(visit, page.path, role)}
    if not names:
        return
    asked = Narrowing("", chosen_in(visit), visit.parameter("sort"), page.path, listings.WORKS in names)
    lists = HeadingLists(WordFinder(visit.store, visit.columns), page.path, asked.chosen)
    for role, name in names.items():
        if not asked.chosen and asked.order == asked.orders[0]:
            add_list(visit, page, name, role)
        elif role == listings.WORKS:
            page.sections.append(_works(visit, name, lists, asked.order))
        else:
            page.sections.append(_records(visit, name, lists, role, asked.order))
    if listings.WORKS in names:
        works = page.sections[-len(names)]
        works.items = [ListItem(item.card._replace(creator="")) for item in works.items]
    counts = lists.counts(names, visit.snapshot.context.sources)
    records = sum(count.records for count in counts["kind"])
    left = choices_left(visit, asked, counts) if records > 1 else {}
    page.facets = ShownFacets(asked, choices_made(visit, asked), left, records)


def _works(visit: Visit, name: str, lists: HeadingLists, order: str) -> Section:
    works = lists.works(order)
    section = paged(visit, name, works.total)
    section.results = [
        result._replace(work=telling_card(visit, result.work)._replace(creator=""))
        for result in work_results(visit, works, section)
    ]
    section.items = [ListItem(result.work) for result in section.results]
    section.members = lambda most: matching_records(visit, works, most)
    return section


def _records(visit: Visit, name: str, lists: HeadingLists, role: str, order: str) -> Section:
    ids = lists.records(role, order)
    section = paged(visit, name, len(ids))
    section.items = list(map(ListItem, cards_in_order(visit, ids[section.span].tolist())))
    section.members = lambda most: cards_in_order(visit, ids[:most].tolist())
    return section
