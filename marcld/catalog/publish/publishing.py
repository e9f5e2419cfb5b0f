"""Sends a catalogue's graph to a SPARQL store: in batches to staging graphs, and then one update makes it public.

The store itself keeps, in a small graph of notes, which version it holds. That update withdraws the note before it
changes the graph, and writes the new one last. So the note is true after any failure, even in a store that has no
transactions, and after either side is restored from a backup.
"""

import math
import re
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from hashlib import blake2b
from itertools import chain, islice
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
from marcld.store.loads.catalogue import changes_after, journal_entry, setting
from marcld.vocab.namespaces import MARCLD

DEFAULT_BATCH = 50_000

_SWAP_TRIES = 3
_PARTS = ("ticket", "removed", "added")
_NOTES_OF_A_RUN = MARCLD.turn, MARCLD.sawGraph, MARCLD.run
# What stands for the version while the graph is being changed.
_UNFINISHED = "unfinished"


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
    tell: Callable[[str], None] = lambda _: None,
) -> Published:
    """Brings a graph of the store up to date. `graph` is an IRI, or empty for the store's default graph."""
    if batch < 1:
        raise UsageError(say("publish.bad_batch"))
    if not graph and not store.has_default_graph:
        raise UsageError(say("publish.no_default_graph"))
    target, wanted = _PublicGraph(store, graph), version(snapshot)
    held, is_there = ("", False) if whole else target.state()
    if held.startswith(_UNFINISHED):
        tell(say("publish.was_unfinished"))
    if held == wanted and (is_there or dry_run):
        return Published(False, 0, 0)
    if dry_run:
        if changes := changes_since(snapshot, held):
            return Published(False, *map(len, changes))
        return Published(True, 0, sum(1 for _ in graph_lines(snapshot)))
    try:
        target.begin()
        # Asked again, now that no other run can change it.
        held = "" if whole else target.sure_version()
        if held == wanted:
            return Published(False, 0, 0)
        changes = changes_since(snapshot, held)
        removed = target.stage("removed", changes[0], batch) if changes else 0
        added = target.stage_added(changes[1] if changes else graph_lines(snapshot, progress), batch)
        result = Published(not changes, removed, added)
        progress(say("publish.waiting"), 0, 0)
        target.swap(result, wanted)
    finally:
        # Apart from the swap, since a store may hold all of a transaction in memory.
        target.clear()
    return result


