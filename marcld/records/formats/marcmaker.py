"""MARCMaker text, as MarcEdit writes it: `=245  10$aTitle`."""

import re
from collections.abc import Iterator

from marcld.model.findings import Fault
from marcld.model.privacy import Privacy, meant_tag
from marcld.model.record import SUBFIELD, RawField, Record, is_control
from marcld.records.formats.base import Encodings, decode, indicators, plain_value, record_of, with_blanks
from marcld.records.formats.lines import field_lines, record_starts, trimmed
from marcld.records.formats.mistyped import MistypedField
from marcld.records.formats.mnemonics import spelt_out

_TAG = r"=([0-9A-Za-z]{3})"
_LINE_START = re.compile(rb"(?:\xef\xbb\xbf|[ \t\xc2\xa0])*+" + _TAG.encode() + rb"(?:[ \t\xc2\xa0]|[\d\\#]{2}\$|$)")
_LINE = re.compile(rf"[ \t\xa0]*+{_TAG}(?:\t|[ \xa0]{{1,2}}|(?=[\d\\#]{{2}}\$)|$)(.*)", re.S)


def recognises(head: bytes) -> bool:
    return any(tag.isdigit() or tag == "LDR" for tag in map(_tag_of_bytes, head.splitlines()[:400]))


def boundaries(buffer: bytes) -> Iterator[int]:
    return record_starts(buffer, _tag_of_bytes)


def _tag_of_bytes(line: bytes) -> str:
    match = _LINE_START.match(line)
    return _tag(match[1].decode()) if match else ""


def _tag_of(line: str) -> str:
    match = _LINE.match(line)
    return _tag(match[1]) if match else ""


def _tag(written: str) -> str:
    return "LDR" if written == "000" else meant_tag(written)


def parse(piece: bytes, encodings: Encodings, privacy: Privacy) -> Record | None:
    faults: list[Fault] = []
    lines = field_lines(plain_value(decode(piece, encodings, faults)), _tag_of, privacy, faults)
    return record_of([line.raw if isinstance(line, MistypedField) else _field(line) for line in lines], faults)


def _field(line: str) -> RawField:
    match = _LINE.match(line)
    assert match
    tag, content = _tag(match[1]), match[2]
    if tag == "LDR":
        return tag, with_blanks(tag, trimmed(tag, content), hyphens=True)
    if is_control(tag):
        return tag, spelt_out(with_blanks(tag, trimmed(tag, content).replace("\\", " "), hyphens=False))
    return tag, _data_content(content.rstrip())


def _data_content(written: str) -> str:
    before = written.partition("$")[0]
    signs = "".join(before.split())
    if len(before) > 2 and len(signs) == 2:
        written = signs + written[len(before) :]
    cut = min(len(before), 2)
    return indicators(written[:cut]) + spelt_out(written[cut:].lstrip(" \t\xa0").replace("$", SUBFIELD))
