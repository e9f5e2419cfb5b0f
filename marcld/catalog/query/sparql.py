"""Runs a SPARQL query on an Oxigraph store, and writes its results.

Oxigraph has no time-out, and a hostile query can end the process. Run a stranger's query in a worker.
"""

import re
import secrets
import string
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import BinaryIO

from pyoxigraph import (
    BlankNode,
    Literal,
    NamedNode,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    QueryTriples,
    RdfFormat,
    Store,
    Variable,
    serialize,
)

from marcld.model.errors import UsageError
from marcld.vocab.namespaces import PREFIXES

Term = NamedNode | BlankNode | Literal
Results = QuerySolutions | QueryBoolean | QueryTriples

# By the names that the command uses. The first of each is the usual one.
TABLE_FORMATS = {
    "json": QueryResultsFormat.JSON,
    "xml": QueryResultsFormat.XML,
    "csv": QueryResultsFormat.CSV,
    "tsv": QueryResultsFormat.TSV,
}
GRAPH_FORMATS = {
    "ttl": RdfFormat.TURTLE,
    "nt": RdfFormat.N_TRIPLES,
    "jsonld": RdfFormat.JSON_LD,
    "rdfxml": RdfFormat.RDF_XML,
}

_OWN_PREFIXES = ("instance", "work", "hub", "agent", "subject")
# Oxigraph's parser recurses on brackets, and overflows its stack some way past this.
_DEEPEST_NESTING = 100
# Strings, IRIs, comments and escaped characters: what is in them is not syntax.
_OPAQUE = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+"""|' + r"'''(?:[^'\\]|\\.|'(?!''))*+'''|"
    r'"(?:[^"\\\n]|\\.)*+"|' + r"'(?:[^'\\\n]|\\.)*+'|" + r'<[^<>"{}|^`\\\x00-\x20]*+>|#[^\n]*+|\\.',
    re.S,
)
_ODD_SPACE = re.compile("[\xa0\u2000-\u200b\u202f\u2060\u3000\ufeff]")
_UPDATE = re.compile(r"(?<![\w?$:-])(INSERT|DELETE|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY)(?![\w:-])", re.I)
_PREFIXED = re.compile(r"(?<![\w?$:.-])([^\W\d_][\w.-]*+):")
_SERVICE = re.compile("service", re.I | re.A)


class QueryError(UsageError):
    """A query is wrong, or not allowed. `line` and `column` count from 1, and are 0 where there is no place."""

    def __init__(self, message: str, line: int = 0, column: int = 0) -> None:
        super().__init__(message)
        self.line, self.column = line, column


def prefixes_for(base: str) -> dict[str, str]:
    """The usual prefixes, and those of the catalogue's own IRIs: `instance:1` is record 1."""
    return PREFIXES | {name: f"{base}{name}/" for name in _OWN_PREFIXES}


def run_query(
    store: Store,
    text: str,
    base: str,
    bindings: Mapping[str, Term] | None = None,
    *,
    allow_network: bool = False,
    more_prefixes: Mapping[str, str] | None = None,
    default_graph: Sequence[NamedNode] | None = None,
    named_graphs: Sequence[NamedNode] | None = None,
) -> Results:
    """The results are lazy, and must be read in this thread, inside `reporting_failures`."""
    text, prefixes = _with_plain_spaces(text), {**prefixes_for(base), **(more_prefixes or {})}
    _refuse_deep_nesting(text)
    try:
        if not allow_network:
            _refuse_service(text, base, prefixes)
        with reporting_failures():
            return store.query(
                text,
                base_iri=base,
                prefixes=prefixes,
                substitutions={Variable(name): term for name, term in (bindings or {}).items()},
                default_graph=None if default_graph is None else list(default_graph),
                named_graphs=None if named_graphs is None else list(named_graphs),
            )
    except SyntaxError as error:
        raise _syntax_error(text, str(error), prefixes) from None
    except UnicodeError:
        raise QueryError("The query holds bytes that are not text. Save it in a file, as UTF-8.") from None


def write_results(results: Results, name: str, stream: BinaryIO, base: str) -> None:
    """`name` is a key of `GRAPH_FORMATS` for triples, and otherwise of `TABLE_FORMATS`."""
    with reporting_failures():
        if isinstance(results, QueryTriples):
            serialize(results, stream, GRAPH_FORMATS[name], prefixes=prefixes_for(base) if name == "ttl" else None)
        else:
            results.serialize(stream, TABLE_FORMATS[name])


