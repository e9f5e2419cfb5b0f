"""What a list shows of a record, a work or a heading, so that no list has to describe its members in full."""

import re
from typing import NamedTuple

from marcld.facts.record.field import PublicRecord, sides
from marcld.graph.works.hubs import Expression, Work
from marcld.model.facts import HeadingForm, Label, WorkEvidence
from marcld.text.punctuation import trim

_YEAR = re.compile("(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")
_LEVELS = {"a": "article", "b": "article", "s": "serial", "i": "serial"}
_MATERIALS = {"e": "map", "f": "map", "c": "score", "d": "score", "g": "film", "i": "sound", "j": "sound", "k": "image"}


class Card(NamedTuple):
    path: str
    # instance, work, or the kind of a heading's form.
    kind: str
    # In each script.
    titles: tuple[Label, ...]
    # The KEY of a record's or a work's hub.
    work: str = ""
    creator: str = ""
    # Edition and imprint.
    statements: tuple[str, ...] = ()
    year: str = ""
    languages: tuple[str, ...] = ()
    material: str = ""
    # How many records a work has.
    records: int = 0

    @property
    def label(self) -> str:
        return self.titles[0][0]


def record_card(path: str, record: PublicRecord, claim: WorkEvidence, work: str) -> Card:
    tags = record.by_tag
    titles = [(trim(side.join("abnp")), side.language) for side in sides(tags["245"])] if "245" in tags else []
    name = record.first("100") or record.first("110") or record.first("111")
    edition, imprint = record.first("250"), record.first("260") or record.first("264")
    statements = (trim(field.join(codes)) for field, codes in ((edition, "a"), (imprint, "abc")) if field)
    year = _YEAR.search(record.fixed[7:11]) or _YEAR.search(imprint.join("c") if imprint else "")
    return Card(
        path,
        "instance",
        tuple(title for title in titles if title[0]) or ((f"[{path.partition('/')[2]}]", ""),),
        work,
        trim(name.join("ab")) if name else "",
        tuple(filter(None, statements)),
        year[0] if year else "",
        claim.languages,
        _MATERIALS.get(record.leader[6:7]) or _LEVELS.get(record.leader[7:8], "book"),
    )


def work_card(key: str, work: Work, records: int) -> Card:
    languages = {code for found in work.expressions for code in Expression._make(found).languages}
    return Card(
        f"hub/{key}",
        "work",
        work.titles or (("[untitled]", ""),),
        key,
        work.creator_label,
        languages=tuple(sorted(languages, key=lambda code: (code != work.original_language, code))),
        material="series" * work.is_series,
        records=records,
    )


def entity_card(path: str, entity: HeadingForm) -> Card:
    return Card(path, entity.kind, entity.labels)
