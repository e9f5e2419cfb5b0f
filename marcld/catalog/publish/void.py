"""Describes a catalogue's graph in VoID."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, BinaryIO

from pyoxigraph import Literal, parse, serialize

from marcld.catalog.query.sparql import GRAPH_FORMATS
from marcld.catalog.reading import Snapshot
from marcld.model.config import Config
from marcld.rdf.terms import literal
from marcld.vocab.namespaces import DCTERMS, PREFIXES, RDAM, RDF, Namespace

VOID = Namespace("http://rdfs.org/ns/void#")

# What is counted, the pattern that finds it, and the property that gives the count.
_PARTITIONS = {"class": ("?s a ?term", VOID.entities), "property": ("?s ?term ?o", VOID.triples)}

Statement = tuple[str, str, str]


def dataset_statements(config: Config) -> Iterator[Statement]:
    """What can be said of a catalogue without a look at its graph."""
    dataset = f"<{config.base}>"
    yield dataset, RDF.type, VOID.Dataset
    if config.title:
        yield dataset, DCTERMS.title, literal(" ".join(config.title.split()))
    if config.licence:
        yield dataset, DCTERMS.license, f"<{config.licence}>"
    yield dataset, VOID.uriSpace, literal(config.base)


def as_ntriples(statements: Iterable[Statement]) -> bytes:
    return "".join(f"{' '.join(statement)} .\n" for statement in statements).encode()


def write_void(snapshot: Snapshot, name: str, stream: BinaryIO) -> None:
    """Writes the description in one of `GRAPH_FORMATS`. It has no date, so one graph always has one description."""
    triples = parse(as_ntriples([*dataset_statements(snapshot.config), *_counted(snapshot)]), GRAPH_FORMATS["nt"])
    serialize(triples, stream, GRAPH_FORMATS[name], prefixes=PREFIXES | {"void": str(VOID)})


def _counted(snapshot: Snapshot) -> Iterator[Statement]:
    base, dataset = snapshot.config.base, f"<{snapshot.config.base}>"
    query: Callable[[str], Any] = snapshot.graph.query
    counts = {}
    for name, (pattern, _) in _PARTITIONS.items():
        rows = query(f"SELECT ?term (COUNT(*) AS ?count) {{ {pattern} }} GROUP BY ?term")
        counts[name] = dict(sorted((term.value, int(count.value)) for term, count in rows))
    yield dataset, VOID.triples, str(Literal(sum(counts["property"].values())))
    yield dataset, VOID.classes, str(Literal(len(counts["class"])))
    yield dataset, VOID.properties, str(Literal(len(counts["property"])))
    for (example,) in query(f"SELECT (MIN(?s) AS ?first) {{ ?s {RDAM.P30139} ?o }}"):
        if example:
            yield dataset, VOID.exampleResource, str(example)
    for namespace in sorted(PREFIXES.values()):
        if any(term.startswith(namespace) for terms in counts.values() for term in terms):
            yield dataset, VOID.vocabulary, f"<{namespace.removesuffix('#')}>"
    for name, (_, gives_count) in _PARTITIONS.items():
        parts = [f"<{base}#{name}{number}>" for number in range(len(counts[name]))]
        yield from ((dataset, VOID[f"{name}Partition"], part) for part in parts)
        for part, (term, count) in zip(parts, counts[name].items(), strict=True):
            yield part, VOID[name], f"<{term}>"
            yield part, gives_count, str(Literal(count))
