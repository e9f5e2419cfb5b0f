"""MARC's code lists: languages, countries, and RDA's content, media and carrier types."""

import re
from functools import cache

from marcld.text.folding import fold
from marcld.text.words import meanings, word_set, word_table
from marcld.text.words.own import check_own_lists
from marcld.vocab.tables import rows_by_code, table

_LANGUAGES = rows_by_code("languages")
_SOURCE_CODES = {name: frozenset(codes.split()) for name, codes in table("source_codes")}
_ORGANIZATION = re.compile(r"(?![A-Z]?[a-z]{4,}$|.*[0-9]{5})[A-Za-z][A-Za-z0-9-]{0,15}|[Oo]colc")


def is_code(name: str, code: str) -> bool:
    """Whether a code is in one of LC's source lists."""
    return code in _SOURCE_CODES[name]


def is_organization(text: str) -> bool:
    """Whether a text has the form of an organisation's code, as `CaAEU` has and neither `Stacks` nor a barcode.

    That list grows every week, so marcld has no copy.
    """
    return bool(_ORGANIZATION.fullmatch(text))


def is_language(code: str) -> bool:
    return code in _LANGUAGES


check_own_lists("language", is_language)


def language_tag(code: str) -> str:
    """The BCP 47 tag of one language; empty for `und`, `mul` and the like."""
    return _LANGUAGES[code][1] if code in _LANGUAGES and code not in ("und", "mul", "zxx", "mis") else ""


def language_name(code: str, in_language: str = "en") -> str:
    if in_language == "uk" and (names := word_table("language", "ukr").get(code)):
        return names[0]
    return _LANGUAGES[code][2] or code if code in _LANGUAGES else code


def language_named(name: str) -> str:
    """The code of `English`, `Німецька` or `Іспанська мова`; empty if unknown."""
    named = [word for word in fold(name).split() if word not in word_set("phrase.language", fold)]
    return _language_codes().get(" ".join(named), "")


@cache
def _language_codes() -> dict[str, str]:
    codes = {fold(name): code for code, _, name in table("languages") if name}
    return codes | meanings("language", fold)


def language_codes(text: str) -> list[str]:
    """The three-letter pieces of a 041 subfield, where old records run codes together."""
    text = text.lower().strip(" .,;()|")
    if not text:
        return []
    if len(text) % 3 or not (text.isascii() and text.isalpha()):
        return [text]
    codes = [text[at : at + 3] for at in range(0, len(text), 3)]
    # A word such as `romani` must not be read as codes.
    return codes if all(map(is_language, codes)) and not (len(text) > 3 and language_named(text)) else [text]


def is_country(code: str) -> bool:
    return code in rows_by_code("countries")


def type_code(kind: str, code: str, term: str) -> str:
    """The code in the `content`, `media` or `carrier` list that a subfield $b or $a stands for."""
    known = _type_codes()
    return known.get((kind, code.lower().strip(" ."))) or known.get((kind, fold(term or code)), "")


@cache
def _type_codes() -> dict[tuple[str, str], str]:
    rows = [(kind, code, terms.split("|")) for kind, code, terms in table("rda_types")]
    rows += [(kind, *row) for kind in ("content", "media", "carrier") for row in word_table(kind).items()]
    return {(kind, fold(term)): code for kind, code, terms in rows for term in [*terms, code] if term}
