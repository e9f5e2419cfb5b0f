"""The records that are one edition, and the pairs that were weighed on the way."""

import json
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from marcld.facts.packing import pack, unpack, unpack_as
from marcld.facts.record.body import unpack_body
from marcld.facts.record.field import PublicRecord
from marcld.model.facts import WorkEvidence
from marcld.store.database import Row, Store

Standing: TypeAlias = Literal["decided", "same", "doubtful"]


class EditionCandidate(NamedTuple):
    rid: int
    id: str
    record: PublicRecord
    work: WorkEvidence
    # Its `edition_keys`, each as a `hash_key`.
    keys: list[int]


class EditionPair(NamedTuple):
    """Two records that are, or may be, one edition."""

    member: int
    other: int
    standing: Standing
    score: float
    reasons: tuple[str, ...]


class ListedRecord(NamedTuple):
    """A record as a cataloguer tells it from another."""

    id: str
    title: str
    imprint: str


class EditionRows(dict[str, list[Row]]):
    """What a worker has found, by table, for the writer to stage."""

    def __init__(self) -> None:
        super().__init__(edition=[], edition_pair=[])

    def add_edition(self, rids: list[int]) -> None:
        self["edition"] += [(rid, min(rids)) for rid in rids]

    def add_pair(self, pair: EditionPair) -> None:
        self["edition_pair"].append((*pair[:-1], pack(pair.reasons)))


def index_keys(store: Store) -> None:
    store.execute("CREATE INDEX IF NOT EXISTS lookup_edition_key ON edition_key (member)")


def candidates(store: Store, rids: Iterable[int]) -> dict[int, EditionCandidate]:
    query = """
        SELECT rid, id, body.data, claim.data, (SELECT json_group_array(key) FROM edition_key WHERE member = record.rid)
        FROM record JOIN body USING (rid) JOIN claim ON claim.member = rid WHERE rid IN ?
    """
    return {
        rid: EditionCandidate(rid, record_id, unpack_body(body).record, unpack_as(WorkEvidence, work), json.loads(keys))
        for rid, record_id, body, work, keys in store.among(query, rids)
    }


def groups_of(store: Store, rids: Iterable[int]) -> set[frozenset[int]]:
    """The records of each edition that has several, among them one of these."""
    query = "SELECT rid, edition FROM edition WHERE edition IN (SELECT edition FROM edition WHERE rid IN ?)"
    groups: dict[int, list[int]] = {}
    for rid, edition in store.among(query, rids):
        groups.setdefault(edition, []).append(rid)
    return set(map(frozenset, groups.values()))


def fellows(store: Store, rids: Iterable[int]) -> dict[int, frozenset[int]]:
    """For each record of the `groups_of` these, all the records of its edition."""
    return {rid: group for group in groups_of(store, rids) for rid in group}


def confirmed_duplicates(store: Store, rids: Iterable[int]) -> list[tuple[int, str]]:
    """Each of these records that a cataloguer has called a duplicate, with the ID of the other."""
    side = "SELECT {0}, id FROM edition_pair JOIN record ON rid = {1} WHERE standing = 'decided' AND {0} IN ?"
    return store.among(f"{side.format('member', 'other')} UNION {side.format('other', 'member')} ORDER BY 2", rids)


def pairs_of(store: Store, rids: Iterable[int]) -> set[EditionPair]:
    """The pairs that have one of these records on either side."""
    rows = store.among("SELECT * FROM edition_pair WHERE member IN ? OR other IN ?", rids)
    return {EditionPair._make((*columns, unpack(reasons))) for *columns, reasons in rows}


def listed_pairs(store: Store) -> Iterator[tuple[EditionPair, ListedRecord, ListedRecord]]:
    """The sure pairs, with those of one edition together; then the doubtful, the likeliest first."""
    query = """
        WITH first AS (SELECT edition, min(id) AS id FROM edition JOIN record USING (rid) GROUP BY edition)
        SELECT pair.*, one.id, one.title, own.data, another.id, another.title, their.data FROM edition_pair AS pair
        JOIN record AS one ON one.rid = member JOIN body AS own ON own.rid = member
        JOIN record AS another ON another.rid = other JOIN body AS their ON their.rid = other
        LEFT JOIN edition ON edition.rid = member AND standing != 'doubtful' LEFT JOIN first USING (edition)
        ORDER BY first.id IS NULL, first.id, score DESC, one.id, another.id
    """
    for row in store.execute(query):
        yield EditionPair._make((*row[:4], unpack(row[4]))), _listed(*row[5:8]), _listed(*row[8:])


def _listed(record_id: str, title: str, body: bytes) -> ListedRecord:
    return ListedRecord(record_id, title, " ".join(unpack_body(body).record.texts("250a", "260abc", "264abc", "300a")))


def forget(store: Store, rids: list[int]) -> None:
    """Takes records out of their editions, to be weighed again."""
    store.among("DELETE FROM edition WHERE rid IN ?", rids)
    store.among("DELETE FROM edition_pair WHERE member IN ? OR other IN ?", rids)
