"""A text by which the parts of one host sort: year, volume, issue and first page."""

import re
from itertools import pairwise

from marcld.mapping.edtf import YEAR_IN_TEXT
from marcld.mapping.field import Field

_PAGES = re.compile(r"(?:\b(?:pp?|pages?|s|с|c|стор|стр)\b\.?|<)\s*\[?([0-9]+)[^,;]*", re.I)
_NUMBER = re.compile("[0-9]+")
_ROMAN_VALUES = {"I": 1, "І": 1, "V": 5, "X": 10, "Х": 10, "L": 50}
# In `V. 3` and `X-15`, the letter is a caption.
_ROMAN = re.compile(r"\b(?![VXХL](?:\. ?|[ -])[0-9IVXІХ])[IІVXХL]{1,8}\b")


def part_order(field: Field) -> str:
    """Empty if the field gives no numbers."""
    if field.tag == "LKR":
        if sort_key := field.first("s"):
            return padded(sort_key)
        year, rest, page = field.first("y"), in_arabic(" ".join(map(field.first, "vpi"))), field.first("k")
    else:
        text = in_arabic(field.join("v" if field.tag > "799" else "g")) or field.first("q")
        pages = _PAGES.search(text)
        rest, page = (text.replace(pages[0], " "), pages[1]) if pages else (text, "")
        found = YEAR_IN_TEXT.search(rest) or YEAR_IN_TEXT.search(field.first("d"))
        year = found[0] if found else ""
        rest = rest.replace(year, " ", 1)
    numbers = [*_NUMBER.findall(year)[:1], *_NUMBER.findall(rest), *_NUMBER.findall(page)[:1]]
    return padded(" ".join(numbers))


def volume_order(text: str) -> str:
    """For a number in a series. Empty if it has none."""
    return padded(" ".join(_NUMBER.findall(in_arabic(text))))


def in_arabic(text: str) -> str:
    return _ROMAN.sub(_roman_value, text)


def _roman_value(numeral: re.Match[str]) -> str:
    values = [_ROMAN_VALUES[letter] for letter in numeral[0]]
    return str(sum(-value if value < following else value for value, following in pairwise([*values, 0])))


def padded(text: str) -> str:
    return _NUMBER.sub(lambda number: number[0].zfill(5), text)
