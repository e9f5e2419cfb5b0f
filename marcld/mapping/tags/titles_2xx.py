"""Titles and edition: 210-257, but for the uniform title, which belongs to the work's hub."""

from marcld.facts.record.field import Field
from marcld.mapping.patterns import close_brackets, coded, identifier, labelled, limit, note, of_materials
from marcld.mapping.rules import handles
from marcld.mapping.sink import INSTANCE, WORK, Sink
from marcld.text.punctuation import punctuated, trim, trim_separator, unwrap
from marcld.vocab.namespaces import BF, BFLC, lc_vocabulary

_KINDS = lc_vocabulary("vartitletype")
_VARIANTS = {"0": "por", "2": "dis", "4": "cov", "5": "atp", "6": "cap", "7": "run", "8": "spi"}
_CARTOGRAPHIC = {
    "c": BF.coordinates, "d": BF.ascensionAndDeclination, "e": BF.equinox, "f": BF.outerGRing, "g": BF.exclusionGRing,
}  # fmt: skip


def title_parts(sink: Sink, node: str, field: Field, non_filing: str = "", *, with_subtitle: bool = True) -> None:
    for code, text in field.subfields:
        if code == "a":
            sink.text(node, BF.mainTitle, trim(text))
        elif code in "bk" and with_subtitle:
            sink.text(node, BF.subtitle, trim(text))
        elif code in "np":
            sink.text(node, BF.partNumber if code == "n" else BF.partName, trim(text))
    if "1" <= non_filing <= "9" and not sink.language:
        sink.value(node, BFLC.nonSortNum, non_filing)


@handles("245")
def title_statement(field: Field, sink: Sink) -> None:
    close_brackets(field)
    if not field.first("a"):
        # An archive's title may be only a form and dates.
        codes = "kfg" if field.all("kfg") else "b"
        others = [subfield for subfield in field.subfields if subfield[0] != codes[0]]
        field.subfields = [("a", punctuated(field.subfields, dict.fromkeys(codes, ","))), *others]
    if field.subfields[0][1] or field.all("anp"):
        title_parts(sink, sink.node(INSTANCE, BF.title, "title", BF.Title), field, field.ind2)
        title_parts(sink, sink.node(WORK, BF.title, "title", BF.Title), field, field.ind2, with_subtitle=False)
    for code, text in field.subfields:
        if code == "c":
            sink.text(INSTANCE, BF.responsibilityStatement, trim(text))
        elif code in "fgs":
            sink.text(WORK, BF.version if code == "s" else BF.originDate, trim(text))


@handles("246", "247", "242")
def variant_title(field: Field, sink: Sink) -> None:
    if not field.all("abnp"):
        return
    close_brackets(field)
    kind = {"242": "tra", "247": "for"}.get(field.tag) or _VARIANTS.get(field.ind2)
    types = [BF.VariantTitle]
    if kind or field.ind2 == "1":
        types.append(_KINDS[kind] if kind else BF.ParallelTitle)
    node = sink.node(INSTANCE if kind in ("cov", "spi", "tra") else WORK, BF.title, "title", *types)
    title_parts(sink, node, field)
    note(sink, node, "note", trim(field.first("i")))
    sink.text(node, BF.date, trim(field.first("f")))
    sink.text(node, BF.qualifier, unwrap(trim(field.first("g"))))
    identifier(sink, node, "id", BF.Issn, trim(field.first("x")))
    limit(sink, node, field)


@handles("210", "222", "243")
def assigned_title(field: Field, sink: Sink) -> None:
    if text := field.first("a"):
        kind = {"210": BF.AbbreviatedTitle, "222": BF.KeyTitle, "243": BF.CollectiveTitle}[field.tag]
        node = sink.node(WORK, BF.title, "title", kind)
        sink.text(node, BF.mainTitle, trim_separator(text) if field.tag == "210" else trim(text))
        sink.text(node, BF.qualifier, unwrap(trim(field.first("b"))))
        if field.tag == "210":
            assigner = field.first("2") or ("issnkey" if field.ind2 == " " else "")
            coded(sink, node, BF.assigner, "assigner", BF.Agent, assigner)


@handles("250", "254")
def edition(field: Field, sink: Sink) -> None:
    sink.text(
        INSTANCE, BF.editionStatement, of_materials(field, trim(punctuated(field.subfields, {"a": ",", "b": " /"})))
    )


@handles("255")
def cartographic_statement(field: Field, sink: Sink) -> None:
    close_brackets(field)
    labelled(sink, WORK, BF.scale, "scale", trim(field.first("a")), BF.Scale)
    if field.all("bcdefg"):
        node = sink.node(WORK, BF.cartographicAttributes, "cartographic", BF.Cartographic)
        labelled(sink, node, BF.projection, "projection", trim_separator(field.first("b")), BF.Projection)
        for code, predicate in _CARTOGRAPHIC.items():
            sink.text(node, predicate, unwrap(field.first(code).rstrip(" .;")))
