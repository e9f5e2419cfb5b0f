"""Brings the facts up to date with some changed records, redoing only what they touch."""

from collections.abc import Iterable

from marcld.catalog.load.authority_update import AuthorityUpdate
from marcld.catalog.load.originals import intake_tasks, take_in_originals
from marcld.graph import blocks
from marcld.graph.context import Context
from marcld.graph.duplicates import settle_duplicates
from marcld.graph.editions.resolve import resolve_editions
from marcld.graph.entities.resolve import resolve_entities
from marcld.graph.links.edges import resolve_links
from marcld.graph.links.stubs import share_stubs
from marcld.graph.owners import ENTITIES, HUBS, RECORDS, Owners, no_owners
from marcld.graph.works.place import add_alias_keys, resolve_works
from marcld.pipeline.runners import InlineRunner
from marcld.pipeline.steps import LINK_TASK_RECORDS, chunks, stage_results
from marcld.pipeline.tally import Tally
from marcld.store import editions, entities, links, records, stubs, works
from marcld.store.blocks import EDITIONS, FORMS, MEMBERS
from marcld.store.loads import updating


class Update:
    """One update, inside the writer's transaction. It is of the records that the `touched` table names."""

    def __init__(self, context: Context, tally: Tally) -> None:
        self._context, self._store, self._runner, self._tally = context, context.store, InlineRunner(context), tally
        self._owners = no_owners()
        # What must be resolved again.
        self._keys: set[str] = set()
        self._stub_blocks: set[str] = set()
        self._editions: set[int] = set()
        self._forms: set[int] = set()
        self._members: set[int] = set()
        self._new_forms: set[int] = set()
        # Records that joined or left an edition, or whose edition gained or lost a record.
        self._regrouped: set[int] = set()
        # Members whose edges came or went, or led to something that moved: their hubs state those edges.
        self._edge_ends: set[int] = set()

    def run(self) -> Owners:
        store = self._store
        first_rid = records.next_rid(store)
        ties = AuthorityUpdate(self._context, self._owners, self._disturb)
        used_before = self._remove_records()
        added = self._add_records(first_rid)
        gone_forms = self._remove_unused(used_before)
        self._remove_unused(ties.run({*added, *self._new_forms}, gone_forms))
        self._resolve_links(added)
        self._resolve_editions(added)
        self._resolve_entities(added)
        self._resolve_works()
        self._owners[HUBS].update(self._works_of(self._edge_ends))
        ties.note_owners()
        return self._owners

    def _works_of(self, members: Iterable[int]) -> set[str]:
        return {placed.work for placed in works.placements(self._store, members)}

    def _remove_records(self) -> set[int]:
        store = self._store
        rids = updating.touched_records(store)
        self._owners[RECORDS].update(rids)
        self._keys.update(updating.numbers_of(store, rids))
        self._stub_blocks.update(stubs.blocks_of(store, rids))
        self._note_edges(links.edges_of_members(store, rids))
        self._withdraw_members(rids)
        self._editions.update(blocks.neighbours(store, EDITIONS, rids), rids)
        self._forms.update(updating.forms_sharing_books(store, rids))
        used = updating.forms_used_by(store, rids)
        records.delete(store, rids)
        updating.delete_edges_to(store, rids)
        return used

    def _withdraw_members(self, members: Iterable[int]) -> None:
        store = self._store
        hubs = self._works_of(members)
        self._owners[HUBS].update(hubs, updating.works_linked_from(store, hubs))
        self._members.update(placed.member for placed in works.placements_in(store, hubs))
        self._members.update(blocks.neighbours(store, MEMBERS, members))
        works.delete_hubs(store, hubs)

    def _note_edges(self, edges: Iterable[links.EdgeRow]) -> None:
        ends = {end for edge in edges for end in (edge.source, edge.target)}
        self._edge_ends |= ends
        self._members |= ends
        self._owners[RECORDS].update(end for end in ends if end > 0)

    def _add_records(self, first_rid: int) -> list[int]:
        store = self._store
        for intake in self._runner.map(take_in_originals, intake_tasks(store, first_rid, only_touched=True)):
            intake.save(store)
            self._tally.add(intake)
            forms = {row[0] for row in intake.rows["form"]}
            self._new_forms |= forms.difference(entities.forms(store, forms))
        self._forms |= self._new_forms
        store.merge()
        settle_duplicates(store, first_rid)
        added = records.rids_from(store, first_rid)
        self._owners[RECORDS].update(added)
        self._members.update(added, self._forms)
        self._keys.update(updating.numbers_of(store, added))
        self._note_edges(links.edges_from(store, added))
        return added

    def _remove_unused(self, forms: set[int]) -> set[int]:
        store, removed = self._store, set()
        while unused := updating.unused_forms(store, forms):
            self._disturb(unused)
            forms = updating.forms_used_by(store, unused)
            updating.delete_forms(store, unused)
            removed.update(unused)
        return removed

    def _disturb(self, forms: list[int]) -> None:
        """Has these forms, which come, change or go, resolved again with all that they bear on."""
        store = self._store
        paths = entities.paths_of(store, forms).values()
        self._owners[ENTITIES].update(paths)
        self._forms.update(forms, updating.forms_of_entities(store, paths), blocks.neighbours(store, FORMS, forms))
        self._members.update(forms)
        self._withdraw_members(forms)

    def _resolve_links(self, added: list[int]) -> None:
        store = self._store
        sources = sorted({*added, *updating.watchers(store, self._keys)})
        edges, followed = links.edges_from(store, sources), links.followed_links(store, sources)
        self._stub_blocks.update(stubs.blocks_of(store, sources))
        updating.unlink(store, sources)
        stage_results(store, self._runner, resolve_links, chunks(sources, LINK_TASK_RECORDS))
        store.merge()
        self._note_edges(edges ^ links.edges_from(store, sources))
        now = links.followed_links(store, sources)
        self._owners[RECORDS].update(rid for rid in now if now[rid] != followed.get(rid))
        self._owners[RECORDS].update(share_stubs(store, self._stub_blocks.union(stubs.blocks_of(store, sources))))

    def _resolve_editions(self, added: list[int]) -> None:
        store = self._store
        touched = blocks.touched_blocks(store, EDITIONS, [*self._editions, *added])
        rids = list(self._editions.union(*touched))
        before, pairs = editions.groups_of(store, rids), editions.pairs_of(store, rids)
        editions.forget(store, rids)
        stage_results(store, self._runner, resolve_editions, blocks.in_tasks(touched))
        store.merge()
        # A new version of a record may have the row that the old one had, so no group with one counts as unchanged.
        after, new = editions.groups_of(store, rids), set(added)
        self._regrouped.update(*before ^ after, *(group for group in after if not group.isdisjoint(new)))
        repaired = {rid for pair in pairs ^ editions.pairs_of(store, rids) for rid in (pair.member, pair.other)}
        self._members |= repaired | self._regrouped
        self._owners[RECORDS].update(repaired | self._regrouped)

    def _resolve_entities(self, added: list[int]) -> None:
        store = self._store
        self._forms.update(updating.forms_sharing_books(store, self._regrouped.union(added)))
        touched = blocks.touched_blocks(store, FORMS, self._forms)
        forms = [form for block in touched for form in block]
        before = updating.resolutions(store, forms)
        updating.unresolve(store, forms)
        stage_results(store, self._runner, resolve_entities, blocks.in_tasks(touched))
        store.merge()
        after = updating.resolutions(store, forms)
        self._owners[ENTITIES].update(found.entity for found in (*before.values(), *after.values()))
        self._describe_users([form for form in before if before[form].entity != after[form].entity])
        changed = [form for form in before if before[form] != after[form]]
        users = updating.users_of(store, changed)
        self._members.update(users)
        # A work is listed under the creator of each of its members.
        self._owners[HUBS].update(self._works_of(users))

    def _describe_users(self, moved_forms: list[int]) -> None:
        users = updating.users_of(self._store, moved_forms)
        self._owners[RECORDS].update(user for user in users if user > 0)
        self._owners[ENTITIES].update(entities.paths_of(self._store, users).values())

    def _resolve_works(self) -> None:
        store = self._store
        add_alias_keys(store, self._members)
        touched = blocks.touched_blocks(store, MEMBERS, self._members)
        members = [member for block in touched for member in block]
        before = {(one.member, one.work, one.expression) for one in works.placements(store, members)}
        rows = updating.rows_of_works(store, members)
        works.delete_hubs(store, {work for _, work, _ in before})
        works.unplace(store, members)
        stage_results(store, self._runner, resolve_works, blocks.in_tasks(touched))
        store.merge()
        after = {(one.member, one.work, one.expression) for one in works.placements(store, members)}
        # Most works of a large block come out as they were, and need no new triples, index entries or questions.
        self._owners[HUBS].update(row[0] for row in rows ^ updating.rows_of_works(store, members))
        moved = {member for member, _, _ in before ^ after}
        self._owners[RECORDS].update(member for member in moved if member > 0)
        self._describe_users([member for member in moved if member < 0])
        self._edge_ends.update(
            end for edge in links.edges_of_members(store, moved) for end in (edge.source, edge.target)
        )
