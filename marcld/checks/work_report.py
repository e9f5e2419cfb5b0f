"""The work clusters and the doubtful pairs, as a spreadsheet that can come back as the decisions file."""

from collections.abc import Iterator
from typing import BinaryIO

from marcld.facts.decisions import agent_key
from marcld.files.decisions_file import FORMAT
from marcld.files.spreadsheet import write_rows
from marcld.graph.context import Context
from marcld.graph.triples.hubs import work_label
from marcld.messages import say
from marcld.model.decisions import AGENT, WORK
from marcld.model.facts import AGENT_KINDS, HeadingForm, unpack_as
from marcld.store import work_lists

COLUMNS = (
    "status", "work", "records", "record", "title", "language", "reason", "other", "other_title", "decision", "about",
    "work_iri", "expression_iri", "format",
)  # fmt: skip


def write_works(context: Context, stream: BinaryIO, *, with_single: bool) -> None:
    rows = _rows(context, 1 if with_single else 2)
    write_rows(stream, COLUMNS, ([row.get(column, "") for column in COLUMNS] for row in rows))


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
        "format": FORMAT,
    }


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
    return [say("works.idle", name=name) for name in sorted(idle)]


def work_totals(context: Context) -> str:
    return say("works.totals", **work_lists.totals(context.store)._asdict())
