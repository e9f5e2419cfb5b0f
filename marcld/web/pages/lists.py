"""The lists on a page, and links to what they hold."""

from marcld.model.cards import Card
from marcld.store.listings import lengths, listed
from marcld.web.pages.page import Page, Section, Value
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
        section.is_ordered = is_ordered
        page.sections.append(section)
    return section


def link_to(visit: Visit, card: Card, note: str = "") -> Value:
    return Value(titles_of(card), visit.url(card.path), note, card.path)
