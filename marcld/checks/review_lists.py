"""Writes a list of pairs for review, as a spreadsheet that can come back as the decisions file."""

from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO, TypeAlias

from marcld.files.decisions_file import format_of, verdict_word
from marcld.files.spreadsheet import offered, write_rows
from marcld.graph.context import Context
from marcld.messages import say
from marcld.store import records

# By column. A row has at least `about`, `record` and `other`.
Cells: TypeAlias = dict[str, object]


def write_review_list(stream: BinaryIO, columns: Sequence[str], rows: Iterable[Cells]) -> None:
    whole = (row | {"format": format_of(str(row["about"]))} for row in rows)
    cells = ([row.get(column, "") for column in columns] for row in whole)
    write_rows(stream, columns, cells, {"decision": offered("same", "different")})


def with_decisions(rows: Iterable[Cells], context: Context) -> Iterator[Cells]:
    """The rows with each decision shown once: in the first row of its pair, or else in a row of its own at the end."""
    decisions = context.judgements.decisions
    by_pair = {(one.about, frozenset[object]((one.one, one.other))): one for one in decisions}
    shown = set()
    for row in rows:
        if decision := by_pair.pop((str(row["about"]), frozenset((row["record"], row["other"]))), None):
            row["decision"] = verdict_word(decision)
            shown.add(decision)
        yield row
    rest = [decision for decision in decisions if decision not in shown]
    places = records.places_with_ids(context.store, {name for one in rest for name in (one.one, one.other)})
    titles = {place.id: place.title for place in places if place.title}
    for decision in rest:
        yield {
            "status": "decided",
            "record": decision.one,
            "title": titles.get(decision.one, ""),
            "reason": say("works.decided"),
            "other": decision.other,
            "other_title": titles.get(decision.other, ""),
            "decision": verdict_word(decision),
            "about": decision.about,
        }
