"""Finds the encoding of bytes that do not say, or that lie."""

import codecs
import re
from contextlib import suppress

from marcld.files.iso5426 import find_codec
from marcld.messages import say
from marcld.model.errors import UsageError

MARC8 = "marc-8"
CYRILLIC_PAGES = ("cp1251", "cp866", "koi8-u", "iso8859-5")
WESTERN_PAGE = "cp1252"

_CODE_PAGES = [*CYRILLIC_PAGES, WESTERN_PAGE]
# A subfield code would look like a Latin letter inside a Cyrillic word.
_SUBFIELD_CODE = re.compile(rb"(?:\x1f|\$\$?)[a-z0-9]")
# Shorter words, as in `212 с.`, say nothing of their page.
_WORD = re.compile(rb"[A-Za-z\x80-\xff]{3,}")
_LETTER = re.compile("[А-яЁёІіЇїЄєҐґÀ-ÿ]")
_SAMPLE_BYTES = 6000
_ASCII = bytes(range(128))

codecs.register(find_codec)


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
    raise UsageError(say("input.no_encoding", name=name))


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
    page = guess_code_page(data, expected)
    # Western text is not partly UTF-8 by chance.
    return "utf-8" if page == WESTERN_PAGE != expected and not data.decode("utf-8", "ignore").isascii() else page


def guess_code_page(data: bytes, expected: str = "") -> str:
    """The likeliest code page. With too few letters to judge by, it is `expected`: that of the rest of the file."""
    text = _SUBFIELD_CODE.sub(b" ", data[: 50 * _SAMPLE_BYTES])
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    sample = b" ".join(words)
    letters = len(sample.translate(None, _ASCII))
    if expected in _CODE_PAGES and (letters < 3 or len(sample) < 8):
        return expected
    if not words:
        return _page_of_stray_bytes(text)
    # A few accents are judged in their context. Whole words are not, as codes and romanisation would drown them.
    if 2 * letters < len(sample):
        sample = text[max(text.index(words[0]) - _SAMPLE_BYTES // 2, 0) :]
    pages = _likeliest_pages(sample[:_SAMPLE_BYTES])
    return expected if expected in pages else max(pages, key=lambda page: _letter_count(sample, page))


def _page_of_stray_bytes(text: bytes) -> str:
    """The page of bytes that make no word. What is no letter of ours either is damage, in UTF-8."""
    if re.search(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", text):
        return WESTERN_PAGE
    signs = _LETTER.sub("", text.translate(None, _ASCII).decode(CYRILLIC_PAGES[0], "replace"))
    return "utf-8" if any(map(str.isalpha, signs)) else CYRILLIC_PAGES[0]


def _likeliest_pages(sample: bytes) -> list[str]:
    from charset_normalizer import from_bytes  # files in UTF-8 do not pay for the import

    # At a lower threshold, the carets of Aleph's control fields make it give up.
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=1.0, preemptive_behaviour=False)
    names = [name for match in matches if not matches[0] < match for name in match.could_be_from_charset]
    return list(map(known_encoding, names)) or _CODE_PAGES


def _letter_count(sample: bytes, page: str) -> int:
    return len(_LETTER.findall(sample.decode(page, "replace")))


def sample_words(data: bytes, page: str) -> list[str]:
    """The words by which a person can judge a code page: those beyond ASCII, or else its stray signs."""
    text = _SUBFIELD_CODE.sub(b" ", data)
    words = [word for word in _WORD.findall(text) if not word.isascii()] or re.findall(rb"[\x80-\xff]+", text)
    return [word[:40].decode(page, "replace") for word in words]


def decode_text(data: bytes) -> str:
    """A whole small file as an editor or a spreadsheet saved it."""
    if wide := wide_encoding(data):
        return data.decode(wide, "replace")
    return data.decode("utf-8-sig" if data.startswith(codecs.BOM_UTF8) else guess_encoding(data), "replace")
