"""The one reader of years, in running text and in dates. `edtf` converts MARC's coded dates for the graph."""

import re
from typing import NamedTuple

# Before this, a number in an imprint or a citation is far more often something else.
PRINTING = 1500
# For people's dates, where every number of three digits or more is a year.
ANTIQUITY = 100
OPEN_END = 9999

_LATEST = 2099
_NUMBER = re.compile(r"(?<![0-9])[0-9]{3,4}(?![0-9])")
_RUN = re.compile(r"([0-9]{4})\]? ?[-–] ?\[?([0-9]{4}|$)")
_DATE = re.compile(r"(?:\(edtf\) ?|\[|\+0*(?=[0-9]{4}-))?([0-9]{4}|[0-9]{3}(?=-|$))")


class YearSpan(NamedTuple):
    """The years in which something came out. Both are 0 if they are unknown."""

    first: int = 0
    last: int = 0

    def allows(self, year: int) -> bool:
        return not self.first or self.first <= year <= self.last


def years_in(text: str, earliest: int = PRINTING) -> list[int]:
    """The years of a text, in its order. Where it may give pages, take them out first with `numbering.without`."""
    return [year for year in map(int, _NUMBER.findall(text)) if earliest <= year <= _LATEST]


def first_year(text: str, earliest: int = PRINTING) -> int | None:
    return next(iter(years_in(text, earliest)), None)


def without_years(text: str) -> str:
    return _NUMBER.sub(lambda number: "" if years_in(number[0]) else number[0], text)


def run_of_years(date: str) -> str:
    """An imprint's `[1976]-1986` as `1976–1986`, or as `1976–` if it is open. Empty if it gives no run."""
    return f"{run[1]}–{run[2]}" if (run := _RUN.search(date)) else ""


def year_of_date(date: str) -> int | None:
    """The year of a date written for machines: `1856-08-27`, `18560827`, `[1856,1857]` or `+1856-08-27T00:00:00Z`."""
    found = _DATE.match(date)
    return int(found[1]) or None if found else None


def coded_span(first: str, last: str) -> YearSpan:
    """The widest span that two dates of an 008 allow, as 1900 to 1999 for `19uu`. With no last date it is open."""
    start, end = first.replace("u", "0"), last.replace("u", "9")
    if not (start.isascii() and start.isdigit()):
        return YearSpan()
    return YearSpan(int(start), int(end) if end.isascii() and end.isdigit() else OPEN_END)
