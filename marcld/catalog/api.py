"""`marcld.Catalog`: a catalogue as Python programs use it."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from typing import TYPE_CHECKING, Literal, Self, TypeAlias, get_args

from marcld.catalog.folder import Folder
from marcld.catalog.given import Records, held_records, options_for
from marcld.catalog.load.judging import memory_of
from marcld.catalog.load.loading import DEFAULT_MAX_REMOVED, Request, load
from marcld.catalog.publish.exporting import export_graph, export_retired
from marcld.catalog.reading import Reader
from marcld.catalog.workbench.deciding import Workbench
from marcld.catalog.workbench.remembered_files import DecisionRow as DecisionRow
from marcld.catalog.workbench.remembered_files import decision_rows, export_remembered
from marcld.checks.idle_rows import idle_rows
from marcld.files import spreadsheet
from marcld.files.decisions_file import decision_of
from marcld.messages import say
from marcld.model.config import Config
from marcld.model.decisions import ABOUTS
from marcld.model.errors import UsageError
from marcld.model.facts import BIBLIOGRAPHIC
from marcld.model.record import Record
from marcld.model.rulings import question_of
from marcld.model.summary import LoadSummary
from marcld.pipeline.options import PathLike, Paths, path_of
from marcld.records.unimarc.privacy import standing_alone
from marcld.store.loads import originals

if TYPE_CHECKING:
    import networkx
    import pymarc
    import rdflib

_Table: TypeAlias = Literal["decisions", "matches", "fixes", "intended", "retired"]


class Catalog:
    """A catalogue in a folder. The folder is made by the first `load`. Every call sees the latest load."""

    def __init__(self, folder: PathLike) -> None:
        self._folder = Folder(path_of(folder))
        self._folder.refuse_other_folder()
        self._opened: Reader | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __fspath__(self) -> str:
        """So a catalogue can be given wherever records are."""
        return path_of(self._folder.path)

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
        files: Records = (),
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
        options = options_for(
            files, sources=sources, base=base, config=config, profile=profile, encoding=encoding, jobs=jobs,
            matches=matches, decisions=decisions, dialect=dialect,
        )  # fmt: skip
        request = Request(
            options,
            whole,
            max_removed,
            dry_run,
            retired=path_of(retired) if retired else None,
            take_older=take_older,
            replace=(replace,) if isinstance(replace, str) else tuple(replace),
        )
        return load(self._folder, request)

    def rollback(self) -> LoadSummary:
        """Undo the last load that changed anything."""
        return load(self._folder, Request(rollback=True))

    def export(self, output: PathLike, *, to: str | None = None, table: _Table | None = None) -> None:
        """Write the same RDF that `marcld.convert` gives for the catalogue's records; or else one of its tables."""
        if table not in (None, *get_args(_Table)):
            raise UsageError(say("command.bad_format", text=table, choices=", ".join(get_args(_Table))))
        if table == "retired":
            export_retired(self._reader, path_of(output))
        elif table:
            export_remembered(self._reader, table, path_of(output))
        else:
            export_graph(self._reader, path_of(output), to)

    def records(self, *, source: str = "") -> Iterator["pymarc.Record"]:
        """The library's own records, or one source's, as loaded: with private fields, and hidden records too."""
        with self._reader.snapshot() as snapshot:
            if source and source.upper() not in snapshot.context.sources:
                raise UsageError(say("given.no_source", code=source))
            for record in held_records(snapshot.store, source.upper()):
                yield _for_pymarc(record, snapshot.config)

    def record(self, record_id: str, *, kind: str = BIBLIOGRAPHIC) -> "pymarc.Record":
        """One record as loaded, by the ID and the kind that its IRIs and findings give."""
        with self._reader.snapshot() as snapshot:
            for spelling in (str(record_id), spreadsheet.record_id(str(record_id))):
                for original in originals.with_id(snapshot.store, kind, spelling).values():
                    return _for_pymarc(original.record(), snapshot.config)
        raise UsageError(say("given.no_record", record=record_id))

    def decisions(self) -> tuple[DecisionRow, ...]:
        """The decisions in force: those from files, from the workbench, and from `decide`."""
        with self._reader.snapshot() as snapshot:
            return tuple(decision_rows(snapshot, memory_of(self._folder).standing))

    def decide(self, about: str, record: str, other: str, *, same: bool | None, who: str = "Python") -> None:
        """Say that two things are the same or different, as the workbench does. `same=None` takes that back.

        `about`, `record` and `other` are as in a decisions file.
        """
        if same not in (True, False, None):  # The word "no" would count as true.
            raise UsageError(say("given.no_answer", text=repr(same)))
        decision = decision_of(about, bool(same), str(record), str(other))
        if about not in ABOUTS or decision.one == decision.other:
            key = "decisions.needs_two" if about in ABOUTS else "decisions.bad_about"
            raise UsageError(say(key, row="decide", text=about))
        with closing(Workbench(self._folder.path)) as workbench:
            if same is None:
                earlier = workbench.answers().get(question_of(decision))
                receipt = workbench.undo([earlier.number] if earlier else [], who)
            else:
                with self._reader.snapshot() as snapshot:
                    for message in idle_rows(snapshot.store, {decision: "decide"}):
                        raise UsageError(message)
                receipt = workbench.decide([decision], who)
            receipt.applied.result()
        for earlier in receipt.refused.values():
            if earlier.ruling != decision:
                raise UsageError(say("given.decided", who=earlier.who, date=earlier.when[:10]))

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


def _for_pymarc(record: Record, config: Config) -> "pymarc.Record":
    from marcld.records.pymarc_bridge import to_pymarc

    return to_pymarc(standing_alone(record, config))
