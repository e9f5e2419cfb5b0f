"""Runs a SPARQL query on an Oxigraph store, and writes its results.

Oxigraph has no time-out, and a hostile query can end the process. Run a stranger's query in a worker.
"""

import re
import secrets
import string
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import BinaryIO, cast

import pyoxigraph
from pyoxigraph import Literal, NamedNode, QueryResultsFormat, QueryTriples, RdfFormat, Store, Variable, serialize

from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.rdf.formats import MEDIA_TYPES
from marcld.rdf.layout import prefixes_for

Term = NamedNode | pyoxigraph.BlankNode | Literal
Results = pyoxigraph.QuerySolutions | pyoxigraph.QueryBoolean | QueryTriples

# By the names that the command uses. The first of each is the usual one.
TABLE_FORMATS = {name: getattr(QueryResultsFormat, name.upper()) for name in ("json", "xml", "csv", "tsv")}
RDF_SYNTAXES = {name: cast(RdfFormat, RdfFormat.from_media_type(kind)) for name, kind in MEDIA_TYPES.items()}
GRAPH_FORMATS = {name: RDF_SYNTAXES[name] for name in ("ttl", "nt", "jsonld", "rdfxml")}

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
_PREFIXED = re.compile(r"(?<![\w?$:.-])(?!(?i:PREFIX))([^\W\d_][\w.-]*+):")
_CURLY = re.compile("[“”„«»‘’]")
# Among the tokens that Oxigraph expected, a whole sentence of its own.
_SENTENCE = re.compile(r"\b[A-Z][A-Za-z]*(?: [A-Za-z*]+){3,}")
_SERVICE = re.compile("service", re.I | re.A)


class QueryError(UsageError):
    """A query is wrong, or not allowed. `line` and `column` count from 1, and are 0 where there is no place."""

    def __init__(self, message: str, line: int = 0, column: int = 0) -> None:
        super().__init__(message)
        self.line, self.column = line, column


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
    """A query's results. They are lazy, and must be read in this thread, inside `reporting_failures`."""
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
        raise QueryError(say("query.not_text")) from None


def write_results(results: Results, name: str, stream: BinaryIO, base: str) -> None:
    """Writes results in a format, which is a key of `GRAPH_FORMATS` for triples, and otherwise of `TABLE_FORMATS`."""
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
            raise QueryError(say("query.not_selected", variable=unprojected[1])) from None
        raise QueryError(say("query.failed", cause=error)) from None


def syntax_only(text: str) -> str:
    """The text with everything opaque blanked out, so that places stay the same."""
    return _OPAQUE.sub(lambda found: re.sub("[^\n]", " ", found[0]), text)


def _with_plain_spaces(text: str) -> str:
    """The text without the non-breaking spaces of word processors and web pages. Those inside strings stay."""
    if not _ODD_SPACE.search(text):
        return text
    syntax = syntax_only(text)
    return _ODD_SPACE.sub(lambda found: found[0] if syntax[found.start()] == " " else " ", text)


def _refuse_deep_nesting(text: str) -> None:
    depth = 0
    for bracket in re.findall(r"[][(){}]", syntax_only(text)):
        depth += 1 if bracket in "[({" else -1
        if depth > _DEEPEST_NESTING:
            raise QueryError(say("query.too_deep", most=_DEEPEST_NESTING))


def _refuse_service(text: str, base: str, prefixes: dict[str, str]) -> None:
    """Refuses SERVICE, which Oxigraph cannot be told to ignore.

    Only its own parser knows where the word is a keyword. With the word changed to other letters, a query
    parses unless it was one.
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
        if re.search(r"(?<![?$:])service(?!\w*:)", syntax_only(text), re.I):
            raise QueryError(say("query.service")) from None
        raise
    except RuntimeError:
        pass  # It parsed. The real run reports what else is wrong.


def _syntax_error(text: str, report: str, prefixes: Mapping[str, str]) -> QueryError:
    """Oxigraph's report, put plainly. It lists what it tried last, which misleads, so usual slips are sought first."""
    syntax = syntax_only(text)
    if not syntax.strip():
        return QueryError(say("query.empty"))
    declared = {*prefixes, *re.findall(r"PREFIX\s*([^\s:]*):", syntax, re.I)}
    undeclared = (used for used in _PREFIXED.finditer(syntax) if used[1] not in declared)
    slips = {"update": _UPDATE.search(syntax), "prefix": next(undeclared, None), "quotes": _CURLY.search(syntax)}
    for name, slip in slips.items():
        if slip:
            lines = text[: slip.start()].split("\n")
            return _at(text, len(lines), len(lines[-1]) + 1, say(f"syntax.{name}", found=slip[0]))
    place = re.match(r"error at (\d+):(\d+): ", report)
    if not place:
        return QueryError(say("syntax.unplaced", cause=report))
    sentence = _SENTENCE.search(report)
    return _at(text, int(place[1]), int(place[2]), _cause(sentence[0] if sentence else ""))


def _cause(sentence: str) -> str:
    """Oxigraph's own sentence, in the reader's language."""
    if "unbound" in sentence:
        return say("syntax.ungrouped")
    return say("syntax.engine", words=sentence) if sentence else say("syntax.other")


def _at(text: str, line: int, column: int, cause: str) -> QueryError:
    start = max(0, column - 60)
    shown = "".join(text.split("\n")[line - 1 : line]).expandtabs(1)[start : column + 40]
    message = say("syntax.placed", line=line, column=column, cause=cause)
    return QueryError(f"{message}\n  {shown}\n  {' ' * (column - 1 - start)}^", line, column)
