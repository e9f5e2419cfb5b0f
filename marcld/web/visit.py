"""One request, with the load that it sees and the language that it is answered in."""

import json
from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, TypeVar
from urllib.parse import parse_qsl, urlencode, urlsplit

from starlette.requests import Request

from marcld.catalog.reading import Snapshot
from marcld.text.folding import is_cyrillic
from marcld.web.cache import Cache
from marcld.web.negotiation import best_language, best_type
from marcld.web.rendering import render
from marcld.web.wording import LANGUAGES, Words, words_in

T = TypeVar("T")

HTML, FORM = "text/html", "application/x-www-form-urlencoded"
LANGUAGE_COOKIE = "marcld-lang"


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


class Visit:
    def __init__(self, request: Request, snapshot: Snapshot, values: Cache[Any], *, staff: bool) -> None:
        self.request, self.snapshot, self.staff, self._values = request, snapshot, staff, values
        self.store, self.config, self.base = snapshot.store, snapshot.config, snapshot.config.base
        self.prefix = urlsplit(self.base).path
        # Differs whenever anything shown could.
        self.state = snapshot.graph_path.name, self.config.title, self.config.licence
        self.body: bytes = request.scope["body"]
        self.content_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        sent = [request.scope["query_string"], self.body * (self.content_type == FORM)]
        self.pairs: list[tuple[str, str]] = [
            pair for text in sent for pair in parse_qsl(text.decode(errors="replace"), True)
        ]
        self._parameters: dict[str, str] = dict(self.pairs)
        self.language = self._language()
        self.words: Words = words_in(self.language)

    def _language(self) -> str:
        for chosen in (self.parameter("lang"), self.request.cookies.get(LANGUAGE_COOKIE, "")):
            if chosen in LANGUAGES:
                return chosen
        usual = "uk" if self.config.profile == "ua" or is_cyrillic(self.config.title) else "en"
        return best_language(self.request.headers.get("accept-language", ""), LANGUAGES) or usual

    def parameter(self, name: str) -> str:
        return self._parameters.get(name, "")

    def number(self, name: str, least: int = 1) -> int:
        text = self.parameter(name)
        return max(least, int(text)) if text.isdecimal() and len(text) < 10 else least

    @property
    def title(self) -> str:
        return self.config.title or self.words["catalogue"]

    @property
    def accept(self) -> str:
        return self.request.headers.get("accept", "")

    @cached_property
    def origin(self) -> str:
        """The site's address as this client reaches it: the base behind a proxy, else what the client asked for."""
        headers = self.request.headers
        host = headers.get("host", "")
        is_proxied = any(name == "forwarded" or name.startswith("x-forwarded-") for name in headers)
        return self.base if is_proxied or host in ("", urlsplit(self.base).netloc) else f"http://{host}{self.prefix}"

    def url(self, path: str = "", /, **parameters: object) -> str:
        """Has no host, so that links work under any name that the server is reached by."""
        if not parameters:
            return self.prefix + path
        query = urlencode({name: value for name, value in parameters.items() if value})
        return f"{self.prefix}{path}{query and '?'}{query}"

    def here(self, **changed: object) -> str:
        return self.url(self.request.scope["path"].lstrip("/"), **(self._parameters | {"lang": ""} | changed))

    def remembered(self, key: Hashable, compute: Callable[[], T]) -> T:
        """A small value that is costly to find, and holds until the next load."""
        value: T | None = self._values.get((self.state, key))
        if value is None:
            value = compute()
            self._values.put((self.state, key), value)
        return value

    def page(self, template: str, status: int = 200, **values: object) -> Reply:
        body = render(template, visit=self, t=self.words, url=self.url, **values)
        return Reply(body, HTML, status, {"Content-Language": self.language})

    def problem(self, status: int) -> Reply:
        if best_type(self.accept, ("text/plain", HTML)) == HTML:
            return self.page("problem.html", status, code=status)
        return text_reply(self.words[f"problem-{status}"], status)

    def redirect(self, address: str, status: int) -> Reply:
        return text_reply(address, status)._replace(headers={"Location": address})
