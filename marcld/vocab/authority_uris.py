"""Reads $0 and $1 in their many spellings, and gives the URI that each authority itself uses."""

import re
from functools import lru_cache

from marcld.vocab.iris import web_iri
from marcld.vocab.tables import table

_LC = "http://id.loc.gov/authorities/"
_LC_SCHEMES = {
    "sh": "subjects", "gf": "genreForms", "sj": "childrensSubjects", "dg": "demographicTerms",
    "mp": "performanceMediums",
}  # fmt: skip
_LCCN = re.compile(r"[a-z]{0,3}\d{8}|[a-z]{0,2}\d{10}", re.ASCII)
# A number after the code of its agency, as in $0 and 035.
AGENCY_AND_NUMBER = re.compile(r"\(([^()]+)\)\s*(.*)", re.S)
_LC_PERMALINK = re.compile(r"(?:lccn\.loc\.gov/|info:lccn/|id\.loc\.gov/authorities/)([a-z]+\d+)(?:#\w+)?/?$")
_SCHEME_AND_WWW = re.compile(r"^(?:https?://)?(?:www\.)?", re.I)
_SUFFIX = r"(?:\.[a-z.]+|/|#\w+)?$"
_ADDRESSES = [(re.compile(pattern + _SUFFIX, re.ASCII), canonical) for canonical, pattern, _ in table("authorities")]
_AGENCIES = dict(agency.split("=") for *_, agencies in table("authorities") for agency in agencies.split())
_THINGS = ("id.loc.gov/rwo/", "wikidata.org/", "viaf.org/", "isni.org/", "orcid.org/", "id.oclc.org/worldcat/entity/")


def normalise_lccn(text: str) -> str:
    """By LC's rules; empty if it is no LCCN."""
    number = text.replace(" ", "").replace("#", "").partition("/")[0].lower()
    year, hyphen, serial = number.partition("-")
    if hyphen:
        number = year + serial.zfill(6) if serial.isdigit() and len(serial) <= 6 else ""
    return number if _LCCN.fullmatch(number) else ""


@lru_cache(4000)
def read_identifier(text: str) -> str:
    """A canonical URI; else `(agency)number` as written; else empty, for what is no identifier."""
    text = text.strip(" .,;:\u060c")
    prefixed = AGENCY_AND_NUMBER.fullmatch(text)
    agency, number = (prefixed[1].strip(), prefixed[2]) if prefixed else ("", text)
    if "://" in number or number.startswith(("www.", "info:", "urn:")):
        return _from_address(number)
    if uri := _from_number(agency.lower(), number):
        return uri
    return f"({agency}){number}" if agency and number and agency.lower() != "uri" else ""


def _from_address(address: str) -> str:
    rest = _SCHEME_AND_WWW.sub("", address.replace(" ", ""), 1)
    if (permalink := _LC_PERMALINK.match(rest)) and (uri := _from_lccn(permalink[1])):
        return uri
    return _canonical(rest) or web_iri(address)


def _canonical(address: str) -> str:
    return next((form.format(match[1]) for pattern, form in _ADDRESSES if (match := pattern.match(address))), "")


def _from_number(agency: str, number: str) -> str:
    if agency in ("", "dlc", "lccn") and (uri := _from_lccn(number)):
        return uri
    if agency in ("", "ocolc") and number.lower().startswith("fst"):
        agency, number = "fast", number[3:]
    if agency == "dnlm" and re.fullmatch(r"[DCQ][0-9]{6,9}(?:Q[0-9]{6,9})?", number):
        return f"http://id.nlm.nih.gov/mesh/{number}"
    if agency not in _AGENCIES:
        return ""
    number = number.replace(" ", "").upper().removeprefix("FST")
    return _canonical(_AGENCIES[agency] + (number.replace("-", "") if agency == "isni" else number))


def _from_lccn(text: str) -> str:
    number = normalise_lccn(text)
    scheme = "names" if number.startswith("n") else _LC_SCHEMES.get(number[:2], "")
    return f"{_LC}{scheme}/{number}" if scheme else ""


def is_uri(identifier: str) -> bool:
    return not identifier.startswith("(")


def is_thing(uri: str) -> bool:
    """True where the URI names the person or work itself, and so belongs in $1 and not $0."""
    return any(place in uri for place in _THINGS)


def identity_of(identifier: str) -> tuple[str, str]:
    """The authority and its number. LC's record of a person and its URI for the person have the same."""
    if not is_uri(identifier):
        agency, _, number = identifier[1:].partition(")")
        return agency.lower(), number.replace(" ", "").lstrip("0")
    address = identifier.partition("://")[2] or identifier
    authority, _, number = address.rstrip("/").replace("/rwo/agents/", "/authorities/names/").rpartition("/")
    return authority, number
