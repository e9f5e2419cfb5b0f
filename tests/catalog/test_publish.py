"""Against Oxigraph's server and Virtuoso, behind a gateway that can be told to fail."""

import base64
import json
import os
import shutil
import subprocess
import sys
import threading
import time
from contextlib import closing
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pyoxigraph
import pytest
import rdflib
import requests
from rdflib import DCTERMS, RDF, VOID

import marcld
from marcld.catalog.load import deriving
from marcld.catalog.publish import graph_store
from marcld.catalog.publish.graph_store import GraphStore
from marcld.catalog.publish.publishing import publish
from marcld.catalog.query.ready import ready_queries
from marcld.catalog.reading import Reader
from marcld.client import ServiceError
from tests.catalog import stores
from tests.catalog.test_query_answers import folder as folder
from tests.support import BASE

N_TRIPLES = pyoxigraph.RdfFormat.N_TRIPLES
FIRST = """
001 1
100 1# $a Франко, Іван
245 10 $a Мойсей "поема" } ; DROP ALL \\

001 2
245 00 $a Стаття
773 0# $w 3
"""
HOST = "LDR nas\n001 3\n245 00 $a Журнал"
RETITLED = "001 1\n245 00 $a Інша назва"


IN_BOTH = pytest.mark.parametrize("server", ["oxigraph", "virtuoso"], indirect=True)


@pytest.fixture(scope="module")
def oxigraph(tmp_path_factory):
    with stores.oxigraph(tmp_path_factory.mktemp("oxigraph")) as running:
        yield running


@pytest.fixture(scope="module")
def virtuoso(tmp_path_factory):
    with stores.virtuoso(tmp_path_factory.mktemp("virtuoso")) as running:
        yield running


@pytest.fixture
def server(request):
    return request.getfixturevalue(getattr(request, "param", "oxigraph"))


class Gateway(ThreadingHTTPServer):
    """`before` and `after` see each request. By returning a status, they answer in the store's place."""

    def __init__(self, behind):
        super().__init__(("127.0.0.1", 0), Forwarder)
        self.behind, self.url = behind, f"http://127.0.0.1:{self.server_port}{behind.graph_store}"
        self.before = self.after = lambda request: None
        self.seen, self.update = [], behind.update

    def triples(self, graph=BASE):
        reply = requests.get(
            self.behind.address + self.behind.graph_store,
            params={"graph": graph} if graph else "default",
            headers={"Accept": N_TRIPLES.media_type},
            auth=self.behind.login,
        )
        return {quad.triple for quad in pyoxigraph.parse(reply.content, N_TRIPLES)} if reply.ok else set()

    def graphs(self):
        """Those with triples, apart from a store's own."""
        reply = self.behind.ask("SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }", "application/sparql-results+json")
        names = {row["g"]["value"] for row in json.loads(reply)["results"]["bindings"]}
        return {name for name in names if name.startswith(("urn:marcld:", "urn:other", BASE))}


