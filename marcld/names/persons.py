"""Takes a personal name apart, and says how well two of them fit."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import fuzz

from marcld.names.parts import PATRONYMIC, dates_key
from marcld.text.folding import fold, is_cyrillic, loose, without_accents
from marcld.text.romanisation import latin_forms

_DATE_WORDS = "b|d|c|ca|fl|born|died|active|approximately|approx|circa|noin|geb|gest|нар|пом|бл|близько|ум|род|ок"
_DATES = re.compile(
    rf"(?:,\s*|\s*\(|\s+)((?:(?:{_DATE_WORDS})\b\.? ?){{0,2}}[-–—]?\s?"
    r"(?:\d{3}|\d\d?(?=[^,()]{0,12}(?:cent|B\.C|A\.D|ст|\d{3})))[^,()]*)\)?"
)
_BRACKETED = re.compile(r"\(([^()]*)\)")
_WORD = re.compile(r"[^\s.\-‐–]+\.?")
_GENERATIONS = frozenset(("jr", "sr", "ii", "iii", "iv", "pere", "fils", "молодшии", "старшии"))
_NEAR_RATIO = 80


class Fit(IntEnum):
    NONE = 0
    NEAR = 1
    INITIALS = 2
    FULLER = 3
    SAME = 4


class Reading(NamedTuple):
    """Folded. An initial ends in a full stop."""

    surname: str
    forenames: tuple[str, ...]


class Name(NamedTuple):
    # As written, without dates, fuller form or titles.
    text: str
    dates: str
    words: tuple[str, ...]
    # How many of the words are the surname. 0 if no comma says so.
    surname_words: int
    additions: frozenset[str]
    is_cyrillic: bool


class NameFit(NamedTuple):
    level: Fit
    words: str = ""
    # The name could settle the matter, if it has no namesakes.
    may_stand_alone: bool = False
    # A forename and a middle name or patronymic agree, which few namesakes share.
    is_specific: bool = False
    shares_surname: bool = False


def split_dates(label: str) -> tuple[str, str]:
    found = _DATES.search(label)
    return (label[: found.start()] + label[found.end() :], dates_key(found[1])) if found else (label, "")


@lru_cache(60_000)
def read_name(label: str) -> Name:
    text, dates = split_dates(label.replace("\u060c", ","))
    bracketed = _BRACKETED.findall(text) if "(" in text else []
    parts = (_BRACKETED.sub("", text) if bracketed else text).split(",")
    parts = [part for part in map(str.strip, parts) if part.strip(".")] or [""]
    if len(parts) > 1 and loose(parts[1]) in _GENERATIONS and parts[1].upper() != parts[1]:
        parts = [parts[0], *(parts[2:3] or [""]), parts[1], *parts[3:]]
    forenames = _words(parts[1]) if len(parts) > 1 else ()
    additions = parts[2:]
    for inner in bracketed:
        fuller = _words(inner)
        if len(fuller) >= len(forenames) > 0 and _forename_fit(_plain(fuller), _plain(forenames)):
            forenames = fuller
        else:
            additions.append(inner)
    surname = tuple(fold(parts[0]).split()) if forenames else _words(parts[0])
    if len(surname) > 1 and surname[0] in ("al", "el"):
        surname = surname[1:]
    return Name(
        ", ".join(filter(None, parts[:2])),
        dates,
        surname + forenames,
        len(surname) if forenames else 0,
        frozenset(filter(None, map(loose, additions))),
        is_cyrillic(parts[0]),
    )


def _words(text: str) -> tuple[str, ...]:
    written = _WORD.findall(text)
    words = []
    for at, word in enumerate(written, 1):
        # A stray accent is no word.
        if without_accents(folded := fold(word).replace(" ", "")):
            # At the end, a full stop may only close the heading.
            longest = 2 if at == len(written) else 4
            is_initial = (len(folded) == 1 and folded.upper() != folded) or (word[-1] == "." and len(folded) <= longest)
            words.append(folded + "." * is_initial)
    return tuple(words)


def _plain(words: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(without_accents, words))


@lru_cache(60_000)
def readings(name: Name) -> tuple[Reading, ...]:
    """In the name's own script."""
    return _divided(_plain(name.words), name)


@lru_cache(20_000)
def romanised(name: Name, language: str = "") -> tuple[Reading, ...]:
    if not name.is_cyrillic:
        return readings(name)
    found: list[Reading] = []
    for form in latin_forms(" ".join(name.words), language):
        pairs = zip(form.split(" "), name.words, strict=False)
        found += _divided(tuple([latin + "." * word.endswith(".") for latin, word in pairs if latin]), name)
    return tuple(dict.fromkeys(found))


