"""Finds the records that a decision or a match names, so that an update can take them in again."""

from collections.abc import Iterable

from marcld.facts.packing import hash_key
from marcld.store.database import Store

_USERS = """WITH RECURSIVE user (member) AS (
    SELECT form FROM form_name WHERE key IN ? UNION SELECT use.member FROM user JOIN use ON form = user.member
) SELECT member FROM user"""


def add_names(store: Store, names: Iterable[tuple[str, int]]) -> None:
    """Notes what forms are called. A form's ID stands for its content, so a row stays true when its form goes."""
    store.stage("form_name", [(hash_key(name), form) for name, form in names])


def all_forms(store: Store) -> list[int]:
    return [form for (form,) in store.execute("SELECT id FROM form")]


def forms_within(store: Store, rids: Iterable[int]) -> list[int]:
    """The headings of these records, and their components."""
    query = """WITH RECURSIVE used (form) AS (
        SELECT form FROM use WHERE member IN ? UNION SELECT use.form FROM used JOIN use ON member = used.form
    ) SELECT form FROM used"""
    return store.column(query, rids)


def forms_named(store: Store, form_names: Iterable[str]) -> list[int]:
    return store.column("SELECT DISTINCT form FROM form_name WHERE key IN ?", map(hash_key, form_names))


def own_originals(store: Store, record_ids: set[str], form_names: Iterable[str]) -> list[int]:
    """The rows of the library's own records that have these IDs or use these forms, by kind and then by ID."""
    users = store.column(f"SELECT base_id FROM record WHERE rid IN ({_USERS})", map(hash_key, form_names))
    query = "SELECT rowid FROM original WHERE base_id IN ? AND +source = '' ORDER BY kind, length(base_id), base_id"
    return store.column(query, record_ids.union(users))


def touch(store: Store, record_ids: set[str], form_names: Iterable[str]) -> int:
    """Adds to `touched` the records with these IDs, and those that use these forms. Returns how many it holds."""
    insertion = "INSERT OR IGNORE INTO touched SELECT base_id, kind FROM record"
    store.among(f"{insertion} WHERE rid IN ({_USERS})", map(hash_key, form_names))
    store.among(f"{insertion} WHERE base_id IN ?", record_ids | {name.rpartition("~")[0] for name in record_ids})
    return int(store.value("SELECT count(*) FROM touched"))
