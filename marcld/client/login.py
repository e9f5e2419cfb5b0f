"""A name and a password, sent in the way that a service asks for."""

import re

import requests
from requests.auth import AuthBase, HTTPBasicAuth, HTTPDigestAuth


class _DigestInUtf8(HTTPDigestAuth):
    def build_digest_header(self, method: str, url: str) -> str:
        # A header is sent as Latin-1, which has no Cyrillic.
        header: str = super().build_digest_header(method, url) or ""  # type: ignore[no-untyped-call]
        return header.encode().decode("latin-1")


def login_for(refusal: requests.Response, user: str, password: str) -> AuthBase:
    """Digest if the refusal offers it, since that keeps the password off the wire; otherwise Basic."""
    if re.search(r"(?:^|,)\s*digest\s", refusal.headers.get("WWW-Authenticate", ""), re.I):
        return _DigestInUtf8(user, password)
    return HTTPBasicAuth(user.encode(), password.encode())
