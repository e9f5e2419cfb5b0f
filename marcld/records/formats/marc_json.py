"""MARC-in-JSON: one record, an array of them, or one on each line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from marcld.model.findings import Fault
from marcld.model.privacy import Privacy
from marcld.model.record import RawField, Record, join_subfields
from marcld.records.formats.base import Damage, Encodings, decode, indicators, plain_value, repaired, with_blanks

# Other keys, such as a database's ID, may precede the leader.
_SHORT_VALUE = rb'"[^"]{0,200}"|[\w.]++|\{[^{}]{0,200}\}|\[[^{\[\]]{0,200}\]'
# Inside a string these quotation marks would be escaped, so a match is always a record's own brace.
_RECORD_START = re.compile(
    rb'\{\s*+(?:"[\w@$-]++"\s*+:\s*+(?:' + _SHORT_VALUE + rb')\s*+,\s*+){0,8}"(?:leader"\s*:|fields"\s*:\s*\[)'
)
# With a record on each line, even one that is damaged at its start begins there.
_START_OR_NEXT_LINE = re.compile(rb"\{(?:(?<=\}\n\{)|(?<=\}\r\n\{)|" + _RECORD_START.pattern[2:] + b")")
_SURROGATE = re.compile("[\ud800-\udfff]")
_DECODER = json.JSONDecoder(strict=False)


def recognises(head: bytes) -> bool:
    return bool(_RECORD_START.search(head)) and (b'"leader"' in head or b'"subfields"' in head)


def boundaries(buffer: bytes) -> Iterator[int]:
    return (match.start() for match in _START_OR_NEXT_LINE.finditer(buffer))


def parse(piece: bytes, encodings: Encodings, privacy: Privacy) -> Record | None:
    if not _RECORD_START.match(piece) and (b"}" not in piece or piece.rstrip().endswith((b"[", b":"))):
        return None  # what opens an array of records
    faults: list[Fault] = []
    text = decode(piece, encodings, faults).lstrip("[ \t\r\n")
    try:
        record, end = _DECODER.raw_decode(text)
        leader = _text(record.get("leader"))
        fields = [
            _field(_text(tag), value, "-" in leader) for field in record["fields"] for tag, value in field.items()
        ]
    except RecursionError:
        raise Damage("json_nested") from None
    except ValueError as error:
        raise Damage("json_broken", cause=getattr(error, "msg", str(error))) from None
    except (KeyError, TypeError, AttributeError):
        raise Damage("json_not_marc") from None
    if '"subfields"' in text[end:]:
        faults.append(repaired("", "stray_line", text=" ".join(text[end:][:80].split())))
    return Record(with_blanks("LDR", leader, hyphens=True), fields, faults=faults)


def _field(tag: str, value: Any, hyphens: bool) -> RawField:
    if not isinstance(value, dict):
        return tag, with_blanks(tag, _text(value), hyphens=hyphens)
    content = indicators((_text(value.get("ind1")).strip() or " ")[0] + _text(value.get("ind2")))
    pairs = (pair for subfield in value.get("subfields") or () for pair in subfield.items())
    return tag, join_subfields(content, [(_text(code)[:1] or "a", _text(text)) for code, text in pairs])


def _text(value: Any) -> str:
    if isinstance(value, dict | list):
        raise TypeError
    return "" if value is None else _SURROGATE.sub("\ufffd", plain_value(str(value)))
