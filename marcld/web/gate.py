"""What every request passes first: the base's path, the limit on size, CORS and the protective headers."""

import re
from collections.abc import MutableMapping
from typing import Any
from urllib.parse import quote

from starlette.datastructures import Headers
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from marcld.messages import Message
from marcld.model import limits
from marcld.web.site import Site

LONGEST_ADDRESS = 32_768

# The site has no scripts, so the browser is told to run none.
_ALWAYS = [
    (b"content-security-policy", b"default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'"),
    (b"x-content-type-options", b"nosniff"),
]
_CORS = [(b"access-control-allow-origin", b"*"), (b"access-control-expose-headers", b"ETag, Link, Location")]
_PREFLIGHT = {
    "Allow": "GET, HEAD, POST, OPTIONS",
    "Access-Control-Allow-Methods": "GET, HEAD, POST, OPTIONS",
    "Access-Control-Allow-Headers": "*",
    "Access-Control-Max-Age": "86400",
}
# OpenRefine puts a whole ID such as `agent/KEY` into an address as one encoded piece.
_ENCODED_ID = re.compile("^(agent|subject|hub)%2F", re.I)
_ESCAPE = re.compile("%[0-9a-f]{2}", re.I)


class Gate:
    def __init__(self, app: ASGIApp, site: Site) -> None:
        self._app, self._site = app, site

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        scope = {**scope, "path": self._own_path(scope["raw_path"])}
        added = _ALWAYS if scope["path"].startswith("/staff/") else _ALWAYS + _CORS

        async def send_with_headers(message: MutableMapping[str, Any]) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *added]
            await send(message)

        app: ASGIApp = self._app
        if scope["method"] == "OPTIONS":
            app = Response(None, 204, _PREFLIGHT)
        elif len(scope["raw_path"]) + len(scope["query_string"]) > LONGEST_ADDRESS:
            app = self._site.refusal(Request(scope), 414, Message("request.long_address", {"most": LONGEST_ADDRESS}))
        elif (body := await _body(scope, receive)) is None:
            app = self._site.refusal(Request(scope), 413, Message("request.long_body", {"most": limits.REQUEST_BYTES}))
        else:
            scope["body"] = body
        await app(scope, receive, send_with_headers)

    def _own_path(self, raw: bytes) -> str:
        """The path below the base's, which a proxy may have cut off. It stays encoded: an ID may hold a slash."""
        path, prefix = (
            _ESCAPE.sub(lambda escape: escape[0].upper(), text)
            for text in (quote(raw, safe="!$%&'()*+,/:;=@~"), self._site.prefix)
        )
        rest = path[len(prefix) :] if f"{path}/".startswith(prefix) else path[1:]
        return "/" + _ENCODED_ID.sub(r"\1/", rest)


async def _body(scope: Scope, receive: Receive) -> bytes | None:
    """A request's body. None if it is too long, whether or not its length was declared."""
    declared = Headers(scope=scope).get("content-length", "")
    if declared.isdecimal() and int(declared) > limits.REQUEST_BYTES:
        return None
    body = bytearray()
    while len(body) <= limits.REQUEST_BYTES:
        message = await receive()
        body += message.get("body", b"")
        if not message.get("more_body"):
            break
    return bytes(body) if len(body) <= limits.REQUEST_BYTES else None
