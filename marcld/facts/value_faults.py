"""Faults in single values: codes that are in no list, and addresses that are none."""

import re

from marcld.facts.headings.forms import HEADING_TAGS
from marcld.facts.record.field import PublicRecord, first_side, has_subfield, subfields_of
from marcld.facts.wrong_values import wrong_values
from marcld.model.findings import Code, Fault, Fix
from marcld.model.record import RawField, with_value
from marcld.text.folding import is_cyrillic
from marcld.vocab.authority_uris import is_uri, read_identifier
from marcld.vocab.codes import is_country, is_language, language_codes
from marcld.vocab.iris import web_iri

_IDENTIFIED_TAGS = HEADING_TAGS | {"130", "240", "758"}
_CHECKED_TAGS = _IDENTIFIED_TAGS | {"041", "044", "856"}
_MISTYPED_SCHEME = re.compile(r"\W*(?:url:?\s*)?h?t{1,3}p{1,2}(s?)\s*[:;]?\s*[/\\]{1,3}\s*(?=[\w-]+\.\w)", re.I)
_LOCAL_NUMBER = re.compile(r"[\w.-]*[0-9][\w.-]*")


def is_slip_for_ukraine(country: str, record: PublicRecord) -> bool:
    """`ua` is Egypt. In a Ukrainian record it is the ISO code, typed for MARC's `un`."""
    if country != "ua" or record.fixed[35:38] == "ara":
        return False
    imprint = record.field("264") or record.field("260")
    return record.profile == "ua" or record.fixed[35:38] == "ukr" or is_cyrillic(imprint)


def value_faults(record: PublicRecord, raw: list[RawField]) -> list[Fault]:
    faults = _coded_faults(record, raw) if "008" in record else []
    for position in record.positions(_CHECKED_TAGS):
        tag, field = record.tags[position], record.fields[position]
        if tag in ("041", "044"):
            faults += _code_list_faults(record, position)
        elif has_subfield(field, codes := "u" if tag == "856" else "01"):
            for code, value in subfields_of(field):
                if code in codes and not _is_readable(code, value):
                    fix = _respelt(raw, position, code, value)
                    faults.append(
                        Fault(Code.URI_MALFORMED, tag, "value", {"code": code, "value": value}, position, fix)
                    )
    return [*faults, *wrong_values(record, raw)]


def _is_readable(code: str, value: str) -> bool:
    if code == "u":
        return bool(web_iri(value))
    identifier = read_identifier(value)
    # A bare local number in $0 is common, and harmless.
    return (
        bool(identifier or _LOCAL_NUMBER.fullmatch(value)) if code == "0" else bool(identifier) and is_uri(identifier)
    )


def _respelt(raw: list[RawField], position: int, code: str, value: str) -> Fix | None:
    tag, content = raw[position]
    meant = _MISTYPED_SCHEME.sub(r"http\1://", value, 1) if _MISTYPED_SCHEME.match(value) else ""
    if not meant and re.match(r"[a-z][\w.-]+\.[a-z]{2,6}/\S+$", value):
        meant = "http://" + value
    if not meant and (unclosed := re.fullmatch(r"\(*(OCoLC|DLC|DE-588|viaf|isni)\W*(\w[\w -]*)\W*", value, re.I)):
        meant = f"({unclosed[1]}){unclosed[2]}"
    meant = meant and (web_iri(meant) if code == "u" else read_identifier(meant))
    mended = with_value(content, code, meant, old=value) if meant and _is_readable(code, meant) else content
    return Fix(tag, mended, position) if mended != content else None


def _coded_faults(record: PublicRecord, raw: list[RawField]) -> list[Fault]:
    coded, faults = record.fixed, []
    country, language = coded[15:18].strip(" |-"), coded[35:38].strip(" |-")
    position = record.position("008")
    if is_slip_for_ukraine(country, record):
        fix = Fix("008", f"{raw[position][1][:15]}un {raw[position][1][18:]}", position)
        faults.append(Fault(Code.CODE_UNKNOWN, "008", "ukraine", {}, position, fix))
    elif country and not is_country(country):
        faults.append(Fault(Code.CODE_UNKNOWN, "008", "country", {"value": country}, position))
    if language and language != "N/A" and not is_language(language.lower()):
        faults.append(Fault(Code.CODE_UNKNOWN, "008", "language", {"value": language}, position))
    return faults


def _code_list_faults(record: PublicRecord, position: int) -> list[Fault]:
    field = first_side(record.fields[position])
    if field.tag == "044":
        codes = [value.lower().strip(" .") for value in field.all("a")]
        if any(is_slip_for_ukraine(code, record) for code in codes):
            return [Fault(Code.CODE_UNKNOWN, "044", "ukraine", {}, position)]
        variant, unknown = "country", [code for code in codes if not is_country(code)]
    else:
        values = field.all("abdefghijkmnpqrt") if field.ind2 != "7" else []
        codes = [code for value in values for code in language_codes(value)]
        variant, unknown = "language", [code for code in codes if not is_language(code)]
    return [Fault(Code.CODE_UNKNOWN, field.tag, variant, {"value": ", ".join(unknown)}, position)] if unknown else []
