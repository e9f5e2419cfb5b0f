"""The part of an update that concerns authorities: it ties again just what looked for those that changed."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from marcld.facts.headings.forms import store as packed
from marcld.graph.authorities.publishing import publish_authorities
from marcld.graph.context import Context
from marcld.graph.intake import add_form
from marcld.graph.owners import ENTITIES, HUBS, RECORDS, Owners
from marcld.model.authorities import Reference
from marcld.pipeline.runners import InlineRunner
from marcld.pipeline.steps import tie_to_authorities
from marcld.store import authorities, entities
from marcld.store.database import Row
from marcld.store.loads import updating
from marcld.vocab.namespaces import SKOS


class AuthorityUpdate:
    """Made before the touched records leave the store. `disturb` is told of forms before and after they change."""

    def __init__(self, context: Context, owners: Owners, disturb: Callable[[list[int]], None]) -> None:
        self._context, self._store, self._owners, self._disturb = context, context.store, owners, disturb
        self._leaving = updating.touched_records(self._store)
        self._keys = authorities.keys_of(self._store, self._leaving)
        # Until there are authorities, or works among them, nothing notes what it would look for.
        self._kinds = authorities.kinds_held(self._store)
        # The authorities whose nodes may have other references now.
        self._referring: set[int] = set()
        self._regrouped: set[int] = set()
        # The records whose findings may have changed.
        self._to_check: set[int] = set()

    def run(self, came: set[int], gone_forms: set[int]) -> set[int]:
        """Takes the records and forms that came. Returns the forms that authorities may have stopped using."""
        store = self._store
        if not self._kinds and not authorities.any_held(store):
            return set()
        self._keys |= authorities.keys_of(store, came)
        gone = {*self._leaving, *gone_forms}
        seekers = self._seekers(came) - (gone - came)
        changed = seekers | gone
        named, references = authorities.named_by(store, changed), set(authorities.references_from(store, changed))
        to_check = authorities.records_to_check(store, seekers)
        self._tie(seekers, changed)
        # Whether a number dangles depends on the kinds of authority that there are.
        is_same_file = not self._keys or self._kinds == authorities.kinds_held(store)
        to_check += authorities.records_to_check(store, seekers if is_same_file else None)
        self._to_check.update(to_check, authorities.holders(store, self._keys))
        self._note(references ^ set(authorities.references_from(store, seekers)))
        touched = authorities.with_dependants(
            store, named | authorities.named_by(store, seekers) | seekers | self._referring
        )
        return self._publish(touched)

    def _seekers(self, came: set[int]) -> set[int]:
        store, has_works = self._store, authorities.has_works(self._store)
        if not self._kinds:
            return set(authorities.seekers(store, with_records=has_works))
        found = came | authorities.watchers(store, self._keys)
        if has_works and "work" not in dict(self._kinds):
            found.update(member for member in authorities.seekers(store, with_records=True) if member > 0)
        return found

    def _tie(self, seekers: set[int], changed: set[int]) -> None:
        store, rows = self._store, defaultdict[str, list[Row]](list)
        as_read = authorities.forms_as_read(store, authorities.rewritten(store, seekers))
        self._disturb(list(as_read))
        authorities.drop_rows_of_forms(store, list(as_read))
        authorities.forget_search(store, changed)
        for form_id, (form, evidence) in as_read.items():
            add_form(rows, packed(form, evidence)._replace(id=form_id), keeps_uses=False)
        self._save(rows)
        tie_to_authorities(store, InlineRunner(self._context), seekers)
        self._disturb(authorities.rewritten(store, seekers))

    def _save(self, rows: dict[str, list[Row]]) -> None:
        for table, some in rows.items():
            self._store.stage(table, some)
        self._store.merge()

    def _note(self, references: Iterable[Reference]) -> None:
        for one in references:
            self._referring |= {one.source, one.target}
            if SKOS.broader in (one.relation, one.inverse):
                self._regrouped.add(one.source if one.relation == SKOS.broader else one.target)

    def _publish(self, touched: set[int]) -> set[int]:
        store = self._store
        rows = publish_authorities(self._context, authorities.publishable(store, touched))
        before = updating.uses_of(store, touched)
        after = {(form, member) for form, member in rows["use"] if member > 0}
        self._owners[RECORDS].update(rid for _, rid in before ^ after)
        forms = {row[0] for row in rows["form"]}
        new_forms = list(forms.difference(entities.forms(store, forms)))
        authorities.withdraw(store, touched)
        self._save(rows)
        self._disturb(new_forms)
        return {form for form, _ in before - after}

    def note_owners(self) -> None:
        """Once all is resolved, adds what refers to an authority that came, went or moved, or must be checked."""
        store = self._store
        # Whether two terms may be related depends on all the terms above them.
        below = authorities.reached_by(store, SKOS.narrower, self._regrouped)
        related = [one for one in authorities.references_of(store, below) if one.relation == SKOS.related]
        references = [*related, *authorities.references_of(store, self._owners[RECORDS])]
        ends = self._referring | {end for one in references for end in (one.source, one.target)}
        for kind, found in zip((ENTITIES, HUBS), authorities.owners(store, ends), strict=True):
            self._owners[kind].update(found)
        # A term's findings include that of a cycle, which runs through the terms above it.
        self._owners[RECORDS].update(self._to_check, authorities.reached_by(store, SKOS.broader, self._referring))