class Forwarder(BaseHTTPRequestHandler):
    def forward(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.is_swap = b"DROP GRAPH" in self.body
        self.is_filling = b"ADD GRAPH" in self.body
        self.is_batch = self.command == "POST" and self.path.endswith("added")
        self.server.seen.append(self)
        status, content, challenge = self.server.before(self), b"", None
        if not status:
            headers = {name: self.headers[name] for name in ("Accept", "Content-Type", "Authorization")}
            url = self.server.behind.address + self.path
            reply = requests.request(self.command, url, data=self.body, headers=headers)
            status, content = self.server.after(self) or reply.status_code, reply.content
            challenge = reply.headers.get("WWW-Authenticate")
        self.send_response(status)
        if challenge:
            self.send_header("WWW-Authenticate", challenge)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    def apply_up_to_filling(self):
        """As far as a store without transactions may get: the old triples have gone, and the new have not come."""
        *before, _ = self.body.decode().split(" ;\nADD ")
        for operations in before:
            self.server.update(operations)

    do_GET = do_HEAD = do_PUT = do_POST = forward

    def log_message(self, *_):
        pass


@pytest.fixture
def store(server, monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda seconds: None)
    monkeypatch.setattr(graph_store, "_MOST_DELETED_IN_VIRTUOSO", 20)
    monkeypatch.setattr(graph_store, "_MOST_ADDED_IN_VIRTUOSO", 60)
    if server.login:
        monkeypatch.setenv("MARCLD_STORE_USER", stores.USER)
        monkeypatch.setenv("MARCLD_STORE_PASSWORD", stores.PASSWORD)
    with Gateway(server) as gateway:
        gateway.update(" ; ".join(f"DROP SILENT GRAPH <{name}>" for name in [*gateway.graphs(), BASE]))
        threading.Thread(target=gateway.serve_forever, args=(0.01,)).start()
        yield gateway
        gateway.shutdown()


@pytest.fixture
def library(tmp_path, write_lines, store):
    class Library:
        folder = tmp_path / "catalog"

        def load(self, lines, **options):
            with marcld.Catalog(self.folder) as catalog:
                catalog.load(write_lines(lines), **options)

        def publish(self, graph=BASE, **options):
            with closing(Reader(self.folder)) as reader, reader.snapshot() as snapshot, GraphStore(store.url) as target:
                return publish(snapshot, target, graph, **options)

        def triples(self):
            with marcld.Catalog(self.folder) as catalog:
                catalog.export(tmp_path / "export.nt")
            # Through a store, which rewrites some literals as the server does.
            loaded = pyoxigraph.Store()
            loaded.load(path=tmp_path / "export.nt")
            return {quad.triple for quad in loaded}

    found = Library()
    found.load(FIRST, base=BASE)
    return found


@pytest.mark.parametrize(
    ("server", "graph"), [("oxigraph", BASE), ("oxigraph", ""), ("virtuoso", BASE)], indirect=["server"]
)
def test_the_whole_graph_goes_first_and_then_only_changes(library, store, graph):
    store.update("INSERT DATA { GRAPH <urn:other> { <urn:a> <urn:b> 1 } }")
    assert library.publish(graph, batch=20) == (True, 0, len(library.triples()))
    assert store.triples(graph) == library.triples()
    before = library.triples()
    # The second of these undoes part of the first.
    library.load(f"{HOST}\n\n{RETITLED}")
    library.load(FIRST)
    after = library.triples()
    assert library.publish(graph, dry_run=True) == (False, len(before - after), len(after - before))
    assert store.triples(graph) == before
    assert library.publish(graph, batch=5) == (False, len(before - after), len(after - before))
    assert store.triples(graph) == after
    assert len(store.graphs() - {graph, "urn:other"}) == 1
    assert len(store.triples("urn:other")) == 1


def test_nothing_is_written_when_the_store_is_up_to_date(library, store):
    library.publish()
    store.seen.clear()
    assert library.publish() == (False, 0, 0)
    assert {request.command for request in store.seen} == {"GET", "HEAD"}


@pytest.mark.parametrize("is_first", [True, False], ids=["whole", "changes"])
def test_readers_see_the_old_graph_or_the_new(library, store, is_first):
    library.publish()
    old, states = store.triples(), []
    library.load(f"{HOST}\n\n{RETITLED}")
    store.after = lambda request: states.append(store.triples())
    library.publish(whole=is_first, batch=10)
    assert len(states) > 8
    assert states == [old] * (len(states) - 4) + [library.triples()] * 4


@IN_BOTH
@pytest.mark.parametrize("failing", ["is_batch", "is_swap"])
def test_a_failure_leaves_the_public_graph_and_the_next_run_mends_it(library, store, failing):
    library.publish()
    old = store.triples()
    library.load(f"{HOST}\n\n{RETITLED}")
    store.seen.clear()
    # Once down, it stays down, so the staging graphs cannot be cleared.
    store.before = lambda request: 503 if any(getattr(seen, failing) for seen in store.seen) else None
    with pytest.raises(ServiceError, match="503"):
        library.publish(batch=10)
    assert store.triples() == old
    assert len(store.graphs()) > 2
    store.before = lambda request: None
    assert not library.publish().is_whole
    assert store.triples() == library.triples()
    assert len(store.graphs()) == 2


@pytest.mark.parametrize("moment", ["before", "after"])
def test_a_request_or_a_reply_that_is_lost_once_does_no_harm(library, store, moment):
    def fail_once(request):
        return 502 if sum((seen.path, seen.body) == (request.path, request.body) for seen in store.seen) == 1 else None

    setattr(store, moment, fail_once)
    library.publish(batch=30)
    assert store.triples() == library.triples()
    assert sum(request.is_swap for request in store.seen) == (2 if moment == "before" else 1)


@IN_BOTH
@pytest.mark.parametrize("moment", ["is_batch", "is_filling"])
def test_a_run_that_is_killed_halfway_is_repaired_by_the_next(library, store, cli, moment):
    def kill(request):
        if not getattr(request, moment):
            return None
        if request.is_filling:
            request.apply_up_to_filling()
        process.kill()
        return 502

    library.publish()
    old, store.before = store.triples(), kill
    library.load(f"{HOST}\n\n{RETITLED}")
    arguments = "publish", "--catalog", library.folder, store.url, "--batch", "10"
    process = subprocess.Popen([sys.executable, "-m", "marcld", *arguments])
    assert process.wait() != 0
    assert store.triples() == (old if moment == "is_batch" else old & library.triples())
    store.before = lambda request: None
    assert ("An earlier run stopped" in cli(*arguments).stderr) == (moment == "is_filling")
    assert (store.triples(), len(store.graphs())) == (library.triples(), 2)
    assert library.publish() == (False, 0, 0)


@IN_BOTH
def test_a_swap_that_fails_midway_says_what_readers_see(library, store):
    def fail_midway(request):
        if request.is_filling:
            request.apply_up_to_filling()
        return 500 if request.is_filling else None

    store.before = fail_midway
    with pytest.raises(ServiceError, match="readers may see only part"):
        library.publish()
    store.before = lambda request: None
    assert library.publish().is_whole
    assert (store.triples(), len(store.graphs())) == (library.triples(), 2)


def test_a_store_that_drops_absent_graphs_never_keeps_a_false_note(library, store):
    def overtake(request):
        if request.is_swap:
            store.before = lambda request: None
            library.publish()
            request.body = request.body.replace(b"DROP GRAPH", b"DROP SILENT GRAPH")

    store.before = overtake
    with pytest.raises(ServiceError, match="taken over"):
        library.publish()
    assert library.publish().is_whole
    assert store.triples() == library.triples()


@IN_BOTH
def test_a_run_that_another_overtakes_changes_nothing(library, store):
    def overtake(request):
        if request.is_swap:
            store.before = lambda request: None
            library.load(HOST)
            library.publish()

    store.before = overtake
    with pytest.raises(ServiceError, match="taken over"):
        library.publish()
    assert store.triples() == library.triples()


@IN_BOTH
def test_everything_goes_again_when_changes_would_not_do(library, store, monkeypatch, tmp_path):
    def assert_sent_whole():
        assert library.publish().is_whole
        assert store.triples() == library.triples()

    library.publish()
    store.update(f"DROP SILENT GRAPH <{BASE}>")
    assert_sent_whole()

    library.load(HOST, profile="ua")  # A new setting rebuilds the catalogue.
    assert_sent_whole()

    shutil.copytree(library.folder, tmp_path / "backup")
    library.load(RETITLED)
    library.publish()
    library.folder = tmp_path / "backup"
    library.load("001 7\n245 00 $a Після відновлення")
    assert_sent_whole()

    monkeypatch.setattr(deriving, "_LOADS_IN_JOURNAL", 1)
    library.load(RETITLED)
    library.load(FIRST)
    assert_sent_whole()


def test_a_rollback_is_published_as_a_change(library, store):
    old = library.triples()
    library.load(HOST)
    library.publish()
    with marcld.Catalog(library.folder) as catalog:
        catalog.rollback()
    assert not library.publish().is_whole
    assert store.triples() == old


@pytest.mark.parametrize(
    ("variables", "header"),
    [
        (
            {"MARCLD_STORE_USER": "бібліотека", "MARCLD_STORE_PASSWORD": "таємно"},
            "Basic " + base64.b64encode("бібліотека:таємно".encode()).decode(),
        ),
        ({"MARCLD_STORE_TOKEN": "abc.123"}, "Bearer abc.123"),
    ],
    ids=["login", "token"],
)
def test_credentials_come_from_the_environment(library, store, run, variables, header):
    store.before = lambda request: None if request.headers["Authorization"] == header else 401
    refused = run("publish", "--catalog", library.folder, store.url)
    assert refused.returncode == 2
    assert "MARCLD_STORE_USER" in refused.stderr
    assert not store.graphs()
    done = run("publish", "--catalog", library.folder, store.url, env=os.environ | variables)
    assert (done.returncode, f"<{BASE}> was replaced" in done.stderr) == (0, True)
    assert store.triples() == library.triples()


@pytest.mark.parametrize("server", ["virtuoso"], indirect=True)
def test_virtuoso_is_never_sent_the_password_itself(library, store, monkeypatch):
    library.publish()
    assert {request.headers.get("Authorization", "none").split()[0] for request in store.seen} == {"none", "Digest"}
    with pytest.raises(marcld.UsageError, match="no default graph"):
        library.publish("")
    monkeypatch.setenv("MARCLD_STORE_USER", "невідомий")
    with pytest.raises(ServiceError, match=r"401.*MARCLD_STORE_USER"):
        library.publish()


@pytest.mark.parametrize(
    ("url", "advice"),
    [
        ("http://me:secret@127.0.0.1/store", "MARCLD_STORE_USER"),
        ("127.0.0.1/store", "http://"),
        ("http://127.0.0.1/graphs", "--update-url"),
        ("http://127.0.0.1/store?graph=urn:a", "--graph"),
    ],
)
def test_an_unusable_address_is_refused_before_any_request(url, advice):
    with pytest.raises(marcld.UsageError, match=advice) as error:
        GraphStore(url)
    assert "secret" not in str(error.value)


@pytest.fixture(scope="module")
def answering(oxigraph, virtuoso, folder):
    """Both stores, with the example catalogue in the graph `urn:example`."""
    with pytest.MonkeyPatch.context() as patch, closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        patch.setenv("MARCLD_STORE_USER", stores.USER)
        patch.setenv("MARCLD_STORE_PASSWORD", stores.PASSWORD)
        for server in (oxigraph, virtuoso):
            with GraphStore(server.address + server.graph_store) as target:
                publish(snapshot, target, "urn:example")
    return oxigraph, virtuoso


@pytest.mark.parametrize("ready", ready_queries().values(), ids=ready_queries())
def test_a_ready_query_gives_the_same_rows_in_both_stores(answering, folder, cli, ready):
    def rows(server):
        found = json.loads(server.ask(text, "application/sparql-results+json", "urn:example"))["results"]["bindings"]
        # SPARQL leaves the order of texts with language tags to the store.
        return sorted(sorted((name, term["value"]) for name, term in row.items()) for row in found)

    values = [f"{one.name}={one.example}" for one in ready.parameters]
    text = cli("query", "--catalog", folder, ready.name, *values, "--print").stdout
    in_oxigraph, in_virtuoso = map(rows, answering)
    assert in_oxigraph == in_virtuoso != []


def test_a_graph_name_cannot_carry_an_update(library, store):
    with pytest.raises(marcld.UsageError, match="--graph"):
        library.publish("urn:a> ; DROP ALL ; #")
    assert not store.seen


def test_void_gives_the_licence_and_true_counts(example, tmp_path, run):
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(example, config=example.with_name("marcld.toml"))
        graph = catalog.graph + rdflib.Graph()
    assert run("publish", "--catalog", tmp_path / "catalog", "--void", tmp_path / "void.ttl").returncode == 0
    void = rdflib.Graph().parse(tmp_path / "void.ttl")
    dataset = void.value(None, RDF.type, VOID.Dataset)
    assert dataset.toPython() == void.value(dataset, VOID.uriSpace).value
    assert "creativecommons" in void.value(dataset, DCTERMS.license)
    assert void.value(dataset, VOID.triples).value == len(graph)
    assert void.value(dataset, VOID.properties).value == len(set(graph.predicates()))
    counts = {
        void.value(part, VOID["class"]): void.value(part, VOID.entities).value
        for part in void.objects(dataset, VOID.classPartition)
    }
    assert counts == {kind: len(set(graph.subjects(RDF.type, kind))) for kind in graph.objects(None, RDF.type)}
