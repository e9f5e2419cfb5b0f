"""What an update asks of the derived tables, and takes out of them before it works a part out again."""

from collections.abc import Iterable
from typing import NamedTuple

from marcld.store import records
from marcld.store.database import Row, Store


class Resolution(NamedTuple):
    """A form's entity, and what the works know of it, which is packed and good only for comparing."""

    entity: str
    for_works: bytes


def touched_records(store: Store) -> list[int]:
    return [rid for (rid,) in store.execute("SELECT rid FROM touched CROSS JOIN record USING (base_id, kind)")]


def numbers_of(store: Store, rids: Iterable[int]) -> list[str]:
    """The keys by which links find these records."""
    return store.column("SELECT key FROM number WHERE rid IN ?", rids)


def watchers(store: Store, keys: Iterable[str]) -> list[int]:
    """The records whose links looked one of these keys up."""
    return store.column("SELECT rid FROM watch WHERE key IN ?", keys)


def delete_edges_to(store: Store, rids: Iterable[int]) -> None:
    store.among("DELETE FROM edge WHERE target IN ?", rids)


def unlink(store: Store, rids: list[int]) -> None:
    """Forgets where the links of these records lead."""
    for rows in ("edge WHERE target > 0 AND source", "outcome WHERE rid", "watch WHERE rid", "stub WHERE rid"):
        store.among(f"DELETE FROM {rows} IN ?", rids)


def forms_used_by(store: Store, members: Iterable[int]) -> set[int]:
    return set(store.column("SELECT form FROM use WHERE member IN ?", members))


def forms_sharing_books(store: Store, rids: Iterable[int]) -> list[int]:
    """The persons whom these records credit, and those of a like surname whom others credit with the same books."""
    query = "SELECT DISTINCT member FROM credit WHERE key IN (SELECT key FROM credit WHERE rid IN ?)"
    return store.column(query, rids)


def uses_of(store: Store, members: Iterable[int]) -> set[tuple[int, int]]:
    """Each form that these members use, with the member."""
    return set(store.among("SELECT form, member FROM use WHERE member IN ?", members))


def users_of(store: Store, forms: Iterable[int]) -> list[int]:
    """The records that have these forms as headings, and the forms that have them as parts."""
    return store.column("SELECT member FROM use WHERE form IN ?", forms)


def unused_forms(store: Store, forms: Iterable[int]) -> list[int]:
    return store.column(
        "SELECT id FROM form WHERE id IN ? AND NOT EXISTS (SELECT 1 FROM use WHERE use.form = id)", forms
    )


def forms_of_entities(store: Store, paths: Iterable[str]) -> list[int]:
    return store.column("SELECT form FROM resolution WHERE entity IN ?", paths)


def resolutions(store: Store, forms: Iterable[int]) -> dict[int, Resolution]:
    rows = store.among("SELECT form, entity, agent, alias FROM resolution WHERE form IN ?", forms)
    return {form: Resolution(entity, (agent or b"") + (alias or b"")) for form, entity, agent, alias in rows}


def rows_of_works(store: Store, members: Iterable[int]) -> set[Row]:
    """What is stored of these members' works, good only for comparing. Each row starts with the KEY of its work."""
    keys = "(SELECT work FROM placement WHERE member IN ?)"
    doubts = "SELECT work, doubt.* FROM doubt JOIN placement AS own ON own.member = doubt.{} WHERE own.member IN ?"
    queries = (
        f"SELECT key, data FROM hub WHERE key IN {keys}",
        "SELECT work, member, expression FROM placement WHERE member IN ?",
        f"SELECT work, * FROM hub_link WHERE work IN {keys}",
        f"SELECT other, * FROM hub_link WHERE other IN {keys}",
        *map(doubts.format, ("member", "other")),
    )
    return {row for query in queries for row in store.among(query, members)}


def works_linked_from(store: Store, keys: Iterable[str]) -> list[str]:
    return store.column("SELECT other FROM hub_link WHERE work IN ?", keys)


def unresolve(store: Store, forms: list[int]) -> None:
    """Forgets which entities these forms are, and those entities."""
    store.among("DELETE FROM entity WHERE path IN (SELECT entity FROM resolution WHERE form IN ?)", forms)
    store.among("DELETE FROM resolution WHERE form IN ?", forms)
    store.among("DELETE FROM heading_pair WHERE form IN ?", forms)


def delete_forms(store: Store, forms: list[int]) -> None:
    unresolve(store, forms)
    records.delete(store, forms)
    store.among("DELETE FROM form WHERE id IN ?", forms)
    store.among("DELETE FROM form_key WHERE member IN ?", forms)
