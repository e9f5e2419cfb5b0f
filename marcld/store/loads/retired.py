"""The paths that a catalogue once published, each with its successor, which is empty if it has none."""

from collections.abc import Iterator, Mapping

from marcld.store.database import Store


def paths(store: Store) -> Iterator[str]:
    """Every path that was ever retired. Some may be live again."""
    return (path for (path,) in store.execute("SELECT path FROM retired"))


def successor(store: Store, path: str) -> str | None:
    found: str | None = store.value("SELECT successor FROM retired WHERE path = ?", path)
    return found


def add(store: Store, successors: Mapping[str, str]) -> None:
    store.connection.executemany("INSERT OR REPLACE INTO retired VALUES (?, ?)", successors.items())


def add_with_undo(store: Store, successors: Mapping[str, str]) -> None:
    """Adds a list that a user gave, in such a way that `undo` takes it back, and nothing earlier."""
    forget_undo(store)
    before = {path: successor(store, path) for path in successors}
    store.insert("undo_retired", [(path, earlier, earlier is not None) for path, earlier in before.items()])
    add(store, successors)


def undo(store: Store) -> None:
    store.execute("DELETE FROM retired WHERE path IN (SELECT path FROM undo_retired)")
    store.execute("INSERT INTO retired SELECT path, successor FROM undo_retired WHERE was_retired")


def forget_undo(store: Store) -> None:
    store.execute("DELETE FROM undo_retired")
