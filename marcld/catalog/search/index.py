"""Makes the search index and the lists of records, works, agents and subjects, from public fields only."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any

from marcld.catalog.search import codes, listings
from marcld.catalog.search.cards import record_card, work_card
from marcld.catalog.search.persons import person_terms, surname_of
from marcld.catalog.search.traits import filing_key, record_filing_key, record_traits
from marcld.facts.packing import hash_key
from marcld.facts.record.field import PublicRecord, values_of
from marcld.graph.context import Context
from marcld.graph.owners import ENTITIES, HUBS, KINDS, RECORDS, OwnerKind, Owners
from marcld.graph.triples.hubs import variant_titles, work_label
from marcld.mapping.describe import describer
from marcld.model.cards import Card
from marcld.model.facts import Link
from marcld.names.persons import read_name
from marcld.pipeline.runners import Runner
from marcld.pipeline.steps import chunks
from marcld.store import entities, indexing, records, works
from marcld.store.database import Store
from marcld.store.indexing import EntryText, IndexRows
from marcld.store.links import followed_links, incoming_edges
from marcld.store.search import entry_id
from marcld.store.traits import Trait, sources_of
from marcld.text.folding import fold, is_cyrillic, without_accents
from marcld.text.years import first_year
from marcld.vocab.iris import path_segment
from marcld.vocab.relations import HOLDINGS_OF

_NAME_TAGS = ("100", "110", "111", "130", "240", "246")
# Tags, or their first digits.
_OTHER_TAGS = ("250", "260", "264", "440", "490", "505", "6", "70", "71", "73", "74", "830")
# Every letter but that of the relator term.
_ALL_CODES, _TITLE_CODES = "abcdfghijklmnopqrstuvwxyz", "anp"
_SOME_CODES = {"245": ("bcfgks", "")}
# What is published of a link to a host, besides the title.
_CITED_CODES = {"773": "adgpst", "LKR": "yvi"}
_NO_TEXT = "", ""
_TASK_OWNERS, _MOST_EXPRESSION_TITLES = 1000, 50


def build_index(store: Store, runner: Runner) -> None:
    tasks = ((kind, chunks(kind.listed(store), _TASK_OWNERS)) for kind in KINDS)
    indexing.build(store, (rows for kind, owners in tasks for rows in runner.map(_ROWS_OF[kind], owners)))


def update_index(old: Context, new: Context, owners: Owners) -> None:
    for kind, some in owners.items():
        indexing.replace(new.store, _ROWS_OF[kind](old, list(some)), _ROWS_OF[kind](new, list(some)))


def _searchable(text: str, terms: Iterable[str] = ()) -> tuple[str, str]:
    """The text folded, with some ready terms; and its Latin spellings, where it is Cyrillic."""
    if not (text or terms):
        return _NO_TEXT
    folded = fold(text)
    if not is_cyrillic(folded):
        return " ".join([without_accents(folded), *sorted(set(terms))]), ""
    words = list(map(_spelt, folded.split()))
    written, latin = [word for word, _ in words], dict.fromkeys(forms for _, forms in words)
    return " ".join([*written, *sorted(set(terms))]), " ".join(latin)


@lru_cache(100_000)
def _spelt(word: str) -> tuple[str, str]:
    written, *latin = listings.spellings(word)
    return written, " ".join(latin)


@cache
def _searched_codes(tag: str) -> tuple[str, str]:
    """The subfields that give a record's name, and those that give its other words."""
    if tag in _SOME_CODES:
        return _SOME_CODES[tag]
    return _ALL_CODES if tag in _NAME_TAGS else "", _ALL_CODES if tag.startswith(_OTHER_TAGS) else ""


def _record_text(
    context: Context, record: PublicRecord, year: int, hosts: list[Link], terms: Iterable[str]
) -> EntryText:
    mapped, names, others = describer(context.config, record.profile).mapped_tags, [str(year or "")], []
    for link in hosts:
        others += [link.title, *values_of(record.fields[link.position], _CITED_CODES.get(link.tag, ""))]
    for tag, field in zip(record.tags, record.fields, strict=True):
        name_codes, other_codes = _searched_codes(tag)
        if name_codes and tag in mapped:
            names += values_of(field, name_codes)
        elif other_codes and tag in mapped:
            others += values_of(field, other_codes)
    title = " ".join(record.texts(f"245{_TITLE_CODES}"))
    return EntryText(_searchable(title), _searchable(" ".join(names)), _searchable(" ".join(others), terms))


def _title_words(titles: Iterable[str]) -> tuple[Trait, int]:
    return Trait.TITLE_WORDS, min((len(set(fold(title).split())) for title in titles), default=0)


