"""Reads the configuration from TOML, and checks it. docs/configuration.md is the reference."""

import re
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from marcld.files.typed_text import read_typed
from marcld.files.typed_toml import parse_toml
from marcld.model.config import PROFILES, Config, LocalField, Service
from marcld.model.errors import UsageError
from marcld.text.folding import as_latin
from marcld.vocab.iris import web_iri
from marcld.vocab.namespaces import PREFIXES
from marcld.vocab.roles import is_relator

FORMAT = 1
TEXT_KEYS = ("base", "profile", "organisation", "id_field", "id_prefix", "new_id_prefix", "contact", "title", "licence")
LIST_KEYS = ("aleph_libraries", "withhold", "publish")
TABLE_KEYS = ("suppressed_when", "field", "roles", "services")

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")
_FIELD_NAME = re.compile(r"([0-9A-Za-z]{3})\s*(?:\$\$?\s*([0-9A-Za-z]))?")


def read_config(path: str | Path) -> Config:
    return parse_config(read_typed(path), str(path))


def parse_config(text: str, name: str) -> Config:
    try:
        return _config(_lower_keys(parse_toml(text, TEXT_KEYS + LIST_KEYS)))
    except UsageError as error:
        raise UsageError(f"{name}: {error}") from None


def with_options(config: Config, base: str | None, profile: str | None) -> Config:
    """The command line outranks the file."""
    if base is not None:
        config = replace(config, base=checked_base(base))
    return config if profile is None else replace(config, profile=_profile(profile))


def checked_base(text: str) -> str:
    iri = web_iri(text)
    if (
        not text.strip().lower().startswith(("http://", "https://"))
        or not iri
        or "#" in iri
        or "?" in iri
        or " " in text.strip()
    ):
        raise UsageError(f"The base must be a web address such as https://catalog.example.org/, and not {text!r}.")
    return iri if iri.endswith("/") else iri + "/"


def _profile(name: str) -> str:
    if name.lower() not in ("", *PROFILES):
        raise UsageError(f"There is no profile {name!r}. Choose {' or '.join(PROFILES)}.")
    return name.lower()


def _lower_keys(table: Any) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise UsageError(f"{table!r} stands where a table of settings is expected.")
    lowered: dict[str, Any] = {}
    for key, value in table.items():
        name = key.lower().replace("-", "_")
        if name in lowered:
            raise UsageError(f"{name} is set twice.")
        lowered[name] = value
    return lowered


def _only(table: dict[str, Any], known: tuple[str, ...]) -> dict[str, Any]:
    for key in sorted(table.keys() - set(known)):
        _refuse_misplaced(key)
        near = get_close_matches(key[:100], known, 1)
        advice = f"Did you mean {near[0]}?" if near else f"The settings here are: {', '.join(known)}."
        raise UsageError(f"there is no setting {key!r}. {advice}")
    return table


def _refuse_misplaced(key: str) -> None:
    if key.lower() in TEXT_KEYS + LIST_KEYS:
        raise UsageError(f"{key} stands below a [heading], and so belongs to it. Move it above the first heading.")


def _text(table: dict[str, Any], key: str, default: str = "") -> str:
    value = table.get(key, default)
    if not isinstance(value, str) or _CONTROL.search(value):
        raise UsageError(f"{key} must be one line of text in quotation marks.")
    return value.replace("\xa0", " ").strip()


def _list(table: dict[str, Any], key: str) -> list[Any]:
    value = table.get(key, [])
    return value if isinstance(value, list) else [value]


def _names(table: dict[str, Any], key: str) -> list[str]:
    """Several may be typed inside one pair of quotation marks."""
    return [name.strip() for item in _list(table, key) for name in re.split("[,;]", str(item)) if name.strip()]


def _library(name: str) -> str:
    code = as_latin(name.upper())
    if not re.fullmatch("[A-Z0-9_]+", code):
        raise UsageError(f'aleph_libraries: {name!r} is no library code. Write them as ["KPI01", "KPI50"].')
    return code


def _field_name(text: Any, key: str) -> str:
    match = _FIELD_NAME.fullmatch(as_latin(str(text).strip()))
    if not match:
        raise UsageError(f'{key}: {text!r} is neither a tag such as "590" nor a subfield such as "856$z".')
    return match[1].upper() + (f"${match[2].lower() if match[1].isdigit() else match[2]}" if match[2] else "")


