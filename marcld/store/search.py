"""Reads the search index: an entry for each record, work, agent and subject, with its card and its words.

Queries for many entries give them as one row of JSON: at each row, another thread may take the interpreter.
"""

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from marcld.facts.packing import hash_key, unpack_as
from marcld.model.cards import Card
from marcld.store.database import Store
from marcld.vocab.iris import record_path

# The top bits of an ID give the first step of its path, so that a range of IDs selects one kind.
_KINDS, _KIND_SHIFT = ("instance", "hub", "agent", "subject"), 61


class Hit(NamedTuple):
    """As much of an entry as ranking needs."""

    id: int
    path: str
    label: str
    work: str


class IdRange(NamedTuple):
    first: int
    last: int


class Sought(NamedTuple):
    """A folded word or phrase to be found."""

    text: str
    is_prefix: bool = False


class Spellings(NamedTuple):
    """Terms of which one must be found."""

    terms: tuple[Sought, ...]
    # Whether to pass over the Latin spellings that were made of Cyrillic text.
    as_written_only: bool = False


@lru_cache(1024)
def entry_id(path: str) -> int:
    return id_of_hash(path.partition("/")[0], hash_key(path))


def id_of_hash(kind: str, path_hash: int) -> int:
    return _KINDS.index(kind) << _KIND_SHIFT | path_hash % (1 << _KIND_SHIFT)


def id_range(first_kind: str, last_kind: str = "") -> IdRange:
    first, last = _KINDS.index(first_kind), _KINDS.index(last_kind or first_kind)
    return IdRange(first << _KIND_SHIFT, ((last + 1) << _KIND_SHIFT) - 1)


def cards_by_id(store: Store, ids: Iterable[int]) -> dict[int, Card]:
    rows = store.among("SELECT id, card FROM entry WHERE id IN ?", ids)
    return {number: unpack_as(Card, data) for number, data in rows}


def cards_at(store: Store, paths: Iterable[str]) -> dict[str, Card]:
    return {card.path: card for card in cards_by_id(store, map(entry_id, paths)).values()}


def cards_of_records(store: Store, rids: Iterable[int]) -> dict[int, Card]:
    rows = store.among("SELECT rid, id FROM record JOIN placement ON member = rid WHERE rid IN ?", rids)
    paths = {rid: record_path(name) for rid, name in rows}
    cards = cards_at(store, paths.values())
    return {rid: cards[path] for rid, path in paths.items()}


def hits(store: Store, ids: Iterable[int]) -> list[Hit]:
    query = "SELECT json_group_array(json_array(id, path, label, work)) FROM entry WHERE id IN ?"
    return list(map(Hit._make, json.loads(store.among(query, ids)[0][0])))


def count(store: Store, kind: str) -> int:
    return int(store.value("SELECT count(*) FROM entry WHERE id BETWEEN ? AND ?", *id_range(kind)))


def paths_from(store: Store, first_id: int, limit: int) -> list[str]:
    query = "SELECT path FROM entry WHERE id >= ? ORDER BY id LIMIT ?"
    return [path for (path,) in store.execute(query, (first_id, limit))]


def page_starts(store: Store, size: int) -> list[int]:
    """The first ID of each page of all the entries, so that a late page costs no more than the first."""
    starts, query = [0], "SELECT id FROM entry WHERE id >= ? ORDER BY id LIMIT 1 OFFSET ?"
    while start := store.value(query, starts[-1], size):
        starts.append(start)
    return starts


def matching(store: Store, words: Sequence[Spellings], span: IdRange, limit: int, *, in_name: bool) -> list[int]:
    """The first entries that hold all the words. They are not ranked, since bm25 would read every match."""
    expression = f"{{name latin_name}}: ({_all_of(words)})" if in_name else _all_of(words)
    query = """SELECT json_group_array(id) FROM (
        SELECT rowid AS id FROM entry_text WHERE entry_text MATCH ? AND rowid BETWEEN ? AND ? LIMIT ?)"""
    return sorted(json.loads(store.value(query, expression, *span, limit)))


def holding(store: Store, word: Spellings, part: str = "") -> str:
    """The IDs, parted by commas, of all the entries that hold a word: anywhere, or in a part of their `EntryText`."""
    parts = [part] if part else ["title", "name", "other"]
    columns = " ".join(parts if word.as_written_only else [*parts, *(f"latin_{name}" for name in parts)])
    expression = f"{{{columns}}}: ({' OR '.join(map(_quoted, word.terms))})"
    return store.value("SELECT group_concat(rowid) FROM entry_text WHERE entry_text MATCH ?", expression) or ""


def known_terms(store: Store, terms: Iterable[str]) -> list[str]:
    """Those of the terms that any entry holds."""
    return sorted(json.loads(store.among("SELECT json_group_array(term) FROM term WHERE term IN ?", terms)[0][0]))


def shortest_matching(store: Store, words: Sequence[Spellings], span: IdRange, limit: int) -> list[Hit]:
    """Of all the entries that hold the words, those with the shortest labels."""
    query = """SELECT id, path, label, work FROM entry_text JOIN entry ON id = entry_text.rowid
        WHERE entry_text MATCH ? AND entry_text.rowid BETWEEN ? AND ? ORDER BY length(label), path LIMIT ?"""
    return list(map(Hit._make, store.execute(query, (_all_of(words), *span, limit))))


def _all_of(words: Sequence[Spellings]) -> str:
    """The words in FTS5's syntax."""
    clauses = []
    for word in words:
        either = " OR ".join(map(_quoted, word.terms))
        clauses.append(f"{{name other}}: ({either})" if word.as_written_only else f"({either})")
    return " AND ".join(clauses)


def _quoted(term: Sought) -> str:
    text = term.text.replace('"', '""')
    return f'"{text}"*' if term.is_prefix else f'"{text}"'
