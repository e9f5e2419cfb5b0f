"""Makes the cards of records, works and headings."""

from marcld.facts.record.field import PublicRecord
from marcld.facts.record.material import record_type
from marcld.facts.record.part_titles import is_bare_title, name_of_part, name_of_whole
from marcld.model.cards import Card
from marcld.model.facts import WorkEvidence
from marcld.model.works import Work
from marcld.text.punctuation import trim
from marcld.text.years import first_year

# Manuscripts and incunabula have their years too.
_EARLIEST_YEAR = 1000
_LEVELS = {"a": "article", "b": "article", "s": "serial", "i": "serial"}


def record_card(path: str, record: PublicRecord, evidence: WorkEvidence, work: str) -> Card:
    titles = [(_telling(trim(side.join("abnp")), record), side.language) for side in record.sides("245")]
    name = record.first("100") or record.first("110") or record.first("111")
    edition, imprint = record.first("250"), record.first("260") or record.first("264")
    statements = (trim(field.join(codes)) for field, codes in ((edition, "a"), (imprint, "abc")) if field)
    year = first_year(" ".join([record.fixed[7:11], imprint.join("c") if imprint else ""]), _EARLIEST_YEAR)
    return Card(
        path,
        "instance",
        tuple(title for title in titles if title[0]) or ((_telling("", record) or f"[{path.partition('/')[2]}]", ""),),
        work,
        trim(name.join("ab")) if name else "",
        tuple(filter(None, statements)),
        str(year or ""),
        evidence.languages,
        record_type(record.leader).material or _LEVELS.get(record.leader[7:8], "book"),
    )


def _telling(title: str, record: PublicRecord) -> str:
    """A title that is only a part's number, with the part's name or else the whole's, if the record has one."""
    if not is_bare_title(title, record):
        return title
    pieces = (title, name) if (name := name_of_part(record)) else (name_of_whole(record), title)
    return ". ".join(piece.removesuffix(".") for piece in pieces if piece) if all(pieces) else "".join(pieces)


def work_card(key: str, work: Work, records: int) -> Card:
    languages = {code for found in work.expressions for code in found.languages}
    return Card(
        f"hub/{key}",
        "work",
        work.shown_titles,
        key,
        work.creator_label,
        languages=tuple(sorted(languages, key=lambda code: (code != work.original_language, code))),
        material="series" if work.is_series else "",
        records=records,
    )
