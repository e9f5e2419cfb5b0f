"""The page of one record: its instance and its bf:Work."""

from networkx import DiGraph, is_directed_acyclic_graph, topological_generations

from marcld.catalog.search import listings
from marcld.graph.triples.records import record_triples
from marcld.messages import say
from marcld.model.cards import Card
from marcld.model.works import Placement
from marcld.store.database import Store
from marcld.store.links import EdgeRow, edges_at
from marcld.store.listings import ListItem, lengths, listed
from marcld.store.search import cards_at, cards_of_records
from marcld.vocab.namespaces import BF
from marcld.vocab.relations import BOUND_WITH, MERGED_WITH, RELATIONS
from marcld.web.pages import schema_org
from marcld.web.pages.copies import Shelves, add_copies
from marcld.web.pages.description import local_name
from marcld.web.pages.hosts import hosts_of
from marcld.web.pages.lists import add_list, link_to, paged, telling_card
from marcld.web.pages.page import Page, Section, Value
from marcld.web.pages.places import place_label
from marcld.web.pages.record_facts import RecordDescription
from marcld.web.references import dstu
from marcld.web.references.reading import ReferenceReader
from marcld.web.rendering import titles_of
from marcld.web.visit import Visit

_EARLIER_OR_LATER = [name for name in RELATIONS if name.startswith(("780", "785")) and name != MERGED_WITH]
_INCOMING = [name for name in RELATIONS if name not in (listings.PARTS, "760", BOUND_WITH)]
_MOST_IN_FACTS, _LONGEST_CHAIN = 8, 500


def record_page(visit: Visit, placement: Placement, name: str) -> Page:
    rid, work, expression = placement.member, placement.work, placement.expression
    store, words, path = visit.store, visit.words, f"instance/{name}"
    cards = cards_at(store, [path, f"hub/{work}"])
    card, hub = cards[path], telling_card(visit, cards[f"hub/{work}"])
    facts = RecordDescription(visit, next(record_triples(visit.snapshot.context, [rid], with_inverses=False))[1], name)
    page = Page(path, card.material, titles_of(card), facts.graph.texts(facts.instance, BF.responsibilityStatement))
    facts.add_publication(page)
    page.add(words["work"], [link_to(visit, hub, words.counted("n-editions", hub.records) if hub.records > 1 else "")])
    if len(hub.languages) > 1 and card.languages:
        label = say("site.text-in", languages=words.languages(card.languages))
        page.add(words["expression"], [Value(((label, ""),), visit.url(f"hub/{expression}"), "", f"hub/{expression}")])
    facts.add_relations(page, hosts_of(store, rid))
    page.sections += [found for found in (_title_history(visit, rid), _companions(visit, rid)) if found.total]
    add_list(visit, page, "parts", listings.PARTS, is_ordered=True)
    add_list(visit, page, "in-series", "760", is_ordered=True)
    _add_incoming(visit, page, rid)
    facts.add_content(page)
    add_copies(visit, page, Shelves(visit, {rid: facts.graph}).find(rid))
    page.reference = dstu.pieces(ReferenceReader(visit).read(card))
    page.schema = schema_org.of_record(visit, card, facts, page)
    return page


def _add_incoming(visit: Visit, page: Page, rid: int) -> None:
    """The links that only the other record states."""
    for relation, count in lengths(visit.store, _INCOMING, page.path).items():
        name = local_name((RELATIONS[relation].inverses or (BF.relatedTo,))[-1])
        if count > _MOST_IN_FACTS:
            section = paged(visit, f"linked-{relation}", count, title=visit.words[name])
            section.items = listed(visit.store, relation, page.path, section.size, section.span.start)
            page.sections.append(section)
            continue
        stated = {value.path for values in page.facts.values() for value in values}
        items = [item for item in listed(visit.store, relation, page.path, count) if item.card.path not in stated]
        hosts = hosts_of(visit.store, rid) if relation == "774" else []
        places = {host.path: place_label(host.place, visit.language) for host in hosts}
        notes = [places.get(item.card.path) or item.card.year for item in items]
        page.add(visit.words[name], [link_to(visit, item.card, note) for item, note in zip(items, notes, strict=True)])


def _chain(store: Store, rid: int, relations: list[str]) -> set[EdgeRow]:
    """The edges of these kinds that can be reached from a record, in either direction."""
    edges: set[EdgeRow] = set()
    seen: set[int] = set()
    frontier = {rid}
    while frontier and len(seen) < _LONGEST_CHAIN:
        seen |= frontier
        edges.update(edges_at(store, frontier, relations))
        frontier = {end for edge in edges for end in (edge.source, edge.target)} - seen
    return edges


def _ordered(visit: Visit, name: str, cards: dict[int, Card], order: list[int], rid: int) -> Section:
    section = paged(visit, name, len(order))
    section.items = [ListItem(cards[member]) for member in order[section.span]]
    section.members = lambda most: [cards[member] for member in order[:most]]
    section.is_ordered, section.current = True, cards[rid].path if rid in cards else ""
    return section


def _members(store: Store, edges: set[EdgeRow]) -> dict[int, Card]:
    return cards_of_records(store, {end for edge in edges for end in (edge.source, edge.target)}) if edges else {}


def _title_history(visit: Visit, rid: int) -> Section:
    """Each title after those that it continues, and otherwise by year."""
    edges = _chain(visit.store, rid, _EARLIER_OR_LATER)
    cards = _members(visit.store, edges)
    by_year = sorted(cards, key=lambda member: (cards[member].year, cards[member].path))
    steps: DiGraph[int] = DiGraph()
    steps.add_edges_from((end, start) if kind.startswith("780") else (start, end) for start, end, kind, _ in edges)
    # A serial may go back to an earlier title.
    generations = topological_generations(steps) if is_directed_acyclic_graph(steps) else [list(cards)]
    order = [member for generation in generations for member in sorted(generation, key=by_year.index)]
    return _ordered(visit, "title-history", cards, order, rid)


def _companions(visit: Visit, rid: int) -> Section:
    """The whole bound volume, starting with the publication that the others point at."""
    edges = _chain(visit.store, rid, [BOUND_WITH])
    cards, pointing = _members(visit.store, edges), {edge.source for edge in edges}
    order = sorted(cards, key=lambda member: (member in pointing, len(cards[member].path), cards[member].path))
    return _ordered(visit, "bound-volume", cards, order, rid)
