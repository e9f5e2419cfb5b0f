"""The copies to ask for: a record's own, or those of the volume, issue or set that holds it."""

from typing import NamedTuple

from marcld.graph.links.shared_items import SHARED_ITEM
from marcld.graph.triples.records import record_triples
from marcld.mapping.sink import dependent
from marcld.model.links import NO_ITEM
from marcld.store import links, records
from marcld.store.search import cards_of_records
from marcld.vocab.iris import record_path
from marcld.vocab.namespaces import BF, MARCLD
from marcld.vocab.relations import BOUND_WITH, SHARES_ITEM
from marcld.web.pages.description import OwnedTriples, label_of
from marcld.web.pages.hosts import hosts_of, rid_at
from marcld.web.pages.lists import link_to, paged
from marcld.web.pages.page import Page, Value
from marcld.web.pages.places import PlaceInHost, holds, place_in_text, place_label
from marcld.web.pages.record_facts import COPY_COLUMNS
from marcld.web.visit import Visit

Copy = dict[str, list[Value]]

_COPIES_ON_PAGE, _MOST_VISITED = 50, 20
# The keys of what is said of copies that are not surely the right ones.
_POSSIBLE, _OTHER = "copies-possible", "copies-other"


class Stock(NamedTuple):
    """What one record says that the library has."""

    instance: str
    # By the item's node.
    copies: dict[str, Copy]
    # Statements of the volumes held.
    volumes: list[Value]


class Whereabouts(NamedTuple):
    """The copies of one record that hold what is sought."""

    holder: int
    copies: list[Copy]
    volumes: list[Value]
    # The key of the sentence that leads to the holder. Empty for a record's own copies.
    way: str = ""
    place: PlaceInHost = PlaceInHost()
    doubt: str = ""
    is_inferred: bool = False


