"""MARC-8, by pymarc's tables.

pymarc's own decoder drops the non-filing marks, takes a space in Cyrillic for damage, knows each
character set in one half of the byte range only, and tells of faults by printing them.
"""

import re
from functools import cache
from unicodedata import normalize

from marcld.files.encodings import CYRILLIC_PAGES, MARC8, WESTERN_PAGE, guess_code_page

UNKNOWN = "\ufffd"

_BASIC_LATIN, _EXTENDED_LATIN, _EAST_ASIAN = "B", "E", "1"
# The last form is well made, but names a set that MARC-8 does not have.
_ESCAPE = re.compile(r"(\x1b(?:[(,)-]!?[NQSBE2-4]|\$[(,]?1|[bp](?=[0-9+()-])|g(?=[abc])|s|[(,)$-][ -/]{1,2}[0-~]))")
_CHANGE_OF_SCRIPT = re.compile(rb"\x1b(?:[(,)-]!?[NQSBE2-4]|\$[(,]?1)")
_EAST_ASIAN_CHARACTER = re.compile("[!-\x7f][ -\x7f]{0,2}")
# MARC-8 writes what it lacks as a numeric reference.
_REFERENCE = re.compile("&#x([0-9A-Fa-f]{4,6});")
# A tie or a double tilde has two halves in MARC-8, and is one character in Unicode.
_TWO_HALVES = re.compile("([\ufe20\ufe22])([^\x1f\ufe20-\ufe23]{1,4})[\ufe21\ufe23]")
_WHOLE_MARKS = {"\ufe20": "\u0361", "\ufe22": "\u0360"}
# Escapes, and marks before the letters that they suit. In Latin-1 these would be `âe`, `èa` and `ðc`.
_ONLY_IN_MARC8 = re.compile(rb"\x1b[bps]|[\xe1\xe2\xe5\xe8][aeouAEIOU]|[\xe2\xe5\xe6]i|\xf0[cC]")
# A word that starts with a capital such as Å, which MARC-8 would read as ¿.
_CAPITAL_IN_A_PAGE = re.compile(rb"[\xc1\xc4\xc5][a-z]{2}")
_MARK_ON_LETTER = re.compile(rb"[\xe1-\xf6][A-Za-z]")
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]")
_CYRILLIC_WORD = re.compile(rb"[\x80-\xff]{4,}")
_USUAL_LETTERS = (
    "àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþāăąćčďđēėęěğġīĭıłńňōőœřśşšţťūŭůűźżžơưșțǎǐǒǔḍḥḳḷṁṃṅṇṛṣṭẓʹʺʻʼ"
    "ạảấầẩậắằặếềểễệịọốồổộớờởợụủứừửữự·®℗£♭♯°©¿¡₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹ℓ±\x98\x9c\u0360\u0361\u0310"
)


def decode_marc8(data: bytes) -> str:
    """One field. What is no character becomes `UNKNOWN`."""
    if data.isascii() and b"\x1b" not in data and b"&#x" not in data:
        return data.decode()
    text = _in_unicode_order(_translated(data.decode("latin-1"), _EXTENDED_LATIN))
    return _REFERENCE.sub(_referenced, normalize("NFC", text))


def without_escapes(content: str) -> str:
    """A Unicode field in which a careless conversion left MARC-8's escapes. Unchanged if they make no sense."""
    text = _translated(content, "")
    return content if text.count(UNKNOWN) > content.count(UNKNOWN) else text


def changes_script(data: bytes) -> bool:
    return b"\x1b" in data and bool(_CHANGE_OF_SCRIPT.search(data))


def marc8_or_code_page(data: bytes, expected: str) -> str:
    """The encoding of bytes that are not UTF-8. `expected` is that of the rest of the file, and wins a tie."""
    return MARC8 if changes_script(data) or _reads_as_marc8(data, expected) else guess_code_page(data, expected)


def _reads_as_marc8(data: bytes, expected: str) -> bool:
    """Whether the bytes beyond ASCII give usual letters, as those of a code page do only by chance."""
    if 4 * len(b"".join(_CYRILLIC_WORD.findall(data))) >= len(_BEYOND_ASCII.findall(data)):
        return False
    if _REFERENCE.search(data.decode("latin-1")):
        return True
    text = _in_unicode_order(_translated(re.sub(r"\x1f.", " ", data.decode("latin-1")), _EXTENDED_LATIN))
    signs = [sign for sign in normalize("NFC", text).lower() if not sign.isascii()]
    usual = [sign for sign in signs if sign in _USUAL_LETTERS]
    if _ONLY_IN_MARC8.search(data):
        return 2 * len(usual) > len(signs)
    if usual != signs or expected == WESTERN_PAGE:
        return False
    if expected in CYRILLIC_PAGES:
        return bool(_MARK_ON_LETTER.search(data))
    return not _CAPITAL_IN_A_PAGE.search(data)


