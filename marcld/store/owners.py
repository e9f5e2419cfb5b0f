"""Lists the owners of each kind. See `graph.owners`."""

from collections.abc import Iterator

from marcld.store.database import Store


def described_records(store: Store) -> Iterator[int]:
    """The `rid` of each live bibliographic record."""
    return (rid for (rid,) in store.execute("SELECT member FROM placement WHERE member > 0"))


def hub_keys(store: Store) -> Iterator[str]:
    return (key for (key,) in store.execute("SELECT key FROM hub"))


def entity_paths(store: Store) -> Iterator[str]:
    return (path for (path,) in store.execute("SELECT path FROM entity"))
