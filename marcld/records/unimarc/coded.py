"""The leader, the 008 and the countries, from UNIMARC's coded fields."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from marcld.records.unimarc.tables import codes, rows
from marcld.text.years import first_year
from marcld.vocab.codes import is_language

_BLANKS = str.maketrans("#^-_", "    ")
_YEAR = re.compile("[0-9]{2}[0-9 u?xX.]{2}|[12][ u?xX.]{3}")


class _Positions(NamedTuple):
    """One row of the table of coded data."""

    tag: str
    span: slice
    target: int
    codes: dict[str, str]


@cache
def _positions(target: str, kinds: tuple[str, ...]) -> list[_Positions]:
    found = []
    for source, place, kind, _, pairs in rows("coded"):
        if place.startswith(target) and kind in kinds:
            first, _, last = source[4:].partition("-")
            meanings = {pair[0]: pair[2].replace("#", " ") for pair in pairs.split()}
            found.append(_Positions(source[:3], slice(int(first), int(last or first) + 1), int(place[4:]), meanings))
    return found


@cache
def coded_tags() -> frozenset[str]:
    return frozenset(row[0][:3] for row in rows("coded"))


def with_blanks_as_spaces(text: str) -> str:
    return text.translate(_BLANKS)


def _filled(template: str, target: str, kinds: tuple[str, ...], coded: dict[str, str]) -> str:
    for tag, span, start, meanings in _positions(target, kinds):
        if tag in coded and (new := [*filter(None, map(meanings.get, coded[tag][span]))]):
            width = span.stop - span.start
            template = template[:start] + "".join(new).ljust(width) + template[start + width :]
    return template


def leader_of(coded: dict[str, str]) -> str:
    """`coded` has the leader, and the $a of each coded field."""
    # Only the type of an electronic resource depends on its 135.
    leader = coded["LDR"]
    return _leader(f"{leader[5:12]:>12}{leader[17:19]:>7}", coded.get("135", "")[:1] if leader[6] == "l" else "")


@lru_cache(200)
def _leader(without_lengths: str, electronic_kind: str) -> str:
    return _filled("00000nam a2200000 i 4500", "LDR", ("all",), {"LDR": without_lengths, "135": electronic_kind})


def fixed_field(leader: str, coded: dict[str, str], imprint_date: str, country: str, language: str) -> str:
    general = coded.get("100", "").ljust(36)
    entered = general[2:8] if general[:8].isdigit() else "      "
    first, second = _year(general[9:13]), _year(general[13:17])
    if not first:
        first = str(first_year(imprint_date) or "")
        kind = "u" if not first else "c" if leader[7] in "is" else "d"
        coded = coded | {"100": general[:8] + kind + general[9:]}
    form = "s" if coded["LDR"][6] == "l" and leader[6] in "am" else "|"
    template = f"{entered}|{first or 'uuuu'}{second:4}{country or 'xx':3}|||||{form}{'|' * 11}{language or '|||'} d"
    fixed = _filled(template, "008", _kinds(leader), coded)
    if fixed[6] in "s|":
        return f"{fixed[:6]}s{fixed[7:11]}    {fixed[15:]}"
    open_end = {"c": "9999", "m": "9999", "e": "    "}.get(fixed[6], "uuuu")
    return fixed if second else fixed[:11] + open_end + fixed[15:]


def _kinds(leader: str) -> tuple[str, ...]:
    if leader[6] in "at":
        return "all", "text", "serial" if leader[6] == "a" and leader[7] in "is" else "book"
    return ("all", "film") if leader[6] == "g" else ("all",)


@lru_cache(1000)
def _year(written: str) -> str:
    return re.sub("[^0-9]", "u", written) if _YEAR.fullmatch(written) and written != "0000" else ""


def language_code(written: str) -> str:
    code = written.lower()
    return codes("languages").get(code, code)


@lru_cache(500)
def known_language(written: str) -> str:
    return code if is_language(code := language_code(written)) else ""
