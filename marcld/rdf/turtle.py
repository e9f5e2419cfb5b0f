"""Turtle, with a paragraph for each subject."""

from marcld.rdf.layout import by_subject, prefixed_name, prefixes_for, split_literal
from marcld.rdf.ntriples import NTriples
from marcld.vocab.namespaces import RDF


class Turtle(NTriples):
    def __init__(self, base: str) -> None:
        self._base = base
        self.header = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in prefixes_for(base).items()).encode()

    def block(self, owner: str, triples: bytes) -> bytes:
        paragraphs = []
        for subject, properties in by_subject(owner, triples.decode()):
            lines = []
            for predicate, values in properties.items():
                objects = map(self._term, values)
                if predicate == RDF.type:
                    lines.append("a " + ", ".join(objects))
                else:
                    lines.append(f"{self._term(predicate)} " + ",\n        ".join(objects))
            paragraphs.append(f"\n{self._term(subject)}\n    " + " ;\n    ".join(lines) + " .\n")
        return "".join(paragraphs).encode()

    def _term(self, term: str) -> str:
        if term[0] == "<":
            return prefixed_name(term[1:-1], self._base).replace("#", "\\#") or term
        quoted, _, datatype = split_literal(term)
        return f"{quoted}^^{self._term(datatype)}" if datatype else term
