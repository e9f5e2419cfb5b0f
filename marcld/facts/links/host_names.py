"""The names by which a host may be cited, and the keys under which their abbreviations find it.

An abbreviation keeps each word's first letter, so a name is filed under its initials. Where many serials share
those, as bulletins do, it is found among them by the start of any one word of its title, body or town.
"""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from marcld.facts.links.citation import HostName, read_name, split_description
from marcld.facts.record.field import Field, PublicRecord
from marcld.text.abbreviations import TitleWord, initials, title_words
from marcld.text.folding import is_cyrillic
from marcld.text.numbering import COUNTED, numberings_in
from marcld.text.places import places_in, towns_named
from marcld.text.titles import is_collective
from marcld.text.words import any_of, is_word

SERIAL, BOOK = "serial", "book"

_PATRON = re.compile(
    rf"\b{any_of('body.named_after')}\b\.? ?(?:(?:\w|{any_of('citation.patron_title')})\. ?)*"
    r"(?:(?-i:[^\W\d_a-zа-яіїєґ])[\w'’ʼ-]+ (?:\w\. ?)*|\w{6,}а (?:\w\. ?)+){0,2}?"
    r"(?P<surname>[\w'’ʼ-]+)(?! (?-i:[А-ЯІЇЄҐ][а-яіїєґ'’ʼ]))(?![\w'’ʼ-])",
    re.I,
)
_BODIES = {"110": "ab", "111": "a", "710": "ab", "711": "a", "260": "b", "264": "b"}
_MOST_WORD_KEYS = 14


class Wording(NamedTuple):
    """A name word by word. The person whom a body is named after is apart, since citations may leave them out."""

    words: tuple[TitleWord, ...]
    patron: tuple[TitleWord, ...] = ()

    def __add__(self, other: "Wording") -> "Wording":  # type: ignore[override]
        return Wording(self.words + other.words, self.patron or other.patron)


@lru_cache(10_000)
def wording(text: str, *, is_abbreviated: bool = False) -> Wording:
    patron = _PATRON.search(text) if not text.isascii() else None
    if not patron:
        return Wording(title_words(text, is_abbreviated=is_abbreviated))
    rest = f"{text[: patron.start()]} {text[patron.end() :].lstrip('.')}"
    return Wording(title_words(rest, is_abbreviated=is_abbreviated), title_words(patron["surname"]))


@lru_cache(5000)
def name_wording(name: HostName, between: str = "") -> Wording:
    """The title and the series, with the subtitle or the body between them."""
    words, patron = wording(name.title)
    title = Wording((*(word._replace(keeps_case=True) for word in words[:1]), *words[1:]), patron)
    return title + wording(between, is_abbreviated=True) + wording(name.series, is_abbreviated=True)


@dataclass(frozen=True)
class HostProfile:
    """What a record says that a citation of it may say too."""

    # Its own name first, then those of its other titles.
    names: list[HostName]
    bodies: list[str]
    places: list[str]
    # The volume or issue that its title ends in, or 0.
    volume: int

    @cached_property
    def wordings(self) -> list[Wording]:
        return [name_wording(name) for name in self.names]

    @cached_property
    def looser_wordings(self) -> list[Wording]:
        """Its name with the subtitle or the body, with the patron of an acronym, and without `національний`."""
        own = self.names[0]
        joined = [name_wording(own, text) for text in (own.subtitle, *self.bodies[:2]) if text]
        found = [name_wording(own), *joined]
        shorter = [
            name._replace(words=tuple(word for word in name.words if not is_word("body.status", word.text)))
            for name in found
        ]
        before_series = len(wording(own.title).words)
        words, patron = found[0]
        with_patron = Wording(words[:before_series] + patron + words[before_series:])
        return list(dict.fromkeys([*joined, *shorter, with_patron]))


def host_profile(record: PublicRecord) -> HostProfile:
    titles = [_description(field) for field in record.sides("245")] or [""]
    volumes = numberings_in(titles[0], COUNTED) if record.leader[7] not in "si" else []
    if record.is_continuing:
        parallel = [field for field in record.all("246") if field.ind2 == "1"]
        titles += [field.join("anp") for field in (*record.all("130"), *parallel) if not field.first("l")]
    names = [read_name(split_description(title, is_dated=True)[0] if volumes else title) for title in titles]
    fields = [field for tag in _BODIES for field in record.all(tag)] + record.sides("260")[1:]
    bodies = [names[0].body, *(field.join(_BODIES[field.tag], ", ") for field in fields)]
    bodies += [name.qualifier for name in names]
    places = record.texts("260a", "264a") + [name.place for name in names if name.place]
    return HostProfile(
        list(dict.fromkeys(names)), list(filter(None, bodies)), places, volumes[0].first if volumes else 0
    )


def _description(field: Field) -> str:
    """A 245 punctuated as a citation of it would be, whatever marks it has itself."""
    title = ". ".join(text.rstrip(" .,:/=;") for text in field.all("anp"))
    other = field.first("b").rstrip(" /")
    mark = " = " if field.first("a").endswith("=") or field.first("h").endswith("=") else " : "
    return title + (mark + other if other else "") + (f" / {field.first('c')}" if field.first("c") else "")


def initials_key(kind: str, name: Wording, volume: int = 0) -> str:
    return f"{kind} {initials(name.words)} {volume}"


def word_keys(key: str, words: tuple[TitleWord, ...], places: list[str], *, to_file: bool = False) -> list[str]:
    """The keys that narrow an `initials_key` down. A word is filed under each start, and sought by its longest."""
    starts = [start for word in words[:_MOST_WORD_KEYS] for start in (word.starts if to_file else word.starts[-1:])]
    towns = [town for text in places for place in places_in(text) for town in towns_named(place) or [place]]
    return [f"{key} {part}" for part in (*starts, *sorted(towns))]


def abbreviation_keys(record: PublicRecord, title_key: str) -> list[str]:
    """The keys of a record that may be cited in short. Of books, only collections and proceedings are."""
    kind = SERIAL if record.is_continuing else BOOK
    if kind == BOOK:
        is_collection = is_cyrillic(title_key) and ("100" not in record or is_collective(title_key))
        if record.leader[7] == "a" or not (is_collection or "111" in record):
            return []
    host = host_profile(record)
    # Only Ukrainian and Russian citations run the title and its body together.
    names = host.wordings + (host.looser_wordings if is_cyrillic(title_key) else [])
    keys = {initials_key(kind, name, host.volume): name for name in names if name.words}
    # Initials that are so many are seldom shared.
    is_crowded = is_cyrillic(title_key) or title_key.count(" ") < 6
    if kind == BOOK or not is_crowded:
        return list(keys)
    bodies = wording(" ".join(host.bodies[:2])).words if is_word("title.generic", title_key.partition(" ")[0]) else ()
    places = host.places[:2] if bodies or is_cyrillic(title_key) else []
    return [
        *keys,
        *(
            narrower
            for key, name in keys.items()
            for narrower in word_keys(key, name.words + bodies, places, to_file=True)
        ),
    ]
