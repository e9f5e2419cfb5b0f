"""Finds entries by their words, at a cost that does not grow with the number that fit."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from marcld.catalog.search import listings
from marcld.catalog.search.index import with_plain_isbns
from marcld.model.facts import hash_key
from marcld.store.database import Store
from marcld.text.folding import fold, is_cyrillic

LONGEST_QUERY, MOST_WORDS = 500, 24

# Everyday English spellings of Ukrainian and Russian names, with what the romanisation tables write.
_EVERYDAY = (("y(?=[aue])", "i"), ("(?<=[^aeiouy])y$", "yi"), ("(?<=[^aeiouy])y$", "ii"), ("y$", "i"))
_SHORTEST_STEM = 4
_INITIAL = re.compile(r"(?<![\w'’ʼ])[^\W\d_](?![\w'’ʼ+#])")
# bm25 would read every match to weigh the words, so a short name that holds them all counts as the best.
_MATCHES = "SELECT rowid AS entry FROM entry_text WHERE entry_text MATCH ? AND rowid BETWEEN ? AND ? LIMIT ?"
_NAMED = "SELECT entry FROM listing WHERE role = ? AND owner = ? AND sort = ? AND entry BETWEEN ? AND ? LIMIT ?"

# How well an entry fits: it is so named; its name holds the phrase; its name holds the words; it holds them elsewhere.
EXACT, PHRASE, IN_NAME, ELSEWHERE = range(4)


class Query(NamedTuple):
    names: tuple[str, ...]
    # For each word, its spellings as terms of FTS5. The first is as it was typed.
    terms: tuple[tuple[str, ...], ...]

    @property
    def expression(self) -> str:
        return " AND ".join(map(_any_of, self.terms))


def _any_of(terms: Sequence[str]) -> str:
    """The Latin spellings of a Cyrillic word are looked for only in text that was written in Latin letters."""
    either = f"({' OR '.join(terms)})"
    return f"{{name other}}: {either}" if is_cyrillic(terms[0]) else either


def _spellings(word: str) -> list[str]:
    found = listings.spellings(word)
    if word.isascii() and "y" in word and len(word) >= _SHORTEST_STEM:
        plain = re.sub(*_EVERYDAY[0], word)
        found += [plain, *(re.sub(*rule, plain) for rule in _EVERYDAY[1:])]
    return list(dict.fromkeys(filter(None, found)))


def _words(text: str) -> list[list[str]]:
    """Folding leaves only letters and digits, so nothing that is typed can be FTS5's own syntax."""
    words = dict.fromkeys(fold(with_plain_isbns(text[:LONGEST_QUERY])).split()[:MOST_WORDS])
    return list(filter(None, map(_spellings, words)))


def _names(text: str) -> tuple[str, ...]:
    return tuple(filter(None, listings.spellings(text[:LONGEST_QUERY])))


def attempts(text: str) -> Iterator[Query]:
    """Ever looser queries, to be tried until one finds something."""
    yield whole_words(text)
    if _INITIAL.search(text):
        yield without_initials(text)
    yield word_stems(text)


def whole_words(text: str) -> Query:
    return Query(_names(text), tuple(tuple(f'"{form}"' for form in forms) for forms in _words(text)))


def without_initials(text: str) -> Query:
    """`Франко І.` is how readers write a name that the catalogue has in full."""
    return whole_words(_INITIAL.sub("", text[:LONGEST_QUERY]))._replace(names=())


def as_typed_so_far(text: str) -> Query:
    """The last word may be unfinished."""
    query = whole_words(text)
    last = tuple(tuple(term + "*" * (len(term) > 3) for term in terms) for terms in query.terms[-1:])
    return query._replace(terms=query.terms[:-1] + last)


def word_stems(text: str) -> Query:
    """Words with any ending, for when the whole words find nothing: `Франка` then finds `Франко`."""

    def stem(form: str) -> str:
        is_whole = len(form) < _SHORTEST_STEM or not form.isalpha()
        return f'"{form}"' if is_whole else f'"{form[: max(_SHORTEST_STEM, len(form) - 2)]}"*'

    return Query((), tuple(tuple(map(stem, forms)) for forms in _words(_INITIAL.sub("", text))))


def matches(store: Store, query: Query, span: tuple[int, int], limit: int) -> dict[int, int]:
    """How well each entry fits, for at most `limit` of the best in a range of IDs."""
    if not query.terms:
        return {}
    found: dict[int, int] = {}
    names = [(name, listings.AS_WRITTEN) for name in query.names]
    for name, sort in names + [(name, listings.ROMANISED) for name in query.names[:1]]:
        found |= dict.fromkeys(_entries(store, _NAMED, listings.NAMED, hash_key(name), sort, *span, limit), EXACT)
    phrases = _any_of([f'"{name}"' for name in query.names]) if query.names and len(query.terms) > 1 else ""
    for fit, expression in (
        (PHRASE, phrases and f"{{name latin_name}}: ({phrases})"),
        (IN_NAME, f"{{name latin_name}}: ({query.expression})"),
        (ELSEWHERE, query.expression),
    ):
        if expression and len(found) < limit:
            new = [entry for entry in _entries(store, _MATCHES, expression, *span, limit) if entry not in found]
            found |= dict.fromkeys(new[: limit - len(found)], fit)
    return found


def _entries(store: Store, query: str, *parameters: object) -> list[int]:
    """In one row, since each row lets another thread take the interpreter, and the search must then wait for it."""
    return sorted(json.loads(store.value(f"SELECT json_group_array(entry) FROM ({query})", *parameters)))
