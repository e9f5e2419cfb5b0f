"""The one HTTP client: it names itself, keeps a pace, retries, limits replies, and may remember them on disk."""

import json
import sqlite3
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any, BinaryIO, Self
from urllib.parse import quote, urlencode

import requests
import urllib3.exceptions
from requests.auth import AuthBase

from marcld.client.failures import ServiceError, excerpt, failure, require_success, unanswered
from marcld.client.transport import LONGEST_WAIT_SECONDS, PASSING_FAULTS, REPLY_BYTES, SafeSession, Transport
from marcld.messages import say
from marcld.model.errors import OutputError
from marcld.model.version import VERSION

__all__ = ["HttpClient", "ServiceError", "require_success"]

CACHE_LIFE = timedelta(days=30)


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
        self._transport = Transport(seconds_between_requests, retries, backoff, timeout)
        self._session = self._prepared(SafeSession())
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
        auth: tuple[str, str] | AuthBase | None = None,
        limit: int = REPLY_BYTES,
    ) -> requests.Response:
        """Any request, never cached. `data` is bytes, a seekable file or a form.

        Raises `ServiceError` if no whole reply comes within `limit` bytes, or 429 or 5xx outlasts the retries.
        Any other status is the caller's to judge, perhaps with `require_success`.
        """
        # requests would encode a login as Latin-1.
        login = (auth[0].encode(), auth[1].encode()) if isinstance(auth, tuple) else auth
        address = self._address(path, params)
        return self._send(self._session, method, address, limit, data=data, headers=headers, auth=login)

    def get_json(self, path: str = "", *, params: Mapping[str, str | int] | None = None) -> Any:
        """The reply to a GET, perhaps from the cache. Anything but JSON with status 200 raises `ServiceError`."""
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
        """Waits, for a service that asks for a wait in the body of its reply."""
        time.sleep(min(seconds, LONGEST_WAIT_SECONDS))

    def _json(self, method: str, address: str, form: Mapping[str, str] | None) -> Any:
        with self._reporting_cache_errors():
            session, headers = self._cached_session(), {"Accept": "application/json"}
            response = self._send(session, method, address, REPLY_BYTES, data=form, headers=headers)
        require_success(response)
        try:
            reply = json.loads(response.content)
        except (ValueError, RecursionError):
            raise failure("not_json", address, excerpt=excerpt(response)) from None
        if key := getattr(response, "cache_key", ""):
            for keys in self._keys_used:
                # A reply is also kept under each address that redirected to it.
                keys += [key, *(self._caching.cache.create_key(step.request) for step in response.history)]
        return reply

    def _send(self, session: requests.Session, method: str, address: str, limit: int, **sent: Any) -> requests.Response:
        self._transport.limit = limit
        try:
            response = session.request(method, address, timeout=self._timeout, **sent)
        except (requests.RequestException, urllib3.exceptions.HTTPError, UnicodeError) as error:
            raise unanswered(address, error, self._timeout) from None
        if response.status_code in PASSING_FAULTS:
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

            class CachedSession(CacheMixin, SafeSession):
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
            raise OutputError(say("service.bad_cache", path=self._cache_path, cause=error)) from None


def _is_json(response: requests.Response) -> bool:
    try:
        json.loads(response.content)
    except (ValueError, RecursionError):
        return False
    return True
