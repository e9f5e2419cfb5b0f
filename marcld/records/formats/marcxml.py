"""MARCXML, MarcXchange and Aleph's oai_marc, bare or inside OAI-PMH, SRU and X-Server replies.

Each record is cut out of the document and parsed alone. So damage costs one record, and a
DOCTYPE is never seen: no entity can read a file, reach the network or expand.
"""

import html
import re
from collections.abc import Iterator
from typing import Any

from marcld.model.findings import Fault
from marcld.model.privacy import Privacy
from marcld.model.record import SUBFIELD, RawField, Record, is_control
from marcld.records.formats.base import LAYOUT, Damage, Encodings, decode, indicators, repaired, with_blanks
from marcld.records.formats.xml_fragment import parse_fragment

_PREFIX = r"(?:[\w.-]{1,40}:)?"
_TOKEN = re.compile(
    rf"<(?:!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:\]\]>|\Z)|(/?){_PREFIX}(?:record|oai_marc)(?=[\s>])(?![^<>]{{0,500}}/>))".encode(),
    re.S,
)
_FIELD_NAMES = "(?:leader|controlfield|datafield|fixfield|varfield)"
_FIELD_BYTES = re.compile(rf"(?:<|&lt;){_PREFIX}{_FIELD_NAMES}\b".encode())
_FIELD = re.compile(rf"<{_PREFIX}{_FIELD_NAMES}\b")
_OPENING = re.compile(rf"<{_PREFIX}(?:record|oai_marc)[\s>]")
_CLOSING = re.compile(rf"</{_PREFIX}(?:record|oai_marc)\s*>")
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.S)
_OAI_IDENTIFIER = re.compile(rf"<{_PREFIX}identifier>\s*([^<\s]+)")
_OAI_DELETED = re.compile(rf"""<{_PREFIX}header[^<>]*status=["']deleted""")
_SYSTEM_NUMBER = re.compile(r"<doc_number>\s*([0-9]{1,20})")
_CONTROL_NUMBER = re.compile(r"""(?:tag|id)=["']001["'][^<>]{0,200}>([^<]{1,60})<""")
_REFERENCE = re.compile(r"&#?\w{1,10};")
_DECLARATION = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


def recognises(head: bytes) -> bool:
    return bool(_FIELD_BYTES.search(head)) or (b"<OAI-PMH" in head and b'"deleted"' in head)


def declared_encoding(head: bytes) -> str:
    declaration = _DECLARATION.search(head, 0, 300)
    return declaration[1].decode() if declaration else ""


def boundaries(buffer: bytes) -> Iterator[int]:
    """A piece starts at the outermost `record`, and so holds its OAI header or system number."""
    opened, is_complete = -1, False
    for token in _TOKEN.finditer(buffer):
        if token[1] is None:
            continue
        if token[1]:
            is_complete = True
            continue
        if opened < 0 or is_complete or _FIELD_BYTES.search(buffer, opened, token.start()):
            yield token.start()
        opened, is_complete = token.start(), False


def parse(piece: bytes, encodings: Encodings, privacy: Privacy) -> Record | None:
    faults: list[Fault] = []
    text = decode(piece, encodings, faults)
    if "<!--" in text:
        text = _COMMENT.sub("", text)
    if "&lt;" in text and not _FIELD.search(text):
        text = _unescaped(text)  # SRU's "string" packing
    first_field = _FIELD.search(text)
    envelope = text[: first_field.start()] if first_field else text
    oai_identifier = _unescaped(match[1]) if (match := _OAI_IDENTIFIER.search(envelope)) else ""
    if _OAI_DELETED.search(envelope):
        return Record("00000dam a2200000   4500", [], oai_identifier=oai_identifier)
    if not first_field:
        if _OPENING.match(text):
            raise Damage("xml_not_marc" if _CLOSING.search(text) else "xml_cut_off", oai_identifier)
        return None
    closing = _CLOSING.search(text, first_field.start())
    identifier = match[1].strip() if (match := _CONTROL_NUMBER.search(text)) else ""
    if not closing:
        raise Damage("xml_cut_off", identifier)
    leader, fields = _fields(parse_fragment(text[first_field.start() : closing.start()], identifier, faults), faults)
    if number := _SYSTEM_NUMBER.search(envelope) or _SYSTEM_NUMBER.search(text, closing.end()):
        fields.append(("SYS", number[1]))
    return Record(leader, fields, oai_identifier=oai_identifier, faults=faults)


def _unescaped(text: str) -> str:
    return _REFERENCE.sub(lambda reference: html.unescape(reference[0]), text)


def _fields(record: Any, faults: list[Fault]) -> tuple[str, list[RawField]]:
    leader, hyphens = "", False
    fields: list[RawField] = []
    for element in record:
        name = element.tag
        tag = "LDR" if name == "leader" else element.get("tag") or element.get("id") or ""
        if name in ("datafield", "varfield"):
            content = _data_content(element, tag, len(fields), faults)
            fields.append((tag, content[4:] if is_control(tag) and content.count(SUBFIELD) == 1 else content))
        elif tag == "LDR":
            hyphens = "-" in (element.text or "")
            leader = with_blanks(tag, _text(element), hyphens=True)
        elif name in ("controlfield", "fixfield"):
            fields.append((tag, with_blanks(tag, _text(element), hyphens=hyphens)))
    return leader, fields


def _text(element: Any) -> str:
    """Without the indentation of a printer that gives it a line of its own."""
    text: str = element.text or ""
    return text.strip() if text.startswith("\n") else text


def _data_content(element: Any, tag: str, position: int, faults: list[Fault]) -> str:
    get = element.get
    parts = [indicators(((get("ind1") or get("i1") or "").strip() or " ")[0] + (get("ind2") or get("i2") or " "))]
    for subfield in element if len(element) or not (element.text or "").strip() else [element]:
        code = subfield.get("code") or subfield.get("label")
        value = "".join(subfield.itertext()) if len(subfield) else subfield.text or ""
        if not code and value.strip():
            faults.append(repaired(tag, "no_subfield_code", position))
        parts.append((code or "a")[0] + value)
    content = SUBFIELD.join(parts)
    if "\n" in content or "\t" in content or "\r" in content:
        return content[:2] + LAYOUT.sub(" ", content[2:])
    return content
