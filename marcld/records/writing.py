"""Records to bytes: ISO 2709, MARCXML or Aleph sequential, always in UTF-8.

A record is written as it was read, not as it was repaired. Only where the format cannot hold the
damage does the repaired leader or field take its place.
"""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO
from xml.etree import ElementTree

import pymarc

from marcld.messages import say
from marcld.model.errors import OutputError, UsageError
from marcld.model.record import SUBFIELD, RawField, Record, as_aleph_number, is_control
from marcld.records.pymarc_bridge import to_pymarc

ISO_2709, MARCXML, ALEPH = "iso2709", "marcxml", "aleph"

_SUFFIXES = {
    ".mrc": ISO_2709, ".marc": ISO_2709, ".iso": ISO_2709, ".iso2709": ISO_2709, ".dat": ISO_2709,
    ".xml": MARCXML, ".marcxml": MARCXML,
    ".seq": ALEPH, ".aleph": ALEPH, ".alephseq": ALEPH,
}  # fmt: skip
_XML_HEAD = b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
_ISO_FIELD_BYTES, _ISO_RECORD_BYTES = 9_999, 99_999
# As Aleph's Staff User's Guide gives them (Cataloging, section 4.2).
_ALEPH_FIELD_BYTES, _ALEPH_RECORD_BYTES, _ALEPH_SUBFIELDS = 2_000, 45_000, 5_000
# Allowed for the length, the tag and the script code that go with each field.
_ALEPH_BYTES_FOR_FIELD = 8
_NO_NUMBER = "0" * 9

_TAG = re.compile("[0-9A-Za-z]{3}")
_SUBFIELDS = re.compile(f"[ -~]{{2}}(?:{SUBFIELD}[!-~][^{SUBFIELD}]*)*")
_NOT_IN_ISO = re.compile("[\x1d\x1e\ud800-\udfff]")
_NOT_IN_XML = re.compile("[\x00-\x1e\ud800-\udfff\ufffe\uffff]")
_NOT_IN_ALEPH = re.compile("[\r\n\ud800-\udfff]")
_CARET_AT_END = re.compile(rf"\^[ \t]*{SUBFIELD}")
_NOT_ASCII = re.compile("[^ -~]")


class UnwritableRecord(OutputError):
    """The format cannot hold this record. None of it was written, and the writer can go on."""

    def __init__(self, record: Record, cause: str) -> None:
        key = "marc-output.unwritable" if record.file else "marc-output.unwritable_unnamed"
        super().__init__(say(key, file=record.file, number=record.number, cause=cause))
        self.cause = cause


@dataclass(frozen=True)
class RecordWriter:
    stream: BinaryIO
    # A record's bytes. Raises `UnwritableRecord`.
    encode: Callable[[Record], bytes]

    def write(self, record: Record) -> None:
        self.stream.write(self.encode(record))


def format_for(path: str | os.PathLike[str]) -> str:
    """The format that a file's suffix names. Standard output gets MARCXML, which can hold any record."""
    name = MARCXML if os.fspath(path) == "-" else _SUFFIXES.get(Path(path).suffix.lower())
    if not name:
        raise UsageError(say("marc-output.no_suffix", path=os.fspath(path)))
    return name


def format_named(name: str) -> str:
    """A format's own name, or a suffix that stands for it."""
    found = _SUFFIXES.get(f".{name.lower()}")
    if not found:
        raise UsageError(say("marc-output.no_format", name=name))
    return found


@contextmanager
def record_writer(stream: BinaryIO, format_name: str) -> Iterator[RecordWriter]:
    name = format_named(format_name)
    if name == MARCXML:
        stream.write(_XML_HEAD)
    yield RecordWriter(stream, {ISO_2709: _iso2709, MARCXML: _marcxml, ALEPH: _aleph}[name])
    if name == MARCXML:
        stream.write(b"</collection>\n")


def _fields_to_write(record: Record, fits: Callable[[RawField], bool]) -> list[RawField]:
    if not record.as_written:
        return record.fields
    pairs = zip(record.written_fields, record.fields, strict=True)
    return [written if written == repaired or fits(written) else repaired for written, repaired in pairs]


def _standard(record: Record, forbidden: re.Pattern[str]) -> pymarc.Record:
    """The record in the shape that ISO 2709 and MARCXML share."""

    def fits(field: RawField) -> bool:
        tag, content = field
        is_shaped = SUBFIELD not in content if is_control(tag) else _SUBFIELDS.fullmatch(content)
        return bool(is_shaped and _TAG.fullmatch(tag) and not forbidden.search(content))

    fields = [field for field in _fields_to_write(record, fits) if field != ("SYS", _NO_NUMBER)]
    for tag, content in fields:
        if forbidden.search(content):
            raise UnwritableRecord(record, say("unwritable.control_character", tag=tag))
    leader = record.written_leader
    if len(leader) != 24 or _NOT_ASCII.search(leader) or not leader[6].islower():
        leader = _NOT_ASCII.sub(" ", record.leader).ljust(24)
    length, base = (part if part.isdigit() else "00000" for part in (leader[:5], leader[12:17]))
    return to_pymarc(Record(length + leader[5:12] + base + leader[17:], fields))


