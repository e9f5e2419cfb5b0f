"""Makes valid IRIs of what records hold, or says that it cannot."""

import re
from urllib.parse import quote, unquote

_ADDRESS = re.compile(
    r"(?:(https?|ftps?|sftp|telnet|rtsp|gopher)://|(?=www\.))(?:[^/?#@\s]*@)?([\w~-]+(?:\.[\w~-]+)*\.?)(:\d{0,5})?([/?#].*)?",
    re.I | re.S,
)
_NAME = re.compile(r"(urn|mailto|info|doi|hdl):(?!/)(\S+)", re.I)
_LONE_PERCENT = re.compile("%(?![0-9A-Fa-f]{2})")
_PLAIN = re.compile("[A-Za-z0-9/._?=&-]*")
_SAFE = "!$%&'()*+,/:;=?@~"


def web_iri(text: str) -> str:
    """An address with its spaces and non-ASCII letters encoded, and without any login. Empty if it is none.

    Only schemes that name a resource pass, so `javascript:` and `file:` stay text.
    """
    text = text.strip(' <>"')
    if address := _ADDRESS.fullmatch(text):
        scheme, host, port, rest = address.groups("")
        try:
            host = host if host.isascii() else host.encode("idna").decode()
        except UnicodeError:
            return ""
        return f"{scheme.lower() or 'http'}://{host}{port if port.isascii() else ''}{_encoded(rest)}"
    name = _NAME.fullmatch(text)
    return f"{name[1].lower()}:{_encoded(name[2])}" if name and name[1].isascii() else ""


def _encoded(text: str) -> str:
    if _PLAIN.fullmatch(text):
        return text
    path, sign, fragment = _LONE_PERCENT.sub("%25", text).partition("#")
    return quote(path, _SAFE) + sign + quote(fragment, _SAFE)


def path_segment(text: str) -> str:
    """An ID or a code as one step of a path."""
    if text.isascii() and text.isalnum():
        return text
    # Clients resolve `.` and `..`, even when they are percent-encoded once.
    return text.replace(".", "%252E") if text in (".", "..") else quote(text, safe="")


def text_of_segment(segment: str) -> str:
    """The ID or code that `path_segment` made this step of."""
    return segment.replace("%252E", ".") if segment in ("%252E", "%252E%252E") else unquote(segment)


def record_path(record_id: str) -> str:
    return f"instance/{path_segment(record_id)}"


def id_in_path(path: str) -> str:
    """The ID in a path such as `instance/22`."""
    return text_of_segment(path.partition("/")[2])
