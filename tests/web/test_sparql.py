import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import httpx
import pytest
import rdflib
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from marcld.catalog.query.ready import ready_queries
from marcld.model.limits import MEGABYTE
from marcld.web.services.query_pool import QueryLimits

TITLE = "SELECT ?title { work:1 bf:title/bf:mainTitle ?title }"
EVERYTHING = "{ ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
RUNAWAY = f"SELECT (COUNT(*) AS ?n) {EVERYTHING}"


def ask(site, query, **headers):
    return site.post("/sparql", data={"query": query}, headers=headers)


def test_the_three_ways_to_send_a_query(site):
    direct = site.post("/sparql", content=TITLE, headers={"Content-Type": "application/sparql-query; charset=utf-8"})
    for response in (site.get("/sparql", params={"query": TITLE}), ask(site, TITLE), direct):
        assert response.headers["content-type"] == "application/sparql-results+json"
        assert response.json()["results"]["bindings"][0]["title"]["value"] == "Лісова пісня"


@pytest.mark.parametrize(
    ("query", "media_type"),
    [
        (TITLE, "application/sparql-results+xml"),
        (TITLE, "text/csv"),
        (TITLE, "text/tab-separated-values"),
        (TITLE, "text/html"),
        ("CONSTRUCT WHERE { ?s bf:mainTitle ?o }", "text/turtle"),
        ("CONSTRUCT WHERE { ?s bf:mainTitle ?o }", "application/ld+json"),
        ("CONSTRUCT WHERE { ?s bf:mainTitle ?o }", "text/html"),
    ],
)
def test_result_formats(site, query, media_type):
    response = ask(site, query, Accept=media_type)
    assert response.headers["content-type"].partition(";")[0] == media_type
    assert "Лісова пісня" in response.text


def test_faults_of_protocol(site):
    assert ask(site, TITLE, Accept="text/turtle").status_code == 406
    assert site.get("/sparql", params=[("query", TITLE), ("query", TITLE)]).status_code == 400
    assert site.post("/sparql", content=TITLE, headers={"Content-Type": "text/plain"}).status_code == 415
    assert site.get("/sparql", params={"query": TITLE, "default-graph-uri": "no iri"}).status_code == 400
    assert not site.get("/sparql", params={"query": "ASK {?s ?p ?o}", "default-graph-uri": "urn:x"}).json()["boolean"]
    for query in ("", "SELECT {", "ASK " + "{" * 30_000, "ASK { FILTER(" + "!" * 300_000 + "true) }"):
        assert ask(site, query).status_code == 400
    assert ask(site, "ASK { ?s ?p ?o }").json()["boolean"]


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
def test_rdflib_uses_it_as_a_store(site, method):
    store = SPARQLStore(f"{site.base_url}/sparql", method=method)
    graph = rdflib.Graph(store, identifier=rdflib.graph.DATASET_DEFAULT_GRAPH_ID)
    assert [str(row.title) for row in graph.query(TITLE)] == ["Лісова пісня"]
    assert rdflib.Literal("21 см") in graph.objects(rdflib.URIRef("http://localhost:8000/instance/1"))
    assert len(rdflib.Graph(store).query("CONSTRUCT WHERE { work:1 ?p ?o }")) > 5


def test_updates_and_service_are_refused_and_reach_nothing(site):
    with closing(socket.create_server(("127.0.0.1", 0))) as listener:
        other = f"<http://127.0.0.1:{listener.getsockname()[1]}/>"
        for text in ("INSERT DATA { <a:a> <a:b> <a:c> }", "drop all", f"LOAD {other}"):
            assert ask(site, text).status_code == 400
            assert site.post("/sparql", data={"update": text}).status_code == 403
            headers = {"Content-Type": "application/sparql-update"}
            assert site.post("/sparql", content=text, headers=headers).status_code == 403
        for spelling in ("SERVICE ", "sErViCe", "?s ?p ?o.service silent", "SERVICE#\n", "\\u0053ERVICE "):
            assert ask(site, f"SELECT * {{ {spelling}{other} {{ ?s ?p ?o }} }}").status_code == 400, spelling
        assert ask(site, f"SELECT * FROM {other} {{ ?service ?p 'service' }}").status_code == 200
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
    assert ask(site, "ASK { ?s ?p ?o FILTER NOT EXISTS { <a:a> ?b ?c } }").json()["boolean"]


