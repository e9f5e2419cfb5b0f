import networkx
import pytest
import rdflib
from rdflib.plugins.sparql import prepareQuery

import marcld
from tests.support import BASE

BF = rdflib.Namespace("http://id.loc.gov/ontologies/bibframe/")
RECORD = rdflib.Namespace("http://localhost:8000/instance/")


@pytest.fixture(scope="module")
def catalog(example, tmp_path_factory):
    with marcld.Catalog(tmp_path_factory.mktemp("example")) as opened:
        opened.load(example, config=example.with_name("marcld.toml"))
        yield opened


def labels(network, nodes, key="label"):
    return sorted(network.nodes[node][key] for node in nodes)


def test_the_graph_is_the_exported_one(catalog, tmp_path):
    catalog.export(tmp_path / "out.nt")
    assert set(catalog.graph) == set(rdflib.Graph().parse(tmp_path / "out.nt"))


def test_the_graph_walks_from_a_record_to_its_work_and_back(catalog):
    graph = catalog.graph
    work = graph.value(RECORD["4"], BF.instanceOf / BF.expressionOf / BF.expressionOf)
    editions = graph.objects(work, BF.hasExpression / BF.hasExpression / BF.hasInstance)
    assert set(editions) == {RECORD[number] for number in "12345"}


def test_the_graph_takes_rdflibs_queries(catalog):
    text, bindings = "SELECT ?i ?w { ?i b:instanceOf ?w }", {"i": RECORD["1"]}
    plain = catalog.graph.query(text, initNs={"b": BF}, initBindings=bindings)
    prepared = catalog.graph.query(prepareQuery(text, {"b": BF}), initBindings=bindings)
    assert list(plain) == list(prepared) == [(RECORD["1"], rdflib.URIRef("http://localhost:8000/work/1"))]
    with pytest.raises(marcld.UsageError, match="SERVICE"):
        catalog.graph.query(prepareQuery("ASK { SERVICE <urn:nowhere> { ?s ?p ?o } }"))


def test_the_graph_cannot_be_changed(catalog):
    graph = catalog.graph
    for change in (
        lambda: graph.add((RECORD["1"], BF.note, RECORD["2"])),
        lambda: graph.remove((None, None, None)),
        lambda: graph.update("CLEAR ALL"),
    ):
        with pytest.raises(marcld.UsageError, match="read-only"):
            change()


def test_each_kind_of_query_gives_rdflibs_result(catalog):
    assert catalog.query("ASK { work:22 bf:partOf work:21 }").askAnswer is True
    assert len(catalog.query("CONSTRUCT WHERE { work:21 bf:hasPart ?part }").graph) == 3
    (row,) = catalog.query(
        "SELECT ?i ?n ?more ?none { ?i bf:instanceOf ?w BIND (?n + 1 AS ?more) }", i=RECORD["1"], n=2
    )
    assert (row.i, row.more.value, row.none) == (RECORD["1"], 3, None)


def test_records_are_joined_by_their_links(catalog):
    records = catalog.network("records")
    path = networkx.shortest_path(records.to_undirected(), str(RECORD["22"]), str(RECORD["20"]))
    assert [records.nodes[node]["record"] for node in path] == ["22", "21", "20"]
    assert records.edges[path[0], path[1]]["relation"] == "partOf"
    assert records.edges[path[2], path[1]]["relation"] == "succeededBy"
    groups = [labels(records, group, "record") for group in networkx.weakly_connected_components(records)]
    assert sorted(" ".join(group) for group in groups if len(group) > 1) == [
        "1 5", "2 3", "20 21 22 23 24 45", "30 31 32", "33 34",
    ]  # fmt: skip


def test_works_lead_to_expressions_records_and_related_works(catalog):
    works = catalog.network("works")
    (expression,) = works.predecessors(str(RECORD["4"]))
    (work,) = (node for node in works.predecessors(expression) if works.nodes[node]["kind"] == "work")
    by_relation = {}
    for _, other, relation in works.out_edges(work, "relation"):
        by_relation.setdefault(relation, []).append(other)
    expressions = by_relation.pop("hasExpression")
    records = {node for one in expressions for node in works[one] if works.nodes[node]["kind"] == "record"}
    assert labels(works, records, "record") == ["1", "2", "3", "4", "5"]
    assert {name: labels(works, nodes) for name, nodes in by_relation.items()} == {"isAdaptedAs": ["Лісова пісня"]}


def test_agents_are_joined_by_shared_records(catalog):
    agents = catalog.network("agents")
    named = {label.partition(",")[0]: node for node, label in agents.nodes(data="label")}
    path = networkx.shortest_path(agents, named["Кочур"], named["Гребінка"])
    assert agents.nodes[path[1]]["records"] == 3
    assert agents.edges[named["Cundy"], named["Українка"]] == {"weight": 1}
    assert agents.nodes[named["Зразкова університетська бібліотека"]]["kind"] == "organization"


@pytest.mark.parametrize("view", ["records", "works", "agents"])
def test_graphml_keeps_everything(write_lines, tmp_path, view):
    text = 'A <b>&amp;</b> ]]> "Ї" \uffff'
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write_lines(f"001 1\n100 1# $a {text}\n245 10 $a {text}\n700 1# $a Other\n\n001 2\n773 0# $w 1"))
        network = catalog.network(view)
    networkx.write_graphml(network, tmp_path / "out.graphml")
    again = networkx.read_graphml(tmp_path / "out.graphml")
    assert (dict(again.nodes), dict(again.edges)) == (dict(network.nodes), dict(network.edges))
    assert network.edges
    assert any("<b>&amp;</b> ]]>" in label for _, label in again.nodes(data="label"))


def test_every_call_sees_the_latest_load(write_lines, tmp_path):
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        with pytest.raises(marcld.InputError, match="no catalogue"):
            catalog.query("languages")
        catalog.load(write_lines("001 1\n245 00 $a Part\n773 0# $w 2"), base=BASE)
        assert not catalog.query("hosts", record="1")
        catalog.load(write_lines("001 2\n245 00 $a Host"))
        assert [str(row.title) for row in catalog.query("hosts", record="1")] == ["Host"]
        assert len(catalog.network().edges) == len(set(catalog.graph.subject_objects(BF.partOf))) - 1 == 1
        with pytest.raises(marcld.UsageError, match="records, works, agents"):
            catalog.network("subjects")
