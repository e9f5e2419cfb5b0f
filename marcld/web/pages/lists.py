"""The lists on a page, and links to what they hold."""

from marcld.model.cards import Card
from marcld.store.listings import lengths, listed
from marcld.web.pages.page import Section, Value
from marcld.web.rendering import titles_of
from marcld.web.visit import Visit

PAGE_SIZE = 20


def length(visit: Visit, owner: str, *roles: str) -> int:
    """How many entries an owner's lists of these roles have together."""
    return visit.remembered((owner, roles), lambda: sum(lengths(visit.store, roles, owner).values()))


def paged(visit: Visit, name: str, title: str, total: int, size: int = PAGE_SIZE) -> Section:
    """A section that is still empty, at the page that the address asks for."""
    section = Section(name, title, [], total, size=size)
    section.page = min(visit.number("page"), section.pages) if visit.parameter("list") == name else 1
    return section


def section_of(visit: Visit, name: str, role: str, owner: str, *, is_ordered: bool = False) -> Section:
    """The page of a stored list that the address asks for. `name` is also the key of its title."""
    section = paged(visit, name, visit.words[name], length(visit, owner, role))
    section.is_ordered = is_ordered
    if section.total:
        section.items = listed(visit.store, role, owner, section.size, section.span.start)
    return section


def link_to(visit: Visit, card: Card, note: str = "") -> Value:
    return Value(titles_of(card), visit.url(card.path), note, card.path)
