"""Links: the keys that records answer to, the links that they state, each link's outcome, and the edges made."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from marcld.facts.packing import pack, unpack, unpack_as
from marcld.model.facts import Link, LinkTarget
from marcld.model.links import FollowedLink, Outcome
from marcld.store.database import Row, Store
from marcld.store.records import PLACE_COLUMNS, Place

_FOLLOWED = "link.data, outcome.data FROM link JOIN outcome USING (rid)"


class KeyHolder(NamedTuple):
    """A record that answers to a key, and how good its right to it is: see `facts.links.targets`."""

    rid: int
    id: str
    state: str
    rank: int
    packed_target: bytes

    @property
    def as_target(self) -> LinkTarget:
        return unpack_as(LinkTarget, self.packed_target)


class EdgeRow(NamedTuple):
    source: int
    target: int
    relation: str
    binds: bool  # whether it says that both ends are one work


class IncomingEdge(NamedTuple):
    target: int
    relation: str
    source: int
    source_id: str


def key_holders(store: Store, key: str, limit: int) -> list[KeyHolder]:
    query = "SELECT rid, id, state, rank, outline FROM number JOIN record USING (rid) WHERE key = ? LIMIT ?"
    return list(map(KeyHolder._make, store.execute(query, (key, limit))))


def duplicates_with_key(store: Store, key: str, base_id: str, kind: str) -> list[int]:
    """Of the records of a kind that came with one ID, those that answer to a key."""
    query = "SELECT rid FROM number JOIN record USING (rid) WHERE key = ? AND base_id = ? AND kind = ?"
    return [rid for (rid,) in store.execute(query, (key, base_id, kind))]


def has_key_starting(store: Store, prefix: str) -> bool:
    return bool(store.value("SELECT 1 FROM number WHERE key > ?1 AND key < ?1 || x'f4' LIMIT 1", prefix))


def linking_records(store: Store) -> Iterator[int]:
    return (rid for (rid,) in store.execute("SELECT rid FROM link"))


def stated_links(store: Store, rids: Iterable[int]) -> dict[int, list[Link]]:
    """The links of each of these records that has any."""
    rows = store.among("SELECT rid, data FROM link WHERE rid IN ?", rids)
    return {rid: list(map(Link._make, unpack(data))) for rid, data in rows}


def followed_links(store: Store, rids: Iterable[int]) -> dict[int, list[FollowedLink]]:
    """The links of each of these records that has any, with their outcomes."""
    return {rid: _followed(*data) for rid, *data in store.among(f"SELECT rid, {_FOLLOWED} WHERE rid IN ?", rids)}


def all_followed_links(store: Store, rid: int | None = None) -> Iterator[tuple[Place, list[FollowedLink]]]:
    """Every record that has links, or only one, with its links and their outcomes."""
    query = f"SELECT {PLACE_COLUMNS}, {_FOLLOWED} JOIN record USING (rid)"
    for *columns, links, outcomes in store.execute(query if rid is None else f"{query} WHERE rid = {rid:d}"):
        yield Place._make(columns), _followed(links, outcomes)


def _followed(links: bytes, outcomes: bytes) -> list[FollowedLink]:
    pairs = zip(unpack(links), unpack(outcomes), strict=True)
    return [FollowedLink(Link._make(link), Outcome._make(outcome)) for link, outcome in pairs]


def outcome_row(rid: int, outcomes: Iterable[Outcome]) -> Row:
    """The row for a record's outcomes, which are in the order of its links."""
    return rid, pack(list(map(tuple, outcomes)))


def edges_of_members(store: Store, members: Iterable[int]) -> set[EdgeRow]:
    """The edges that have one of these members at either end."""
    return set(map(EdgeRow._make, store.among("SELECT * FROM edge WHERE source IN ? OR target IN ?", members)))


def edges_from(store: Store, rids: Iterable[int]) -> set[EdgeRow]:
    return set(map(EdgeRow._make, store.among("SELECT * FROM edge WHERE source IN ?", rids)))


def incoming_edges(store: Store, targets: Iterable[int], relations: Sequence[str] = ()) -> list[IncomingEdge]:
    """The edges that lead to these records, of any relation or only of these, by the ID of their source."""
    only = f"AND relation IN ({', '.join(map(repr, relations))})" if relations else ""
    query = f"SELECT target, relation, rid, id FROM edge JOIN record ON rid = edge.source WHERE target IN ? {only}"
    return list(map(IncomingEdge._make, store.among(f"{query} ORDER BY id", targets)))


def edges_at(store: Store, rids: Iterable[int], relations: Sequence[str]) -> list[EdgeRow]:
    """The edges of these relations that start or end at one of the records."""
    edges = f"SELECT * FROM edge WHERE relation IN ({', '.join(map(repr, relations))})"
    return list(map(EdgeRow._make, store.among(f"{edges} AND source IN ? UNION {edges} AND target IN ?", rids)))


def nested_parts(store: Store) -> list[tuple[int, int]]:
    """Each (part, whole) in which the part has parts and the whole is a part: only those can be in a cycle."""
    query = """
        WITH whole (rid) AS (
            SELECT DISTINCT target FROM edge WHERE relation = '773'
            UNION SELECT DISTINCT source FROM edge WHERE relation = '774'
        ), nested AS (
            SELECT rid FROM whole WHERE EXISTS (SELECT 1 FROM edge WHERE source = rid AND relation = '773')
            OR EXISTS (SELECT 1 FROM edge WHERE target = rid AND relation = '774')
        )
        SELECT source, target FROM edge WHERE relation = '773' AND source IN nested AND +target IN nested
        UNION SELECT target, source FROM edge WHERE relation = '774' AND target IN nested AND +source IN nested
    """
    return store.execute(query).fetchall()