def is_unlikely_marc8(data: bytes) -> bool:
    """Whether many of the marks stand where no language has them."""
    signs = [sign for sign in decode_marc8(re.sub(rb"[\x1e\x1f].", b" ", data)).lower() if not sign.isascii()]
    unusual = len([sign for sign in signs if sign not in _USUAL_LETTERS])
    return 2 * unusual >= len(signs) or (unusual > 1 and 4 * unusual > len(signs))


def _translated(text: str, upper: str) -> str:
    """`upper` is the set of the bytes above 127; with none, those characters are Unicode already."""
    if "\x1b" not in text:
        return text.translate(_table(_BASIC_LATIN, upper))
    subfields = []
    for subfield in text.split("\x1f"):
        # Writers often forget to return to Latin before the next subfield code.
        lower, runs = _BASIC_LATIN, []
        for at, part in enumerate(_ESCAPE.split(subfield)):
            if at % 2 == 0:
                runs.append(_east_asian(part) if lower == _EAST_ASIAN else part.translate(_table(lower, upper)))
            elif len(part) > 3 and part[2] not in "!(,":
                continue
            elif part[1] in ")-":
                upper = upper and part[-1]
            else:
                lower = _BASIC_LATIN if part[-1] == "s" else part[-1]
        subfields.append("".join(runs))
    return "\x1f".join(subfields)


@cache
def _character_sets() -> dict[str, dict[int, tuple[int, int]]]:
    """By the last letter of each set's escape: a byte's code point, and whether it is a combining mark."""
    from pymarc.marc8_mapping import CODESETS, ODD_MAP  # only files in MARC-8 pay for the import

    sets = {chr(letter): dict(characters) for letter, characters in CODESETS.items()}
    sets[_EAST_ASIAN] |= {code: (point, 0) for code, point in ODD_MAP.items()}
    return sets


@cache
def _table(lower: str, upper: str) -> dict[int, str]:
    sets = _character_sets()
    table = dict.fromkeys([*range(0x21, 0x7F), *(range(0x80, 0x100) if upper else ())], UNKNOWN)
    for name, half in ((lower, 0), (upper, 0x80)):
        characters = sets.get(name, {}) if name != _EAST_ASIAN else {}
        table |= {code & 0x7F | half: chr(point) for code, (point, _) in characters.items() if code & 0x7F > 0x20}
    if upper:
        # The non-filing marks and the joiners, which no escape changes.
        table |= {code: chr(point) for code, (point, _) in sets[_EXTENDED_LATIN].items() if code < 0xA0}
    return table


def _east_asian(run: str) -> str:
    characters = _character_sets()[_EAST_ASIAN]

    def character(match: re.Match[str]) -> str:
        found = characters.get(int.from_bytes(match[0].encode()))
        # Punctuation is often left in ASCII.
        return chr(found[0]) if found else match[0] if not match[0].strip(" .,:;/=") else UNKNOWN

    return _EAST_ASIAN_CHARACTER.sub(character, run)


@cache
def _marks_and_letter() -> re.Pattern[str]:
    marks = {chr(point) for found in _character_sets().values() for point, is_mark in found.values() if is_mark}
    return re.compile(f"([{''.join(sorted(marks))}]+)(&#x[0-9A-Fa-f]{{4,6}};|[^\x1e\x1f]?)")


def _in_unicode_order(text: str) -> str:
    """MARC-8 puts a mark before its letter, and Unicode after it."""
    # No letter has this many marks, and `normalize` is quadratic in their number.
    text = _marks_and_letter().sub(lambda match: match[2] + match[1][:30], text)
    return _TWO_HALVES.sub(lambda match: _WHOLE_MARKS[match[1]] + match[2], text)


def _referenced(match: re.Match[str]) -> str:
    code = int(match[1], 16)
    return chr(code) if 0x20 <= code < 0xD800 or 0xE000 <= code <= 0x10FFFF else match[0]
