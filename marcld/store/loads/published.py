"""Which IRIs a catalogue publishes, and which records name each. A *path* is an IRI without the base.

These queries also run on the catalogues of older releases, to give their IRIs successors. So they read only plain
columns, and never a blob. Whoever changes one of those columns must keep them working on `tests/formats`.
"""

from collections.abc import Iterable, Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from marcld.model.facts import LIVE
from marcld.store.database import Store
from marcld.vocab.iris import path_segment, text_of_segment

_RECORD = "SELECT rid, kind, id, hash, title FROM record"
# The members that are placed in a hub, or resolved to an entity.
_MEMBERS = """
    SELECT member FROM placement WHERE work = :hub OR expression = :hub
    UNION SELECT form FROM resolution WHERE entity = :path
"""


class RecordVersion(NamedTuple):
    rid: int
    kind: str
    id: str
    hash: str
    title: str


class Naming(IntEnum):
    """How a record names a hub or an entity."""

    OWN_WORK = auto()
    OWN_EXPRESSION = auto()
    HEADING = auto()
    # A subject's component, a work's creator, or the work of an expression that a heading names.
    PART_OF_HEADING = auto()


class Mention(NamedTuple):
    path: str
    naming: Naming
    # The hub of an expression's work. For all else, the path itself.
    work: str


def is_live(store: Store, path: str) -> bool:
    segment, _, name = path.partition("/")
    if segment in ("instance", "work"):
        return bool(
            store.value("SELECT 1 FROM record JOIN placement ON member = rid WHERE id = ?", text_of_segment(name))
        )
    if segment == "hub":
        return bool(name and store.value("SELECT 1 FROM placement WHERE work = ?1 OR expression = ?1", name))
    return bool(store.value("SELECT 1 FROM entity WHERE path = ?", path))


def paths_of_record(record_id: str) -> list[str]:
    return [f"{segment}/{path_segment(record_id)}" for segment in ("instance", "work")]


def paths_of_records(store: Store, rids: Iterable[int]) -> list[str]:
    ids = store.column("SELECT id FROM record JOIN placement ON member = rid WHERE rid IN ?", rids)
    return [path for record_id in ids for path in paths_of_record(record_id)]


def paths_of_works(store: Store, keys: Iterable[str]) -> list[str]:
    """The hubs of these works and of their expressions."""
    pairs = store.among("SELECT DISTINCT work, expression FROM placement WHERE work IN ?", keys)
    return [f"hub/{key}" for key in {key for pair in pairs for key in pair} if key]


def paths_of_entities(store: Store, paths: Iterable[str]) -> list[str]:
    return store.column("SELECT path FROM entity WHERE path IN ?", paths)


def live_records(store: Store, rids: Iterable[int] | None = None) -> Iterator[RecordVersion]:
    query = f"{_RECORD} WHERE state = '{LIVE}'"
    return map(
        RecordVersion._make, store.execute(query) if rids is None else store.among(f"{query} AND rid IN ?", rids)
    )


def live_record(store: Store, kind: str, record_id: str) -> RecordVersion | None:
    row = store.execute(f"{_RECORD} WHERE id = ? AND kind = ? AND state = '{LIVE}'", (record_id, kind)).fetchone()
    return RecordVersion._make(row) if row else None


def records_naming(store: Store, path: str) -> list[int]:
    query = f"""
        WITH RECURSIVE user (member) AS ({_MEMBERS} UNION SELECT use.member FROM user JOIN use ON form = user.member)
        SELECT member FROM user WHERE member > 0
    """
    return [rid for (rid,) in store.execute(query, _named(path))]


def mentions(store: Store, rid: int) -> set[Mention]:
    query = """
        WITH RECURSIVE used (member, depth) AS (
            SELECT ?, 0 UNION SELECT form, depth + 1 FROM used JOIN use USING (member)
        )
        SELECT depth, entity, 'hub/' || work, 'hub/' || nullif(expression, '') FROM used
        LEFT JOIN resolution ON form = used.member LEFT JOIN placement USING (member)
    """
    found = set()
    for depth, entity, work, expression in store.execute(query, (rid,)):
        naming = Naming.HEADING if depth == 1 else Naming.PART_OF_HEADING
        if entity:
            found.add(Mention(entity, naming, entity))
        elif expression and depth == 0:
            found |= {Mention(work, Naming.OWN_WORK, work), Mention(expression, Naming.OWN_EXPRESSION, work)}
        elif expression:
            found |= {Mention(work, Naming.PART_OF_HEADING, work), Mention(expression, naming, work)}
        elif work:
            found.add(Mention(work, naming, work))
    return found


def keys_of(store: Store, path: str) -> set[int]:
    """Hashes of the names and identifiers in the headings that stand for a hub or an entity."""
    query = f"""
        WITH heading AS (SELECT member FROM ({_MEMBERS}) WHERE member < 0)
        SELECT key FROM heading JOIN form_key USING (member) UNION SELECT key FROM heading JOIN claim_key USING (member)
    """
    return {key for (key,) in store.execute(query, _named(path))}


def paths_with_keys(store: Store, keys: set[int]) -> list[str]:
    query = """
        SELECT entity FROM form_key JOIN resolution ON form = member WHERE key IN ?
        UNION SELECT 'hub/' || work FROM claim_key JOIN placement USING (member) WHERE key IN ? AND member < 0
    """
    return store.column(query, keys)


def label(store: Store, path: str) -> str:
    return store.value("SELECT label FROM entry WHERE path = ?", path) or ""


def index_labels(store: Store) -> None:
    """Makes `label` quick on an older catalogue, which may lack the index, without changing its file."""
    store.execute("CREATE TEMP TABLE entry (path TEXT PRIMARY KEY, label TEXT) WITHOUT ROWID")
    store.execute("INSERT OR IGNORE INTO temp.entry SELECT path, label FROM main.entry ORDER BY path")


def _named(path: str) -> dict[str, str]:
    return {"path": path, "hub": path.removeprefix("hub/")}
