"""What went wrong with a request, in words."""

import re
from contextlib import suppress
from urllib.parse import SplitResult, urlsplit

import requests

from marcld.messages import say
from marcld.model.errors import MarcldError, UsageError

_REFUSALS = (401, 403, 429)


class ServiceError(MarcldError):
    """A service gave no usable reply. With `is_refusal`, it wants no more requests for now."""

    def __init__(self, message: str, *, is_refusal: bool = False) -> None:
        super().__init__(message)
        self.is_refusal = is_refusal


def failure(kind: str, address: str, *, is_refusal: bool = False, **details: object) -> ServiceError:
    return ServiceError(say(f"service.{kind}", address=_shown(address), **details), is_refusal=is_refusal)


def require_success(response: requests.Response) -> None:
    status = f"{response.status_code} {response.reason or ''}".strip()
    if response.is_redirect:
        raise failure("moved", response.url, status=status, target=_shown(response.headers["Location"]))
    if not 200 <= response.status_code < 300:
        is_refusal = response.status_code in _REFUSALS
        raise failure("status", response.url, is_refusal=is_refusal, status=status, excerpt=excerpt(response))


def excerpt(response: requests.Response) -> str:
    """The start of a reply that is plain text, after a colon."""
    text = " ".join(response.content[:400].decode(errors="replace").split())
    return f": {text[:160].rstrip('.')}" if text and text.isprintable() and not text.startswith("<") else ""


def unanswered(address: str, error: Exception, timeout: float) -> ServiceError:
    """The failure that an error of the HTTP library stands for."""
    text = repr(error)
    if isinstance(error, requests.TooManyRedirects):
        return failure("circle", address)
    if isinstance(error, requests.exceptions.SSLError):
        return failure("certificate", address)
    if isinstance(error, ValueError):
        return failure("no_address", address)
    if isinstance(error, requests.Timeout) or "ReadTimeoutError" in text:
        return failure("silent", address, seconds=timeout)
    if "NameResolutionError" in text:
        return failure("unknown_host", address)
    if system := re.search(r"\[(?:Errno|WinError) -?\d+\] ([\w ]+)", text):
        return failure("unreachable", address, cause=system[1].strip().lower())
    return failure("broken", address)


def web_address(url: str, refusal: str) -> SplitResult:
    """The parts of an address that a user gave. `refusal` is the key of the message for what is none."""
    with suppress(ValueError):
        if (parts := urlsplit(url)).scheme in ("http", "https") and parts.hostname:
            return parts
    raise UsageError(say(refusal))


def _shown(address: str) -> str:
    """An address without its login and query, which may hold a secret."""
    try:
        parts = urlsplit(address)
    except ValueError:
        return say("service.the_address")
    return parts._replace(netloc=parts.netloc.rpartition("@")[2], query="", fragment="").geturl()
