"""The work clusters and the doubtful pairs, as a spreadsheet that can come back as the decisions file."""

from collections.abc import Iterable, Iterator

from marcld.checks.review_lists import Cells
from marcld.graph.context import Context
from marcld.graph.triples.hubs import work_label
from marcld.graph.weighing import in_words
from marcld.messages import say
from marcld.model.decisions import WORK
from marcld.store.review import work_lists

COLUMNS = (
    "status", "work", "records", "record", "title", "language", "reason", "other", "other_title", "decision", "about",
    "work_iri", "expression_iri", "format",
)  # fmt: skip


def work_list(context: Context, *, with_single: bool) -> tuple[Iterable[Cells], str]:
    """The rows, and their totals in words."""
    return _rows(context, 1 if with_single else 2), say("works.totals", **work_lists.totals(context.store)._asdict())


def _rows(context: Context, smallest: int) -> Iterator[Cells]:
    hubs = f"{context.config.base}hub/"
    for pair in work_lists.clustered(context.store, smallest):
        yield _cells(pair, hubs) | {
            "status": "clustered" if pair.size > 1 else "alone",
            "records": pair.size,
            "language": " ".join(pair.languages),
            "reason": in_words(pair.reasons),
            "expression_iri": hubs + pair.expression_key,
        }
    for pair in work_lists.doubtful(context.store):
        yield _cells(pair, hubs) | {"status": "doubtful", "reason": in_words(pair.reasons)}


def _cells(pair: work_lists.ListedPair, hubs: str) -> Cells:
    return pair._asdict() | {
        "work": work_label(pair.work),
        "work_iri": hubs + pair.work_key,
        "about": WORK,
    }
