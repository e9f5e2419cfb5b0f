"""The ready queries in `queries/`. Each file's opening comments give its parameters, and the messages its title."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING

from pyoxigraph import QueryResultsFormat, QuerySolutions, Store, parse_query_results

from marcld.catalog.query.sparql import QueryError, Results, Term, reporting_failures, run_query
from marcld.messages import say

if TYPE_CHECKING:
    from marcld.catalog.reading import Snapshot

_PARAMETER = re.compile(
    r"^# parameter: \?(\w+) \((record|work|agent|subject|number|text)\)(?:, for example (.+))? *$", re.M
)


@dataclass(frozen=True)
class Parameter:
    name: str
    # record, work, agent, subject, number or text. `lookup.find` says what may be given for each.
    kind: str
    # A value that gives results in the example catalogue.
    example: str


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
        return " ".join(f"{parameter.name}={parameter.kind.upper()}" for parameter in self.parameters)

    def bindings(self, snapshot: "Snapshot", values: Mapping[str, str]) -> dict[str, Term]:
        """The terms for what a person typed: IDs, IRIs or names. Raises `UsageError` if one names nothing."""
        from marcld.catalog.query.lookup import find

        if values.keys() != {parameter.name for parameter in self.parameters}:
            key = "query.takes_nothing" if not self.parameters else "query.takes" if self.name else "query.own_takes"
            raise QueryError(say(key, name=self.name, parameters=self.usage))
        return {one.name: find(snapshot, one.kind, values[one.name]) for one in self.parameters}

    def run(self, store: Store, base: str, bindings: Mapping[str, Term], *, allow_network: bool = False) -> Results:
        """The results, without the parameters' columns: Oxigraph binds only variables that are selected."""
        results = run_query(store, self.text, base, bindings, allow_network=allow_network)
        if not bindings or not isinstance(results, QuerySolutions):
            return results
        kept = [variable.value not in bindings for variable in results.variables]
        if not any(kept):
            return results
        with reporting_failures():
            table = results.serialize(format=QueryResultsFormat.TSV) or b""
        lines = [b"\t".join(compress(line.split(b"\t"), kept)) for line in table.split(b"\n")]
        return parse_query_results(b"\n".join(lines), QueryResultsFormat.TSV)


def parsed(name: str, text: str) -> ReadyQuery:
    parameters = tuple(Parameter(*found) for found in _PARAMETER.findall(text.replace("\xa0", " ")))
    return ReadyQuery(name, text, parameters)


@cache
def ready_queries() -> dict[str, ReadyQuery]:
    paths = sorted(Path(__file__).with_name("queries").glob("*.rq"))
    return {path.stem: parsed(path.stem, path.read_text(encoding="utf-8")) for path in paths}


def ready_query(name: str) -> ReadyQuery:
    if name not in ready_queries():
        near = get_close_matches(name, ready_queries(), 1)
        raise QueryError(say("query.misspelt", name=name, near=near[0]) if near else say("query.unknown", name=name))
    return ready_queries()[name]
