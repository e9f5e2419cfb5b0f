"""The one reader of a citation of a host, whether it is split into subfields or stands whole in one."""

import re
from functools import lru_cache
from typing import NamedTuple

from marcld.facts.record.field import Field
from marcld.text.numbering import IN_HOST, Level, Numbering, numberings_in, without
from marcld.text.places import is_known_place
from marcld.text.punctuation import trim
from marcld.text.words import any_of
from marcld.text.years import first_year, years_in

_LONGEST = 1000
_BEFORE_HOST = re.compile(r"^.*?(?<![:/])//\s*")
_MEDIUM = re.compile(rf" ?\[{any_of('citation.medium')}\]", re.I)
_AREA = re.compile(r"(?<=\.)\s*[-–—]+(?:\s+|$|(?=[0-9№]))|(?<=\.)\s*[–—]|\s[-–—]\s*$")
_BREAK = re.compile(r"[.,;]\s+|\s[-–—]\s|\s(?=[0-9№(]|v(?:ol)?\.)")
_YEAR_ALONE = re.compile(r"[(\[]?[0-9]{4}[)\]]?(?:$|[.,;]| \(| [-–—] | [A-Z][a-z]{2}\b)")
_IMPRINT = re.compile(r"(?P<place>[^0-9:,]+)(?:,[^0-9:,]+(?=:))?(?::(?P<publisher>[^0-9]+)|,[^0-9]*|$)")
_SERIES = re.compile(
    rf"(?:(?<=[.,:;(–—-])\s*|^|\s(?=(?-i:[A-ZС]))){any_of('title.series')}\b[.:\s]*"
    r"(?P<name>(?:[0-9]+ : )?\w.*?|[«\"“„].*?)(?= / | = | : |\)|\.\s*[–—]|\. -|$)",
    re.I,
)
_QUALIFIER = re.compile(r" \(([^()]+)\)\.?$")
_RUN = re.compile(r"[0-9]+(?: ?[-–—/] ?[0-9]+)?")
_DASH = re.compile(" ?[-–—] ?")
_OTHER_ISSUE = re.compile(rf"(?<!\w){any_of('citation.issue')}[. ]*({_RUN.pattern})", re.I)
# `12(3):45-67`, and MARC's own `12:3<45`.
_UNCAPTIONED = re.compile(
    rf"(?<![\w.])(?P<volume>[0-9]{{1,3}}) ?(?:\((?P<issue>[0-9]{{1,3}}(?:[-/][0-9]+)?)\))"
    rf"(?:[:,] ?(?P<pages>{_RUN.pattern}))?"
)
# The Academy's journals give a volume no caption: `2001. – 37, № 2`.
_BARE_VOLUME = re.compile(r"\. ?[-–—] ?([0-9]{1,3}), ?(?=[№N])")
_CODED = re.compile(r"(?P<volume>[0-9]+)(?::(?P<issue>[0-9/-]+))?[^<]*(?:<(?P<pages>[0-9]+))?")


class HostName(NamedTuple):
    """What a host is called, as written."""

    title: str = ""
    series: str = ""
    subtitle: str = ""
    body: str = ""
    # What stands in brackets after the title, if it is no town.
    qualifier: str = ""
    place: str = ""


class Location(NamedTuple):
    """Where a part stands in its host. The numbers have no captions."""

    year: str = ""
    volume: str = ""
    part: str = ""
    issue: str = ""
    pages: str = ""


class Citation(NamedTuple):
    # The host's title with its subtitle, series and body, as written.
    description: str
    name: HostName
    heading: str
    publisher: str
    edition: str
    location: Location
    # The location as written.
    location_text: str

    @property
    def numberings(self) -> list[Numbering]:
        return numberings_in(self.location_text, IN_HOST)


def read_citation(field: Field) -> Citation:
    """What a linking field or an LKR says of the other record, and of the place in it."""
    return _citation(field.tag, field.content)


@lru_cache(2000)
def _citation(tag: str, content: str) -> Citation:
    field = Field(tag, content)
    is_lkr = tag == "LKR"
    title = field.first("n") if is_lkr else next(filter(None, map(field.first, "tspa")), "")
    description, tail = split_description(title, is_dated=bool(field.join("y" if is_lkr else "dg")))
    if series := _SERIES.search(tail):
        if not _SERIES.search(description):
            description = f"{description.rstrip('.')}. {series[0].strip()}"
        tail = tail.replace(series[0], "", 1)
    name = read_name(description)
    imprint = "" if is_lkr else field.join("d")
    place, publisher = _imprint(imprint or tail)
    name = name._replace(place=place or name.place)
    if is_lkr:
        location = Location(*(_bare(field.first(code)) for code in "yvpik"))
        return Citation(trim(description), name, "", publisher, "", location, field.join("yvpik", ", "))
    pieces = [_from_numbers(tail), _from_numbers(imprint) if numberings_in(imprint, IN_HOST) else "", *field.all("g")]
    text = ", ".join(filter(None, map(trim, pieces)))
    location = _location(text, imprint, field.first("q"), is_book=bool(place))
    heading = field.first("a") if title != field.first("a") else ""
    return Citation(trim(description), name, heading, publisher, field.first("b"), location, text)


def without_medium(title: str) -> str:
    """A title without `[Текст]` or the like."""
    return _MEDIUM.sub("", title)


