"""The one reader of numbers with a caption: volumes, parts, issues, pages and grades.

It reads text as written, and also keys that have lost their case and punctuation. The captions are in `words/`.
"""

import re
from collections.abc import Container, Sequence
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from marcld.text.folding import loose, mend_lookalikes
from marcld.text.numerals import ORDINAL_SUFFIX, WORD, in_arabic, value_of
from marcld.text.words import any_of


class Level(StrEnum):
    """What a caption counts. Each has a list of its name under `[caption]`."""

    VOLUME = "volume"
    PART = "part"
    ISSUE = "issue"
    NUMBER = "number"
    PAGE = "page"
    GRADE = "grade"
    COURSE = "course"


# Cataloguers use any of these for the volumes of a set. A bare `no. 2` may as well be a symphony's.
DIVISIONS = (Level.VOLUME, Level.PART, Level.ISSUE)
# What counts the pieces of a serial or a set; and all that says where a part stands in its host.
COUNTED = (*DIVISIONS, Level.NUMBER)
IN_HOST = (*COUNTED, Level.PAGE)
SCHOOL_YEARS = (Level.GRADE, Level.COURSE)
_LEVELS = frozenset(Level)


class Numbering(NamedTuple):
    """A caption's number, or its run of numbers as in `Т. 1-2`, and where the whole stands in the text."""

    level: Level
    first: int
    last: int
    start: int
    end: int


def _captions(*levels: Level) -> str:
    kinds = {level: f"caption.{level}" for level in levels}
    return "|".join(f"(?P<{level}>{any_of(kind, is_lax=True)})" for level, kind in kinds.items())


_DIGITS = re.compile("[0-9]{1,18}")
_ANY_WORD = re.compile(WORD)
_BARE_RUN = re.compile(rf"({_DIGITS.pattern})(?: ?[-–/] ?({_DIGITS.pattern}))?")
_NUMERAL = rf"[0-9]{{1,6}}+|{WORD}"
# The next number is no end of a run in `Т. 2, 64 с.` or `№ 3/2019`.
_RUN = (
    rf"(?: ?[-–—/] ?|, ?(?=[0-9]{{1,2}}\b(?! ?\w)))(?!(?<=/)[0-9]{{4}})"
    rf"(?P<last>[0-9]{{1,6}}+|(?-i:[IVXІХ]+)\b)(?! ?{any_of('caption.page')}\b(?!\.? ?[0-9]))"
)
# Most words are no caption, and one list of all shows that sooner than a list for each level.
_AT_CAPTION = rf"(?<!\w)(?={any_of(*[f'caption.{level}' for level in Level], is_lax=True)}(?:\b|[\W\d]))"
# The number is only looked at, since a word there may prove to be the next caption: `у 2 ч. Ч. 1`.
_CAPTION_FIRST = re.compile(
    rf"{_AT_CAPTION}(?:{_captions(*Level)})(?=(?P<rest>\.? ?(?:№ ?)?\[?(?P<first>{_NUMERAL})(?:{_RUN})?))", re.I
)
_NUMBER_FIRST = re.compile(
    # With the digit ahead of the look behind, a search skips to the next digit.
    r"(?P<first>[0-9](?<![\w–-].)[0-9]?)"
    rf"(?:[-–](?P<last>[0-9]{{1,2}}))?"
    rf"(?:(?P<ordinal>{ORDINAL_SUFFIX})|-?[^\W\d]{{1,2}})? ?(?:{_captions(*DIVISIONS, *SCHOOL_YEARS)})\b",
    re.I,
)
_ANY_OPENING = re.compile(r"(?:\w+\.? ?)?(?:[0-9]|[IVXІХ]+\b)")
_COUNT = re.compile(r"(?<![0-9])[0-9]{1,3}(?:-\w{1,2})? $")
_INITIALS = re.compile(r"\w\. ?[^\W\d]\. ?[^\W\d]{2}")
_COUNTS_VOLUMES = re.compile(
    rf"\b{any_of('numeral.in', form=loose)} \w+(?: х| x)? {any_of('numeral.volumes', form=loose)}\b"
)


def numberings_in(text: str, levels: Container[Level] = _LEVELS) -> list[Numbering]:
    """Every number with a caption of these levels, in the order of the text."""
    found = _read(text)
    return [numbering for numbering in found if numbering.level in levels] if found else []


@lru_cache(2000)
def opening_numbering(text: str) -> Numbering | None:
    """The volume, part or issue that a text starts with, as an extent or a note may. Cheap where there is none."""
    start = mend_lookalikes(text[:40])
    if not start or not (_CAPTION_FIRST.match(start) or _NUMBER_FIRST.match(start)):
        return None
    return next((numbering for numbering in numberings_in(text, DIVISIONS) if numbering.start == 0), None)


