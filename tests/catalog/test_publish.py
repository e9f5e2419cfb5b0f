"""Against a real Oxigraph server, behind a gateway that can be told to fail."""

import base64
import os
import shutil
import socket
import subprocess
import sys
import threading
import time
from contextlib import closing
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pyoxigraph
import pytest
import rdflib
import requests
from rdflib import DCTERMS, RDF, VOID

import marcld
from marcld.catalog.load import deriving
from marcld.catalog.publish.graph_store import GraphStore
from marcld.catalog.publish.publishing import publish
from marcld.catalog.reading import Reader
from marcld.client import ServiceError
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


@pytest.fixture(scope="module")
def oxigraph():
    program = shutil.which("oxigraph", path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ.get('PATH', '')}")
    if not program:
        pytest.skip("the Oxigraph server is absent: pip install oxigraph")
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    with subprocess.Popen([program, "serve", "--bind", address], stderr=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                try:
                    requests.get(f"http://{address}/", timeout=30)
                    break
                except requests.ConnectionError:
                    time.sleep(0.05)
            yield f"http://{address}"
        finally:
            server.kill()


class Gateway(ThreadingHTTPServer):
    """`before` and `after` see each request. By returning a status, they answer in the store's place."""

    def __init__(self, behind):
        super().__init__(("127.0.0.1", 0), Forwarder)
        self.behind, self.url = behind, f"http://127.0.0.1:{self.server_port}/store"
        self.before = self.after = lambda request: None
        self.seen = []

    def triples(self, graph=BASE):
        reply = requests.get(
            f"{self.behind}/store",
            params={"graph": graph} if graph else "default",
            headers={"Accept": N_TRIPLES.media_type},
        )
        return {quad.triple for quad in pyoxigraph.parse(reply.content, N_TRIPLES)} if reply.ok else set()

    def graphs(self):
        query = {"query": "SELECT ?g { GRAPH ?g {} }"}
        return set(requests.get(f"{self.behind}/query", query, headers={"Accept": "text/csv"}).text.split()[1:])

    def update(self, text):
        requests.post(f"{self.behind}/update", {"update": text}).raise_for_status()


class Forwarder(BaseHTTPRequestHandler):
    def forward(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.is_swap = self.body.startswith(b"DROP GRAPH")
        self.is_batch = self.command == "POST" and self.path.startswith("/store")
        self.server.seen.append(self)
        status, content = self.server.before(self), b""
        if not status:
            headers = {name: self.headers[name] for name in ("Accept", "Content-Type")}
            reply = requests.request(self.command, self.server.behind + self.path, data=self.body, headers=headers)
            status, content = self.server.after(self) or reply.status_code, reply.content
        self.send_response(status)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_HEAD = do_PUT = do_POST = forward

    def log_message(self, *_):
        pass


@pytest.fixture
def store(oxigraph, monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda seconds: None)
    with Gateway(oxigraph) as gateway:
        gateway.update("DROP ALL")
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


@pytest.mark.parametrize("graph", [BASE, ""], ids=["named", "default"])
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
    assert states == [old] * (len(states) - 2) + [library.triples()] * 2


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


def test_everything_goes_again_when_changes_would_not_do(library, store, monkeypatch, tmp_path):
    def assert_sent_whole():
        assert library.publish().is_whole
        assert store.triples() == library.triples()

    library.publish()
    store.update(f"DROP GRAPH <{BASE}>")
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
