"""Real SPARQL stores on loopback, for the tests and the benchmark of `publish`."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest
import requests
from requests.auth import HTTPDigestAuth

USER, PASSWORD = "publisher", "таємно"

# The limits under [SPARQL] are those that Virtuoso is shipped with.
_VIRTUOSO_INI = """\
[Database]
DatabaseFile = virtuoso.db
[Parameters]
ServerPort = {sql}
DisableUnixSocket = 1
CaseMode = 2
NumberOfBuffers = {buffers}
[HTTPServer]
ServerPort = {http}
ServerThreads = 10
[SPARQL]
ResultSetMaxRows = 10000
MaxQueryCostEstimationTime = 400
MaxQueryExecutionTime = 60
"""
_VIRTUOSO_USER = f"""\
DB.DBA.USER_CREATE('{USER}', '{PASSWORD}');
GRANT SPARQL_UPDATE TO "{USER}";
DB.DBA.RDF_DEFAULT_USER_PERMS_SET('{USER}', 15);
"""


class Server(NamedTuple):
    address: str
    graph_store: str
    updates: str
    queries: str
    login: HTTPDigestAuth | None = None

    def update(self, text):
        requests.post(self.address + self.updates, {"update": text}, auth=self.login).raise_for_status()

    def ask(self, query, accept, graph=None):
        form = {"query": query, "default-graph-uri": graph}
        reply = requests.post(self.address + self.queries, form, headers={"Accept": accept})
        assert reply.ok, reply.text[:500]
        return reply.content


def _program(*names):
    folders = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    return next(filter(None, (shutil.which(name, path=folders) for name in names)), None)


def _free_addresses():
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        return [f"127.0.0.1:{free.getsockname()[1]}" for free in (one, other)]


@contextmanager
def _running(command, address, folder):
    with (
        (folder / "output.txt").open("wb") as output,
        subprocess.Popen(command, cwd=folder, stdout=output, stderr=output) as server,
    ):
        try:
            while True:
                assert server.poll() is None, (folder / "output.txt").read_text(errors="replace")
                try:
                    requests.get(f"http://{address}/", timeout=300)
                    break
                except requests.ConnectionError:
                    time.sleep(0.05)
            yield
        finally:
            server.kill()


@contextmanager
def oxigraph(folder):
    if not (program := _program("oxigraph")):
        pytest.skip("the Oxigraph server is absent: pip install oxigraph")
    address, _ = _free_addresses()
    with _running([program, "serve", "--bind", address], address, folder):
        yield Server(f"http://{address}", "/store", "/update", "/query")


@contextmanager
def virtuoso(folder, buffers=10_000):
    if not (program := _program("virtuoso-t")):
        pytest.skip("Virtuoso is absent: on Debian, apt-get install virtuoso-opensource-7-bin")
    sql, http = _free_addresses()
    (folder / "virtuoso.ini").write_text(_VIRTUOSO_INI.format(sql=sql, http=http, buffers=buffers))
    (folder / "user.sql").write_text(_VIRTUOSO_USER, encoding="utf-8")
    with _running([program, "-f", "-c", "virtuoso.ini"], http, folder):
        # Debian renames the client, since unixODBC has an `isql` too. A new database's administrator is `dba`.
        client = _program("isql-vt") or Path(program).with_name("isql")
        subprocess.run([client, sql, "dba", "dba", "user.sql"], cwd=folder, check=True, capture_output=True)
        login = HTTPDigestAuth(USER, PASSWORD)
        yield Server(f"http://{http}", "/sparql-graph-crud-auth", "/sparql-auth", "/sparql", login)
