"""The clusters and the doubtful pairs of a whole catalogue, in the order in which they are reviewed."""

from collections.abc import Iterator
from typing import NamedTuple

from marcld.facts.packing import unpack, unpack_as
from marcld.model.facts import HeadingForm, WorkEvidence
from marcld.model.works import Work
from marcld.store.database import Store
from marcld.store.works import unpack_work

_SIZES = "SELECT work, count(*) AS records FROM placement WHERE member > 0 GROUP BY work"


class ListedPair(NamedTuple):
    """A record in its work, with the record or heading that it was joined to or kept apart from."""

    work: Work
    work_key: str
    record: str
    title: str
    reasons: tuple[str, ...]
    other: str
    other_title: str
    # Only for a record in its cluster.
    size: int = 0
    languages: tuple[str, ...] = ()
    expression_key: str = ""


class WorkTotals(NamedTuple):
    works: int
    shared: int
    doubts: int


def clustered(store: Store, smallest: int) -> Iterator[ListedPair]:
    query = f"""
        SELECT hub.data, work, record.id, record.title, reasons, coalesce(witness.id, ''), coalesce(witness.title, ''),
            form.data, records, claim.data, expression
        FROM ({_SIZES} HAVING records >= ?) JOIN placement USING (work) JOIN hub ON key = work
        JOIN record ON record.rid = placement.member JOIN claim ON claim.member = placement.member
        LEFT JOIN record AS witness ON witness.rid = other LEFT JOIN form ON form.id = other
        ORDER BY records DESC, work, expression, length(record.id), record.id
    """
    for hub, *columns, reasons, other, other_title, heading, size, evidence, expression in store.execute(
        query, (smallest,)
    ):
        other_title = unpack_as(HeadingForm, heading).labels[0][0] if heading else other_title
        languages = unpack_as(WorkEvidence, evidence).languages
        yield ListedPair._make(
            (unpack_work(hub), *columns, unpack(reasons), other, other_title, size, languages, expression)
        )


def doubtful(store: Store) -> Iterator[ListedPair]:
    """The likeliest first."""
    query = """
        SELECT hub.data, work, record.id, record.title, doubt.reasons, witness.id, witness.title FROM doubt
        JOIN record ON record.rid = doubt.member JOIN record AS witness ON witness.rid = doubt.other
        JOIN placement ON placement.member = doubt.member JOIN hub ON key = work
        ORDER BY score DESC, record.id, witness.id
    """
    for hub, key, record, title, reasons, other, other_title in store.execute(query):
        yield ListedPair(unpack_work(hub), key, record, title, unpack(reasons), other, other_title)


def totals(store: Store) -> WorkTotals:
    query = f"SELECT count(*), count(nullif(records, 1)), (SELECT count(*) FROM doubt) FROM ({_SIZES})"
    return WorkTotals._make(store.execute(query).fetchone())
