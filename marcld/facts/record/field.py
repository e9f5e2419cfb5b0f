"""A record as the rules see it: private data removed, text in NFC, and each 880 joined to its partner.

Such a *public field* is one string, so that it is cheap to store and to use as a cache key:
the tag, the content, and for each 880 `PARALLEL`, its language tag, `LANGUAGE_END` and its content.
An 880 with no partner has the tag that it names, and no content of its own before `PARALLEL`.
Only this module knows that. To all others a public field is opaque, and is read with the functions here.
"""

import re
from collections.abc import Container, Iterable, Iterator
from functools import cache
from itertools import compress, count
from operator import itemgetter
from typing import Any

from marcld.model.keys import content_key
from marcld.model.record import SUBFIELD

PARALLEL = "\x1d"
LANGUAGE_END = "\x1c"

_SUBFIELDS = re.compile(f"{SUBFIELD}([^{SUBFIELD}]) *+([^{SUBFIELD}]*[^{SUBFIELD} ])").findall
_ENDS = f"{SUBFIELD}{PARALLEL}"
_VALUE = f" *+([^{_ENDS}]*[^{_ENDS} ])"
_SUBFIELDS_OF_ALL_SIDES = re.compile(f"{SUBFIELD}([^{_ENDS}]){_VALUE}").findall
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


def public_field_of(tag: str, content: str) -> str:
    return tag + content


def with_parallels(public_field: str, parallels: Iterable[tuple[str, str]]) -> str:
    """The field with its 880s, each a language tag and a content."""
    return public_field + "".join([PARALLEL + language + LANGUAGE_END + content for language, content in parallels])


def tag_of(public_field: str) -> str:
    return public_field[:3]


def content_of(public_field: str) -> str:
    """The indicators and subfields of a field that has no 880."""
    return public_field[3:]


def has_parallel(public_field: str) -> bool:
    return PARALLEL in public_field


def has_subfield(public_field: str, codes: str) -> bool:
    """Whether any side has one of the codes. Cheap, so ask it before `sides` where the answer is mostly no."""
    for code in codes:  # noqa: SIM110  (a generator would cost more than the test)
        if SUBFIELD + code in public_field:
            return True
    return False


def subfields_of(public_field: str) -> list[tuple[str, str]]:
    """The (code, value) pairs of all sides together."""
    return _SUBFIELDS_OF_ALL_SIDES(public_field)


def values_of(public_field: str, codes: str) -> list[str]:
    """The values of these subfields on all sides."""
    return _value_pattern(codes).findall(public_field)


@cache
def _value_pattern(codes: str) -> re.Pattern[str]:
    return re.compile(f"{SUBFIELD}[{re.escape(codes)}]{_VALUE}" if codes else "(?!)")


def first_value(public_field: str, code: str) -> str:
    """The first such subfield of the `first_side`."""
    if PARALLEL in public_field:
        return first_side(public_field).first(code)
    return found[1] if (found := _value_pattern(code).search(public_field)) else ""


def first_in_any(public_field: str, codes: str) -> str:
    """The first of `values_of`, if there is one."""
    return found[1] if (found := _value_pattern(codes).search(public_field)) else ""


def with_value(public_field: str, code: str, value: str) -> str:
    """The field with this value in each such subfield that has any."""
    return _value_pattern(code).sub(lambda _: SUBFIELD + code + value, public_field)


def first_side(public_field: str) -> Field:
    """The regular field, or the 880 that stands alone."""
    return sides(public_field)[0] if PARALLEL in public_field else Field(public_field[:3], public_field[3:])


def sides(public_field: str, context: Any = None) -> list[Field]:
    """The regular field, if there is one, and then each of its 880s."""
    tag = public_field[:3]
    if PARALLEL not in public_field:
        return [Field(tag, public_field[3:], "", context)]
    regular, *parallels = public_field[3:].split(PARALLEL)
    found = [Field(tag, regular, "", context)] if regular else []
    for parallel in parallels:
        language, _, content = parallel.partition(LANGUAGE_END)
        found.append(Field(tag, content, language, context))
    return found


def field_key(public_field: str) -> str:
    """Names a field's nodes. Published IRIs hold it, so the packed form that it is made of must not change."""
    return content_key(public_field)


class PublicRecord:
    """A record's public fields. `fields[n]` comes from `Record.fields[n]`, and is empty if withheld or a paired 880."""

    __slots__ = ("_first", "fields", "fixed", "leader", "profile", "tags")

    def __init__(self, leader: str, fields: list[str], profile: str, tags: list[str] | None = None) -> None:
        """`tags` are those of `fields`, from a caller that has them already."""
        self.leader = leader
        self.fields = fields
        self.profile = profile
        self.tags = tags or list(map(_TAG, fields))
        # The first field of each tag.
        self._first = dict(zip(self.tags[::-1], fields[::-1]))  # noqa: B905  (the keyword is slow to pass)
        # The 008, which is absent or has 40 characters.
        self.fixed = self._first.get("008", "")[3:]

    def __contains__(self, tag: str) -> bool:
        return tag in self._first

    @property
    def is_continuing(self) -> bool:
        """Whether it is a serial or an integrating resource."""
        return self.leader[7] in "si"

    def has_any(self, *tags: str) -> bool:
        return not self._first.keys().isdisjoint(tags)

    def positions(self, tags: Container[str]) -> Iterator[int]:
        return compress(count(), map(tags.__contains__, self.tags))

    def position(self, tag: str) -> int:
        """Where the first field with this tag stands. There must be one."""
        return self.tags.index(tag)

    def field(self, tag: str) -> str:
        """The first public field with this tag, or an empty one."""
        return self._first.get(tag, "")

    def fields_with(self, *tags: str) -> list[str]:
        """The public fields with these tags, in the record's order."""
        present = self._first.keys() & tags
        if len(present) == 1:
            return self._repeats(present.pop())
        return list(compress(self.fields, map(present.__contains__, self.tags))) if present else []

    def _repeats(self, tag: str) -> list[str]:
        """The fields with a tag that the record has."""
        if (times := self.tags.count(tag)) == 1:
            return [self._first[tag]]
        found, at = [], -1
        for _ in range(times):
            at = self.tags.index(tag, at + 1)
            found.append(self.fields[at])
        return found

    def control(self, tag: str) -> str:
        return self._first.get(tag, "")[3:]

    def first(self, tag: str) -> Field | None:
        return first_side(self._first[tag]) if tag in self._first else None

    def all(self, tag: str) -> list[Field]:
        """The first side of each field with this tag."""
        return list(map(first_side, self._repeats(tag))) if tag in self._first else []

    def sides(self, tag: str) -> list[Field]:
        """Every side of the first field with this tag."""
        return sides(self._first[tag]) if tag in self._first else []

    def text(self, path: str) -> str:
        """The first value that a path such as `250a` or `245np` finds in the first field with its tag."""
        field = self._first.get(path[:3])
        return found[1] if field and (found := _value_pattern(path[3:]).search(field)) else ""

    def texts(self, *paths: str) -> list[str]:
        """Every value that the paths find, path by path, in repeated fields and 880s too."""
        found: list[str] = []
        for path in paths:
            for field in self._repeats(path[:3]) if path[:3] in self._first else ():
                found += values_of(field, path[3:])
        return found
