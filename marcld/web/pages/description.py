"""One owner's triples, to be read by subject. Terms stay in their N-Triples form."""

from marcld.model.facts import Label
from marcld.rdf.layout import by_subject, split_literal, unquoted
from marcld.vocab.namespaces import BF, RDF, RDFS
from marcld.web.rendering import own_script_first

_TITLE_PARTS = ((BF.mainTitle, ""), (BF.subtitle, " : "), (BF.partNumber, ". "), (BF.partName, ". "))


def label_of(literal: str) -> Label:
    quoted, language, _ = split_literal(literal)
    return unquoted(quoted), language


def local_name(term: str) -> str:
    return term[:-1].rpartition("/")[2].rpartition("#")[2]


class OwnedTriples:
    def __init__(self, triples: bytes) -> None:
        self.nodes = dict(by_subject("", triples.decode()))

    def objects(self, subject: str, predicate: str) -> list[str]:
        return self.nodes[subject].get(predicate, []) if subject in self.nodes else []

    def is_a(self, subject: str, kind: str) -> bool:
        return kind in self.objects(subject, RDF.type)

    def texts(self, subject: str, predicate: str) -> tuple[Label, ...]:
        return own_script_first([label_of(term) for term in self.objects(subject, predicate) if term[0] == '"'])

    def text(self, subject: str, predicate: str) -> str:
        return next((text for text, _ in self.texts(subject, predicate)), "")

    def title(self, node: str) -> tuple[Label, ...]:
        """The parts of a bf:Title joined, for each script."""
        joined: dict[str, str] = {}
        for predicate, mark in _TITLE_PARTS:
            for text, language in self.texts(node, predicate):
                joined[language] = f"{joined[language]}{mark}{text}" if language in joined else text
        return own_script_first((text, language) for language, text in joined.items())

    def labels(self, node: str) -> tuple[Label, ...]:
        """What a dependent node is called, whatever its kind."""
        titles = (self.title(title) for title in self.objects(node, BF.title))
        return self.texts(node, RDFS.label) or self.texts(node, RDF.value) or next(titles, ()) or self.title(node)
