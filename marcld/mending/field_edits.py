"""Reads a corrected field in line notation as edits to single subfields, so that the others keep their bytes."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher
from typing import NamedTuple

from marcld.model import limits
from marcld.model.record import SUBFIELD, RawField, is_control, line_notation
from marcld.records.formats.base import Damage, with_blanks
from marcld.records.formats.line_notation import parse_field

# Stands for a dollar sign that is known to be text, while a line is parsed.
_DOLLAR = "\U000f0024"


class NotAField(ValueError):
    """The text is not one field in line notation."""


class Edit(NamedTuple):
    """Replaces some of a field's parts. The first part is its tag and indicators, and the rest are its subfields."""

    start: int
    end: int
    parts: tuple[str, ...]

    def clashes_with(self, other: "Edit") -> bool:
        return self != other and self.start < other.end and other.start < self.end


def plain(text: str) -> str:
    """The text without the differences that a spreadsheet makes."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def parts_of(field: RawField) -> list[str]:
    return (field[0] + field[1]).split(SUBFIELD)


def typed_field(line: str, original: RawField | None = None) -> RawField:
    """The field that a line stands for. A dollar sign in a subfield that `original` has too is text."""
    if len(line) > limits.FIELD_CHARACTERS or any(character < " " for character in plain(line)):
        raise NotAField
    if line[:2] == "00" and line[2:3].isdigit() and line[3:4] == " ":
        # Each blank holds a place, and those at the end were trimmed with the cell.
        content = with_blanks(line[:3], line[4:], hyphens=False)
        return line[:3], content.ljust(len(original[1]) if original and line[:3] in ("006", "007", "008") else 0)
    line = line.replace("\n", " ")
    for part in parts_of(original)[1:] if original else ():
        if "$" in part:
            subfield = r"\s+".join(map(re.escape, [f"${part[0]}", *part[1:].split()]))
            line = re.sub(subfield, lambda found: "$" + found[0][1:].replace("$", _DOLLAR), line)
    try:
        tag, content = parse_field(line)
    except Damage:
        raise NotAField from None
    if tag == "LDR" or is_control(tag) or SUBFIELD not in content:
        raise NotAField
    return tag, content.replace(_DOLLAR, "$")


def edits_between(original: RawField, line: str) -> list[Edit]:
    """The edits that turn a field into a line, without what differs only because the notation cannot show it."""
    edits = _edits(original, line)
    if is_control(original[0]):
        return edits
    try:
        misread = _edits(original, line_notation(*original))
    except NotAField:
        misread = []
    if any(edit.clashes_with(other) for edit in edits for other in misread):
        raise NotAField
    return [edit for edit in edits if edit not in misread]


def edits_beneath(original: RawField, shown: RawField, line: str) -> list[Edit]:
    """The edits that turn a field's public form into a line, as edits to the field. What was not shown stays."""
    parts, seen = parts_of(original), parts_of(shown)
    codes = {part[:1] for part in seen[1:]}
    places = [0, *(at for at, part in enumerate(parts) if at and part[:1].lower() in codes), len(parts)]
    if len(places) != len(seen) + 1:
        raise NotAField
    edits = []
    for edit in edits_between(shown, line):
        start, end = places[edit.start], places[edit.end]
        unseen = [parts[at] for at in range(start, end) if at not in places]
        edits.append(Edit(start, end, (*edit.parts, *unseen)))
    return edits


def _edits(original: RawField, line: str) -> list[Edit]:
    new = parts_of(typed_field(line, original))
    if is_control(original[0]):
        return [Edit(0, 1, tuple(new))] if new != parts_of(original) else []
    old = parts_of(original)
    shown = [at for at, part in enumerate(old) if part]
    keys = [old[0], *(_key(old[at]) for at in shown[1:])], [new[0], *map(_key, new[1:])]
    places, edits = [*shown, len(old)], []
    for operation, start, end, new_start, new_end in SequenceMatcher(None, *keys, autojunk=False).get_opcodes():
        if operation == "replace" and end - start == new_end - new_start:
            edits += [Edit(at, at + 1, (part,)) for at, part in zip(places[start:end], new[new_start:], strict=False)]
        elif operation != "equal":
            edits.append(Edit(places[start], places[end], tuple(new[new_start:new_end])))
    return edits


def _key(part: str) -> str:
    """A subfield as it is compared: the notation is read with its codes in small letters."""
    return part[:1].lower() + plain(part[1:])


def edited(original: RawField, edits: Iterable[Edit]) -> RawField:
    """The field after some edits, which must not clash."""
    parts = parts_of(original)
    in_order = sorted(dict.fromkeys(edits), key=lambda edit: (edit.start, edit.end))
    for edit in reversed(in_order):
        parts[edit.start : edit.end] = edit.parts
    text = SUBFIELD.join(parts)
    return text[:3], text[3:]


def is_shown_as(field: RawField, line: str) -> bool:
    return line.startswith(field[0]) and plain(line_notation(*field)) == plain(line)
