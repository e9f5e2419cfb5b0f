"""Brings the facts up to date with some changed records, redoing only what they touch."""

from collections.abc import Iterable

from marcld.catalog.load.originals import intake_tasks, take_in_originals
from marcld.graph import blocks
from marcld.graph.context import Context
from marcld.graph.duplicates import settle_duplicates
from marcld.graph.entities.resolve import resolve_entities
from marcld.graph.links.edges import resolve_links
from marcld.graph.owners import ENTITIES, HUBS, RECORDS, Owners, no_owners
from marcld.graph.works.place import add_alias_keys, resolve_works
from marcld.pipeline.runners import InlineRunner
from marcld.pipeline.steps import LINK_TASK_RECORDS, chunks, stage_results
from marcld.pipeline.tally import Tally
from marcld.store import records


class Update:
    """Works inside the writer's transaction. The `touched` table names the records."""

    def __init__(self, context: Context, tally: Tally) -> None:
        self._context, self._store, self._runner, self._tally = context, context.store, InlineRunner(context), tally
        self._owners = no_owners()
        # What must be resolved again.
        self._keys: set[str] = set()
        self._forms: set[int] = set()
        self._claims: set[int] = set()
        # Members whose edges came or went, or led to something that moved: their hubs state those edges.
        self._edge_ends: set[int] = set()

    def run(self) -> Owners:
        store = self._store
        first_rid = records.next_rid(store)
        used_before = self._remove_records()
        added = self._add_records(first_rid)
        self._remove_unused(used_before)
        self._resolve_links(added)
        self._resolve_entities()
        self._resolve_works()
        self._owners[HUBS].update(store.column("SELECT work FROM placement WHERE member IN ?", self._edge_ends))
        return self._owners

    def _remove_records(self) -> set[int]:
        store = self._store
        rids = [rid for (rid,) in store.execute("SELECT rid FROM touched CROSS JOIN record USING (base_id, kind)")]
        self._owners[RECORDS].update(rids)
        self._keys.update(store.column("SELECT key FROM number WHERE rid IN ?", rids))
        self._note_edges(store.among("SELECT * FROM edge WHERE source IN ? OR target IN ?", rids))
        self._withdraw_claims(rids)
        used = set(store.column("SELECT form FROM use WHERE member IN ?", rids))
        records.delete(store, rids)
        store.among("DELETE FROM edge WHERE target IN ?", rids)
        return used

    def _withdraw_claims(self, members: Iterable[int]) -> None:
        store = self._store
        hubs = store.column("SELECT DISTINCT work FROM placement WHERE member IN ?", members)
        self._owners[HUBS].update(hubs)
        self._claims.update(store.column("SELECT member FROM placement WHERE work IN ?", hubs))
        self._claims.update(blocks.neighbours(store, blocks.CLAIMS, members))
        store.among("DELETE FROM hub WHERE key IN ?", hubs)

    def _note_edges(self, edges: Iterable[tuple[int, int, str, int]]) -> None:
        ends = {end for edge in edges for end in edge[:2]}
        self._edge_ends |= ends
        self._claims |= ends
        self._owners[RECORDS].update(end for end in ends if end > 0)

    def _add_records(self, first_rid: int) -> list[int]:
        store = self._store
        for intake in self._runner.map(take_in_originals, intake_tasks(store, first_rid, only_touched=True)):
            intake.save(store)
            self._tally.add(intake)
            forms = {row[0] for row in intake.rows["form"]}
            self._forms |= forms.difference(store.column("SELECT id FROM form WHERE id IN ?", forms))
        store.merge()
        settle_duplicates(store, first_rid)
        added = records.rids_from(store, first_rid)
        self._owners[RECORDS].update(added)
        self._claims.update(added, self._forms)
        self._keys.update(store.column("SELECT key FROM number WHERE rid IN ?", added))
        self._note_edges(store.among("SELECT * FROM edge WHERE source IN ?", added))
        return added

    def _remove_unused(self, forms: set[int]) -> None:
        store = self._store
        query = "SELECT id FROM form WHERE id IN ? AND NOT EXISTS (SELECT 1 FROM use WHERE use.form = id)"
        while unused := store.column(query, forms):
            entities = store.column("SELECT entity FROM resolution WHERE form IN ?", unused)
            self._owners[ENTITIES].update(entities)
            self._forms.update(store.column("SELECT form FROM resolution WHERE entity IN ?", entities))
            self._forms.update(blocks.neighbours(store, blocks.FORMS, unused))
            store.among("DELETE FROM entity WHERE path IN ?", entities)
            self._withdraw_claims(unused)
            forms = set(store.column("SELECT form FROM use WHERE member IN ?", unused))
            records.delete(store, unused)
            for table, column in (("form", "id"), ("form_key", "member"), ("resolution", "form")):
                store.among(f"DELETE FROM {table} WHERE {column} IN ?", unused)

    def _resolve_links(self, added: list[int]) -> None:
        store = self._store
        sources = sorted({*added, *store.column("SELECT rid FROM watch WHERE key IN ?", self._keys)})
        edges = "SELECT * FROM edge WHERE source IN ? AND target > 0"
        before = set(store.among(edges, sources))
        outcomes = set(store.among("SELECT * FROM outcome WHERE rid IN ?", sources))
        store.among("DELETE FROM edge WHERE source IN ? AND target > 0", sources)
        store.among("DELETE FROM outcome WHERE rid IN ?", sources)
        store.among("DELETE FROM watch WHERE rid IN ?", sources)
        stage_results(store, self._runner, resolve_links, chunks(sources, LINK_TASK_RECORDS))
        store.merge()
        self._note_edges(before.symmetric_difference(store.among(edges, sources)))
        changed = outcomes.symmetric_difference(store.among("SELECT * FROM outcome WHERE rid IN ?", sources))
        self._owners[RECORDS].update(rid for rid, _ in changed)

    def _resolve_entities(self) -> None:
        store = self._store
        touched = blocks.touched_blocks(store, blocks.FORMS, self._forms)
        forms = [form for block in touched for form in block]
        query = "SELECT form, entity, agent, alias FROM resolution WHERE form IN ?"
        before = {form: tuple(rest) for form, *rest in store.among(query, forms)}
        paths = {row[0] for row in before.values()}
        store.among("DELETE FROM entity WHERE path IN ?", paths)
        store.among("DELETE FROM resolution WHERE form IN ?", forms)
        stage_results(store, self._runner, resolve_entities, blocks.in_tasks(touched))
        store.merge()
        after = {form: tuple(rest) for form, *rest in store.among(query, forms)}
        self._owners[ENTITIES].update(paths, (row[0] for row in after.values()))
        self._describe_users([form for form in before if before[form][0] != after[form][0]])
        changed = [form for form in before if before[form] != after[form]]
        self._claims.update(store.column("SELECT member FROM use WHERE form IN ?", changed))

    def _describe_users(self, moved_forms: list[int]) -> None:
        users = self._store.column("SELECT member FROM use WHERE form IN ?", moved_forms)
        self._owners[RECORDS].update(user for user in users if user > 0)
        self._owners[ENTITIES].update(self._store.column("SELECT entity FROM resolution WHERE form IN ?", users))

    def _resolve_works(self) -> None:
        store = self._store
        add_alias_keys(store, self._claims)
        touched = blocks.touched_blocks(store, blocks.CLAIMS, self._claims)
        members = [member for block in touched for member in block]
        query = "SELECT member, work, expression FROM placement WHERE member IN ?"
        before = set(store.among(query, members))
        store.among("DELETE FROM hub WHERE key IN ?", {work for _, work, _ in before})
        store.among("DELETE FROM placement WHERE member IN ?", members)
        store.among("DELETE FROM doubt WHERE member IN ?", members)
        stage_results(store, self._runner, resolve_works, blocks.in_tasks(touched))
        store.merge()
        after = set(store.among(query, members))
        self._owners[HUBS].update(work for _, work, _ in before | after)
        moved = {member for member, _, _ in before ^ after}
        self._owners[RECORDS].update(member for member in moved if member > 0)
        self._describe_users([member for member in moved if member < 0])
        edges = store.among("SELECT source, target FROM edge WHERE source IN ? OR target IN ?", moved)
        self._edge_ends.update(end for edge in edges for end in edge)
