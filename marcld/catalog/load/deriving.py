"""Derives a catalogue's facts, graph and search index from its records, in whole or in part."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from marcld.catalog.folder import Folder, derivation, timestamp
from marcld.catalog.load import judging, queueing, survey, triple_store
from marcld.catalog.load.originals import intake_tasks, take_in_originals
from marcld.catalog.load.succession import Succession
from marcld.catalog.load.update import Update
from marcld.catalog.search import index as search_index
from marcld.catalog.settings import Settings
from marcld.facts.record.identity import identify
from marcld.graph.context import Context
from marcld.graph.owners import RECORDS, Owners, no_owners
from marcld.messages import say
from marcld.model.decisions import Judgements
from marcld.pipeline.build import Build, jobs_for_records, runner_for
from marcld.pipeline.options import Options
from marcld.pipeline.tally import Tally
from marcld.store import records
from marcld.store.database import Store
from marcld.store.loads import catalogue, originals, published, retired
from marcld.store.loads.catalogue import KEPT_TABLES, set_setting, setting
from marcld.store.review import findings

# An update holds its triples in memory and uses one core, so past these a rebuild is better.
_MOST_RECORDS_UPDATED, _LARGEST_SHARE_UPDATED, _ALWAYS_UPDATED = 10_000, 0.3, 1000
_UPDATES_BETWEEN_WAITS = 10
_LOADS_IN_JOURNAL = 60


def _is_too_much_to_update(store: Store, touched: int) -> bool:
    if touched <= _ALWAYS_UPDATED:
        return False
    return touched > min(_MOST_RECORDS_UPDATED, _LARGEST_SHARE_UPDATED * records.count(store))


def is_outdated(folder: Folder) -> bool:
    """Whether the catalogue lacks its graph, or another version of marcld derived it."""
    with closing(Store.open(folder.database())) as store:
        return setting(store, "derivation") != derivation() or not (folder.path / setting(store, "graph")).is_dir()


class Derived(NamedTuple):
    """The database that holds a new state, and the successors of the paths that it retired."""

    database: Path
    retired: dict[str, str]


def upgrade(folder: Folder, options: Options) -> Derived:
    """Makes an outdated catalogue again, in a new database. The old one is only read, and none of its blobs."""
    with closing(Store.open(folder.database())) as old:
        settings = Settings.from_json(setting(old, "config"), setting(old, "judgements"))
        published.index_labels(old)
        store, database = folder.new_store()
        with closing(store):
            catalogue.copy_tables(old, store, KEPT_TABLES)
            # The first release would have a rollback forget retired IRIs, which may not be made the same again.
            retired.forget_undo(store)
            findings.note_load(store, timestamp())
            originals.identify_again_with_undo(store, lambda original: identify(original.record(), settings.config))
            return Deriver(folder, database, store, old, settings, options, Tally()).derive_all()


@dataclass
class Deriver:
    """Derives from `store`, which a load is changing. `old` goes on seeing the last load, if there was one.

    Nothing that it does shows to readers until the store is committed, or the folder points at a new database.
    """

    folder: Folder
    database: Path
    store: Store
    old: Store | None
    settings: Settings
    options: Options
    tally: Tally

    @cached_property
    def memory(self) -> judging.Memory:
        return judging.memory_of(self.folder)

    @cached_property
    def in_force(self) -> tuple[Judgements, list[judging.Conflict]]:
        return judging.in_force(self.settings.judgements, self.memory.standing)

    def _context(self, store: Store) -> Context:
        config, (judgements, _), sources = self.settings.config, self.in_force, self.settings.sources
        context = Context(config, self.database, sources, judgements, keeps_uses=True, keeps_watches=True)
        context.store = store
        return context

    @contextmanager
    def building(self, options: Options) -> Iterator[Build]:
        context = self._context(self.store)
        with closing(runner_for(context, options)) as runner:
            yield Build(context, runner, options, self.folder.new_scratch(), self.tally)

    def update(self, *, has_new_records: bool) -> Derived:
        """Works out again what the touched records, and those that a changed decision or match names, bear on."""
        assert self.old is not None
        store, old, new = self.store, self._context(self.old), self._context(self.store)
        old.judgements = judging.applied(store)
        touched = judging.touch_named(store, old.judgements, new.judgements)
        if _is_too_much_to_update(store, touched):
            return self.rebuild()
        owners = self._update_graph(old, new) if touched else no_owners()
        judging.index_names(store, owners[RECORDS])
        survey.survey_changes(new, owners[RECORDS], self.memory.standing, has_new_records=has_new_records)
        queueing.queue_changes(old, new, owners, self.memory.standing, has_file=bool(self.options.matches))
        judging.note_applied(store, new.judgements, self.memory)
        return Derived(self.database, self._retire(owners))

    def _update_graph(self, old: Context, new: Context) -> Owners:
        store, folder = self.store, self.folder
        self.options.progress(say("load-step.updating"), 0, 0)
        owners = Update(new, self.tally).run()
        change = triple_store.changed_triples(old, new, owners)
        search_index.update_index(old, new, owners)
        previous, path = folder.path / setting(store, "graph"), folder.new_graph_path()
        number = self._name_graph(path)
        waits = (number - int(setting(store, "rebuilt_at"))) % _UPDATES_BETWEEN_WAITS == 0
        triple_store.copy_with_changes(previous, path, change, waits=waits)
        catalogue.add_to_journal(store, number, change, _LOADS_IN_JOURNAL)
        return owners

    def rebuild(self) -> Derived:
        """Works everything out again, in a new database."""
        store, database = self.folder.new_store()
        with closing(store):
            catalogue.copy_tables(self.store, store, (*KEPT_TABLES, "failure"))
            return replace(self, store=store, database=database).derive_all()

    def derive_all(self) -> Derived:
        """Fills a new store, which has only the tables that are kept, and closes it."""
        store, options, path = self.store, self.options, self.folder.new_graph_path()
        if options.jobs is None:
            options = replace(options, jobs=jobs_for_records(originals.count(store)))
        with self.building(options) as build:
            options.progress(say("load-step.describing"), 0, 0)
            build.take_in(take_in_originals, intake_tasks(store, 1, only_touched=False))
            build.tally.has_seen_all = True
            build.resolve()
            with triple_store.building_graph(build, path):
                search_index.build_index(store, build.runner)
                store.run_script("lookups")
                judging.index_names(store)
                survey.survey_all(build.context, self.memory.standing)
                queueing.queue_all(build.context, self.memory.standing)
        catalogue.begin(store)
        judging.note_applied(store, build.context.judgements, self.memory)
        successors = self._retire(None)
        set_setting(store, "rebuilt_at", self._name_graph(path))
        set_setting(store, "derivation", derivation())
        set_setting(store, "identity", setting(store, "identity") or uuid4().hex)
        store.connection.commit()
        return Derived(self.folder.finish(store, self.database), successors)

    def _retire(self, owners: Owners | None) -> dict[str, str]:
        successors = Succession(self.old, self.store, owners).successors() if self.old else {}
        retired.add(self.store, successors)
        return successors

    def _name_graph(self, path: Path) -> int:
        """Makes this the catalogue's graph. Returns the number of the load."""
        number = int(setting(self.store, "load") or 0) + 1
        set_setting(self.store, "load", number)
        set_setting(self.store, "previous_graph", setting(self.store, "graph"))
        set_setting(self.store, "graph", path.name)
        return number