def _divided(words: tuple[str, ...], name: Name) -> tuple[Reading, ...]:
    if name.surname_words:
        return (Reading("".join(words[: name.surname_words]), words[name.surname_words :]),)
    found = [Reading("".join(words).replace(".", ""), ())] if words else []
    if len(words) > 1 and (name.is_cyrillic or words[-1].endswith(".")):
        found.append(Reading(words[0], words[1:]))
    # `Ludwig van Beethoven` and `Gabriel García Márquez` do not say where the surname starts.
    found += [Reading("".join(words[-count:]), words[:-count]) for count in (1, 2, 3) if count < len(words)]
    return tuple([reading for reading in found if "." not in reading.surname])


def name_fit(one: Name, other: Name, language: str = "") -> NameFit:
    if one.is_cyrillic == other.is_cyrillic:
        fit = _best(readings(one), readings(other))
    else:
        fit = _best(romanised(one, language), romanised(other, language))
        if language and (by_any := _best(romanised(one), romanised(other))).level > fit.level:
            fit = by_any._replace(may_stand_alone=False)
        fit = fit._replace(words=fit.words + ", romanised")
    if fit.level and one.additions != other.additions and one.is_cyrillic == other.is_cyrillic:
        ours, theirs = one.additions & _GENERATIONS, other.additions & _GENERATIONS
        if ours and theirs and ours != theirs:
            return NameFit(Fit.NONE, shares_surname=True)
        return fit._replace(may_stand_alone=False, words=fit.words + ", with another qualifier")
    return fit


def _best(ours: tuple[Reading, ...], theirs: tuple[Reading, ...]) -> NameFit:
    if len(ours) == len(theirs) == 1:
        return _reading_fit(ours[0], theirs[0])
    fits = [_reading_fit(one, other) for one in ours for other in theirs]
    return max(fits, key=lambda fit: (fit.level, fit[2:]), default=NameFit(Fit.NONE))


def _reading_fit(one: Reading, other: Reading) -> NameFit:
    ours, theirs = one.forenames, other.forenames
    level = _forename_fit(ours, theirs)
    if one.surname != other.surname:
        is_near = (level or _are_near(ours, theirs)) and fuzz.ratio(one.surname, other.surname) >= _NEAR_RATIO
        return NameFit(Fit.NEAR, "a similar name") if is_near else NameFit(Fit.NONE)
    if not level:
        return NameFit(Fit.NEAR if _are_near(ours, theirs) else Fit.NONE, "a similar name", shares_surname=True)
    if level is Fit.INITIALS:
        return NameFit(level, "the same surname and initials", shares_surname=True)
    is_initial = bool(ours) and ours[0].endswith(".")
    is_specific = min(len(ours), len(theirs)) > 1 and not is_initial
    if level is Fit.SAME:
        return NameFit(level, "the same name", len(ours) > 1 or not is_initial, is_specific, True)
    if len(ours) == len(theirs):
        return NameFit(level, "the same name, written out more fully", True, is_specific, True)
    longer = max(ours, theirs, key=len)
    if len(longer) == 2 and PATRONYMIC.search(longer[1]):
        return NameFit(level, "the same name but for the patronymic", True, False, True)
    return NameFit(level, "the same name but for a middle name", False, is_specific, True)


def _forename_fit(ours: tuple[str, ...], theirs: tuple[str, ...]) -> Fit:
    if ours == theirs:
        return Fit.SAME
    if not ours or not theirs or not all(map(_is_same_word, ours, theirs)):
        return Fit.NONE
    return Fit.INITIALS if ours[0].endswith(".") or theirs[0].endswith(".") else Fit.FULLER


def _is_same_word(one: str, other: str) -> bool:
    return (
        one == other
        or (one[-1] == "." and other.startswith(one[:-1]))
        or (other[-1] == "." and one.startswith(other[:-1]))
    )


def _are_near(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    """Word by word, since `John A.` and `John B.` are alike as text and are two people."""
    pairs = list(zip(ours, theirs, strict=False))
    return bool(pairs) and all(_is_same_word(*pair) or fuzz.ratio(*pair) >= _NEAR_RATIO for pair in pairs)


def patronymics_differ(one: Name, other: Name) -> bool:
    """A surname may change, but a patronymic does not."""
    ours, theirs = (fold(name.words[-1]) if len(name.words) > 2 else "" for name in (one, other))
    are_comparable = one.is_cyrillic == other.is_cyrillic and all(map(PATRONYMIC.search, (ours, theirs)))
    return are_comparable and fuzz.ratio(ours[:4], theirs[:4]) < 50
