"""The work clusters and the doubtful pairs, as a spreadsheet that can come back as the decisions file."""

from collections.abc import Iterator
from typing import BinaryIO

from marcld.facts.decisions import agent_key
from marcld.files.decisions_file import FORMAT
from marcld.files.spreadsheet import write_rows
from marcld.graph.context import Context
from marcld.graph.triples.hubs import work_label
from marcld.graph.works.hubs import Work
from marcld.model.decisions import AGENT, WORK
from marcld.model.facts import AGENT_KINDS, HeadingForm, WorkEvidence, unpack_as

COLUMNS = (
    "status", "work", "records", "record", "title", "language", "reason", "other", "other_title", "decision", "about",
    "work_iri", "expression_iri", "format",
)  # fmt: skip
REASONS = {
    "": "No other record has this work.",
    "decision": "The decisions file says so.",
    "identifier": "Same work identifier.",
    "uniform-title": "Same creator and uniform title.",
    "link": "A 765, 767, 775 or 776 joins them.",
    "original-title": "The stated title of the original.",
    "taught-title": "Same creator, and a uniform title shows which work this title proper stands for.",
    "title": "Same creator and title proper.",
    "cognate-title": "Same creator, and a translation whose title is word for word that of the other.",
}
DOUBTS = {
    "kept-apart": "A link or a decision says that they are two works.",
    "identifiers": "One authority gives them different identifiers.",
    "category": "Same title, but another kind of material.",
    "nature": "One is an abstract or an adaptation.",
    "uniform-titles": "Same title proper, but different uniform titles.",
    "subtitles": "Same title, but the subtitles differ.",
    "namesakes": "Same title, but the creators may be different people.",
    "spellings": "The same in Latin letters, but the name or the title is spelt differently in Cyrillic.",
    "link-to-part": "They are linked, but their titles differ, or one may hold only part of the other.",
    "marks": "Same title, but another selection, volume, year or adaptation.",
    "several-works": "This title proper stands for several works.",
}

_CLUSTERS = """
    WITH size AS (SELECT work, count(*) AS records FROM placement WHERE member > 0 GROUP BY work HAVING records >= ?)
    SELECT hub.data, records, record.id, record.title, claim.data, reason, witness.id, witness.title, form.data,
        work, expression
    FROM size JOIN placement USING (work) JOIN hub ON key = work JOIN record ON record.rid = placement.member
    JOIN claim ON claim.member = placement.member LEFT JOIN record AS witness ON witness.rid = other
    LEFT JOIN form ON form.id = other ORDER BY records DESC, work, expression, length(record.id), record.id
"""
_DOUBTS = """
    SELECT hub.data, record.id, record.title, doubt.reason, witness.id, witness.title, work FROM doubt
    JOIN record ON record.rid = doubt.member JOIN record AS witness ON witness.rid = doubt.other
    JOIN placement ON placement.member = doubt.member JOIN hub ON key = work ORDER BY work, record.id, witness.id
"""


def write_works(context: Context, stream: BinaryIO, *, with_single: bool) -> None:
    write_rows(stream, COLUMNS, _rows(context, 1 if with_single else 2))


def _rows(context: Context, smallest: int) -> Iterator[tuple[object, ...]]:
    hubs = f"{context.config.base}hub/"
    for row in context.store.execute(_CLUSTERS, (smallest,)):
        hub, size, record, title, claim, reason, other, other_title, heading, work, expression = row
        languages = " ".join(unpack_as(WorkEvidence, claim).languages)
        other_title = unpack_as(HeadingForm, heading).labels[0][0] if heading else other_title
        yield (
            "clustered" if size > 1 else "alone", work_label(unpack_as(Work, hub)), size, record, title, languages,
            REASONS[reason], other or "", other_title or "", "", WORK, hubs + work, hubs + expression, FORMAT,
        )  # fmt: skip
    for hub, record, title, reason, other, other_title, work in context.store.execute(_DOUBTS):
        label = work_label(unpack_as(Work, hub))
        yield (
            "doubtful",
            label,
            "",
            record,
            title,
            "",
            DOUBTS[reason],
            other,
            other_title,
            "",
            WORK,
            hubs + work,
            "",
            FORMAT,
        )


def idle_decisions(context: Context) -> list[str]:
    """A message for each name in the decisions file that no record and no agent has."""
    decisions, store = context.judgements.decisions, context.store
    records, agents = (
        {name for one in decisions if one.about == about for name in (one.one, one.other)} for about in (WORK, AGENT)
    )
    known = store.among(
        "SELECT id, id || '~' || hash FROM record WHERE id IN ?", records | {n.partition("~")[0] for n in records}
    )
    idle = records.difference(*known)
    if agents:
        forms = (unpack_as(HeadingForm, data) for (data,) in store.execute("SELECT data FROM form"))
        keys = {agent_key(label) for form in forms if form.kind in AGENT_KINDS for label, _ in form.labels}
        idle |= {name for name in agents if agent_key(name.partition("<")[0]) not in keys}
    return [f"The decisions file names “{name}”, which is not in the input." for name in sorted(idle)]


def work_totals(context: Context) -> str:
    sizes = "SELECT count(*) AS records FROM placement WHERE member > 0 GROUP BY work"
    works, shared = context.store.execute(f"SELECT count(*), total(records > 1) FROM ({sizes})").fetchone()
    doubts = context.store.value("SELECT count(*) FROM doubt")
    return f"Works: {works:,}, of which {int(shared):,} have several records. Doubtful pairs: {doubts:,}."
