"""The leader, and the record's own history: 001, 003, 005, 008/00-05, 038, 040 and 042."""

import re
from datetime import datetime
from functools import lru_cache

from marcld.facts.record.field import Field, PublicRecord
from marcld.facts.record.material import RecordType, record_type
from marcld.mapping.patterns import coded, identifier, labelled, listed
from marcld.mapping.rules import handles, handles_record
from marcld.mapping.sink import INSTANCE, WORK, Sink, dependent, reusing_lines
from marcld.text import edtf
from marcld.vocab.codes import is_language
from marcld.vocab.namespaces import BF, BFLC, CONTENT_TYPES, LANGUAGES, RDF, STATUS, XSD, lc_vocabulary

_LEVELS = {
    "a": ("Monograph", "mono"), "m": ("Monograph", "mono"), "b": ("Serial", "serl"), "s": ("Serial", "serl"),
    "c": ("Collection", "mulm"), "d": ("Collection", "mono"), "i": ("Integrating", "intg"),
}  # fmt: skip
_ENCODING_LEVELS = {" ": "f", "1": "1", "2": "2", "3": "3", "4": "4", "5": "5", "7": "7", "8": "8"}
_CONVENTIONS = {"a": "aacr", "c": "isbd", "i": "isbd"}
_TIME = re.compile(r"[0-9]{14}")
_ISSUANCE, _CONVENTION = lc_vocabulary("issuance"), lc_vocabulary("descriptionConventions")
_DESCRIPTION, _CREATION = dependent(WORK, "description"), dependent(WORK, "created")


@handles_record("001", "003", "005", "FMT", "SYS", "STA", "DEL", "942", "999")
def record_itself(record: PublicRecord, sink: Sink) -> None:
    _add_types(sink, record_type(record.leader), record.leader[7], "334" in record, "336" in record)
    _add_description(sink, record.leader[17], record.leader[18])
    entered = _day_entered(record.fixed[:6])
    if entered or "040" in record:
        sink.add(sink.node(WORK, BF.adminMetadata, "created", BF.AdminMetadata), BF.status, STATUS.n)
        sink.value(_CREATION, BF.date, entered, XSD.date)
    if number := identifier(sink, _DESCRIPTION, "id", BF.Local, record.control("001").strip()):
        coded(sink, number, BF.assigner, "assigner", BF.Agent, record.control("003").strip())
    if time := _moment(record.control("005")):
        change = sink.node(WORK, BF.adminMetadata, "changed", BF.AdminMetadata)
        sink.add(change, BF.status, STATUS.c)
        sink.value(change, BF.date, time, XSD.dateTime)


@reusing_lines
def _add_types(sink: Sink, kind: RecordType, level_code: str, states_issuance: bool, states_content: bool) -> None:
    level, issuance = _LEVELS.get(level_code, ("", ""))
    for name in filter(None, ("Work", *kind.classes.split(), level)):
        sink.add(WORK, RDF.type, BF[name])
    sink.add(WORK, BF.hasInstance, INSTANCE)
    sink.add(INSTANCE, RDF.type, BF.Instance)
    sink.add(INSTANCE, BF.instanceOf, WORK)
    if issuance and not states_issuance:
        sink.add(INSTANCE, BF.issuance, _ISSUANCE[issuance])
    if kind.content and not states_content:
        sink.add(WORK, BF.content, CONTENT_TYPES[kind.content])


@reusing_lines
def _add_description(sink: Sink, encoding_level: str, cataloguing_form: str) -> None:
    sink.node(WORK, BF.adminMetadata, "description", BF.AdminMetadata)
    if level := _ENCODING_LEVELS.get(encoding_level):
        sink.add(_DESCRIPTION, BFLC.encodingLevel, lc_vocabulary("menclvl")[level])
    if convention := _CONVENTIONS.get(cataloguing_form):
        sink.add(_DESCRIPTION, BF.descriptionConventions, _CONVENTION[convention])


@lru_cache(4000)
def _day_entered(coded_day: str) -> str:
    # MARC began in 1966, so two digits are enough until 2066.
    date = edtf.day(("19" if coded_day >= "66" else "20") + coded_day) if coded_day.isdigit() else ""
    return date if len(date) == len("1966-01-01") else ""


def _moment(coded_time: str) -> str:
    if not _TIME.match(coded_time):
        return ""
    try:
        return datetime.fromisoformat(f"{coded_time[:8]}T{coded_time[8:14]}").isoformat()
    except ValueError:
        return ""


@handles("040")
def cataloguing_source(field: Field, sink: Sink) -> None:
    coded(sink, _CREATION, BF.agent, "agent", BF.Agent, field.first("a"))
    if is_language(language := field.first("b").lower()):
        sink.add(_DESCRIPTION, BF.descriptionLanguage, LANGUAGES[language])
    vocabulary = "descriptionConventions"
    for code in field.all("e"):
        listed(sink, _DESCRIPTION, BF.descriptionConventions, vocabulary, code, BF.DescriptionConventions)
    for modifier in field.all("d")[-1:]:
        coded(sink, _DESCRIPTION, BF.descriptionModifier, "modifier", BF.Agent, modifier)


@handles("042")
def authentication(field: Field, sink: Sink) -> None:
    for code in field.all("a"):
        listed(sink, _DESCRIPTION, BF.descriptionAuthentication, "marcauthen", code, BF.DescriptionAuthentication)


@handles("038")
def licensor(field: Field, sink: Sink) -> None:
    labelled(sink, _DESCRIPTION, BFLC.metadataLicensor, "licensor", field.first("a"), BFLC.MetadataLicensor)


@handles("CAT")
def cataloguer(field: Field, sink: Sink) -> None:
    """Aleph's CAT, which is withheld unless the configuration lets it in."""
    labelled(sink, _DESCRIPTION, BF.descriptionModifier, f"by-{sink.key}", field.first("a"), BF.Agent)
