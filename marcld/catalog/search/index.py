"""The full-text index of records, works, agents and subjects, and their lists. It is made from public fields only."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from marcld.catalog.search import listings
from marcld.catalog.search.cards import Card, entity_card, record_card, work_card
from marcld.facts.record.body import unpack_body
from marcld.facts.record.field import PARALLEL
from marcld.graph.context import Context
from marcld.graph.owners import ENTITIES, HUBS, RECORDS, Owners
from marcld.graph.triples.hubs import work_label
from marcld.graph.works.hubs import Expression, Work
from marcld.mapping.describe import describer
from marcld.model.facts import HeadingForm, WorkEvidence, pack, unpack_as
from marcld.pipeline.runners import Runner
from marcld.pipeline.steps import chunks
from marcld.store.database import Row, Store
from marcld.store.links import followed_links, incoming_edges
from marcld.vocab.iris import path_segment

# `work` is the KEY of a record's or a work's hub. `card` is a packed `Card`. The Latin spellings of Cyrillic
# text have their own columns, since different words share them: a search for шум must not find сум.
_SCHEMA = """
CREATE TABLE entry (id INTEGER PRIMARY KEY, path TEXT, label TEXT, work TEXT, card BLOB);
CREATE VIRTUAL TABLE entry_text USING fts5 (
    name, latin_name, other, latin_other, tokenize = 'unicode61 remove_diacritics 0', columnsize = 0
);
CREATE TABLE listing (
    role TEXT, owner INT, sort TEXT, entry INT, note TEXT, PRIMARY KEY (role, owner, sort, entry)
) WITHOUT ROWID;
"""
_TEXTS = "name, latin_name, other, latin_other"
_RECORDS = """
    SELECT rid, id, work, expression, body.data, claim.data FROM record
    JOIN placement ON placement.member = rid JOIN claim ON claim.member = rid JOIN body USING (rid) WHERE rid IN ?
"""
_MEMBERS = """
    SELECT work, entity, total(member > 0) FROM placement JOIN claim USING (member)
    LEFT JOIN resolution ON form = creator WHERE work IN ? GROUP BY work, entity
