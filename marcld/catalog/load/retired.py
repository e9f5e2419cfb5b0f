"""The IRIs that merges, splits and deletions have retired, and where each now leads."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from marcld.facts.headings.forms import heading_keys
from marcld.files.spreadsheet import read_rows, write_rows
from marcld.graph.intake import claim_keys
from marcld.graph.owners import ENTITIES, HUBS, KIND_OF_SEGMENT, RECORDS, Owners
from marcld.messages import say
from marcld.model.errors import InputError
from marcld.model.facts import HeadingForm, WorkEvidence, hash_key, unpack_as
from marcld.names.parts import dates_conflict
from marcld.pipeline.steps import chunks
from marcld.store.database import Store
from marcld.vocab.authority_uris import identity_of
from marcld.vocab.iris import path_segment

FORMAT = 1

_LONGEST_CHAIN = 50


def is_live(store: Store, path: str) -> bool:
    """`path` is an IRI without the base."""
    from urllib.parse import unquote

    kind, _, name = path.partition("/")
    if kind in ("instance", "work"):
        name = {"%252E": ".", "%252E%252E": ".."}.get(name) or unquote(name)
        return bool(store.value("SELECT 1 FROM record JOIN placement ON member = rid WHERE id = ?", name))
    if kind == "hub":
        return bool(name and store.value("SELECT 1 FROM placement WHERE work = ?1 OR expression = ?1", name))
    return bool(store.value("SELECT 1 FROM entity WHERE path = ?", path))


def successor_of(store: Store, path: str) -> str | None:
    """For a path that is not live: where it leads now; "" if it is gone; None if it never was."""
    current: str | None = store.value("SELECT successor FROM retired WHERE path = ?", path)
    for _ in range(_LONGEST_CHAIN):
        if not current or is_live(store, current):
            return current
        current = store.value("SELECT successor FROM retired WHERE path = ?", current) or ""
    return ""


def retire(old: Store, new: Store, owners: Owners | None) -> int:
    """Compares two states, in the given owners or in all. Returns how many IRIs were retired."""
    if owners is None:
        rids: Iterable[int] = (rid for (rid,) in old.execute("SELECT member FROM placement WHERE member > 0"))
        hubs: Iterable[str] = (key for (key,) in old.execute("SELECT key FROM hub"))
        entities: Iterable[str] = (path for (path,) in old.execute("SELECT path FROM entity"))
    else:
        rids, hubs, entities = owners[RECORDS], owners[HUBS], owners[ENTITIES]
    found: dict[str, str] = {}
    names = "SELECT id FROM record JOIN placement ON member = rid WHERE {} IN ?"
    for chunk in chunks(rids, 2000):
        before = old.column(names.format("rid"), chunk)
        for name in set(before).difference(new.column(names.format("id"), before)):
            found |= {f"instance/{path_segment(name)}": "", f"work/{path_segment(name)}": ""}
    for keys in chunks(hubs, 2000):
        found |= _hub_successors(old, new, keys)
    for paths in chunks(entities, 2000):
        gone = set(paths).difference(new.column("SELECT path FROM entity WHERE path IN ?", paths))
        for path, data in old.among("SELECT path, data FROM entity WHERE path IN ?", gone):
            found[path] = _entity_successor(new, unpack_as(HeadingForm, data))
    remember(new, found.items())
    return len(found)


def remember(store: Store, retired: Iterable[tuple[str, str]]) -> None:
    for path, successor in retired:
        before = store.value("SELECT successor FROM retired WHERE path = ?", path)
        store.execute("INSERT OR IGNORE INTO undo_retired VALUES (?, ?, ?)", (path, before, before is not None))
        store.execute("INSERT OR REPLACE INTO retired VALUES (?, ?)", (path, successor))


def restore(store: Store) -> None:
    """Undoes what the last load remembered."""
    store.execute("DELETE FROM retired WHERE path IN (SELECT path FROM undo_retired)")
    store.execute("INSERT INTO retired SELECT path, successor FROM undo_retired WHERE was_retired")


def _hub_successors(old: Store, new: Store, works: list[str]) -> dict[str, str]:
    """A hub leads to the one that most of its members are in now."""
    placed = old.among(
        "SELECT work, expression, member, id FROM placement LEFT JOIN record ON rid = member WHERE work IN ?", works
    )
    live = {key for pair in new.among("SELECT work, expression FROM placement WHERE work IN ?", works) for key in pair}
    votes: dict[str, Counter[str]] = {}
    for work, expression, member, name in placed:
        for level, key in enumerate((work, expression)):
            if key and key not in live:
                votes.setdefault(key, Counter()).update(
                    row[level] or row[0] for row in _placed_now(old, new, member, name)
                )
    return {
        f"hub/{key}": f"hub/{min(now, key=lambda key: (-now[key], key))}" if now else "" for key, now in votes.items()
    }


def _placed_now(old: Store, new: Store, member: int, name: str | None) -> list[tuple[str, str]]:
    if name is not None:
        return new.among("SELECT work, expression FROM record JOIN placement ON member = rid WHERE id IN ?", [name])
    if same := new.among("SELECT work, expression FROM placement WHERE member IN ?", [member]):
        return same
    # The heading itself has changed, as it does when it gains an identifier.
    claim, form = old.execute(
        "SELECT claim.data, form.data FROM claim JOIN form ON id = member WHERE id = ?", (member,)
    ).fetchone()
    keys = claim_keys(unpack_as(WorkEvidence, claim), unpack_as(HeadingForm, form).short_names)
    found = new.among(
        "SELECT DISTINCT work, '' FROM claim_key JOIN placement USING (member) WHERE key IN ? AND member < 0", keys
    )
    return found if len(found) == 1 else []


def _entity_successor(new: Store, entity: HeadingForm) -> str:
    """The entity that has its identifier, else its name and dates. Namesakes that only fit are no successors."""
    identities = {" ".join(identity_of(found)) for found in entity.authorities + entity.things}
    query = """
        SELECT DISTINCT entity, data FROM form_key JOIN resolution ON form = member JOIN form ON id = member
        WHERE key IN ?
    """
    ranked = []
    for path, data in new.among(query, map(hash_key, [*heading_keys(entity), *identities])):
        form = unpack_as(HeadingForm, data)
        theirs = {" ".join(identity_of(found)) for found in form.authorities + form.things}
        is_named = not set(heading_keys(form)).isdisjoint(heading_keys(entity))
        is_dated = form.dates == entity.dates or (
            form.dates and entity.dates and not dates_conflict(form.dates, entity.dates)
        )
        is_other = bool(identities and theirs and identities.isdisjoint(theirs))
        if (identities & theirs and form.kind == entity.kind) or (is_named and is_dated and not is_other):
            ranked.append((theirs != identities, not identities & theirs, form.dates != entity.dates, path))
    return min(ranked)[-1] if ranked else ""


def write_retired(store: Store, base: str, stream: BinaryIO) -> None:
    paths = (path for (path,) in store.execute("SELECT path FROM retired") if not is_live(store, path))
    rows = ((base + path, (now := successor_of(store, path)) and base + now, FORMAT) for path in paths)
    write_rows(stream, ("iri", "successor", "format"), rows)


def read_retired(path: str | Path) -> list[tuple[str, str]]:
    rows = []
    for number, row in read_rows(path, ("iri", "successor"), FORMAT):
        paths = ["/".join(row[column].split("/")[-2:]) for column in ("iri", "successor")]
        if not paths[0] or any(found and found.partition("/")[0] not in KIND_OF_SEGMENT for found in paths):
            raise InputError(say("load.not_our_iris", path=path, number=number))
        rows.append((paths[0], paths[1]))
    return rows
