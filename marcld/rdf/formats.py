"""The output formats, and the choice of one by name or by a file's suffix."""

from pathlib import PurePath
from typing import Protocol

from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.rdf.jsonld import JsonLd
from marcld.rdf.ntriples import NQuads, NTriples
from marcld.rdf.rdfxml import RdfXml
from marcld.rdf.turtle import Turtle

MEDIA_TYPES = {
    "nt": "application/n-triples",
    "nq": "application/n-quads",
    "ttl": "text/turtle",
    "jsonld": "application/ld+json",
    "rdfxml": "application/rdf+xml",
}

_SUFFIXES = {
    ".nt": "nt",
    ".ntriples": "nt",
    ".nq": "nq",
    ".nquads": "nq",
    ".ttl": "ttl",
    ".turtle": "ttl",
    ".jsonld": "jsonld",
    ".json": "jsonld",
    ".rdf": "rdfxml",
    ".rdfxml": "rdfxml",
    ".xml": "rdfxml",
}


class Serialiser(Protocol):
    """A document is the header, any number of blocks in any order, and the footer.

    No piece depends on another, so each may be made in a different process.
    """

    def header(self) -> bytes: ...

    def block(self, owner: str, triples: bytes) -> bytes:
        """Everything that one record or shared entity owns. `owner` is a bare IRI.

        `triples` is N-Triples as `marcld.rdf.terms` writes it: single spaces, no blank nodes,
        no control characters, and no escapes but those of the backslash and the quotation mark.
        """

    def footer(self) -> bytes: ...


def serialiser(name: str, base: str) -> Serialiser:
    match name:
        case "nt":
            return NTriples()
        case "nq":
            return NQuads()
        case "ttl":
            return Turtle(base)
        case "jsonld":
            return JsonLd(base)
        case "rdfxml":
            return RdfXml()
    raise UsageError(say("rdf.no_format", name=name, names=", ".join(MEDIA_TYPES)))


def is_gzipped(path: str | PurePath) -> bool:
    return PurePath(path).suffix.lower() == ".gz"


def format_for(path: str | PurePath) -> tuple[str, bool]:
    """The format that a file's name asks for, and whether it is gzipped."""
    gzipped = is_gzipped(path)
    suffix = PurePath(PurePath(path).stem if gzipped else path).suffix.lower()
    if suffix not in _SUFFIXES:
        raise UsageError(say("rdf.no_suffix", path=path))
    return _SUFFIXES[suffix], gzipped
