"""The output formats, and the choice of one by name or by a file's suffix."""

from pathlib import PurePath

from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.rdf.jsonld import JsonLd
from marcld.rdf.ntriples import NQuads, NTriples
from marcld.rdf.rdfxml import RdfXml
from marcld.rdf.turtle import Turtle

# By the format's name: its serialiser, its media type, and the suffixes that ask for it.
_FORMATS: dict[str, tuple[type[NTriples], str, str]] = {
    "nt": (NTriples, "application/n-triples", ".nt .ntriples"),
    "nq": (NQuads, "application/n-quads", ".nq .nquads"),
    "ttl": (Turtle, "text/turtle", ".ttl .turtle"),
    "jsonld": (JsonLd, "application/ld+json", ".jsonld .json"),
    "rdfxml": (RdfXml, "application/rdf+xml", ".rdf .rdfxml .xml"),
}
MEDIA_TYPES = {name: media_type for name, (_, media_type, _) in _FORMATS.items()}
_SUFFIXES = {suffix: name for name, (*_, suffixes) in _FORMATS.items() for suffix in suffixes.split()}


def serialiser(name: str, base: str) -> NTriples:
    if name not in _FORMATS:
        raise UsageError(say("rdf.no_format", name=name, names=", ".join(_FORMATS)))
    return _FORMATS[name][0](base)


def is_gzipped(path: str | PurePath) -> bool:
    return PurePath(path).suffix.lower() == ".gz"


def format_for(path: str | PurePath) -> tuple[str, bool]:
    """The format that a file's name asks for, and whether it is gzipped."""
    gzipped = is_gzipped(path)
    suffix = PurePath(PurePath(path).stem if gzipped else path).suffix.lower()
    if suffix not in _SUFFIXES:
        raise UsageError(say("rdf.no_suffix", path=path))
    return _SUFFIXES[suffix], gzipped
