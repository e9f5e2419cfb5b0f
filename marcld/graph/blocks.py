"""Cuts forms, or claims, into blocks that cannot affect each other.

A fresh build works through all blocks, and an update through those that a change touched.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from marcld.graph.partition import Partition
from marcld.store.database import Store

_TASK_MEMBERS = 2000

Task = list[list[int]]


class Blocking(NamedTuple):
    members: str  # a query
    key_table: str
    # Whether edges that bind two records also join their blocks.
    follows_edges: bool


FORMS = Blocking("SELECT id AS member FROM form WHERE NOT is_work", "form_key", False)
CLAIMS = Blocking("SELECT member FROM claim", "claim_key", True)


def all_blocks(store: Store, blocking: Blocking) -> Iterator[list[int]]:
    partition: Partition[int] = Partition()
    shared = f"SELECT group_concat(member) FROM {blocking.key_table} GROUP BY key HAVING count(*) > 1"
    for (members,) in store.execute(shared):
        partition.join(map(int, members.split(",")))
    if blocking.follows_edges:
        for pair in store.execute("SELECT source, target FROM edge WHERE binds"):
            partition.join(pair)
    yield from partition.groups()
    for (member,) in store.execute(blocking.members):
        if member not in partition.parent:
            yield [member]


def touched_blocks(store: Store, blocking: Blocking, touched: Iterable[int]) -> list[list[int]]:
    partition: Partition[int] = Partition()
    frontier = set(store.column(f"SELECT member FROM ({blocking.members}) WHERE member IN ?", touched))
    reached: set[int] = set()
    known_keys: set[int] = set()
    while frontier:
        reached |= frontier
        for member in frontier:
            partition.find(member)
        keys = set(store.column(f"SELECT key FROM {blocking.key_table} WHERE member IN ?", frontier)) - known_keys
        known_keys |= keys
        shared = store.column(
            f"SELECT group_concat(member) FROM {blocking.key_table} WHERE key IN ? GROUP BY key", keys
        )
        groups = [list(map(int, members.split(","))) for members in shared]
        if blocking.follows_edges:
            groups += store.among(
                "SELECT source, target FROM edge WHERE binds AND (source IN ? OR target IN ?)", frontier
            )
        for group in groups:
            partition.join(group)
        frontier = {member for group in groups for member in group} - reached
    return partition.groups()


def neighbours(store: Store, blocking: Blocking, members: Iterable[int]) -> list[int]:
    table = blocking.key_table
    return store.column(f"SELECT member FROM {table} WHERE key IN (SELECT key FROM {table} WHERE member IN ?)", members)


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
