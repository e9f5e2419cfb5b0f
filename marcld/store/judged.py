"""Finds the records that a decision or a match names, so that an update can take them in again."""

from collections.abc import Iterable

from marcld.facts.packing import hash_key
from marcld.store.database import Store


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


def touch(store: Store, record_ids: set[str], form_names: Iterable[str]) -> int:
    """Adds to `touched` the records with these IDs, and those that use these forms. Returns how many it holds."""
    users = """WITH RECURSIVE user (member) AS (
        SELECT form FROM form_name WHERE key IN ? UNION SELECT use.member FROM user JOIN use ON form = user.member
    ) SELECT member FROM user"""
    insertion = "INSERT OR IGNORE INTO touched SELECT base_id, kind FROM record"
    store.among(f"{insertion} WHERE rid IN ({users})", map(hash_key, form_names))
    store.among(f"{insertion} WHERE base_id IN ?", record_ids | {name.rpartition("~")[0] for name in record_ids})
    return int(store.value("SELECT count(*) FROM touched"))