def _records(context: Context, rids: list[int]) -> IndexRows:
    store, rows = context.store, IndexRows()
    bodies, followed = records.bodies(store, rids), followed_links(store, rids)
    placed = {placement.member: placement for placement in works.placements(store, rids)}
    paths = entities.named_paths(store, (form for rid in placed for form in bodies[rid].headings.values()))
    sources, incoming = sources_of(store, placed), defaultdict(list)
    for edge in incoming_edges(store, placed, ["774", HOLDINGS_OF]):
        incoming[edge.target, edge.relation].append(edge)
    for member in works.member_facts(store, placed):
        rid = member.member
        record, headings = bodies[rid]
        card = record_card(_record_path(member.record_id or ""), record, member.evidence, placed[rid].work)
        named = [(record.fields[position], paths[form]) for position, form in headings.items()]
        stated = followed.get(rid, [])
        in_hosts = [found for found in stated if found.link.relation == listings.PARTS]
        hosts = [outcome.target_id for _, outcome in in_hosts if outcome.target]
        hosts += [edge.source_id for edge in incoming[rid, "774"]]
        year = int(card.year or 0) or next(filter(None, (_cited_year(link) for link, _ in in_hosts)), 0)
        card = card._replace(year=str(year or ""))
        terms = list(codes.record_terms(record))
        if holdings := [edge.source for edge in incoming[rid, HOLDINGS_OF]]:
            terms += [
                term for held in records.bodies(store, holdings).values() for term in codes.shelf_terms(held.record)
            ]
        traits = [
            *record_traits(record, card, named),
            *((Trait.HOST, entry_id(_record_path(host))) for host in hosts),
            (Trait.YEAR, year),
            (Trait.SOURCE, hash_key(sources[rid])),
            _title_words(side.join(_TITLE_CODES) for side in record.sides("245")),
        ]
        text = _record_text(context, record, year, [link for link, _ in in_hosts], terms)
        rows.add_entry(card, card.label, text, traits, record_filing_key(record, card))
        rows.add_listings(listings.heading_rows(card, placed[rid].expression, named))
        if stated:
            has_parts = any(link.relation == "774" for link, _ in stated)
            parts = {edge.source for edge in incoming_edges(store, [rid], ["773"])} if has_parts else set()
            rows.add_listings(listings.link_rows(card, record, stated, parts))
    return rows


def _record_path(record_id: str) -> str:
    return f"instance/{path_segment(record_id)}"


def _cited_year(link: Link) -> int:
    return link.year or first_year(link.enumeration[0]) or 0


def _works(context: Context, keys: list[str]) -> IndexRows:
    rows, by_creator = IndexRows(), works.records_by_creator(context.store, keys)
    for key, work in works.hubs(context.store, keys).items():
        card = work_card(key, work, sum(by_creator[key].values()))
        expressions = work.expressions[:_MOST_EXPRESSION_TITLES] if card.records > 1 else ()
        own_titles = [text for text, _ in work.titles]
        name = _searchable(" ".join([work.creator_label, *own_titles]))
        titles = " ".join(dict.fromkeys([*(found.title[0] for found in expressions), *variant_titles(work)]))
        text = EntryText(_NO_TEXT, name, _searchable(titles))
        if card.records:
            rows.add_entry(card, work_label(work), text, ())
        else:
            # No record stands for it among the results, so it does so itself.
            traits = [(Trait.WORK, entry_id(card.path)), _title_words(own_titles)]
            traits += [(Trait.CREATOR, entry_id(work.creator))] if work.creator else []
            text = text._replace(title=_searchable(" ".join(own_titles)))
            rows.add_entry(card, work_label(work), text, traits, filing_key(card.label))
        rows.add_listings(listings.work_rows(card, work, by_creator[key]))
    return rows


def _entities(context: Context, paths: list[str]) -> IndexRows:
    rows, found = IndexRows(), entities.entities(context.store, paths)
    parts = entities.named_paths(context.store, (part for entity in found.values() for part in entity.parts))
    for path, entity in found.items():
        card, components = Card(path, entity.kind, entity.labels), [parts[part] for part in entity.parts]
        names, others = (" ".join(text for text, _ in labels) for labels in (entity.labels, entity.variants))
        traits = [(Trait.COMPONENT, entry_id(part)) for part in components]
        if entity.kind == "person":
            forms = [read_name(text) for text, _ in entity.labels + entity.variants]
            surnames, terms = " ".join(map(surname_of, forms)), [term for one in forms for term in person_terms(one)]
            text = EntryText(_searchable(surnames), _searchable(names), _searchable(others, terms))
            traits.append((Trait.IS_PERSON, 1))
        else:
            text = EntryText(_NO_TEXT, _searchable(names), _searchable(others))
        rows.add_entry(card, card.label, text, [*traits, _title_words([entity.name or card.label])])
        rows.add_listings(listings.entity_rows(card, entity, components))
    return rows


_ROWS_OF: dict[OwnerKind, Callable[[Context, list[Any]], IndexRows]] = {
    RECORDS: _records,
    HUBS: _works,
    ENTITIES: _entities,
}
