"""What tells two works of one title apart if both records state it, and means nothing if only one does."""

import re

from marcld.facts.record.field import PublicRecord
from marcld.facts.works.titles import TitleProper
from marcld.text.numerals import in_arabic
from marcld.text.words import word_set

PART = "part"

_FORMS = ("form.prose", "form.drama", "form.verse")
_LEVEL = re.compile(r"(?<![0-9–-])([0-9]{1,2})(?:-\w{1,2})? (кл|курс)", re.I)
# At the start of a note or an extent, and not as the subject of a sentence.
_PART = re.compile(r"(?:ч|т|кн|частина|часть|том|книга|vol|volume|pt|part)\.? ?([0-9]+|[IVXІХ]+)(?! ?\w)", re.I)


def hints_of(record: PublicRecord, title: TitleProper) -> tuple[tuple[str, str], ...]:
    """Each kind with its value: the literary form, the pupils' year, and the number of the part."""
    hints = []
    if title.subtitle and len(subtitle := title.subtitle.split()) <= 5:
        forms = [form for form in _FORMS if not word_set(form).isdisjoint(subtitle)]
        hints += [("form", forms[0])] if len(forms) == 1 else []
    tags = record.by_tag
    for tag in ("250", "521"):
        if tag in tags and (level := _LEVEL.search(tags[tag])):
            hints.append((level[2].lower(), level[1]))
    for tag in ("300", "500"):
        if tag in tags and (part := _PART.match(tags[tag][7:].partition("\x1f")[0])):
            hints.append((PART, in_arabic(part[1].upper())))
    return tuple(hints)
