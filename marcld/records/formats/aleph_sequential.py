"""Aleph sequential: a field on each line, after the record's system number."""

import re
from collections.abc import Iterator

from marcld.model.findings import Fault
from marcld.model.privacy import Privacy
from marcld.model.record import SUBFIELD, RawField, Record, is_control
from marcld.records.formats.base import Encodings, decode, indicators, plain_value, repaired, with_blanks
from marcld.records.formats.lines import field_lines, trimmed
from marcld.records.formats.mistyped import MistypedField

_NUMBER_AND_TAG = rb"[\r\n](?:\xef\xbb\xbf)?[ \t\xc2\xa0\x22]*+(\d{9})[ \t\xc2\xa0]++(\w{3})"
_LINE_START = re.compile(_NUMBER_AND_TAG)
_UNMISTAKABLE_LINE = re.compile(_NUMBER_AND_TAG + rb"(?:[^\r\n$]{0,16}\$\$|(?<=LDR|FMT)[ \t\xc2\xa0])")
# The script code `L` is left out by some sites. Editors turn the gaps into tabs or non-breaking spaces.
_LINE = re.compile(
    r"[ \t\xa0]*+([0-9]{9})[ \t\xa0]++([0-9A-Za-z_]{3})"
    r"(?:\t?([^\t$]{0,2})\s{1,8}(?:[Ll](?:\s|$)|[A-Z]\s(?=\$\$))|\t?([^\t$]{0,2})(?:\s|$|(?=\$\$))|)(.*)",
    re.S,
)
_NEW_SUBFIELD = f"{SUBFIELD}9^{SUBFIELD}"
_SAME_SUBFIELD = f"{SUBFIELD}9^^{SUBFIELD}"


def recognises(head: bytes) -> bool:
    return bool(_UNMISTAKABLE_LINE.search(b"\n" + head))


def boundaries(buffer: bytes) -> Iterator[int]:
    """Where the number changes, or a second record has the same number."""
    number, seen = b"", set[bytes]()
    # The added line end makes a match's start the line's place in the buffer.
    for line in _LINE_START.finditer(b"\n" + buffer):
        line_number, tag = line.groups()
        if line_number != number or tag in seen:
            yield line.start()
            number, seen = line_number, set()
        if tag in (b"LDR", b"FMT"):
            seen.add(tag)


def _tag_of(line: str) -> str:
    match = _LINE.match(line)
    return match[2].upper() if match else ""


def parse(piece: bytes, encodings: Encodings, privacy: Privacy) -> Record | None:
    faults: list[Fault] = []
    leader, number, hyphens = "", "", False
    # Each tag with the pieces of its content.
    fields: list[tuple[str, list[str]]] = []
    lines = field_lines(plain_value(decode(piece, encodings, faults)), _tag_of, privacy, faults)
    for text in lines:
        if isinstance(text, MistypedField):
            tag, content = text.raw
            fields.append((tag, [content]))
            continue
        line = _LINE.match(text)
        assert line
        number, tag, content = line[1], line[2].upper(), line[5]
        if tag == "LDR":
            leader, hyphens = with_blanks(tag, trimmed(tag, content), hyphens=True), "-" in content
        elif is_control(tag):
            content = trimmed(tag, content.removeprefix("$$a"))
            if tag != "SYS":
                fields.append((tag, [with_blanks(tag, content, hyphens=hyphens).replace("^", " ")]))
        else:
            _add_data_field(fields, tag, indicators(line[3] or line[4] or ""), _subfields(content.lstrip()), faults)
    joined: list[RawField] = [
        (tag, pieces[0] if is_control(tag) else "".join(pieces).rstrip(" \t").ljust(2)) for tag, pieces in fields
    ]
    return Record(leader, [*joined, ("SYS", number)], faults=faults) if lines else None


def _subfields(content: str) -> str:
    # In `US$$$b` the first dollar sign is text.
    return re.sub(r"\$\$(?!\$)", SUBFIELD, content) if "$$$" in content else content.replace("$$", SUBFIELD)


def _add_data_field(
    fields: list[tuple[str, list[str]]], tag: str, written: str, subfields: str, faults: list[Fault]
) -> None:
    """Joins the pieces of a field that was too long for one line."""
    if subfields.startswith((_NEW_SUBFIELD, _SAME_SUBFIELD)):
        if fields and fields[-1][0] == tag:
            pieces = fields[-1][1]
            if (before := pieces[-1].rstrip(" \t")).endswith("^"):
                pieces[-1] = before[:-1] + " "
            pieces.append(subfields[6:] if subfields.startswith(_SAME_SUBFIELD) else subfields[3:])
            return
        faults.append(repaired(tag, "lone_continuation", len(fields)))
        subfields = subfields[subfields.index(SUBFIELD, 1) :]
    fields.append((tag, [written + subfields]))
