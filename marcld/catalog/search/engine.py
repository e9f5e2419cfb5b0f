"""Finds a few candidates for a heading, at a cost that does not grow with the number that fit."""

import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from marcld.catalog.search import listings
from marcld.store import search
from marcld.store.database import Store
from marcld.store.listings import sorted_as
from marcld.store.search import IdRange, Sought, Spellings
from marcld.text.folding import fold, is_cyrillic
from marcld.text.romanisation import from_everyday_english

LONGEST_QUERY, MOST_WORDS = 500, 24

_SHORTEST_STEM = 4
_INITIAL = re.compile(r"(?<![\w'’ʼ])[^\W\d_](?![\w'’ʼ+#])")


class HitFit(IntEnum):
    """How well an entry fits: it is so named; its name holds the phrase, or the words; it holds them elsewhere."""

    EXACT, PHRASE, IN_NAME, ELSEWHERE = range(4)


class SearchQuery(NamedTuple):
    # The spellings of the whole text, as an entry may be named. None in a loose query.
    names: tuple[str, ...]
    words: tuple[Spellings, ...]


def whole_words(text: str) -> SearchQuery:
    names = tuple(filter(None, listings.spellings(text[:LONGEST_QUERY])))
    return SearchQuery(names, tuple(_any_of(map(Sought, forms)) for forms in _words(text)))


def as_typed_so_far(text: str) -> SearchQuery:
    """A query whose last word may be unfinished."""
    names, words = whole_words(text)
    last = [_any_of(Sought(term.text, is_prefix=len(term.text) > 1) for term in word.terms) for word in words[-1:]]
    return SearchQuery(names, (*words[:-1], *last))


def word_stems(text: str) -> SearchQuery:
    """Words with any ending, for when the whole words find nothing: `Франка` then finds `Франко`."""

    def stem(form: str) -> Sought:
        is_whole = len(form) < _SHORTEST_STEM or not form.isalpha()
        return Sought(form) if is_whole else Sought(form[: max(_SHORTEST_STEM, len(form) - 2)], is_prefix=True)

    return SearchQuery((), tuple(_any_of(map(stem, forms)) for forms in _words(_INITIAL.sub("", text))))


def matches(store: Store, query: SearchQuery, span: IdRange, limit: int) -> dict[int, HitFit]:
    """How well each entry fits, for at most `limit` of the best in a range of IDs."""
    if not query.words:
        return {}
    found: dict[int, HitFit] = {}
    names = [(name, listings.AS_WRITTEN) for name in query.names]
    for name, sort in names + [(name, listings.ROMANISED) for name in query.names[:1]]:
        found |= dict.fromkeys(sorted_as(store, listings.NAMED, name, sort, span, limit), HitFit.EXACT)
    phrase = [_any_of(map(Sought, query.names))] if query.names and len(query.words) > 1 else []
    for fit, words in ((HitFit.PHRASE, phrase), (HitFit.IN_NAME, query.words), (HitFit.ELSEWHERE, query.words)):
        if words and len(found) < limit:
            entries = search.matching(store, words, span, limit, in_name=fit != HitFit.ELSEWHERE)
            found |= dict.fromkeys([entry for entry in entries if entry not in found][: limit - len(found)], fit)
    return found


def _any_of(terms: Iterable[Sought]) -> Spellings:
    """A word's terms, the typed one first. Those of a Cyrillic word are sought only in text as it was written."""
    typed, *others = terms
    return Spellings((typed, *others), as_written_only=is_cyrillic(typed.text))


def _words(text: str) -> list[list[str]]:
    """The spellings of each word of a text."""
    words = dict.fromkeys(fold(text[:LONGEST_QUERY]).split()[:MOST_WORDS])
    return list(filter(None, map(word_spellings, words)))


def word_spellings(word: str) -> list[str]:
    found = listings.spellings(word) + (from_everyday_english(word) if len(word) >= _SHORTEST_STEM else [])
    return list(dict.fromkeys(filter(None, found)))
