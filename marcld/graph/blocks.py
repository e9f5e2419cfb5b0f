"""Cuts records, the forms of headings, or the members of works into blocks that cannot affect each other.

A fresh build works through all blocks, and an update through those that a change touched.
"""

from collections.abc import Iterable, Iterator

from marcld.graph.partition import Partition
from marcld.store.blocks import Blocking
from marcld.store.database import Store

_TASK_MEMBERS = 2000

Task = list[list[int]]


def tied_blocks(store: Store, blocking: Blocking) -> list[list[int]]:
    """The blocks of more than one member."""
    partition: Partition[int] = Partition()
    for tied in blocking.all_ties(store):
        partition.join(tied)
    return partition.groups()


def all_blocks(store: Store, blocking: Blocking) -> Iterator[list[int]]:
    tied = tied_blocks(store, blocking)
    yield from tied
    in_blocks = {member for block in tied for member in block}
    yield from ([member] for member in blocking.members(store) if member not in in_blocks)


def touched_blocks(store: Store, blocking: Blocking, touched: Iterable[int]) -> list[list[int]]:
    partition: Partition[int] = Partition()
    frontier = blocking.existing(store, touched)
    reached: set[int] = set()
    known_keys: set[int] = set()
    while frontier:
        reached |= frontier
        for member in frontier:
            partition.find(member)
        keys = blocking.keys_of(store, frontier) - known_keys
        known_keys |= keys
        ties = list(blocking.ties(store, keys, frontier))
        for tied in ties:
            partition.join(tied)
        frontier = {member for tied in ties for member in tied} - reached
    return partition.groups()


def neighbours(store: Store, blocking: Blocking, members: Iterable[int]) -> list[int]:
    """Those that share a key with one of these."""
    return [member for tied in blocking.ties(store, blocking.keys_of(store, members), ()) for member in tied]


def in_tasks(blocks: Iterable[list[int]]) -> Iterator[Task]:
    task: Task = []
    size = 0
    for block in blocks:
        task.append(block)
        size += len(block)
        if size >= _TASK_MEMBERS:
            yield task
            task, size = [], 0
    if task:
        yield task
