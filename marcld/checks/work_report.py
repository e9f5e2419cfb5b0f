"""The work clusters and the doubtful pairs, as a spreadsheet that can come back as the decisions file."""

from collections.abc import Iterable, Iterator
from typing import BinaryIO

from marcld.files.decisions_file import format_of, verdict_word
from marcld.files.spreadsheet import write_rows
from marcld.graph.context import Context
from marcld.graph.triples.hubs import work_label
from marcld.messages import say
from marcld.model.decisions import WORK
from marcld.store import records, work_lists

COLUMNS = (
    "status", "work", "records", "record", "title", "language", "reason", "other", "other_title", "decision", "about",
    "work_iri", "expression_iri", "format",
)  # fmt: skip


def write_works(context: Context, stream: BinaryIO, *, with_single: bool) -> None:
    rows = _with_decisions(_rows(context, 1 if with_single else 2), context)
    write_rows(stream, COLUMNS, ([row.get(column, "") for column in COLUMNS] for row in rows))


def _with_decisions(rows: Iterable[dict[str, object]], context: Context) -> Iterator[dict[str, object]]:
    """The rows with each decision shown once: in the first row of its pair, or else in a row of its own at the end."""
    decisions = context.judgements.decisions
    by_pair = {frozenset[object]((one.one, one.other)): one for one in decisions if one.about == WORK}
    shown = set()
    for row in rows:
        if decision := by_pair.pop(frozenset((row["record"], row["other"])), None):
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
            "format": format_of(decision.about),
        }


def _rows(context: Context, smallest: int) -> Iterator[dict[str, object]]:
    hubs = f"{context.config.base}hub/"
    for pair in work_lists.clustered(context.store, smallest):
        yield _cells(pair, hubs) | {
            "status": "clustered" if pair.size > 1 else "alone",
            "records": pair.size,
            "language": " ".join(pair.languages),
            "reason": say(f"placing.{pair.reason or 'alone'}"),
            "expression_iri": hubs + pair.expression_key,
        }
    for pair in work_lists.doubtful(context.store):
        yield _cells(pair, hubs) | {"status": "doubtful", "reason": say(f"doubt.{pair.reason}")}


def _cells(pair: work_lists.ListedPair, hubs: str) -> dict[str, object]:
    return pair._asdict() | {
        "work": work_label(pair.work),
        "work_iri": hubs + pair.work_key,
        "about": WORK,
        "format": format_of(WORK),
    }


def work_totals(context: Context) -> str:
    return say("works.totals", **work_lists.totals(context.store)._asdict())
