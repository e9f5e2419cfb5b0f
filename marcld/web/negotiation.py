"""Chooses the format and the language that a request asks for."""

import re
from collections.abc import Mapping, Sequence

import mimeparse
from starlette.requests import Request

from marcld.messages import LANGUAGES
from marcld.rdf.formats import MEDIA_TYPES

LANGUAGE_COOKIE = "marcld-lang"

RDF_FORMATS = {"ttl": "Turtle", "jsonld": "JSON-LD", "nt": "N-Triples", "rdfxml": "RDF/XML"}
# The name of the format that each media type asks for. Where a client likes several alike, the first is sent.
RDF_TYPES = {MEDIA_TYPES[name]: name for name in RDF_FORMATS} | {
    "application/x-turtle": "ttl",
    "text/n3": "ttl",
    "application/json": "jsonld",
    "application/xml": "rdfxml",
    "text/plain": "nt",
}
_LANGUAGE_RANGE = re.compile(r"(?:^|,)([a-z]+)[^,;]*(?:;q=([01](?:\.[0-9]*)?))?")


def best_type(header: str, offered: Sequence[str]) -> str:
    """The offered type that `Accept` likes best, or nothing. What is no media type in the header is passed over."""
    ranges = [part for part in header.lower().split(",") if part.partition(";")[0].count("/") == 1]
    return str(mimeparse.best_match(reversed(offered), ",".join(ranges) or "*/*"))


def chosen_format(asked: str, header: str, formats: Mapping[str, str]) -> str:
    """The format that the `format` parameter asks for, or else the header. Empty if neither can be met."""
    if asked:
        return asked if asked in formats.values() else ""
    return formats.get(best_type(header, list(formats)), "")


def asked_language(request: Request, parameter: str = "") -> str:
    """The language of the `lang` parameter, else of the cookie, else of the browser. Empty if the site has none."""
    ranges = _LANGUAGE_RANGE.findall(request.headers.get("accept-language", "").lower().replace(" ", ""))
    liked = sorted(((tag, float(quality or 1)) for tag, quality in ranges), key=lambda found: -found[1])
    wishes = [parameter, request.cookies.get(LANGUAGE_COOKIE, ""), *(tag for tag, quality in liked if quality)]
    return next((language for language in wishes if language in LANGUAGES), "")
