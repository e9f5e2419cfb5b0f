"""Makes the search index and the lists of records, works, agents and subjects, from public fields only."""

import re
from collections.abc import Callable
from typing import Any

from marcld.catalog.search import listings
from marcld.catalog.search.cards import record_card, work_card
from marcld.facts.record.field import PublicRecord, values_of
from marcld.graph.context import Context
from marcld.graph.owners import ENTITIES, HUBS, KINDS, RECORDS, OwnerKind, Owners
from marcld.graph.triples.hubs import variant_titles, work_label
from marcld.mapping.describe import describer
from marcld.model.cards import Card
from marcld.pipeline.runners import Runner
from marcld.pipeline.steps import chunks
from marcld.store import entities, indexing, records, works
from marcld.store.database import Store
from marcld.store.indexing import IndexRows
from marcld.store.links import followed_links, incoming_edges
from marcld.vocab.iris import path_segment

# Tags, or their first digits.
_NAME_TAGS = ("100", "110", "111", "130", "240", "245", "246")
_OTHER_TAGS = ("020", "022", "260", "264", "440", "490", "505", "6", "70", "71", "73", "74", "830")
# Every letter but that of the relator term.
_SEARCHED_CODES = "abcdfghijklmnopqrstuvwxyz"
_HYPHENATED_ISBN = re.compile(r"\b(?:97[89]-?)?(?:[0-9]-?){9}[0-9Xx]\b")
_TASK_OWNERS, _MOST_EXPRESSION_TITLES = 1000, 50


def build_index(store: Store, runner: Runner) -> None:
    tasks = ((kind, chunks(kind.listed(store), _TASK_OWNERS)) for kind in KINDS)
    indexing.build(store, (rows for kind, owners in tasks for rows in runner.map(_ROWS_OF[kind], owners)))


def update_index(old: Context, new: Context, owners: Owners) -> None:
    for kind, some in owners.items():
        indexing.replace(new.store, _ROWS_OF[kind](old, list(some)), _ROWS_OF[kind](new, list(some)))


def with_plain_isbns(text: str) -> str:
    return _HYPHENATED_ISBN.sub(lambda isbn: isbn[0].replace("-", ""), text)


def _searchable(text: str) -> tuple[str, str]:
    """The text folded; and its Latin spellings, where it is Cyrillic."""
    folded, *latin = listings.spellings(text)
    return folded, " ".join(dict.fromkeys(word for form in latin for word in form.split()))


def _published_text(context: Context, record: PublicRecord, tags: tuple[str, ...]) -> str:
    mapped = describer(context.config, record.profile).mapped_tags
    fields = record.fields_with(*(tag for tag in record.tags if tag in mapped and tag.startswith(tags)))
    return " ".join([value for field in fields for value in values_of(field, _SEARCHED_CODES)])


def _records(context: Context, rids: list[int]) -> IndexRows:
    store, rows = context.store, IndexRows()
    bodies, followed = records.bodies(store, rids), followed_links(store, rids)
    placed = {placement.member: placement for placement in works.placements(store, rids)}
    paths = entities.named_paths(store, (form for rid in placed for form in bodies[rid].headings.values()))
    for member in works.member_facts(store, placed):
        rid = member.member
        record, headings = bodies[rid]
        card = record_card(
            f"instance/{path_segment(member.record_id or '')}", record, member.evidence, placed[rid].work
        )
        names, others = (_published_text(context, record, tags) for tags in (_NAME_TAGS, _OTHER_TAGS))
        others = with_plain_isbns(others) if "020" in record else others
        rows.add_entry(card, card.label, _searchable(names), _searchable(others))
        named = ((record.fields[position], paths[form]) for position, form in headings.items())
        rows.add_listings(listings.heading_rows(card, placed[rid].expression, named))
        if stated := followed.get(rid):
            has_parts = any(link.relation == "774" for link, _ in stated)
            parts = {edge.source for edge in incoming_edges(store, [rid], ["773"])} if has_parts else set()
            rows.add_listings(listings.link_rows(card, record, stated, parts))
    return rows


def _works(context: Context, keys: list[str]) -> IndexRows:
    rows, by_creator = IndexRows(), works.records_by_creator(context.store, keys)
    for key, work in works.hubs(context.store, keys).items():
        card = work_card(key, work, sum(by_creator[key].values()))
        expressions = work.expressions[:_MOST_EXPRESSION_TITLES] if card.records > 1 else ()
        name = " ".join([work.creator_label, *(text for text, _ in work.titles)])
        titles = " ".join(dict.fromkeys([*(found.title[0] for found in expressions), *variant_titles(work)]))
        rows.add_entry(card, work_label(work), _searchable(name), _searchable(titles))
        rows.add_listings(listings.work_rows(card, work, by_creator[key]))
    return rows


def _entities(context: Context, paths: list[str]) -> IndexRows:
    rows, found = IndexRows(), entities.entities(context.store, paths)
    parts = entities.named_paths(context.store, (part for entity in found.values() for part in entity.parts))
    for path, entity in found.items():
        card = Card(path, entity.kind, entity.labels)
        names, others = (" ".join(text for text, _ in labels) for labels in (entity.labels, entity.variants))
        rows.add_entry(card, card.label, _searchable(names), _searchable(others))
        rows.add_listings(listings.entity_rows(card, entity, (parts[part] for part in entity.parts)))
    return rows


_ROWS_OF: dict[OwnerKind, Callable[[Context, list[Any]], IndexRows]] = {
    RECORDS: _records,
    HUBS: _works,
    ENTITIES: _entities,
}
