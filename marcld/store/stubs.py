"""The citations of hosts that were not found, and whose stub each of them shares."""

from collections.abc import Iterable
from typing import NamedTuple

from marcld.facts.packing import pack, unpack_as
from marcld.model.links import CitedHost, StubName
from marcld.store.database import Row, Store


class StubCitation(NamedTuple):
    rid: int
    position: int
    host: CitedHost
    own: StubName
    shared: StubName


def stub_row(rid: int, position: int, block: str, field_key: str, host: CitedHost) -> Row:
    return rid, position, block, field_key, pack(tuple(host)), "", ""


def all_blocks(store: Store) -> list[str]:
    return [block for (block,) in store.execute("SELECT DISTINCT block FROM stub")]


def blocks_of(store: Store, rids: Iterable[int]) -> list[str]:
    return store.column("SELECT DISTINCT block FROM stub WHERE rid IN ?", rids)


def in_block(store: Store, block: str) -> list[StubCitation]:
    query = "SELECT rid, position, host, id, field, shared_id, shared_field FROM stub JOIN record USING (rid)"
    return [
        StubCitation(rid, position, unpack_as(CitedHost, host), StubName(*names[:2]), StubName(*names[2:]))
        for rid, position, host, *names in store.execute(f"{query} WHERE block = ?", (block,))
    ]


def share(store: Store, moves: list[tuple[StubCitation, StubName]]) -> None:
    query = "UPDATE stub SET shared_id = ?, shared_field = ? WHERE rid = ? AND position = ?"
    store.execute("SAVEPOINT stubs")
    store.connection.executemany(query, [(*shared, one.rid, one.position) for one, shared in moves])
    store.execute("RELEASE stubs")


def shared_stubs(store: Store, rids: Iterable[int]) -> dict[int, dict[int, StubName]]:
    """For each of these records, the stubs of its links by their position."""
    found: dict[int, dict[int, StubName]] = {}
    for rid, position, *name in store.among(
        "SELECT rid, position, shared_id, shared_field FROM stub WHERE rid IN ?", rids
    ):
        found.setdefault(rid, {})[position] = StubName(*name)
    return found