class _PublicGraph:
    """One run's dealings with one public graph.

    The notes say whose turn it is, and only that run can note a version. A run also holds a ticket, which is a graph
    that its swap drops first. Most stores refuse to drop an absent graph. There a swap cannot start twice, nor after
    a later run has cleared away this one's staging graphs; elsewhere it then leaves no version noted.
    """

    def __init__(self, store: GraphStore, graph: str) -> None:
        try:
            self._public = f"GRAPH {NamedNode(graph)}" if graph else "DEFAULT"
        except ValueError:
            raise UsageError(say("publish.bad_graph", graph=graph)) from None
        self._store, self._graph, self._run = store, graph, uuid4().hex
        self._every_triple = f"{self._public} {{ ?s ?p ?o }}" if graph else "?s ?p ?o"
        self._notes = f"{MARCLD}publish:{blake2b(graph.encode(), digest_size=8).hexdigest()}"
        self._may_be_swapping = False
        self._added_parts: list[str] = []

    def state(self) -> tuple[str, bool]:
        """The version that is noted, unless its graph is known to be gone; and whether that is known to be there."""
        versions = self._noted(MARCLD.version)
        if len(versions) != 1:
            return "", False
        is_there = versions[0].startswith(_UNFINISHED) or self._store.has(self._graph)
        return "" if is_there is False else versions[0], bool(is_there)

    def sure_version(self) -> str:
        """Has a store that will not say whether it has the graph look for a triple of it, which needs an update."""
        held, is_there = self.state()
        if not held or is_there:
            return held
        sample = f"{{ SELECT ?s {{ {self._every_triple} }} LIMIT 1 }}"
        self._store.update([f"INSERT {{ {self._note(MARCLD.sawGraph, self._run)} }} WHERE {{ {sample} }}"])
        return held if self._run in self._noted(MARCLD.sawGraph) else ""

    def begin(self) -> None:
        """Takes the turn, and clears away what other runs left. Both addresses are tried before much is sent."""
        self._store.update(
            [
                f"INSERT DATA {{ {self._note(MARCLD.run, self._run)} }}",
                *self._replacing(MARCLD.turn, self._run),
                # Virtuoso drops only a graph that was created in so many words.
                f"CREATE SILENT GRAPH <{self._staging('ticket')}>",
            ]
        )
        # A store need not keep an empty graph.
        self._store.write(self._staging("ticket"), f'<{self._notes}> {MARCLD.run} "{self._run}" .\n'.encode())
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

    def stage_added(self, lines: Iterable[bytes], batch: int) -> int:
        """Uses as many graphs as the store's limit asks for. Each further one is noted first, to be cleared later."""
        count, rest = 0, iter(lines)
        for number, first in enumerate(rest):
            part = f"{number}-added" if number else "added"
            if number:
                self._store.update([f"INSERT DATA {{ {self._note(MARCLD.staged, f'{self._run}:{part}')} }}"])
            count += self.stage(part, islice(chain([first], rest), self._store.most_added), batch)
            self._added_parts.append(part)
        return count

    def swap(self, staged: Published, new_version: str) -> None:
        operations = self._swapping(staged, new_version)
        for tries_left in reversed(range(_SWAP_TRIES)):
            if self._noted(MARCLD.turn) != [self._run]:
                break
            failure, self._may_be_swapping = None, True
            try:
                self._store.update(operations, is_repeatable=False)
            except ServiceError as error:
                failure = error
                if tries_left and not error.is_refusal:
                    time.sleep(_SWAP_TRIES - tries_left)
            if failure and self._noted(MARCLD.version) == [f"{_UNFINISHED} {self._run}"]:
                raise ServiceError(say("publish.unfinished", error=failure))
            self._may_be_swapping = False
            # Of a request that failed, only the reply may have been lost.
            if self._run in self._noted(MARCLD.publishedBy):
                return
            if not failure:
                break
            if not tries_left or failure.is_refusal:
                raise failure
        raise ServiceError(say("publish.taken_over"))

    def _swapping(self, staged: Published, new_version: str) -> list[str]:
        operations = [
            f"DROP GRAPH <{self._staging('ticket')}>",
            *self._replacing(MARCLD.version, f"{_UNFINISHED} {self._run}"),
        ]
        if staged.is_whole:
            operations.append(f"DROP SILENT {self._public}")
        if staged.removed:
            operations += self._removing(staged.removed)
        operations += [f"ADD GRAPH <{self._staging(part)}> TO {self._public}" for part in self._added_parts]
        done = f"{self._note(MARCLD.version, new_version)} {self._note(MARCLD.publishedBy, self._run)}"
        return [
            *operations,
            self._forgetting(MARCLD.version),
            self._forgetting(MARCLD.publishedBy),
            f"INSERT {{ {done} }} WHERE {{ {self._note(MARCLD.turn, self._run)} }}",
        ]

    def _removing(self, count: int) -> list[str]:
        removed, most = f"GRAPH <{self._staging('removed')}> {{ ?s ?p ?o }}", self._store.most_deleted
        if not most or count <= most:
            return [f"DELETE {{ {self._every_triple} }} WHERE {{ {removed} }}"]
        piece = f"{{ SELECT ?s ?p ?o {{ {removed} }} LIMIT {most} }}"
        return [f"DELETE {{ {self._every_triple} {removed} }} WHERE {{ {piece} }}"] * math.ceil(count / most)

    def clear(self) -> None:
        """If the store is down, or may still be reading the staging graphs, this is left to the next run."""
        if not self._may_be_swapping:
            with suppress(ServiceError):
                self._store.update(self._clearing(self._run))

    def _clearing(self, run: str) -> list[str]:
        turn, seen, begun = (f"DELETE DATA {{ {self._note(one, run)} }}" for one in _NOTES_OF_A_RUN)
        further = [one for one in self._noted(MARCLD.staged) if re.fullmatch(f"{run}:[0-9]+-added", one)]
        parts = *_PARTS, *(one.partition(":")[2] for one in further)
        drops = (f"DROP SILENT GRAPH <{self._staging(part, run)}>" for part in parts)
        return [turn, seen, *drops, *(f"DELETE DATA {{ {self._note(MARCLD.staged, one)} }}" for one in further), begun]

    def _staging(self, part: str, run: str = "") -> str:
        return f"{self._notes}:{run or self._run}:{part}"

    def _note(self, predicate: str, value: str) -> str:
        return f'GRAPH <{self._notes}> {{ <{self._notes}> {predicate} "{value}" }}'

    def _forgetting(self, predicate: str) -> str:
        return f"DELETE WHERE {{ GRAPH <{self._notes}> {{ ?s {predicate} ?o }} }}"

    def _replacing(self, predicate: str, value: str) -> list[str]:
        return [self._forgetting(predicate), f"INSERT DATA {{ {self._note(predicate, value)} }}"]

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
