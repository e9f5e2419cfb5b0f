"""Finds the encoding of bytes that do not say, or that lie."""

import codecs
import re
from collections import Counter
from contextlib import suppress
from functools import cache

from marcld.model.errors import UsageError

MARC8 = "marc-8"
CYRILLIC_PAGES = ("cp1251", "cp866", "koi8-u", "iso8859-5")
WESTERN_PAGE = "cp1252"

_COMMON_CYRILLIC = "оаеиінтсрвлкмдпуя"
_RARER_CYRILLIC = "бгзчйхжшюцщьыєїэфъёґ"
_COMMON_LATIN = "àáâãäåæçèéêëíîïñóôõöøúûüß"
_PUNCTUATION = "«»–—№’‘“”„…©°§\xa0¿¡ºª"
_WORD_WITH_ACCENT = re.compile(r"(?<![A-Za-z])[A-Za-z]*+[^\x00-\x7f][^\x00-\x40\x5b-\x60\x7b-\x7f]*")
_ASCII_LETTER = re.compile("[A-Za-z]")
_CAPITAL_INSIDE = re.compile("[а-яіїєґ][А-ЯІЇЄҐ]")
_SAMPLE_BYTES = 6000
_HIGH_BYTES = bytes(range(128, 256))
_ASCII = bytes(range(128))


def known_encoding(name: str) -> str:
    """The usual name of an encoding that a user named."""
    if name.lower().replace("-", "").replace("_", "") in ("marc8", "ansel"):
        return MARC8
    with suppress(LookupError, ValueError):
        found = codecs.lookup(re.sub(r"(?i)^(?:win|windows|dos)[-_ ]?(?=\d)", "cp", name.strip())).name
        # Python's list also has codecs, such as base64, that no text is saved in.
        is_text = "escape" not in found and _ASCII.decode(found, "replace") == _ASCII.decode()
        if is_text or found.startswith(("utf-16", "utf-32", "shift_jis")):
            return found.removesuffix("-sig")
    raise UsageError(f"There is no encoding {name!r}. Try utf-8, marc-8, cp1251, cp866 or koi8-u.")


def wide_encoding(head: bytes) -> str:
    """UTF-16 or UTF-32, with or without a byte order mark. Empty for anything else."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[0:400:2], head[1:400:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if len(high) > 3 and high.count(0) + high.count(4) > 0.8 * len(high) and not low.count(0):
            return encoding
    return ""


def is_mostly_utf8(data: bytes) -> bool:
    """True of UTF-8 with a few damaged bytes. Text in a code page is almost never valid by chance."""
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd") and text.count("\ufffd") - data.count("\ufffd".encode())
    return not damaged or len(text) - len(text.encode("ascii", "ignore")) - damaged >= 2 * damaged


def guess_encoding(data: bytes, expected: str = "") -> str:
    """UTF-8 or a code page. `expected` is the page of the rest of the file, if it has one."""
    if is_mostly_utf8(data):
        return "utf-8"
    if is_plainly_in(expected, data):
        return expected
    page = guess_code_page(data, expected)
    has_utf8 = not data.decode("utf-8", "ignore").isascii()
    return "utf-8" if page != expected and has_utf8 and code_page_scores(data)[page] <= 0 else page


def is_plainly_in(page: str, data: bytes) -> bool:
    """A quick test that spares most records of a Cyrillic file the scoring of every page."""
    if page not in CYRILLIC_PAGES:
        return False
    pairs = data.translate(_common_letters(page)).count(b"\1\1")
    return 6 * pairs > len(data) - len(data.translate(None, _HIGH_BYTES))


@cache
def _common_letters(page: str) -> bytes:
    common = _COMMON_CYRILLIC.encode(page, "ignore")
    return bytes(byte in common for byte in range(256))


def code_page_scores(data: bytes) -> dict[str, float]:
    """How much the bytes look like words in each code page. Above zero is plausible."""
    sample = b" ".join(re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]*", _without_codes(data)))
    sample = sample[:_SAMPLE_BYTES]
    scores = {page: _cyrillic_score(sample.decode(page, "replace")) for page in CYRILLIC_PAGES}
    scores["iso8859-5"] -= 2  # It is so rare that a letter or two is no evidence of it.
    scores[WESTERN_PAGE] = latin_score(sample.decode(WESTERN_PAGE, "replace"), _COMMON_LATIN)
    return scores


def guess_code_page(data: bytes, expected: str = "") -> str:
    """`expected` is the page of the rest of the file, and wins where there is little to go by."""
    scores = code_page_scores(data)
    if expected in scores:
        scores[expected] += 6
    return max(scores, key=scores.__getitem__)


def decode_text(data: bytes) -> str:
    """A whole small file as an editor or a spreadsheet saved it."""
    if wide := wide_encoding(data):
        return data.decode(wide, "replace")
    return data.decode("utf-8-sig" if data.startswith(codecs.BOM_UTF8) else guess_encoding(data), "replace")


def latin_score(text: str, common: str) -> float:
    score = 0.0
    for word in _WORD_WITH_ACCENT.findall(text):
        accented = [letter for letter in word.lower() if not letter.isascii() and letter not in _PUNCTUATION]
        if len(accented) > 1 and len(accented) * 3 > len(word) * 2:
            score -= len(accented)
        elif word[0].islower() and any(letter.isupper() and not letter.isascii() for letter in word):
            score -= 2  # as in `cafÃ©`
        else:
            score += sum(_weight_of_accents(word) if letter in common else -1 for letter in accented)
    return score


def _weight_of_accents(word: str) -> float:
    """Capitals count for less, since the signs of other encodings, such as ° and ©, look like them."""
    if any(letter.islower() and not letter.isascii() for letter in word):
        return 1
    return 0.3 if len(word) > 1 and (word.istitle() or word.isupper()) else 0


def _cyrillic_score(text: str) -> float:
    score = -3.0 * len(_CAPITAL_INSIDE.findall(text))
    for word, times in Counter(_WORD_WITH_ACCENT.findall(text)).items():
        letters = [letter for letter in word if not letter.isascii() and letter not in _PUNCTUATION]
        if len(_ASCII_LETTER.findall(word)) >= len(letters):
            score -= times * len(letters)
            continue
        for letter in letters:
            small = letter.lower()
            weight = 1.2 if small in _COMMON_CYRILLIC else 0.4 if small in _RARER_CYRILLIC else -2
            score += times * (weight if small == letter else weight - 0.3)
    return score


def _without_codes(data: bytes) -> bytes:
    """A subfield code would look like a Latin letter inside a Cyrillic word."""
    return re.sub(rb"(?:\x1f|\$\$?)[a-z0-9]", b" ", data[: 50 * _SAMPLE_BYTES])
