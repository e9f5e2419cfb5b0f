"""What a worker does with a stranger's query. The worker may be ended at any moment."""

import io
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

import psutil
from pyoxigraph import Literal, NamedNode, QueryBoolean, QueryTriples, Store

from marcld.catalog.query.result_tables import write_csv
from marcld.catalog.query.sparql import QueryError, Results, reporting_failures, run_query, write_results
from marcld.messages import Message, say
from marcld.model.limits import MEGABYTE

ROWS_ON_PAGE = 500
# The command's CSV, and not the W3C's.
SPREADSHEET = "spreadsheet"

_LONGEST_CELL, _MOST_COLUMNS = 2000, 50
_TRIPLE = ("subject", "predicate", "object")

# Its text, and whether that is an IRI.
Cell = tuple[str, bool]


class Job(NamedTuple):
    """A query to run, and how its client wants the answer."""

    language: str
    graph: str
    base: str
    text: str
    default_graphs: list[str]
    named_graphs: list[str]
    # For a table and for triples: a format's name, `html`, `SPREADSHEET`, or nothing if the client takes none.
    table_format: str
    graph_format: str


class QueryAnswer(NamedTuple):
    """What became of a query: a refusal, a body in some format, or the rows of a page."""

    status: int = 200
    refusal: Message | str = ""
    format: str = ""
    body: bytes = b""
    # For a page.
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[Cell, ...], ...] = ()
    is_graph: bool = False
    is_boolean: bool = False
    # The line of a syntax error.
    line: int = 0


BUSY = QueryAnswer(503, Message("endpoint.busy"))


class _Bounded(io.BytesIO):
    def __init__(self, capacity: int) -> None:
        super().__init__()
        self._capacity = capacity

    def write(self, data: Any) -> int:
        if self.tell() + len(data) > self._capacity:
            raise QueryError(say("endpoint.size", size=f"{self._capacity / MEGABYTE:g}"))
        return super().write(data)


def get_ready(_result_bytes: int, _task: None) -> None:
    """A new worker's first task. The pages come first when there are too few cores."""
    with suppress(psutil.Error):
        # The constant is Windows's.
        psutil.Process().nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))


_graph_at = lru_cache(1)(Store.read_only)


def answer_query(result_bytes: int, job: Job) -> QueryAnswer:
    try:
        store = _graph_at(job.graph)
    except (OSError, RuntimeError):
        # Later loads have swept this graph away while the query waited.
        return BUSY
    try:
        results = _run(store, job)
        name = job.graph_format if isinstance(results, QueryTriples) else job.table_format
        if not name:
            return QueryAnswer(406, Message("endpoint.format"))
        if name == "html":
            return _table(results)
        stream = _Bounded(result_bytes)
        if name == SPREADSHEET and not isinstance(results, QueryTriples):
            with reporting_failures():
                write_csv(results, stream)
        else:
            write_results(results, name, stream, job.base)
        return QueryAnswer(format=name, body=stream.getvalue())
    except QueryError as error:
        return QueryAnswer(400, str(error), line=error.line)


def _run(store: Store, job: Job) -> Results:
    if not (job.default_graphs or job.named_graphs):
        return run_query(store, job.text, job.base)
    try:
        default, named = ([NamedNode(iri) for iri in iris] for iris in (job.default_graphs, job.named_graphs))
    except ValueError:
        raise QueryError(say("endpoint.graph_name")) from None
    return run_query(store, job.text, job.base, default_graph=default, named_graphs=named)


def _cell(term: object) -> Cell:
    if isinstance(term, NamedNode | Literal):
        return term.value[:_LONGEST_CELL], isinstance(term, NamedNode)
    return "" if term is None else str(term)[:_LONGEST_CELL], False


def _table(results: Results) -> QueryAnswer:
    """The rows for a page, with one more than it shows, if there is one."""
    if isinstance(results, QueryBoolean):
        word = say("query-page.yes") if results else say("query-page.no")
        return QueryAnswer(format="html", columns=("answer",), rows=(((word, False),),), is_boolean=True)
    is_graph = isinstance(results, QueryTriples)
    columns = _TRIPLE if isinstance(results, QueryTriples) else tuple(name.value for name in results.variables)
    rows: Any = results
    with reporting_failures():
        table = tuple(tuple(map(_cell, islice(row, _MOST_COLUMNS))) for row in islice(rows, ROWS_ON_PAGE + 1))
    return QueryAnswer(format="html", columns=columns[:_MOST_COLUMNS], rows=table, is_graph=is_graph)
