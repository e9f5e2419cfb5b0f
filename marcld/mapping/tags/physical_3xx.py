"""Physical description and the attributes of content: 3XX. The plain ones are in `plain_fields`."""

from marcld.facts.record.field import Field
from marcld.facts.record.languages import known_codes
from marcld.mapping.patterns import close_brackets, coded, identifier, labelled, limit, limit_term, note, qualify
from marcld.mapping.rules import handles
from marcld.mapping.sink import INSTANCE, WORK, Sink
from marcld.mapping.tags.codes_03x_04x import language_of_another_list
from marcld.text.folding import fold
from marcld.text.issues import first_and_last
from marcld.text.punctuation import punctuated, trim, trim_separator
from marcld.vocab.codes import type_code
from marcld.vocab.namespaces import BF, LANGUAGES, NOTE_TYPES, RDFS, STATUS, lc_vocabulary

# (list, node, property, LC's list, class)
_RDA_TYPES = {
    "336": ("content", WORK, BF.content, "contentTypes", BF.Content),
    "337": ("media", INSTANCE, BF.media, "mediaTypes", BF.Media),
    "338": ("carrier", INSTANCE, BF.carrier, "carriers", BF.Carrier),
}
_ISSUANCE = {"single unit": "mono", "multipart monograph": "mulm", "serial": "serl", "integrating resource": "intg"}
_ACCESS = {
    "a": "Content access mode", "b": "Textual assistive features", "c": "Visual assistive features",
    "d": "Auditory assistive features", "e": "Tactile assistive features",
}  # fmt: skip
_EXTENT_MARKS = {"a": ",", "f": "", "g": ""}


@handles("300")
def extent(field: Field, sink: Sink) -> None:
    if not field.first("f"):  # `$a (7 $f linear ft.)` is joined again
        close_brackets(field)
    # Only the field's last full stop can be anything but an abbreviation's.
    last = field.subfields[-1][0] if field.subfields else ""
    units = punctuated(field.subfields, _EXTENT_MARKS)
    units = trim_separator(units) if last in "bce" else trim(units)
    node = labelled(sink, INSTANCE, BF.extent, "extent", units, BF.Extent)
    for code, text in field.subfields:
        if code == "b":
            note(
                sink,
                node or INSTANCE,
                "details",
                trim_separator(text) if last in "ce" else trim(text),
                NOTE_TYPES.physical,
            )
        elif code == "c":
            sink.text(INSTANCE, BF.dimensions, trim(text))
        elif code == "e":
            note(sink, INSTANCE, "accompanying", trim(text), NOTE_TYPES.accmat)
        elif code == "3" and node:
            qualify(sink, node, field)


@handles("310", "321")
def frequency(field: Field, sink: Sink) -> None:
    close_brackets(field)
    if node := labelled(sink, INSTANCE, BF.frequency, "frequency", trim(field.first("a")), BF.Frequency):
        sink.text(node, BF.date, trim(field.first("b")))
        sink.add(node, BF.status, STATUS.current if field.tag == "310" else STATUS.former)


@handles("334")
def issuance(field: Field, sink: Sink) -> None:
    code = _ISSUANCE.get(fold(field.first("a"))) or field.first("b")
    if code in _ISSUANCE.values():
        sink.add(INSTANCE, BF.issuance, lc_vocabulary("issuance")[code])
    else:
        labelled(sink, INSTANCE, BF.issuance, "issuance", trim(field.first("a")), BF.Issuance)


@handles(*_RDA_TYPES)
def rda_type(field: Field, sink: Sink) -> None:
    kind, parent, predicate, vocabulary, node_class = _RDA_TYPES[field.tag]
    terms, codes, source = field.all("a"), field.all("b"), fold(field.first("2"))
    is_rda = not source or "rda" in source or source.startswith("marc")
    for at in range(max(len(terms), len(codes))):
        term, code = "".join(terms[at : at + 1]), "".join(codes[at : at + 1])
        # The code of another list may be spelt as one of RDA's, and mean something else.
        if known := type_code(kind, code if is_rda else "", term):
            sink.add(parent, predicate, lc_vocabulary(vocabulary)[known])
            if field.first("3"):
                limit_term(sink, parent, field, ", ".join(terms or codes))
        elif node := labelled(sink, parent, predicate, f"{kind}{at}", trim(term or code), node_class):
            qualify(sink, node, field)


@handles("341")
def accessibility(field: Field, sink: Sink) -> None:
    for code, text in field.subfields:
        if code in _ACCESS:
            label = f"{_ACCESS[code]}: {text}"
            qualify(
                sink, labelled(sink, WORK, BF.contentAccessibility, "access", label, BF.ContentAccessibility), field
            )


@handles("351")
def arrangement(field: Field, sink: Sink) -> None:
    for code, predicate in (("a", BF.collectionOrganization), ("b", BF.pattern), ("c", BF.hierarchicalLevel)):
        for text in field.all(code):
            node = sink.node(WORK, BF.collectionArrangement, "arrangement", BF.CollectionArrangement)
            sink.text(node, predicate, trim(text))
            limit(sink, node, field)


@handles("362")
def numbering(field: Field, sink: Sink) -> None:
    if field.ind1 == "0" and (issues := first_and_last(field.first("a"))):
        sink.text(INSTANCE, BF.firstIssue, issues[0])
        sink.text(INSTANCE, BF.lastIssue, issues[1])
    else:
        note(sink, INSTANCE, "numbering", trim_separator(field.first("a")), NOTE_TYPES.number)


@handles("377")
def associated_language(field: Field, sink: Sink) -> None:
    if field.ind2 == "7":
        for code in field.all("a"):
            language_of_another_list(sink, field, code)
    else:
        for code in known_codes(field.all("a")):
            sink.add(WORK, BF.language, LANGUAGES[code])
    labelled(sink, WORK, BF.language, "language", field.first("l"), BF.Language)


@handles("382")
def medium_of_performance(field: Field, sink: Sink) -> None:
    component = ""
    for at, (code, text) in enumerate(field.subfields):
        if code in "abdp":
            ensemble = sink.node(WORK, BF.ensemble, "ensemble", BF.Ensemble)
            limit(sink, ensemble, field)
            component = sink.node(ensemble, BF.mediumComponent, f"part{at}", BF.MediumComponent)
            medium = sink.node(component, BF.mediumOfPerformance, "medium", BF.MediumOfPerformance)
            sink.text(medium, RDFS.label, text)
            coded(sink, medium, BF.source, "source", BF.Source, field.first("2"))
            if code == "b":
                sink.add(component, BF.mediumComponentQualifier, lc_vocabulary("medcompqual").solo)
        elif code in "ne" and component:
            sink.value(component, BF["count"], text)
        elif code == "v" and component:
            note(sink, component, f"note{at}", text)


@handles("383")
def musical_number(field: Field, sink: Sink) -> None:
    kinds = {"a": BF.SerialNumber, "b": BF.OpusNumber, "c": BF.ThematicCatalogNumber}
    for at, (code, text) in enumerate(field.subfields):
        if code in kinds and (node := identifier(sink, WORK, f"id{at}", kinds[code], trim(text))):
            coded(sink, node, BF.source, "source", BF.Source, field.first("d") or field.first("e"))
