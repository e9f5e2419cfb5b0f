"""Aleph's print format 001: a tag on one line, its content on the next, and an empty line after each field."""

import re
from collections.abc import Iterator

from marcld.model.findings import Fault
from marcld.model.privacy import Privacy
from marcld.model.record import RawField, Record, is_control
from marcld.records.formats.base import Encodings, decode, indicators, plain_value, record_of, text_lines, with_blanks
from marcld.records.formats.mistyped import MistypedField, mistyped_field, parted

_OPENER = re.compile(rb"[\r\n](?:\xef\xbb\xbf)?[ \t]{0,40}(FMT|LDR)[ \t]*+(?=[\r\n])")
_TAG_THEN_SUBFIELD = re.compile(rb"[\r\n][ \t]{0,40}\d{3}[ \d]{0,2}[ \t]*+(?:\r{0,2}\n|\r)[ \t]*+\|\w ")
_SHORTEST_WRAPPED_LINE = 50
_TAG_LINE = re.compile(r"([0-9]{3}|[A-Z][A-Z0-9]{2})([ \w-]{0,2})")


def recognises(head: bytes) -> bool:
    return bool(_OPENER.search(b"\n" + head) and _TAG_THEN_SUBFIELD.search(head))


def boundaries(buffer: bytes) -> Iterator[int]:
    seen: set[bytes] = set()
    for line in _OPENER.finditer(b"\n" + buffer):
        if not seen or line[1] in seen:
            yield line.start()
            seen = set()
        seen.add(line[1])


def parse(piece: bytes, encodings: Encodings, privacy: Privacy) -> Record | None:
    faults: list[Fault] = []
    text = "\n".join(line.lstrip() for line in text_lines(plain_value(decode(piece, encodings, faults))))
    fields: list[RawField] = []
    for field, lines in _fields(text, privacy):
        content = _unwrapped([field.text, *lines] if field.text else lines)
        if field.tag == "LDR" or is_control(field.tag):
            fields.append((field.tag, with_blanks(field.tag, content, hyphens=True)))
        else:
            fields.append(field._replace(text=content).raw)
    return record_of(fields, faults)


def _fields(text: str, privacy: Privacy) -> Iterator[tuple[MistypedField, list[str]]]:
    """The start of each field, and its further lines. The empty line before a field may have been lost."""
    for paragraph in re.split(r"\n\n+", text.strip()):
        lines = [part for line in paragraph.split("\n") for part in parted(line, privacy)]
        # What stands before any tag is the print-out's own heading, such as "record 2 of 204".
        found: list[tuple[MistypedField, list[str]]] = [(MistypedField(""), [])]
        for at, (line, following) in enumerate(zip(lines, [*lines[1:], ""], strict=True)):
            match = _TAG_LINE.fullmatch(line.rstrip())
            if match and following and (not at or following.startswith(("|a", "|6"))):
                found.append((MistypedField(match[1], indicators(match[2])), []))
            elif not _expects_more(found[-1]) and (start := _start_of_field(line, following, privacy)):
                found.append((start, []))
            else:
                found[-1][1].append(line)
        yield from (field for field in found if field[0].tag)


def _expects_more(field: tuple[MistypedField, list[str]]) -> bool:
    """Whether the next line must be more of a field: its first line, or one that the printer wrapped."""
    start, lines = field
    if not lines:
        return bool(start.tag and not start.text)
    return lines[-1].endswith(" ") and len(lines[-1]) > _SHORTEST_WRAPPED_LINE


def _start_of_field(line: str, following: str, privacy: Privacy) -> MistypedField | None:
    """A mistyped tag is judged with the line below it, which is its content."""
    if start := mistyped_field(line, privacy):
        return start
    start = mistyped_field(f"{line} {following}", privacy) if len(line.strip()) < 9 else None
    return start and start._replace(text=start.text.removesuffix(following.strip()))


def _unwrapped(lines: list[str]) -> str:
    """A field's lines as one. A line keeps the space that it was broken at, unless that was inside a long word."""
    if any(line.endswith(" ") for line in lines[:-1]) or "://" in "".join(lines[:1]):
        return "".join(lines).strip()
    return " ".join(lines).strip()
