"""Keys for titles, and what a title's words say about its kind."""

import re
from functools import cache
from itertools import filterfalse

from marcld.text.folding import is_cyrillic, loose
from marcld.text.romanisation import latin_forms
from marcld.text.words import any_of, word_set, word_table

_ELIDED_ARTICLE = re.compile(r"^\W*[lL]['’]")
_BRACKETED = re.compile(r"\(([^()]*)\)")


@cache
def _articles(language: str) -> frozenset[str]:
    return word_set("title.any_article").union(map(loose, word_table("title", language).get("article", [])))


def title_key(title: str, language: str = "") -> str:
    """Without case, punctuation, accents, an initial article or the word "and"."""
    found = loose(_ELIDED_ARTICLE.sub("", title) if "'" in title or "’" in title else title).split()
    if len(found) > 1 and found[0] in _articles(language or "eng"):
        del found[0]
    elif found and found[0].startswith("ال") and len(found[0]) > 3:
        found[0] = found[0][2:]
    conjunctions = word_set("title.and")
    if len(found) > 2 and not conjunctions.isdisjoint(found):
        # At the end, or after "part", the letter I is a number.
        inner = enumerate(found[1:-1])
        found[1:-1] = [
            word for at, word in inner if word not in conjunctions or found[at] in word_set("title.before_number")
        ]
    return " ".join(found)


def title_keys(title: str, language: str = "") -> list[str]:
    """The key, and for Cyrillic also its romanised forms."""
    key = title_key(title, language)
    if not key or key.isascii() or not is_cyrillic(key):
        return [key] if key else []
    return list(dict.fromkeys([key, *(title_key(form, "und") for form in latin_forms(title, language))]))


def without_carrier(title: str) -> str:
    """`Bulletin (Austin, Tex. : Online)` is the work `Bulletin (Austin, Tex.)`."""

    def kept(bracketed: re.Match[str]) -> str:
        parts = [part.strip() for part in bracketed[1].split(":") if loose(part) not in word_set("title.carrier")]
        return f"({' : '.join(parts)})" if parts else ""

    return _BRACKETED.sub(kept, title).rstrip() if "(" in title else title


def is_collective(key: str) -> bool:
    if word_set("title.collective").isdisjoint(found := key.split()):
        return False
    return all(map(str.isdigit, set(found) - word_set("title.collective") - word_set("title.gathering")))


def is_generic(key: str) -> bool:
    return all(map(str.isdigit, filterfalse(word_set("title.generic").__contains__, key.split())))


def is_short_or_a_column(key: str) -> bool:
    return key.count(" ") < 2 or key in word_set("title.column")


def names_only_a_genre(key: str) -> bool:
    genre, found = word_set("title.genre"), key.split()
    # `у 2 томах` counts volumes; `том 2` names one.
    for word in filterfalse(genre.__contains__, found):
        if not word.isdigit() or len(word) > 2 or word == found[-1]:
            return False
    return True


def has_phrase(kind: str, loose_text: str) -> bool:
    # Most titles have no phrase's longest word, and a set tells that far sooner than a pattern.
    return not _longest_words(kind).isdisjoint(loose_text.split()) and bool(_phrases(kind).search(loose_text))


@cache
def _longest_words(kind: str) -> frozenset[str]:
    return frozenset(max(phrase.split(), key=len) for phrase in word_set(f"title.{kind}"))


@cache
def _phrases(kind: str) -> re.Pattern[str]:
    return re.compile(rf"\b{any_of(f'title.{kind}', form=loose)}\b")


def opens_responsibility(clause: str) -> bool:
    first = loose(clause[:20]).partition(" ")[0]
    return first in word_set("title.responsibility")


def after_original_phrase(note: str) -> str:
    """What follows `Translation of:` or the like; empty if the note does not start so."""
    match = _original_phrase().match(note)
    return note[match.end() :] if match else ""


@cache
def _original_phrase() -> re.Pattern[str]:
    phrase = any_of("title.original", gap=r"\.? ?")
    return re.compile(rf"[\"«]?{phrase}\b[.:]* +", re.I)
