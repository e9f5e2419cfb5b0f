"""The duplicate records, and the headings that are probably one."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from marcld.checks.review_lists import Cells
from marcld.graph.context import Context
from marcld.graph.weighing import Certainty, in_words
from marcld.messages import say
from marcld.model.decisions import RECORD
from marcld.store import editions, entities
from marcld.store.database import Store

COLUMNS = (
    "about", "status", "record", "title", "other", "other_title", "decision", "reason", "score", "imprint",
    "other_imprint", "format",
)  # fmt: skip


class Duplicate(NamedTuple):
    """Two records or two headings, named as the decisions file names them."""

    about: str
    status: Certainty
    record: str
    other: str
    score: float
    reasons: tuple[str, ...]  # message keys
    # Only for records.
    title: str = ""
    other_title: str = ""
    imprint: str = ""
    other_imprint: str = ""


def duplicates_in(store: Store) -> Iterator[Duplicate]:
    """The sure duplicates edition by edition, then the doubtful ones, then the headings, each the likeliest first."""
    for pair, one, other in editions.listed_pairs(store):
        status = Certainty.DOUBTFUL if pair.standing == "doubtful" else Certainty.SURE
        shown = one.title, other.title, one.imprint, other.imprint
        yield Duplicate(RECORD, status, one.id, other.id, pair.score, pair.reasons, *shown)
    for about, name, other_name, score, reasons in entities.doubtful_headings(store):
        yield Duplicate(about, Certainty.DOUBTFUL, name, other_name, score, reasons)


def duplicate_list(context: Context) -> tuple[Iterable[Cells], str]:
    """The rows, and their totals in words."""
    found = list(duplicates_in(context.store))
    counts = Counter(one.status.value if one.about == RECORD else "headings" for one in found)
    totals = say("duplicates.totals", same=counts["same"], doubtful=counts["doubtful"], headings=counts["headings"])
    return (one._asdict() | {"status": one.status.value, "reason": in_words(one.reasons)} for one in found), totals
