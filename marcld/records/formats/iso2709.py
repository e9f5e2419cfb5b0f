"""ISO 2709. The terminators are trusted before the lengths, which editors and recoding leave wrong."""

import re
import struct
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from marcld.files.encodings import MARC8, is_mostly_utf8
from marcld.model.findings import Fault
from marcld.model.privacy import Privacy
from marcld.model.record import Record
from marcld.records.formats.base import (
    Encodings,
    bad_bytes,
    decode_as,
    misreadings,
    note,
    overridden,
    repaired,
    with_blanks,
)
from marcld.records.formats.iso2709_damage import fields_of_damaged
from marcld.records.formats.marc8 import UNKNOWN, changes_script, decode_marc8, marc8_or_code_page
from marcld.records.unimarc.encoding import unimarc_encoding

_LAST_ENTRY = re.compile(rb"[0-9A-Za-z ]{3}\d{9}\x1e")
_LEADER_AND_ENTRY = re.compile(rb"\d{5}[a-z ]{3}..22\d{5}...45..\d{12}")
# A tag, a length and a start, for `struct`.
_ENTRY = "3s4s5s"
_PADDING = b"\r\n\x00\x1a\t\xef\xbb\xbf"


def recognises(head: bytes) -> bool:
    return b"\x1e" in head and bool(_LAST_ENTRY.search(head, 24) or _LEADER_AND_ENTRY.search(head, 0, 2000))


def boundaries(buffer: bytes) -> Iterator[int]:
    start = 0
    while start < len(buffer):
        end = buffer.find(b"\x1d", start) + 1 or len(buffer)
        length = buffer[start : start + 5]
        if length != b"%05d" % (end - start):
            stated_end = start + int(length) if length.isdigit() else 0
            if stated_end > end and _is_stray_terminator(buffer, end, stated_end):
                end = stated_end
            else:
                # A record that was cut off runs on into the next one.
                yield from (match.start() for match in _LEADER_AND_ENTRY.finditer(buffer, start + 24, end))
        if buffer[end - 1] == 0x1D:
            yield end
        start = end


def _is_stray_terminator(buffer: bytes, end: int, stated_end: int) -> bool:
    return (
        buffer[end - 2] != 0x1E
        and buffer[stated_end - 2 : stated_end] == b"\x1e\x1d"
        and buffer.find(b"\x1d", end, stated_end - 1) < 0
        and not _LEADER_AND_ENTRY.search(buffer, end, stated_end)
    )


def parse(piece: bytes, encodings: Encodings, privacy: Privacy) -> Record | None:
    faults: list[Fault] = []
    if piece[:5] != b"%05d" % len(piece):
        piece = _trimmed(piece, faults)
        if not piece.strip(b"\x1d\x1e ") or not (b"\x1e" in piece or b"\x1f" in piece or piece[:5].isdigit()):
            return None
    head_bytes, _, body = piece.partition(b"\x1e")
    head = head_bytes.decode("latin-1")
    leader, tags = head[:24], _tags_if_sound(head_bytes[24:], body)
    if not tags:
        leader, tags, body = fields_of_damaged(head, body, faults)
    is_unimarc = "245" not in tags and "200" in tags
    texts = _decode_unimarc(body, encodings, faults) if is_unimarc else _decode(leader, body, encodings, faults)
    fields = list(zip(tags, texts, strict=False))
    if "SYS" in head or "FMT" in head:
        # Other programs take only 00X for control fields, so the writer gives these a $a.
        fields = [(tag, text.removeprefix("  \x1fa") if tag in ("SYS", "FMT") else text) for tag, text in fields]
    if "^" in leader or "-" in leader:
        hyphens = "-" in leader
        leader = with_blanks("LDR", leader, hyphens=True)
        fields = [(tag, with_blanks(tag, content, hyphens=hyphens)) for tag, content in fields]
    return Record(leader, fields, faults=faults)


def _tags_if_sound(directory: bytes, body: bytes) -> list[str]:
    """The tags of a directory that lists just the body's fields, in their order. Empty for any other."""
    contents = body.split(b"\x1e")[:-1]
    if len(contents) < 2 or len(directory) != 12 * len(contents) or not body.endswith(b"\x1e\x1d"):
        return []
    entries = struct.unpack(_ENTRY * len(contents), directory)
    tags, lengths, starts = entries[::3], entries[1::3], list(entries[2::3])
    is_sound = lengths == tuple(map(_stated_length, map(len, contents))) and starts == sorted(starts)
    return list(map(_tag, tags)) if is_sound else []


@lru_cache(2000)
def _stated_length(size: int) -> bytes:
    """A field's length as a directory gives it, which counts the terminator."""
    return b"%04d" % (size + 1)


@lru_cache(2000)
def _tag(written: bytes) -> str:
    """Records share one string for each tag, which makes every later look-up of it quicker."""
    return sys.intern(written.decode("latin-1"))


def _trimmed(piece: bytes, faults: list[Fault]) -> bytes:
    """A record without the line ends or the heading that precede it."""
    start = _LEADER_AND_ENTRY.search(piece, 0, 2000)
    before = piece[: start.start()] if start else b""
    if start and b"\x1e" not in before:
        piece = piece[start.start() :]
        if before.strip(_PADDING + b" "):
            faults.append(repaired("", "heading"))
    else:
        piece = piece.lstrip(_PADDING)
    piece = piece.rstrip(_PADDING + b" ")
    if piece[:5] != b"%05d" % len(piece):
        faults.append(repaired("LDR", "lengths"))
    return piece


def _decode(leader: str, body: bytes, encodings: Encodings, faults: list[Fault]) -> list[str]:
    declared = "utf-8" if leader[9:10] == "a" else MARC8
    encoding, text = encodings.chosen, ""
    if not encoding:
        if body.isascii():
            encoding = MARC8 if changes_script(body) else declared
            text = "" if encoding == MARC8 and (b"\x1b" in body or b"&#x" in body) else body.decode()
        else:
            try:
                encoding, text = "utf-8", body.decode()
            except UnicodeDecodeError:
                encoding = _encoding_of_invalid_utf8(body, declared, encodings.code_page)
                encodings.note_guess(encoding, body)
                faults += misreadings(body, encoding)
        if encoding != declared:
            faults.append(overridden(declared, encoding))
    if text:
        return text.split("\x1e")
    if encoding != MARC8:
        return [decode_as(content, encoding, faults) for content in body.split(b"\x1e")]
    texts = [decode_marc8(content) for content in body.split(b"\x1e")]
    if "".join(texts).count(UNKNOWN) > body.upper().count(b"&#XFFFD;"):
        note(faults, bad_bytes(MARC8))
    return texts


def _decode_unimarc(body: bytes, encodings: Encodings, faults: list[Fault]) -> list[str]:
    if encodings.chosen:
        return _decode("", body, encodings, faults)
    with suppress(UnicodeDecodeError):
        return body.decode().split("\x1e")
    encoding = unimarc_encoding(body, encodings.code_page)
    encodings.note_guess(encoding, body)
    faults += misreadings(body, encoding)
    return decode_as(body, encoding, faults).split("\x1e")


def _encoding_of_invalid_utf8(body: bytes, declared: str, expected: str) -> str:
    if is_mostly_utf8(body):
        return "utf-8"
    found = marc8_or_code_page(body, expected)
    return declared if found == MARC8 != declared and UNKNOWN in decode_marc8(body) else found
