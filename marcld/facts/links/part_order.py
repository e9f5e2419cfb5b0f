"""A text by which the parts of one host sort: year, volume, issue and first page."""

import re

from marcld.facts.record.field import Field
from marcld.text.edtf import YEAR_IN_TEXT
from marcld.text.numerals import in_arabic

_PAGES = re.compile(r"(?:\b(?:pp?|pages?|s|с|c|стор|стр)\b\.?|<)\s*\[?([0-9]+)[^,;]*", re.I)
_NUMBER = re.compile("[0-9]+")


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


def padded(text: str) -> str:
    return _NUMBER.sub(lambda number: number[0].zfill(5), text)
