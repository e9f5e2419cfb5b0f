"""Signs that a record is not the work that its title suggests: a selection, a part, one year's report, an abstract."""

import re
from collections.abc import Iterator

from marcld.facts.headings.uniform_titles import UniformTitle
from marcld.facts.record.field import PublicRecord
from marcld.facts.works.titles import TitleProper
from marcld.facts.works.volumes import volume_value
from marcld.model.facts import Distinction, HeadingForm
from marcld.text import titles
from marcld.text.folding import loose
from marcld.text.numbering import SCHOOL_YEARS, Level, numberings_in, opening_numbering
from marcld.text.words import any_of, meanings, word_set, word_table
from marcld.text.years import first_year

_ALONE: Distinction = ("alone", "")
_NUMBER = re.compile(r"[0-9]+")
_INSTALMENT = re.compile(rf"(?<![a-z])({any_of('work.instalment')})[a-z]{{0,6}}\.? ?([0-9]+|$)")
# A longer subtitle that has the word "play" may well be about something else.
_MOST_WORDS_OF_A_FORM = 5


def is_gathering(title: TitleProper, uniform: UniformTitle | None) -> bool:
    if title.names_several or (uniform and uniform.is_collective) or (title.labels and " ; " in title.labels[0][0]):
        return True
    if uniform or not title.keys:
        return False
    return titles.is_collective(title.keys[0]) or titles.has_phrase(
        "several", f"{loose(title.labels[0][0])} {title.subtitle}"
    )


def distinctions_of(
    record: PublicRecord,
    title: TitleProper,
    creator: HeadingForm | None,
    volume: str,
    *,
    is_gathering: bool,
    has_uniform: bool,
) -> tuple[Distinction, ...]:
    """All that must agree, beside title and creator, for records to be one work. A hub's KEY holds their order."""
    found: list[Distinction] = []
    if is_gathering:
        found.append(_selection(record))
    elif record.leader[7] not in "si" and not has_uniform and title.keys:
        found += [_ALONE] if _is_untitled(record, title, creator) else _of_monograph(record, title, creator)
    if volume and not has_uniform:
        found.append(("volume", volume))
    return (*found, *_nature(record, title, creator), *_often_unsaid(record, title))


def _is_person(creator: HeadingForm | None) -> bool:
    return creator is not None and creator.kind == "person"


def _selection(record: PublicRecord) -> Distinction:
    """Only another copy of the very same edition is surely the same selection."""
    imprint, extent = record.first("264") or record.first("260"), record.first("300")
    pages = _NUMBER.findall(extent.first("a")) if extent else []
    if imprint and pages:
        return "selection", " ".join([_year(record), loose(imprint.join("b")), *pages])
    return _ALONE


def _is_untitled(record: PublicRecord, title: TitleProper, creator: HeadingForm | None) -> bool:
    """Whether the title proper is no name of this work alone."""
    key = title.keys[0]
    is_supplied = title.labels[0][0].startswith("[")
    is_only_issued = not creator and "700" not in record and "710" in record
    is_a_word_or_two = f"{key} {title.subtitle}".strip().count(" ") < 2
    # Each sheet of a map series may be catalogued under the title of the whole.
    is_map_sheet = record.leader[6] in "ef" and record.fixed[6:7] == "m"
    # An author writes many an article called "Preface".
    is_column = record.leader[7] in "ab" and record.has_any("773", "LKR") and titles.is_short_or_a_column(key)
    return is_supplied or (is_only_issued and is_a_word_or_two) or is_map_sheet or is_column


def _of_monograph(record: PublicRecord, title: TitleProper, creator: HeadingForm | None) -> Iterator[Distinction]:
    key, is_personal = title.keys[0], _is_person(creator)
    is_periodic = not is_personal and ("111" in record or titles.has_phrase("periodic", f"{key} {title.subtitle}"))
    if is_periodic or titles.is_generic(key):
        yield ("year", _year(record)) if _year(record) else _ALONE
    if record.leader[6] in "ef" and (area := record.first("034")):
        yield "area", area.join("defg")
    # A body's supplements and sheets often differ only in their number.
    for text in () if is_personal else record.texts("086a", "088a", "250a"):
        if instalment := _INSTALMENT.search(text.lower()):
            yield "instalment", f"{instalment[1]} {instalment[2]}"
            return


def _nature(record: PublicRecord, title: TitleProper, creator: HeadingForm | None) -> Iterator[Distinction]:
    about = f"{title.subtitle} {loose(title.responsibility)}" if _is_person(creator) else title.subtitle
    thesis = " ".join(map(loose, record.texts("502abg"))) if "502" in record else ""
    if not (about or thesis):
        return
    if titles.has_phrase("abstract", f"{about} {thesis}"):
        yield "abstract", ""
    elif titles.has_phrase("adaptation", about) or titles.has_phrase("study", title.subtitle):
        yield "adaptation", loose(title.responsibility)


def _often_unsaid(record: PublicRecord, title: TitleProper) -> Iterator[Distinction]:
    """The literary form or the kind of textbook, the pupils' year, and the number of the part."""
    if title.subtitle and len(subtitle := title.subtitle.split()) <= _MOST_WORDS_OF_A_FORM:
        forms = _lists_with("form", subtitle)
        if len(forms) == 1:
            yield "form", forms[0]
    if title.subtitle and (kinds := _lists_with("textbook", title.subtitle.split(), "eng")):
        yield "form", kinds[0]
    for path in ("250ab", "521a") if record.has_any("250", "521") else ():
        for year in numberings_in(" ".join(record.texts(path)), SCHOOL_YEARS)[:1]:
            yield "grade" if year.level == Level.GRADE else "course", str(year.first)
    for path in ("300a", "500a"):
        text = record.text(path)
        # In `Part 2 was never published`, the part is another book.
        if (part := opening_numbering(text)) and not text[part.end :].removeprefix(" ")[:1].isalnum():
            yield "part", volume_value(part)


def _lists_with(table: str, found: list[str], language: str = "") -> list[str]:
    """Of the lists that a table has in a language, those that have one of these words in any."""
    if meanings(table).keys().isdisjoint(found):
        return []
    return [name for name in word_table(table, language) if not word_set(f"{table}.{name}").isdisjoint(found)]


def _year(record: PublicRecord) -> str:
    if (coded := record.fixed[7:11]).isdigit():
        return coded
    imprint = record.first("264") or record.first("260")
    return str(first_year(imprint.join("c")) or "") if imprint else ""
