"""Sends a catalogue's graph to a SPARQL store: in batches to staging graphs, and then one update makes it public.

The store itself keeps, in a small graph of notes, which version it holds. The same update changes that note,
so it is true after any failure, and after either side is restored from a backup.
"""

import re
import time
from collections.abc import Iterable
from contextlib import suppress
from hashlib import blake2b
from typing import NamedTuple
from uuid import uuid4

from pyoxigraph import NamedNode

from marcld.catalog.publish.exporting import graph_lines
from marcld.catalog.publish.graph_store import GraphStore
from marcld.catalog.reading import Snapshot
from marcld.client import ServiceError
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.pipeline.options import Progress, no_progress
from marcld.pipeline.steps import chunks
from marcld.store.catalogue import changes_after, journal_entry, setting
from marcld.vocab.namespaces import MARCLD

DEFAULT_BATCH = 50_000

_SWAP_TRIES = 3
_PARTS = ("ticket", "removed", "added")


class Published(NamedTuple):
    # Whether the graph was replaced, and not changed.
    is_whole: bool
    removed: int
    added: int


def publish(
    snapshot: Snapshot,
    store: GraphStore,
    graph: str,
    *,
    whole: bool = False,
    dry_run: bool = False,
    batch: int = DEFAULT_BATCH,
    progress: Progress = no_progress,
) -> Published:
    """Brings a graph of the store up to date. `graph` is an IRI, or empty for the store's default graph."""
    if batch < 1:
        raise UsageError(say("publish.bad_batch"))
    target, wanted = _PublicGraph(store, graph), version(snapshot)
    held = "" if whole else target.version()
    if held == wanted:
        return Published(False, 0, 0)
    if dry_run:
        if changes := changes_since(snapshot, held):
            return Published(False, *map(len, changes))
        return Published(True, 0, sum(1 for _ in graph_lines(snapshot)))
    try:
        target.begin()
        # Asked again, now that no other run can change it.
        changes = None if whole else changes_since(snapshot, target.version())
        removed = target.stage("removed", changes[0], batch) if changes else 0
        added = target.stage("added", changes[1] if changes else graph_lines(snapshot, progress), batch)
        result = Published(not changes, removed, added)
        progress(say("publish.waiting"), 0, 0)
        target.swap(result, wanted)
    finally:
        # Apart from the swap, since a store may hold all of a transaction in memory.
        target.clear()
    return result


