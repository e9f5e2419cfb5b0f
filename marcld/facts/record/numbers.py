"""Control numbers as keys: a link's $w and its target's 001, 010 or 035 give the same one."""

import re
from functools import lru_cache
from typing import NamedTuple

from marcld.text.folding import as_latin
from marcld.vocab.authority_uris import normalise_lccn

OCLC, LC = "ocolc", "dlc"

_AGENCY_NAMES = {OCLC: "OCoLC", LC: "DLC"}
_SLIPS = {"oclc": OCLC, "ocloc": OCLC, "ococl": OCLC, "ocolcc": OCLC, "ocol": OCLC, "ocoic": OCLC, "dcl": LC}
_PLAIN = re.compile(r"\(([^()\s]+)\)\s*([^()]*)")
_EACH = re.compile(r"\(+\s*([^()\s]+)\s*\)+\s*([^()]*)")
_BROKEN = re.compile(r"\W*(OCoLC|OCLC|DLC)\W*([a-z]{0,3} ?[0-9-]+)\W*", re.I)
_OCLC_NUMBER = re.compile(r"(?:ocm|ocn|on|ocl7)?\s*0*([1-9][0-9]*)", re.I)
# Russian and Italian systems write `RU\NLR\123`, and Czech and Slovak ones `un_cat*0123`.
_BARE = re.compile(r"[\w./:\\*-]*[0-9][\w./:\\*-]*|\w{1,3} +[0-9][\w-]*")
_ISSN = re.compile(r"(?<![0-9])([0-9]{4})[-–— ]?([0-9]{3}[0-9X])(?![0-9])")
_ISBN = re.compile(r"(?:97[89])?[0-9]{9}[0-9X](?![0-9])")


class Number(NamedTuple):
    agency: str  # in small letters; empty for a bare number
    value: str

    @property
    def key(self) -> str:
        return f"({self.agency}){self.value}"


@lru_cache(500)
def agency_code(text: str) -> str:
    code = as_latin(text.strip()).lower()
    return _SLIPS.get(code, code)


def number_of(agency: str, text: str) -> Number | None:
    """An agency's number, or None for what is none. Junk does not become one by losing its letters."""
    text = text.strip(" #").rstrip(".,; ")
    if agency == OCLC:
        match = _OCLC_NUMBER.fullmatch(text)
        value = match[1] if match else ""
    elif agency == LC:
        value = normalise_lccn(text)
    else:
        value = text.replace(" ", "").lower()
        value = value.lstrip("0") or "0" if value.isdigit() else value
    return Number(agency, value) if value else None


def read_numbers(text: str) -> tuple[list[Number], tuple[str, ...]]:
    """The numbers in a $w or 035 $a; and the right spelling of each, where it is misspelt but plain."""
    if plain := _PLAIN.fullmatch(text):
        agency = agency_code(plain[1])
        number = number_of(agency, plain[2])
        if not number:
            return [], ()
        return [number], () if agency == plain[1].lower() else (spelt(number, plain[1]),)
    if broken := _BROKEN.fullmatch(text):
        written = [(broken[1], broken[2])]
    elif "(" in text or ")" in text:
        written = _EACH.findall(text) if text.startswith("(") else []
    else:
        number = number_of("", text) if _BARE.fullmatch(text.rstrip(".,; ")) else None
        return [number] if number else [], ()
    found = [(number, agency) for agency, value in written if (number := number_of(agency_code(agency), value))]
    if len(found) < len(written):
        return [], ()
    return [number for number, _ in found], tuple(spelt(number, agency) for number, agency in found)


def with_spellings(subfields: list[tuple[str, str]], spellings: dict[str, tuple[str, ...]]) -> list[tuple[str, str]]:
    """The subfields with each misspelt $w put right, and no number twice. Empty unless all of them can be."""
    if not all(spellings.values()) or not spellings.keys() <= {value.strip() for _, value in subfields}:
        return []
    mended: list[tuple[str, str]] = []
    for code, value in subfields:
        if code != "w" or value.strip() not in spellings:
            mended.append((code, value))
            continue
        for number in spellings[value.strip()]:
            if ("w", number) not in subfields + mended:
                mended.append(("w", number))
    return mended


def spelt(number: Number, agency_as_written: str) -> str:
    return f"({_AGENCY_NAMES.get(number.agency) or as_latin(agency_as_written)}){number.value}"


def issn_key(text: str) -> str:
    match = _ISSN.search(as_latin(text).upper())
    return f"issn {match[1]}{match[2]}" if match and match[1] + match[2] != "00000000" else ""


def isbn_key(text: str) -> str:
    """An ISBN's key, which is the same for its 10-digit and its 13-digit form."""
    match = _ISBN.match(as_latin(text).upper().removeprefix("ISBN").replace("-", "").replace(" ", ""))
    return f"isbn {('978' + match[0])[-13:-1]}" if match and match[0].strip("0") else ""