@contextmanager
def reporting_failures() -> Iterator[None]:
    try:
        yield
    except (RuntimeError, OSError) as error:
        if unprojected := re.search(r"variable (\?\S+) in its SELECT", str(error)):
            raise QueryError(f"{unprojected[1]} is given a value, so the query must name it after SELECT.") from None
        raise QueryError(f"The query failed: {error}.") from None


def _syntax_only(text: str) -> str:
    """The text with everything opaque blanked out, so that places stay the same."""
    return _OPAQUE.sub(lambda found: re.sub("[^\n]", " ", found[0]), text)


def _with_plain_spaces(text: str) -> str:
    """Word processors and web pages put non-breaking spaces between words. Those inside strings are meant."""
    if not _ODD_SPACE.search(text):
        return text
    syntax = _syntax_only(text)
    return _ODD_SPACE.sub(lambda found: found[0] if syntax[found.start()] == " " else " ", text)


def _refuse_deep_nesting(text: str) -> None:
    depth = 0
    for bracket in re.findall(r"[][(){}]", _syntax_only(text)):
        depth += 1 if bracket in "[({" else -1
        if depth > _DEEPEST_NESTING:
            raise QueryError(f"The query nests brackets more than {_DEEPEST_NESTING} deep.")


def _refuse_service(text: str, base: str, prefixes: dict[str, str]) -> None:
    """Oxigraph cannot be told to ignore SERVICE, and only its own parser knows where the word is a keyword.

    With the word changed to other letters, a query parses unless it was one.
    """
    if not _SERVICE.search(text):
        return
    # No hexadecimal digits, which could complete an escape.
    letters = {
        spelling: "".join(secrets.choice(string.ascii_lowercase[6:]) for _ in spelling)
        for spelling in _SERVICE.findall(text)
    }
    disarmed = _SERVICE.sub(lambda found: letters[found[0]], text)
    try:
        Store().query(disarmed, base_iri=base, prefixes=prefixes)
    except SyntaxError:
        if re.search(r"(?<![?$:])service(?!\w*:)", _syntax_only(text), re.I):
            raise QueryError("The query uses SERVICE, which would reach the network. That is not allowed.") from None
        raise
    except RuntimeError:
        pass  # It parsed. The real run reports what else is wrong.


def _syntax_error(text: str, report: str, prefixes: Mapping[str, str]) -> QueryError:
    syntax = _syntax_only(text)
    if not syntax.strip():
        return QueryError("The query is empty.")
    if update := _UPDATE.search(syntax):
        return _at(text, update.start(), f"{update[1]} is an update, and a catalogue changes only by a load")
    declared = {*prefixes, *re.findall(r"PREFIX\s*([^\s:]*):", syntax, re.I)}
    for used in _PREFIXED.finditer(syntax):
        if used[1] not in declared and not used[1].upper().startswith("PREFIX"):
            return _at(text, used.start(), f"the prefix {used[0]} is not declared")
    if curly := re.search("[“”„«»‘’]", syntax):
        return _at(text, curly.start(), 'SPARQL needs straight quotation marks, as in "text"')
    place = re.match(r"error at (\d+):(\d+): (.*)", report, re.S)
    if not place:
        return QueryError(f"The query has a syntax error: {report}.")
    offset = sum(len(line) + 1 for line in text.split("\n")[: int(place[1]) - 1]) + int(place[2]) - 1
    return _at(text, offset, _cause(syntax, place[3]))


def _cause(syntax: str, expectation: str) -> str:
    """Oxigraph lists what it tried last, which misleads. Only its whole sentences are worth passing on."""
    for opening, closing in ("{}", "()", "[]"):
        if excess := syntax.count(opening) - syntax.count(closing):
            return f"a {opening} is never closed" if excess > 0 else f"a {closing} closes nothing"
    if sentence := re.search(r"\b[A-Z][A-Za-z]*(?: [A-Za-z*]+){3,}", expectation):
        return sentence[0][0].lower() + sentence[0][1:] if sentence[0][1].islower() else sentence[0]
    return "the text here, or just before, is not SPARQL"


def _at(text: str, offset: int, cause: str) -> QueryError:
    before = text[:offset]
    line, column = before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1
    start = max(0, column - 60)
    shown = text.split("\n")[line - 1].expandtabs(1)[start : column + 40]
    message = f"Syntax error at line {line}, column {column}: {cause}.\n  {shown}\n  {' ' * (column - 1 - start)}^"
    return QueryError(message, line, column)
