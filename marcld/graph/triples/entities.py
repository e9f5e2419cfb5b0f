"""The triples of shared agents and subjects."""

from collections.abc import Iterator

from marcld.facts.headings.thesauri import CHILDRENS, LCSH, words_of_scheme
from marcld.graph.context import Context
from marcld.graph.triples.authorities import AuthorityFacts, add_concept
from marcld.graph.triples.records import form_nodes
from marcld.mapping.patterns import coded, component_list, identifier, labelled
from marcld.mapping.sink import Sink, encoded
from marcld.model.facts import AGENT_KINDS, Label
from marcld.rdf.terms import literal
from marcld.store import entities
from marcld.vocab import namespaces
from marcld.vocab.authority_uris import is_uri
from marcld.vocab.namespaces import BF, MADS, OWL, RDF, RDFS
from marcld.vocab.tables import table

_TYPES = {kind: list(map(namespaces.term, classes.split())) for kind, classes, *_ in table("heading_kinds")}


def entity_triples(context: Context, paths: list[str]) -> Iterator[tuple[str, bytes]]:
    found = entities.entities(context.store, paths)
    nodes = form_nodes(context, {part for entity in found.values() for part in entity.parts})
    known = AuthorityFacts(
        context, (one for entity in found.values() if entity.authority for one in entity.authorities)
    )
    for path, entity in found.items():
        iri = context.config.base + path
        node, sink = f"<{iri}>", Sink(context.config)
        for term in _TYPES[entity.kind]:
            sink.add(node, RDF.type, term)
        for at, scheme in enumerate(entity.scheme.split()):
            if not labelled(sink, node, BF.source, f"source{at}", words_of_scheme(scheme), BF.Source):
                sink.add(node, BF.source, scheme)
            if scheme in (LCSH, CHILDRENS):
                sink.add(node, MADS.isMemberOfMADSScheme, scheme)
        for label in entity.labels:
            sink.add(node, RDFS.label, term := literal(*label))
            if entity.scheme or entity.kind not in AGENT_KINDS:
                sink.add(node, MADS.authoritativeLabel, term)
        add_identifiers(sink, node, entity.authorities, entity.things)
        add_variants(sink, node, entity.variants)
        if entity.authority:
            known.describe(sink, node, entity.authorities)
            if entity.kind not in AGENT_KINDS:
                add_concept(sink, node, entity, known.identifying(entity.authorities))
        if entity.parts:
            for cell, part in zip(component_list(sink, node, len(entity.parts)), entity.parts, strict=True):
                sink.add(cell, RDF.first, nodes[part])
        yield iri, encoded(sink.lines)


def add_identifiers(sink: Sink, node: str, authorities: tuple[str, ...], things: tuple[str, ...]) -> None:
    for at, found in enumerate(authorities):
        if is_uri(found):
            sink.add(node, MADS.isIdentifiedByAuthority, f"<{found}>")
        else:
            agency, _, number = found[1:].partition(")")
            local = identifier(sink, node, f"id{at}", BF.Identifier, number)
            coded(sink, local, BF.source, "source", BF.Source, agency)
    for uri in things:
        sink.add(node, OWL.sameAs, f"<{uri}>")


def add_variants(sink: Sink, node: str, variants: tuple[Label, ...]) -> None:
    for at, label in enumerate(variants):
        sink.add(sink.node(node, MADS.hasVariant, f"variant{at}", MADS.Variant), MADS.variantLabel, literal(*label))
