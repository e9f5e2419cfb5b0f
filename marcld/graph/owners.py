"""The register of the kinds of owner. Every triple has one owner, and is written, and withdrawn, with it.

Whatever works through the whole graph, or through what an update touched, loops over `KINDS`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from marcld.graph.context import Context
from marcld.graph.triples.entities import entity_triples
from marcld.graph.triples.hubs import hub_triples
from marcld.graph.triples.records import record_triples
from marcld.store import owners
from marcld.store.database import Store


@dataclass(frozen=True)
class OwnerKind:
    # What follows the base in the IRIs that it mints.
    segments: tuple[str, ...]
    # Every owner in a store: a record's rid, a work's KEY or an entity's path.
    listed: Callable[[Store], Iterator[Any]]
    # The IRI and the N-Triples of each of these owners that exists.
    triples: Callable[[Context, list[Any]], Iterator[tuple[str, bytes]]]
    # How many make one task for a worker.
    task_size: int


RECORDS = OwnerKind(("instance", "work"), owners.described_records, record_triples, 200)
HUBS = OwnerKind(("hub",), owners.hub_keys, hub_triples, 1000)
ENTITIES = OwnerKind(("agent", "subject"), owners.entity_paths, entity_triples, 2000)

KINDS = (RECORDS, HUBS, ENTITIES)
KIND_OF_SEGMENT = {segment: kind for kind in KINDS for segment in kind.segments}

# Some owners of each kind, such as those whose triples an update may have changed.
Owners: TypeAlias = dict[OwnerKind, set[Any]]


def no_owners() -> Owners:
    return {kind: set() for kind in KINDS}
