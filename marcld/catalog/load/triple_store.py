"""Writes the catalogue's Oxigraph store. One that readers may have open is never changed: a copy is."""

import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pyoxigraph

from marcld.graph.context import Context
from marcld.graph.owners import Owners
from marcld.messages import say
from marcld.model import limits
from marcld.model.errors import OutputError
from marcld.pipeline.build import Build
from marcld.pipeline.writing import Target, write_graph
from marcld.store.loads.catalogue import GraphChange

# Oxigraph holds a whole bulk load in memory, at about five times its size.
_PIECE_BYTES = 80 * limits.MEGABYTE
_QUIET_SECONDS = 0.5
_N_TRIPLES = pyoxigraph.RdfFormat.N_TRIPLES


class _BulkLoader:
    """Takes what `write_graph` writes. Oxigraph loads one piece while the next is being made."""

    def __init__(self, store: pyoxigraph.Store, thread: ThreadPoolExecutor) -> None:
        self._store, self._thread, self._buffer = store, thread, bytearray()
        self._loading = thread.submit(lambda: None)

    def write(self, data: bytes) -> None:
        self._buffer += data
        if len(self._buffer) > _PIECE_BYTES:
            self.flush()

    def flush(self) -> None:
        end = self._buffer.rfind(b"\n") + 1
        piece, self._buffer = bytes(memoryview(self._buffer)[:end]), self._buffer[end:]
        self.wait()
        self._loading = self._thread.submit(self._store.bulk_load, piece, _N_TRIPLES, lenient=True)

    def finish(self) -> None:
        self.flush()
        self._loading = self._thread.submit(self._compact_after, self._loading)

    def _compact_after(self, loading: Future[None]) -> None:
        loading.result()
        self._store.optimize()
        self._store.flush()

    def wait(self) -> None:
        self._loading.result()


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError) as error:
        raise OutputError(say("folder.unwritable", path=path.parent, cause=error)) from None


@contextmanager
def building_graph(build: Build, path: Path) -> Iterator[None]:
    """Writes a whole graph. Oxigraph's last step keeps only one core busy, so the block runs beside it."""
    with _reporting(path), ThreadPoolExecutor(1) as thread:
        loader: Any = _BulkLoader(pyoxigraph.Store(path), thread)
        write_graph(build.context, build.runner, Target("nt", False), loader, build.folder, build.options.progress)
        loader.finish()
        build.options.progress(say("load-step.indexing"), 0, 0)
        yield
        loader.wait()


def changed_triples(old: Context, new: Context, owners: Owners) -> GraphChange:
    """The N-Triples that go, and those that come. The old ones are made again from the old facts."""
    before, after = (set(_lines(context, owners)) for context in (old, new))
    return GraphChange(b"".join(sorted(before - after)), b"".join(sorted(after - before)))


def _lines(context: Context, owners: Owners) -> Iterator[bytes]:
    described = (kind.triples(context, list(some)) for kind, some in owners.items())
    return (line for owned in described for _, triples in owned for line in triples.splitlines(keepends=True))


def copy_with_changes(source: Path, path: Path, change: GraphChange, *, waits: bool) -> None:
    with _reporting(path):
        pyoxigraph.Store.read_only(str(source)).backup(path)
        store = pyoxigraph.Store(path)
        for quad in pyoxigraph.parse(change.removed, _N_TRIPLES, lenient=True):
            store.remove(quad)
        store.load(change.added, _N_TRIPLES, lenient=True)
        store.flush()
        if waits:
            _wait_for_merges(path)


def _wait_for_merges(path: Path) -> None:
    """Waits while the open store merges the files that updates add, which slow queries. Closing would stop it.

    Only its files show when it has ended. `optimize` would write the whole graph again.
    """
    before = None
    while (now := _file_sizes(path)) != before:
        before = now
        time.sleep(_QUIET_SECONDS)


def _file_sizes(path: Path) -> dict[str, int]:
    sizes = {}
    for file in path.glob("*.sst"):
        with suppress(FileNotFoundError):
            sizes[file.name] = file.stat().st_size
    return sizes
