"""The evidence of works, their hubs, each member's placement, and the doubtful pairs."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from marcld.facts.packing import pack, unpack, unpack_as
from marcld.model.facts import HeadingForm, WorkEvidence
from marcld.model.works import Doubt, Expression, Placement, Work
from marcld.store.database import Row, Store


class MemberFacts(NamedTuple):
    """A member's evidence, with the record's ID, or with the forms of the heading and of its creator."""

    member: int
    evidence: WorkEvidence
    record_id: str | None
    heading: HeadingForm | None
    creator: HeadingForm | None


class HubEdge(NamedTuple):
    """A relation that a member of one work has with a member of another."""

    work: str
    relation: str
    other: str
    is_outgoing: bool


def member_facts(store: Store, members: Iterable[int]) -> Iterator[MemberFacts]:
    query = """
        SELECT member, claim.data, record.id, own.data, of_creator.data FROM claim LEFT JOIN record ON rid = member
        LEFT JOIN form AS own ON own.id = member LEFT JOIN form AS of_creator ON member < 0 AND of_creator.id = creator
        WHERE member IN ?
    """
    for member, data, record_id, own, creator in store.among(query, members):
        heading, its_creator = own and unpack_as(HeadingForm, own), creator and unpack_as(HeadingForm, creator)
        yield MemberFacts(member, unpack_as(WorkEvidence, data), record_id, heading, its_creator)


def with_aliases(store: Store, members: Iterable[int] | None) -> Iterator[tuple[int, WorkEvidence, tuple[str, ...]]]:
    """Of these members or of all, each whose creator's entity has short names that the creator's form lacks."""
    query = "SELECT member, data, alias FROM claim JOIN resolution ON form = creator WHERE alias IS NOT NULL"
    rows = store.execute(query) if members is None else store.among(f"{query} AND member IN ?", members)
    return ((member, unpack_as(WorkEvidence, data), unpack(alias)) for member, data, alias in rows)


def add_keys(store: Store, keys: Iterable[tuple[int, set[int]]]) -> None:
    """Gives members more keys by which they meet others."""
    for member, own in keys:
        store.stage("claim_key", [(key, member) for key in own])
    store.merge()


class WorkRows(dict[str, list[Row]]):
    """What a worker has found, by table, for the writer to stage."""

    def __init__(self) -> None:
        super().__init__(hub=[], placement=[], doubt=[], hub_link=[])

    def add_work(self, key: str, work: Work) -> None:
        self["hub"].append((key, pack((*work[:-1], tuple(map(tuple, work.expressions))))))

    def add_placement(self, placement: Placement) -> None:
        member, work, expression, reasons, witness = placement
        self["placement"].append((member, work, expression, pack(reasons), witness))

    def add_doubts(self, doubts: Iterable[Doubt]) -> None:
        self["doubt"] += [(*one[:3], pack(one.reasons)) for one in doubts]

    def add_relation(self, key: str, other: str, relation: str) -> None:
        self["hub_link"].append((key, other, relation))


def _placement(row: Row) -> Placement:
    return Placement(row[0], row[1], row[2], unpack(row[3]), row[4])


def unpack_work(data: bytes) -> Work:
    """For the store's other modules, whose queries join `hub`."""
    *described, expressions = unpack(data)
    return Work._make((*described, tuple(map(Expression._make, expressions))))


def index_placements(store: Store) -> None:
    store.execute("CREATE INDEX placement_work ON placement (work)")


def hubs(store: Store, keys: Iterable[str]) -> dict[str, Work]:
    return {key: unpack_work(data) for key, data in store.among("SELECT key, data FROM hub WHERE key IN ?", keys)}


def placements(store: Store, members: Iterable[int]) -> list[Placement]:
    return list(map(_placement, store.among("SELECT * FROM placement WHERE member IN ?", members)))


def placements_in(store: Store, works: Iterable[str]) -> list[Placement]:
    return list(map(_placement, store.among("SELECT * FROM placement WHERE work IN ?", works)))


def placement_of_record(store: Store, record_id: str) -> Placement | None:
    query = "SELECT placement.* FROM record JOIN placement ON member = rid WHERE id = ?"
    return next(map(_placement, store.execute(query, (record_id,))), None)


def work_of_hub(store: Store, key: str) -> str:
    """The KEY of the work that has this KEY, or whose expression has. Empty if there is none."""
    return store.value("SELECT work FROM placement WHERE work = ?1 OR expression = ?1", key) or ""


def records_by_creator(store: Store, works: Iterable[str]) -> dict[str, dict[str, int]]:
    """For each work, how many of its records have each creator. A creator is an entity's path, or empty."""
    query = """SELECT work, coalesce(entity, ''), count(*) FILTER (WHERE member > 0) FROM placement
        JOIN claim USING (member) LEFT JOIN resolution ON form = creator WHERE work IN ? GROUP BY work, entity"""
    found: dict[str, dict[str, int]] = {}
    for work, creator, records in store.among(query, works):
        found.setdefault(work, {})[creator] = records
    return found


def doubts(store: Store, members: Iterable[int]) -> list[Doubt]:
    """The pairs that have one of these members on either side."""
    rows = store.among("SELECT * FROM doubt WHERE member IN ? OR other IN ?", members)
    return [Doubt(member, other, score, unpack(reasons)) for member, other, score, reasons in rows]


def hub_edges(
    store: Store, works: Iterable[str], not_outgoing: Sequence[str] = (), not_incoming: Sequence[str] = ()
) -> list[HubEdge]:
    """The edges between these works and others, but for those of some relations."""
    edges = """
        SELECT own.work, relation, other.work, {0} FROM placement AS own JOIN edge ON {1} = own.member
        JOIN placement AS other ON other.member = {2} WHERE own.work IN ? AND other.work != own.work
        AND relation NOT IN ({3})
        UNION SELECT {4}, relation, {5}, {0} FROM hub_link WHERE {4} IN ? AND relation NOT IN ({3})
    """
    outgoing = edges.format(1, "source", "target", ", ".join(map(repr, not_outgoing)), "work", "other")
    incoming = edges.format(0, "target", "source", ", ".join(map(repr, not_incoming)), "other", "work")
    query = f"{outgoing} UNION {incoming} ORDER BY 1, 2, 3"
    return list(map(HubEdge._make, store.among(query, works)))


def delete_hubs(store: Store, keys: Collection[str]) -> None:
    store.among("DELETE FROM hub WHERE key IN ?", keys)
    store.among("DELETE FROM hub_link WHERE work IN ?", keys)


def unplace(store: Store, members: list[int]) -> None:
    """Takes members out of their works, to be placed again."""
    store.among("DELETE FROM placement WHERE member IN ?", members)
    store.among("DELETE FROM doubt WHERE member IN ?", members)
