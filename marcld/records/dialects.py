"""Tells MARC 21 from the formats that share its containers and use its tags for other things."""

import re

from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.model.record import SUBFIELD, Record, has_code

MARC21, UNIMARC = "marc21", "unimarc"
# These are not read. Each names the message that says so.
UNIMARC_AUTHORITY, UNIMARC_HOLDINGS, INTERMARC, IRBIS = "unimarc_authority", "unimarc_holdings", "intermarc", "irbis"
REFUSED = (UNIMARC_AUTHORITY, UNIMARC_HOLDINGS, INTERMARC, IRBIS)

_NAMES = {"": "", MARC21: MARC21, UNIMARC: UNIMARC, "ukrmarc": UNIMARC, "rusmarc": UNIMARC}
_ENTERED = rf"..{SUBFIELD}a\d{{4}}[\d ^#-]{{4}}"
_CODED_100 = re.compile(rf"{_ENTERED}[a-z |#][^{SUBFIELD}]{{8}}")
# A status and a language follow the date, where a book has years.
_AUTHORITY_100 = re.compile(rf"{_ENTERED}[acx](?!uuu|xxx)[a-z]{{3}}")
_UNIMARC_HEADINGS = frozenset(("200", "210", "215", "216", "220", "230", "235", "240", "245", "250", "260", "280"))
# MARC 21 has none of these.
_ONLY_IN_UNIMARC = frozenset(("101", "102", "105", "200", "205", "215", "225", "461", "463", "606", "701", "702"))
_IRBIS_WORKSHEET = re.compile(rf"(?:..{SUBFIELD}.|  )?(?:PAZK|PVK|SPEC|ASP|AUNTD|NJ[PK]?|J)\d*\s*", re.I)
_IRBIS_LINE = re.compile(rb"^#\d{1,4}(?:/\d+)?: ?[^\r\n]*\^[0-9A-Za-z]", re.M)
_IRBIS_END = re.compile(rb"^\*{5}\s*$|^#920(?:/\d+)?:", re.M)
_INTERMARC_CODES = re.compile(f"{SUBFIELD}w[ .#01][ .#0-9]{{3}}[a-z][^{SUBFIELD}]{{0,5}}{SUBFIELD}")


def known_dialect(name: str) -> str:
    """The usual name of a dialect that a user named."""
    if (plain := re.sub("[ _-]", "", name.lower())) not in _NAMES:
        raise UsageError(say("unimarc.bad_dialect", name=name))
    return _NAMES[plain]


def dialect_of(record: Record, chosen: str = "") -> str:
    """A record's dialect. The user's choice settles all but what kind of UNIMARC record it is."""
    # The notice of a deletion has no fields.
    if chosen == MARC21 or not record.fields:
        return MARC21
    fields, leader = dict(record.fields), record.leader
    if not chosen and "245" in fields and "008" in fields and "280" not in fields and leader[22:23] == "0":
        return MARC21
    if _AUTHORITY_100.match(fields.get("100", "")):
        return UNIMARC_AUTHORITY
    if leader[6:7] in ("v", "x", "y", "z") and (chosen or "008" not in fields):
        if "004" in fields and not fields.keys().isdisjoint(("171", "252")):
            return UNIMARC_HOLDINGS
        if chosen or _has_unimarc_heading(fields):
            return UNIMARC_AUTHORITY
    if chosen:
        return UNIMARC
    if _is_intermarc(leader, fields):
        return INTERMARC
    if _CODED_100.match(fields.get("100", "")):
        return UNIMARC if "245" not in fields or ("200" in fields and "008" not in fields) else MARC21
    if "245" in fields:
        return MARC21
    if _IRBIS_WORKSHEET.fullmatch(fields.get("920", "")):
        return IRBIS
    if "200" in fields and ("008" not in fields or "101" in fields or "801" in fields):
        return UNIMARC
    # It has lost its title.
    tags_needed = 1 if leader[20:].rstrip() == "450" else 2
    return UNIMARC if "008" not in fields and len(_ONLY_IN_UNIMARC.intersection(fields)) >= tags_needed else MARC21


def _has_unimarc_heading(fields: dict[str, str]) -> bool:
    """MARC 21's authorities have their heading in 1XX, and its holdings have a location."""
    is_marc21 = not fields.keys().isdisjoint(("110", "111", "130", "151", "155", "852"))
    has_words = "100" in fields and not re.match(_ENTERED, fields["100"])
    return not is_marc21 and not has_words and not _UNIMARC_HEADINGS.isdisjoint(fields)


def _is_intermarc(leader: str, fields: dict[str, str]) -> bool:
    """The BnF's own format. A damaged MARC 21 record may show any one of its signs."""
    title = fields.get("245", "")
    signs = (
        leader[22:23].isalpha() and leader[23:] != "0",
        fields.get("001", "").startswith("FRBNF") and "200" not in fields and "040" not in fields,
        "280" in fields and "300" not in fields,
        has_code(title, "f") and not has_code(title, "c"),
        any(_INTERMARC_CODES.search(fields.get(tag, "")) for tag in ("100", "110", "145", "166", "700", "710")),
        has_code(fields.get("100", ""), "m") and not has_code(fields["100"], "t"),
    )
    return sum(signs) > 1


def is_irbis_text(head: bytes) -> bool:
    return bool(_IRBIS_END.search(head) and _IRBIS_LINE.search(head))