"""
_NAME_TAGS = ("100", "110", "111", "130", "240", "245", "246")
_OTHER_TAGS = ("020", "022", "260", "264", "440", "490", "505", "6", "70", "71", "73", "74", "830")
_WORDS = re.compile("\x1f[a-df-z]([^\x1f\x1d]*)")
_HYPHENATED_ISBN = re.compile(r"\b(?:97[89]-?)?(?:[0-9]-?){9}[0-9Xx]\b")
_TASK_OWNERS = 1000


class _Rows(NamedTuple):
    # The columns of `entry`, and then those of `entry_text`.
    entries: list[Row]
    listed: list[Row]

    def add(self, card: Card, label: str, name: str, other: str) -> None:
        entry = listings.entry_id(card.path), card.path, label, card.work, pack(tuple(card))
        self.entries.append((*entry, *searchable(name), *searchable(other)))


def searchable(text: str) -> tuple[str, str]:
    """Folded; and its Latin spellings, where it is Cyrillic."""
    folded, *latin = listings.spellings(text)
    return folded, " ".join(dict.fromkeys(word for form in latin for word in form.split()))


def with_plain_isbns(text: str) -> str:
    return _HYPHENATED_ISBN.sub(lambda isbn: isbn[0].replace("-", ""), text)


def build_index(store: Store, runner: Runner) -> None:
    store.connection.executescript(_SCHEMA)
    store.execute(f"CREATE TEMP TABLE new_entry (id, path, label, work, card, {_TEXTS})")
    store.execute("CREATE TEMP TABLE new_listing (role, owner, sort, entry, note)")
    for find, query in (
        (_records, "SELECT member FROM placement WHERE member > 0"),
        (_works, "SELECT key FROM hub"),
        (_entities, "SELECT path FROM entity"),
    ):
        for rows in runner.map(find, chunks((row[0] for row in store.execute(query)), _TASK_OWNERS)):
            store.insert("new_entry", rows.entries)
            store.insert("new_listing", rows.listed)
    # FTS5 is quick only when rows come in the order of their IDs.
    store.execute("INSERT INTO entry SELECT id, path, label, work, card FROM new_entry ORDER BY id")
    store.execute(f"INSERT INTO entry_text (rowid, {_TEXTS}) SELECT id, {_TEXTS} FROM new_entry ORDER BY id")
    # A search then looks each word up in one segment.
    store.execute("INSERT INTO entry_text (entry_text) VALUES ('optimize')")
    store.execute("INSERT OR IGNORE INTO listing SELECT * FROM new_listing ORDER BY 1, 2, 3, 4, 5")
    store.execute("DROP TABLE new_entry")
    store.execute("DROP TABLE new_listing")


def update_index(old: Context, new: Context, owners: Owners) -> None:
    (before, listed_before), (after, listed_after) = (_all_rows(context, owners) for context in (old, new))
    store, gone, added = new.store, [row[0] for row in before - after], sorted(after - before)
    store.among("DELETE FROM entry WHERE id IN ?", gone)
    store.among("DELETE FROM entry_text WHERE rowid IN ?", gone)
    store.insert("entry", [row[:5] for row in added])
    store.insert(f"entry_text (rowid, {_TEXTS})", [(row[0], *row[5:]) for row in added])
    store.connection.executemany(
        "DELETE FROM listing WHERE (role, owner, sort, entry) = (?, ?, ?, ?)",
        [row[:4] for row in listed_before - listed_after],
    )
    # Of rows that differ only in their note, the first stays, as in a fresh build.
    store.connection.executemany("INSERT OR IGNORE INTO listing VALUES (?, ?, ?, ?, ?)", sorted(listed_after))


def _all_rows(context: Context, owners: Owners) -> tuple[set[tuple[Any, ...]], set[tuple[Any, ...]]]:
    found = (
        _records(context, list(owners[RECORDS])),
        _works(context, list(owners[HUBS])),
        _entities(context, list(owners[ENTITIES])),
    )
    entries = {tuple(row) for rows in found for row in rows.entries}
    return entries, {tuple(row) for rows in found for row in rows.listed}


def _paths_of(store: Store, forms: Iterable[int]) -> dict[int, str]:
    """The entity or the work that each form names."""
    query = """SELECT form, entity FROM resolution WHERE form IN ?
        UNION ALL SELECT member, 'hub/' || work FROM placement WHERE member IN ?"""
    return dict(store.among(query, set(forms)))


def _records(context: Context, rids: list[Any]) -> _Rows:
    store, rows = context.store, _Rows([], [])
    found: list[Any] = [(*row[:4], unpack_body(row[4]), *row[5:]) for row in store.among(_RECORDS, rids)]
    paths = _paths_of(store, (form for row in found for form in row[4].headings.values()))
    followed = followed_links(store, rids)
    for rid, name, work, expression, (record, headings), claim in found:
        fields = record.fields
        card = record_card(f"instance/{path_segment(name)}", record, unpack_as(WorkEvidence, claim), work)
        mapped = describer(context.config, record.profile).mapped_tags
        published = [field for field in fields if field[:3] in mapped]
        names, others = (
            " ".join(_WORDS.findall(PARALLEL.join([field for field in published if field.startswith(tags)])))
            for tags in (_NAME_TAGS, _OTHER_TAGS)
        )
        rows.add(card, card.label, names, with_plain_isbns(others) if "020" in record.by_tag else others)
        named = ((fields[position], paths[form]) for position, form in headings.items())
        rows.listed.extend(listings.heading_rows(card, expression, named))
        if stated := followed.get(rid):
            has_parts = any(link.relation == "774" for link, _ in stated)
            parts = {edge.source for edge in incoming_edges(store, [rid], ["773"])} if has_parts else set()
            rows.listed.extend(listings.link_rows(card, record, stated, parts))
    return rows


def _works(context: Context, keys: list[Any]) -> _Rows:
    rows = _Rows([], [])
    members: dict[str, dict[str, int]] = {}
    for key, creator, records in context.store.among(_MEMBERS, keys):
        members.setdefault(key, {})[creator or ""] = int(records)
    for key, data in context.store.among("SELECT key, data FROM hub WHERE key IN ?", keys):
        work = unpack_as(Work, data)
        card = work_card(key, work, sum(members[key].values()))
        titles = dict.fromkeys(
            Expression._make(found).title[0] for found in work.expressions[: 50 * (card.records > 1)]
        )
        rows.add(
            card, work_label(work), " ".join([work.creator_label, *(text for text, _ in work.titles)]), " ".join(titles)
        )
        rows.listed.extend(listings.work_rows(card, work, members[key]))
    return rows


def _entities(context: Context, paths: list[Any]) -> _Rows:
    rows = _Rows([], [])
    found = context.store.among("SELECT path, data FROM entity WHERE path IN ?", paths)
    entities = [(path, unpack_as(HeadingForm, data)) for path, data in found]
    parts = _paths_of(context.store, (part for _, entity in entities for part in entity.parts))
    for path, entity in entities:
        card = entity_card(path, entity)
        rows.add(
            card, card.label, *(" ".join(text for text, _ in labels) for labels in (entity.labels, entity.variants))
        )
        rows.listed.extend(listings.entity_rows(card, entity, (parts[part] for part in entity.parts)))
    return rows
