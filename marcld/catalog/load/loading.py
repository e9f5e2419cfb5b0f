"""Creates or updates a catalogue. Readers see the last good state until one commit, or one rename, ends a load."""

import tempfile
from contextlib import ExitStack, closing, nullcontext, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from marcld.catalog.folder import Busy, Folder, timestamp
from marcld.catalog.load import incoming
from marcld.catalog.load.absence import guard_removals
from marcld.catalog.load.admission import Admission
from marcld.catalog.load.deriving import Derived, Deriver, is_outdated, upgrade
from marcld.catalog.load.judging import is_behind
from marcld.catalog.load.originals import identify_again
from marcld.catalog.load.reconfiguration import CatalogueState, with_reconfiguration
from marcld.catalog.load.retired import read_retired
from marcld.catalog.settings import Settings
from marcld.checks.idle_rows import idle_rows
from marcld.files.matches_file import read_open_matches
from marcld.messages import say
from marcld.model.errors import MarcldError, UsageError
from marcld.model.facts import AUTHORITY
from marcld.model.summary import LoadSummary
from marcld.pipeline.build import reporting_disk_errors
from marcld.pipeline.options import Options, path_list
from marcld.pipeline.tally import Tally, with_authorities
from marcld.store import authorities
from marcld.store.database import Store
from marcld.store.loads import catalogue, originals, retired
from marcld.store.loads.catalogue import set_setting, setting
from marcld.store.loads.originals import Difference
from marcld.store.review import candidates, findings

DEFAULT_MAX_REMOVED = 10.0


@dataclass(frozen=True)
class Request:
    """What a load is asked to do."""

    options: Options = field(default_factory=Options)
    # The input is all there is of its sources, so absent records leave; but no more than this percentage.
    whole: bool = False
    max_removed: float = DEFAULT_MAX_REMOVED
    dry_run: bool = False
    rollback: bool = False
    retired: str | None = None
    # Settings that are to be stored with this load and not before, such as where a harvest got to.
    notes: dict[str, str] = field(default_factory=dict)
    # Whether an older version replaces a later one; and the IDs whose records are taken whatever is stored.
    take_older: bool = False
    replace: tuple[str, ...] = ()


def load(folder: Folder, request: Request) -> LoadSummary:
    if request.options.catalog:
        raise UsageError(say("given.catalog_as_input", path=request.options.catalog))
    if not folder.exists and not request.options.inputs:
        raise UsageError(say("load.needs_files", path=folder.path))
    if request.dry_run and not folder.exists:
        folder.refuse_other_folder()
        with tempfile.TemporaryDirectory(prefix="marcld-") as scratch:
            return _load_locked(Folder(scratch), request)
    try:
        return _load_locked(folder, request)
    finally:
        # Rulings that cannot be applied now stay stored, and are no fault of this load.
        with suppress(MarcldError):
            catch_up(folder)


def catch_up(folder: Folder) -> bool:
    """Applies the workbench's latest rulings. False if that is left to a load, which does it when it ends."""
    with reporting_disk_errors(folder.path), suppress(Busy):
        while is_behind(folder):
            if is_outdated(folder):
                return False
            _load_locked(folder, Request(), is_brief=True)
        return True
    return False


def _load_locked(folder: Folder, request: Request, *, is_brief: bool = False) -> LoadSummary:
    """Upgrades the catalogue if it must, and loads into the result. Readers see neither until both are done."""
    with reporting_disk_errors(folder.path), folder.locked(is_brief=is_brief) as is_recovered:
        messages = [say("folder.recovered", path=folder.path)] if is_recovered else []
        current = start = folder.database() if folder.exists else None
        successors: dict[str, str] = {}
        if current and is_outdated(folder):
            start, successors = upgrade(folder, request.options)
            messages.append(say("load.would_upgrade" if request.dry_run else "load.upgraded"))
        with ExitStack() as stack:
            summary, database = _Load(folder, start, request, stack).run(successors)
        if database != current and not request.dry_run:
            folder.point_at(database)
    return replace(summary, messages=(*messages, *summary.messages))


