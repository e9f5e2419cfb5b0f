"""Standard numbers and codes: 010-037, 074 and 088."""

import re

from marcld.facts.record.field import Field
from marcld.mapping.patterns import coded, identifier, labelled, limit, listed, note, organization
from marcld.mapping.rules import handles
from marcld.mapping.sink import INSTANCE, WORK, Sink
from marcld.text.folding import as_latin
from marcld.text.punctuation import IN_BRACKETS, trim, trim_separator, unwrap
from marcld.text.words import any_of
from marcld.vocab.authority_uris import AGENCY_AND_NUMBER
from marcld.vocab.namespaces import BF, RDFS, STATUS
from marcld.vocab.tables import table

_CLASSES = {tag: name for told_by, tag, name in table("identifiers") if told_by == "tag"}
_BY_SOURCE = {code: name for told_by, code, name in table("identifiers") if told_by == "source"}
_SOURCE_LISTS = {"015": "nationalbibschemes", "016": "organizations"}
_ISBN = re.compile(r"(?:ISBN:?\s*)?([0-9](?:[0-9–-]| (?![0-9]+[.,][0-9]{2}\b)){7,}[0-9Xx])\b\s*(.*)", re.S)
_NEXT_ISBN = re.compile(r"(?<=[0-9XХ)])[-–—.,; ]{1,6}(?=ISBN)|(?<=[0-9XХ)])[,;] (?=[0-9][0-9-]{9})")
_AMOUNT = re.compile(r"[0-9]+[.,][0-9]{2}\.?")
_PRICE = re.compile(rf"[$£€₴]\s?[0-9]|[0-9][.,]?\s?{any_of('price.currency')}", re.I)


@handles(*{tag[:3] for tag in _CLASSES})
def standard_number(field: Field, sink: Sink) -> None:
    tag, source = field.tag, field.first("2")
    name = _CLASSES.get(tag + field.ind1) or (tag == "024" and _BY_SOURCE.get(source.lower())) or _CLASSES[tag]
    node, first = "", ""
    for at, (code, text) in enumerate(_one_isbn_each(field) if tag == "020" else field.subfields):
        if code in "ayz" or (tag == "022" and code in "lm"):
            value, qualifiers = _isbn(text) if tag == "020" else (trim_separator(text.removeprefix("ISSN ")), [])
            kind = BF.IssnL if code in "lm" else BF[name]
            node = identifier(sink, WORK if tag == "022" else INSTANCE, f"id{at}", kind, value, cancelled=code in "zm")
            if node:
                first = first or node
                _add_qualifiers(sink, node, qualifiers)
                _add_origin(sink, node, field, source)
                if code == "y":
                    sink.add(node, BF.status, STATUS.incorrect)
        elif code == "q" and node:
            _add_qualifiers(sink, node, IN_BRACKETS.findall(text) or [trim(text)])
        elif code == "c" and tag in ("020", "024"):
            sink.text(first or INSTANCE, BF.acquisitionTerms, trim(text))
        elif code == "d" and node and tag in ("017", "024"):
            note(sink, node, f"note{at}", trim(text))


def _one_isbn_each(field: Field) -> list[tuple[str, str]]:
    """The subfields, split where a cataloguer typed all of a book's numbers in one subfield."""
    return [
        (code, part) for code, text in field.subfields for part in (_NEXT_ISBN.split(text) if code in "az" else [text])
    ]


def _isbn(text: str) -> tuple[str, list[str]]:
    """The number and its qualifiers. Old records put the binding, and even the price, after the number."""
    match = _ISBN.fullmatch(text.replace("Х", "X").replace("х", "X"))
    if not match:
        is_number = any(map(str.isdigit, text)) and not _is_price(text)
        return trim(text) if is_number else "", []
    rest = text[match.start(2) :]
    words = IN_BRACKETS.findall(rest) or [trim(rest.partition(":")[0])]
    return re.sub("[ –-]", "", as_latin(match[1])).upper(), words


def _is_price(text: str) -> bool:
    return bool(_PRICE.search(text) or _AMOUNT.fullmatch(text))


def _add_qualifiers(sink: Sink, node: str, qualifiers: list[str]) -> None:
    for qualifier in qualifiers:
        if not _is_price(qualifier):
            sink.text(node, BF.qualifier, unwrap(trim_separator(qualifier)))


def _add_origin(sink: Sink, node: str, field: Field, source: str) -> None:
    tag = field.tag
    if tag == "074":
        sink.add(node, BF.assigner, organization("DGPO"))
    elif tag in ("017", "028", "032", "036"):
        labelled(sink, node, BF.assigner, "assigner", trim(field.first("b")), BF.Agent, BF.Organization)
    elif tag == "022":
        coded(sink, node, BF.assigner, "assigner", BF.Agent, source)
    elif tag in _SOURCE_LISTS and source:
        listed(sink, node, BF.source, _SOURCE_LISTS[tag], source, BF.Source)
    elif source.lower() not in _BY_SOURCE:
        coded(sink, node, BF.source, "source", BF.Source, source)


@handles("026")
def fingerprint(field: Field, sink: Sink) -> None:
    node = identifier(sink, INSTANCE, "id", BF.Fingerprint, field.join("abcd") or field.first("e"))
    if node:
        listed(sink, node, BF.source, "fingerprintschemes", field.first("2"), BF.Source)
        limit(sink, node, field)


@handles("035")
def system_number(field: Field, sink: Sink) -> None:
    for at, (code, text) in enumerate(field.subfields):
        if code in "az":
            control_number(sink, INSTANCE, f"id{at}", text, cancelled=code == "z")


def control_number(sink: Sink, parent: str, name: str, text: str, *, cancelled: bool = False) -> None:
    """`(agency)number`, as in 035 and $w."""
    text = text.replace("^", " ").strip()
    match = AGENCY_AND_NUMBER.fullmatch(text)
    agency, value = (match[1], match[2]) if match and match[2] else ("", text)
    kind = BF.OclcNumber if agency == "OCoLC" else BF.Lccn if agency == "DLC" else BF.Local
    node = identifier(sink, parent, name, kind, value, cancelled=cancelled)
    if agency:
        listed(sink, node, BF.assigner, "organizations", agency, BF.Agent)


@handles("037")
def acquisition_source(field: Field, sink: Sink) -> None:
    if not field.all("abcfgn"):
        return
    node = sink.node(INSTANCE, BF.acquisitionSource, "acquisition", BF.AcquisitionSource)
    identifier(sink, node, "id", BF.StockNumber, trim(field.first("a")))
    sink.text(node, RDFS.label, trim(field.first("b")))
    sink.text(node, BF.acquisitionTerms, field.join("c"))
    limit(sink, node, field)
    for at, text in enumerate(field.all("fgn")):
        note(sink, node, f"note{at}", trim(text))
