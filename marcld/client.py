"""The one HTTP client: it names itself, keeps a pace, retries, limits replies, and may remember them on disk."""

import json
import re
import sqlite3
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any, BinaryIO, Self
from urllib.parse import quote, urlencode, urlsplit

import requests
import urllib3.exceptions
from requests.adapters import HTTPAdapter
from urllib3 import BaseHTTPResponse, Retry

from marcld.model.errors import MarcldError, OutputError
from marcld.model.limits import MEGABYTE
from marcld.model.version import VERSION

REPLY_BYTES = 16 * MEGABYTE
CACHE_LIFE = timedelta(days=30)
LONGEST_WAIT_SECONDS = 300

_PASSING_FAULTS = (429, 500, 502, 503, 504)
_REFUSALS = (401, 403, 429)
_SAME_METHOD_REDIRECTS = (307, 308)
# A reply that trickles in may take this many time-outs in all.
_TIMEOUTS_FOR_A_REPLY = 10


class ServiceError(MarcldError):
    """A service gave no usable reply. With `is_refusal`, it wants no more requests for now."""

    def __init__(self, message: str, *, is_refusal: bool = False) -> None:
        super().__init__(message)
        self.is_refusal = is_refusal


class HttpClient:
    """Talks to one service, from one thread. A path is taken from `url`, and a full address as it is."""

    def __init__(
        self,
        url: str = "",
        *,
        contact: str = "",
        seconds_between_requests: float = 0,
        cache: Path | None = None,
        timeout: float = 30,
        retries: int = 3,
        backoff: float = 1,
    ) -> None:
        self.url = url
        self.contact = contact
        self._timeout = timeout
        self._transport = _Transport(_Pace(seconds_between_requests), retries, backoff, timeout)
        self._session = self._prepared(_Session())
        self._cache_path = cache
        self._caching: Any = None
        self._keys_used: list[list[str]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._session.close()
        if self._caching:
            self._caching.close()

    def request(
        self,
        method: str,
        path: str = "",
        *,
        params: Mapping[str, str | int] | None = None,
        data: bytes | BinaryIO | Mapping[str, str] | None = None,
        headers: Mapping[str, str] | None = None,
        auth: tuple[str, str] | None = None,
        limit: int = REPLY_BYTES,
    ) -> requests.Response:
        """Never cached. `data` is bytes, a seekable file or a form.

        Raises `ServiceError` if no whole reply comes within `limit` bytes, or 429 or 5xx outlasts the retries.
        Any other status is the caller's to judge, perhaps with `require_success`.
        """
        return self._send(self._session, method, self._address(path, params), data, headers, auth, limit)

    def get_json(self, path: str = "", *, params: Mapping[str, str | int] | None = None) -> Any:
        """From the cache if it is there. Anything but JSON with status 200 raises `ServiceError`."""
        return self._json("GET", self._address(path, params), None)

    def post_json(self, path: str = "", *, form: Mapping[str, str]) -> Any:
        """As `get_json`, for a search that is sent as a form."""
        return self._json("POST", self._address(path, None), form)

    @contextmanager
    def forgetting_on_error(self) -> Iterator[None]:
        """If the block fails, the replies that it used leave the cache: a fault can come with status 200."""
        keys: list[str] = []
        self._keys_used.append(keys)
        try:
            yield
        except Exception:
            if keys:
                with self._reporting_cache_errors():
                    self._caching.cache.delete(*keys, vacuum=False)
            raise
        finally:
            self._keys_used.pop()

    def pause(self, seconds: float) -> None:
        """For a service that asks for a wait in the body of its reply."""
        time.sleep(min(seconds, LONGEST_WAIT_SECONDS))

    def _json(self, method: str, address: str, form: Mapping[str, str] | None) -> Any:
        with self._reporting_cache_errors():
            session = self._cached_session()
            response = self._send(session, method, address, form, {"Accept": "application/json"}, None, REPLY_BYTES)
        require_success(response)
        try:
            reply = json.loads(response.content)
        except (ValueError, RecursionError):
            raise ServiceError(f"{_shown(address)} sent something other than JSON{_excerpt(response)}.") from None
        if key := getattr(response, "cache_key", ""):
            for keys in self._keys_used:
                # A reply is also kept under each address that redirected to it.
                keys += [key, *(self._caching.cache.create_key(step.request) for step in response.history)]
        return reply

    def _send(
        self,
        session: requests.Session,
        method: str,
        address: str,
        data: bytes | BinaryIO | Mapping[str, str] | None,
        headers: Mapping[str, str] | None,
        auth: tuple[str, str] | None,
        limit: int,
    ) -> requests.Response:
        self._transport.limit = limit
        try:
            response = session.request(
                method,
                address,
                data=data,
                headers=headers,
                # requests would encode a login as Latin-1.
                auth=auth and (auth[0].encode(), auth[1].encode()),  # type: ignore[arg-type]
                timeout=self._timeout,
            )
        except (requests.RequestException, urllib3.exceptions.HTTPError, UnicodeError) as error:
            raise ServiceError(f"{_shown(address)} {_cause(error, self._timeout)}.") from None
        if response.status_code in _PASSING_FAULTS:
            require_success(response)
        return response

    def _address(self, path: str, params: Mapping[str, str | int] | None) -> str:
        address = path if path.startswith(("http://", "https://")) else self.url
        if path and address != path:
            address = f"{address.rstrip('/')}/{path.lstrip('/')}"
        if not params:
            return address
        # Every service reads %20 as a space, and not all read + so.
        return address + ("&" if "?" in address else "?") + urlencode(params, quote_via=quote)

    def _prepared(self, session: requests.Session) -> requests.Session:
        contact = f" ({quote(self.contact, ':/@?=&~+ ')})" if self.contact else ""
        session.headers["User-Agent"] = f"marcld/{VERSION}{contact} requests/{requests.__version__}"
        session.max_redirects = 5
        for scheme in ("http://", "https://"):
            session.mount(scheme, self._transport)
        return session

    def _cached_session(self) -> requests.Session:
        if self._cache_path and not self._caching:
            from requests_cache import CacheMixin

            class CachedSession(CacheMixin, _Session):
                pass

            # JSON, since loading a pickle from a shared cache folder could run code.
            self._caching = CachedSession(
                str(self._cache_path),
                serializer="json",
                expire_after=CACHE_LIFE,
                allowable_methods=("GET", "POST"),
                filter_fn=_is_json,
            )
            self._prepared(self._caching)
        return self._caching or self._session

    @contextmanager
    def _reporting_cache_errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            raise OutputError(f"The cache {self._cache_path} cannot be used ({error}). It is safe to delete.") from None


def require_success(response: requests.Response) -> None:
    if not 200 <= response.status_code < 300:
        moved = f" to {_shown(response.headers['Location'])}" if response.is_redirect else _excerpt(response)
        status = f"{response.status_code} {response.reason or ''}".strip()
        raise ServiceError(
            f"{_shown(response.url)} answered {status}{moved}.", is_refusal=response.status_code in _REFUSALS
        )


class _Session(requests.Session):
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
            raise _Fault(f"asks for a wait of {asked / 60:.0f} minutes or more", is_refusal=True)
        self.pace.wait(self.backoff_factor * 2 ** (len(self.history) - 1) if asked is None else asked)


class _Fault(ServiceError):
    """Raised where the address is not known."""


class _Transport(HTTPAdapter):
    """It lies under the cache, so a remembered reply costs no wait, and an oversized one is never stored."""

    def __init__(self, pace: _Pace, retries: int, backoff: float, timeout: float) -> None:
        patience = _Patience(
            total=retries,
            other=0,
            allowed_methods=None,
            status_forcelist=_PASSING_FAULTS,
            backoff_factor=backoff,
            raise_on_status=False,
        )
        patience.pace = self._pace = pace
        super().__init__(max_retries=patience)
        self._seconds_for_a_reply = timeout * _TIMEOUTS_FOR_A_REPLY
        self.limit = REPLY_BYTES

    def send(self, request: requests.PreparedRequest, *args: Any, **kwargs: Any) -> requests.Response:
        self._pace.wait()
        try:
            response = super().send(request, *args, **kwargs)
            with response:
                response._content = self._body(response.raw)
                response._content_consumed = True  # type: ignore[attr-defined]
        except _Fault as fault:
            raise ServiceError(f"{_shown(request.url or '')} {fault}.", is_refusal=fault.is_refusal) from None
        return response

    def _body(self, raw: Any) -> bytes:
        body, deadline = bytearray(), time.monotonic() + self._seconds_for_a_reply
        while block := raw.read1(65_536, decode_content=True):
            body += block
            if len(body) > self.limit:
                raise _Fault(f"sent more than the limit of {self.limit:,} bytes")
            if time.monotonic() > deadline:
                raise _Fault(f"had not finished its reply after {self._seconds_for_a_reply:g} seconds")
        return bytes(body)


def _is_json(response: requests.Response) -> bool:
    try:
        json.loads(response.content)
    except (ValueError, RecursionError):
        return False
    return True


def _shown(address: str) -> str:
    """Without the login and the query, which may hold a secret."""
    try:
        parts = urlsplit(address)
    except ValueError:
        return "The address"
    return parts._replace(netloc=parts.netloc.rpartition("@")[2], query="", fragment="").geturl()


def _excerpt(response: requests.Response) -> str:
    text = " ".join(response.content[:400].decode(errors="replace").split())
    return f": {text[:160].rstrip('.')}" if text and text.isprintable() and not text.startswith("<") else ""


def _cause(error: Exception, timeout: float) -> str:
    if isinstance(error, requests.TooManyRedirects):
        return "redirects in a circle"
    if isinstance(error, requests.exceptions.SSLError):
        return "has no certificate that can be trusted, or does not speak HTTPS"
    if isinstance(error, ValueError):
        return "is not a web address"
    text = repr(error)
    if isinstance(error, requests.Timeout) or "ReadTimeoutError" in text:
        return f"did not answer within {timeout:g} seconds"
    if "NameResolutionError" in text:
        return "cannot be reached: its host name is unknown, or there is no network"
    if system := re.search(r"\[(?:Errno|WinError) -?\d+\] ([\w ]+)", text):
        return f"cannot be reached: {system[1].strip().lower()}"
    return "broke off its reply, or sent a damaged one"
