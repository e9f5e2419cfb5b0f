"""Talks to a SPARQL 1.1 store: the Graph Store Protocol for triples, and SPARQL Update."""

import os
import re
from contextlib import AbstractContextManager

import pyoxigraph
import requests

from marcld.client import HttpClient, ServiceError, require_success
from marcld.client.failures import web_address
from marcld.messages import say
from marcld.model.errors import UsageError

USER, PASSWORD, TOKEN = "MARCLD_STORE_USER", "MARCLD_STORE_PASSWORD", "MARCLD_STORE_TOKEN"

_BATCH_SECONDS = 300
# The update that replaces a whole graph copies all of it.
_UPDATE_SECONDS = 6 * 3600
_N_TRIPLES = "application/n-triples"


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
        self._login = (user, os.environ.get(PASSWORD, "")) if user and not token else None
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}

    def __exit__(self, *_: object) -> None:
        self._store.close()
        self._once.close()

    def has(self, graph: str) -> bool:
        """Whether the store has a graph. True also if it will not say."""
        return self._graph_request("HEAD", graph, {"Accept": f"{_N_TRIPLES}, */*;q=0.1"}).status_code != 404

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
        headers = self._headers | {"Content-Type": "application/sparql-update"}
        text, client = " ;\n".join(operations).encode(), self._store if is_repeatable else self._once
        _require_success(client.request("POST", self.update_url, data=text, headers=headers, auth=self._login))

    def _graph_request(
        self, method: str, graph: str, headers: dict[str, str], data: bytes | None = None
    ) -> requests.Response:
        params = {"graph": graph} if graph else {"default": ""}
        return self._store.request(method, params=params, data=data, headers=self._headers | headers, auth=self._login)


def _require_success(response: requests.Response) -> None:
    try:
        require_success(response)
    except ServiceError as error:
        if response.status_code in (401, 403):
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
    """The address for SPARQL Update, where Oxigraph and Fuseki have it."""
    found = re.fullmatch("(.*//.+)/(?:store|data)/?", url)
    if not found:
        raise UsageError(say("publish.needs_update_url"))
    return f"{found[1]}/update"
