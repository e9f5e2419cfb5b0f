"""Reads the dates of a person, and says how well two sets of them fit."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from marcld.names.remarks import without_remark
from marcld.text.folding import loose
from marcld.text.words import any_of
from marcld.text.years import ANTIQUITY, years_in

LONGEST_LIFE = 100
_OLDEST_AGE = 115
# Years that differ by less are a slip, and by more are in another calendar.
_ANOTHER_LIFE = range(11, 200)
_DASH = re.compile(r"\s*[-‐‑‒–—−]\s*")
_LEAD = any_of("life.about", "life.born", "life.died", "life.active", form=str.lower)
_IN_LABEL = re.compile(
    rf"(?:,\s*|\s*\(|\s+)((?:{_LEAD}\b\.? ?){{0,2}}[-–—]?\s?"
    rf"(?:\d{{3}}|\d\d?(?=[^,()]{{0,12}}(?:{any_of('life.era')}|\d{{3}})))[^,()]*)\)?"
)


class DateGrammar:
    """The ways to write a life, given patterns for its words."""

    def __init__(self, *, about: str, born: str, died: str, after_year: str) -> None:
        year, ending = rf"(?:(?:{about}) )?([0-9]{{3,4}})", f"(?: (?:{after_year}))?"
        self._span = re.compile(f"(?:{year})? ?to ?(?:{year})?{ending}")
        self._born = re.compile(f"(?:{born}) {year}{ending}(?: to)?")
        self._died = re.compile(f"(?:{died}) {year}{ending}")

    def read(self, text: str) -> tuple[str, str, str]:
        """The years of birth and of death; or, for what is no span of years, the folded words."""
        words = loose(_DASH.sub(" to ", text))
        if span := self._span.fullmatch(words):
            return span[1] or "", span[2] or "", ""
        if born := self._born.fullmatch(words):
            return born[1], "", ""
        died = self._died.fullmatch(words)
        return ("", died[1], "") if died else ("", "", words)


_GRAMMAR = DateGrammar(
    about=any_of("life.about", form=loose),
    born=any_of("life.born", form=loose),
    died=any_of("life.died", form=loose),
    after_year=any_of("life.year", form=loose),
)


# The second year of `868 or 9`.
_ALTERNATIVE = re.compile(rf"(?<=[0-9])\?? ?{any_of('life.either')} ?[0-9]+")
_BEFORE_ERA = re.compile(rf"\b{any_of('life.before_era', form=loose)}\b")


class Life(NamedTuple):
    """A person's dates: years, each 0 if unknown, or else words such as `active 1850`. With neither, it is false."""

    born: int = 0
    died: int = 0
    words: str = ""

    def __bool__(self) -> bool:
        return any(self)

    def __str__(self) -> str:
        return f"{self.born or ''}-{self.died or ''}" if self.has_year else self.words

    @property
    def has_year(self) -> bool:
        return bool(self.born or self.died)

    @property
    def is_closed(self) -> bool:
        return bool(self.born and self.died)

    @property
    def gist(self) -> str:
        """What the words say in any wording: `fl. 1620-1641` is `active 1620-1641`."""
        numbers = " ".join(re.findall("[0-9]+", self.words))
        return f"-{numbers}" if numbers and _BEFORE_ERA.search(self.words) else numbers

    def conflicts_with(self, other: "Life") -> bool:
        return compare_lives(self, other) < LifeFit.UNKNOWN


class LifeFit(IntEnum):
    """How well the dates of two persons fit, from the worst to the best."""

    TWO_LIVES = 0  # both years are plainly others
    DIFFERENT = 1
    UNCLEAR = 2  # written in ways that cannot be compared
    UNKNOWN = 3  # nothing is in common, and nothing in conflict
    SAME_DEATH = 4
    SAME_BIRTH = 5
    SAME = 6  # in one year, or in their words
    SAME_YEARS = 7


@lru_cache(20_000)
def read_life(text: str) -> Life:
    """The dates in a $d, or in a heading's key."""
    born, died, words = _GRAMMAR.read(_ALTERNATIVE.sub("", without_remark(text)))
    return Life(int(born or 0), int(died or 0), words)


def split_dates(label: str) -> tuple[str, Life]:
    """A person's label without its dates, and the dates."""
    found = _IN_LABEL.search(label)
    return (label[: found.start()] + label[found.end() :], read_life(found[1])) if found else (label, Life())


def compare_lives(one: Life, other: Life) -> LifeFit:
    if not one or not other:
        return LifeFit.UNKNOWN
    if one == other:
        return LifeFit.SAME_YEARS if one.is_closed else LifeFit.SAME
    if one.gist and one.gist == other.gist:
        return LifeFit.SAME
    if one.words or other.words:
        years = years_in(f"{one} {other}", ANTIQUITY)
        return LifeFit.DIFFERENT if years and max(years) - min(years) > LONGEST_LIFE else LifeFit.UNCLEAR
    gaps = [abs(ours - theirs) for ours, theirs in ((one.born, other.born), (one.died, other.died)) if ours and theirs]
    if len(gaps) == 2 and all(gap in _ANOTHER_LIFE for gap in gaps):
        return LifeFit.TWO_LIVES
    born, died = one.born or other.born, one.died or other.died
    if any(gaps) or not 0 < died - born < _OLDEST_AGE:
        return LifeFit.DIFFERENT
    if not gaps:
        return LifeFit.UNKNOWN
    return LifeFit.SAME_BIRTH if one.born == other.born else LifeFit.SAME_DEATH
