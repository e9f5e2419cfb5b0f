"""Which volume of a set a record holds, where its title does not say."""

import re
from collections.abc import Iterator
from functools import lru_cache

from marcld.facts.headings.uniform_titles import UniformTitle
from marcld.facts.record.field import PublicRecord, has_subfield
from marcld.facts.works.titles import TitleProper
from marcld.text import numbering, titles
from marcld.text.folding import loose
from marcld.text.numbering import DIVISIONS, Level, Numbering, numberings_in
from marcld.text.numerals import value_of
from marcld.text.punctuation import IN_BRACKETS
from marcld.text.words import word_set
from marcld.text.years import without_years

_END_OF_NAMES = re.compile(r"\. (?:[-–—] )?$")
# In an edition statement, `V. 2` is more often a version.
_VERSION = re.compile(r"v[\W0-9]", re.I)
# A list of contents may give the caption only once: `v. 3. Plays -- 4. Poems`.
_NEXT_IN_CONTENTS = re.compile(r"\. .*?-- *([0-9]{1,2})\b")


def volume_of(record: PublicRecord, title: TitleProper) -> str:
    """The number of a volume, or a schoolbook's grade, where that stands outside the title."""
    if parts := _after_names(title.responsibility):
        return volume_value(parts[0])
    if "250" in record and (volume := _in_edition(" ".join(record.texts("250ab")))):
        return volume
    if record.leader[7] != "m" or not title.keys:
        return ""
    # A number in a series says nothing of the work, so the host must be this title's own set.
    is_in_set = _is_in_set(record, title.subtitle)
    for host, number, is_series in _places_in_hosts(record):
        if number and ((is_in_set and not is_series) or _host_key(host) == title.keys[0]):
            numbers = numbering.bare_numbers(without_years(number)) or numbering.bare_numbers(number)
            return " ".join(map(str, numbers)) or loose(number)
    only = _only_volume_named(record) if is_in_set else None
    return volume_value(only) if only else ""


def _in_edition(edition: str) -> str:
    if grades := numberings_in(edition, [Level.GRADE]):
        return str(grades[0].first)
    opening = numbering.opening_numbering(edition)
    # `Vols. 2-4: 1st ed.` tells the edition of some volumes of the whole set.
    if opening and not _VERSION.match(edition) and not edition.startswith(":", opening.end):
        return volume_value(opening)
    return ""


def volumes_named(record: PublicRecord) -> list[Numbering]:
    """What a citation of a volume must not contradict: each volume and part that the record says it is."""
    opened = filter(numbering.opening_numbering, record.texts("250a", "300a", "500a"))
    named = [volume for text in (*record.texts("245abnp"), *opened) for volume in numberings_in(text, DIVISIONS)]
    named += _after_names(record.text("245c"))
    if not named and _is_in_set(record, loose(record.text("245b"))) and (only := _only_volume_named(record)):
        return [only]
    return named


def _after_names(responsibility: str) -> list[Numbering]:
    parts = numberings_in(responsibility, DIVISIONS) if ". " in responsibility else []
    return [part for part in parts if _END_OF_NAMES.search(responsibility, 0, part.start)]


def _is_in_set(record: PublicRecord, loose_subtitle: str) -> bool:
    return record.leader[19] == "c" or numbering.counts_volumes(loose_subtitle)


def volume_value(volume: Numbering) -> str:
    """A volume, or a run of them, as the value of a distinction. Its caption does not count."""
    return str(volume.first) if volume.first == volume.last else f"{volume.first} {volume.last}"


def names_a_part(title_key: str) -> bool:
    return bool(numberings_in(title_key, DIVISIONS))


def originals_of_part(
    originals: list[str], record: PublicRecord, title: TitleProper, *, is_numbered: bool
) -> list[str]:
    """The titles of the original that name this record's work.

    Each volume of a translation may give the title of the whole original, which would make them one.
    """
    is_part = (
        is_numbered
        or has_subfield(record.field("245"), "np")
        or any(map(names_a_part, [*title.keys[:1], title.subtitle]))
    )
    return list(filter(names_a_part, originals)) if is_part else originals


def _only_volume_named(record: PublicRecord) -> Numbering | None:
    """The volume in the ISBN's qualifier, the extent or the contents. A record of the whole set names several."""
    text = " ".join([side.join("aqgt") for tag in ("020", "300", "505") for side in record.all(tag)])
    volumes = numberings_in(text, DIVISIONS)
    for volume in volumes:
        if following := _NEXT_IN_CONTENTS.match(text, volume.end):
            volume = volume._replace(last=int(following[1]))
        if volume.first != volume.last:
            return None if volume.first == 1 else volume
    return volumes[0] if len({volume.first for volume in volumes}) == 1 else None


def _places_in_hosts(record: PublicRecord) -> Iterator[tuple[str, str, bool]]:
    """The host's title, this record's number there, and whether it is stated as a series."""
    for link in record.all("LKR"):
        if link.first("a").upper() == "UP":
            yield link.first("n"), link.join("vp") or link.first("m"), False
    for link in record.all("773"):
        yield link.first("t"), link.first("g"), False
    for series in record.all("440") + record.all("490"):
        if not _is_first_of_cycle(series.first("v")):
            yield series.first("a"), series.first("v"), True


@lru_cache(1000)
def _host_key(host: str) -> str:
    return titles.title_key(host.partition(" : ")[0])


def _is_first_of_cycle(number: str) -> bool:
    """A cycle of novels is often named after its first."""
    caption, _, numeral = loose(number).rpartition(" ")
    return (not caption or caption in word_set("work.cycle")) and value_of(numeral) == 1


def names_the_whole(record: PublicRecord, uniform: UniformTitle, title: TitleProper, is_personal: bool) -> bool:
    """Whether the uniform title is that of a set, of which this record is one volume, county or sheet."""
    if not title.keys or record.is_continuing:
        return False
    own, whole = set(title.keys[0].split()), set(uniform.keys[0].split())
    if has_subfield(record.field("245"), "n") and not any(code in "np" for code, _ in uniform.details):
        return bool(own - whole)
    is_official = "110" in record or "(" in uniform.titles[0][0]
    if is_personal or not is_official:
        return False
    name = set(titles.title_key(IN_BRACKETS.sub("", uniform.titles[0][0])).split())
    more = own.union(() if titles.names_only_a_genre(title.subtitle) else title.subtitle.split()) - whole
    return bool(more) and 2 * len(name & own) >= len(name)
