"""Relator codes, URIs and words, and the RDA property that each implies."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from marcld.text.folding import fold
from marcld.text.punctuation import trim
from marcld.text.words import any_of, meanings, word_table
from marcld.text.words.own import check_own_lists
from marcld.vocab.iris import web_iri
from marcld.vocab.relationships import rda_property
from marcld.vocab.tables import rows_by_code, table

# In brackets, or the language of `пер. з англ.`
_QUALIFIER = re.compile(rf"\s*\([^()]*\)|\s{any_of('phrase.from')}\s[^\s,;]+(?: {any_of('phrase.language')}\.?)?")
_JOINER = re.compile(rf"\s*[,;&/]\s*|\s+{any_of('phrase.and')}\s+")
_RELATOR_URI = re.compile(r"id\.loc\.gov/vocabulary/relators/([a-z]{3})\b", re.I)


class Role(NamedTuple):
    """A relator code; or a URI from another list; or words that no table knows."""

    code: str = ""
    iri: str = ""
    label: str = ""
    rda: str = ""


_RELATORS = {row[0]: Role(code=row[0], rda=row[2]) for row in table("relators")}


def is_relator(code: str) -> bool:
    return code in _RELATORS


check_own_lists("role", lambda codes: all(map(is_relator, codes.split())))


def relator_term(code: str, language: str = "en") -> str:
    if language == "uk" and (terms := word_table("role", "ukr").get(code)):
        return terms[0]
    return rows_by_code("relators")[code][1] if is_relator(code) else code


@cache
def _words(own_words: tuple[tuple[str, str], ...]) -> dict[str, list[str]]:
    pairs = [(row[column], row[0]) for column in (5, 4, 0, 1) for row in table("relators") if row[column]]
    return {fold(word): codes.split() for word, codes in [*pairs, *meanings("role", fold).items(), *own_words]}


@lru_cache(2000)
def roles_of_words(text: str, own_words: tuple[tuple[str, str], ...] = ()) -> tuple[Role, ...]:
    known = _words(own_words)

    def look_up(words: str) -> list[str]:
        return known.get(fold(words)) or known.get(fold(_QUALIFIER.sub("", words)), [])

    if codes := look_up(text):
        return tuple(_RELATORS[code] for code in codes)
    parts = [part for part in _JOINER.split(text) if fold(part)]
    if parts and not any(map(look_up, parts)):
        return (Role(label=trim(text)),)
    roles = [[_RELATORS[code] for code in look_up(part)] or [Role(label=trim(part))] for part in parts]
    return tuple(role for found in roles for role in found)


@lru_cache(2000)
def roles_of_code(text: str) -> tuple[Role, ...]:
    """The roles in a subfield $4."""
    if match := _RELATOR_URI.search(text):
        text = match[1]
    elif rda := rda_property(text):
        same = [row[0] for row in table("relators") if row[2:4] == [rda, "same"]]
        code = "com" if "com" in same else same[0] if len(same) == 1 else ""
        return (_RELATORS[code] if code else Role(iri=web_iri(text), rda=rda),)
    elif "://" in text and web_iri(text):
        return (Role(iri=web_iri(text)),)
    code = fold(text)
    return (_RELATORS[code],) if code in _RELATORS else roles_of_words(text)
