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
    # The host's number, which may come from another citation of the block.
    number: str


def stub_row(rid: int, position: int, block: str, field_key: str, host: CitedHost) -> Row:
    return rid, position, block, field_key, pack(tuple(host)), "", "", ""


def all_blocks(store: Store) -> list[str]:
    return [block for (block,) in store.execute("SELECT DISTINCT block FROM stub")]


def blocks_of(store: Store, rids: Iterable[int]) -> list[str]:
    """The blocks, and the hosts' numbers, that the citations of these records bear on."""
    rows = store.among("SELECT DISTINCT block, number FROM stub WHERE rid IN ?", rids)
    return [name for row in rows for name in row if name]


def in_block(store: Store, block: str) -> list[StubCitation]:
    return _citations(store, "block", block)


def with_number(store: Store, number: str) -> list[StubCitation]:
    return _citations(store, "stub.number", number)


def _citations(store: Store, column: str, value: str) -> list[StubCitation]:
    columns = "rid, position, host, stub.number, id, field, shared_id, shared_field"
    query = f"SELECT {columns} FROM stub JOIN record USING (rid) WHERE {column} = ?"
    return [
        StubCitation(rid, position, unpack_as(CitedHost, host), StubName(*names[:2]), StubName(*names[2:]), number)
        for rid, position, host, number, *names in store.execute(query, (value,))
    ]


def save(store: Store, changed: list[StubCitation]) -> None:
    query = "UPDATE stub SET shared_id = ?, shared_field = ?, number = ? WHERE rid = ? AND position = ?"
    store.execute("SAVEPOINT stubs")
    store.connection.executemany(query, [(*one.shared, one.number, one.rid, one.position) for one in changed])
    store.execute("RELEASE stubs")


def shared_stubs(store: Store, rids: Iterable[int]) -> dict[int, dict[int, StubName]]:
    """For each of these records, the stubs of its links by their position."""
    found: dict[int, dict[int, StubName]] = {}
    for rid, position, *name in store.among(
        "SELECT rid, position, shared_id, shared_field FROM stub WHERE rid IN ?", rids
    ):
        found.setdefault(rid, {})[position] = StubName(*name)
    return found
