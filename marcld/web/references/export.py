"""Answers with a record or a list as references: a page, a text file, or RIS."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from marcld.catalog.search import listings
from marcld.messages import say
from marcld.model.cards import Card
from marcld.store import works
from marcld.store.listings import listed
from marcld.store.search import cards_at
from marcld.web.pages.copies import Shelves
from marcld.web.pages.hosts import rid_at
from marcld.web.pages.page import Page
from marcld.web.references import dstu, ris
from marcld.web.references.reading import ReferenceReader
from marcld.web.visit import Reply, Visit

EXPORTS = ("references", "dstu", "ris")
MOST_REFERENCES = 500
_LONGEST_NAME = 60


class Exported(NamedTuple):
    title: str
    # What the file is named after.
    name: str
    # That of the page which it comes from.
    address: str
    # Gives its first so many records or works.
    members: Callable[[int], list[Card]]


def exported_from(visit: Visit, page: Page) -> Exported | None:
    """The list that the address names. With none named: a record itself, or another page's first list."""
    title, address, asked = page.titles[0][0], visit.url(page.path), visit.parameter("list")
    if page.reference and not asked:
        return Exported(title, page.path, address, lambda _: list(cards_at(visit.store, [page.path]).values()))
    if page.facets and (page.facets.made or page.facets.asked.sort):
        title, address = " · ".join([title, *(one.label for one in page.facets.made)]), page.facets.asked.address(visit)
    # Narrowing may have left some of the lists empty.
    for section in sorted(filter(None, (page.version_list, *page.sections)), key=lambda one: not one.total):
        if section.members and asked in ("", section.name):
            return Exported(f"{title}: {section.title}", f"{page.path}-{section.name}", address, section.members)
    return None


def export(visit: Visit, chosen: str, exported: Exported) -> Reply:
    cards = list(islice(_records(visit, exported.members(MOST_REFERENCES + 1)), MOST_REFERENCES + 1))
    cut = say("site.references-cut", count=MOST_REFERENCES) if len(cards) > MOST_REFERENCES else ""
    references = list(map(ReferenceReader(visit).read, cards[:MOST_REFERENCES]))
    if chosen == "references":
        return visit.page("references.html", exported=exported, cut=cut, references=list(map(dstu.pieces, references)))
    name = re.sub("[^A-Za-z0-9]+", "-", exported.name)[:_LONGEST_NAME].strip("-")
    name += f"-first-{MOST_REFERENCES}" if cut else ""
    if chosen == "ris":
        shelves = Shelves(visit)
        entries = [ris.entry(one, visit.base + one.path, _shelf_mark(visit, shelves, one.path)) for one in references]
        return _file("".join(entries), "application/x-research-info-systems; charset=utf-8", f"{name}.ris")
    lines = list(map(dstu.text, references))
    lines = [f"{at}. {line}" for at, line in enumerate(lines, 1)] if len(lines) > 1 else lines
    return _file("".join(f"{line}\r\n" for line in [*lines, *(["", cut] if cut else [])]), "text/plain", f"{name}.txt")


def _records(visit: Visit, cards: list[Card]) -> Iterator[Card]:
    """Each record once, with a work's editions in place of the work."""
    seen = set()
    for card in cards:
        for record in _editions(visit, card.work) if card.kind == "work" else [card]:
            if record.kind == "instance" and record.path not in seen:
                seen.add(record.path)
                yield record


def _editions(visit: Visit, key: str) -> Iterator[Card]:
    for expression in works.hubs(visit.store, [key])[key].expressions:
        items = listed(visit.store, listings.EDITIONS, f"hub/{expression.key}", MOST_REFERENCES + 1)
        yield from (item.card for item in items)


def _shelf_mark(visit: Visit, shelves: Shelves, path: str) -> str:
    """That of the first copy which surely holds the record."""
    copies = (copy for one in shelves.find(rid_at(visit.store, path)) if not one.doubt for copy in one.copies)
    return next((value.labels[0][0] for copy in copies for value in copy.get("shelf-mark", ())), "")


def _file(text: str, media_type: str, name: str) -> Reply:
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "X-Robots-Tag": "noindex"}
    return Reply(text.encode(errors="replace"), media_type, headers=headers)
