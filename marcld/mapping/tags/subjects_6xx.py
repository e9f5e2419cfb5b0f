"""Subjects and genres: 600-656. Controlled headings are shared entities, which the graph describes."""

from marcld.facts.record.field import Field
from marcld.mapping.patterns import labelled, limit_term
from marcld.mapping.rules import handles
from marcld.mapping.sink import WORK, Sink
from marcld.text.punctuation import punctuated, trim
from marcld.vocab.namespaces import BF, BFLC

_UNCONTROLLED = {"1": BF.Person, "2": BF.Organization, "3": BF.Meeting, "4": BF.Temporal, "5": BF.Place}
_HEADING_MARKS = dict.fromkeys("abcdfgklmnopqrst", "") | dict.fromkeys("vxyz", " --")


@handles("600", "610", "611", "630", "647", "648", "650", "651", "655", "656")
def controlled_term(field: Field, sink: Sink) -> None:
    if sink.entity:
        sink.add(WORK, BF.genreForm if field.tag == "655" else BF.subject, sink.entity)
        if field.first("3"):
            limit_term(sink, WORK, field, punctuated(field.subfields, _HEADING_MARKS))


@handles("653")
def index_term(field: Field, sink: Sink) -> None:
    predicate, kind = (
        (BF.genreForm, BF.GenreForm) if field.ind2 == "6" else (BF.subject, _UNCONTROLLED.get(field.ind2, BF.Topic))
    )
    for at, text in enumerate(field.all("a")):
        labelled(sink, WORK, predicate, f"term{at}", trim(text), kind, BFLC.Uncontrolled)
