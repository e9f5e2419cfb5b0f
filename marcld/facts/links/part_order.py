"""A text by which the parts of one host sort: year, volume, issue and first page."""

import re

from marcld.facts.links.citation import read_citation
from marcld.facts.record.field import Field
from marcld.text.numbering import Level, bare_numbers, numberings_in
from marcld.text.punctuation import trim
from marcld.text.years import first_year

_NUMBER = re.compile("[0-9]+")


def part_order(field: Field) -> str:
    """The sort text of an LKR, a 773, a 774 or a series heading. Empty if the field gives no numbers."""
    if field.tag == "LKR":
        if sort_key := field.first("s"):
            return padded(sort_key)
        year, page = bare_numbers(field.first("y"))[:1], bare_numbers(field.first("k"))[:1]
        return _order([*year, *bare_numbers(" ".join(map(field.first, "vpi"))), *page])
    if text := place_in_host(field):
        pages = numberings_in(text, [Level.PAGE])[:1]
        # What follows the pages, as in `с. 5-9 : 3 іл.`, is no numbering unless a comma parts it from them.
        rest = text[: pages[0].start] + text[pages[0].end :].partition(",")[2] if pages else text
        page = [found.first for found in pages]
    else:
        rest, _, first_page = field.first("q").partition("<")
        page = bare_numbers(first_page)[:1]
    if stated := first_year(rest) or first_year(field.first("d")):
        rest = f"{stated} {rest.replace(str(stated), ' ', 1)}"
    return _order([*bare_numbers(rest), *page])


def place_in_host(field: Field) -> str:
    """A part's numbers, or a volume's in its series, as written."""
    if field.tag in ("773", "LKR"):
        return read_citation(field).location_text
    return trim(field.join("v" if field.tag > "799" else "g"))


def volume_order(text: str) -> str:
    """The sort text of a number in a series. Empty if it has none."""
    return _order(bare_numbers(text))


def _order(numbers: list[int]) -> str:
    return " ".join(f"{number:05d}" for number in numbers)


def padded(text: str) -> str:
    return _NUMBER.sub(lambda number: number[0].zfill(5), text)
