"""What kind of thing a record describes, from its leader and coded fields."""

from typing import NamedTuple

from marcld.facts.record.field import PublicRecord, values_of
from marcld.vocab.codes import type_code
from marcld.vocab.tables import table


class RecordType(NamedTuple):
    """What Leader/06 says: a row of `vocab/data/record_types.tsv`."""

    classes: str = ""
    content: str = ""
    layout: str = ""
    category: str = "mixed"
    material: str = ""


_TYPES = {code: RecordType(*(cell.strip("-") for cell in cells)) for code, *cells in table("record_types")}


def record_type(leader: str) -> RecordType:
    return _TYPES.get(leader[6:7]) or RecordType()


def layout_of(leader: str) -> str:
    """Which definition of 008/18-34 holds."""
    return record_type(leader).layout or ("serial" if leader[6] == "a" and leader[7] in "bis" else "book")


def is_online(record: PublicRecord) -> bool:
    carriers = [record.control("007")[:2], *values_of(record.field("338"), "b")]
    return _form_of_item(record) in ("o", "s") or "cr" in carriers


def carrier_of(record: PublicRecord) -> str:
    """`o` for online, else the form of item in 008, with one code for all microforms. Empty for ordinary print."""
    if is_online(record):
        return "o"
    form = _form_of_item(record)
    # The code alone is often left over from the record that this one was copied from.
    is_borne_out = record.has_any("338", "533") or bool(record.text("245h"))
    if record.control("007")[:1] == "h" or (form in ("a", "b", "c") and is_borne_out):
        return "a"
    return form if form in ("d", "f", "q") else ""


def _form_of_item(record: PublicRecord) -> str:
    at = 29 if record.leader[6] in "efgkor" else 23
    return record.fixed[at : at + 1]


def content_type(record: PublicRecord) -> str:
    """A record's main content type. The leader decides, as only some records of one expression have a 336."""
    stated = record.first("336") if record.leader[6] in "mopr" else None
    code = type_code("content", stated.first("b"), stated.first("a")) if stated else ""
    return code or record_type(record.leader).content or "txt"
