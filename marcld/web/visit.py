"""One request, with the load that it sees and the language that it is answered in."""

import json
from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, TypeVar, cast
from urllib.parse import parse_qsl, urlencode, urlsplit

from starlette.requests import Request

from marcld.catalog.reading import Snapshot
from marcld.catalog.search.columns import Columns, LatestColumns
from marcld.catalog.workbench.deciding import Workbench
from marcld.messages import DEFAULT_LANGUAGE
from marcld.model.config import Config
from marcld.text.folding import is_cyrillic
from marcld.web.admission import Caller
from marcld.web.negotiation import asked_language, best_type
from marcld.web.rendering import render
from marcld.web.wording import words_in

T = TypeVar("T")
# Gives the value that is kept under a key, and calls the function if there is none.
Remember = Callable[[Hashable, Callable[[], Any]], Any]

HTML, FORM = "text/html", "application/x-www-form-urlencoded"


class Reply(NamedTuple):
    body: bytes
    media_type: str
    status: int = 200
    # An empty value leaves out a header that is usually sent.
    headers: Mapping[str, str] = {}
    may_cache: bool = True


def json_reply(value: object, status: int = 200) -> Reply:
    return Reply(json.dumps(value).encode(), "application/json", status)


def text_reply(text: str, status: int = 200) -> Reply:
    return Reply(f"{text}\n".encode(errors="replace"), "text/plain", status)


def usual_language(config: Config) -> str:
    """The language for a client that asks for none."""
    return "uk" if config.profile == "ua" or is_cyrillic(config.title) else DEFAULT_LANGUAGE


class Visit:
    def __init__(
        self, request: Request, snapshot: Snapshot, remember: Remember, workbench: Workbench, columns: LatestColumns
    ) -> None:
        self._columns = columns
        self.request, self.snapshot, self.workbench, self._remember = request, snapshot, workbench, remember
        caller: Caller = request.scope["caller"]
        self.user, self.is_logged_in = caller.name, caller.is_logged_in
        # Whether to show the way to the staff pages.
        self.staff = bool(caller.name) or caller.may_inspect
        self.store, self.config, self.base = snapshot.store, snapshot.config, snapshot.config.base
        self.prefix = urlsplit(self.base).path
        # Differs whenever anything shown could.
        self.state = snapshot.graph_path.name, self.config.title, self.config.licence
        self.body: bytes = request.scope["body"]
        self.content_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        sent = [request.scope["query_string"], self.body if self.content_type == FORM else b""]
        self.pairs: list[tuple[str, str]] = [
            pair for text in sent for pair in parse_qsl(text.decode(errors="replace"), True)
        ]
        self._parameters: dict[str, str] = dict(self.pairs)
        self.language = asked_language(request, self.parameter("lang")) or usual_language(self.config)
        self.words = words_in(self.language)
        self.title = self.config.title or self.words["catalogue"]
        self.accept = request.headers.get("accept", "")

    def parameter(self, name: str) -> str:
        return self._parameters.get(name, "")

    def number(self, name: str, least: int = 1) -> int:
        text = self.parameter(name)
        return max(least, int(text)) if text.isdecimal() and len(text) < 10 else least

    @cached_property
    def columns(self) -> Columns:
        """What search counts and sorts by. The first request to ask after a load waits until they are read."""
        return self._columns.of(self.snapshot)

    @cached_property
    def origin(self) -> str:
        """The site's address as this client reaches it: the base behind a proxy, else what the client asked for."""
        headers = self.request.headers
        host = headers.get("host", "")
        is_proxied = any(name == "forwarded" or name.startswith("x-forwarded-") for name in headers)
        return self.base if is_proxied or host in ("", urlsplit(self.base).netloc) else f"http://{host}{self.prefix}"

    def url(self, path: str = "", /, **parameters: object) -> str:
        """An address on the site. It has no host, so that links work under any name that the server is reached by."""
        query = urlencode({name: value for name, value in parameters.items() if value})
        return f"{self.prefix}{path}?{query}" if query else self.prefix + path

    def here(self, **changed: object) -> str:
        return self.url(
            self.request.scope["path"].lstrip("/"), **(self._parameters | {"lang": "", "password": ""} | changed)
        )

    def remembered(self, key: Hashable, compute: Callable[[], T]) -> T:
        """A small value that is costly to find, and holds until the next load."""
        return cast(T, self._remember((self.state, key), compute))

    def page(self, template: str, status: int = 200, **values: object) -> Reply:
        body = render(template, visit=self, t=self.words, url=self.url, **values)
        return Reply(body, HTML, status, {"Content-Language": self.language})

    def problem(self, status: int) -> Reply:
        if best_type(self.accept, ("text/plain", HTML)) == HTML:
            return self.page("problem.html", status, code=status)
        return text_reply(self.words[f"problem-{status}"], status)

    def redirect(self, address: str, status: int) -> Reply:
        return text_reply(address, status)._replace(headers={"Location": address})
