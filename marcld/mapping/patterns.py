"""The shapes that many rules share, and table rows that need no function of their own."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from marcld.facts.record.field import Field
from marcld.mapping.rules import handles
from marcld.mapping.sink import INSTANCE, Sink, dependent
from marcld.text.punctuation import trim, trim_separator
from marcld.vocab.authority_uris import is_uri, read_identifier
from marcld.vocab.iris import path_segment, web_iri
from marcld.vocab.namespaces import BF, BFLC, MADS, OWL, RDF, RDFS, STATUS, lc_vocabulary

_ORGANIZATIONS = lc_vocabulary("organizations")


def labelled(sink: Sink, parent: str, predicate: str, name: str, text: str, *types: str) -> str:
    """A node with a label; nothing if the text is empty."""
    if not text:
        return ""
    node = sink.node(parent, predicate, name, *types)
    sink.text(node, RDFS.label, text)
    return node


def note(sink: Sink, parent: str, name: str, text: str, *types: str) -> str:
    return labelled(sink, parent, BF.note, name, text, BF.Note, *types)


def identifier(sink: Sink, parent: str, name: str, kind: str, value: str, *, cancelled: bool = False) -> str:
    if not value:
        return ""
    node = sink.node(parent, BF.identifiedBy, name, kind)
    sink.value(node, RDF.value, value)
    if cancelled:
        sink.add(node, BF.status, STATUS.cancinv)
    return node


def title(sink: Sink, parent: str, text: str, name: str = "title", kind: str = BF.Title) -> str:
    if not text:
        return ""
    node = sink.node(parent, BF.title, name, kind)
    sink.text(node, BF.mainTitle, text)
    return node


def coded(sink: Sink, parent: str, predicate: str, name: str, kind: str, code: str) -> None:
    if code:
        sink.value(sink.node(parent, predicate, name, kind), BF.code, code)


@lru_cache(500)
def organization(code: str) -> str:
    """LC's URI for a MARC organisation code."""
    return _ORGANIZATIONS[path_segment(code.lower().replace("-", ""))]


def locators(sink: Sink, node: str, addresses: list[str]) -> None:
    for at, address in enumerate(addresses):
        if iri := web_iri(address):
            sink.add(node, BF.electronicLocator, f"<{iri}>")
        else:
            note(sink, node, f"address{at}", address)


def qualify(sink: Sink, node: str, field: Field) -> None:
    """What $2 and $3 say of a node."""
    if source := field.first("2"):
        coded(sink, node, BF.source, "source", BF.Source, trim(source))
    if materials := field.first("3"):
        labelled(sink, node, BFLC.appliesTo, "applies", trim(materials), BFLC.AppliesTo)


def component_list(sink: Sink, node: str, length: int) -> list[str]:
    """Adds the cells of a MADS list, and returns them for their `rdf:first`."""
    cells = [dependent(node, f"list{at}") for at in range(length)]
    sink.add(node, MADS.componentList, cells[0])
    for cell, rest in pairwise([*cells, RDF.nil]):
        sink.add(cell, RDF.rest, rest)
    return cells


class Labelled(NamedTuple):
    """A rule by which some subfields, joined, are the label of one node."""

    tag: str
    codes: str
    on: str
    predicate: str
    types: tuple[str, ...]

    def describe(self, field: Field, sink: Sink, opening: str = "") -> str:
        tag, codes, parent, predicate, types = self
        text, addresses = trim_separator(field.join(codes)), field.all("u")
        if not text and not addresses:
            return ""
        node = sink.node(parent, predicate, "f" + tag, *types)
        sink.text(node, RDFS.label, text and opening + text)
        locators(sink, node, addresses)
        qualify(sink, node, field)
        return node


class Term(NamedTuple):
    """A rule by which each subfield of one code is a node of its own, or with no class a literal."""

    predicate: str
    kind: str = ""
    on: str = INSTANCE


def register_labelled(*rules: Labelled, profile: str = "") -> None:
    for rule in rules:
        handles(rule.tag, profile=profile)(rule.describe)


def register_terms(tables: dict[str, dict[str, Term]]) -> None:
    def describe(field: Field, sink: Sink) -> None:
        terms = tables[field.tag]
        found = [(terms[code], trim(value)) for code, value in field.subfields if code in terms]
        for at, (term, text) in enumerate(found):
            if not term.kind:
                sink.text(term.on, term.predicate, text)
            elif node := labelled(sink, term.on, term.predicate, f"f{field.tag}-{at}", text, term.kind):
                qualify(sink, node, field)
                if len(found) == 1:
                    authority_links(sink, node, field)

    handles(*tables)(describe)


def authority_links(sink: Sink, node: str, field: Field) -> None:
    for code, value in field.subfields:
        if code in "01" and (uri := read_identifier(value)) and is_uri(uri):
            sink.add(node, MADS.isIdentifiedByAuthority if code == "0" else OWL.sameAs, f"<{uri}>")
