"""Who is at the staff pages, and whether they may be. docs/reference/workbench.md states the rules."""

import getpass
import math
import secrets
import threading
import time
from collections.abc import Callable
from ipaddress import ip_address
from typing import NamedTuple
from urllib.parse import urlsplit

from cachetools import TTLCache
from starlette.requests import Request

from marcld.catalog.workbench.users import Users, user_key

SESSION_COOKIE = "marcld-session"

_SESSION_SECONDS, _FAILURE_SECONDS, _LONGEST_WAIT = 12 * 3600, 3600, 300
# A whole library may be behind one address.
_FREE_TRIES = {"name": 3, "address": 20}
_PROXY_HEADERS = ("forwarded", "via", "x-real-ip", "x-forwarded-")


class Caller(NamedTuple):
    """Who sent a request. One with no name may decide nothing."""

    name: str = ""
    is_logged_in: bool = False
    # The catalogue has no users, and a proxy on this computer answers for the caller.
    may_inspect: bool = False
    must_log_in: bool = False


class TooSoon(Exception):
    def __init__(self, seconds: int) -> None:
        self.seconds = seconds


class Doorkeeper:
    def __init__(self, users: Users, clock: Callable[[], float] = time.monotonic) -> None:
        self._users, self._clock, self._lock = users, clock, threading.Lock()
        # A session holds the hash that it began with, and so ends when the password changes.
        self._sessions: TTLCache[str, tuple[str, str]] = TTLCache(10_000, _SESSION_SECONDS, clock)
        # How many tries have failed, and when the next may come.
        self._failures: TTLCache[tuple[str, str], tuple[int, float]] = TTLCache(100_000, _FAILURE_SECONDS, clock)

    def caller(self, request: Request, base: str) -> Caller:
        if hashes := self._users.hashes():
            # Also on loopback: a proxy on this computer need not say that it is one.
            with self._lock:
                name, hashed = self._sessions.get(request.cookies.get(SESSION_COOKIE, ""), ("", ""))
            return Caller(name, is_logged_in=True) if hashes.get(name) == hashed else Caller(must_log_in=True)
        # Any site could point its own name at this computer, so the name that was asked for counts too.
        host = _host_of("//" + request.headers.get("host", ""))
        if not is_loopback(request.scope["server"][0]):
            return Caller()
        if is_loopback(host) and not _is_proxied(request):
            return Caller(_account_name())
        return Caller(may_inspect=is_loopback(host) or host == _host_of(base))

    def log_in(self, name: str, password: str, address: str) -> str:
        """A new session's token, or nothing if the password is wrong. Raises `TooSoon` after too many that were."""
        keys = ("name", user_key(name)[:100]), ("address", address)
        with self._lock:
            now = self._clock()
            before = {key: self._failures.get(key, (0, now)) for key in keys}
            if (wait := max(until for _, until in before.values()) - now) > 0:
                raise TooSoon(math.ceil(wait))
            # Counted before the check, so that tries which come at once gain nothing.
            for key, (count, _) in before.items():
                beyond = count + 1 - _FREE_TRIES[key[0]]
                self._failures[key] = count + 1, now + (min(2 << beyond, _LONGEST_WAIT) if beyond >= 0 else 0)
        if not (user := self._users.verified(name, password)):
            return ""
        with self._lock:
            self._failures.pop(keys[0], None)
            self._failures[keys[1]] = before[keys[1]]
            self._sessions[token := secrets.token_urlsafe()] = user
        return token

    def log_out(self, request: Request) -> None:
        with self._lock:
            self._sessions.pop(request.cookies.get(SESSION_COOKIE, ""), None)


def is_from_other_site(request: Request, base: str) -> bool:
    """Whether a page of another origin, be it another port of this computer, could have caused the request."""
    headers = request.headers
    if "sec-fetch-site" in headers:
        return headers["sec-fetch-site"] not in ("same-origin", "none")
    # Browsers send that header only over HTTPS and to loopback.
    if source := headers.get("origin") or headers.get("referer"):
        place = source.partition("://")[2].partition("/")[0].lower()
        return not place or place not in (headers.get("host", "").lower(), urlsplit(base).netloc.lower())
    # No page can make a browser drop this name. A script is nobody's tool but its user's.
    return headers.get("user-agent", "").startswith("Mozilla/")


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


def _is_proxied(request: Request) -> bool:
    """Whether anything betrays a proxy. One that rewrites `Host` still passes on the browser's `Origin`."""
    origin = request.headers.get("origin")
    return (
        any(name.startswith(_PROXY_HEADERS) for name in request.headers)
        or request.scope["http_version"] == "1.0"
        or bool(origin and not is_loopback(_host_of(origin)))
    )


def _host_of(address: str) -> str:
    try:
        return urlsplit(address).hostname or ""
    except ValueError:
        return ""


def _account_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # In a container the account may have no name.
        return "localhost"