def test_time_and_size_are_limited(serve, example_folder):
    site = serve(example_folder, limits=QueryLimits(seconds=2, result_bytes=MEGABYTE // 100))
    for query, words in ((RUNAWAY, "stopped after 2 seconds"), (f"SELECT * {EVERYTHING}", "larger than")):
        response = ask(site, query)
        assert (response.status_code, words in response.text) == (400, True)
    assert ask(site, TITLE).status_code == 200


def test_memory_is_limited(serve, example_folder):
    site = serve(example_folder, limits=QueryLimits(seconds=100, memory_bytes=150 * MEGABYTE))
    response = ask(site, f"SELECT * {EVERYTHING} ORDER BY ?a")
    assert (response.status_code, "150 MB of memory" in response.text) == (400, True)


def test_a_runaway_query_stalls_no_page_and_ends_when_its_client_leaves(serve, example_folder):
    site = serve(example_folder, limits=QueryLimits(seconds=3600, workers=1))
    assert ask(site, TITLE).status_code == 200
    with ThreadPoolExecutor() as threads:
        runaway = threads.submit(site.get, "/sparql", params={"query": RUNAWAY}, timeout=1)
        while not runaway.done():
            assert site.get("/instance/1").status_code == 200
        assert isinstance(runaway.exception(), httpx.ReadTimeout)
    assert ask(site, TITLE).status_code == 200


LARGE = {"query": f"SELECT * {EVERYTHING} LIMIT 20000", "format": "xml"}


def test_slow_readers_share_a_bounded_room(serve, example_folder):
    site = serve(example_folder, limits=QueryLimits(download_bytes=MEGABYTE, download_seconds=3600))
    with site.stream("GET", "/sparql", params=LARGE) as slow:
        refused = site.get("/sparql", params=LARGE)
        assert (refused.status_code, refused.headers["retry-after"]) == (503, "10")
        assert ask(site, TITLE).status_code == 200
        assert slow.read().endswith(b"</sparql>")
    with site.stream("GET", "/sparql", params=LARGE) as abandoned:
        assert abandoned.status_code == 200
    assert site.get("/sparql", params=LARGE).content == slow.content


def test_a_slow_reader_makes_room_once_its_time_is_up(serve, example_folder):
    site = serve(example_folder, limits=QueryLimits(download_bytes=MEGABYTE, download_seconds=0))
    with site.stream("GET", "/sparql", params=LARGE) as slow:
        assert site.get("/sparql", params=LARGE).content.endswith(b"</sparql>")
        with pytest.raises(httpx.RemoteProtocolError, match="complete message body"):
            slow.read()


def test_every_ready_query_runs_from_the_page(site):
    assert len(site.page("/sparql").xpath("//nav[h2]//a")) == len(ready_queries())
    for name, query in ready_queries().items():
        values = {parameter.name: parameter.example for parameter in query.parameters}
        if name == "under-subject":
            # Its own example is in the authority file, which this site lacks.
            values = {"subject": "Каталогізація"}
        page = site.page("/sparql", params={"ready": name} | values, headers={"Accept": "text/html"})
        assert page.xpath("//h2[@id='results']"), name
    assert "instance/4" in site.get("/sparql?ready=editions&work=1&format=csv").text
    for wrong in ("ready=editions", "ready=editions&work=nothing", "ready=none"):
        assert site.get(f"/sparql?{wrong}").status_code == 400
