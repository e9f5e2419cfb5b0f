"""Reads the configuration from TOML, and checks it. docs/reference/configuration.md is the reference."""

import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

import msgspec
from msgspec import Meta

from marcld.files.typed_text import read_typed
from marcld.files.typed_toml import parse_toml
from marcld.messages import say
from marcld.model.config import DEFAULT_BASE, PROFILES, Config, LocalField, MarkRule, Service
from marcld.model.errors import UsageError
from marcld.text.folding import as_latin
from marcld.vocab.iris import web_iri
from marcld.vocab.namespaces import PREFIXES
from marcld.vocab.roles import is_relator

FORMAT = 2

# The kinds of value. Each one's title is the key of the message that refuses any other.
_Line = Annotated[str, Meta(pattern="\\A[^\x00-\x1f\x7f-\x9f\ufffe\uffff]*\\Z", title="config.not_a_line")]
# Tags and Koha's flags are numbers, which are easily typed with no quotation marks.
_Code = Annotated[_Line | int, Meta(title="config.not_a_line")]
_Codes = Annotated[list[str | int] | str | int, Meta(title="config.not_a_list")]
_Switch = Annotated[bool, Meta(title="config.not_a_switch")]
_Table = Annotated[dict[str, Any], Meta(title="config.not_a_table")]
_Tables = Annotated[list[dict[str, Any]] | dict[str, Any], Meta(title="config.not_a_table")]
_Seconds = Annotated[float, Meta(ge=0, le=3600, title="config.not_seconds")]

_TEXTS = ("base", "profile", "organisation", "id_field", "id_prefix", "new_id_prefix", "contact", "title", "licence")
_PLAIN_SETTINGS = {
    **dict.fromkeys(_TEXTS, _Line),
    **dict.fromkeys(("aleph_libraries", "withhold", "publish"), _Codes),
    "hidden_items_hide_record": _Switch,
    "authority_subfield": _Code,
}
SETTINGS = {
    **_PLAIN_SETTINGS,
    **dict.fromkeys(("suppressed_when", "items_hidden_when", "field"), _Tables),
    **dict.fromkeys(("roles", "services"), _Table),
}
_MARK = {"field": _Code, "value": _Codes}
_LOCAL_FIELD = {"tag": _Code, "subfields": _Line, "on": _Line, "property": _Line, "class": _Line}
_SERVICE = {"url": _Line, "seconds_between_requests": _Seconds}

_FIELD_NAME = re.compile(r"([0-9A-Za-z]{3})\s*(?:\$\$?\s*([0-9A-Za-z]))?")


def read_config(path: str | Path, base: str = DEFAULT_BASE) -> Config:
    """The configuration in a file. `base` holds if the file gives none."""
    return parse_config(read_typed(path), str(path), base)


def parse_config(text: str, name: str, base: str = DEFAULT_BASE) -> Config:
    try:
        return _config({"base": base} | _lower_keys(parse_toml(text, _PLAIN_SETTINGS)))
    except UsageError as error:
        raise UsageError(f"{name}: {error}") from None


def with_options(config: Config, base: str | None, profile: str | None) -> Config:
    """The configuration with what the command line says, which outranks the file."""
    if base is not None:
        config = replace(config, base=checked_base(base))
    return config if profile is None else replace(config, profile=_profile(profile))


def checked_base(text: str) -> str:
    iri = web_iri(text)
    if not re.fullmatch(r"(?i)https?://[^ ]*", text.strip()) or not iri or "#" in iri or "?" in iri:
        raise UsageError(say("config.base", text=text))
    return iri if iri.endswith("/") else iri + "/"


def _profile(name: str) -> str:
    if name.lower() not in ("", *PROFILES):
        raise UsageError(say("config.profile", name=name))
    return name.lower()


def _lower_keys(table: dict[str, Any]) -> dict[str, Any]:
    lowered: dict[str, Any] = {}
    for key, value in table.items():
        name = key.lower().replace("-", "_")
        if name in lowered:
            raise UsageError(say("config.twice", key=name))
        lowered[name] = value
    return lowered


def _checked(table: dict[str, Any], kinds: dict[str, Any]) -> dict[str, Any]:
    """The settings of a table, each known and of its kind."""
    table = _lower_keys(table)
    for key in sorted(table.keys() - kinds.keys()):
        _refuse_misplaced(key)
        if near := get_close_matches(key[:100], kinds, 1):
            raise UsageError(say("config.misspelt", key=key, meant=near[0]))
        raise UsageError(say("config.unknown", key=key, known=", ".join(kinds)))
    return {key: _value(key, value, kinds[key]) for key, value in table.items()}


def _value(key: str, typed: Any, kind: Any) -> Any:
    if kind is _Seconds and isinstance(typed, str) and re.fullmatch(r" *[0-9]{1,4}(?:[.,][0-9]+)? *", typed):
        typed = float(typed.replace(",", "."))
    try:
        value = msgspec.convert(typed, kind)
    except msgspec.ValidationError:
        raise UsageError(say(kind.__metadata__[-1].title, key=key)) from None
    if kind in (_Codes, _Tables):
        return value if isinstance(value, list) else [value]
    return str(value).replace("\xa0", " ").strip() if kind in (_Line, _Code) else value


