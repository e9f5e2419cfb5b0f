"""The RDF that an IRI answers with."""

from collections.abc import Iterable
from itertools import islice

from pyoxigraph import NamedNode

from marcld.catalog.publish.void import VOID, as_ntriples, dataset_statements
from marcld.graph.triples.entities import entity_triples
from marcld.graph.triples.hubs import hub_triples
from marcld.graph.triples.records import record_triples
from marcld.rdf.formats import MEDIA_TYPES, serialiser
from marcld.vocab.namespaces import BF, RDF, Namespace
from marcld.web.visit import Reply, Visit

MOST_INCOMING = 1000

Block = tuple[str, bytes]

_SD = Namespace("http://www.w3.org/ns/sparql-service-description#")


def document(visit: Visit, name: str, blocks: Iterable[Block]) -> Reply:
    writer = serialiser(name, visit.base)
    body = b"".join([writer.header, *(writer.block(*block) for block in blocks), writer.footer])
    return Reply(body, MEDIA_TYPES[name], headers={"Vary": "Accept"})


def owned_blocks(visit: Visit, owner: int | str) -> list[Block]:
    """The triples of a record, by its `rid`; or of an agent or a subject, by its path."""
    if isinstance(owner, int):
        return list(record_triples(visit.snapshot.context, [owner]))
    iri, triples = next(entity_triples(visit.snapshot.context, [owner]))
    return [(iri, triples + "".join(_incoming(visit, iri)).encode())]


def hub_blocks(visit: Visit, path: str, work: str) -> list[Block]:
    """A hub's triples, with what its records and expressions state of it."""
    iri, graph = visit.base + path, visit.snapshot.graph
    own = next(triples for owner, triples in hub_triples(visit.snapshot.context, [work]) if owner == iri)
    lines = [f"{line}\n" for line in own.decode().split("\n")[:-1]]
    for predicate in (BF.hasExpression, BF.translation):
        quads = graph.quads_for_pattern(NamedNode(iri), NamedNode(predicate[1:-1]), None)
        lines += sorted(f"{quad.triple} .\n" for quad in quads)
    return [(iri, "".join(dict.fromkeys(lines + _incoming(visit, iri))).encode())]


def _incoming(visit: Visit, iri: str) -> list[str]:
    """Some triples that point at an IRI, so that a client can follow its nose to the records."""
    quads = islice(visit.snapshot.graph.quads_for_pattern(None, None, NamedNode(iri)), MOST_INCOMING)
    return sorted(f"{quad.triple} .\n" for quad in quads)


def dataset_blocks(visit: Visit) -> list[Block]:
    """The catalogue in VoID, and its endpoint as a SPARQL service."""
    dataset, endpoint = f"<{visit.base}>", f"<{visit.base}sparql>"
    triples = [
        *dataset_statements(visit.config),
        (dataset, VOID.vocabulary, f"<{BF}>"),
        (dataset, VOID.sparqlEndpoint, endpoint),
        (endpoint, RDF.type, _SD.Service),
        (endpoint, _SD.endpoint, endpoint),
        (endpoint, _SD.supportedLanguage, _SD.SPARQL11Query),
    ]
    return [(visit.base, as_ntriples(triples))]
