"""Where a part stands in its host: labelled alike however it was written, and compared with what a copy holds."""

import re
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from marcld.facts.links.citation import read_citation
from marcld.facts.record.field import Field
from marcld.text.folding import is_cyrillic
from marcld.text.numbering import COUNTED, IN_HOST, Level, Numbering, bare_numbers, bare_runs, numberings_in, without
from marcld.text.punctuation import trim, unwrap
from marcld.text.years import first_year, without_years, years_in
from marcld.vocab.tables import rows_by_code

LANGUAGES = ("en", "uk", "ru")
_DASH = re.compile(r"(?<=[0-9]) ?[-—–] ?(?=[0-9])")
_DIGITS_ON = re.compile(r"[0-9](?:.*[0-9])?")
_CAPTION = re.compile(r"[^\W\d]+\.?")
# What follows a year in `2019/20` and `2018-2019`, but not in a whole date.
_SECOND_YEAR = r"(?:[-–/](?:[0-9]{4}|(?<=/)[0-9]{2})(?![-/0-9]))?"
_BETWEEN = " ,;:/=-–—"
_ISSUES = {Level.ISSUE: Level.NUMBER}


class PlaceElement(NamedTuple):
    # None for words such as a month, which are kept as written.
    level: Level | None
    value: str
    # A part's own caption, since `кн.` is not `ч.`
    caption: str = ""


class PlaceInHost(NamedTuple):
    year: str = ""
    elements: tuple[PlaceElement, ...] = ()

    def value(self, *levels: Level) -> str:
        return next((one.value for level in levels for one in self.elements if one.level == level), "")

    def within(self, outer: "PlaceInHost") -> "PlaceInHost":
        """With the year and the numbers that only the place of its issue or volume gives."""
        if not self.elements:
            return PlaceInHost(self.year or outer.year, outer.elements)
        own = {one.level for one in self.elements}
        added = [one for one in outer.elements if one.level in COUNTED and one.level not in own]
        return PlaceInHost(self.year or outer.year, (*added, *self.elements))


def citation_word(name: str, language: str) -> str:
    return rows_by_code("citation_words")[name][1 + LANGUAGES.index(language)]


def place_of(field: Field) -> PlaceInHost:
    """The place that a 773, a 774 or an LKR gives."""
    citation = read_citation(field)
    year, *numbers = location = citation.location
    captioned = {found.level for found in citation.numberings}
    if field.tag == "LKR" or ((location.volume or location.issue) and captioned <= {Level.PAGE}):
        levels = (Level.VOLUME, Level.PART, Level.NUMBER, Level.PAGE)
        # An LKR may hold a season, or a caption that is not known.
        return PlaceInHost(
            year,
            tuple(
                PlaceElement(level if value[0].isdigit() or value.isupper() else None, _DASH.sub("–", value))
                for level, value in zip(levels, numbers, strict=True)
                if value
            ),
        )
    place = place_in_text(citation.location_text, year)
    if location.issue and not location.part and not place.value(Level.ISSUE, Level.NUMBER):
        # `Ч.` was a newspaper's число.
        elements = (PlaceElement(Level.NUMBER, one.value) if one.level == Level.PART else one for one in place.elements)
        return place._replace(elements=tuple(elements))
    return place


def place_in_text(text: str, year: str = "") -> PlaceInHost:
    year = year or str(first_year(without(text, IN_HOST)) or "")
    dated = re.compile(rf"(?<![0-9])(?<![0-9]\.){year}{_SECOND_YEAR}(?![0-9]|-[0-9])")
    elements: list[PlaceElement] = []
    at = 0
    for found in [*numberings_in(text, IN_HOST), None]:
        words = text[at : found.start if found else None]
        if year and (stated := dated.search(words)):
            year, words = _DASH.sub("–", stated[0]), words[: stated.start()] + words[stated.end() :]
        # Before a bracket, a full stop is an abbreviation's: `15 берез. (№ 30)`.
        is_abbreviated = words.endswith(". (")
        words = words.lstrip(f"{_BETWEEN}.])").rstrip(f"{_BETWEEN}[(")
        if any(map(str.isalnum, words)):
            is_running_number = bool(elements) and words[0] == "(" and unwrap(trim(words)).isdigit()
            if is_running_number:
                elements[-1] = elements[-1]._replace(value=f"{elements[-1].value} {trim(words)}")
            else:
                elements.append(PlaceElement(None, words if is_abbreviated else unwrap(trim(words)).strip(_BETWEEN)))
        if found:
            elements.append(_element(text[found.start : found.end], found))
            at = found.end
    return PlaceInHost(year, tuple(elements))


def _element(written: str, found: Numbering) -> PlaceElement:
    digits, caption = _DIGITS_ON.search(written), _CAPTION.match(written)
    value = digits[0] if digits else "-".join(map(str, dict.fromkeys((found.first, found.last))))
    own_caption = caption[0].lower() if caption and digits and found.level == Level.PART else ""
    return PlaceElement(found.level, _DASH.sub("–", value), own_caption)


def element_label(element: PlaceElement, language: str) -> str:
    if not element.level:
        return element.value
    keeps_caption = element.caption and is_cyrillic(element.caption) == (language != "en")
    return f"{element.caption if keeps_caption else citation_word(element.level, language)} {element.value}"


def place_label(place: PlaceInHost, language: str) -> str:
    """As `2019, № 1, с. 5–19`."""
    return ", ".join(filter(None, [place.year, *(element_label(one, language) for one in place.elements)]))


def holds(held: str, place: PlaceInHost) -> bool | None:
    """Whether a copy with this enumeration holds a place. None if the two have nothing to compare."""
    years, numbers = _held(held)
    wanted = [(one.level, bare_numbers(one.value)[:1]) for one in place.elements if one.level in COUNTED]
    asked = {_ISSUES.get(level, level): found[0] for level, found in wanted if level and found}
    answers = [any(year in run for run in years) for year in years_in(place.year)[:1] if years]
    if shared := asked.keys() & numbers.keys():
        answers += [any(asked[level] in run for run in numbers[level]) for level in shared]
    elif asked and numbers and (None in numbers or not answers):
        # One side has no caption, or another one: a set's `Кн. 2` is its items' `Т. 2`.
        answers.append(any(number in run for number in asked.values() for runs in numbers.values() for run in runs))
    return all(answers) if answers else None


@lru_cache(20_000)
def _held(text: str) -> tuple[list[range], dict[Level | None, list[range]]]:
    """The years and the numbers of an enumeration. Numbers with no caption have no level."""
    found = numberings_in(text, COUNTED)
    undated = without(text, COUNTED)
    years = [run for run in bare_runs(undated) if years_in(str(run.start))]
    numbers: dict[Level | None, list[range]] = {}
    for one, (start, end) in zip(found, pairwise([*(one.start for one in found), len(text)]), strict=True):
        # `№ 1, 5` holds two issues, and `v. 1-v. 9` nine volumes.
        runs = numbers.setdefault(_ISSUES.get(one.level, one.level), [])
        if runs and text[:start].rstrip().endswith(("-", "–")):
            runs.append(range(runs[0].start, one.first))
        runs += bare_runs(text[start : one.end] + without_years(text[one.end : end]))
    if not found and (bare := bare_runs(without_years(text))):
        numbers[None] = bare
    return years, numbers
