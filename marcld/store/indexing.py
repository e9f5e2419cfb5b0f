"""Writes the search index and the lists. `search` and `listings` read them."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from marcld.facts.packing import hash_key, pack
from marcld.model.cards import Card
from marcld.store.database import Store
from marcld.store.search import entry_id
from marcld.store.traits import Trait, pack_all_chunks, pack_traits, repack_chunks

# As FTS5's `ascii` tokenizer cuts folded text.
_TERM = re.compile("[^ +#]+")
_TEXT_TABLE = "entry_text (rowid, title, latin_title, name, latin_name, other, latin_other)"


class EntryText(NamedTuple):
    """The words that find an entry. Each part is folded, and then in Latin letters where it is Cyrillic."""

    # A title proper, or a surname.
    title: tuple[str, str]
    name: tuple[str, str]
    other: tuple[str, str]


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

    def add_entry(
        self, card: Card, label: str, text: EntryText, traits: Iterable[tuple[Trait, int]], filing: str | None = None
    ) -> None:
        """Adds a card. `filing` sorts it by title, if it can be a result."""
        number = entry_id(card.path)
        entry = number, card.path, label, card.work, pack(tuple(card))
        self.entries.add((*entry, filing, pack_traits(number, traits), *text.title, *text.name, *text.other))

    def add_listings(self, listings: Iterable[Listing]) -> None:
        self.listed.update((one.role, hash_key(one.owner), one.sort, entry_id(one.path), one.note) for one in listings)


def build(store: Store, batches: Iterable[IndexRows]) -> None:
    store.run_script("index_start")
    for rows in batches:
        store.insert("new_entry", list(rows.entries))
        store.insert("new_listing", list(rows.listed))
    store.run_script("index_finish")
    pack_all_chunks(store)


def replace(store: Store, before: IndexRows, after: IndexRows) -> None:
    gone, added = before.entries - after.entries, sorted(after.entries - before.entries)
    for table in ("entry", "trait", "entry_text"):
        store.among(f"DELETE FROM {table} WHERE rowid IN ?", (row[0] for row in gone))
    store.insert("entry", [row[:5] for row in added])
    store.insert("trait", [(row[0], *row[5:7]) for row in added])
    repack_chunks(store, (row[0] for row in (*gone, *added)))
    store.insert(_TEXT_TABLE, [(row[0], *row[7:]) for row in added])
    _replace_terms(store, _terms_of(gone), _terms_of(added))
    unlisted = [row[:4] for row in before.listed - after.listed]
    store.connection.executemany("DELETE FROM listing WHERE (role, owner, sort, entry) = (?, ?, ?, ?)", unlisted)
    # Of rows that differ only in their note, the first stays, as in a fresh build.
    store.connection.executemany("INSERT OR IGNORE INTO listing VALUES (?, ?, ?, ?, ?)", sorted(after.listed))


def _terms_of(entries: Iterable[tuple[Any, ...]]) -> set[str]:
    return {term for row in entries for term in _TERM.findall(" ".join(row[7:]))}


def _replace_terms(store: Store, gone: set[str], added: set[str]) -> None:
    is_used = """SELECT 1 FROM entry_text WHERE entry_text MATCH '"' || term || '"' """
    store.among(f"DELETE FROM term WHERE term IN ? AND NOT EXISTS ({is_used})", gone - added)
    store.connection.executemany("INSERT OR IGNORE INTO term VALUES (?)", zip(added - gone))
