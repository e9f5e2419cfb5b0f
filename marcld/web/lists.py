"""Reads the cards and the sorted lists that a load has made."""

import json
from collections.abc import Iterable
from typing import Any

from marcld.catalog.search.cards import Card
from marcld.catalog.search.listings import entry_id
from marcld.model.facts import hash_key, unpack_as
from marcld.store.database import Store
from marcld.vocab.iris import path_segment
from marcld.web.pages.page import Item, Section, Value
from marcld.web.rendering import titles_of
from marcld.web.visit import Visit

PAGE_SIZE = 20

# Skipping rows before the join keeps a late page as quick as the first.
_PAGE = """
    SELECT card, note FROM (SELECT * FROM listing WHERE role = ? AND owner = ? ORDER BY sort, entry LIMIT ? OFFSET ?)
    JOIN entry ON id = entry ORDER BY sort, entry
"""


def cards_by_id(store: Store, ids: Iterable[int]) -> dict[int, Card]:
    rows = store.among("SELECT id, card FROM entry WHERE id IN ?", ids)
    return {number: unpack_as(Card, data) for number, data in rows}


def entry_columns(store: Store, ids: Iterable[int], *columns: str) -> list[tuple[Any, ...]]:
    """For many entries. SQLite gives them as one row, since at each row the thread may lose the interpreter."""
    arrays = ", ".join(f"json_group_array({column})" for column in columns)
    return list(zip(*map(json.loads, store.among(f"SELECT {arrays} FROM entry WHERE id IN ?", ids)[0]), strict=True))


def cards_at(store: Store, paths: Iterable[str]) -> dict[str, Card]:
    return {card.path: card for card in cards_by_id(store, map(entry_id, paths)).values()}


def cards_of_records(store: Store, rids: Iterable[int]) -> dict[int, Card]:
    rows = store.among("SELECT rid, id FROM record JOIN placement ON member = rid WHERE rid IN ?", rids)
    paths = {rid: f"instance/{path_segment(name)}" for rid, name in rows}
    cards = cards_at(store, paths.values())
    return {rid: cards[path] for rid, path in paths.items()}


def listed(store: Store, role: str, owner: str, limit: int = PAGE_SIZE, offset: int = 0) -> list[Item]:
    rows = store.execute(_PAGE, (role, hash_key(owner), limit, offset))
    return [Item(unpack_as(Card, data), note) for data, note in rows]


def length(visit: Visit, role: str, owner: str) -> int:
    query = "SELECT count(*) FROM listing WHERE role = ? AND owner = ?"
    return visit.remembered((role, owner), lambda: int(visit.store.value(query, role, hash_key(owner))))


def paged(visit: Visit, name: str, title: str, total: int, size: int = PAGE_SIZE) -> Section:
    """Still empty, and at the page that the address asks for."""
    section = Section(name, title, [], total, size=size)
    section.page = min(visit.number("page"), section.pages) if visit.parameter("list") == name else 1
    return section


def section_of(visit: Visit, name: str, role: str, owner: str, *, is_ordered: bool = False) -> Section:
    """`name` is also the key of its title."""
    section = paged(visit, name, visit.words[name], length(visit, role, owner))
    section.is_ordered = is_ordered
    if section.total:
        section.items = listed(visit.store, role, owner, section.size, section.span.start)
    return section


def link_to(visit: Visit, card: Card, note: str = "") -> Value:
    return Value(titles_of(card), visit.url(card.path), note, card.path)
