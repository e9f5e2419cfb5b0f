"""What the requests share: the catalogue, the caches, the threads and the query workers."""

import asyncio
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from hashlib import blake2b
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import urlsplit

from starlette.requests import Request
from starlette.responses import Response

from marcld.catalog.reading import Reader
from marcld.model.limits import MEGABYTE
from marcld.web.cache import Cache
from marcld.web.services.downloads import Downloads
from marcld.web.services.query_pool import QueryLimits, QueryPool
from marcld.web.visit import LANGUAGE_COOKIE, Reply, Visit

T = TypeVar("T")
View = Callable[[Visit], Reply]

_CACHED_BYTES, _REMEMBERED_VALUES = 64 * MEGABYTE, 20_000
# Enough that one slow page holds up no other. More would only contend for the interpreter.
_THREADS = 2
_YEAR_SECONDS = 365 * 24 * 3600


class Site:
    def __init__(self, folder: str | Path, *, staff: bool = False, limits: QueryLimits | None = None) -> None:
        self.staff = staff
        limits = limits or QueryLimits()
        self.queries = QueryPool(limits)
        self.downloads = Downloads(limits.download_bytes, limits.download_seconds)
        self._reader = Reader(folder)
        self._replies: Cache[tuple[Reply, str]] = Cache(_CACHED_BYTES)
        self._values: Cache[Any] = Cache(_REMEMBERED_VALUES)
        self._threads = ThreadPoolExecutor(_THREADS)
        # Batches to reconcile take long, and wait for each other rather than make the pages wait.
        self._batch_thread = ThreadPoolExecutor(1)
        with self._reader.snapshot() as snapshot:
            self._base = snapshot.config.base

    @property
    def prefix(self) -> str:
        """The path of the catalogue's base, with a slash at each end."""
        return urlsplit(self._base).path

    def close(self) -> None:
        self.queries.close()
        self._threads.shutdown(cancel_futures=True)
        self._batch_thread.shutdown(cancel_futures=True)
        self._reader.close()

    async def visiting(self, request: Request, function: Callable[[Visit], T]) -> T:
        """Calls the function in a thread, with the latest load."""

        def call() -> T:
            with self._reader.snapshot() as snapshot:
                self._base = snapshot.config.base
                return function(Visit(request, snapshot, self._values, staff=self.staff))

        is_batch = request.scope["path"] == "/reconcile" and (request.scope["body"] or request.scope["query_string"])
        return await asyncio.wrap_future((self._batch_thread if is_batch else self._threads).submit(call))

    def endpoint(self, view: View) -> Callable[[Request], Awaitable[Response]]:
        async def respond(request: Request) -> Response:
            return await self.answer(request, view, may_cache=request.method != "POST")

        return respond

    async def answer(self, request: Request, view: View, *, may_cache: bool = False) -> Response:
        def respond(visit: Visit) -> Response:
            address, accept = (request.scope["path"], request.scope["query_string"]), request.headers.get("accept", "")
            key = visit.state, address, accept, visit.language, visit.origin
            found = self._replies.get(key) if may_cache else None
            if not found:
                reply = view(visit)
                found = reply, f'"{blake2b(reply.body, digest_size=12).hexdigest()}"'
                if may_cache and reply.may_cache and reply.status == 200:
                    self._replies.put(key, found, len(reply.body) + len(str(key[1:])) + 500)
            return _response(visit, *found)

        return await self.visiting(request, respond)


def _response(visit: Visit, reply: Reply, tag: str) -> Response:
    headers = {"Vary": "Accept, Accept-Language, Cookie", "Cache-Control": "no-cache"} | dict(reply.headers)
    headers = {name: value for name, value in headers.items() if value}
    response = None
    if reply.status == 200 and visit.request.method != "POST":
        headers["ETag"] = tag
        # A proxy that compresses makes the tag weak.
        known = visit.request.headers.get("if-none-match", "").replace("W/", "").replace(",", " ").split()
        if tag in known or "*" in known:
            response = Response(None, 304, headers)
    response = response or Response(reply.body, reply.status, headers, reply.media_type)
    if visit.parameter("lang") == visit.language:
        response.set_cookie(LANGUAGE_COOKIE, visit.language, _YEAR_SECONDS, path=visit.prefix, httponly=True)
    return response
