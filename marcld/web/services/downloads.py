"""Sends large results piece by piece, and bounds the memory that all their readers hold together."""

import time

from starlette.responses import Response
from starlette.types import Receive, Scope, Send

# The server buffers about this much for any connection, so a smaller result need not be counted.
_PIECE_BYTES = 64 * 1024


class Downloads:
    """The results that are being read. Only the event loop's thread may use this."""

    def __init__(self, capacity: int, grace_seconds: float) -> None:
        self._capacity, self._grace_seconds = capacity, grace_seconds
        self._open: set[_Download] = set()

    def admit(self, response: Response) -> Response | None:
        """What to send for a response, or None if there is no room. Readers past their time of grace make room."""
        if len(response.body) <= _PIECE_BYTES:
            return response
        overdue = [download for download in self._open if download.seconds > self._grace_seconds]
        overdue.sort(key=lambda download: download.sent / download.seconds, reverse=True)
        while self._open and sum(len(one.body) for one in (response, *self._open)) > self._capacity:
            if not overdue:
                return None
            overdue.pop().end()
        return _Download(response, self._open)


class _Download(Response):
    """A response that waits for its reader after each piece, and can be broken off meanwhile."""

    def __init__(self, response: Response, open_downloads: set["_Download"]) -> None:
        super().__init__(response.body, response.status_code)
        self.raw_headers = response.raw_headers
        self.sent, self._started, self._open = 0, time.monotonic(), open_downloads
        self._open.add(self)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def end(self) -> None:
        """Frees the body. A client that has less than `Content-Length` knows that it was broken off."""
        self.body = b""
        self._open.discard(self)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await send({"type": "http.response.start", "status": self.status_code, "headers": self.raw_headers})
            while piece := self.body[self.sent : self.sent + _PIECE_BYTES]:
                self.sent += len(piece)
                await send({"type": "http.response.body", "body": piece, "more_body": self.sent < len(self.body)})
        finally:
            self.end()
