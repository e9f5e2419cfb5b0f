"""Namespaces. Their terms are strings in N-Triples form, ready to be written: `BF.title` is `<http://…/title>`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeVar

from marcld.vocab.tables import table


class _Terms:
    """The terms under one IRI."""

    def __init__(self, iri: str) -> None:
        self._iri = iri

    def __getitem__(self, name: str) -> str:
        """The term for a name that is known to be safe in an IRI."""
        return f"<{self._iri}{name}>"

    def __str__(self) -> str:
        return self._iri


class Namespace(_Terms):
    """Any attribute is a term."""

    def __getattr__(self, name: str) -> str:
        if name.startswith("_"):
            raise AttributeError(name)
        # Kept as an attribute, so that this method runs once for each term.
        term = self.__dict__[name] = self[name]
        return term


class ClosedNamespace(_Terms):
    """Only the given names are attributes, so a misspelt one fails. Python also finds them faster."""

    def __init__(self, iri: str, names: Iterable[str]) -> None:
        super().__init__(iri)
        for name in names:
            setattr(self, name, self[name])

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> str: ...


Terms = TypeVar("Terms", bound=_Terms)


def lc_vocabulary(name: str) -> Namespace:
    """One of the Library of Congress's code lists, such as `carriers`."""
    return Namespace(f"http://id.loc.gov/vocabulary/{name}/")


# The namespaces that documents, queries and the tables in `data/` know by a prefix.
PREFIXES: dict[str, str] = {}


def _prefixed(prefix: str, namespace: Terms) -> Terms:
    PREFIXES[prefix] = str(namespace)
    return namespace


def term(prefixed_name: str) -> str:
    """The term that a table names as `bf:title`."""
    prefix, _, name = prefixed_name.partition(":")
    return str(getattr(BF, name)) if prefix == "bf" else f"<{PREFIXES[prefix]}{name}>"


RDF = _prefixed(
    "rdf", ClosedNamespace("http://www.w3.org/1999/02/22-rdf-syntax-ns#", ["type", "value", "first", "rest", "nil"])
)
RDFS = _prefixed("rdfs", ClosedNamespace("http://www.w3.org/2000/01/rdf-schema#", ["label", "comment", "seeAlso"]))
OWL = _prefixed("owl", Namespace("http://www.w3.org/2002/07/owl#"))
XSD = _prefixed("xsd", Namespace("http://www.w3.org/2001/XMLSchema#"))
SKOS = _prefixed("skos", Namespace("http://www.w3.org/2004/02/skos/core#"))
DCTERMS = _prefixed("dcterms", Namespace("http://purl.org/dc/terms/"))
BF = _prefixed("bf", ClosedNamespace("http://id.loc.gov/ontologies/bibframe/", [row[0] for row in table("bibframe")]))
BFLC = _prefixed("bflc", Namespace("http://id.loc.gov/ontologies/bflc/"))
MADS = _prefixed("madsrdf", Namespace("http://www.loc.gov/mads/rdf/v1#"))
RDAC = _prefixed("rdac", Namespace("http://rdaregistry.info/Elements/c/"))
RDAW = _prefixed("rdaw", Namespace("http://rdaregistry.info/Elements/w/"))
RDAE = _prefixed("rdae", Namespace("http://rdaregistry.info/Elements/e/"))
RDAM = _prefixed("rdam", Namespace("http://rdaregistry.info/Elements/m/"))
RDAU = _prefixed("rdau", Namespace("http://rdaregistry.info/Elements/u/"))
# The few things that no standard vocabulary says, such as which field made an edge.
MARCLD = _prefixed("marcld", Namespace("urn:marcld:"))

RELATORS = _prefixed("relators", lc_vocabulary("relators"))
LANGUAGES = _prefixed("languages", lc_vocabulary("languages"))
COUNTRIES = _prefixed("countries", lc_vocabulary("countries"))
RELATIONSHIP = _prefixed("relationship", lc_vocabulary("relationship"))
CONTENT_TYPES = _prefixed("contentTypes", lc_vocabulary("contentTypes"))
STATUS = _prefixed("mstatus", lc_vocabulary("mstatus"))
NOTE_TYPES = _prefixed("mnotetype", lc_vocabulary("mnotetype"))

EDTF = "<http://id.loc.gov/datatypes/edtf>"
