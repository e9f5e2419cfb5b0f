"""Creates or updates a catalogue. Readers see the last good state until one commit, or one rename, ends a load."""

import os
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from uuid import uuid4

from marcld.catalog.folder import KEPT_TABLES, Folder, derivation, set_setting, setting
from marcld.catalog.load import originals, retired, triple_store
from marcld.catalog.load.originals import Difference
from marcld.catalog.load.update import Update
from marcld.catalog.search import index as search_index
from marcld.catalog.settings import Settings
from marcld.graph.context import Context
from marcld.model.errors import InputError, UsageError
from marcld.model.facts import BIBLIOGRAPHIC, LIVE
from marcld.model.summary import LoadSummary
from marcld.pipeline.build import Build, jobs_for_records, reporting_disk_errors, runner_for
from marcld.pipeline.options import Options
from marcld.pipeline.steps import chunks
from marcld.pipeline.tally import Tally, failure_messages
from marcld.store.database import Store

DEFAULT_MAX_REMOVED = 10.0

# An update holds its triples in memory and uses one core, so past these a rebuild is better.
_MOST_RECORDS_UPDATED, _LARGEST_SHARE_UPDATED, _ALWAYS_UPDATED = 10_000, 0.3, 1000
_UPDATES_BETWEEN_WAITS = 10
_LOADS_IN_JOURNAL = 60
_INDEXES = (
    "record (base_id)", "record (id)", "number (rid)", "use (member)", "form_key (member)", "claim_key (member)",
    "watch (rid)", "resolution (entity)", "placement (expression)",
)  # fmt: skip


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
            self._store.execute("BEGIN IMMEDIATE")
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
        originals.start_incoming(store)
        is_reconfigured = bool(self._old) and settings.config != self._before.config
        if request.rollback:
            originals.stage_undo(store)
        else:
            if is_reconfigured:
                originals.identify_again(store, settings.config)
            self._read_input()
        difference = originals.compare(store, {source for source, _ in request.options.inputs if request.whole})
        summary = self._summary(difference)
        self._guard(difference)
        has_news = bool(difference.touched or given or settings != self._before or not self._old)
        if request.dry_run:
            return summary
        if has_news or request.rollback:
            self._replace(given, is_reconfigured)
        for name, value in request.notes.items():
            set_setting(store, name, value)
        if self._needs_rebuild(difference):
            count = self._rebuild()
        else:
            count = self._update() if difference.touched else 0
            store.execute("COMMIT")
        tally = self._tally
        unmapped = dict(sorted(tally.unmapped.items(), key=lambda item: (-item[1], item[0])))
        messages = summary.messages + tuple(tally.profile_advice(settings.config))
        return replace(
            summary,
            retired=count,
            unmapped=unmapped,
            withheld=tally.withheld,
            repaired=tally.repaired,
            messages=messages,
        )

    def _context(self, store: Store, database: Path) -> Context:
        settings = self._settings
        context = Context(settings.config, database, settings.sources, settings.judgements, True, True)
        context.store = store
        return context

    @contextmanager
    def _building(self, context: Context, options: Options) -> Iterator[Build]:
        with (
            tempfile.TemporaryDirectory(prefix="work-", dir=self._folder.path.resolve()) as scratch,
            closing(runner_for(context, options)) as runner,
        ):
            yield Build(context, runner, options, Path(scratch), self._tally)

    def _read_input(self) -> None:
        store, options = self._store, self._request.options
        if not options.inputs:
            return
        store.execute("DELETE FROM failure")
        with self._building(self._context(store, self._database), options) as build:
            for rows, failures in build.runner.map(originals.identify_batch, build.batches()):
                store.insert("incoming", rows)
                store.insert("failure", failures)
        if not store.value("SELECT 1 FROM incoming"):
            raise InputError(" ".join(["No record could be read.", *failure_messages(store, 0)[:1]]))

    def _summary(self, difference: Difference) -> LoadSummary:
        store, counts = self._store, Counter[str]()
        query = "SELECT kind, state, count(DISTINCT base_id || digest), count(*) FROM incoming GROUP BY kind, state"
        for kind, state, distinct, count in store.execute(query):
            counts[kind if state == LIVE else state] += distinct
            counts["duplicate"] += count - distinct
        failed = store.value("SELECT count(*) FROM failure") if self._request.options.inputs else 0
        converted = counts.pop(BIBLIOGRAPHIC, 0)
        return LoadSummary(
            read=converted + counts.total() + failed,
            converted=converted,
            skipped=counts.total(),
            failed=failed,
            skipped_by_reason=dict((+counts).most_common()),
            messages=(*self._tally.messages, *(failure_messages(store, failed) if failed else ())),
            added=tuple(difference.added),
            changed=tuple(difference.changed),
            removed=tuple(difference.removed),
            others=difference.others,
        )

    def _guard(self, difference: Difference) -> None:
        request, store = self._request, self._store
        if not request.whole or not difference.removed:
            return
        live = f"FROM original WHERE kind = '{BIBLIOGRAPHIC}' AND state = '{LIVE}' AND source = ?"
        for source in {source for source, _ in request.options.inputs}:
            held = store.value(f"SELECT count(DISTINCT base_id) {live}", source)
            removed = len(
                set(difference.removed).intersection(
                    row[0] for row in store.execute(f"SELECT base_id {live}", (source,))
                )
            )
            if removed * 100 > request.max_removed * held:
                raise InputError(
                    f"This load would remove {removed:,} of the {held:,} records{source and ' of '}{source}, "
                    f"which is more than {request.max_removed:g}%. The export may be cut off, "
                    f"so nothing was changed. If it is right, add --max-removed {-(-removed * 100 // held)}."
                )

    def _replace(self, given: list[tuple[str, str]], is_reconfigured: bool) -> None:
        store, is_rollback = self._store, self._request.rollback
        can_undo = bool(self._old) and not is_rollback
        originals.replace_originals(store, keeps_undo=can_undo)
        if is_rollback:
            retired.restore(store)
            if is_reconfigured:
                originals.identify_again(store, self._settings.config)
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
            store.execute("DELETE FROM setting WHERE name LIKE 'harvest %'")

    def _needs_rebuild(self, difference: Difference) -> bool:
        if not self._old or is_outdated(self._store, self._folder):
            return True
        if self._before.for_graph() != self._settings.for_graph():
            return True
        if difference.touched <= _ALWAYS_UPDATED:
            return False
        return difference.touched > min(
            _MOST_RECORDS_UPDATED, _LARGEST_SHARE_UPDATED * self._store.value("SELECT count(*) FROM record")
        )

    def _update(self) -> int:
        assert self._old is not None
        store, folder = self._store, self._folder
        old, new = self._context(self._old, self._database), self._context(store, self._database)
        self._request.options.progress("Updating the graph", 0, 0)
        owners = Update(new, self._tally).run()
        removed, added = triple_store.changed_triples(old, new, owners)
        search_index.update_index(old, new, owners)
        count = retired.retire(self._old, store, owners)
        number, path = self._next_load(store), folder.new_graph_path()
        waits = (number - int(setting(store, "rebuilt_at"))) % _UPDATES_BETWEEN_WAITS == 0
        triple_store.copy_with_changes(folder.path / setting(store, "graph"), path, removed, added, waits=waits)
        store.insert("journal", [(number, triple_store.packed(removed), triple_store.packed(added))])
        store.execute("DELETE FROM journal WHERE load <= ?", (number - _LOADS_IN_JOURNAL,))
        self._name_graph(store, path)
        return count

    def _rebuild(self) -> int:
        store, database = self._store, self._database
        if self._old:
            store, database = self._folder.new_store()
            self._stack.enter_context(closing(store))
            for table in (*KEPT_TABLES, "failure"):
                for rows in chunks(self._store.execute(f"SELECT * FROM {table}"), 2000):
                    store.insert(table, rows)
        options, path = self._request.options, self._folder.new_graph_path()
        if options.jobs is None:
            options = replace(options, jobs=jobs_for_records(store.value("SELECT count(*) FROM original")))
        with self._building(self._context(store, database), options) as build:
            options.progress("Describing records", 0, 0)
            build.take_in(originals.take_in_originals, originals.intake_tasks(store, 1, only_touched=False))
            build.resolve()
            with triple_store.building_graph(build, path):
                search_index.build_index(store, build.runner)
                for number, index in enumerate(_INDEXES):
                    store.execute(f"CREATE INDEX lookup_{number} ON {index}")
        store.execute("BEGIN")
        count = retired.retire(self._old, store, None) if self._old else 0
        set_setting(store, "rebuilt_at", self._next_load(store))
        set_setting(store, "derivation", derivation())
        set_setting(store, "identity", setting(store, "identity") or uuid4().hex)
        self._name_graph(store, path)
        store.execute("COMMIT")
        store.execute("PRAGMA journal_mode = WAL")
        store.close()
        with database.open("rb+") as file:
            os.fsync(file.fileno())
        self._folder.point_at(database)
        return count

    def _next_load(self, store: Store) -> int:
        number = int(setting(store, "load") or 0) + 1
        set_setting(store, "load", number)
        return number

    def _name_graph(self, store: Store, path: Path) -> None:
        set_setting(store, "previous_graph", setting(store, "graph"))
        set_setting(store, "graph", path.name)
