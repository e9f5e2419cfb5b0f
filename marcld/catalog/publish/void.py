"""Describes a catalogue's graph in VoID."""

from collections.abc import Iterator
from typing import Any, BinaryIO

from pyoxigraph import Literal, NamedNode, Triple, serialize

from marcld.catalog.query.sparql import GRAPH_FORMATS, Term
from marcld.catalog.reading import Snapshot
from marcld.vocab.namespaces import DCTERMS, PREFIXES, RDAM, RDF, Namespace

VOID = Namespace("http://rdfs.org/ns/void#")

_PARTITIONS = (
    ("class", VOID.classPartition, VOID["class"], VOID.entities, "?s a ?term"),
    ("property", VOID.propertyPartition, VOID.property, VOID.triples, "?s ?term ?o"),
)


def void_triples(snapshot: Snapshot) -> Iterator[Triple]:
    """The description of a catalogue's graph. It has no date, so one graph always has one description."""
    config, graph = snapshot.config, snapshot.graph
    dataset = config.base

    def said(subject: str, predicate: str, value: Term) -> Triple:
        return Triple(NamedNode(subject), NamedNode(predicate[1:-1]), value)

    def rows(query: str) -> Any:
        return graph.query(query)

    counts = {
        name: sorted(
            (row[0].value, int(row[1].value))
            for row in rows(f"SELECT ?term (COUNT(*) AS ?count) {{ {pattern} }} GROUP BY ?term")
        )
        for name, *_, pattern in _PARTITIONS
    }
    yield said(dataset, RDF.type, NamedNode(VOID.Dataset[1:-1]))
    if config.title:
        yield said(dataset, DCTERMS.title, Literal(config.title))
    if config.licence:
        yield said(dataset, DCTERMS.license, NamedNode(config.licence))
    yield said(dataset, VOID.uriSpace, Literal(config.base))
    yield said(dataset, VOID.triples, Literal(sum(count for _, count in counts["property"])))
    yield said(dataset, VOID.classes, Literal(len(counts["class"])))
    yield said(dataset, VOID.properties, Literal(len(counts["property"])))
    for (example,) in rows(f"SELECT (MIN(?s) AS ?first) {{ ?s {RDAM.P30139} ?o }}"):
        if example:
            yield said(dataset, VOID.exampleResource, example)
    terms = [term for found in counts.values() for term, _ in found]
    for namespace in sorted(PREFIXES.values()):
        if any(term.startswith(namespace) for term in terms):
            yield said(dataset, VOID.vocabulary, NamedNode(namespace.removesuffix("#")))
    for name, link, *_ in _PARTITIONS:
        for number in range(len(counts[name])):
            yield said(dataset, link, NamedNode(f"{dataset}#{name}{number}"))
    for name, _, names_term, gives_count, _ in _PARTITIONS:
        for number, (term, count) in enumerate(counts[name]):
            yield said(f"{dataset}#{name}{number}", names_term, NamedNode(term))
            yield said(f"{dataset}#{name}{number}", gives_count, Literal(count))


def write_void(snapshot: Snapshot, name: str, stream: BinaryIO) -> None:
    """Writes the description in a format, which is a key of `GRAPH_FORMATS`."""
    serialize(void_triples(snapshot), stream, GRAPH_FORMATS[name], prefixes=PREFIXES | {"void": str(VOID)})
