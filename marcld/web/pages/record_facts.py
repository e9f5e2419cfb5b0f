"""A record's description, read from its triples, so that a page shows nothing that the graph withholds."""

from urllib.parse import unquote

from marcld.store.search import cards_at
from marcld.store.works import work_of_hub
from marcld.vocab import namespaces
from marcld.vocab.namespaces import BF, LANGUAGES, MARCLD, RDAU, RDF, RDFS, RELATORS
from marcld.vocab.relations import RELATIONS
from marcld.vocab.tables import table
from marcld.web.pages.description import OwnedTriples, label_of, local_name
from marcld.web.pages.hosts import Host
from marcld.web.pages.lists import link_to
from marcld.web.pages.page import Page, Value, plain
from marcld.web.pages.places import place_label
from marcld.web.visit import Visit

_PUBLICATION, _CONTENT, COPY_COLUMNS = (
    {key: tuple(map(namespaces.term, names.split())) for at, key, names in table("page_rows") if at == place}
    for place in ("publication", "content", "copy")
)
_NUMBERS = {BF.Isbn: "ISBN", BF.Issn: "ISSN", BF.Ismn: "ISMN", BF.Doi: "DOI", BF.Lccn: "LCCN", BF.OclcNumber: "OCLC"}
_CLASSES = {BF.ClassificationUdc: "udc", BF.ClassificationDdc: "ddc", BF.ClassificationLcc: "lcc"}
_PROPERTIES = {found.relationship: found.properties[-1] for found in reversed(RELATIONS.values()) if found.properties}
_WEB_SCHEMES = ("http://", "https://", "ftp://")


def web_link(iri: str, note: str = "") -> Value:
    """An IRI as a link. Anything but a web address stays text."""
    readable = unquote(iri)
    return plain(readable if readable.isprintable() else iri, iri if iri.startswith(_WEB_SCHEMES) else "", note)