class _PublicGraph:
    """One run's dealings with one public graph.

    A run holds a ticket, which is a graph that its swap drops first. Dropping an absent graph fails, so a swap
    cannot be applied twice, nor after a later run has cleared away this one's staging graphs.
    """

    def __init__(self, store: GraphStore, graph: str) -> None:
        try:
            self._public = f"GRAPH {NamedNode(graph)}" if graph else "DEFAULT"
        except ValueError:
            raise UsageError(say("publish.bad_graph", graph=graph)) from None
        self._store, self._graph, self._run = store, graph, uuid4().hex
        self._notes = f"{MARCLD}publish:{blake2b(graph.encode(), digest_size=8).hexdigest()}"

    def version(self) -> str:
        versions = self._noted(MARCLD.version)
        return versions[0] if len(versions) == 1 and self._store.has(self._graph) else ""

    def begin(self) -> None:
        """Clears away what other runs left. That also tries the update address before anything large is sent."""
        note = self._note(MARCLD.run, self._run)
        self._store.update([f"INSERT DATA {{ GRAPH <{self._notes}> {{ {note} }} }}"])
        self._store.write(self._staging("ticket"), f"{note}\n".encode(), is_new=True)
        runs = self._noted(MARCLD.run)
        if self._run not in runs:
            raise ServiceError(say("publish.other_store", update_url=self._store.update_url, url=self._store.url))
        for run in runs:
            if run != self._run and re.fullmatch("[0-9a-f]{32}", run):
                self._store.update(self._clearing(run))

    def stage(self, part: str, lines: Iterable[bytes], batch: int) -> int:
        count = 0
        for chunk in chunks(lines, batch):
            self._store.write(self._staging(part), b"".join(chunk), is_new=not count)
            count += len(chunk)
        return count

    def swap(self, staged: Published, new_version: str) -> None:
        public, notes = self._public, f"GRAPH <{self._notes}>"
        operations = [f"DROP GRAPH <{self._staging('ticket')}>"]
        if staged.removed:
            pattern = f"{public} {{ ?s ?p ?o }}" if self._graph else "?s ?p ?o"
            operations.append(f"DELETE {{ {pattern} }} WHERE {{ GRAPH <{self._staging('removed')}> {{ ?s ?p ?o }} }}")
        if staged.added:
            operations.append(f"{'COPY' if staged.is_whole else 'ADD'} GRAPH <{self._staging('added')}> TO {public}")
        elif staged.is_whole:
            operations.append(f"DROP SILENT {public}")
        operations += [
            f"DELETE WHERE {{ {notes} {{ ?s {MARCLD.version} ?o }} }}",
            f"DELETE WHERE {{ {notes} {{ ?s {MARCLD.publishedBy} ?o }} }}",
            f"INSERT DATA {{ {notes} {{ {self._note(MARCLD.version, new_version)} "
            f"{self._note(MARCLD.publishedBy, self._run)} }} }}",
        ]
        for tries_left in reversed(range(_SWAP_TRIES)):
            if not self._store.has(self._staging("ticket")):
                raise ServiceError(say("publish.taken_over"))
            try:
                self._store.update(operations, is_repeatable=False)
                return
            except ServiceError as error:
                if tries_left and not error.is_refusal:
                    time.sleep(_SWAP_TRIES - tries_left)
                # Only the reply may have been lost.
                if self._run in self._noted(MARCLD.publishedBy):
                    return
                if not tries_left or error.is_refusal:
                    raise

    def clear(self) -> None:
        # If the store is down, the next run does this.
        with suppress(ServiceError):
            self._store.update(self._clearing(self._run))

    def _clearing(self, run: str) -> list[str]:
        drops = [f"DROP SILENT GRAPH <{self._staging(part, run)}>" for part in _PARTS]
        return [*drops, f"DELETE DATA {{ GRAPH <{self._notes}> {{ {self._note(MARCLD.run, run)} }} }}"]

    def _staging(self, part: str, run: str = "") -> str:
        return f"{self._notes}:{run or self._run}:{part}"

    def _note(self, predicate: str, value: str) -> str:
        return f'<{self._notes}> {predicate} "{value}" .'

    def _noted(self, predicate: str) -> list[str]:
        notes = self._store.read(self._notes)
        return [str(note.object).strip('"') for note in notes if str(note.predicate) == predicate]


def version(snapshot: Snapshot, load: int | None = None) -> str:
    """Names the graph of one load. A restored copy of the folder reuses load numbers, but not these names."""
    load = snapshot.load if load is None else load
    digest = blake2b(f"{setting(snapshot.store, 'identity')} {snapshot.context.database.name}".encode(), digest_size=12)
    digest.update(journal_entry(snapshot.store, load))
    return f"{load} {digest.hexdigest()}"


def changes_since(snapshot: Snapshot, earlier: str) -> tuple[list[bytes], list[bytes]] | None:
    """The N-Triples lines that went and came, or None if the journal does not reach back to that version."""
    number = earlier.partition(" ")[0]
    if not (number.isascii() and number.isdigit() and len(number) < 10) or version(snapshot, int(number)) != earlier:
        return None
    changes = changes_after(snapshot.store, int(number))
    if len(changes) != snapshot.load - int(number):
        return None
    removed: set[bytes] = set()
    added: set[bytes] = set()
    for change in changes:
        went, came = (set(triples.splitlines(keepends=True)) for triples in change)
        removed, added = (removed - came) | (went - added), (added - went) | (came - removed)
    return sorted(removed), sorted(added)
