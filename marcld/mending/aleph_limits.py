"""The size of a record that Aleph takes, as its Staff User's Guide gives it (Cataloging, section 4.2)."""

from marcld.messages import say
from marcld.model.record import SUBFIELD, Record
from marcld.records.writing import UnwritableRecord

_MOST_BYTES, _MOST_SUBFIELDS = 45_000, 5_000
# Allowed for the length, the tag and the script code that go with each field.
_BYTES_FOR_FIELD = 8


def refuse_too_large(before: Record, after: Record) -> None:
    """Raises `UnwritableRecord` for a change that makes a record grow to more than Aleph takes."""
    for wording, size, limit in (
        ("rewrite.aleph_bytes", _bytes, _MOST_BYTES),
        ("rewrite.aleph_subfields", _subfields, _MOST_SUBFIELDS),
    ):
        if size(after) > limit and size(after) > size(before):
            raise UnwritableRecord(after, say(wording, count=size(after), limit=limit))


def _bytes(record: Record) -> int:
    contents = [record.leader, *(content.replace(SUBFIELD, "$$") for tag, content in record.fields if tag != "SYS")]
    return sum(_BYTES_FOR_FIELD + len(content.encode(errors="replace")) for content in contents)


def _subfields(record: Record) -> int:
    return sum(content.count(SUBFIELD) for _, content in record.fields)