def split_description(text: str, *, is_dated: bool = False) -> tuple[str, str]:
    """The host's description, and the imprint and numbers that follow it.

    If the citation has its date elsewhere, a year here belongs to the title.
    """
    text = without_medium(_BEFORE_HOST.sub("", text[:_LONGEST]))
    head, *rest = _AREA.split(text, 1)
    # ДСТУ 8302 and English styles part the elements with no more than a full stop or a comma.
    numbered = {numbering.start for numbering in numberings_in(head, IN_HOST)}
    is_dated = is_dated or bool(years_in("".join(rest)))
    for gap in _BREAK.finditer(head) if numbered or not is_dated else ():
        following = head[gap.end() :]
        is_marked = not gap[0].isspace() or bool(_UNCAPTIONED.search(following)) or ";" in following[4:]
        has_date = not is_dated and is_marked and _starts_with_date(following)
        if gap.start() and (gap.end() in numbered or has_date):
            return head[: gap.start() + 1].rstrip(" ,;"), text[gap.end() :]
    return head, "".join(rest)


def _starts_with_date(text: str) -> bool:
    """Whether a text starts with a year, with an imprint, or with a volume and its issue in brackets."""
    if (_YEAR_ALONE.match(text) and years_in(text[:5])) or _UNCAPTIONED.match(text):
        return True
    imprint = _IMPRINT.match(text)
    if not imprint or not _YEAR_ALONE.match(text, imprint.end()):
        return False
    return is_known_place(imprint["place"])


@lru_cache(5000)
def read_name(description: str) -> HostName:
    """The elements of a description. A series is found by its caption, wherever it stands."""
    series = ""
    if (found := _SERIES.search(description)) and found.start():
        series, description = found["name"], description[: found.start()] + description[found.end() :]
    titles, _, body = description.partition(" / ")
    title, _, subtitle = titles.partition(" : ")
    title, qualifier = title.partition(" = ")[0].rstrip(" :,("), ""
    if found := _QUALIFIER.search(title):
        title, qualifier = title[: found.start()], found[1]
    if is_known_place(qualifier):
        return HostName(title, series, subtitle, body, place=qualifier)
    return HostName(title, series, subtitle, body, qualifier)


def _imprint(text: str) -> tuple[str, str]:
    """The place and the publisher, which stand before a year."""
    for area in _AREA.split(text):
        found = _IMPRINT.match(area)
        is_before_year = found and years_in(area[found.end() :][:6]) and found[0].rstrip(" [").endswith(",")
        if found and (is_before_year or is_known_place(found["place"])) and not numberings_in(area[: found.end() + 1]):
            return found["place"].strip(), (found["publisher"] or "").strip(" ,[")
    return "", ""


def _from_numbers(text: str) -> str:
    """The text from its first year or numbering."""
    if _YEAR_ALONE.match(text) and years_in(text[:5]):
        return text
    starts = [numbering.start for numbering in numberings_in(text, IN_HOST)]
    starts += [text.index(str(year)) for year in years_in(text)] + [
        found.start() for found in _UNCAPTIONED.finditer(text)
    ]
    start = min(starts, default=len(text))
    return text[start - 1 if text[start - 1 : start] == "(" and start else start :]


def _location(text: str, imprint: str, coded: str, *, is_book: bool) -> Location:
    numberings = numberings_in(text, IN_HOST)
    values = {found.level: _value(text, found) for found in reversed(numberings)}
    issues = [
        values[level]
        for level in dict.fromkeys(found.level for found in numberings)
        if level in (Level.ISSUE, Level.NUMBER)
    ]
    volume, part, pages = (values.get(level, "") for level in (Level.VOLUME, Level.PART, Level.PAGE))
    # In `Вип. 5, № 2` and `№ 1045, вип. 70`, the first counts volumes.
    if len(issues) > 1 and not volume:
        volume = issues.pop(0)
    issue = next(iter(issues), "")
    # `Ч.` is a newspaper's число as often as a book's частина.
    if not issue and (other := _OTHER_ISSUE.search(text)) and not (part and (is_book or volume)):
        issue, part = _bare(other[1]), "" if part == _bare(other[1]) else part
    if issue and not volume and (before_issue := _BARE_VOLUME.search(text)):
        volume = before_issue[1]
    rest = without(text, IN_HOST)
    if not (volume or issue) and (bare := _UNCAPTIONED.search(rest) or _CODED.match(coded)):
        volume, issue, pages = bare["volume"], bare["issue"] or "", pages or _bare(bare["pages"] or "")
        rest = rest.replace(bare[0], "")
    # `1996-` and `1934-1966` in an imprint are the years of the whole serial.
    is_run = re.search("[0-9]{4}[-–](?![0-9]{1,2}\\b)", imprint)
    year = first_year(rest) or (None if is_run else first_year(without(imprint, IN_HOST)))
    return Location(str(year or ""), volume, part, issue, pages)


def _value(text: str, numbering: Numbering) -> str:
    if digits := _RUN.search(text, numbering.start, numbering.end):
        return _DASH.sub("-", digits[0])
    return str(numbering.first) if numbering.first == numbering.last else f"{numbering.first}-{numbering.last}"


def _bare(text: str) -> str:
    """A subfield that holds one number, without its caption if it was typed with one."""
    found = numberings_in(text, IN_HOST)
    return _value(text, found[0]) if len(found) == 1 and found[0].start == 0 else _DASH.sub("-", text)
