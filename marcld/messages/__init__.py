"""All that people read, in one folder of TOML files for each language. A key is a table's name, a dot and a name.

A text takes its details by name, as `str.format` does, and `{count:,}` groups digits as the language does.
A list holds the plural forms that `count` chooses among, in CLDR's order: one, few, many, other.
"""

import locale
import os
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

_FOLDER = Path(__file__).parent
_PLURAL_ORDER = ("zero", "one", "two", "few", "many", "other")

LANGUAGES = tuple(sorted({file.parent.name for file in _FOLDER.glob("*/*.toml")}))
DEFAULT_LANGUAGE = "en"

_language = ContextVar("language", default=DEFAULT_LANGUAGE)


@dataclass(frozen=True, slots=True)
class Message:
    """A message that is put into words later, in its reader's language. It may be a detail of another."""

    key: str
    details: Mapping[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return say(self.key, **self.details)


def say(key: str, /, **details: object) -> str:
    """A message in the current language."""
    return say_in(current_language(), key, **details)


def say_in(language: str, key: str, /, **details: Any) -> str:
    text = texts(language)[key]
    if isinstance(text, list):
        text = _plural_form(language, text, details["count"])
    return _Filler(language).vformat(text, (), details)


def current_language() -> str:
    return _language.get()


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def language_of_locale() -> str:
    names = [os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    # Windows sets none of these, and calls the locale Ukrainian_Ukraine.
    language = (next(filter(None, names), None) or locale.getlocale()[0] or "")[:2].lower()
    return language if language in LANGUAGES else DEFAULT_LANGUAGE


@cache
def texts(language: str) -> dict[str, str | list[str]]:
    """Every text of a language by its key. One that is not translated yet is in English."""
    found = {} if language == DEFAULT_LANGUAGE else dict(texts(DEFAULT_LANGUAGE))
    for file in sorted((_FOLDER / language).glob("*.toml")):
        for table, entries in tomllib.loads(file.read_text(encoding="utf-8-sig")).items():
            found.update((f"{table}.{name}", text) for name, text in entries.items())
    return found


def _plural_form(language: str, forms: list[str], count: int) -> str:
    from babel import Locale

    rule = Locale(language).plural_form
    order = [category for category in _PLURAL_ORDER if category in rule.tags or category == "other"]
    return forms[min(order.index(rule(count)), len(forms) - 1)]


class _Filler(Formatter):
    def __init__(self, language: str) -> None:
        self._language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return say_in(self._language, value.key, **value.details)
        # Babel takes a while to import, and Python already groups digits as English does.
        if format_spec == "," and self._language != DEFAULT_LANGUAGE:
            from babel.numbers import format_decimal

            return format_decimal(value, locale=self._language)
        return format(value, format_spec)
