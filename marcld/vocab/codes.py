"""MARC's code lists: languages, countries, and RDA's content, media and carrier types."""

from functools import cache

from marcld.text.folding import fold
from marcld.text.tables import table, word_table


@cache
def _languages() -> dict[str, list[str]]:
    return {row[0]: row for row in table("languages")}


def is_language(code: str) -> bool:
    return code in _languages()


def language_tag(code: str) -> str:
    """The BCP 47 tag of one language; empty for `und`, `mul` and the like."""
    return _languages()[code][1] if code in _languages() and code not in ("und", "mul", "zxx", "mis") else ""


def language_name(code: str, in_language: str = "en") -> str:
    if in_language == "uk" and code in _ukrainian_names():
        return _ukrainian_names()[code]
    return _languages()[code][2] or code if code in _languages() else code


@cache
def _ukrainian_names() -> dict[str, str]:
    return {code: words.split("|")[0] for code, words in table("language_names")}


def language_named(name: str) -> str:
    """The code of `English`, `Німецька` or `Іспанська мова`; empty if unknown."""
    words = [word for word in fold(name).split() if word not in ("мова", "мовою", "язык", "яз", "language")]
    return _language_codes().get(" ".join(words), "")


@cache
def _language_codes() -> dict[str, str]:
    codes = {fold(name): code for code, _, name in table("languages") if name}
    return codes | {fold(word): code for word, code in word_table("language_names")}


def language_codes(text: str) -> list[str]:
    """The three-letter pieces of a 041 subfield, where old records run codes together."""
    text = text.lower().strip(" .,;()|")
    if not text:
        return []
    if len(text) % 3 or not (text.isascii() and text.isalpha()):
        return [text]
    codes = [text[at : at + 3] for at in range(0, len(text), 3)]
    # A word such as `romani` must not be read as codes.
    return codes if all(map(is_language, codes)) and not language_named(text * (len(text) > 3)) else [text]


@cache
def _countries() -> dict[str, str]:
    return {row[0]: row[1] for row in table("countries")}


def is_country(code: str) -> bool:
    return code in _countries()


def type_code(kind: str, code: str, term: str) -> str:
    """The code in the `content`, `media` or `carrier` list that a subfield $b or $a stands for."""
    known = _type_codes()
    return known.get((kind, code.lower().strip(" ."))) or known.get((kind, fold(term or code)), "")


@cache
def _type_codes() -> dict[tuple[str, str], str]:
    rows = table("rda_types") + table("type_words")
    return {(kind, fold(word)): code for kind, code, words in rows for word in [*words.split("|"), code] if word}
