"""The catalogue's graph, and the results of a query, in rdflib's types."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NoReturn

import pyoxigraph
import rdflib
from oxrdflib import OxigraphStore
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.query import Result

from marcld.catalog.query.rdflib_terms import from_python, to_rdflib
from marcld.catalog.query.sparql import QueryError, Results, reporting_failures, run_query
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.rdf.layout import prefixes_for


class _ReadOnlyStore(OxigraphStore):
    """The graph as an rdflib store, whose queries keep to the same rules as `Catalog.query`."""

    def __init__(self, store: pyoxigraph.Store, base: str) -> None:
        super().__init__(store=store)
        self._oxigraph, self._base = store, base

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:
        """The triples with plain strings: oxrdflib types them xsd:string, which rdflib holds to be unequal."""
        for (subject, predicate, value), graphs in super().triples(triple_pattern, context):
            is_string = isinstance(value, rdflib.Literal) and value.datatype == rdflib.XSD.string
            yield (subject, predicate, rdflib.Literal(str(value)) if is_string else value), graphs

    def query(self, query: Any, initNs: Any, initBindings: Any, queryGraph: Any, **kwargs: Any) -> Result:
        if not isinstance(query, str):
            if "ServiceGraphPattern" in repr(query.algebra):
                raise QueryError(say("query.service"))
            # rdflib then evaluates its own prepared query.
            raise NotImplementedError
        bindings = {str(name): from_python(value) for name, value in initBindings.items()}
        prefixes = {name: str(iri) for name, iri in initNs.items()}
        return as_result(run_query(self._oxigraph, query, self._base, bindings, more_prefixes=prefixes), self._base)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise UsageError(say("query.read_only"))

    add = addN = remove = update = add_graph = remove_graph = _refuse


def as_graph(store: pyoxigraph.Store, base: str) -> rdflib.Graph:
    return _with_prefixes(rdflib.Graph(_ReadOnlyStore(store, base), DATASET_DEFAULT_GRAPH_ID, None, None, "core"), base)


def as_result(results: Results, base: str) -> Result:
    with reporting_failures():
        if isinstance(results, pyoxigraph.QueryBoolean):
            result = Result("ASK")
            result.askAnswer = bool(results)
        elif isinstance(results, pyoxigraph.QuerySolutions):
            result = Result("SELECT")
            result.vars = names = [rdflib.Variable(variable.value) for variable in results.variables]
            # rdflib's terms are slow to make, and a column repeats its values.
            converted = cache(to_rdflib)
            result.bindings = [
                {name: converted(term) for name, term in zip(names, row, strict=True) if term is not None}
                for row in results
            ]
        else:
            result = Result("CONSTRUCT")
            result.graph = graph = _with_prefixes(rdflib.Graph(bind_namespaces="core"), base)
            for triple in results:
                graph.add((to_rdflib(triple.subject), to_rdflib(triple.predicate), to_rdflib(triple.object)))
    return result


def _with_prefixes(graph: rdflib.Graph, base: str) -> rdflib.Graph:
    for prefix, namespace in prefixes_for(base).items():
        graph.bind(prefix, namespace)
    return graph
