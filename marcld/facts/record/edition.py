"""What a record says about its edition: the keys by which possible duplicates meet, and what they are compared by."""

import re
from typing import NamedTuple

from marcld.facts.record.field import PublicRecord
from marcld.facts.record.material import carrier_of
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

_NUMBER = re.compile("[0-9]{1,5}")
_VOLUMES = re.compile(rf"\W*([0-9]{{1,3}}) ?{any_of('caption.volume', 'caption.part')}\b(?!\.? ?\()", re.I)
_NAME_TAGS = ("100", "110", "111", "700", "710", "711")
_TITLE_LETTERS, _START_LETTERS, _OPENING_LETTERS = 24, 10, 4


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
    height: int
    # Which edition it says it is: its number, and its words.
    number: int
    statement: str
    publishers: frozenset[str]
    places: frozenset[str]
    names: frozenset[str]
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
    year = record.fixed[7:11]
    if not year.isdigit():
        year = str(next(iter(_years(record)), ""))
    pages = max(map(int, _NUMBER.findall(record.text("300a"))), default="")
    surname = record.text("100a").partition(",")[0]
    keys = set(_isbns(record))
    for title in work.proper:
        # Cataloguers end the title proper in different places, so it is taken both with and without the subtitle.
        proper, whole = title.replace(" ", ""), (title + work.subtitle).replace(" ", "")
        keys.update((f"{proper[:_TITLE_LETTERS]}|{year}", f"{whole[:_TITLE_LETTERS]}|{year}"))
        if surname:
            keys.update((f"{surname}:{whole[:_START_LETTERS]}", f"{surname}:{proper[:_OPENING_LETTERS]}|{year}"))
        if pages:
            keys.update((f"{proper[:_TITLE_LETTERS]}||{pages}", f"{proper[:_OPENING_LETTERS]}|{year}|{pages}"))
    if pages and (name := surname or record.text("490v")):
        keys.add(f"{name},{year}|{pages}")
    return keys | {row for row, _ in work.decided_as_record}


def read_edition(record: PublicRecord, work: WorkEvidence) -> Edition:
    extent, statement = record.text("300a"), " ".join(record.texts("250a"))
    volumes = _VOLUMES.match(extent)
    imprint = [field for field in record.all("264") if field.ind2 != "4"] + record.all("260")
    host = record.first("773") or record.first("LKR")
    in_title = [part.first for part in numberings_in(" ".join(record.texts("245ab")[:2]), DIVISIONS)]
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
        pages=() if volumes else tuple(sorted(map(int, _NUMBER.findall(extent.partition(":")[0])), reverse=True)),
        volumes=int(volumes[1]) if volumes else 0,
        height=int(next(iter(_NUMBER.findall(record.text("300c"))), 0)),
        number=next(iter(ordinals_in(statement) or map(int, _NUMBER.findall(statement))), 0),
        statement=loose(statement),
        publishers=_telling_words(" ".join(field.join("bf") for field in imprint)),
        places=_telling_words(" ".join(field.join("a") for field in imprint)),
        names=_telling_words(
            " ".join(name.partition(",")[0] for name in record.texts(*[f"{tag}ab" for tag in _NAME_TAGS]))
        ),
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


def _isbns(record: PublicRecord) -> frozenset[str]:
    return frozenset(filter(None, map(isbn_key, record.texts("020a"))))


def _years(record: PublicRecord) -> tuple[int, ...]:
    if record.fixed[6:7] == "m" and record.fixed[7:11].isdigit():
        return (int(record.fixed[7:11]),)  # each library has seen a set up to another year
    return tuple(dict.fromkeys(years_in(" ".join([record.fixed[7:11], *record.texts("260cg", "264c")]))))


def _telling_words(text: str) -> frozenset[str]:
    """The words of names, in Latin letters, without those that any publisher has."""
    words = [word for word in fold(text).split() if len(word) > 2 and not is_word("imprint.common", loose(word))]
    return frozenset(" ".join(latin_forms(" ".join(words))).split())
