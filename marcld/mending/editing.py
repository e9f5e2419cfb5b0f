"""Changes a record's fields as they were written, so that no repair of the reader's slips in."""

from collections.abc import Iterable

from marcld.model.record import SUBFIELD, RawField, Record, is_control
from marcld.records.repair import repair


def written_fields(record: Record) -> list[RawField]:
    """A copy of the fields as they were written, field for field with `record.fields`."""
    return list(record.written_fields)


def editable_field(record: Record, position: int) -> RawField:
    """The field as written, unless it took a repair to tell its subfields apart."""
    repaired = record.fields[position]
    written = record.written_fields[position]
    is_alike = written[1].count(SUBFIELD) == repaired[1].count(SUBFIELD) and written[1][2:3] == repaired[1][2:3]
    return written if is_alike or is_control(repaired[0]) else repaired


def with_fields(record: Record, fields: list[RawField]) -> Record:
    """The record that would be read if it had been written with these fields. The same one if it was."""
    if fields == written_fields(record):
        return record
    leader = record.written_leader
    result = Record(leader, fields, record.file, record.number, record.oai_identifier)
    repair(result)
    return result


def insert_fields(fields: list[RawField], new: Iterable[RawField], *, first: bool = False) -> None:
    """Inserts fields in tag order, after those with their own tag or `first`. There may be thousands of one tag."""
    by_tag: dict[str, list[RawField]] = {}
    for tag, content in new:
        by_tag.setdefault(tag, []).append((tag, content))
    for tag, same in by_tag.items():
        place = _place_for([other for other, _ in fields], tag, first)
        fields[place:place] = same


def _place_for(tags: list[str], tag: str, first: bool) -> int:
    same = [at for at, other in enumerate(tags) if other == tag]
    lower = [at for at, one in enumerate(tags) if one == "FMT" or (one < tag if tag.isdigit() else one != "SYS")]
    return same[0] if first and same else max(same or lower, default=-1) + 1
