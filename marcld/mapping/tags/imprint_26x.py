"""Publication and the like: 260-265, with the dates and the country of 008 and 044."""

from functools import lru_cache

from marcld.facts.record.field import Field, PublicRecord, field_key, first_side
from marcld.facts.value_faults import is_slip_for_ukraine
from marcld.mapping.patterns import identifier, note, qualify
from marcld.mapping.rules import handles, handles_record
from marcld.mapping.sink import INSTANCE, WORK, Sink, dependent
from marcld.text import edtf
from marcld.text.punctuation import punctuated, trim, trim_separator, unwrap, with_whole_brackets
from marcld.text.years import first_year, years_in
from marcld.vocab.codes import is_country
from marcld.vocab.namespaces import BF, BFLC, COUNTRIES, EDTF, MARCLD, STATUS, XSD

_ACTIVITIES = {
    "0": (BF.Production, BF.productionStatement),
    "1": (BF.Publication, BF.publicationStatement),
    "2": (BF.Distribution, BF.distributionStatement),
    "3": (BF.Manufacture, BF.manufactureStatement),
}
_PLACE_AGENT_DATE = (BFLC.simplePlace, BFLC.simpleAgent, BFLC.simpleDate)
# The codes of place, agent and date, each with the mark that stands before it.
_IMPRINT, _PRINTER = {"a": " ;", "b": " :", "c": ","}, {"e": " ;", "f": " :", "g": ","}
_FILM = {"f": ",", "a": ";", "d": ","}
_BRACKETS = frozenset("[]()")
_COLLECTION_DATES = {"i": "inclusive collection dates", "k": "bulk collection dates"}


@handles("260", "261", "262", "264")
def imprint(field: Field, sink: Sink) -> None:
    if field.tag == "264" and field.ind2 == "4":
        for date in field.all("c"):
            sink.text(INSTANCE, BF.copyrightDate, trim(date))
        return
    _activity(
        field, sink, "provision", field.ind2 if field.tag == "264" else "1", _FILM if field.tag == "261" else _IMPRINT
    )
    if field.tag == "260" and len(field.subfields) > len(field.all("abc")):
        _activity(field, sink, "manufacture", "3", _PRINTER)
        identifier(sink, INSTANCE, "plate", BF.PublisherNumber, trim(field.first("d")))


def _activity(field: Field, sink: Sink, name: str, function: str, marks: dict[str, str]) -> None:
    if not (written := trim(punctuated(field.subfields, marks))):
        return
    kind, statement = _ACTIVITIES.get(function, _ACTIVITIES["1"])
    node = sink.node(INSTANCE, BF.provisionActivity, name, BF.ProvisionActivity, kind)
    parts = [(code, text) for code, text in field.subfields if code in marks]
    texts = [text for _, text in parts]
    if not _BRACKETS.isdisjoint(written):
        texts = [trim_separator(unwrap(trim(text))) for text in with_whole_brackets(texts)]
        written = with_whole_brackets([written])[0]
    else:
        texts = list(map(trim, texts))
    predicates = dict(zip(marks, _PLACE_AGENT_DATE, strict=True))
    for (code, _), text in zip(parts, texts, strict=True):
        sink.text(node, predicates[code], text.lstrip())
    sink.text(INSTANCE, statement, written.lstrip())
    if field.ind1 == "3":
        sink.add(node, BF.status, STATUS.current)
    qualify(sink, node, field)


@handles_record("044")
def coded_provision(record: PublicRecord, sink: Sink) -> None:
    coded = record.fixed
    countries = [coded[15:18].rstrip(), *map(str.lower, record.texts("044a"))]
    places = [code for code in countries if is_country(code) and code != "xx" and not is_slip_for_ukraine(code, record)]
    kind = coded[6:7]
    second = edtf.year(coded[11:15]) if kind != "s" else ""
    date = edtf.publication_date(kind, coded[7:11], coded[11:15]) if coded else ""
    if kind in ("r", "p") and date.isdigit() and second.isdigit() and date < second:
        # Nothing is issued before its original. The dates are swapped, unless the imprint bears out the first.
        is_swapped = int(date) not in years_in(" ".join(record.texts("260c", "264c")))
        date, second = (second, date) if is_swapped else (date, "")
    if kind == "r":
        sink.value(WORK, BF.originDate, second, EDTF)
    elif kind == "t":
        sink.value(INSTANCE, BF.copyrightDate, second, EDTF)
    elif kind == "p" and second:
        node = sink.node(INSTANCE, BF.provisionActivity, "production", BF.ProvisionActivity, BF.Production)
        sink.value(node, BF.date, second, EDTF)
    if year := _year(date, record):
        sink.value(INSTANCE, MARCLD.publicationYear, str(year), XSD.integer)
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


def _year(date: str, record: PublicRecord) -> int | None:
    """The first year of a coded date, or else of the imprint. A decade or a century is no year."""
    if date[:4].isdigit():
        return int(date[:4])
    stated = next(filter(None, map(first_year, record.texts("260c", "264c"))), None)
    # Where a run's start is unknown, the imprint's year may be its end.
    return None if "/" in date else stated


def _main_activity(record: PublicRecord, sink: Sink, date_kind: str) -> str:
    """The node of the main statement, or failing that a node of its own."""
    if node := _main_statement(tuple(record.fields_with("260", "264")), date_kind in ("c", "d")):
        return node
    kind = {"i": BF.Production, "k": BF.Production, "p": BF.Distribution}.get(date_kind, BF.Publication)
    return sink.node(INSTANCE, BF.provisionActivity, "provision", BF.ProvisionActivity, kind)


@lru_cache(2000)
def _main_statement(fields: tuple[str, ...], is_continuing: bool) -> str:
    """The node that `imprint` makes of the first publication statement, or failing that of any statement.

    Where publishers followed one another, the dates and the status are those of none of them.
    """
    stated = [(first_side(field), field) for field in fields]
    stated = [(side, field) for side, field in stated if side.tag == "260" or side.ind2 != "4"]
    published = [(side, field) for side, field in stated if side.tag == "260" or side.ind2 == "1"]
    side, written = min(published or stated, key=lambda one: one[0].tag, default=(None, ""))
    has_succession = len(published) > 1 and (is_continuing or any(one.ind1 in "23" for one, _ in published))
    is_main = side and side.all("abc") and not has_succession
    return dependent(INSTANCE, "provision", field_key(written)) if is_main else ""