def _iso2709(record: Record) -> bytes:
    standard = _standard(record, _NOT_IN_ISO)
    if not standard.fields:
        raise UnwritableRecord(record, say("unwritable.no_fields"))
    for field in standard.fields:
        if not "".join(field.indicators or ()).isascii():
            raise UnwritableRecord(record, say("unwritable.indicator", tag=field.tag))
    # pymarc lets a length overflow its digits, so the result is measured here.
    data: bytes = standard.as_marc()
    if len(data) > _ISO_RECORD_BYTES:
        raise UnwritableRecord(record, say("unwritable.long_record", limit=_ISO_RECORD_BYTES))
    if len(data) > _ISO_FIELD_BYTES:
        for field in standard.fields:
            if (size := len(field.as_marc("utf-8"))) > _ISO_FIELD_BYTES:
                cause = say("unwritable.long_field", tag=field.tag, size=size, limit=_ISO_FIELD_BYTES)
                raise UnwritableRecord(record, cause)
    return data


def _marcxml(record: Record) -> bytes:
    node = pymarc.record_to_xml_node(_standard(record, _NOT_IN_XML))
    # A field to a line, so that two files can be compared.
    node.text = node.tail = "\n"
    for element in node:
        element.tail = "\n"
    return ElementTree.tostring(node, encoding="unicode").encode()


def _aleph(record: Record) -> bytes:
    def fits(field: RawField) -> bool:
        return bool(_TAG.fullmatch(field[0])) and not _NOT_IN_ALEPH.search(field[1]) and field[1][:2].isprintable()

    fields = _fields_to_write(record, fits)
    # An invented number would make Aleph overwrite the record that has it.
    number = next((as_aleph_number(content.strip()) for tag, content in record.fields if tag == "SYS"), _NO_NUMBER)
    if not re.fullmatch("[0-9]{9}", number):
        raise UnwritableRecord(record, say("unwritable.system_number", number=number))
    leader = record.written_leader
    if number == _NO_NUMBER:
        # It came from another format, perhaps in MARC-8. Only its leader will part it from the record before.
        leader = f"{record.leader[:9]}a{record.leader[10:]}"
    lines = [line for field in fields if field[0] != "SYS" for line in _aleph_lines(record, *field)]
    if leader:
        leader = leader if leader.isprintable() else record.leader
        lines.insert(1 if lines and lines[0].startswith("FMT") else 0, f"LDR   L {leader.replace(' ', '^')}")
    return "".join([f"{number} {line}\n" for line in lines]).encode()


def _aleph_lines(record: Record, tag: str, content: str) -> list[str]:
    if is_control(tag):
        sign = "^" if "^" in content else ""
    else:
        sign = next((sign for sign in ("$$", f"{SUBFIELD}$", f"{SUBFIELD}9^") if sign in content), "")
        # Where a long field is cut after a subfield, a ^ at its end would be read back as a space.
        if _CARET_AT_END.search(content, 2) and len(content[2:].replace(SUBFIELD, "$$").encode()) > _ALEPH_FIELD_BYTES:
            sign = sign or "^"
    if sign or _NOT_IN_ALEPH.search(content):
        key = "unwritable.sign" if sign else "unwritable.line_break"
        raise UnwritableRecord(record, say(key, tag=tag, sign=sign.replace(SUBFIELD, "$")))
    if is_control(tag):
        return [f"{tag}   L {content.replace(SUBFIELD + 'a', '').replace(' ', '^')}"]
    return [f"{tag}{content[:2]:2} L {piece}" for piece in _aleph_pieces(content[2:])]


def _aleph_pieces(subfields: str) -> Iterator[str]:
    """A field that is too long goes on after `$$9^` with a new subfield, or after `$$9^^` within one."""
    line, *rest = subfields.split(SUBFIELD)
    for subfield in rest:
        text = f"$${subfield}"
        if line and len((line + text).encode()) > _ALEPH_FIELD_BYTES:
            yield line
            line = "$$9^"
        line += text
        while len(data := line.encode()) > _ALEPH_FIELD_BYTES:
            head = data[:_ALEPH_FIELD_BYTES].decode(errors="ignore")
            space = head.rfind(" ", len(head) // 2)
            if space > 0:
                head, remainder = f"{head[:space]}^", line[space + 1 :]
            else:
                # A piece that ends in ^ would gain a space.
                head = head[: max(len(head.rstrip("^")), len(head) // 2)]
                remainder = line[len(head) :]
            yield head
            line = f"$$9^^$${subfield[0]}{remainder}"
    yield line


def refuse_too_large_for_aleph(before: Record, after: Record) -> None:
    """Raises `UnwritableRecord` for a change that makes a record grow to more than Aleph takes."""
    (old_size, old_subfields), (size, subfields) = map(_size_in_aleph, (before, after))
    if size > max(old_size, _ALEPH_RECORD_BYTES):
        raise UnwritableRecord(after, say("rewrite.aleph_bytes", count=size, limit=_ALEPH_RECORD_BYTES))
    if subfields > max(old_subfields, _ALEPH_SUBFIELDS):
        raise UnwritableRecord(after, say("rewrite.aleph_subfields", count=subfields, limit=_ALEPH_SUBFIELDS))


def _size_in_aleph(record: Record) -> tuple[int, int]:
    """A record's bytes and subfields."""
    contents = [record.leader, *(content.replace(SUBFIELD, "$$") for tag, content in record.fields if tag != "SYS")]
    size = sum(_ALEPH_BYTES_FOR_FIELD + len(content.encode(errors="replace")) for content in contents)
    return size, sum(content.count(SUBFIELD) for _, content in record.fields)
