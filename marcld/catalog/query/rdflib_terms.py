"""Terms between Oxigraph's types and rdflib's."""

from typing import Any

import pyoxigraph
import rdflib
from rdflib.term import Identifier

from marcld.catalog.query.sparql import Term
from marcld.vocab.namespaces import XSD

_STRING = XSD.string[1:-1]


def to_rdflib(term: Any) -> Identifier:
    if isinstance(term, pyoxigraph.NamedNode):
        return rdflib.URIRef(term.value)
    if isinstance(term, pyoxigraph.BlankNode):
        return rdflib.BNode(term.value)
    if not isinstance(term, pyoxigraph.Literal):
        return rdflib.Literal(str(term))  # A quoted triple, which rdflib does not have.
    if term.language or term.datatype.value == _STRING:
        return rdflib.Literal(term.value, lang=term.language)
    return rdflib.Literal(term.value, datatype=term.datatype.value, normalize=False)


def from_python(value: object) -> Term:
    """An rdflib term as it is; any other value as the literal that rdflib would make of it."""
    if isinstance(value, rdflib.URIRef):
        return pyoxigraph.NamedNode(value)
    if isinstance(value, rdflib.BNode):
        return pyoxigraph.BlankNode(value)
    literal = value if isinstance(value, rdflib.Literal) else rdflib.Literal(value)
    datatype = pyoxigraph.NamedNode(literal.datatype) if literal.datatype else None
    return pyoxigraph.Literal(str(literal), language=literal.language, datatype=datatype)
