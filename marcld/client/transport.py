"""How requests are sent: at a pace, with retries, and with limits on the reply."""

import time
from typing import Any, Self

import requests
import urllib3.exceptions
from requests.adapters import HTTPAdapter
from urllib3 import BaseHTTPResponse, Retry

from marcld.client.failures import failure
from marcld.model.limits import MEGABYTE

REPLY_BYTES = 16 * MEGABYTE
PASSING_FAULTS = (429, 500, 502, 503, 504)
LONGEST_WAIT_SECONDS = 300

_SAME_METHOD_REDIRECTS = (307, 308)
# A reply that trickles in may take this many time-outs in all.
_TIMEOUTS_FOR_A_REPLY = 10


class SafeSession(requests.Session):
    """Follows only redirects that keep the method: a PUT or POST repeated as a GET would pass for success."""

    def get_redirect_target(self, resp: requests.Response) -> str | None:
        is_repeated = resp.request.method in ("GET", "HEAD") or resp.status_code in _SAME_METHOD_REDIRECTS
        return super().get_redirect_target(resp) if is_repeated else None


class _Pace:
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._next = 0.0

    def wait(self, at_least: float = 0) -> None:
        time.sleep(max(at_least, self._next - time.monotonic()))
        self._next = time.monotonic() + self._seconds


class _LongWait(Exception):
    """The seconds that a service asks for, which are too many."""


class _Patience(Retry):
    """Keeps the service's pace between tries, and gives up rather than come back before `Retry-After`."""

    pace: _Pace

    def new(self, **changes: Any) -> Self:
        following = super().new(**changes)
        following.pace = self.pace
        return following

    def sleep(self, response: BaseHTTPResponse | None = None) -> None:
        try:
            asked = self.get_retry_after(response) if response is not None else None
        except urllib3.exceptions.InvalidHeader:
            asked = None
        if asked is not None and asked > LONGEST_WAIT_SECONDS:
            raise _LongWait(asked)
        self.pace.wait(self.backoff_factor * 2 ** (len(self.history) - 1) if asked is None else asked)


class Transport(HTTPAdapter):
    """The adapter under the cache, so a remembered reply costs no wait, and an oversized one is never stored."""

    def __init__(self, seconds_between_requests: float, retries: int, backoff: float, timeout: float) -> None:
        patience = _Patience(
            total=retries,
            other=0,
            allowed_methods=None,
            status_forcelist=PASSING_FAULTS,
            backoff_factor=backoff,
            raise_on_status=False,
        )
        patience.pace = self._pace = _Pace(seconds_between_requests)
        super().__init__(max_retries=patience)
        self._seconds_for_a_reply = timeout * _TIMEOUTS_FOR_A_REPLY
        self.limit = REPLY_BYTES

    def send(self, request: requests.PreparedRequest, *args: Any, **kwargs: Any) -> requests.Response:
        self._pace.wait()
        try:
            response = super().send(request, *args, **kwargs)
        except _LongWait as wait:
            raise failure("long_wait", request.url or "", is_refusal=True, minutes=wait.args[0] / 60) from None
        with response:
            response._content = self._body(response)
            response._content_consumed = True  # type: ignore[attr-defined]
        return response

    def _body(self, response: requests.Response) -> bytes:
        body, deadline = bytearray(), time.monotonic() + self._seconds_for_a_reply
        while block := response.raw.read1(65_536, decode_content=True):
            body += block
            if len(body) > self.limit:
                raise failure("too_long", response.url, limit=self.limit)
            if time.monotonic() > deadline:
                raise failure("too_slow", response.url, seconds=self._seconds_for_a_reply)
        return bytes(body)
