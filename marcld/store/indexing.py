"""Writes the search index and the lists. `search` and `listings` read them."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from marcld.facts.packing import hash_key, pack
from marcld.model.cards import Card
from marcld.store.database import Store
from marcld.store.search import entry_id

# The Latin spellings of Cyrillic text have their own columns, since different words share them:
# a search for шум must not find сум.
_TEXTS = "name, latin_name, other, latin_other"
_SCHEMA = f"""
CREATE TABLE entry (id INTEGER PRIMARY KEY, path TEXT, label TEXT, work TEXT, card BLOB);
CREATE VIRTUAL TABLE entry_text USING fts5 ({_TEXTS}, tokenize = 'unicode61 remove_diacritics 0', columnsize = 0);
CREATE TABLE listing (
    role TEXT, owner INT, sort TEXT, entry INT, note TEXT, PRIMARY KEY (role, owner, sort, entry)
) WITHOUT ROWID;
CREATE TEMP TABLE new_entry (id, path, label, work, card, {_TEXTS});
CREATE TEMP TABLE new_listing (role, owner, sort, entry, note);
"""
# FTS5 is quick only when rows come in the order of their IDs. Once optimised, it looks a word up in one segment.
_FINISH = f"""
INSERT INTO entry SELECT id, path, label, work, card FROM new_entry ORDER BY id;
INSERT INTO entry_text (rowid, {_TEXTS}) SELECT id, {_TEXTS} FROM new_entry ORDER BY id;
INSERT INTO entry_text (entry_text) VALUES ('optimize');
INSERT OR IGNORE INTO listing SELECT * FROM new_listing ORDER BY 1, 2, 3, 4, 5;
DROP TABLE new_entry;
DROP TABLE new_listing;
"""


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
    store.connection.executescript(_SCHEMA)
    for rows in batches:
        store.insert("new_entry", list(rows.entries))
        store.insert("new_listing", list(rows.listed))
    store.connection.executescript(_FINISH)


def replace(store: Store, before: IndexRows, after: IndexRows) -> None:
    gone, added = [row[0] for row in before.entries - after.entries], sorted(after.entries - before.entries)
    store.among("DELETE FROM entry WHERE id IN ?", gone)
    store.among("DELETE FROM entry_text WHERE rowid IN ?", gone)
    store.insert("entry", [row[:5] for row in added])
    store.insert(f"entry_text (rowid, {_TEXTS})", [(row[0], *row[5:]) for row in added])
    unlisted = [row[:4] for row in before.listed - after.listed]
    store.connection.executemany("DELETE FROM listing WHERE (role, owner, sort, entry) = (?, ?, ?, ?)", unlisted)
    # Of rows that differ only in their note, the first stays, as in a fresh build.
    store.connection.executemany("INSERT OR IGNORE INTO listing VALUES (?, ?, ?, ?, ?)", sorted(after.listed))
