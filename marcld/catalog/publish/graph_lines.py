"""A catalogue's whole graph as N-Triples: the lines that `export` writes."""

from collections.abc import Iterator

from marcld.catalog.reading import Snapshot
from marcld.pipeline.options import Progress, no_progress
from marcld.pipeline.writing import owner_tasks


def graph_lines(snapshot: Snapshot, progress: Progress = no_progress) -> Iterator[bytes]:
    for kind, owners in owner_tasks(snapshot.store, progress):
        for _, triples in kind.triples(snapshot.context, owners):
            yield from triples.splitlines(keepends=True)
