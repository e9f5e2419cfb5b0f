"""Reads a catalogue, which a load may be changing meanwhile."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import pyoxigraph

from marcld.catalog.folder import Busy, Folder, derivation
from marcld.catalog.load.deriving import is_outdated
from marcld.catalog.load.loading import Request, catch_up, load
from marcld.catalog.settings import Settings
from marcld.graph.context import Context
from marcld.messages import say
from marcld.model.config import Config
from marcld.model.errors import InputError, OutputError
from marcld.model.summary import Summary
from marcld.pipeline.build import reporting_disk_errors
from marcld.pipeline.tally import Tally, with_authorities
from marcld.store import authorities, records
from marcld.store.database import Store
from marcld.store.loads import catalogue
from marcld.store.loads.catalogue import setting


@dataclass(frozen=True)
class Snapshot:
    """The facts and the graph of one load. A later load does not show in it."""

    context: Context
    graph_path: Path
    # Counts the loads that changed the graph.
    load: int
    _reader: "Reader"

    @property
    def store(self) -> Store:
        return self.context.store

    @property
    def config(self) -> Config:
        return self.context.config

    @property
    def graph(self) -> pyoxigraph.Store:
        """The graph, read-only, with every triple in the default graph."""
        return self._reader.graph_at(self.graph_path)

    def summary(self) -> Summary:
        summary = Tally().account(self.store, records.counts(self.store))
        return with_authorities(summary, authorities.published_count(self.store))


class Reader:
    """Gives snapshots of the latest load, to any number of threads."""

    def __init__(self, path: str | Path) -> None:
        self.folder = Folder(path)
        self._lock = threading.Lock()
        self._graph: tuple[Path, pyoxigraph.Store] | None = None
        self._idle: list[tuple[Path, Store]] = []
        # A catalogue that another version of marcld wrote is first made again from its records.
        with reporting_disk_errors(self.folder.path):
            try:
                if is_outdated(self.folder):
                    load(self.folder, Request())
            except Busy:
                raise InputError(say("folder.being_upgraded", path=self.folder.path)) from None
            # A kill may have come between a ruling and its effect. A folder that cannot be written is read as it is.
            with suppress(OutputError):
                catch_up(self.folder)

    @contextmanager
    def snapshot(self) -> Iterator[Snapshot]:
        with reporting_disk_errors(self.folder.path):
            database, store = self._borrow()
            try:
                catalogue.begin(store)
                if setting(store, "derivation") != derivation():
                    raise InputError(say("folder.rewritten", path=self.folder.path))
                settings = Settings.from_json(setting(store, "config"))
                context = Context(settings.config, database, settings.sources)
                context.store = store
                yield Snapshot(context, self.folder.path / setting(store, "graph"), int(setting(store, "load")), self)
            except BaseException:
                store.close()
                raise
            store.connection.rollback()
            with self._lock:
                self._idle.append((database, store))

    def _borrow(self) -> tuple[Path, Store]:
        database = self.folder.database()
        with self._lock:
            while self._idle:
                path, store = self._idle.pop()
                if path == database:
                    return path, store
                store.close()
        return database, Store.open(database)

    def graph_at(self, path: Path) -> pyoxigraph.Store:
        with self._lock:
            if not self._graph or self._graph[0] != path:
                try:
                    self._graph = path, pyoxigraph.Store.read_only(str(path))
                except (OSError, RuntimeError) as error:
                    raise InputError(say("folder.damaged_graph", path=path, cause=error)) from None
            return self._graph[1]

    def close(self) -> None:
        with self._lock:
            for _, store in self._idle:
                store.close()
            self._idle, self._graph = [], None
