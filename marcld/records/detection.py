"""Finds a stream's format and encoding from its first bytes, or says what else it is."""

from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import suppress
from typing import Protocol

from marcld.files.encodings import MARC8, guess_encoding, is_mostly_utf8, known_encoding
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.model.privacy import Privacy
from marcld.model.record import Record
from marcld.records.dialects import is_irbis_text
from marcld.records.formats import aleph_print, aleph_sequential, iso2709, line_notation, marc_json, marcmaker, marcxml
from marcld.records.formats.base import Encodings
from marcld.records.formats.marc8 import marc8_or_code_page
from marcld.records.streams import Stream


class Format(Protocol):
    def recognises(self, head: bytes) -> bool: ...

    def boundaries(self, buffer: bytes) -> Iterator[int]:
        """Where records start. The buffer starts with a record or with the file, and may end anywhere.

        Only the last two places may turn out otherwise when more of the file is seen.
        """

    def parse(self, piece: bytes, encodings: Encodings, privacy: Privacy) -> Record | None:
        """The record in a piece, or None for what is no record, such as the text above the first. Raises `Damage`."""


class Unusable(Exception):
    """A whole stream cannot be used. The message completes a sentence that starts with its name."""


# In the order of trial: the formats that are easiest to mistake come last.
FORMATS: dict[str, Format] = {
    "iso2709": iso2709,
    "aleph": aleph_sequential,
    "json": marc_json,
    "marcmaker": marcmaker,
    "aleph-print": aleph_print,
    "lines": line_notation,
    "marcxml": marcxml,
}
_DOCUMENTS = (b"%PDF", b"\xd0\xcf\x11\xe0", b"{\\rtf")
_OTHER_ARCHIVES = (b"Rar!\x1a", b"7z\xbc\xaf", b"\xfd7zXZ", b"BZh91AY", b"\x28\xb5\x2f\xfd")


def format_of(stream: Stream) -> str:
    if stream.is_damaged:
        raise Unusable(say("unusable.damaged", cause=stream.failure))
    if stream.failure:
        raise Unusable(stream.failure)
    head = stream.head.removeprefix(BOM_UTF8)
    start = head.lstrip()
    if not start:
        raise Unusable(say("unusable.empty"))
    if start.startswith(_DOCUMENTS):
        raise Unusable(say("unusable.document"))
    if start.startswith(_OTHER_ARCHIVES):
        raise Unusable(say("unusable.archive"))
    if start.startswith(b"#") and is_irbis_text(start):
        raise Unusable(say("unusable.irbis"))
    # The text inside XML or JSON may look like any other format.
    likeliest = {b"<": ["marcxml"], b"{": ["json"], b"[": ["json"]}.get(start[:1], [])
    for name in (*likeliest, *FORMATS):
        if FORMATS[name].recognises(head):
            return name
    raise Unusable(_what_it_is(start))


def _what_it_is(head: bytes) -> str:
    lines = [line for line in head[:5000].splitlines() if line][:5]
    if is_irbis_text(head):
        return say("unusable.irbis")
    if b"<OAI-PMH" in head or b"searchRetrieveResponse" in head:
        return say("unusable.reply")
    if head.startswith(b"<"):
        return say("unusable.xml")
    if head.startswith((b"{", b"[")):
        return say("unusable.json")
    if b"\x00" not in head and len(lines) > 1 and any(all(sign in line for line in lines) for sign in b";,\t"):
        return say("unusable.spreadsheet")
    return say("unusable.unknown")


def encodings_of(stream: Stream, format_name: str, chosen: str) -> Encodings:
    if stream.was_wide:
        return Encodings("utf-8")
    declared = ""
    if format_name == "marcxml":
        with suppress(UsageError):
            declared = known_encoding(marcxml.declared_encoding(stream.head) or "utf-8")
    if format_name == "iso2709":
        # Such files are often joined from several, in different encodings.
        others = b"".join(record for record in stream.head.split(b"\x1d") if not is_mostly_utf8(record))
        found = marc8_or_code_page(others, "") if others else "utf-8"
    else:
        found = guess_encoding(stream.head)
    # The stream is not UTF-16, whatever was said of it.
    chosen, declared = (
        "" if name.startswith(("utf-16", "utf-32")) else name for name in (chosen and known_encoding(chosen), declared)
    )
    return Encodings(chosen, "" if declared == MARC8 else declared, "" if found == "utf-8" else found)
