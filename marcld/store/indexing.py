"""Writes the search index and the lists. `search` and `listings` read them."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from marcld.facts.packing import hash_key, pack
from marcld.model.cards import Card
from marcld.store.database import Store
from marcld.store.search import entry_id


class Listing(NamedTuple):
    """The place of what is at `path` in the list that has this role and owner."""

    role: str
    owner: str
    sort: str
    path: str
    note: str = ""


class IndexRows:
    """What some owners put into the index and the lists."""

    def __init__(self) -> None:
        self.entries: set[tuple[Any, ...]] = set()
        self.listed: set[tuple[Any, ...]] = set()

    def add_entry(self, card: Card, label: str, name: tuple[str, str], other: tuple[str, str]) -> None:
        """Adds a card, with the words of its name and its other words: each folded, and in Latin letters."""
        self.entries.add((entry_id(card.path), card.path, label, card.work, pack(tuple(card)), *name, *other))

    def add_listings(self, listings: Iterable[Listing]) -> None:
        self.listed.update((one.role, hash_key(one.owner), one.sort, entry_id(one.path), one.note) for one in listings)


def build(store: Store, batches: Iterable[IndexRows]) -> None:
    store.run_script("index_start")
    for rows in batches:
        store.insert("new_entry", list(rows.entries))
        store.insert("new_listing", list(rows.listed))
    store.run_script("index_finish")


def replace(store: Store, before: IndexRows, after: IndexRows) -> None:
    gone, added = [row[0] for row in before.entries - after.entries], sorted(after.entries - before.entries)
    store.among("DELETE FROM entry WHERE id IN ?", gone)
    store.among("DELETE FROM entry_text WHERE rowid IN ?", gone)
    store.insert("entry", [row[:5] for row in added])
    store.insert("entry_text (rowid, name, latin_name, other, latin_other)", [(row[0], *row[5:]) for row in added])
    unlisted = [row[:4] for row in before.listed - after.listed]
    store.connection.executemany("DELETE FROM listing WHERE (role, owner, sort, entry) = (?, ?, ?, ?)", unlisted)
    # Of rows that differ only in their note, the first stays, as in a fresh build.
    store.connection.executemany("INSERT OR IGNORE INTO listing VALUES (?, ?, ?, ?, ?)", sorted(after.listed))
