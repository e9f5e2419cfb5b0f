"""`marcld query`."""

import os
import re
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import ExitStack, closing
from contextvars import copy_context
from functools import partial
from pathlib import Path
from typing import Annotated, BinaryIO

from pyoxigraph import QueryTriples

from marcld.catalog.query.ready import ready_queries, ready_query
from marcld.catalog.query.result_tables import table_lines, write_csv
from marcld.catalog.query.run import ask, question, typed_term
from marcld.catalog.query.sparql import GRAPH_FORMATS, TABLE_FORMATS, Results, reporting_failures, write_results
from marcld.catalog.reading import Reader
from marcld.cli import parameters as p
from marcld.cli.terminal import print_lines, tell
from marcld.files.encodings import decode_text
from marcld.files.output import atomic_output
from marcld.messages import say
from marcld.model.errors import UsageError

_FORMATS = ("table", "csv", "json", "xml", "tsv", "ttl", "nt", "jsonld", "rdfxml")
_SUFFIXES = {".txt": "table", ".xlsx": "csv", ".rdf": "rdfxml", ".srj": "json", ".srx": "xml"}
_STACK_BYTES = 128 << 20


def query(
    text: Annotated[str | None, p.argument("QUERY")] = None,
    values: Annotated[list[str] | None, p.argument("[NAME=VALUE]...")] = None,
    catalog: Annotated[str | None, p.option("--catalog", metavar="DIR")] = None,
    format: Annotated[str | None, p.option("--format", metavar="NAME")] = None,
    output: p.Output = "-",
    allow_network: Annotated[bool, p.option("--allow-network")] = False,
    lists: Annotated[bool, p.option("--list")] = False,
    prints: Annotated[bool, p.option("--print")] = False,
) -> None:
    if lists:
        listing = [f"{ready.name} {ready.usage}".ljust(54) + ready.title for ready in ready_queries().values()]
        print_lines([f"# {ready_query(text).title}", *ready_query(text).text.splitlines()] if text else listing)
        return
    if not text or not catalog:
        raise UsageError(say("query.needs_both"))
    if format and format not in _FORMATS:
        raise UsageError(say("rdf.no_format", name=format, names=", ".join(_FORMATS)))
    suffix = Path(output).suffix.lower()
    format = format or _SUFFIXES.get(suffix) or (suffix[1:] if suffix[1:] in _FORMATS else None)
    parameters, source = _parameters(values or []), _source(text)
    with ExitStack() as stack:
        snapshot = stack.enter_context(stack.enter_context(closing(Reader(catalog))).snapshot())
        stream = stack.enter_context(atomic_output(output, [catalog, *([source] if isinstance(source, Path) else [])]))
        base = snapshot.config.base
        as_term = partial(typed_term, base=base)
        if prints:
            stream.write(question(snapshot, source, parameters, as_term).standard_text(base).encode())
            return

        def answer() -> None:
            results = ask(snapshot, source, parameters, as_term, allow_network=allow_network, tell=tell)
            _write(results, format, stream, base, is_terminal=output == "-")

        _interruptibly(answer)


def _source(text: str) -> str | Path:
    """The query, or its file. A word is a ready query's name; anything else with no sign of SPARQL is a file's."""
    if text == "-":
        return decode_text(sys.stdin.buffer.read())
    if text in ready_queries():
        return text
    is_file_name = re.fullmatch(r"[^\s{<:]+[./\\][^\s{<]*|[^{\n]+\.(?:rq|sparql|txt)", text, re.I)
    return Path(text) if is_file_name or os.path.isfile(text) else text


def _parameters(values: list[str]) -> dict[str, str]:
    parameters = {}
    for value in values:
        name, sign, text = value.partition("=")
        if not sign or name.lstrip("?") in parameters:
            raise UsageError(say("query.bad_parameter", value=value))
        parameters[name.lstrip("?")] = text
    return parameters


def _write(results: Results, name: str | None, stream: BinaryIO, base: str, *, is_terminal: bool) -> None:
    fitting = [*GRAPH_FORMATS] if isinstance(results, QueryTriples) else ["table", *TABLE_FORMATS]
    name = name or fitting[0]
    if name not in fitting:
        raise UsageError(say("query.wrong_format", name=name, names=", ".join(fitting)))
    with reporting_failures():
        if isinstance(results, QueryTriples) or name not in ("table", "csv"):
            write_results(results, name, stream, base)
            if name in ("json", "xml", "jsonld", "rdfxml"):
                stream.write(b"\n")
        elif name == "csv":
            write_csv(results, stream)
        elif is_terminal:
            print_lines(table_lines(results, base))
        else:
            stream.writelines(f"{line}\n".encode() for line in table_lines(results, base))


def _interruptibly(work: Callable[[], None]) -> None:
    """Does the work in a thread. Oxigraph does not return while it sorts or counts, and Ctrl-C needs the main one.

    A thread can also be given the deep stack that a long chain of UNIONs needs.
    """
    errors: list[Exception] = []

    def run() -> None:
        try:
            work()
        except Exception as error:
            # Its frames hold Oxigraph's results, which must be dropped in the thread that made them.
            traceback.clear_frames(error.__traceback__)
            errors.append(error)

    threading.stack_size(_STACK_BYTES)
    thread = threading.Thread(target=copy_context().run, args=(run,), daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(0.2)
    if errors:
        raise errors[0]
