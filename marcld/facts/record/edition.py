"""What a record says about its edition: the keys by which possible duplicates meet, and what they are compared by."""

import re
from functools import lru_cache
from typing import NamedTuple

from marcld.facts.record.field import PublicRecord, first_in_any, values_of
from marcld.facts.record.material import carrier_of, is_online
from marcld.facts.record.numbers import isbn_key, read_numbers
from marcld.model.facts import WorkEvidence
from marcld.names.likeness import numbers_in
from marcld.text.folding import fold, loose
from marcld.text.numbering import DIVISIONS, bare_numbers, numberings_in
from marcld.text.numerals import ordinals_in
from marcld.text.romanisation import latin_forms
from marcld.text.titles import title_key
from marcld.text.words import any_of, is_word
from marcld.text.years import years_in

# So many may be the sheets of a map, or the one online resource.
FEW_PAGES = 4

_NOT_DIGITS = re.compile("[^0-9]+")
_NUMBER = re.compile("[0-9]{1,5}")
_VOLUMES = re.compile(
    rf"\W*([0-9]{{1,3}})(?: {any_of('numeral.in')} [0-9]+)? ?{any_of('caption.volume', 'caption.part')}\b(?!\.? ?\()",
    re.I,
)
_PAGES = re.compile(rf"([0-9]{{1,5}})\]? ?{any_of('caption.page')}\b")
_NAME_TAGS = ("100", "110", "111", "700", "710", "711")
_TITLE_LETTERS, _START_LETTERS, _OPENING_LETTERS = 28, 11, 4


class Edition(NamedTuple):
    """All that two records are compared by. Whatever a record does not say is empty."""

    work: WorkEvidence
    # The title with its parts and subtitle, in each script.
    titles: tuple[str, ...]
    # The numbers of its parts, and the titles of those.
    parts: tuple[int, ...]
    part_titles: str
    # That of publication first, then those of copyright and printing.
    years: tuple[int, ...]
    # Whether the book itself states no year of publication, so that one was supplied, or taken from the copyright.
    is_year_supplied: bool
    # The numbers in the extent, the greatest first.
    pages: tuple[int, ...]
    volumes: int
    # Whether it came out over several years.
    is_spread: bool
    height: int
    # Which edition it says it is: its number, and its words.
    number: int
    statement: str
    publishers: frozenset[str]
    places: frozenset[str]
    names: frozenset[str]
    # The long words of the surnames in its 100, and in its 100 and 700s. A short one may be a particle, as `ibn` is.
    author: frozenset[str]
    persons: frozenset[str]
    isbns: frozenset[str]
    control_numbers: frozenset[str]
    report_numbers: frozenset[str]
    series_numbers: frozenset[int]
    carrier: str
    level: str
    # For a part: its host's title, and its place there.
    host: str
    place_in_host: tuple[int, ...]


def edition_keys(record: PublicRecord, work: WorkEvidence) -> set[str]:
    """Records that share none of these are never compared. Every record has them made, so they are cheap."""
    surname, year, pages = record.text("100a").partition(",")[0], year_of(record), pages_of(record)
    # Maps and pictures come in long runs of like titles.
    is_slight = work.category != "text" and pages <= FEW_PAGES
    keys = set(_isbns(record)) if "020" in record else set()
    # Any one thing may be absent or written otherwise, so each key does without another.
    for title in work.proper:
        proper = title.replace(" ", "")
        whole = proper + work.subtitle.replace(" ", "")
        if is_slight:
            keys.add(f"{whole}|{year}")
            continue
        keys.update((proper[:_TITLE_LETTERS], f"{whole[:_START_LETTERS]}|{year}"))
        if surname:
            keys.update((f"{surname}:{whole[:_START_LETTERS]}", f"{surname}:{proper[:_OPENING_LETTERS]}|{year}"))
        if pages > FEW_PAGES:
            keys.add(f"{proper[:_OPENING_LETTERS]}|{year}|{pages}")
    if pages > FEW_PAGES:
        keys.update(f"{name},{year}|{pages}" for name in (surname, _NOT_DIGITS.sub("", record.text("490v"))) if name)
    return _completed(keys, record, work)


def telling_keys(record: PublicRecord, work: WorkEvidence) -> set[str]:
    """Those of the `edition_keys` that are reason enough to compare two records: an ISBN, or a decision."""
    return _completed(set(_isbns(record)), record, work) if "020" in record or work.decided_as_record else set()


def _completed(keys: set[str], record: PublicRecord, work: WorkEvidence) -> set[str]:
    """An online resource meets only another, unless a decision names it."""
    if is_online(record):
        keys = {f"{key} online" for key in keys}
    for row, _ in work.decided_as_record:
        keys.add(row)
    return keys


