"""The local fields of the Ukrainian Library Association's guide, which hold under the `ua` profile."""

from marcld.facts.headings.variants import HEADINGS_OF_VARIANT
from marcld.facts.record.field import Field
from marcld.mapping.patterns import note
from marcld.mapping.rules import handles, read_elsewhere
from marcld.mapping.sink import INSTANCE, WORK, Sink
from marcld.text.punctuation import trim
from marcld.vocab.namespaces import BF, MARCLD, RDFS

read_elsewhere("990", *HEADINGS_OF_VARIANT, profile="ua")

_NOTES = {"590a": "Autograph", "590b": "NamedCollection", "593a": "RareEdition", "594a": "Bookplate"}


@handles("095", profile="ua")
def dissertation_speciality(field: Field, sink: Sink) -> None:
    if field.all("ab"):
        node = sink.node(WORK, BF.classification, "speciality", BF.Classification, MARCLD.Speciality)
        sink.value(node, BF.classificationPortion, field.first("a"))
        sink.text(node, RDFS.label, trim(field.first("b")))


@handles("590", "593", "594", profile="ua")
def note_on_the_copy(field: Field, sink: Sink) -> None:
    for at, (code, text) in enumerate(field.subfields):
        if kind := _NOTES.get(field.tag + code):
            note(sink, INSTANCE, f"copy{at}", trim(text), MARCLD[kind])
