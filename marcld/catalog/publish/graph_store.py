"""Talks to a SPARQL 1.1 store: the Graph Store Protocol for triples, and SPARQL Update."""

import os
import re
from contextlib import AbstractContextManager
from typing import Any

import pyoxigraph
import requests
from requests.auth import AuthBase

from marcld.client import HttpClient, ServiceError, require_success
from marcld.client.failures import web_address
from marcld.client.login import login_for
from marcld.messages import say
from marcld.model.errors import UsageError

USER, PASSWORD, TOKEN = "MARCLD_STORE_USER", "MARCLD_STORE_PASSWORD", "MARCLD_STORE_TOKEN"

_BATCH_SECONDS = 300
# The update that replaces a whole graph copies all of it.
_UPDATE_SECONDS = 6 * 3600
_N_TRIPLES = "application/n-triples"
_NEEDS_LOGIN = (401, 403)
# How a graph store's address ends, and how the update address beside it does: in Oxigraph, Fuseki and Virtuoso.
_UPDATE_BESIDE = {"store": "update", "data": "update", "sparql-graph-crud-auth": "sparql-auth"}
# Virtuoso refuses a transaction over 50 MB. With this before an operation on whole graphs, it commits as it goes.
# A request that both deletes and adds then silently loses triples, so each operation goes apart.
_VIRTUOSO_COMMITTING = "DEFINE sql:log-enable 3\n"
_ON_WHOLE_GRAPHS = ("ADD ", "DROP ")
# It also gives a request only a minute.
_MOST_DELETED_IN_VIRTUOSO, _MOST_ADDED_IN_VIRTUOSO = 5000, 250_000


class GraphStore(AbstractContextManager["GraphStore"]):
    """A store's two addresses. A graph is named by its IRI, and the default graph by the empty string."""

    def __init__(self, url: str, update_url: str | None = None, *, contact: str = "") -> None:
        self.url = _checked(url)
        self.update_url = _checked(update_url or _update_url_beside(url))
        self._store = HttpClient(url, contact=contact, timeout=_BATCH_SECONDS)
        # An update whose reply was lost may have been applied, so only the caller can say whether to repeat it.
        self._once = HttpClient(self.update_url, contact=contact, timeout=_UPDATE_SECONDS, retries=0)
        user, token = os.environ.get(USER), os.environ.get(TOKEN, "").strip()
        if not re.fullmatch("[!-~]*", token):
            raise UsageError(say("publish.bad_token", token=TOKEN))
        self._account = (user, os.environ.get(PASSWORD, "")) if user and not token else None
        self._login: AuthBase | None = None
        self._is_virtuoso = "/sparql-graph-crud" in url
        self.has_default_graph = not self._is_virtuoso
        # How many triples one operation may delete or add, if there is a limit.
        self.most_deleted = _MOST_DELETED_IN_VIRTUOSO if self._is_virtuoso else None
        self.most_added = _MOST_ADDED_IN_VIRTUOSO if self._is_virtuoso else None
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}

    def __exit__(self, *_: object) -> None:
        self._store.close()
        self._once.close()

    def has(self, graph: str) -> bool | None:
        """Whether the store has a graph. None if it will not say."""
        reply = self._graph_request("HEAD", graph, {"Accept": f"{_N_TRIPLES}, */*;q=0.1"})
        return reply.ok if reply.ok or reply.status_code == 404 else None

    def read(self, graph: str) -> list[pyoxigraph.Quad]:
        """All the triples of a small graph."""
        response = self._graph_request("GET", graph, {"Accept": f"{_N_TRIPLES}, text/turtle"})
        if response.status_code == 404:
            return []
        _require_success(response)
        try:
            return list(pyoxigraph.parse(response.content, pyoxigraph.RdfFormat.TURTLE))
        except SyntaxError:
            raise ServiceError(say("publish.not_rdf", url=self.url)) from None

    def write(self, graph: str, triples: bytes, *, is_new: bool = False) -> None:
        """Adds triples to a graph. It is safe to repeat, since marcld's graphs have no blank nodes."""
        _require_success(self._graph_request("PUT" if is_new else "POST", graph, {"Content-Type": _N_TRIPLES}, triples))

    def update(self, operations: list[str], *, is_repeatable: bool = True) -> None:
        """Applies the operations in order, and stops at one that fails. Those before it may or may not last."""
        headers = {"Content-Type": "application/sparql-update"}
        for text in operations if self._is_virtuoso else [" ;\n".join(operations)]:
            prologue = _VIRTUOSO_COMMITTING if self._is_virtuoso and text.startswith(_ON_WHOLE_GRAPHS) else ""
            # A large graph takes more than its minute to drop, but what has gone stays gone.
            client = self._store if is_repeatable or text.startswith("DROP SILENT ") else self._once
            _require_success(self._request(client, "POST", self.update_url, headers, data=(prologue + text).encode()))

    def _graph_request(
        self, method: str, graph: str, headers: dict[str, str], data: bytes | None = None
    ) -> requests.Response:
        params = {"graph": graph} if graph else {"default": ""}
        return self._request(self._store, method, self.url, headers, params=params, data=data)

    def _request(
        self, client: HttpClient, method: str, url: str, headers: dict[str, str], **sent: Any
    ) -> requests.Response:
        """The password goes only once the store has asked, and so has said in what form."""
        response = client.request(method, url, headers=self._headers | headers, auth=self._login, **sent)
        if response.status_code in _NEEDS_LOGIN and self._account and not self._login:
            self._login = login_for(response, *self._account)
            return self._request(client, method, url, headers, **sent)
        return response


def _require_success(response: requests.Response) -> None:
    try:
        require_success(response)
    except ServiceError as error:
        if response.status_code in _NEEDS_LOGIN:
            advice = say("publish.needs_login", error=error, user=USER, password=PASSWORD, token=TOKEN)
            raise ServiceError(advice, is_refusal=True) from None
        raise


def _checked(url: str) -> str:
    parts = web_address(url, "publish.bad_address")
    if "@" in parts.netloc:
        raise UsageError(say("publish.login_in_address", user=USER, password=PASSWORD))
    if re.search("(?:^|&)(?:graph=|default$)", parts.query):
        raise UsageError(say("publish.graph_in_address"))
    return url


def _update_url_beside(url: str) -> str:
    found = re.fullmatch(f"(.*//.+)/({'|'.join(_UPDATE_BESIDE)})/?", url)
    if not found:
        raise UsageError(say("publish.needs_update_url"))
    return f"{found[1]}/{_UPDATE_BESIDE[found[2]]}"
