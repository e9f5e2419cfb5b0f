"""The light record that readers make and writers take. pymarc's is used only at the API's edge."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from marcld.model.findings import Fault

SUBFIELD = "\x1f"

# (tag, content). The tag has three characters. A control field's content is its text, with blanks
# as spaces. A data field's is two indicators and then its subfields, as in ISO 2709:
# "10\x1faКобзар /\x1fcТарас Шевченко."
RawField: TypeAlias = tuple[str, str]


def is_control(tag: str) -> bool:
    """Aleph's format code and system number travel as the control fields FMT and SYS."""
    return tag.startswith("00") or tag in ("FMT", "SYS")


def as_aleph_number(number: str) -> str:
    """A system number with the zeros that Aleph writes before it."""
    return number.zfill(9)


def split_subfields(content: str) -> list[tuple[str, str]]:
    """The (code, value) pairs of a data field, exactly as written."""
    return [(part[0], part[1:]) for part in content.split(SUBFIELD)[1:] if part]


def split_exactly(content: str) -> tuple[str, list[tuple[str, str]]]:
    """What `join_subfields` would make this very content of, however damaged: a bare delimiter has an empty code."""
    indicators, *parts = content.split(SUBFIELD)
    return indicators, [(part[:1], part[1:]) for part in parts]


def join_subfields(indicators: str, subfields: list[tuple[str, str]]) -> str:
    return indicators + "".join([SUBFIELD + code + value for code, value in subfields])


def indicators_of(content: str) -> str:
    return content[:2]


def subfield_values(content: str, codes: str) -> list[str]:
    """The values of these subfields, exactly as written."""
    return [value for code, value in split_subfields(content) if code in codes]


def first_value(content: str, code: str) -> str:
    """The value of the first such subfield, exactly as written. Empty if there is none."""
    return content.partition(SUBFIELD + code)[2].partition(SUBFIELD)[0]


def has_code(content: str, code: str) -> bool:
    return SUBFIELD + code in content


def with_subfield(content: str, code: str, value: str, before: str = "") -> str:
    """The content with one more subfield: ahead of the first whose code is `before`, or else at the end."""
    head, mark, tail = content.partition(SUBFIELD + before) if before else (content, "", "")
    return f"{head}{SUBFIELD}{code}{value}{mark}{tail}"


def with_value(content: str, code: str, value: str, old: str | None = None) -> str:
    """The content with a new value in the first such subfield, or in the first that holds `old`."""
    head, *parts = content.split(SUBFIELD)
    for at, part in enumerate(parts):
        if part[:1] == code and old in (None, part[1:], part[1:].strip()):
            parts[at] = code + value
            break
    return SUBFIELD.join([head, *parts])


def line_notation(tag: str, content: str) -> str:
    """A field as a cataloguer writes it: `245 10 $a Кобзар / $c Тарас Шевченко.`"""
    if is_control(tag):
        return f"{tag} {content}"
    subfields = " ".join(f"${code} {value}" for code, value in split_subfields(content))
    return f"{tag} {content[:2].replace(' ', '#')} {subfields}"


class Conversion(NamedTuple):
    """Where a record that was read as UNIMARC came from. Positions are those of the original's fields."""

    original: "Record"
    # For each MARC 21 field, the position of the field that it was made from, or -1 if of several.
    sources: list[int]
    # What was not carried over: a position and the codes of its subfields, or none for the whole field.
    left_behind: list[tuple[int, str]]
    # How many whole fields the configuration kept out by their UNIMARC tags.
    withheld: int = 0

    def not_carried(self, is_mapped: list[bool]) -> list[str]:
        """The tags, and subfields as `010$9`, that reach no rule. `is_mapped` is told of each MARC 21 field."""
        fields, pairs = self.original.fields, list(zip(self.sources, is_mapped, strict=False))
        lost = {at for at, mapped in pairs if at >= 0 and not mapped} - {at for at, mapped in pairs if mapped}
        lost |= {at for at, codes in self.left_behind if not codes}
        subfields = [f"{fields[at][0]}${code}" for at, codes in self.left_behind if at not in lost for code in codes]
        return [fields[at][0] for at in lost] + subfields


@dataclass(slots=True)
class Record:
    """One MARC record, repaired: a 24-character leader, and no control character but `SUBFIELD`.

    The text keeps its Unicode form and its non-filing marks, so that it can be written back.
    """

    leader: str
    fields: list[RawField]
    # Where it was read: the file as the user named it, and its place there, from 1.
    file: str = ""
    number: int = 0
    oai_identifier: str = ""
    # What the reader repaired or overrode.
    faults: list[Fault] = field(default_factory=list)
    # The leader and fields before any repair, field for field. None when no repair changed them.
    as_written: tuple[str, list[RawField]] | None = None
    unimarc: Conversion | None = None

    @property
    def typed(self) -> "Record":
        """The record in the library's own format: this one, or the UNIMARC that it was converted from."""
        return self.unimarc.original if self.unimarc else self

    @property
    def written_leader(self) -> str:
        """The leader before any repair."""
        return self.as_written[0] if self.as_written else self.leader

    @property
    def written_fields(self) -> list[RawField]:
        """The fields before any repair."""
        return self.as_written[1] if self.as_written else self.fields

    def values(self, tag: str, code: str = "") -> list[str]:
        """A subfield's stripped values in all fields with the tag, or a control field's texts."""
        contents = [content for found, content in self.fields if found == tag]
        if is_control(tag):
            return [content.strip() for content in contents]
        return [value.strip() for content in contents for value in subfield_values(content, code)]


class Unreadable(NamedTuple):
    """A record that could not be read, or one in a format that marcld does not read."""

    file: str
    number: int
    fault: Fault
    # Its system number or 001, if that much could be seen.
    identifier: str = ""
