"""Reads the site's sorted lists. A list is known by its role and its owner: see `catalog.search.listings`."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from marcld.facts.packing import hash_key, unpack_as
from marcld.model.cards import Card
from marcld.store.database import Store
from marcld.store.search import IdRange, id_of_hash


class ListItem(NamedTuple):
    card: Card
    note: str = ""


def listed(store: Store, role: str, owner: str, limit: int, offset: int = 0) -> list[ListItem]:
    """A page of a list. Skipping rows before the join keeps a late page as quick as the first."""
    query = """SELECT card, note FROM (
        SELECT * FROM listing WHERE role = ? AND owner = ? ORDER BY sort, entry LIMIT ? OFFSET ?
    ) JOIN entry ON id = entry ORDER BY sort, entry"""
    rows = store.execute(query, (role, hash_key(owner), limit, offset))
    return [ListItem(unpack_as(Card, data), note) for data, note in rows]


def listed_ids(store: Store, role: str, owner: str) -> str:
    """The IDs, parted by commas, of all that a list holds."""
    query = "SELECT group_concat(entry) FROM listing WHERE role = ? AND owner = ?"
    return store.value(query, role, hash_key(owner)) or ""


def lengths(store: Store, roles: Iterable[str], owner: str) -> dict[str, int]:
    """The length of each of an owner's lists that is not empty, by its role."""
    query = f"SELECT role, count(*) FROM listing WHERE role IN ? AND owner = {hash_key(owner):d} GROUP BY role"
    return dict(store.among(query, roles))


def longest(store: Store, role: str, kind: str, limit: int) -> dict[int, int]:
    """The lengths of a role's longest lists, each by the ID that its owner's entry has if it is of this kind."""
    query = "SELECT owner, count(*) FROM listing WHERE role = ? GROUP BY owner ORDER BY 2 DESC, 1 LIMIT ?"
    return {id_of_hash(kind, owner): length for owner, length in store.execute(query, (role, limit))}


def sorted_as(store: Store, role: str, owner: str, sort: str, span: IdRange, limit: int) -> list[int]:
    """The IDs of the entries that have one place in a list."""
    query = """SELECT json_group_array(entry) FROM (
        SELECT entry FROM listing WHERE role = ? AND owner = ? AND sort = ? AND entry BETWEEN ? AND ? LIMIT ?)"""
    return sorted(json.loads(store.value(query, role, hash_key(owner), sort, *span, limit)))
