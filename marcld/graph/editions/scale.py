"""The comparisons that tell whether two records describe one edition."""

from marcld.facts.record.edition import FEW_PAGES, Edition
from marcld.graph.weighing import Scale, overlap, verdict_on
from marcld.names.likeness import has_own_word, numbers_in, similarity

_PARTING_KINDS = ("area", "grade", "course", "instalment")
_ALIKE, _SIMILAR = 90, 70
_FEWEST_OF_A_BOOK = 30
_FEW_CENTIMETRES, _FEW_YEARS, _MANY_YEARS = 2, 2, 10


def _decision(one: Edition, other: Edition) -> str | None:
    if verdict_on(one.work.decided, other.work.decided) == "other":
        return "other"  # two works are never one edition
    return verdict_on(one.work.decided_as_record, other.work.decided_as_record)


def _title(one: Edition, other: Edition) -> str:
    pairs = [(ours, theirs) for ours in one.titles for theirs in other.titles]
    letters = [sorted((text.replace(" ", "") for text in pair), key=len) for pair in pairs]
    is_proper_same = not set(one.work.proper).isdisjoint(other.work.proper)
    if any(shorter and shorter == longer for shorter, longer in letters):
        return "same"
    if any(shorter and longer.startswith(shorter) for shorter, longer in letters):
        return "shortened" if is_proper_same else "opening"
    likeness, ours, theirs = max(((similarity(*pair), *pair) for pair in pairs), default=(0, "", ""))
    if _differ_in_a_word(ours, theirs):
        # A body's reports on two counties may be of one length, but two books of one person hardly are.
        if is_proper_same and one.work.is_personal and _is_extent_same(one, other):
            return "alike"
        return "subtitle" if is_proper_same else "word" if likeness >= _SIMILAR else "other"
    if likeness >= _ALIKE or is_proper_same:
        return "alike"
    return "similar" if likeness >= _SIMILAR or (_is_extent_same(one, other) and _is_within(ours, theirs)) else "other"


def _differ_in_a_word(ours: str, theirs: str) -> bool:
    return has_own_word(ours, theirs) and has_own_word(theirs, ours)


def _is_within(ours: str, theirs: str) -> bool:
    fewer, more = sorted((set(ours.split()), set(theirs.split())), key=len)
    return len(fewer) > 1 and fewer <= more


def _numbers(one: Edition, other: Edition) -> str | None:
    ours, theirs = (set(numbers_in(" ".join(edition.titles))) for edition in (one, other))
    return "other" if ours - theirs and theirs - ours else None


def _author(one: Edition, other: Edition) -> str | None:
    """A series may give each of its authors a like title and the same number of pages."""
    is_other = overlap(one.author, other.persons) == overlap(other.author, one.persons) == "other"
    return "other" if is_other and set(one.work.proper).isdisjoint(other.work.proper) else None


def _size(one: Edition, other: Edition) -> str | None:
    """A companion volume, such as a book of exercises, has the book's title with a subtitle of its own."""
    if not (one.pages and other.pages) or bool(one.work.subtitle) == bool(other.work.subtitle):
        return None
    fewer, more = sorted((one.pages[0], other.pages[0]))
    return "other" if fewer > _FEWEST_OF_A_BOOK and 2 * fewer < more and _extent(one, other) == "other" else None


def _part(one: Edition, other: Edition) -> str | None:
    if one.parts and other.parts and any(a != b for a, b in zip(one.parts, other.parts, strict=False)):
        return "other"
    if one.part_titles and other.part_titles and similarity(one.part_titles, other.part_titles) < _ALIKE:
        return "other"
    return "one" if bool(one.parts) != bool(other.parts) and not _is_extent_same(one, other) else None


def _kind(one: Edition, other: Edition) -> str | None:
    return "other" if _kind_of(one) != _kind_of(other) else None


def _kind_of(one: Edition) -> tuple[object, ...]:
    return one.level, one.work.category, one.work.content == "spw", one.work.has("abstract")


def _distinction(one: Edition, other: Edition) -> str | None:
    ours, theirs = dict(one.work.distinctions), dict(other.work.distinctions)
    if any(ours[kind] != theirs[kind] for kind in ours if kind in theirs and kind in _PARTING_KINDS):
        return "other"
    return "vague" if "alone" in ours | theirs and _extent(one, other) not in ("same", "volumes", None) else None


