"""Classification: 050-086."""

from marcld.facts.record.field import Field
from marcld.mapping.patterns import close_brackets, coded, labelled, note, organization, qualify
from marcld.mapping.rules import handles
from marcld.mapping.sink import INSTANCE, WORK, Sink
from marcld.mapping.tags.codes_03x_04x import map_class
from marcld.vocab.namespaces import BF, STATUS, lc_vocabulary

_CLASSES = {
    "050": BF.ClassificationLcc, "055": BF.ClassificationLcc, "060": BF.ClassificationNlm,
    "070": BF.ClassificationNal, "080": BF.ClassificationUdc, "082": BF.ClassificationDdc, "084": BF.Classification,
}  # fmt: skip
_NATIONAL_LIBRARIES = {"050": "DLC", "060": "DNLM", "070": "DNAL"}
_SCHEMES = lc_vocabulary("classSchemes")


@handles(*_CLASSES)
def class_number(field: Field, sink: Sink) -> None:
    tag = field.tag
    if tag != "080":  # UDC's brackets are part of its notation
        close_brackets(field)
    # A 055's second indicator may name a scheme other than LC's.
    kind = BF.Classification if tag == "055" and field.ind2 in "6789" else _CLASSES[tag]
    for at, number in enumerate(field.all("a")):
        node = sink.node(WORK, BF.classification, f"class{at}", kind)
        sink.value(node, BF.classificationPortion, number)
        sink.value(node, BF.itemPortion, field.first("b") if at == 0 else "")
        if tag in _NATIONAL_LIBRARIES:
            if field.ind2 == "0" or tag == "070":
                sink.add(node, BF.assigner, organization(_NATIONAL_LIBRARIES[tag]))
            if field.ind1 in "01":
                sink.add(node, BF.status, STATUS.uba if field.ind1 == "0" else STATUS.nuba)
            continue
        if tag in ("080", "082"):
            sink.value(node, BF.edition, {"0": "full", "1": "abridged"}.get(field.ind1, ""))
        if tag == "082" and field.ind2 == "0":
            sink.add(node, BF.assigner, organization("DLC"))
        for auxiliary in field.all("x"):
            sink.value(node, BF.code, auxiliary)
        labelled(sink, node, BF.assigner, "assigner", field.first("q"), BF.Agent)
        qualify(sink, node, field)


@handles("051")
def copy_at_lc(field: Field, sink: Sink) -> None:
    if number := field.first("a"):
        item = sink.node(INSTANCE, BF.hasItem, "lc-copy", BF.Item)
        sink.add(item, BF.itemOf, INSTANCE)
        sink.add(item, BF.heldBy, organization("DLC"))
        node = sink.node(item, BF.classification, "class", BF.ClassificationLcc)
        sink.value(node, BF.classificationPortion, number)
        sink.value(node, BF.itemPortion, field.first("b"))
        note(sink, node, "note", field.first("c"))


@handles("052")
def geographic_class(field: Field, sink: Sink) -> None:
    if area := field.first("a"):
        for subarea in field.all("b") or [""]:
            if field.ind1 == " " and (term := map_class(area, subarea)):
                sink.add(WORK, BF.geographicCoverage, term)
            else:
                coded(sink, WORK, BF.geographicCoverage, "area", BF.GeographicCoverage, f"{area} {subarea}".strip())


@handles("072")
def subject_category(field: Field, sink: Sink) -> None:
    if code := field.join("ax", " " if field.first("x")[:1].isalpha() else ""):
        node = sink.node(WORK, BF.subject, "category", BF.Topic)
        sink.value(node, BF.code, code)
        if field.ind2 == "0":
            sink.add(node, BF.source, _SCHEMES.agricola)
        qualify(sink, node, field)


@handles("086")
def government_class(field: Field, sink: Sink) -> None:
    for at, (code, number) in enumerate(field.subfields):
        if code in "az":
            node = labelled(sink, WORK, BF.classification, f"class{at}", number, BF.Classification)
            if code == "z":
                sink.add(node, BF.status, STATUS.cancinv)
            if field.ind1 in "01":
                sink.add(node, BF.source, _SCHEMES.sudocs if field.ind1 == "0" else _SCHEMES.cacodoc)
            qualify(sink, node, field)
