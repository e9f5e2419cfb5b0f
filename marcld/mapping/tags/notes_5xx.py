"""Notes: 500-588. The plain ones are in `plain_fields`."""

from marcld.facts.record.field import Field
from marcld.mapping import patterns
from marcld.mapping.patterns import Labelled, identifier, labelled, limit, note, qualify, sentences, title
from marcld.mapping.rules import handles
from marcld.mapping.sink import INSTANCE, WORK, Sink
from marcld.text import edtf
from marcld.text.punctuation import trim, trim_separator, unwrap
from marcld.vocab.namespaces import BF, BFLC, EDTF, NOTE_TYPES, RDFS

_POLICIES = {
    "506": Labelled("506", "abcdeq", INSTANCE, BF.usageAndAccessPolicy, (BF.AccessPolicy,)),
    "540": Labelled("540", "abcdq", INSTANCE, BF.usageAndAccessPolicy, (BF.UsePolicy,)),
}
_ORIGINAL_STATEMENTS = {"a": BF.responsibilityStatement, "b": BF.editionStatement, "c": BF.provisionActivityStatement}
_AUDIENCE_KINDS = {
    "0": "reading grade level", "1": "interest age level", "2": "interest grade level",
    "3": "special audience characteristics", "4": "motivation/interest level",
}  # fmt: skip
_FUNDING = {
    "a": "", "b": "Contract: ", "c": "Grant: ", "d": "", "e": "Program element: ", "f": "Project: ", "g": "Task: ",
    "h": "Work unit: ",
}  # fmt: skip


@handles("502")
def dissertation(field: Field, sink: Sink) -> None:
    if field.all("abcdgo"):
        patterns.close_brackets(field)
        node = sink.node(WORK, BF.dissertation, "dissertation", BF.Dissertation)
        sink.text(node, RDFS.label, field.first("a"))
        sink.text(node, BF.degree, trim_separator(field.first("b")))
        labelled(sink, node, BF.grantingInstitution, "institution", trim(field.first("c")), BF.Agent)
        sink.text(node, BF.date, trim(field.first("d")))
        note(sink, node, "note", field.join("g"))
        identifier(sink, node, "id", BF.DissertationIdentifier, trim(field.first("o")))


@handles(*_POLICIES)
def policy(field: Field, sink: Sink) -> None:
    rule = _POLICIES[field.tag]
    node = rule.describe(field, sink) or labelled(
        sink, INSTANCE, rule.predicate, "policy", field.join("f"), *rule.types
    )
    if node:
        sink.text(node, BF.qualifier, trim(field.first("f")))
        sink.value(node, BF.validDate, edtf.day(field.first("g")), EDTF)


@handles("510")
def citation(field: Field, sink: Sink) -> None:
    patterns.close_brackets(field)
    if node := note(sink, INSTANCE, "citation", trim(field.first("a")), NOTE_TYPES.refcitation):
        labelled(
            sink, node, BF.enumerationAndChronology, "coverage", trim(field.first("b")), BF.EnumerationAndChronology
        )
        sink.text(node, BFLC.citation, trim(field.first("c")))
        identifier(sink, node, "id", BF.Issn, trim(field.first("x")))
        limit(sink, node, field)


@handles("518")
def capture(field: Field, sink: Sink) -> None:
    if field.all("adop"):
        patterns.close_brackets(field)
        node = sink.node(WORK, BF.capture, "capture", BF.Capture)
        sink.text(node, RDFS.label, field.first("a"))
        sink.text(node, BF.date, trim(field.join("d")))
        note(sink, node, "note", trim(field.join("o")))
        labelled(sink, node, BF.place, "place", trim(field.join("p")), BF.Place)
        qualify(sink, node, field)


@handles("521")
def audience(field: Field, sink: Sink) -> None:
    if node := labelled(sink, WORK, BF.intendedAudience, "audience", trim(field.join("a")), BF.IntendedAudience):
        note(sink, node, "kind", "" if sink.language else _AUDIENCE_KINDS.get(field.ind1, ""))
        labelled(sink, node, BF.source, "source", trim(field.first("b")), BF.Source)
        limit(sink, node, field)


@handles("534")
def original_version(field: Field, sink: Sink) -> None:
    """A note, as LC has it, and a stub for the publication that this one reproduces."""
    if node := note(sink, INSTANCE, "original-note", sentences(field, "abcefkmnt"), NOTE_TYPES.orig):
        labelled(sink, node, BFLC.appliesTo, "applies", trim(field.join("3p")), BFLC.AppliesTo)
    if not field.all("abcetxz"):
        return
    patterns.close_brackets(field)
    original = sink.node(INSTANCE, BF.reproductionOf, "original", BF.Instance)
    title(sink, original, trim(field.first("t")))
    for code, predicate in _ORIGINAL_STATEMENTS.items():
        sink.text(original, predicate, trim(field.first(code)))
    sink.text(original, BF.seriesStatement, unwrap(trim(field.first("f"))))
    labelled(sink, original, BF.extent, "extent", trim(field.first("e")), BF.Extent)
    identifier(sink, original, "issn", BF.Issn, trim(field.first("x")))
    identifier(sink, original, "isbn", BF.Isbn, trim(field.first("z")))


@handles("536")
def funding(field: Field, sink: Sink) -> None:
    for code, text in field.subfields:
        if code in _FUNDING:
            qualify(sink, note(sink, INSTANCE, "funding", _FUNDING[code] + text, NOTE_TYPES.fundinfo), field)


@handles("541")
def acquisition(field: Field, sink: Sink) -> None:
    text = trim(sentences(field, "abcdefhno"))
    if node := labelled(sink, INSTANCE, BF.immediateAcquisition, "acquisition", text, BF.ImmediateAcquisition):
        qualify(sink, node, field)


@handles("546")
def language_note(field: Field, sink: Sink) -> None:
    if node := note(sink, WORK, "language-note", trim_separator(field.first("a")), NOTE_TYPES.lang):
        qualify(sink, node, field)
    for at, text in enumerate(field.all("b")):
        labelled(sink, WORK, BF.notation, f"notation{at}", trim(text), BF.Notation)


@handles("561")
def custodial_history(field: Field, sink: Sink) -> None:
    sink.text(INSTANCE, BF.custodialHistory, patterns.of_materials(field, field.join("a")))


@handles("583")
def action(field: Field, sink: Sink) -> None:
    if node := note(sink, INSTANCE, "action", trim(field.first("a")), NOTE_TYPES.action):
        sink.text(node, BF.date, trim(field.first("c")))
        sink.text(node, RDFS.label, trim(field.first("h")))
        labelled(sink, node, BF.agent, "agent", trim(field.first("k")), BF.Agent)
        labelled(sink, node, BF.status, "status", trim(field.first("l")), BF.Status)
        note(sink, node, "note", field.join("xz"))
        qualify(sink, node, field)
