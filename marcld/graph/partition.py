"""Disjoint sets, and the pairs that are worth comparing among items that share keys."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import combinations
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)
U = TypeVar("U")

# Of more than so many items with one key, each is compared only with the first and with the next few.
_MOST_COMPARED, _NEXT_FEW = 20, 2


class Partition(Generic[T]):
    def __init__(self) -> None:
        self.parent: dict[T, T] = {}

    def find(self, item: T) -> T:
        parent = self.parent
        root = parent.setdefault(item, item)
        while (above := parent[root]) != root:
            root = above
        while item != root:
            parent[item], item = root, parent[item]
        return root

    def join(self, items: Iterable[T]) -> None:
        roots = list(map(self.find, items))
        for root in roots[1:]:
            self.parent[root] = roots[0]

    def groups(self) -> list[list[T]]:
        found: dict[T, list[T]] = {}
        for item in self.parent:
            found.setdefault(self.find(item), []).append(item)
        return list(found.values())


def connected(items: Sequence[U], keys_of: Callable[[U], Iterable[Hashable]]) -> list[list[U]]:
    """Groups of items that share keys, directly or through others. The order of the items is kept."""
    partition: Partition[int] = Partition()
    first_with: dict[Hashable, int] = {}
    for at, item in enumerate(items):
        partition.join([*(first_with.setdefault(key, at) for key in keys_of(item)), at])
    return [[items[at] for at in sorted(group)] for group in partition.groups()]


def likely_pairs(keys: Iterable[Iterable[Hashable]]) -> set[tuple[int, int]]:
    """The places of the items that share a key, given each one's keys. Like items must stand near each other."""
    holders: dict[Hashable, list[int]] = {}
    for at, own in enumerate(keys):
        for key in own:
            holders.setdefault(key, []).append(at)
    pairs: set[tuple[int, int]] = set()
    # Items that share one key often share several.
    for places in {tuple(places) for places in holders.values() if len(places) > 1}:
        if len(places) <= _MOST_COMPARED:
            pairs.update(combinations(places, 2))
            continue
        for step in range(1, _NEXT_FEW + 1):
            pairs.update(zip(places, places[step:], strict=False))
        pairs.update((places[0], place) for place in places[_NEXT_FEW + 1 :])
    return pairs
