"""A catalogue's graph, or its list of retired IRIs, as a file."""

from collections.abc import Iterator
from pathlib import Path

from marcld.catalog.load.retired import write_retired
from marcld.catalog.reading import Reader, Snapshot
from marcld.files.output import atomic_output
from marcld.pipeline.convert import target_for
from marcld.pipeline.options import Progress, no_progress
from marcld.pipeline.runners import InlineRunner
from marcld.pipeline.writing import owner_tasks, write_graph


def graph_lines(snapshot: Snapshot, progress: Progress = no_progress) -> Iterator[bytes]:
    """The whole graph as the lines of N-Triples that `export` writes."""
    for kind, owners in owner_tasks(snapshot.store, progress):
        for _, triples in kind.triples(snapshot.context, owners):
            yield from triples.splitlines(keepends=True)


def export_graph(reader: Reader, output: str, to: str | None, progress: Progress = no_progress) -> None:
    """Writes the graph from the facts, since Oxigraph rewrites some literals. One process keeps it to one load."""
    target = target_for(output, to)
    with atomic_output(output, [reader.folder.path]) as stream, reader.snapshot() as snapshot:
        write_graph(snapshot.context, InlineRunner(snapshot.context), target, stream, Path(), progress)


def export_retired(reader: Reader, output: str) -> None:
    with atomic_output(output, [reader.folder.path]) as stream, reader.snapshot() as snapshot:
        write_retired(snapshot.store, snapshot.config.base, stream)
