"""The lists on a page, and links to what they hold."""

from marcld.catalog.search import listings
from marcld.facts.record.part_titles import is_number
from marcld.model.cards import Card
from marcld.model.works import UNTITLED
from marcld.store.listings import ListItem, lengths, listed
from marcld.store.search import cards_of_records
from marcld.store.works import placements_in
from marcld.web.pages.hosts import hosts_of, rid_at
from marcld.web.pages.page import Page, Section, Value
from marcld.web.pages.places import place_label
from marcld.web.rendering import titles_of
from marcld.web.visit import Visit

PAGE_SIZE = 20


def length(visit: Visit, owner: str, *roles: str) -> int:
    """How many entries an owner's lists of these roles have together."""
    return visit.remembered((owner, roles), lambda: sum(lengths(visit.store, roles, owner).values()))


def paged(visit: Visit, name: str, total: int, size: int = PAGE_SIZE, title: str = "") -> Section:
    """A section that is still empty, at the page that the address asks for. By default its name gives its title."""
    section = Section(name, title or visit.words[name], [], total, size=size)
    section.page = min(visit.number("page"), section.pages) if visit.parameter("list") == name else 1
    return section


def add_list(visit: Visit, page: Page, name: str, role: str, owner: str = "", *, is_ordered: bool = False) -> Section:
    """Adds the asked page of a stored list, by default of the page's own. `name` is also the key of its title."""
    owner = owner or page.path
    section = paged(visit, name, length(visit, owner, role))
    if section.total:
        section.items = listed(visit.store, role, owner, section.size, section.span.start)
        section.items = [item._replace(card=telling_card(visit, item.card)) for item in section.items]
        section.is_ordered = is_ordered
        if role != listings.NARROWER:
            section.members = lambda most: [item.card for item in listed(visit.store, role, owner, most)]
        if role == listings.PARTS:
            section.items = [_with_place(visit, item, owner) for item in section.items]
        page.sections.append(section)
    return section


def telling_card(visit: Visit, card: Card) -> Card:
    """A work that has no title but a part's number takes that of its record, which may say more."""
    if card.kind != "work" or card.records != 1 or not (is_number(card.label) or card.label == UNTITLED):
        return card
    own = cards_of_records(visit.store, [one.member for one in placements_in(visit.store, [card.work])])
    return next((card._replace(titles=record.titles) for record in own.values()), card)


def _with_place(visit: Visit, item: ListItem, host: str) -> ListItem:
    """A part with its numbers labelled. The stored note has them as written."""
    found = (one for one in hosts_of(visit.store, rid_at(visit.store, item.card.path)) if one.path == host)
    return item._replace(note=next((place_label(one.place, visit.language) for one in found), "") or item.note)


def link_to(visit: Visit, card: Card, note: str = "") -> Value:
    return Value(titles_of(card), visit.url(card.path), note, card.path)
