"""Which volume of a set a record holds, where its title does not say."""

import re
from collections.abc import Iterator

from marcld.facts.headings.uniform_titles import UniformTitle
from marcld.facts.record.field import PublicRecord, sides
from marcld.facts.works.titles import TitleProper
from marcld.text import titles
from marcld.text.edtf import YEAR_IN_TEXT
from marcld.text.folding import loose
from marcld.text.numerals import ORDINAL_WORD

_NUMBER = re.compile(r"[0-9]+")
_QUALIFIER = re.compile(r"\([^()]*\)")
_PART = r"(?:ч|т|кн|вип|вып|частина|часть|том|книга|vol|v|pt|part|volume|bd|band|teil|tom|cz)"
_PART_IN_KEY = re.compile(
    rf"\b(?:{_PART}|book|tomo|tome|volumen|parte) (?:[0-9]+|[ivxіх]+|{ORDINAL_WORD}|one|two|three)\b"
)
_NUMBERED_PART = rf"{_PART}\.? ?([0-9]+|(?-i:[IVXІХ]{{2,}}|[IVXІХ](?=\.?$)))(?!\w)"
_PART_AFTER_NAMES = re.compile(rf"\. (?:[-–—] )?{_NUMBERED_PART}", re.I)
_PART_ANYWHERE = re.compile(rf"(?<!\w)(?<![0-9] ){_NUMBERED_PART}", re.I)
# `V. 2` there is more often a version.
_PART_AS_EDITION = re.compile(rf"(?!v\b|v[0-9]){_NUMBERED_PART}", re.I)
_GRADE = re.compile(r"([0-9]+)(?:-?\w{1,2})? ?(?:кл\b|клас|klas|grade)|grade ([0-9]+)", re.I)
_COUNTS_VOLUMES = re.compile(
    r"\b(?:у|в|in|w) \w+(?: х| x)? (?:т|ч|кн|томах|частинах|частях|книгах|vols?|volumes|banden)\b"
)
_RUN_OF_PARTS = re.compile(
    rf"(?<!\w){_PART}\.? ?([0-9]+)(?: ?[-–—/] ?|, ?|\. .*?-- *)([0-9]{{1,2}})\b(?! ?[сp]\b)", re.I
)
_FIRST_BOOK = re.compile(r"(?:(?:bk|book|no|buch|кн|книга) ?)?(?:1|i|one)")
_SERIES = frozenset(("440", "490"))


def volume_of(record: PublicRecord, title: TitleProper) -> str:
    """The number of a volume, or a schoolbook's grade, where that stands outside the title."""
    tags = record.by_tag
    if ". " in title.responsibility and (part := _PART_AFTER_NAMES.search(title.responsibility)):
        return loose(part[1])
    if "250" in tags and (grade := _GRADE.search(tags["250"][7:])):
        return grade[1] or grade[2]
    if "250" in tags and (part := _PART_AS_EDITION.match(tags["250"][7:])):
        return loose(part[1])
    if record.leader[7] != "m" or not title.keys:
        return ""
    # A number in a series says nothing of the work, so the host must be this title's own set.
    is_in_set = record.leader[19] == "c" or bool(_COUNTS_VOLUMES.search(title.subtitle))
    is_linked = not tags.keys().isdisjoint(("440", "490", "773", "LKR"))
    for host, number, is_series in _places_in_hosts(record, title.labels[0][0]) if is_linked else ():
        if number and ((is_in_set and not is_series) or titles.title_key(host.partition(" : ")[0]) == title.keys[0]):
            return " ".join(_NUMBER.findall(YEAR_IN_TEXT.sub("", number)) or _NUMBER.findall(number)) or loose(number)
    return _only_volume_named(record) if is_in_set else ""


def names_a_part(title_key: str) -> bool:
    return bool(_PART_IN_KEY.search(title_key))


def originals_of_part(
    originals: list[str], record: PublicRecord, title: TitleProper, *, is_numbered: bool
) -> list[str]:
    """Each volume of a translation may give the title of the whole original, which would make them one."""
    written = record.by_tag.get("245", "")
    is_part = (
        is_numbered
        or "\x1fn" in written
        or "\x1fp" in written
        or any(map(names_a_part, [*title.keys[:1], title.subtitle]))
    )
    return list(filter(names_a_part, originals)) if is_part else originals


def _only_volume_named(record: PublicRecord) -> str:
    """In the ISBN's qualifier, the extent or the contents. A record of the whole set names several."""
    text = " ".join([side.join("aqgt") for tag in ("020", "300", "505") for side in record.all(tag)])
    if run := _RUN_OF_PARTS.search(text):
        return "" if run[1] == "1" else f"{run[1]} {run[2]}"
    numbers = {loose(number) for number in _PART_ANYWHERE.findall(text)}
    return numbers.pop() if len(numbers) == 1 else ""


def _places_in_hosts(record: PublicRecord, title: str) -> Iterator[tuple[str, str, bool]]:
    """The host's title, this record's number there, and whether it is stated as a series."""
    for link in record.all("LKR"):
        if link.first("a").upper() == "UP":
            yield link.first("n"), link.join("vp") or link.first("m"), False
    for link in record.all("773"):
        yield link.first("t"), link.first("g"), False
    # Half of all books are in a series, so the first letters are compared first.
    for position in record.positions(_SERIES):
        if record.fields[position][7:].lstrip(" (")[:3].lower() == title[:3].lower():
            series = sides(record.fields[position])[0]
            # A cycle of novels is often named after its first.
            if not _FIRST_BOOK.fullmatch(loose(series.first("v"))):
                yield series.first("a"), series.first("v"), True


def names_the_whole(record: PublicRecord, uniform: UniformTitle, title: TitleProper, is_personal: bool) -> bool:
    """Whether the uniform title is that of a set, of which this record is one volume, county or sheet."""
    if not title.keys or record.leader[7] in "si":
        return False
    own, whole = set(title.keys[0].split()), set(uniform.keys[0].split())
    if "\x1fn" in record.by_tag["245"] and not any(code in "np" for code, _ in uniform.details):
        return bool(own - whole)
    is_official = "110" in record.by_tag or "(" in uniform.titles[0][0]
    if is_personal or not is_official:
        return False
    name = set(titles.title_key(_QUALIFIER.sub("", uniform.titles[0][0])).split())
    more = own.union(() if titles.names_only_a_genre(title.subtitle) else title.subtitle.split()) - whole
    return bool(more) and 2 * len(name & own) >= len(name)
