"""Namespaces. Their terms are strings in N-Triples form, ready to be written: `BF.title` is `<http://…/title>`."""

from collections.abc import Container

from marcld.vocab.tables import table


class Namespace:
    """The terms under one IRI. Where their `names` are given, a misspelt attribute fails."""

    def __init__(self, iri: str, names: Container[str] | None = None) -> None:
        self._iri, self._names = iri, names

    def __getattr__(self, name: str) -> str:
        if name.startswith("_") or (self._names is not None and name not in self._names):
            raise AttributeError(name)
        # Kept as an attribute, so that this method runs once for each term.
        term = self.__dict__[name] = self[name]
        return term

    def __getitem__(self, name: str) -> str:
        """The term for a name that is known to be safe in an IRI."""
        return f"<{self._iri}{name}>"

    def __str__(self) -> str:
        return self._iri


def lc_vocabulary(name: str) -> Namespace:
    """One of the Library of Congress's code lists, such as `carriers`."""
    return Namespace(f"http://id.loc.gov/vocabulary/{name}/")


RDF = Namespace("http://www.w3.org/1999/02/22-rdf-syntax-ns#", ["type", "value", "first", "rest", "nil"])
RDFS = Namespace("http://www.w3.org/2000/01/rdf-schema#", ["label", "comment", "seeAlso"])
OWL = Namespace("http://www.w3.org/2002/07/owl#")
XSD = Namespace("http://www.w3.org/2001/XMLSchema#")
SKOS = Namespace("http://www.w3.org/2004/02/skos/core#")
DCTERMS = Namespace("http://purl.org/dc/terms/")
BF = Namespace("http://id.loc.gov/ontologies/bibframe/", {row[0] for row in table("bibframe")})
BFLC = Namespace("http://id.loc.gov/ontologies/bflc/")
MADS = Namespace("http://www.loc.gov/mads/rdf/v1#")
RDAC = Namespace("http://rdaregistry.info/Elements/c/")
RDAW = Namespace("http://rdaregistry.info/Elements/w/")
RDAE = Namespace("http://rdaregistry.info/Elements/e/")
RDAM = Namespace("http://rdaregistry.info/Elements/m/")
RDAU = Namespace("http://rdaregistry.info/Elements/u/")
# The few things that no standard vocabulary says, such as which field made an edge.
MARCLD = Namespace("urn:marcld:")

RELATORS = lc_vocabulary("relators")
LANGUAGES = lc_vocabulary("languages")
COUNTRIES = lc_vocabulary("countries")
RELATIONSHIP = lc_vocabulary("relationship")
CONTENT_TYPES = lc_vocabulary("contentTypes")
STATUS = lc_vocabulary("mstatus")
NOTE_TYPES = lc_vocabulary("mnotetype")

EDTF = "<http://id.loc.gov/datatypes/edtf>"

PREFIXES: dict[str, str] = {
    "rdf": str(RDF),
    "rdfs": str(RDFS),
    "owl": str(OWL),
    "xsd": str(XSD),
    "skos": str(SKOS),
    "dcterms": str(DCTERMS),
    "bf": str(BF),
    "bflc": str(BFLC),
    "madsrdf": str(MADS),
    "rdac": str(RDAC),
    "rdaw": str(RDAW),
    "rdae": str(RDAE),
    "rdam": str(RDAM),
    "rdau": str(RDAU),
    "marcld": str(MARCLD),
    "relators": str(RELATORS),
    "languages": str(LANGUAGES),
    "countries": str(COUNTRIES),
    "relationship": str(RELATIONSHIP),
    "contentTypes": str(CONTENT_TYPES),
    "mstatus": str(STATUS),
    "mnotetype": str(NOTE_TYPES),
}
