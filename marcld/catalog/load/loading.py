"""Creates or updates a catalogue. Readers see the last good state until one commit, or one rename, ends a load."""

import tempfile
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace

from marcld.catalog.folder import Folder, derivation
from marcld.catalog.load import incoming, retired
from marcld.catalog.load.deriving import Deriver, is_too_much_to_update
from marcld.catalog.load.originals import identify_again
from marcld.catalog.settings import Settings
from marcld.model.errors import UsageError
from marcld.model.summary import LoadSummary
from marcld.pipeline.build import reporting_disk_errors
from marcld.pipeline.options import Options
from marcld.pipeline.tally import Tally
from marcld.store import catalogue, originals
from marcld.store.catalogue import set_setting, setting
from marcld.store.database import Store
from marcld.store.originals import Difference

DEFAULT_MAX_REMOVED = 10.0


@dataclass(frozen=True)
class Request:
    options: Options = field(default_factory=Options)
    # The input is all there is of its sources, so absent records leave; but no more than this percentage.
    whole: bool = False
    max_removed: float = DEFAULT_MAX_REMOVED
    dry_run: bool = False
    rollback: bool = False
    retired: str | None = None
    # Settings that are to be stored with this load and not before, such as where a harvest got to.
    notes: dict[str, str] = field(default_factory=dict)


def load(folder: Folder, request: Request) -> LoadSummary:
    if not folder.exists and not request.options.inputs:
        raise UsageError(f"There is no catalogue in {folder.path} yet. Name the files of MARC records to make it of.")
    if request.dry_run and not folder.exists:
        folder.refuse_other_folder()
        with tempfile.TemporaryDirectory(prefix="marcld-") as scratch:
            return _load_locked(Folder(scratch), request)
    return _load_locked(folder, request)


def is_outdated(store: Store, folder: Folder) -> bool:
    return setting(store, "derivation") != derivation() or not (folder.path / setting(store, "graph")).is_dir()


def _load_locked(folder: Folder, request: Request) -> LoadSummary:
    with folder.locked(), reporting_disk_errors(folder.path), ExitStack() as stack:
        return _Load(folder, request, stack).run()


class _Load:
    def __init__(self, folder: Folder, request: Request, stack: ExitStack) -> None:
        self._folder, self._request, self._stack, self._tally = folder, request, stack, Tally()
        self._old: Store | None = None
        if folder.exists:
            self._database = folder.database()
            self._store = stack.enter_context(closing(Store.open(self._database, writable=True)))
            catalogue.begin(self._store)
            # A second connection goes on seeing the last load, which the first is changing.
            self._old = stack.enter_context(closing(Store.open(self._database)))
            self._before = Settings.from_json(setting(self._store, "config"), setting(self._store, "judgements"))
        else:
            store, self._database = folder.new_store()
            self._store, self._before = stack.enter_context(closing(store)), Settings()
        self._settings = self._earlier_settings() if request.rollback else self._before.with_options(request.options)

    def _earlier_settings(self) -> Settings:
        store = self._store
        if not setting(store, "can_roll_back"):
            raise UsageError(
                f"{self._folder.path} has no load to roll back: only the last one can be, and not the first."
            )
        if not setting(store, "undo_config"):
            return self._before
        return Settings.from_json(setting(store, "undo_config"), setting(store, "undo_judgements"))

    def run(self) -> LoadSummary:
        request, store, settings = self._request, self._store, self._settings
        given = retired.read_retired(request.retired) if request.retired else []
        deriver = Deriver(self._folder, self._database, store, self._old, settings, request.options, self._tally)
        originals.start_incoming(store)
        is_reconfigured = bool(self._old) and settings.config != self._before.config
        if request.rollback:
            originals.stage_undo(store)
        else:
            if is_reconfigured:
                identify_again(store, settings.config)
            if request.options.inputs:
                with deriver.reading() as build:
                    incoming.read_input(build)
        whole_sources = {source for source, _ in request.options.inputs if request.whole}
        self._tally.has_seen_all = request.whole
        difference = originals.compare(store, whole_sources)
        summary = incoming.summarise(store, request.options, self._tally, difference)
        incoming.guard_removals(store, difference, whole_sources, request.max_removed)
        has_news = bool(difference.touched or given or settings != self._before or not self._old)
        if request.dry_run:
            return summary
        if has_news or request.rollback:
            self._replace(given, is_reconfigured)
        for name, value in request.notes.items():
            set_setting(store, name, value)
        if self._needs_rebuild(difference):
            count = deriver.rebuild(self._stack)
        else:
            count = deriver.update() if difference.touched else 0
            store.connection.commit()
        return self._tally.with_fields(replace(summary, retired=count), settings.config)

    def _replace(self, given: list[tuple[str, str]], is_reconfigured: bool) -> None:
        store, is_rollback = self._store, self._request.rollback
        can_undo = bool(self._old) and not is_rollback
        originals.replace(store, keeps_undo=can_undo)
        if is_rollback:
            retired.restore(store)
            if is_reconfigured:
                identify_again(store, self._settings.config)
        store.execute("DELETE FROM undo_retired")
        retired.remember(store, given)
        set_setting(store, "can_roll_back", "yes" * can_undo)
        is_changed = self._settings != self._before or not self._old
        for name in ("config", "judgements"):
            set_setting(store, f"undo_{name}", setting(store, name) if is_changed else "")
        for name, value in self._settings.as_json().items() if is_changed else ():
            set_setting(store, name, value)
        if is_rollback:
            # What a harvest noted is no longer true of the catalogue.
            catalogue.forget_settings(store, "harvest ")

    def _needs_rebuild(self, difference: Difference) -> bool:
        if not self._old or is_outdated(self._store, self._folder):
            return True
        return self._before.for_graph() != self._settings.for_graph() or is_too_much_to_update(
            self._store, difference.touched
        )
