"""The ready queries in `queries/`. Each file's opening comments give its parameters, and the messages its title."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from pyoxigraph import QueryResultsFormat, QuerySolutions, Store, parse_query_results

from marcld.catalog.query.composing import composed, filled, placeholders, with_prefixes, without_parameters
from marcld.catalog.query.sparql import QueryError, Results, Term, reporting_failures, run_query
from marcld.messages import say

if TYPE_CHECKING:
    from marcld.catalog.query.lookup import Referent
    from marcld.catalog.reading import Snapshot

_PARAMETER = re.compile(
    r"^# parameter: [?$](\w+) \((record|work|agent|subject|number|year|text)(, optional)?\)(?:, for example (.+))? *$",
    re.M,
)


@dataclass(frozen=True)
class Parameter:
    name: str
    # record, work, agent, subject, number, year or text. `lookup.find` says what may be given for each.
    kind: str
    # A text that is left out is empty.
    is_optional: bool
    # A value to try in the example catalogue.
    example: str

    @property
    def usage(self) -> str:
        written = f"{self.name}={self.kind.upper()}"
        return f"[{written}]" if self.is_optional else written


class FilledQuery(NamedTuple):
    """A query with its values."""

    text: str
    # What each parameter was taken to mean.
    meanings: Mapping[str, "Referent"] = {}
    # The values that are not in the text, since the query selects their variables.
    bindings: Mapping[str, Term] = {}

    @property
    def remarks(self) -> list[str]:
        """A line for each value that was looked up."""
        named = {name: meaning for name, meaning in self.meanings.items() if meaning.path}
        return [say("query.taken", name=name, label=one.label, path=one.path) for name, one in named.items()]

    @property
    def offers(self) -> list[str]:
        """What else the values may have meant."""
        lines = "".join(other.offered(name) for name, meaning in self.meanings.items() for other in meaning.others)
        return [say("query.others", choices=lines)] if lines else []

    def standard_text(self, base: str) -> str:
        """SPARQL that needs nothing of marcld's."""
        if self.bindings:
            raise QueryError(say("query.not_printable", name=next(iter(self.bindings))))
        # A label must not end its comment, by a line break or by the escape of one.
        comments = (re.sub(r"[\s\\]+", " ", remark) for remark in self.remarks)
        return "".join(f"# {comment}\n" for comment in comments) + with_prefixes(self.text, base)

    def run(self, store: Store, base: str, *, allow_network: bool = False) -> Results:
        """The results, without the parameters' columns: Oxigraph binds only variables that are selected."""
        results = run_query(store, self.text, base, self.bindings, allow_network=allow_network)
        if not (self.bindings and self.meanings and isinstance(results, QuerySolutions)):
            return results
        kept = [variable.value not in self.bindings for variable in results.variables]
        if not any(kept):
            return results
        with reporting_failures():
            table = results.serialize(format=QueryResultsFormat.TSV) or b""
        lines = [b"\t".join(compress(line.split(b"\t"), kept)) for line in table.split(b"\n")]
        return parse_query_results(b"\n".join(lines), QueryResultsFormat.TSV)


@dataclass(frozen=True)
class ReadyQuery:
    name: str
    text: str
    parameters: tuple[Parameter, ...]

    @property
    def title(self) -> str:
        return say(f"ready.{self.name}")

    @property
    def usage(self) -> str:
        """Its parameters as a command line has them: `work=WORK`."""
        return " ".join(parameter.usage for parameter in self.parameters)

    def question(self, snapshot: "Snapshot", values: Mapping[str, str]) -> FilledQuery:
        """The query for what a person typed: IDs, IRIs or names. Raises `UsageError` if one names nothing."""
        from marcld.catalog.query.code_names import NAMERS, names_in
        from marcld.catalog.query.lookup import find

        values = {one.name: "" for one in self.parameters if one.is_optional} | dict(values)
        if values.keys() != {parameter.name for parameter in self.parameters}:
            key = "query.takes_nothing" if not self.parameters else "query.takes" if self.name else "query.own_takes"
            raise QueryError(say(key, name=self.name, parameters=self.usage))
        meanings = {one.name: find(snapshot, one.name, one.kind, values[one.name]) for one in self.parameters}
        terms = {name: meaning.term for name, meaning in meanings.items()}
        places = placeholders(self.text)
        known = {name: names_in(snapshot, name) for name in NAMERS if name in places} | terms
        # A user's own text keeps its lines, so that an error is placed rightly.
        text = without_parameters(self.text) if self.name else self.text
        text = filled(text, {name: term for name, term in known.items() if name in places})
        return FilledQuery(text, meanings, {name: term for name, term in terms.items() if name not in places})


def parsed(name: str, text: str) -> ReadyQuery:
    found = _PARAMETER.findall(text.replace("\xa0", " "))
    parameters = tuple(Parameter(variable, kind, bool(mark), example) for variable, kind, mark, example in found)
    return ReadyQuery(name, composed(text) if name else text, parameters)


@cache
def ready_queries() -> dict[str, ReadyQuery]:
    paths = sorted(Path(__file__).with_name("queries").glob("*.rq"))
    return {path.stem: parsed(path.stem, path.read_text(encoding="utf-8")) for path in paths}


def ready_query(name: str) -> ReadyQuery:
    if name not in ready_queries():
        near = get_close_matches(name, ready_queries(), 1)
        raise QueryError(say("query.misspelt", name=name, near=near[0]) if near else say("query.unknown", name=name))
    return ready_queries()[name]
