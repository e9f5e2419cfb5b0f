"""What a record is: its kind, its state and its ID. Published IRIs depend on this module."""

import re
from typing import NamedTuple

from marcld.facts.record.public import FIELD_END, normalised
from marcld.model import facts
from marcld.model.config import Config
from marcld.model.keys import record_version
from marcld.model.privacy import privacy
from marcld.model.record import SUBFIELD, Record, split_subfields
from marcld.records.unimarc.privacy import is_suppressed

_FORMAT_FIELDS = re.compile(f"{FIELD_END}(?:SYS|FMT)[^{FIELD_END}]*")
_ALEPH_NUMBER = re.compile(r"(?:^|[:/])([A-Za-z]{3}[0-9]{2})-?([0-9]{9})$")
# A harvested deletion has only its OAI identifier to say what it deletes.
_OAI_AUTHORITY = re.compile(r"[:/_-]auth?(?:ority|orities)?[:/_-][^:/.]*$", re.I)
_ADMINISTRATIVE_LINK = re.compile(f"{SUBFIELD}a *ADM", re.I)
# Aleph's libraries are numbered by what they hold: 10 to 19 authorities, and so on.
_KIND_OF_ALEPH_LIBRARY = {"1": facts.AUTHORITY, "5": facts.ADMINISTRATIVE, "6": facts.HOLDINGS}

ALEPH, KOHA = "aleph", "koha"


class Identity(NamedTuple):
    """What a record is, and what it is called."""

    kind: str
    state: str
    id: str  # without the source's code, and before duplicates are told apart
    hash: str
    # Where the ID came from: config, aleph, koha, 001, oai or hash.
    origin: str
    # The number that LKR or Koha's 773 $0 would give, which the ID need not be.
    system_number: str
    # Whose number that is: ALEPH's or KOHA's.
    system: str


def identify(record: Record, config: Config, text: str = "") -> Identity:
    """The identity of a record. `text` is `normalised(record)`, for a caller that has it already."""
    # A converted record is known by its original, so that a better crosswalk changes no ID.
    typed, first = record.typed, dict(reversed(record.fields))
    text = text if text and typed is record else normalised(typed)
    content_hash = _content_hash(typed.leader, text, first)
    system, system_number = _system_number(record, first, config)
    origin, identifier = system, system_number
    if not identifier:
        origin, identifier = "001", plain_id(_text_of(text, "001") or first.get("001", ""))
    if not identifier:
        origin, identifier = "oai", oai_number(record.oai_identifier)
    if config.id_field:
        if configured := _configured_id(typed, config):
            origin, identifier = "config", configured
        elif identifier and origin != ALEPH:
            identifier = config.new_id_prefix + identifier
    if not identifier:
        origin, identifier = "hash", content_hash
    return Identity(
        _kind(record, first), _state(record, config), identifier, content_hash, origin, system_number, system
    )


def full_id(source: str, identifier: str) -> str:
    return f"{source}-{identifier}" if source else identifier


def plain_id(text: str) -> str:
    text = text.strip()
    return text.lstrip("0") or "0" if text.isascii() and text.isdigit() else text


def oai_number(identifier: str) -> str:
    """The end of an OAI identifier, which in Koha is the biblionumber."""
    return plain_id(identifier.rpartition(":")[2])


def aleph_number(text: str, config: Config) -> str:
    """The system number in `TST01000000412` or `oai:host:TST01-000000412`, if TST01 is configured as ours."""
    match = _ALEPH_NUMBER.search(text.strip()) if config.aleph_libraries else None
    return plain_id(match[2]) if match and match[1].upper() in config.aleph_libraries else ""


def _text_of(text: str, tag: str) -> str:
    return (FIELD_END + text).partition(FIELD_END + tag)[2].partition(FIELD_END)[0]


def _content_hash(leader: str, text: str, first: dict[str, str]) -> str:
    """A hash that ignores what a file format changes: Unicode form, spacing, FMT, SYS and the leader's lengths."""
    text = f"{leader[5:9]}{leader[17:20]}{FIELD_END}{text}"
    if "SYS" in first or "FMT" in first:
        text = _FORMAT_FIELDS.sub("", text)
    return record_version(text)


def _system_number(record: Record, first: dict[str, str], config: Config) -> tuple[str, str]:
    number = plain_id(first.get("SYS", ""))
    # Aleph's loader takes a file whose numbers are all zero.
    if number and number != "0":
        return ALEPH, number
    if number := aleph_number(first.get("001", ""), config) or aleph_number(record.oai_identifier, config):
        return ALEPH, number
    if "999" in first and sum(tag == "999" for tag, _ in record.fields) == 1:
        subfields = split_subfields(first["999"])
        numbers = [value.strip() for code, value in subfields if code == "c"]
        if len(numbers) == 1 and numbers[0].isdigit() and all(code in "cd" for code, _ in subfields):
            return KOHA, plain_id(numbers[0])
    return "", ""


def _configured_id(record: Record, config: Config) -> str:
    tag, _, code = config.id_field.partition("$")
    for value in record.values(tag, code):
        if value.startswith(config.id_prefix) and (rest := value[len(config.id_prefix) :].strip()):
            return aleph_number(rest, config) or plain_id(rest)
    return ""


def _kind(record: Record, first: dict[str, str]) -> str:
    record_type, format_code = record.leader[6], first.get("FMT", "").strip().upper()
    if not record.fields and (deleted := _ALEPH_NUMBER.search(record.oai_identifier)):
        return _KIND_OF_ALEPH_LIBRARY.get(deleted[1][3], facts.BIBLIOGRAPHIC)
    if record_type == "z" or (not record.fields and _OAI_AUTHORITY.search(record.oai_identifier)):
        return facts.AUTHORITY
    if "245" not in first and (format_code == "AD" or _ADMINISTRATIVE_LINK.search(first.get("LKR", ""))):
        return facts.ADMINISTRATIVE
    if record_type in "uvxy":
        return facts.HOLDINGS
    return facts.OTHER if record_type in "qw" else facts.BIBLIOGRAPHIC


def _state(record: Record, config: Config) -> str:
    status = record.leader[5].lower()
    if status == "d" or (record.leader[6] == "z" and status in "sx"):
        return facts.DELETED
    state = privacy(config).state_of(record.fields)
    return facts.SUPPRESSED if record.unimarc and state == facts.LIVE and is_suppressed(record, config) else state