class _Load:
    """One load. A dry run does all the same work, so that its counts are true, and commits none of it."""

    def __init__(self, folder: Folder, database: Path | None, request: Request, stack: ExitStack) -> None:
        self._folder, self._request, self._tally = folder, request, Tally()
        self._old: Store | None = None
        if database:
            self._store, self._database = stack.enter_context(closing(Store.open(database, writable=True))), database
            catalogue.begin(self._store)
            # A second connection goes on seeing the last load, which the first is changing.
            self._old = stack.enter_context(closing(Store.open(database)))
            self._before = Settings.from_json(setting(self._store, "config"), setting(self._store, "judgements"))
        else:
            store, self._database = folder.new_store()
            self._store, self._before = stack.enter_context(closing(store)), Settings()
        self._settings = self._earlier_settings() if request.rollback else self._before.with_options(request.options)

    def _earlier_settings(self) -> Settings:
        store = self._store
        if not setting(store, "can_roll_back"):
            raise UsageError(say("load.nothing_to_roll_back", path=self._folder.path))
        if not setting(store, "undo_config"):
            return self._before
        return Settings.from_json(setting(store, "undo_config"), setting(store, "undo_judgements"))

    def run(self, retired_by_upgrade: dict[str, str]) -> tuple[LoadSummary, Path]:
        """The summary, and the database that holds the new state."""
        request, store, settings = self._request, self._store, self._settings
        given = read_retired(request.retired) if request.retired else {}
        deriver = Deriver(self._folder, self._database, store, self._old, settings, request.options, self._tally)
        originals.start_incoming(store)
        is_reconfigured = bool(self._old) and settings.config != self._before.config
        whole_sources = {source for source, _ in request.options.inputs if request.whole}
        if request.rollback:
            originals.stage_undo(store)
        else:
            if is_reconfigured:
                identify_again(store, settings.config)
            if request.options.inputs:
                admission = Admission(store, settings.config, request.take_older, request.replace)
                with deriver.building(request.options) as build:
                    incoming.read_input(build, admission, whole_sources)
        self._tally.has_seen_all = request.whole
        difference = originals.compare(store)
        summary = incoming.summarise(store, request.options, self._tally, difference)
        authority_ids = originals.incoming_ids(store, AUTHORITY)
        guard_removals(store, difference, whole_sources, request.max_removed)
        has_news = bool(difference.touched or given or settings != self._before or not self._old)
        if request.dry_run and not self._old and not settings.judgements.rows:
            return replace(summary, created=True), self._database
        if has_news or request.rollback:
            self._replace(given, is_reconfigured)
        if request.options.matches:
            candidates.replace(store, read_open_matches(*path_list(request.options.matches)))
        for name, value in request.notes.items():
            set_setting(store, name, value)
        database, retired_now = self._derive(deriver, difference)
        successors = (retired_by_upgrade | retired_now).values()
        summary = replace(summary, retired=len(successors), moved=sum(map(bool, successors)), created=not self._old)
        is_in_place = self._old and database == self._database
        with nullcontext(store) if is_in_place else closing(Store.open(database)) as new:
            if self._old and settings != self._before:
                states = CatalogueState(self._old, self._before), CatalogueState(new, settings)
                summary = with_reconfiguration(summary, self._folder.path, *states)
            summary = self._tally.with_fields(summary, settings.config)
            summary = with_authorities(summary, authorities.published_count(new, authority_ids))
            about_rows = *idle_rows(new, settings.judgements.rows, has_index=True), *self._conflicts(deriver)
            summary = replace(summary, messages=(*summary.messages, *about_rows))
        if is_in_place and not request.dry_run:
            store.connection.commit()
        return summary, database

    def _conflicts(self, deriver: Deriver) -> list[str]:
        """Names the rows that the workbench overrules, among those that this load read or restored."""
        places, (_, conflicts) = self._settings.judgements.rows, deriver.in_force
        told = (one for one in conflicts if one.loser in places or self._request.rollback)
        return [str(one.message(places.get(one.loser, self._folder.path))) for one in told]

    def _replace(self, given: dict[str, str], is_reconfigured: bool) -> None:
        store, is_rollback = self._store, self._request.rollback
        can_undo = bool(self._old) and not is_rollback
        originals.replace(store, keeps_undo=can_undo)
        if is_rollback:
            retired.undo(store)
            if is_reconfigured:
                identify_again(store, self._settings.config)
        retired.add_with_undo(store, given)
        findings.note_load(store, timestamp())
        set_setting(store, "can_roll_back", "yes" if can_undo else "")
        is_changed = self._settings != self._before or not self._old
        for name in ("config", "judgements"):
            set_setting(store, f"undo_{name}", setting(store, name) if is_changed else "")
        for name, value in self._settings.as_json().items() if is_changed else ():
            set_setting(store, name, value)
        if is_rollback:
            # What a harvest noted is no longer true of the catalogue.
            catalogue.forget_settings(store, "harvest ")

    def _derive(self, deriver: Deriver, difference: Difference) -> Derived:
        if not self._old:
            return deriver.derive_all()
        if self._before.for_graph() != self._settings.for_graph():
            return deriver.rebuild()
        return deriver.update(has_new_records=bool(difference.touched))