def year_of(record: PublicRecord) -> str:
    coded = record.fixed[7:11]
    return coded if coded.isdigit() else str(next(iter(_years(record)), ""))


def pages_of(record: PublicRecord) -> int:
    return (_extent_numbers(record.field("300")) or (0,))[0]


@lru_cache(4000)
def _extent_numbers(extent: str) -> tuple[int, ...]:
    """The numbers in a 300, the greatest first. Old records run on into $b: `$a 3 p. $b l., 180 p.`"""
    numbers = list(map(int, _NUMBER.findall(first_in_any(extent, "a").partition(":")[0])))
    if max(numbers, default=0) <= FEW_PAGES and (pages := _PAGES.search(first_in_any(extent, "b"))):
        numbers.append(int(pages[1]))
    return tuple(sorted(numbers, reverse=True))


def read_edition(record: PublicRecord, work: WorkEvidence) -> Edition:
    extent, statement = record.text("300a"), " ".join(record.texts("250a"))
    volumes = _VOLUMES.match(extent)
    imprint = [field for field in record.all("264") if field.ind2 != "4"] + record.all("260")
    names = [name for field in record.fields_with(*_NAME_TAGS) for name in values_of(field, "ab")]
    host = record.first("773") or record.first("LKR")
    in_title = [part.first for part in numberings_in(" ".join([*work.proper[:1], work.subtitle]), DIVISIONS)]
    outside = [
        int(number) for kind, value in work.distinctions if kind in ("volume", "part") for number in numbers_in(value)
    ]
    return Edition(
        work=work,
        titles=tuple(title_key(side.join("abfgknps"), record.fixed[35:38]) for side in record.sides("245")),
        parts=tuple(dict.fromkeys(bare_numbers(record.text("245n")) + in_title + outside)),
        part_titles=loose(record.text("245p")),
        years=_years(record),
        is_year_supplied=not (record.text("260c") or record.text("264c"))[:1].isdigit(),
        pages=() if volumes else _extent_numbers(record.field("300")),
        volumes=int(volumes[1]) if volumes else 0,
        is_spread=record.fixed[6:7] == "m",
        height=int(next(iter(_NUMBER.findall(record.text("300c"))), 0)),
        number=next(iter(ordinals_in(statement) or map(int, _NUMBER.findall(statement))), 0),
        statement=loose(statement),
        publishers=_telling_words(" ".join(field.join("bf") for field in imprint)),
        places=_telling_words(" ".join(field.join("a") for field in imprint)),
        names=_telling_words(" ".join(name.partition(",")[0] for name in names)),
        author=_surnames(record, "100"),
        persons=_surnames(record, "100", "700"),
        isbns=_isbns(record),
        control_numbers=frozenset(
            number.key for text in record.texts("035a") for number in read_numbers(text)[0] if number.agency
        ),
        report_numbers=frozenset(
            loose(text).replace(" ", "") for text in record.texts("086a", "088a", "027a", "028a", "022a")
        ),
        series_numbers=frozenset(bare_numbers(record.text("490v") or record.text("440v"))[-1:]),
        carrier=carrier_of(record),
        level={"b": "a", "i": "s", "c": "m", "d": "m"}.get(record.leader[7], record.leader[7]),
        host=title_key(host.first("t") or host.first("n")) if host else "",
        place_in_host=tuple(bare_numbers(host.join("gq" if host.tag == "773" else "yvik"))) if host else (),
    )


def _surnames(record: PublicRecord, *tags: str) -> frozenset[str]:
    names = " ".join(name.partition(",")[0] for field in record.fields_with(*tags) for name in values_of(field, "a"))
    return frozenset(word for word in _telling_words(names) if len(word) == _OPENING_LETTERS)


def _isbns(record: PublicRecord) -> frozenset[str]:
    return frozenset(filter(None, map(isbn_key, record.texts("020a"))))


def _years(record: PublicRecord) -> tuple[int, ...]:
    if record.fixed[6:7] == "m" and record.fixed[7:11].isdigit():
        return (int(record.fixed[7:11]),)  # each library has seen a set up to another year
    return tuple(dict.fromkeys(years_in(" ".join([record.fixed[7:11], *record.texts("260cg", "264c")]))))


@lru_cache(5000)
def _telling_words(text: str) -> frozenset[str]:
    """The words of names that not every publisher has: in Latin letters, and cut as short as abbreviations are."""
    words = [word for word in fold(text).split() if len(word) > 2 and not is_word("imprint.common", loose(word))]
    return frozenset(word[:_OPENING_LETTERS] for word in " ".join(latin_forms(" ".join(words))).split())
