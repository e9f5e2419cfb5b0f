"""The site's lists, sorted while loading: a page of one costs the same however long it is.

A row is (role, owner, sort, entry, note). Each comes from one record, work or heading, and leaves with it.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from marcld.catalog.search.cards import Card
from marcld.facts.links.part_order import padded, part_order, volume_order
from marcld.facts.record.field import Field, PublicRecord, sides
from marcld.graph.works.hubs import Expression, Work
from marcld.model.facts import HeadingForm, hash_key
from marcld.model.links import FollowedLink
from marcld.store.database import Row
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

_KINDS = ("instance", "hub", "agent", "subject")
_KIND_SHIFT = 61
_SORT_LETTERS = 12


@lru_cache(1024)
def entry_id(path: str) -> int:
    return id_of_owner(path.partition("/")[0], hash_key(path))


def id_of_owner(kind: str, owner: int) -> int:
    """The top bits give the kind, so that a range of IDs selects one."""
    return _KINDS.index(kind) << _KIND_SHIFT | owner % (1 << _KIND_SHIFT)


def id_range(first_kind: str, last_kind: str = "") -> tuple[int, int]:
    first, last = _KINDS.index(first_kind), _KINDS.index(last_kind or first_kind)
    return first << _KIND_SHIFT, ((last + 1) << _KIND_SHIFT) - 1


def spellings(text: str) -> list[str]:
    """Folded, and then in Latin letters where it is Cyrillic."""
    return list(dict.fromkeys([loose(text), *latin_forms(text)])) if is_cyrillic(text) else [loose(text)]


def _row(role: str, owner: str, sort: str, path: str, note: str = "") -> Row:
    return role, hash_key(owner), sort, entry_id(path), note


def _descending(number: int) -> str:
    return f"{max(0, 9999 - number):04d}"


def heading_rows(card: Card, expression: str, headings: Iterable[tuple[str, str]]) -> Iterator[Row]:
    """`headings` are public fields, each with the path of the entity or work that it names."""
    newest_first = _descending(int(card.year or 0))
    yield _row(EDITIONS, f"hub/{expression}", card.year or "~", card.path)
    for field, path in headings:
        tag = field[:3]
        if tag[0] == "6" or path.startswith("subject/"):
            yield _row(ABOUT, path, newest_first, card.path)
        elif path.startswith("agent/"):
            # The main entry is listed by its work.
            if tag[0] != "1":
                yield _row(CONTRIBUTIONS, path, newest_first, card.path)
        elif tag[0] in "48":
            number = unwrap(trim(sides(field)[0].join("v")))
            yield _row(SERIES, path, volume_order(number) or f"~{card.year}", card.path, number)
        elif path != f"hub/{card.work}":
            yield _row(MENTIONS, path, newest_first, card.path)


def link_rows(card: Card, record: PublicRecord, links: Iterable[FollowedLink], own_parts: set[int]) -> Iterator[Row]:
    """`own_parts` are the records that name this one as their host, and so list themselves."""
    seen = set()
    for link, outcome in links:
        if not outcome.target or link.relation in (SHARES_ITEM, HOLDINGS_OF) or (link.relation, outcome.target) in seen:
            continue
        seen.add((link.relation, outcome.target))
        field, target = sides(record.fields[link.position])[0], f"instance/{path_segment(outcome.target_id)}"
        if link.relation in (PARTS, "760"):
            sort = part_order(field) or f"~{padded(loose(card.label))[:80]}"
            yield _row(link.relation, target, sort, card.path, _place_in_host(field))
            continue
        if link.relation == "774" and outcome.target not in own_parts:
            yield _row(PARTS, card.path, part_order(field) or f"~~{link.position:05d}", target, _place_in_host(field))
        yield _row(link.relation, target, card.year, card.path)


def _place_in_host(field: Field) -> str:
    return field.join("yvpik", ", ") if field.tag == "LKR" else trim(field.join("v" if field.tag > "799" else "g"))


def work_rows(card: Card, work: Work, creators: Iterable[str]) -> Iterator[Row]:
    sort = _descending(card.records) + loose(card.label)[:_SORT_LETTERS]
    for creator in {work.creator, *creators} - {""}:
        yield _row(WORKS, creator, sort, card.path)
    if card.records > 1:
        yield _row(FEATURED, "", sort, card.path)
    expressions = [Expression._make(found) for found in work.expressions]
    yield from _name_rows(card, {text for text, _ in (*work.titles, *(found.title for found in expressions))})
    yield from _identifier_rows(card, [*work.identifiers, *(uri for found in expressions for uri in found.identifiers)])


def entity_rows(card: Card, entity: HeadingForm, parts: Iterable[str]) -> Iterator[Row]:
    for part in parts:
        yield _row(NARROWER, part, loose(card.label)[:60], card.path)
    yield from _name_rows(card, {entity.name, *(text for text, _ in entity.labels + entity.variants)})
    yield from _identifier_rows(card, entity.authorities)


def _name_rows(card: Card, names: Iterable[str]) -> Iterator[Row]:
    for name in filter(None, names):
        for at, form in enumerate(spellings(name)):
            yield _row(NAMED, form, ROMANISED if at else AS_WRITTEN, card.path)


def _identifier_rows(card: Card, identifiers: Iterable[str]) -> Iterator[Row]:
    return (_row(IDENTIFIED, uri, "", card.path) for uri in identifiers if "/authority/" in uri)
