"""Runs what a user calls a query: SPARQL text, a file, or the name of a ready query."""

import os
import re
from collections.abc import Callable, Mapping
from typing import Any

from pyoxigraph import Literal, NamedNode, Variable

from marcld.catalog.query.code_names import NAMERS
from marcld.catalog.query.composing import placeholders
from marcld.catalog.query.ready import FilledQuery, ReadyQuery, parsed, ready_query
from marcld.catalog.query.sparql import QueryError, Results, Term
from marcld.catalog.reading import Snapshot
from marcld.files.typed_text import read_typed
from marcld.messages import say
from marcld.pipeline.options import PathLike, path_of
from marcld.rdf.layout import prefixes_for

_AsTerm = Callable[[Any], Term]


def ask(
    snapshot: Snapshot,
    query: PathLike,
    values: Mapping[str, Any],
    as_term: _AsTerm,
    *,
    allow_network: bool,
    tell: Callable[[str], None] = lambda _: None,
) -> Results:
    """A query's results. `tell` hears what the values were taken to mean."""
    try:
        asked = question(snapshot, query, values, as_term)
        for remark in asked.remarks + asked.offers:
            tell(remark)
        return asked.run(snapshot.graph, snapshot.config.base, allow_network=allow_network)
    except QueryError as error:
        if isinstance(query, str):
            raise
        raise QueryError(f"{os.fspath(query)}: {error}", error.line, error.column) from None


def question(snapshot: Snapshot, query: PathLike, values: Mapping[str, Any], as_term: _AsTerm) -> FilledQuery:
    """A query with its values. `as_term` reads those of a query that does not declare its parameters."""
    found = _found(query)
    if found.parameters or found.name or not (values or placeholders(found.text).isdisjoint(NAMERS)):
        return found.question(snapshot, {name: str(value) for name, value in values.items()})
    return FilledQuery(found.text, bindings=_bindings(values, as_term))


def typed_term(text: str, base: str) -> Term:
    """The term that a person typed: `<IRI>` and a name with a usual prefix are IRIs, and all else is a string."""
    prefix, colon, name = text.partition(":")
    if text.startswith("<") and text.endswith(">"):
        return NamedNode(text[1:-1])
    if colon and prefix in prefixes_for(base) and " " not in name:
        return NamedNode(prefixes_for(base)[prefix] + name)
    return Literal(text)


def _found(query: PathLike) -> ReadyQuery:
    if not isinstance(query, str):
        return parsed("", read_typed(path_of(query)))
    return ready_query(query) if re.fullmatch(r"[\w-]+", query) else parsed("", query)


def _bindings(values: Mapping[str, Any], as_term: _AsTerm) -> dict[str, Term]:
    bindings = {}
    for name, value in values.items():
        try:
            bindings[Variable(name).value] = as_term(value)
        except ValueError as error:
            raise QueryError(say("query.unbindable", name=name, cause=error)) from None
    return bindings