class Shelves:
    """Finds copies in the records' triples, so that it shows none that the graph hides."""

    def __init__(self, visit: Visit, graphs: dict[int, OwnedTriples] | None = None) -> None:
        self._visit, self._graphs = visit, graphs or {}
        self._stocks: dict[int, Stock] = {}

    def find(self, rid: int) -> list[Whereabouts]:
        return self._find(rid, PlaceInHost(), "", set())

    def _find(self, rid: int, place: PlaceInHost, way: str, visited: set[int]) -> list[Whereabouts]:
        if rid in visited or len(visited) > _MOST_VISITED:
            return []
        visited.add(rid)
        stock = self._stock(rid)
        copies, doubt = _fitting(list(stock.copies.values()), place)
        found = [Whereabouts(rid, copies, stock.volumes, way, place, doubt)] if copies or stock.volumes else []
        found += self._shared(rid, place)
        # A copy that names only the library does not yet say where to look.
        if any("shelf-mark" in copy for one in found for copy in one.copies):
            return found
        known = {one.holder for one in found}
        for host in hosts_of(self._visit.store, rid):
            if host.rid and host.rid not in known:
                inner = place.within(host.place).within(self._own_place(rid, host.place))
                above = self._find(host.rid, inner, "ask-for-host", visited)
                found += [one._replace(is_inferred=one.is_inferred or host.is_inferred) for one in above]
        return found

    def _own_place(self, rid: int, stated: PlaceInHost) -> PlaceInHost:
        """The numbers in a volume's or an issue's title, where its link gives none; and an article's year."""
        record = records.bodies(self._visit.store, [rid])[rid].record
        place = (
            PlaceInHost() if stated.elements else place_in_text(" ".join(record.texts("245n")) or record.text("245a"))
        )
        year = cards_of_records(self._visit.store, [rid])[rid].year if record.leader[7] == "b" else ""
        numbers = tuple(one for one in place.elements if one.level)
        return PlaceInHost((place.year if numbers else "") or year, numbers)

    def _shared(self, rid: int, place: PlaceInHost) -> list[Whereabouts]:
        """The items that the record's links name."""
        store = self._visit.store
        found: dict[int, Whereabouts] = {}
        stated = links.followed_links(store, [rid]).get(rid, [])
        is_bound = any(link.relation == BOUND_WITH for link, _ in stated)
        for link, outcome in stated:
            is_unmatched = link.relation == SHARES_ITEM and outcome.status == NO_ITEM
            owner_id = outcome.candidates[0] if is_unmatched else outcome.item_owner if outcome.items else ""
            if not owner_id or not (owner := rid_at(store, record_path(owner_id))):
                continue
            stock = self._stock(owner)
            nodes = [dependent(stock.instance, name) for name in outcome.items]
            copies, doubt = [stock.copies[node] for node in nodes if node in stock.copies], ""
            if is_unmatched or SHARED_ITEM in outcome.items:
                copies = list(stock.copies.values())
                doubt = _OTHER if is_unmatched else _POSSIBLE if len(copies) > 1 else ""
            cited = next((host.place for host in hosts_of(store, rid) if host.rid == owner), PlaceInHost())
            if doubt == _POSSIBLE and not is_bound:
                # Any copy of its issue has an article.
                copies, doubt = _fitting(copies, place.within(cited)) if cited != PlaceInHost() else (copies, doubt)
            if copies:
                way = "ask-for-bound" if is_bound else "ask-for-host"
                earlier = found[owner].copies if owner in found else []
                copies = earlier + [copy for copy in copies if copy not in earlier]
                found[owner] = Whereabouts(owner, copies, [], way, place if is_bound else place.within(cited), doubt)
        return list(found.values())

    def _stock(self, rid: int) -> Stock:
        if rid not in self._stocks:
            visit = self._visit
            instance = f"<{visit.base}{cards_of_records(visit.store, [rid])[rid].path}>"
            graph = self._graphs.get(rid) or OwnedTriples(
                next(record_triples(visit.snapshot.context, [rid], with_inverses=False))[1]
            )
            items = [item for item in graph.objects(instance, BF.hasItem) if item.startswith(f"{instance[:-1]}#")]
            copies = {item: copy for item in items if (copy := _copy(graph, item))}
            # The record's own shelf mark serves the copies that have none.
            marks = [node for node in graph.objects(instance, BF.identifiedBy) if graph.is_a(node, BF.ShelfMark)]
            for copy in copies.values() if marks else ():
                copy.setdefault("shelf-mark", [Value(graph.labels(node)) for node in marks])
            notes = [node for node in graph.objects(instance, BF.note) if graph.is_a(node, MARCLD.Holdings)]
            self._stocks[rid] = Stock(instance, copies, [Value(graph.labels(node)) for node in notes])
        return self._stocks[rid]


def _copy(graph: OwnedTriples, item: str) -> Copy:
    row = {
        column: [
            Value((label_of(term),) if term[0] == '"' else graph.labels(term))
            for predicate in predicates
            for term in graph.objects(item, predicate)
        ]
        for column, predicates in COPY_COLUMNS.items()
    }
    return {column: values for column, values in row.items() if values}


def _fitting(copies: list[Copy], place: PlaceInHost) -> tuple[list[Copy], str]:
    """The copies that hold a place; else those that do not say what they hold; else all, with a warning."""
    answers = [holds(" ".join(value.labels[0][0] for value in copy.get("volume", ())), place) for copy in copies]
    for wanted in (True, None):
        if chosen := [copy for copy, answer in zip(copies, answers, strict=True) if answer is wanted]:
            return chosen, ""
    return copies, _OTHER if copies else ""


def add_copies(visit: Visit, page: Page, found: list[Whereabouts]) -> None:
    words, rows = visit.words, []
    cards = cards_of_records(visit.store, [one.holder for one in found])
    for one in found:
        if one.way:
            holder = link_to(visit, cards[one.holder], place_label(one.place, visit.language))
            page.copy_notes.append((words[one.way], holder))
        said = ["host-inferred" if one.is_inferred else "", one.doubt]
        page.copy_notes += [(words[key], None) for key in said if key]
        page.copy_notes += [(words["held-volumes"], value) for value in one.volumes]
        held_in = {"held-in": [link_to(visit, cards[one.holder])]} if one.way and len(found) > 1 else {}
        rows += [copy | held_in for copy in one.copies]
    if found:
        page.copy_list = paged(visit, "copies", len(rows), _COPIES_ON_PAGE)
        page.copies = rows[page.copy_list.span]