def _year(one: Edition, other: Edition) -> str | None:
    if not (one.years and other.years):
        return "absent"
    ours, theirs = max(one.years), max(other.years)
    if ours == theirs:
        return "same"
    if one.years[0] == other.years[0] or (abs(ours - theirs) == 1 and overlap(one.years, other.years) == "same"):
        return "shared"
    if abs(ours - theirs) <= _FEW_YEARS and (one.is_year_supplied or other.is_year_supplied):
        return "supplied"
    # Records of older books often give the year of the library's own copy.
    if one.isbns and other.isbns:
        return "later"
    if abs(ours - theirs) > _MANY_YEARS and "other" in (
        overlap(one.publishers, other.publishers),
        overlap(one.places, other.places),
    ):
        return "far"
    return "near" if abs(ours - theirs) == 1 else "other"


def _extent(one: Edition, other: Edition) -> str | None:
    if max(one.volumes, other.volumes) > 1:
        if one.volumes == other.volumes:
            return "volumes"
        whole, rest = (one, other) if one.volumes > 1 else (other, one)
        if whole.is_spread and not rest.is_spread and rest.pages:
            return "set"
        return "unlike" if (one.volumes or one.pages) and (other.volumes or other.pages) else None
    if not (one.pages and other.pages):
        return None
    ours, theirs = one.pages[0], other.pages[0]
    if ours == theirs:
        return "same" if ours > FEW_PAGES else "slight"
    is_listed = (ours in other.pages or theirs in one.pages) and min(ours, theirs) > max(ours, theirs) // 4
    return "near" if is_listed or abs(ours - theirs) <= min(FEW_PAGES, ours // 10) else "other"


def _is_extent_same(one: Edition, other: Edition) -> bool:
    return _extent(one, other) in ("same", "volumes")


def _statement(one: Edition, other: Edition) -> str | None:
    if one.number and other.number:
        return "same" if one.number == other.number else "other"
    if one.statement and other.statement:
        return "same" if similarity(one.statement, other.statement) >= _SIMILAR else "unlike"
    return "one" if (one.statement or other.statement) and max(one.number, other.number) != 1 else None


def _height(one: Edition, other: Edition) -> str | None:
    return "other" if one.height and other.height and abs(one.height - other.height) > _FEW_CENTIMETRES else None


def _host(one: Edition, other: Edition) -> str | None:
    if one.level != "a" or not (one.host and other.host):
        return None
    ours, theirs = set(one.place_in_host), set(other.place_in_host)
    if _differ_in_a_word(one.host, other.host) or (ours - theirs and theirs - ours):
        return "other"
    return "same" if ours and theirs else None


def _carrier(one: Edition, other: Edition) -> str | None:
    if one.carrier == other.carrier:
        return None
    # The record of a book is often reused for its microfilm, and the reverse.
    return "microform" if {one.carrier, other.carrier} == {"", "a"} else "other"


def _support(one: Edition, other: Edition) -> str | None:
    """Title, names and year may be all that two records say, and do not make an edition."""
    if _extent(one, other) in ("same", "volumes", "near") or _host(one, other) == "same":
        return None
    ours, theirs = ((side.publishers, side.places, side.isbns, side.series_numbers) for side in (one, other))
    return None if "same" in map(overlap, ours, theirs) else "none"


def _language(one: Edition, other: Edition) -> str | None:
    return "other" if overlap(one.work.languages, other.work.languages) == "other" else None


EDITION = Scale[Edition](
    "edition",
    {
        "decision": _decision,
        # Those that may forbid come first, and so spare the comparison of titles.
        "kind": _kind,
        "distinction": _distinction,
        "carrier": _carrier,
        "host": _host,
        "part": _part,
        "year": _year,
        "title": _title,
        "numbers": _numbers,
        "names": lambda one, other: overlap(one.names, other.names),
        "author": _author,
        "extent": _extent,
        "size": _size,
        "statement": _statement,
        "publisher": lambda one, other: overlap(one.publishers, other.publishers),
        "place": lambda one, other: overlap(one.places, other.places),
        "height": _height,
        "series": lambda one, other: overlap(one.series_numbers, other.series_numbers),
        "isbn": lambda one, other: overlap(one.isbns, other.isbns),
        "control": lambda one, other: None if one.control_numbers.isdisjoint(other.control_numbers) else "same",
        "report": lambda one, other: overlap(one.report_numbers, other.report_numbers),
        "support": _support,
        "language": _language,
    },
)
