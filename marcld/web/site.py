"""What the requests share: the catalogue, the caches, the threads and the query workers."""

import asyncio
import threading
from collections.abc import Awaitable, Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from hashlib import blake2b
from pathlib import Path
from typing import TypeVar
from urllib.parse import urlsplit

from cachetools import LRUCache, cached
from starlette.requests import Request
from starlette.responses import Response

from marcld.catalog.reading import Reader
from marcld.catalog.search.columns import LatestColumns
from marcld.catalog.workbench.deciding import Workbench
from marcld.catalog.workbench.users import Users
from marcld.messages import Message, speaking
from marcld.model.limits import MEGABYTE
from marcld.web.admission import Doorkeeper
from marcld.web.negotiation import LANGUAGE_COOKIE, asked_language
from marcld.web.services.downloads import Downloads
from marcld.web.services.query_pool import QueryLimits, QueryPool
from marcld.web.visit import Reply, Visit, usual_language

T = TypeVar("T")
View = Callable[[Visit], Reply]

_CACHED_BYTES, _REMEMBERED_VALUES = 64 * MEGABYTE, 20_000
_LARGEST_CACHED, _ENTRY_BYTES = 8 * MEGABYTE, 500
# Enough that one slow page holds up no other. More would only contend for the interpreter.
_THREADS = 2
# Staff pages mostly wait, for a decision to be applied or a password to be checked.
_STAFF_THREADS = 4
_YEAR_SECONDS = 365 * 24 * 3600


class Site:
    def __init__(self, folder: str | Path, *, staff: bool = False, limits: QueryLimits | None = None) -> None:
        self.staff = staff
        limits = limits or QueryLimits()
        self.queries = QueryPool(limits)
        self.downloads = Downloads(limits.download_bytes, limits.download_seconds)
        self._reader = Reader(folder)
        self._workbench, self.admission = Workbench(folder), Doorkeeper(Users(folder))
        self._replies: LRUCache[str, Reply] = LRUCache(_CACHED_BYTES, lambda reply: len(reply.body) + _ENTRY_BYTES)
        self._replies_lock = threading.Lock()
        self._remember = cached(LRUCache(_REMEMBERED_VALUES), lambda key, _: key, threading.Lock())(
            lambda _, compute: compute()
        )
        self._columns = LatestColumns()
        self._threads = ThreadPoolExecutor(_THREADS)
        self._staff_threads = ThreadPoolExecutor(_STAFF_THREADS)
        # Batches to reconcile take long, and wait for each other rather than make the pages wait.
        self._batch_thread = ThreadPoolExecutor(1)
        with self._reader.snapshot() as snapshot:
            self._config = snapshot.config

    @property
    def base(self) -> str:
        return self._config.base

    @property
    def prefix(self) -> str:
        """The path of the catalogue's base, with a slash at each end."""
        return urlsplit(self._config.base).path

    def refusal(
        self, request: Request, status: int, why: Message, headers: Mapping[str, str] | None = None
    ) -> Response:
        """A line of text for a request that is turned away before the catalogue is read."""
        with speaking(asked_language(request) or usual_language(self._config)):
            return Response(f"{why}\n", status, headers, "text/plain")

    def close(self) -> None:
        self.queries.close()
        self._threads.shutdown(cancel_futures=True)
        self._batch_thread.shutdown(cancel_futures=True)
        self._staff_threads.shutdown(cancel_futures=True)
        self._workbench.close()
        self._reader.close()

    async def visiting(self, request: Request, function: Callable[[Visit], T]) -> T:
        """Calls the function in a thread, with the latest load and in the request's language."""

        def call() -> T:
            with self._reader.snapshot() as snapshot:
                self._config = snapshot.config
                visit = Visit(request, snapshot, self._remember, self._workbench, self._columns)
                with speaking(visit.language):
                    return function(visit)

        is_batch = request.scope["path"] == "/reconcile" and (request.scope["body"] or request.scope["query_string"])
        threads = self._staff_threads if request.scope["is_staff"] else self._threads
        return await asyncio.wrap_future((self._batch_thread if is_batch else threads).submit(call))

    def endpoint(self, view: View) -> Callable[[Request], Awaitable[Response]]:
        async def respond(request: Request) -> Response:
            return await self.answer(
                request, view, may_cache=request.method != "POST" and not request.scope["is_staff"]
            )

        return respond

    async def answer(self, request: Request, view: View, *, may_cache: bool = False) -> Response:
        def respond(visit: Visit) -> Response:
            address = request.scope["path"], request.scope["query_string"]
            # A digest, since a long address would take room that the cache does not count.
            key = _digest(
                repr((visit.state, address, visit.accept, visit.language, visit.origin, visit.staff)).encode()
            )
            with self._replies_lock:
                reply = self._replies.get(key) if may_cache else None
            if not reply:
                reply = view(visit)
                if may_cache and reply.may_cache and reply.status == 200 and len(reply.body) <= _LARGEST_CACHED:
                    with self._replies_lock:
                        self._replies[key] = reply
            return _response(visit, reply)

        return await self.visiting(request, respond)


def _digest(data: bytes) -> str:
    return blake2b(data, digest_size=12).hexdigest()


def _response(visit: Visit, reply: Reply) -> Response:
    headers = {"Vary": "Accept, Accept-Language, Cookie", "Cache-Control": "no-cache"} | dict(reply.headers)
    headers = {name: value for name, value in headers.items() if value}
    status, body = reply.status, reply.body
    if reply.status == 200 and visit.request.method != "POST":
        headers["ETag"] = tag = f'"{_digest(reply.body)}"'
        # A proxy that compresses makes the tag weak.
        known = visit.request.headers.get("if-none-match", "").replace("W/", "").replace(",", " ").split()
        if tag in known or "*" in known:
            status, body = 304, b""
    response = Response(body, status, headers, reply.media_type if status != 304 else None)
    if visit.parameter("lang") == visit.language:
        response.set_cookie(LANGUAGE_COOKIE, visit.language, _YEAR_SECONDS, path=visit.prefix, httponly=True)
    return response
