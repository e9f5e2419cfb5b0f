"""The site's lists, sorted while loading: a page of one costs the same however long it is.

Each row comes from one record, work or heading, and leaves with it.
"""

from collections.abc import Iterable, Iterator

from marcld.facts.links.part_order import padded, part_order, place_in_host, volume_order
from marcld.facts.record.field import PublicRecord, first_side, tag_of
from marcld.model.cards import Card
from marcld.model.facts import HeadingForm
from marcld.model.links import FollowedLink
from marcld.model.works import Work
from marcld.store.indexing import Listing
from marcld.text.folding import is_cyrillic, loose
from marcld.text.punctuation import trim, unwrap
from marcld.text.romanisation import latin_forms
from marcld.vocab.iris import path_segment
from marcld.vocab.relations import HOLDINGS_OF, SHARES_ITEM

# The roles whose owner is a path. A link between records has its relation as its role, and its target as its owner.
WORKS, CONTRIBUTIONS, ABOUT, NARROWER, EDITIONS, SERIES, MENTIONS, PARTS = (
    "works", "by", "about", "under", "editions", "series", "in", "773",
)  # fmt: skip
# The owner is a folded name; an authority's URI; or nothing, for the works with several records.
NAMED, IDENTIFIED, FEATURED = "name", "uri", "top"
# What a name has for its sort.
AS_WRITTEN, ROMANISED = "", "r"

_SORT_LETTERS = 12


def spellings(text: str) -> list[str]:
    """A text folded, and then in Latin letters where it is Cyrillic."""
    return list(dict.fromkeys([loose(text), *latin_forms(text)])) if is_cyrillic(text) else [loose(text)]


def _descending(number: int) -> str:
    return f"{max(0, 9999 - number):04d}"


def heading_rows(card: Card, expression: str, headings: Iterable[tuple[str, str]]) -> Iterator[Listing]:
    """A record in the lists of its expression and its headings: public fields, each with the path that it names."""
    newest_first = _descending(int(card.year or 0))
    yield Listing(EDITIONS, f"hub/{expression}", card.year or "~", card.path)
    for field, path in headings:
        tag = tag_of(field)
        if tag[0] == "6" or path.startswith("subject/"):
            yield Listing(ABOUT, path, newest_first, card.path)
        elif path.startswith("agent/"):
            # The main entry is listed by its work.
            if tag[0] != "1":
                yield Listing(CONTRIBUTIONS, path, newest_first, card.path)
        elif tag[0] in "48":
            number = unwrap(trim(first_side(field).join("v")))
            yield Listing(SERIES, path, volume_order(number) or f"~{card.year}", card.path, number)
        elif path != f"hub/{card.work}":
            yield Listing(MENTIONS, path, newest_first, card.path)


def link_rows(
    card: Card, record: PublicRecord, links: Iterable[FollowedLink], own_parts: set[int]
) -> Iterator[Listing]:
    """A record in the lists of those that it links to. `own_parts` name it as their host, and list themselves."""
    seen = set()
    for link, outcome in links:
        if not outcome.target or link.relation in (SHARES_ITEM, HOLDINGS_OF) or (link.relation, outcome.target) in seen:
            continue
        seen.add((link.relation, outcome.target))
        field, target = first_side(record.fields[link.position]), f"instance/{path_segment(outcome.target_id)}"
        if link.relation in (PARTS, "760"):
            sort = part_order(field) or f"~{padded(loose(card.label))[:80]}"
            yield Listing(link.relation, target, sort, card.path, place_in_host(field))
            continue
        if link.relation == "774" and outcome.target not in own_parts:
            yield Listing(PARTS, card.path, part_order(field) or f"~~{link.position:05d}", target, place_in_host(field))
        yield Listing(link.relation, target, card.year, card.path)


def work_rows(card: Card, work: Work, creators: Iterable[str]) -> Iterator[Listing]:
    sort = _descending(card.records) + loose(card.label)[:_SORT_LETTERS]
    for creator in {work.creator, *creators} - {""}:
        yield Listing(WORKS, creator, sort, card.path)
    if card.records > 1:
        yield Listing(FEATURED, "", sort, card.path)
    expressions = work.expressions
    yield from _name_rows(card, {text for text, _ in (*work.titles, *(found.title for found in expressions))})
    yield from _identifier_rows(card, [*work.identifiers, *(uri for found in expressions for uri in found.identifiers)])


def entity_rows(card: Card, entity: HeadingForm, parts: Iterable[str]) -> Iterator[Listing]:
    for part in parts:
        yield Listing(NARROWER, part, loose(card.label)[:60], card.path)
    yield from _name_rows(card, {entity.name, *(text for text, _ in entity.labels + entity.variants)})
    yield from _identifier_rows(card, entity.authorities)


def _name_rows(card: Card, names: Iterable[str]) -> Iterator[Listing]:
    for name in filter(None, names):
        for at, form in enumerate(spellings(name)):
            yield Listing(NAMED, form, ROMANISED if at else AS_WRITTEN, card.path)


def _identifier_rows(card: Card, identifiers: Iterable[str]) -> Iterator[Listing]:
    return (Listing(IDENTIFIED, uri, "", card.path) for uri in identifiers if "/authority/" in uri)
