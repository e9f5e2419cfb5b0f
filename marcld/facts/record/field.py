"""A record as the rules see it: private data removed, text in NFC, and each 880 joined to its partner.

Such a *public field* is one string, so that it is cheap to store and to use as a cache key:
the tag, the content, and for each 880 `PARALLEL`, its language tag, `LANGUAGE_END` and its content.
An 880 with no partner has the tag that it names, and no content of its own before `PARALLEL`.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import compress, count
from operator import itemgetter
from typing import Any
from zlib import crc32

from marcld.model.record import SUBFIELD

PARALLEL = "\x1d"
LANGUAGE_END = "\x1c"

_SUBFIELDS = re.compile(f"{SUBFIELD}([^{SUBFIELD}]) *+([^{SUBFIELD}]*[^{SUBFIELD} ])").findall
_TAG = itemgetter(slice(3))


class Field:
    """One script's side of a public field. Subfield values are stripped, and none is empty."""

    __slots__ = ("content", "context", "ind1", "ind2", "language", "subfields", "tag")

    def __init__(self, tag: str, content: str, language: str = "", context: Any = None) -> None:
        self.tag = tag
        self.content = content
        self.language = language
        self.ind1 = content[:1]
        self.ind2 = content[1:2]
        self.subfields: list[tuple[str, str]] = _SUBFIELDS(content)
        # What the rule's `context` function said of the record.
        self.context = context

    def first(self, code: str) -> str:
        for found, value in self.subfields:
            if found == code:
                return value
        return ""

    def all(self, codes: str) -> list[str]:
        return [value for code, value in self.subfields if code in codes]

    def join(self, codes: str, separator: str = " ") -> str:
        return separator.join([value for code, value in self.subfields if code in codes])


def sides(public_field: str) -> list[Field]:
    """The regular field, if there is one, and then each of its 880s."""
    tag = public_field[:3]
    if PARALLEL not in public_field:
        return [Field(tag, public_field[3:])]
    regular, *parallels = public_field[3:].split(PARALLEL)
    found = [Field(tag, regular)] if regular else []
    for parallel in parallels:
        language, _, content = parallel.partition(LANGUAGE_END)
        found.append(Field(tag, content, language))
    return found


def field_key(public_field: str) -> str:
    """Names a field's nodes by its content, so that editing one field renames no other's.

    Spaces do not count, since file formats differ in those round a subfield code.
    """
    data = public_field.encode()
    return hex(crc32(data[:5] + data[5:].replace(b" ", b"")))[2:]


class PublicRecord:
    """`fields[n]` comes from `Record.fields[n]`, and is empty where that was withheld or is a paired 880."""

    __slots__ = ("by_tag", "fields", "fixed", "leader", "profile", "tags")

    def __init__(self, leader: str, fields: list[str], profile: str, tags: Sequence[str] = ()) -> None:
        self.leader = leader
        self.fields = fields
        self.profile = profile
        self.tags = tags or list(map(_TAG, fields))
        # The first field of each tag.
        self.by_tag = dict(zip(self.tags[::-1], fields[::-1]))  # noqa: B905  (the keyword is slow to pass)
        # The 008, which is absent or has 40 characters.
        self.fixed = self.by_tag.get("008", "")[3:]

    def positions(self, tags: frozenset[str]) -> Iterator[int]:
        return compress(count(), map(tags.__contains__, self.tags))

    def control(self, tag: str) -> str:
        return self.by_tag.get(tag, "")[3:]

    def first(self, tag: str) -> Field | None:
        return sides(self.by_tag[tag])[0] if tag in self.by_tag else None

    def all(self, tag: str) -> list[Field]:
        """The first side of each field with this tag."""
        if tag not in self.by_tag:
            return []
        return [sides(self.fields[position])[0] for position in self.positions(frozenset([tag]))]
