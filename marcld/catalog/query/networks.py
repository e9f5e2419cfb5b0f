"""networkx views of a catalogue's graph. Attributes are plain strings and numbers, so that GraphML can hold them."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import Any

import networkx
from pyoxigraph import NamedNode, Store

from marcld.catalog.query.sparql import run_query
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.vocab.iris import text_of_segment
from marcld.vocab.namespaces import BF, RDAC, RDAM, RDAU, RDF, RDFS
from marcld.vocab.relationships import relationship_label

# One of each pair of inverses, so that the direction of an edge means something.
_LINK_NAMES = (
    "partOf", "hasSeries", "translationOf", "supplementTo", "succeededBy", "dataSource", "otherEdition",
    "otherPhysicalFormat", "issuedWith", "relatedTo",
)  # fmt: skip
_RECORD_LINKS = {name: BF[name] for name in _LINK_NAMES} | {"boundWith": RDAU.P60237}
_AGENT_KINDS = ("Person", "Family", "Organization", "Jurisdiction", "Meeting")
_TITLES = """
    SELECT ?instance (MAX(STR(?name)) AS ?title) {
      ?instance rdam:P30139 ?expression
      OPTIONAL { ?instance bf:title ?node . ?node bf:mainTitle ?name FILTER EXISTS { ?node a bf:Title } }
    } GROUP BY ?instance ORDER BY ?instance
"""


def network(store: Store, base: str, view: str) -> "networkx.Graph[str]":
    views = {"records": _records, "works": _works, "agents": _agents}
    if view not in views:
        raise UsageError(say("query.no_view", view=view, names=", ".join(views)))
    return views[view](_Triples(store, base))


class _Triples:
    def __init__(self, store: Store, base: str) -> None:
        self.store, self.base = store, base

    def quads(self, subject: str | None, predicate: str | None, value: str | None = None) -> Iterator[Any]:
        terms = [term and NamedNode(term.strip("<>")) for term in (subject, predicate, value)]
        return self.store.quads_for_pattern(*terms)  # type: ignore[arg-type]

    def pairs(self, predicate: str, value: str | None = None) -> list[tuple[str, str]]:
        return sorted((quad.subject.value, quad.object.value) for quad in self.quads(None, predicate, value))

    def values(self, subject: str, predicate: str) -> list[str]:
        return [quad.object.value for quad in self.quads(subject, predicate)]

    def label(self, node: str) -> str:
        """A node's label. Of two in different scripts, the one that is not Latin."""
        return max(self.values(node, RDFS.label), default="")

    def add_records(self, graph: "networkx.Graph[str]") -> None:
        rows: Any = run_query(self.store, _TITLES, self.base)
        for instance, title in rows:
            identifier = text_of_segment(instance.value.rpartition("/")[2])
            graph.add_node(instance.value, kind="record", label=title.value if title else "", record=identifier)


def _records(source: _Triples) -> "networkx.Graph[str]":
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    source.add_records(graph)
    for relation, predicate in _RECORD_LINKS.items():
        for pair in source.pairs(predicate):
            start, end = (node.replace(f"{source.base}work/", f"{source.base}instance/", 1) for node in pair)
            if start in graph and end in graph:
                _join(graph, start, end, relation)
    return graph


def _works(source: _Triples) -> "networkx.Graph[str]":
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    for kind, hub_class in (("work", RDAC.C10001), ("expression", RDAC.C10006)):
        for hub, _ in source.pairs(RDF.type, hub_class):
            graph.add_node(hub, kind=kind, label=source.label(hub))
    for hub in list(graph):
        edges = ((quad.object, quad.predicate.value) for quad in source.quads(hub, None))
        for other, predicate in sorted((other.value, name) for other, name in edges if isinstance(other, NamedNode)):
            is_peer = other in graph and graph.nodes[other]["kind"] == graph.nodes[hub]["kind"]
            if is_peer or (other in graph and f"<{predicate}>" == BF.hasExpression):
                _join(graph, hub, other, _relation_name(predicate))
    source.add_records(graph)
    for instance, expression in source.pairs(RDAM.P30139):
        _join(graph, expression, instance, "hasInstance")
    return graph


def _agents(source: _Triples) -> "networkx.Graph[str]":
    graph: networkx.Graph[str] = networkx.Graph()
    named: dict[str, set[str]] = {}
    for contribution, agent in source.pairs(BF.agent):
        owner, _, name = contribution.partition("#")
        is_own_contribution = owner.startswith(f"{source.base}work/") and name.startswith("contribution")
        if is_own_contribution and agent.startswith(f"{source.base}agent/"):
            named.setdefault(owner, set()).add(agent)
    for agent, count in sorted(Counter(agent for agents in named.values() for agent in agents).items()):
        classes = source.values(agent, RDF.type)
        kind = next((name.lower() for name in _AGENT_KINDS if BF[name][1:-1] in classes), "agent")
        graph.add_node(agent, kind=kind, label=source.label(agent), records=count)
    together = Counter(pair for agents in named.values() for pair in combinations(sorted(agents), 2))
    graph.add_edges_from((*pair, {"weight": count}) for pair, count in sorted(together.items()))
    return graph


def _relation_name(predicate: str) -> str:
    """A property's name. RDA's are numbers, so they go by their labels, in BIBFRAME's style: `isAdaptationOf`."""
    first, *rest = relationship_label(predicate.rpartition("/")[2]).split()
    return first + "".join(word.capitalize() for word in rest)


def _join(graph: "networkx.Graph[str]", start: str, end: str, relation: str) -> None:
    earlier = graph.edges[start, end]["relation"].split() if graph.has_edge(start, end) else []
    graph.add_edge(start, end, relation=" ".join(sorted({*earlier, relation})))
