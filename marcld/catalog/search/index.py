"""Makes the search index and the lists of records, works, agents and subjects, from public fields only."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from marcld.catalog.search import listings
from marcld.catalog.search.cards import entity_card, record_card, work_card
from marcld.facts.record.field import PublicRecord, values_of
from marcld.graph.context import Context
from marcld.graph.owners import ENTITIES, HUBS, KINDS, RECORDS, OwnerKind, Owners
from marcld.graph.triples.hubs import work_label
from marcld.mapping.describe import describer
from marcld.model.cards import Card
from marcld.pipeline.runners import Runner
from marcld.pipeline.steps import chunks
from marcld.store import entities, records, search, works
from marcld.store import listings as lists
from marcld.store.database import Store
from marcld.store.links import followed_links, incoming_edges
from marcld.vocab.iris import path_segment

# Tags, or their first digits.
_NAME_TAGS = ("100", "110", "111", "130", "240", "245", "246")
_OTHER_TAGS = ("020", "022", "260", "264", "440", "490", "505", "6", "70", "71", "73", "74", "830")
# Every letter but that of the relator term.
_SEARCHED_CODES = "abcdfghijklmnopqrstuvwxyz"
_HYPHENATED_ISBN = re.compile(r"\b(?:97[89]-?)?(?:[0-9]-?){9}[0-9Xx]\b")
_TASK_OWNERS, _MOST_EXPRESSION_TITLES = 1000, 50


class _IndexRows(NamedTuple):
    """What some owners put into the index and the lists."""

    entries: list[search.IndexEntry]
    listed: list[lists.Listing]

    def add(self, card: Card, label: str, name: str, other: str) -> None:
        self.entries.append(search.IndexEntry.of(card, label, *_searchable(name), *_searchable(other)))


def build_index(store: Store, runner: Runner) -> None:
    search.start_index(store)
    lists.start_lists(store)
    for kind in KINDS:
        for rows in runner.map(_ROWS_OF[kind], chunks(kind.listed(store), _TASK_OWNERS)):
            search.stage(store, rows.entries)
            lists.stage(store, rows.listed)
    search.finish_index(store)
    lists.finish_lists(store)


def update_index(old: Context, new: Context, owners: Owners) -> None:
    for kind, some in owners.items():
        before, after = (_ROWS_OF[kind](context, list(some)) for context in (old, new))
        search.replace(new.store, set(before.entries), set(after.entries))
        lists.replace(new.store, set(before.listed), set(after.listed))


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


def _records(context: Context, rids: list[int]) -> _IndexRows:
    store, rows = context.store, _IndexRows([], [])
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
        rows.add(card, card.label, names, with_plain_isbns(others) if "020" in record else others)
        named = ((record.fields[position], paths[form]) for position, form in headings.items())
        rows.listed.extend(listings.heading_rows(card, placed[rid].expression, named))
        if stated := followed.get(rid):
            has_parts = any(link.relation == "774" for link, _ in stated)
            parts = {edge.source for edge in incoming_edges(store, [rid], ["773"])} if has_parts else set()
            rows.listed.extend(listings.link_rows(card, record, stated, parts))
    return rows


def _works(context: Context, keys: list[str]) -> _IndexRows:
    rows, by_creator = _IndexRows([], []), works.records_by_creator(context.store, keys)
    for key, work in works.hubs(context.store, keys).items():
        card = work_card(key, work, sum(by_creator[key].values()))
        expressions = work.expressions[:_MOST_EXPRESSION_TITLES] if card.records > 1 else ()
        name = " ".join([work.creator_label, *(text for text, _ in work.titles)])
        rows.add(card, work_label(work), name, " ".join(dict.fromkeys(found.title[0] for found in expressions)))
        rows.listed.extend(listings.work_rows(card, work, by_creator[key]))
    return rows


def _entities(context: Context, paths: list[str]) -> _IndexRows:
    rows, found = _IndexRows([], []), entities.entities(context.store, paths)
    parts = entities.named_paths(context.store, (part for entity in found.values() for part in entity.parts))
    for path, entity in found.items():
        card = entity_card(path, entity)
        names, others = (" ".join(text for text, _ in labels) for labels in (entity.labels, entity.variants))
        rows.add(card, card.label, names, others)
        rows.listed.extend(listings.entity_rows(card, entity, (parts[part] for part in entity.parts)))
    return rows


_ROWS_OF: dict[OwnerKind, Callable[[Context, list[Any]], _IndexRows]] = {
    RECORDS: _records,
    HUBS: _works,
    ENTITIES: _entities,
}
