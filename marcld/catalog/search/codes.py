"""Standard numbers, shelf marks and class numbers as terms of the index: one term, however the code is typed.

Each starts with a sign that folding takes out of text, so no word can be taken for one.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from marcld.facts.record.field import PublicRecord, first_side
from marcld.facts.record.items import ITEM_CODES, is_item
from marcld.facts.record.numbers import isbn_key, issn_key
from marcld.text.folding import as_latin, loose
from marcld.text.words import any_of

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-") | dict.fromkeys("\xa0\u2009\u202f", " ") | {"\xad": ""})
_GAP, _CHECK = "[- ]{0,3}", "[0-9XХ]"
_NUMBER_LABEL = r"(?:\b(?:E-?)?[IІ]S[BSВ]N(?:-?1[03]\b)?[:. ]*)?(?<![0-9])"
_STANDARD_NUMBERS = [
    (re.compile(rf"{_NUMBER_LABEL}({digits}{_CHECK})(?!\w)", re.I), key)
    for digits, key in (
        (rf"9{_GAP}7{_GAP}[89]{_GAP}(?:[0-9]{_GAP}){{9}}", isbn_key),
        (rf"(?:[0-9]{_GAP}){{9}}", isbn_key),
        (rf"(?:[0-9]{_GAP}){{7}}", issn_key),
    )
]
_LABEL = re.compile(rf"^\s*{any_of('search.code_label')}(?![^\W\d])[:.\s]*", re.I)
_PIECE = re.compile(r"[0-9]+|[^\W0-9_]+")
_BETWEEN_NUMBERS = re.compile("(?<=[0-9]) (?=[0-9])")
_CLASS_TAGS = ("050", "060", "080", "082", "084", "086")
_SHORTER_MARKS = {"852": ("hi", "h"), "090": ("a",)}
_LONGEST_CODE = 60

# The numbers that `:` and `+` join, outside any round brackets.
_UDC_PART = re.compile(r"(?:\([^()]*\)|[^:+\[\]])+")
_UDC_SIGNS = str.maketrans({"(": "p", "=": "l", "-": "h", "/": "r"} | dict.fromkeys('"“”„«»', "t"))
_AUXILIARIES = re.compile("[a-z].*")
_LIKE_UDC = re.compile(r"[0-9]{1,3}(?:\.[0-9]|\()")
UDC = "§u"


def _standard_term(key: str) -> str:
    return key and f"§{key.replace(' ', '').lower()}"


def _mark_term(text: str) -> str:
    pieces = " ".join(_PIECE.findall(text if text.isascii() else loose(as_latin(text.upper())))).lower()
    return pieces and f"§m{_BETWEEN_NUMBERS.sub('·', pieces).replace(' ', '')[:_LONGEST_CODE]}"


@lru_cache(5000)
def udc_classes(number: str) -> tuple[str, ...]:
    """Each class in a UDC number, spelt so that it starts with every class that is above it."""
    parts = _UDC_PART.findall(_LABEL.sub("", number.translate(_DASHES)))
    classes = (re.sub("[^0-9a-z]", "", loose(part.translate(_UDC_SIGNS)))[:_LONGEST_CODE] for part in parts)
    return tuple(found for found in classes if found[:1].isdigit())


def main_digits(udc_class: str) -> str:
    return _AUXILIARIES.sub("", udc_class)


def record_terms(record: PublicRecord) -> Iterator[str]:
    yield from (_standard_term(isbn_key(text.translate(_DASHES))) for text in record.texts("020az", "773z"))
    issns = record.texts("022alyz", "440x", "490x", "773x")
    yield from (_standard_term(issn_key(text.translate(_DASHES))) for text in issns)
    for field in map(first_side, record.fields_with(*_CLASS_TAGS)):
        yield from map(_mark_term, {*field.all("a"), field.join("abx")})
        if field.tag == "080":
            yield from (UDC + found for number in field.all("a") for found in udc_classes(number))
    yield from shelf_terms(record)


def shelf_terms(record: PublicRecord) -> Iterator[str]:
    """The shelf marks of the published copies: whole, as the class and number alone, and as the class."""
    tags = ("852", "952", "Z30", "090") if record.profile == "ua" else ("852", "952", "Z30")
    for field in filter(is_item, map(first_side, record.fields_with(*tags))):
        codes = ITEM_CODES[field.tag].shelf_mark
        yield from map(_mark_term, {field.join(some) for some in (codes, *_SHORTER_MARKS.get(field.tag, ()))})


def standard_numbers(text: str) -> Iterator[tuple[slice, str]]:
    """What may be an ISBN or an ISSN in a query, the longest kind first: its place with its label, and its term."""
    # A dash is one character, so the places hold for the text itself.
    plain = text.replace("\xad", "-").translate(_DASHES)
    for pattern, key in _STANDARD_NUMBERS:
        for found in pattern.finditer(plain):
            yield slice(*found.span()), _standard_term(key(re.sub("[- ]", "", found[1])))


def as_mark(text: str) -> str:
    """The term of the shelf mark or class number that a whole query may be."""
    return _mark_term(_LABEL.sub("", text))


def as_udc_class(text: str) -> str:
    """The start of the terms under the one UDC class that a whole query plainly is."""
    bare = _LABEL.sub("", text).strip()
    classes = udc_classes(bare) if bare != text.strip() or _LIKE_UDC.match(bare) else ()
    return UDC + classes[0] if len(classes) == 1 and not re.search(r"[^\W\d]", bare) else ""