class RecordDescription:
    """Reads the rows of a record's page from its triples."""

    def __init__(self, visit: Visit, triples: bytes, name: str) -> None:
        self._visit, self._words = visit, visit.words
        self.graph = OwnedTriples(triples)
        self.instance, self.work = f"<{visit.base}instance/{name}>", f"<{visit.base}work/{name}>"
        predicates = (BF.agent, BF.subject, BF.genreForm, BF.associatedResource)
        terms = {term for node in self.graph.nodes.values() for found in predicates for term in node.get(found, ())}
        self._paths = self._listed_paths({term for term in terms if term[1:].startswith(visit.base)})
        self._cards = cards_at(visit.store, self._paths.values())

    def _listed_paths(self, terms: set[str]) -> dict[str, str]:
        """The path of each term's card: a bf:Work has its instance's, and an expression its work's."""
        paths = {}
        for term in terms:
            kind, _, name = term[len(self._visit.base) + 1 : -1].partition("/")
            if kind == "hub":
                name = work_of_hub(self._visit.store, name) or name
            if kind != "authority" and "#" not in term:
                paths[term] = f"{'instance' if kind == 'work' else kind}/{name}"
        return paths

    def _both(self, predicate: str) -> list[str]:
        return self.graph.objects(self.instance, predicate) + self.graph.objects(self.work, predicate)

    def _value(self, term: str, note: str = "") -> Value:
        if term[0] == '"':
            return Value((label_of(term),))
        if card := self._cards.get(self._paths.get(term, "")):
            return link_to(self._visit, card, note or (card.creator if card.kind == "work" else ""))
        labels = self.graph.labels(term)
        # A genre that has no entity comes from a code, and its words are marcld's.
        if labels and self.graph.is_a(term, BF.GenreForm) and (own := self._words.term("genre", labels[0][0])):
            return plain(own, note=note)
        return Value(labels, note=note)

    def _add_texts(self, page: Page, rows: dict[str, tuple[str, ...]]) -> None:
        for key, predicates in rows.items():
            terms = [
                term for found in predicates for term in self._both(found) if not self.graph.is_a(term, MARCLD.Holdings)
            ]
            page.add(self._words[key], [self._value(term) for term in terms])

    def contributors(self) -> list[Value]:
        graph, values = self.graph, []
        for node in graph.objects(self.work, BF.contribution):
            roles = [
                self._words.role(local_name(role))
                if role[1:].startswith(str(RELATORS))
                else graph.text(role, RDFS.label)
                for role in graph.objects(node, BF.role)
                if role != RELATORS.ctb
            ]
            values += [self._value(agent, ", ".join(filter(None, roles))) for agent in graph.objects(node, BF.agent)]
        return values

    def languages(self) -> tuple[str, ...]:
        terms = self.graph.objects(self.work, BF.language)
        return tuple(local_name(term) for term in terms if term[1:].startswith(str(LANGUAGES)))

    def add_publication(self, page: Page) -> None:
        page.add(self._words["contributors"], self.contributors())
        self._add_texts(page, _PUBLICATION)
        page.add(self._words["language"], [plain(self._words.languages(self.languages(), 30))])
        page.add(self._words["online"], self._addresses())

    def add_content(self, page: Page) -> None:
        graph, words = self.graph, self._words
        others = [node for node in self._both(BF.title) if not graph.is_a(node, BF.Title)]
        page.add(words["other-titles"], [Value(graph.title(node)) for node in others])
        self._add_texts(page, _CONTENT)
        for node in self._both(BF.classification):
            number = " ".join(graph.text(node, part) for part in (BF.classificationPortion, BF.itemPortion)).strip()
            kind = next((words[key] for found, key in _CLASSES.items() if graph.is_a(node, found)), "")
            page.add(kind or words["classification"], [plain(number)])
        for name, number, qualifier in self.numbers():
            page.add(name, [plain(number, note=qualifier)])
        marks = [node for node in self._both(BF.identifiedBy) if graph.is_a(node, BF.ShelfMark)]
        page.add(words["shelf-mark"], [self._value(node) for node in marks])

    def numbers(self) -> list[tuple[str, str, str]]:
        """The name, value and qualifier of each standard number that is not cancelled or wrong."""
        graph = self.graph
        return [
            (_NUMBERS[kind], graph.text(node, RDF.value), graph.text(node, BF.qualifier))
            for node in self._both(BF.identifiedBy)
            for kind in graph.objects(node, RDF.type)
            if kind in _NUMBERS and not graph.objects(node, BF.status)
        ]

    def _addresses(self) -> list[Value]:
        graph, values = self.graph, []
        nodes = [*graph.objects(self.work, BF.hasInstance), *self._both(BF.supplementaryContent)]
        for node in nodes + graph.objects(self.instance, BF.hasItem):
            notes = [node, *graph.objects(node, BF.note)] if node != self.instance else []
            note = "; ".join(text for found in notes for text, _ in graph.labels(found)[:1])
            addresses = [web_link(term[1:-1], note) for term in graph.objects(node, BF.electronicLocator)]
            values += [plain(note)] if not addresses and graph.is_a(node, BF.Electronic) else addresses
        return values

    def add_relations(self, page: Page, hosts: list[Host]) -> None:
        """Adds the relations that the record states. A part that is in the catalogue is left to the list of parts."""
        graph = self.graph
        for node in graph.objects(self.work, BF.relation):
            kinds = graph.objects(node, BF.relationship)
            name = next((local_name(_PROPERTIES[kind]) for kind in kinds if kind in _PROPERTIES), "relatedTo")
            if name == "relatedTo":
                name = next((local_name(kind) for kind in kinds if kind[1:].startswith(str(RDAU))), name)
            targets = graph.objects(node, BF.associatedResource)
            known = [target for target in targets if target in self._paths]
            if known and graph.text(node, MARCLD.field) and name == "hasPart":
                continue
            note = graph.text(node, BF.part) or graph.text(node, BF.seriesEnumeration)
            if name == "partOf":
                note = self._place(node, [self._paths[target] for target in known], hosts) or note
            page.add(self._words.relationship(name), [self._related(target, note) for target in known or targets])

    def _place(self, relation: str, paths: list[str], hosts: list[Host]) -> str:
        """Where the record stands in the host of a relation, by each link that states it."""
        own = [host for host in hosts if (host.path in paths if paths else f"relation-{host.key}" in relation)]
        return "; ".join(dict.fromkeys(filter(None, (place_label(host.place, self._visit.language) for host in own))))

    def _related(self, target: str, note: str) -> Value:
        value = self._value(target, note)
        if value.labels:
            return value
        instances = self.graph.objects(target, BF.hasInstance)
        return Value(next((self.graph.labels(node) for node in instances), ()), note=note)
