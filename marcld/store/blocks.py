"""Which records, forms or members of works share a key or are bound by an edge. See `graph.blocks`."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from marcld.store.database import Store


class Blocking(NamedTuple):
    """The members that one step cuts into blocks."""

    query: str
    key_tables: tuple[str, ...]
    # Whether edges that bind two records, and their being or seeming one edition, also join their blocks.
    follows_edges: bool

    def members(self, store: Store) -> Iterator[int]:
        return (member for (member,) in store.execute(self.query))

    def existing(self, store: Store, members: Iterable[int]) -> set[int]:
        return set(store.column(f"SELECT member FROM ({self.query}) WHERE member IN ?", members))

    def keys_of(self, store: Store, members: Iterable[int]) -> set[int]:
        return set(store.column(self._of_each("SELECT key FROM {} WHERE member IN ?"), members))

    def all_ties(self, store: Store) -> Iterator[list[int]]:
        """The members that share each key, and the two ends of each binding edge."""
        shared = self._of_each("SELECT group_concat(member) FROM {} GROUP BY key HAVING min(member) < max(member)")
        yield from (_numbers(members) for (members,) in store.execute(shared))
        if self.follows_edges:
            yield from store.execute(
                "SELECT source, target FROM edge WHERE binds UNION ALL SELECT member, other FROM edition_pair"
            )

    def ties(self, store: Store, keys: Iterable[int], members: Iterable[int]) -> Iterator[list[int]]:
        """The members that have each of these keys, and the two ends of each edge that binds one of `members`."""
        shared = self._of_each("SELECT group_concat(member) FROM {} WHERE key IN ? GROUP BY key")
        yield from map(_numbers, store.column(shared, keys))
        if self.follows_edges:
            binding = "SELECT source, target FROM edge WHERE binds AND (source IN ? OR target IN ?)"
            alike = "SELECT member, other FROM edition_pair WHERE member IN ? OR other IN ?"
            yield from store.among(f"{binding} UNION ALL {alike}", members)

    def _of_each(self, query: str) -> str:
        return " UNION ALL ".join(map(query.format, self.key_tables))


FORMS = Blocking("SELECT id AS member FROM form WHERE NOT is_work", ("form_key", "credit"), follows_edges=False)
EDITIONS = Blocking("SELECT member FROM claim WHERE member > 0", ("edition_key",), follows_edges=False)
MEMBERS = Blocking("SELECT member FROM claim", ("claim_key",), follows_edges=True)


def _numbers(listed: str) -> list[int]:
    return list(map(int, listed.split(",")))
