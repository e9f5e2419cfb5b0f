"""Dates in the Extended Date/Time Format. What is no date gives an empty string."""

import re
from datetime import date
from functools import lru_cache

_YEAR = re.compile(r"[0-9][0-9u]{3}")


def year(coded: str) -> str:
    """A coded year in EDTF: `19uu` is `19XX`."""
    return coded.replace("u", "X") if _YEAR.fullmatch(coded) and coded not in ("9999", "0000") else ""


def day(coded: str) -> str:
    """As much of `yyyymmdd` as is a real date."""
    digits = coded.replace("-", "u") if len(coded) == 8 else coded.replace("-", "")
    if not year(digits[:4]):
        return ""
    for end, ending in ((8, ""), (6, "01")):
        try:
            return date.fromisoformat(digits[:end].ljust(end) + ending).isoformat()[: end + end // 2 - 2]
        except ValueError:
            continue
    return year(digits[:4])


def interval(first: str, last: str) -> str:
    """An EDTF interval, in which an unknown end is left empty, and an open one is `..`."""
    if first and last not in ("", "..") and last.replace("X", "9") < first.replace("X", "0"):
        return first
    return first if first == last else f"{first}/{last}" if first or last.strip(".") else ""


@lru_cache(2000)
def publication_date(kind: str, first: str, second: str) -> str:
    """The date that 008/06 and its two dates state. A reprint's second date is the original's, and so no part of it."""
    start = year(first)
    if kind == "b":
        return ""
    if kind == "e":
        return day(first + second.replace(" ", "u"))
    if kind == "q":
        end = year(second)
        return interval(start and start + "~", end + "~") if end and end != start else start and start + "?"
    if kind in "cdikmu":
        is_open = second == "9999" or kind == "c"
        if kind in "ikm" and not second.strip(" |"):
            return start
        return interval(start, ".." if is_open else year(second))
    return start