def _config(table: dict[str, Any]) -> Config:
    if str(table.get("format", FORMAT)).strip().removesuffix(".0") != str(FORMAT):
        raise UsageError(f"it is in format {table['format']}, and this marcld reads format {FORMAT}. Upgrade marcld.")
    _only(table, ("format", *TEXT_KEYS, *LIST_KEYS, *TABLE_KEYS))
    texts = {key: _text(table, key, getattr(Config, key)) for key in TEXT_KEYS}
    id_field = texts["id_field"] and _field_name(texts["id_field"], "id_field")
    if id_field and ("$" in id_field) == id_field.startswith(("00", "SYS")):
        raise UsageError('id_field must be a control field such as "001", or a subfield such as "035$a".')
    if texts["licence"] and not web_iri(texts["licence"]):
        raise UsageError("licence must be the web address of a licence.")
    return Config(
        base=checked_base(texts["base"]),
        profile=_profile(texts["profile"]),
        organisation=as_latin(texts["organisation"]),
        aleph_libraries=tuple(map(_library, _names(table, "aleph_libraries"))),
        id_field=id_field,
        id_prefix=texts["id_prefix"],
        new_id_prefix=texts["new_id_prefix"],
        withhold=tuple(_field_name(name, "withhold") for name in _names(table, "withhold")),
        publish=tuple(_field_name(name, "publish") for name in _names(table, "publish")),
        suppressed_when=tuple(_suppression(_lower_keys(rule)) for rule in _list(table, "suppressed_when")),
        local_fields=tuple(_local_field(_lower_keys(rule)) for rule in _list(table, "field")),
        role_words=_role_words(table.get("roles", {})),
        contact=texts["contact"],
        services=tuple(
            _service(name, _lower_keys(rule)) for name, rule in _lower_keys(table.get("services", {})).items()
        ),
        title=texts["title"],
        licence=web_iri(texts["licence"]),
    )


def _suppression(rule: dict[str, Any]) -> tuple[str, str, str]:
    tag, _, code = _field_name(_only(rule, ("field", "value")).get("field", ""), "suppressed_when").partition("$")
    # Koha's flags are numbers, which are easily typed with no quotation marks.
    rule = rule | {"value": str(rule["value"])} if type(rule.get("value")) is int else rule
    if not _text(rule, "value"):
        raise UsageError("suppressed_when needs the value that marks a hidden record.")
    return tag, code or "a", _text(rule, "value")


def _local_field(rule: dict[str, Any]) -> LocalField:
    _only(rule, ("tag", "subfields", "on", "property", "class"))
    tag, on = _field_name(rule.get("tag", ""), "tag"), _text(rule, "on", "instance").lower()
    subfields = re.sub(r"[\s$,]", "", as_latin(_text(rule, "subfields", "a")))
    if on not in ("work", "instance"):
        raise UsageError(f"the rule for {tag}: `on` must be work or instance.")
    if "$" in tag or not (subfields.isascii() and subfields.isalnum()):
        raise UsageError(f'the rule for {tag}: give the tag alone, and the codes as subfields = "ab".')
    node_class = _text(rule, "class")
    return LocalField(tag, subfields, on, _term(_text(rule, "property"), tag), node_class and _term(node_class, tag))


def _term(text: str, tag: str) -> str:
    prefix, _, name = text.partition(":")
    iri = PREFIXES[prefix.lower()] + name if prefix.lower() in PREFIXES and name else web_iri(text)
    # RDF/XML can write a property only if its IRI ends in a name.
    if not re.fullmatch(r"[!#-;=?-\[\]_a-z~]*[/#:][A-Za-z_][\w.-]*", iri, re.ASCII):
        raise UsageError(
            f"the rule for {tag}: {text!r} is neither a term such as bf:note nor a full IRI that ends in a name."
        )
    return iri


def _role_words(table: Any) -> tuple[tuple[str, str], ...]:
    _lower_keys(table)
    for word in table:
        if not (isinstance(table[word], str) and is_relator(_text(table, word).lower())):
            _refuse_misplaced(word)
            raise UsageError(f"roles: {table[word]!r} is no MARC relator code. It has three letters, as aut or trl.")
    return tuple((word, _text(table, word).lower()) for word in table)


def _service(name: str, rule: dict[str, Any]) -> Service:
    url, pause = _text(_only(rule, ("url", "seconds_between_requests")), "url"), rule.get("seconds_between_requests")
    if url and not url.startswith(("http://", "https://")):
        raise UsageError(f"services.{name}: url must start with https:// or http://.")
    if isinstance(pause, str) and re.fullmatch(r" *[0-9]{1,4}(?:[.,][0-9]+)? *", pause):
        pause = float(pause.replace(",", "."))
    if pause is not None and not (type(pause) in (int, float) and 0 <= pause <= 3600):
        raise UsageError(f"services.{name}: seconds_between_requests must be a number from 0 to 3600.")
    return Service(name, url, pause)
