"""What the parsers share."""

import re
from dataclasses import dataclass, field

from marcld.files.encodings import CYRILLIC_PAGES, MARC8, WESTERN_PAGE, guess_encoding, is_mostly_utf8, sample_words
from marcld.files.typed_text import with_plain_line_ends
from marcld.model import limits
from marcld.model.findings import Code, Fault
from marcld.model.record import SUBFIELD, RawField, Record
from marcld.records.formats.marc8 import changes_script, decode_marc8, is_unlikely_marc8
from marcld.text.garbling import central_european_word

# Line ends with their indentation, and tabs. Each run stands for one space.
LAYOUT = re.compile(r"[\t\n\r][ \t\n\r]*")
_WORDS_SHOWN = 5
_RUN_OF_LETTERS = re.compile(rb"[\x80-\xff]{4}|(?<![A-Za-z\x80-\xff])[\x80-\xff]{3}(?![A-Za-z])")
_CENTRAL_PAGE = "cp1250"
_CENTRAL_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*+(?:[^\x00-\x7f][A-Za-z]*)+")
_CENTRAL_TEXT = re.compile("[\x00-\x7fáäąăćčďéęěíľłńňóôöőřśšşťţúůüűýźżž„“”–]*", re.I)


class Damage(Exception):
    """The record cannot be read. `variant` names the words of `record-unreadable` that say why."""

    def __init__(self, variant: str, identifier: str = "", **details: str) -> None:
        super().__init__(variant)
        self.fault = Fault(Code.RECORD_UNREADABLE, "", variant, details)
        self.identifier = identifier

    def __reduce__(self) -> tuple[type["Damage"], tuple[str], dict[str, object]]:
        return Damage, (self.fault.variant,), self.__dict__


def too_many_fields() -> Damage:
    return Damage("too_many_fields", limit=f"{limits.FIELDS_IN_RECORD:,}")


@dataclass
class Encodings:
    """What is known of a file's encoding before a record is read, and the code pages guessed since."""

    chosen: str = ""  # by the user
    declared: str = ""  # by an XML declaration
    code_page: str = ""  # the likeliest for the start of the file, if that is not UTF-8; it may be MARC-8
    # By code page, some of the words that were read in it.
    guessed: dict[str, list[str]] = field(default_factory=dict)

    def note_guess(self, encoding: str, data: bytes) -> None:
        if encoding not in ("utf-8", MARC8) and len(words := self.guessed.setdefault(encoding, [])) < _WORDS_SHOWN:
            words += sample_words(data, encoding)[: _WORDS_SHOWN - len(words)]


def repaired(tag: str, variant: str, position: int = -1, **details: str) -> Fault:
    return Fault(Code.RECORD_REPAIRED, tag, variant, details, position)


def overridden(declared: str, found: str) -> Fault:
    details = {"declared": declared.upper(), "found": found.upper()}
    return Fault(Code.ENCODING_OVERRIDDEN, "LDR", "other_encoding", details)


def bad_bytes(encoding: str) -> Fault:
    return repaired("", "bad_bytes", encoding=encoding.upper())


def misreadings(data: bytes, guessed: str) -> list[Fault]:
    """The fault of Central European text that was read in another page, or as MARC-8. Its own is never guessed."""
    if guessed not in (WESTERN_PAGE, "iso8859-1", MARC8, *CYRILLIC_PAGES) or data.isascii():
        return []
    central = data.decode(_CENTRAL_PAGE, "replace")
    if guessed in CYRILLIC_PAGES and _RUN_OF_LETTERS.search(data):
        return []
    if guessed == MARC8:
        is_misread = bool(_CENTRAL_TEXT.fullmatch(central)) and not changes_script(data) and is_unlikely_marc8(data)
    else:
        is_misread = bool(central_european_word(data.decode(WESTERN_PAGE, "replace")))
    if not is_misread:
        return []
    words = _CENTRAL_WORD.findall(re.sub(r"(?:\x1f|\$\$?)[a-z0-9]", " ", central))[:_WORDS_SHOWN]
    return [Fault(Code.TEXT_GARBLED, "", "code_page", {"encoding": guessed.upper(), "words": " ".join(words)})]


def note(faults: list[Fault], fault: Fault) -> None:
    """For a fault that is reported once, however often it is met."""
    if fault not in faults:
        faults.append(fault)


def decode(piece: bytes, encodings: Encodings, faults: list[Fault]) -> str:
    """The text of one record of a text format."""
    encoding, declared = encodings.chosen, encodings.declared
    if encoding == MARC8:
        return "".join(map(decode_marc8, piece.splitlines(keepends=True)))
    if not encoding:
        # Exports often say Latin-1 of whatever bytes the database held.
        is_credible = declared not in ("", "utf-8") and (
            declared not in ("iso8859-1", "ascii") or encodings.code_page not in CYRILLIC_PAGES
        )
        encoding = declared
        if not is_credible or is_mostly_utf8(piece):
            encoding = guess_encoding(piece, encodings.code_page)
            encodings.note_guess(encoding, piece)
        if declared and declared != encoding and not piece.isascii():
            faults.append(overridden(declared, encoding))
        faults += misreadings(piece, encoding)
        # What is called Latin-1 has Windows' quotation marks and dashes in place of control characters.
        encoding = WESTERN_PAGE if encoding in ("iso8859-1", "ascii") else encoding
    return decode_as(piece, encoding, faults).replace("\ufeff", "")


def decode_as(data: bytes, encoding: str, faults: list[Fault]) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        note(faults, bad_bytes(encoding))
        return data.decode(encoding, "replace")


def text_lines(text: str) -> list[str]:
    """Unlike `splitlines`, this does not break at control characters, which are damage inside a line."""
    return with_plain_line_ends(text).split("\n")


def plain_value(text: str) -> str:
    """Text from XML or JSON, where a subfield delimiter can only be damage."""
    return text.replace(SUBFIELD, "\x01")


_BLANK_SIGNS = str.maketrans("^#\\_\xa0", "     ")
_CODED_TAGS = ("LDR", "006", "007", "008")


def with_blanks(tag: str, content: str, *, hyphens: bool) -> str:
    """Turns the signs that stand for a blank in a coded field into spaces."""
    if tag not in _CODED_TAGS:
        return content
    content = content.translate(_BLANK_SIGNS)
    return content.replace("-", " ") if hyphens or tag == "LDR" else content


def indicators(written: str) -> str:
    return written.translate(_BLANK_SIGNS).ljust(2)[:2]


def record_of(fields: list[RawField], faults: list[Fault]) -> Record | None:
    """The record of a format that writes the leader as a field. None if there are no fields."""
    leader = next((content for tag, content in fields if tag == "LDR"), "")
    return Record(leader, [field for field in fields if field[0] != "LDR"], faults=faults) if fields else None
