"""The shapes that many rules share."""

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from marcld.facts.record.field import Field
from marcld.mapping.sink import Sink, dependent
from marcld.model.keys import content_key
from marcld.model.record import SUBFIELD
from marcld.text.punctuation import punctuated, trim, trim_separator, with_whole_brackets
from marcld.vocab.authority_uris import is_uri, read_identifier
from marcld.vocab.codes import is_code, is_organization
from marcld.vocab.iris import web_iri
from marcld.vocab.namespaces import BF, BFLC, MADS, OWL, RDF, RDFS, STATUS, lc_vocabulary

_OPEN_BRACKET = re.compile(rf"\[[^\]{SUBFIELD}]*+(?!\])|\([^){SUBFIELD}]*+{SUBFIELD}")
# What stands before a subfield of a note, where that is no full stop.
_NOTE_MARKS = {
    "505": {"a": " --", "g": " --", "r": " /", "t": " --", "gt": "", "tg": " --"},
    "533": {"bb": " ;", "c": " :", "d": ","},
    "541": {"no": ""},
}


def close_brackets(field: Field) -> None:
    """Gives each subfield both halves of its brackets. For a rule that makes several values of one statement."""
    if _OPEN_BRACKET.search(field.content):
        texts = iter(with_whole_brackets([text for code, text in field.subfields if code.islower()]))
        whole = [(code, next(texts) if code.islower() else text) for code, text in field.subfields]
        field.subfields = [(code, text) for code, text in whole if text]


def sentences(field: Field, codes: str) -> str:
    """Some subfields of a note as one text."""
    return punctuated(field.subfields, _note_marks(field.tag, codes))


@lru_cache(200)
def _note_marks(tag: str, codes: str) -> Mapping[str, str]:
    return dict.fromkeys(codes, ".") | _NOTE_MARKS.get(tag, {})


def of_materials(field: Field, text: str) -> str:
    """A text that has no node to bear $3, after the materials that it is true of."""
    materials = field.first("3")
    return f"{trim(materials)}: {text}" if materials and text else text


def limit_term(sink: Sink, parent: str, field: Field, words: str) -> None:
    """The $3 of a term that other records share, and that so cannot bear it, as a note with the term's words."""
    if node := note(sink, parent, "materials", of_materials(field, trim(words))):
        limit(sink, node, field)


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


def listed(sink: Sink, parent: str, predicate: str, vocabulary: str, text: str, kind: str) -> None:
    """A term of one of LC's lists. What cannot be a code of it stays words."""
    if term := _term_of(vocabulary, text):
        sink.add(parent, predicate, term)
    else:
        labelled(sink, parent, predicate, f"{vocabulary}{content_key(text)}", trim(text), kind)


@lru_cache(500)
def _term_of(vocabulary: str, text: str) -> str:
    written = text.strip(" .,;")
    code = (
        written.lower().replace("-", "") if vocabulary in ("organizations", "nationalbibschemes") else written.lower()
    )
    is_listed = is_organization(written) if vocabulary == "organizations" else is_code(vocabulary, code)
    return lc_vocabulary(vocabulary)[code] if is_listed else ""


def organization(code: str) -> str:
    """LC's URI for a MARC organisation code."""
    return _term_of("organizations", code)


def locators(sink: Sink, node: str, addresses: list[str]) -> None:
    for at, address in enumerate(addresses):
        if iri := web_iri(address):
            sink.add(node, BF.electronicLocator, f"<{iri}>")
        else:
            note(sink, node, f"address{at}", address)


def qualify(sink: Sink, node: str, field: Field) -> None:
    """What $2 says of a node, and $3 and $5."""
    if source := field.first("2"):
        coded(sink, node, BF.source, "source", BF.Source, trim(source))
    limit(sink, node, field)


def limit(sink: Sink, node: str, field: Field) -> None:
    """The materials ($3), and the library's copy ($5), of which alone a node is true."""
    for code, text in field.subfields:
        if code == "3":
            labelled(sink, node, BFLC.appliesTo, "applies", trim(text), BFLC.AppliesTo)
        elif code == "5":
            listed(sink, node, BFLC.applicableInstitution, "organizations", text, BF.Agent)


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
        text, addresses = trim_separator(sentences(field, codes)), field.all("u")
        if not text and not addresses:
            return ""
        node = sink.node(parent, predicate, "f" + tag, *types)
        sink.text(node, RDFS.label, text and opening + text)
        locators(sink, node, addresses)
        qualify(sink, node, field)
        return node


def authority_links(sink: Sink, node: str, field: Field) -> None:
    for code, value in field.subfields:
        if code in "01" and (uri := read_identifier(value)) and is_uri(uri):
            sink.add(node, MADS.isIdentifiedByAuthority if code == "0" else OWL.sameAs, f"<{uri}>")
