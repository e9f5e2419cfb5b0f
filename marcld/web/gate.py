"""What every request passes first: the base's path, the limit on size, the staff's guard, and the headers."""

import logging
import re
from collections.abc import MutableMapping
from typing import Any
from urllib.parse import quote, urlencode

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from marcld.graph.owners import KIND_OF_SEGMENT
from marcld.messages import Message
from marcld.model import limits
from marcld.model.errors import MarcldError
from marcld.web.admission import Caller, is_from_other_site
from marcld.web.site import Site

LONGEST_ADDRESS = 32_768

# The public pages have no scripts, so the browser is told to run none.
_POLICY = "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'"
_PUBLIC_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": "ETag, Link, Location",
}
# In another site's frame, a cataloguer could be led to press a button unawares.
_STAFF_POLICY = "script-src 'self'; connect-src 'self'; form-action 'self'; frame-ancestors 'none'"
_STAFF_HEADERS = {
    "Content-Security-Policy": f"{_POLICY}; {_STAFF_POLICY}",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "X-Robots-Tag": "noindex",
}
_INSPECTED = re.compile(f"/staff/({'|'.join(KIND_OF_SEGMENT)})/[^/]+")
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
        scope["is_staff"] = scope["path"].startswith("/staff/")
        scope["caller"] = Caller()

        async def send_with_headers(message: MutableMapping[str, Any]) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_STAFF_HEADERS if scope["is_staff"] else _PUBLIC_HEADERS)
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
            if self._site.staff:
                app = self._turned_away(Request(scope)) or app
        await app(scope, receive, send_with_headers)

    def _turned_away(self, request: Request) -> Response | None:
        """Notes who is calling. Gives the answer to a request for a staff page that may not have it."""
        site, scope, is_reading = self._site, request.scope, request.method in ("GET", "HEAD")
        try:
            caller = scope["caller"] = site.admission.caller(request, site.base)
        except MarcldError as error:
            if not scope["is_staff"]:
                return None
            logging.getLogger(__name__).error("%s", error)
            return site.refusal(request, 503, Message("request.unavailable"))
        if not scope["is_staff"]:
            return None
        if not is_reading and is_from_other_site(request, site.base):
            return site.refusal(request, 403, Message("login.other_site"))
        if caller.name or (caller.may_inspect and is_reading and _INSPECTED.fullmatch(scope["path"])):
            return None
        if not caller.must_log_in:
            return site.refusal(request, 403, Message("login.no_users"))
        if scope["path"] == "/staff/login":
            return None
        wanted = f"{scope['path'][1:]}?{scope['query_string'].decode('latin-1')}".removesuffix("?")
        query = f"?{urlencode({'next': wanted})}" if is_reading else ""
        return RedirectResponse(f"{site.prefix}staff/login{query}", 303)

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
