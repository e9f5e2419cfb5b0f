"""The form in which the store keeps a public record until it is described."""

from typing import NamedTuple

from marcld.facts.packing import pack, unpack
from marcld.facts.record.field import PublicRecord
from marcld.facts.record.public import FIELD_END


class Body(NamedTuple):
    record: PublicRecord
    # The form of each heading, by field position.
    headings: dict[int, int]


def pack_body(record: PublicRecord, headings: dict[int, int]) -> bytes:
    return pack((record.leader, FIELD_END.join(record.fields), record.profile, headings))


def unpack_body(data: bytes) -> Body:
    leader, text, profile, headings = unpack(data)
    return Body(PublicRecord(leader, text.split(FIELD_END), profile), headings)
