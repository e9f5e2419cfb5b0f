"""Publication and the like: 260-265, with the dates and the country of 008 and 044."""

from marcld.facts.record.field import Field, PublicRecord, field_key, first_side, values_of
from marcld.facts.value_faults import is_slip_for_ukraine
from marcld.mapping.patterns import Term, identifier, note, qualify, register_terms
from marcld.mapping.rules import handles, handles_record
from marcld.mapping.sink import INSTANCE, WORK, Sink, dependent
from marcld.text import edtf
from marcld.text.punctuation import trim, trim_separator, unwrap
from marcld.vocab.codes import is_country
from marcld.vocab.namespaces import BF, BFLC, COUNTRIES, EDTF, STATUS

_ACTIVITIES = {
    "0": (BF.Production, BF.productionStatement),
    "1": (BF.Publication, BF.publicationStatement),
    "2": (BF.Distribution, BF.distributionStatement),
    "3": (BF.Manufacture, BF.manufactureStatement),
}
_PLACE_AGENT_DATE = (BFLC.simplePlace, BFLC.simpleAgent, BFLC.simpleDate)
_OLD_CODES = {"261": "fad", "262": "abc"}
_COLLECTION_DATES = {"i": "inclusive collection dates", "k": "bulk collection dates"}


@handles("260", "261", "262", "264")
def imprint(field: Field, sink: Sink) -> None:
    if field.tag == "264" and field.ind2 == "4":
        for date in field.all("c"):
            sink.text(INSTANCE, BF.copyrightDate, trim(date))
        return
    _activity(field, sink, "provision", field.ind2 if field.tag == "264" else "1", _OLD_CODES.get(field.tag, "abc"))
    if field.tag == "260" and len(field.subfields) > len(field.all("abc")):
        _activity(field, sink, "manufacture", "3", "efg")
        identifier(sink, INSTANCE, "plate", BF.PublisherNumber, trim(field.first("d")))


def _activity(field: Field, sink: Sink, name: str, function: str, codes: str) -> None:
    parts = [(code, text) for code, text in field.subfields if code in codes]
    if not parts:
        return
    kind, statement = _ACTIVITIES.get(function, _ACTIVITIES["1"])
    node = sink.node(INSTANCE, BF.provisionActivity, name, BF.ProvisionActivity, kind)
    for code, text in parts:
        sink.text(node, _PLACE_AGENT_DATE[codes.index(code)], _plain(text))
    sink.text(INSTANCE, statement, trim(" ".join([text for _, text in parts])))
    if field.ind1 == "3":
        sink.add(node, BF.status, STATUS.current)
    qualify(sink, node, field)


def _plain(text: str) -> str:
    text = trim(text)
    return text if set("[]()").isdisjoint(text) else trim_separator(unwrap(text))


@handles_record("044")
def coded_provision(record: PublicRecord, sink: Sink) -> None:
    coded = record.fixed
    countries = [coded[15:18].rstrip(), *map(str.lower, record.texts("044a"))]
    places = [code for code in countries if is_country(code) and code != "xx" and not is_slip_for_ukraine(code, record)]
    kind = coded[6:7]
    second = edtf.year(coded[11:15]) if kind != "s" else ""
    date = edtf.publication_date(kind, coded[7:11], coded[11:15]) if coded else ""
    if kind == "r":
        sink.value(WORK, BF.originDate, second, EDTF)
    elif kind == "t":
        sink.value(INSTANCE, BF.copyrightDate, second, EDTF)
    elif kind == "p" and second:
        node = sink.node(INSTANCE, BF.provisionActivity, "production", BF.ProvisionActivity, BF.Production)
        sink.value(node, BF.date, second, EDTF)
    if not date and not places:
        return
    node = _main_activity(record, sink, kind)
    sink.value(node, BF.date, date, EDTF)
    for place in places:
        sink.add(node, BF.place, COUNTRIES[place])
    if kind in ("c", "d"):
        sink.add(node, BF.status, STATUS.current if kind == "c" else STATUS.ceased)
    elif kind in _COLLECTION_DATES:
        note(sink, node, "note", _COLLECTION_DATES[kind])


def _main_activity(record: PublicRecord, sink: Sink, date_kind: str) -> str:
    """The node of the first publication statement, or failing that of any statement, or a node of its own."""
    written = record.field("260")
    if not written:
        stated = [field for field in record.fields_with("264") if first_side(field).ind2 != "4"]
        written = min(stated, key=lambda field: first_side(field).ind2 != "1", default="")
    if values_of(written, "abc"):
        return dependent(INSTANCE, "provision", field_key(written))  # that field's rule makes it
    kind = {"i": BF.Production, "k": BF.Production, "p": BF.Distribution}.get(date_kind, BF.Publication)
    return sink.node(INSTANCE, BF.provisionActivity, "provision", BF.ProvisionActivity, kind)


register_terms(
    {"263": {"a": Term(BFLC.projectedProvisionDate)}, "265": {"a": Term(BF.acquisitionSource, BF.AcquisitionSource)}}
)
