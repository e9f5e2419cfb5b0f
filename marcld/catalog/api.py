"""`marcld.Catalog`: a catalogue as Python programs use it."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, Self

from marcld.catalog.folder import Folder
from marcld.catalog.load.loading import DEFAULT_MAX_REMOVED, Request, load
from marcld.catalog.publish.exporting import export_graph
from marcld.catalog.reading import Reader
from marcld.model.summary import LoadSummary
from marcld.pipeline.options import Options, PathLike, Paths, path_list

if TYPE_CHECKING:
    import networkx
    import rdflib


class Catalog:
    """A catalogue in a folder. The folder is made by the first `load`. Every call sees the latest load."""

    def __init__(self, folder: PathLike) -> None:
        self._folder = Folder(os.fspath(folder))
        self._folder.refuse_other_folder()
        self._opened: Reader | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._opened:
            self._opened.close()
            self._opened = None

    @property
    def _reader(self) -> Reader:
        self._opened = self._opened or Reader(self._folder.path)
        return self._opened

    @property
    def base(self) -> str:
        """What the catalogue's IRIs start with."""
        with self._reader.snapshot() as snapshot:
            return snapshot.config.base

    def load(
        self,
        files: Paths = (),
        *,
        whole: bool = False,
        max_removed: float = DEFAULT_MAX_REMOVED,
        take_older: bool = False,
        replace: Iterable[str] = (),
        dry_run: bool = False,
        retired: PathLike | None = None,
        base: str | None = None,
        config: PathLike | None = None,
        profile: str | None = None,
        encoding: str | None = None,
        sources: Mapping[str, Paths] | None = None,
        matches: Paths | None = None,
        decisions: Paths | None = None,
        jobs: int | None = 1,
        dialect: str | None = None,
    ) -> LoadSummary:
        """Add, replace or remove records, as `marcld load` does. The arguments are its options."""
        reading = base, config, profile, encoding, jobs
        options = Options(path_list(files), sources or {}, *reading, matches, decisions, dialect=dialect or "")
        request = Request(
            options,
            whole,
            max_removed,
            dry_run,
            retired=os.fspath(retired) if retired else None,
            take_older=take_older,
            replace=(replace,) if isinstance(replace, str) else tuple(replace),
        )
        return load(self._folder, request)

    def rollback(self) -> LoadSummary:
        """Undo the last load that changed anything."""
        return load(self._folder, Request(rollback=True))

    def export(self, output: PathLike, *, to: str | None = None) -> None:
        """Write the same RDF that `marcld.convert` gives for the catalogue's records."""
        export_graph(self._reader, os.fspath(output), to)

    def query(self, query: PathLike, /, *, allow_network: bool = False, **parameters: object) -> "rdflib.query.Result":
        """Run SPARQL text, a ready query by its name, or a file given as a `Path`.

        A ready query's parameters are IDs, IRIs or headings, as in `query("editions", work="1")`. In any other
        query they bind the variables of those names, each to an rdflib term or to the literal of a Python value.
        """
        from marcld.catalog.query.rdflib_graph import as_result
        from marcld.catalog.query.rdflib_terms import from_python
        from marcld.catalog.query.run import ask

        with self._reader.snapshot() as snapshot:
            results = ask(snapshot, query, parameters, from_python, allow_network=allow_network)
            return as_result(results, snapshot.config.base)

    @property
    def graph(self) -> "rdflib.Graph":
        """The graph of the latest load, read-only and read from disk. Take it again after a load."""
        from marcld.catalog.query.rdflib_graph import as_graph

        with self._reader.snapshot() as snapshot:
            return as_graph(snapshot.graph, snapshot.config.base)

    def network(self, view: Literal["records", "works", "agents"] = "records") -> "networkx.Graph[str]":
        """A new networkx graph in memory, whose nodes are IRIs with a `label` and a `kind`.

        `records` is directed, with the links between records. `works` is directed, from each work to its
        expressions, to their records, and to related works. `agents` joins those who share a record.
        """
        from marcld.catalog.query.networks import network

        with self._reader.snapshot() as snapshot:
            return network(snapshot.graph, snapshot.config.base, view)