def without_captions(text: str) -> str:
    """The text with only the number of each volume or part, in digits: `Т. II` and `Том 2` are both `2`."""
    for found in reversed(numberings_in(text, DIVISIONS)):
        numbers = " ".join(map(str, dict.fromkeys((found.first, found.last))))
        text = f"{text[: found.start]} {numbers} {text[found.end :]}"
    return text


def starts_with_number(text: str) -> bool:
    """Whether a text opens with a number, perhaps after one word, whether or not that is a known caption."""
    return bool(_ANY_OPENING.match(text))


def without(text: str, levels: Container[Level]) -> str:
    """The text with a space in place of each numbering of these levels."""
    for numbering in reversed(numberings_in(text, levels)):
        text = f"{text[: numbering.start]} {text[numbering.end :]}"
    return text


def bare_numbers(text: str) -> list[int]:
    """Every number, with a caption or not, for a subfield that holds nothing but numbering."""
    return list(map(int, _DIGITS.findall(_in_digits(text)))) if text else []


def bare_runs(text: str) -> list[range]:
    """As `bare_numbers`, where `1-6` stands for all six."""
    ends = [(int(first), int(last or first)) for first, last in _BARE_RUN.findall(_in_digits(text))]
    return [range(first, max(first, last) + 1) for first, last in ends] + [range(last, last + 1) for _, last in ends]


@lru_cache(2000)
def _in_digits(text: str) -> str:
    if not _ANY_WORD.search(text):
        return text
    for found in reversed(_read(text)):
        if found.first == found.last and not _DIGITS.search(text, found.start, found.end):
            text = f"{text[: found.start]}{found.first}{text[found.end :]}"
    return in_arabic(text)


def counts_volumes(loose_text: str) -> bool:
    """Whether a text says how many volumes a set has, as `у 2 т.` and `in three volumes` do."""
    return bool(_COUNTS_VOLUMES.search(loose_text))


def numberings_differ(ours: Sequence[Numbering], theirs: Sequence[Numbering]) -> bool:
    """Whether two texts name different volumes. With no level in common, one's `Кн.` is taken for the other's `Т.`"""
    shared = {one.level for one in ours} & {other.level for other in theirs}
    compared = [[(a, b) for a in ours for b in theirs if a.level == b.level == level] for level in shared]
    if not compared and ours and theirs:
        compared = [[(ours[0], theirs[0])]]
    return any(all(a.last < b.first or b.last < a.first for a, b in pairs) for pairs in compared)


@lru_cache(2000)
def _read(text: str) -> tuple[Numbering, ...]:
    text = mend_lookalikes(text)
    matches = list(_CAPTION_FIRST.finditer(text))
    if _DIGITS.search(text):
        matches = sorted([*matches, *_NUMBER_FIRST.finditer(text)], key=re.Match.start)
    found: list[Numbering] = []
    for match in matches:
        read_to = found[-1].end if found else 0
        if match.start() >= read_to and (numbering := _numbering(match, read_to)):
            found.append(numbering)
    return tuple(found)


def _numbering(match: re.Match[str], read_to: int) -> Numbering | None:
    first = value_of(match["first"])
    if first is None:
        return None
    level = next(Level(name) for name, caption in match.groupdict().items() if caption and name in _LEVELS)
    if match.re is _NUMBER_FIRST:
        # `2-й том` names a volume, and `2 т.` counts them.
        is_numbering, end = bool(match["ordinal"]) or level in SCHOOL_YEARS, match.end()
    else:
        is_numbering, end = not _is_something_else(match, level, read_to), match.end("rest")
    last = (match["last"] and value_of(match["last"])) or first
    return Numbering(level, first, max(first, last), match.start(), end) if is_numbering else None


def _is_something_else(match: re.Match[str], level: Level, read_to: int) -> bool:
    text, start, numeral = match.string, match.start(), match["first"]
    # `3 v. 24 cm`
    if match[0].islower() and match["rest"][0] == "." and _COUNT.search(text, max(read_to, start - 8), start):
        return level != Level.NUMBER
    if numeral.isdigit():
        return False
    # `с. Перше` is a village, `no one` is nobody, `т. і.` is an abbreviation, and `Т. І. Шевченко` is a person.
    is_roman = in_arabic(numeral.upper()).isdigit()
    if not is_roman:
        return level in (Level.PAGE, Level.NUMBER)
    if numeral.islower():
        return not (numeral.isascii() or text.islower())
    # At the start, as in `Т. І. Поезії`, only Latin letters are more often initials.
    return (start > 0 or match[0].isascii()) and match[0].isupper() and bool(_INITIALS.match(text, start))
