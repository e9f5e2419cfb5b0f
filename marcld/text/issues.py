"""The first and the last issue in a serial's numbering, as `Vol. 1 (Jan.-Feb. 1971)-v. 9 (1979)`."""

import re

from marcld.text.punctuation import trim, with_whole_brackets
from marcld.text.years import years_in

_DASH_OUTSIDE_PARENTHESES = re.compile(r"[-–—](?![^()]*\))")
# A second run, as in `v. 1- Apr. 1950` and `Bd. 1-25; 1925`.
_OTHER_RUN = re.compile(r"[-–—](?:[ ,.]|$|.*;)")
_NUMBER = re.compile("[0-9]+")
# As in `1-gō` and `1-й`. A caption has a full stop, or stands before the first number too.
_ENDING = re.compile(r"[^\W\d]+\b(?!\.)")
_LONGEST = 300


def first_and_last(numbering: str) -> tuple[str, str] | None:
    """The two ends, of which one may be empty. None unless exactly one dash can be that of a range."""
    dashes = _DASH_OUTSIDE_PARENTHESES.finditer(numbering) if len(numbering) <= _LONGEST else ()
    cuts = [(numbering[: dash.start()].strip(), numbering[dash.end() :].lstrip(" .")) for dash in dashes]
    ranges = [cut for cut in cuts if _are_ends(*cut)]
    if len(ranges) != 1:
        return None
    first, last = with_whole_brackets([trim(ranges[0][0]), trim(ranges[0][1])])
    return first, last


def _are_ends(first: str, last: str) -> bool:
    """Whether two texts each name an issue, and in the same way."""
    if _OTHER_RUN.search(first) or _OTHER_RUN.search(last):
        return False
    if not first or not last:
        return bool(first or last)
    if years_in(first) or years_in(last):
        return bool(years_in(first) and years_in(last))
    if (word := _ENDING.match(last)) and word[0].islower() and word[0] not in first.lower():
        return False
    return len(_NUMBER.findall(first)) == len(_NUMBER.findall(last)) > 0