def _refuse_misplaced(key: str) -> None:
    if key.lower() in _PLAIN_SETTINGS:
        raise UsageError(say("config.misplaced", key=key))


def _names(table: dict[str, Any], key: str) -> list[str]:
    """The names in a list. Several may be typed inside one pair of quotation marks."""
    return [name.strip() for item in table.get(key, ()) for name in re.split("[,;]", str(item)) if name.strip()]


def _library(name: str) -> str:
    code = as_latin(name.upper())
    if not re.fullmatch("[A-Z0-9_]+", code):
        raise UsageError(say("config.library", name=name))
    return code


def _field_name(text: str, key: str) -> str:
    match = _FIELD_NAME.fullmatch(as_latin(text))
    if not match:
        raise UsageError(say("config.field_name", key=key, text=text))
    return match[1].upper() + (f"${match[2].lower() if match[1].isdigit() else match[2]}" if match[2] else "")


def _subfield_code(text: str) -> str:
    code = as_latin(text).lstrip("$ ").lower()
    if not re.fullmatch("[0-9a-z]?", code):
        raise UsageError(say("authority.bad_subfield", text=text))
    return code


def _config(typed: dict[str, Any]) -> Config:
    if (version := str(typed.pop("format", FORMAT)).strip().removesuffix(".0")) not in map(str, range(1, FORMAT + 1)):
        raise UsageError(say("config.format", found=version, known=FORMAT))
    table = _checked(typed, SETTINGS)
    config = Config(**{key: table[key] for key in _TEXTS if key in table})
    id_field = config.id_field and _field_name(config.id_field, "id_field")
    if id_field and ("$" in id_field) == id_field.startswith(("00", "SYS")):
        raise UsageError(say("config.id_field"))
    if config.licence and not web_iri(config.licence):
        raise UsageError(say("config.licence"))
    return replace(
        with_options(config, config.base, config.profile),
        organisation=as_latin(config.organisation),
        aleph_libraries=tuple(map(_library, _names(table, "aleph_libraries"))),
        id_field=id_field,
        authority_subfield=_subfield_code(table.get("authority_subfield", "")),
        withhold=tuple(_field_name(name, "withhold") for name in _names(table, "withhold")),
        publish=tuple(_field_name(name, "publish") for name in _names(table, "publish")),
        suppressed_when=tuple(_marks(table, "suppressed_when")),
        items_hidden_when=tuple(_marks(table, "items_hidden_when")),
        hidden_items_hide_record=table.get("hidden_items_hide_record", True),
        local_fields=tuple(_local_field(_checked(rule, _LOCAL_FIELD)) for rule in table.get("field", ())),
        role_words=tuple(_role_word(word, code) for word, code in table.get("roles", {}).items()),
        services=tuple(_service(name, rule) for name, rule in _lower_keys(table.get("services", {})).items()),
        licence=web_iri(config.licence),
    )


def _marks(table: dict[str, Any], key: str) -> Iterator[MarkRule]:
    for rule in (_checked(typed, _MARK) for typed in table.get(key, ())):
        tag, _, code = _field_name(rule.get("field", ""), key).partition("$")
        values = [_value("value", value, _Code) for value in rule.get("value", ())]
        if not values or not all(values):
            raise UsageError(say("config.no_value", key=key))
        yield from ((tag, code or "a", value) for value in values)


def _local_field(rule: dict[str, str]) -> LocalField:
    tag, on = _field_name(rule.get("tag", ""), "tag"), rule.get("on", "instance").lower()
    subfields = re.sub(r"[\s$,]", "", as_latin(rule.get("subfields", "a")))
    if on not in ("work", "instance"):
        raise UsageError(say("config.rule_on", tag=tag))
    if "$" in tag or not (subfields.isascii() and subfields.isalnum()):
        raise UsageError(say("config.rule_subfields", tag=tag))
    node_class = rule.get("class", "")
    return LocalField(tag, subfields, on, _term(rule.get("property", ""), tag), node_class and _term(node_class, tag))


def _term(text: str, tag: str) -> str:
    prefix, _, name = text.partition(":")
    iri = PREFIXES[prefix.lower()] + name if prefix.lower() in PREFIXES and name else web_iri(text)
    # RDF/XML can write a property only if its IRI ends in a name.
    if not re.fullmatch(r"[!#-;=?-\[\]_a-z~]*[/#:][A-Za-z_][\w.-]*", iri, re.ASCII):
        raise UsageError(say("config.rule_term", tag=tag, text=text))
    return iri


def _role_word(word: str, typed: Any) -> tuple[str, str]:
    code = str(typed).strip().lower()
    if not is_relator(code):
        _refuse_misplaced(word)
        raise UsageError(say("config.relator", code=typed))
    return word, code


def _service(name: str, typed: Any) -> Service:
    service = Service(name, **_checked(_value(f"services.{name}", typed, _Table), _SERVICE))
    if service.url and not service.url.startswith(("http://", "https://")):
        raise UsageError(say("config.service_url", name=name))
    return service
