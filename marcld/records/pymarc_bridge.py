"""pymarc's records, which the API gives and takes."""

from collections.abc import Iterable, Iterator

import pymarc

from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.model.record import Record, Unreadable, is_control, join_subfields, split_subfields
from marcld.records.formats.base import Damage, indicators, plain_value, with_blanks
from marcld.records.reading import RecordsAtHand, checked

# pymarc takes only 00X for control fields, so these carry their value in $a.
_ALEPH_CONTROL_FIELDS = ("FMT", "SYS")


def to_pymarc(record: Record) -> pymarc.Record:
    result = pymarc.Record(force_utf8=True)
    result.leader = pymarc.Leader(f"{record.leader[:9]}a22{record.leader[12:20]}4500")
    for tag, content in record.fields:
        if tag.startswith("00") and tag.isdigit():
            result.add_field(pymarc.Field(tag, data=content))
            continue
        content = f"  \x1fa{content}" if is_control(tag) else content.ljust(2)
        subfields = [pymarc.Subfield(*subfield) for subfield in split_subfields(content)]
        result.add_field(pymarc.Field(tag, pymarc.Indicators(content[0], content[1]), subfields))
    return result


def at_hand(records: Iterable[object], dialect: str) -> RecordsAtHand:
    def read() -> Iterator[Record | Unreadable]:
        for number, record in enumerate(records, 1):
            if not isinstance(record, pymarc.Record | None):
                raise UsageError(say("given.no_records", kind=type(record).__name__))
            yield from_pymarc(record, number, dialect)

    return RecordsAtHand("records", read)


def from_pymarc(record: pymarc.Record | None, number: int, dialect: str = "") -> Record | Unreadable:
    """None is what pymarc's reader gives for a record that it cannot read."""
    if record is None:
        return Unreadable("records", number, Damage("no_fields").fault)
    leader, fields = str(record.leader), []
    for field in record.fields:
        if field.control_field or field.tag in _ALEPH_CONTROL_FIELDS:
            content = with_blanks(field.tag, plain_value(_text(field.data or field.value())), hyphens="-" in leader)
        else:
            subfields = [(code[:1] or "a", plain_value(_text(value))) for code, value in field.subfields]
            content = join_subfields(indicators((field.indicator1 or " ")[0] + field.indicator2), subfields)
        fields.append((field.tag, content))
    return checked(Record(with_blanks("LDR", leader, hyphens=True), fields), "records", number, dialect)


def _text(value: str | bytes | None) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else value or ""
