"""Keys for titles, and what a title's words say about its kind."""

import re
from functools import cache, lru_cache
from itertools import filterfalse, pairwise

from marcld.text.folding import is_cyrillic, loose
from marcld.text.numbering import without_captions
from marcld.text.punctuation import IN_BRACKETS
from marcld.text.romanisation import latin_forms
from marcld.text.words import any_of, is_word, word_set, word_table

_ELIDED_ARTICLE = re.compile(r"^\W*[lL]['’]")
_ORIGINAL_PHRASE = re.compile('["«]?' + any_of("title.original", gap=r"\.? ?") + r"\b[.:]* +", re.I)


@cache
def _articles(language: str) -> frozenset[str]:
    return word_set("title.any_article").union(map(loose, word_table("title", language).get("article", [])))


def title_key(title: str, language: str = "") -> str:
    """A title without case, punctuation, accents, an initial article or the word "and"."""
    found = loose(_ELIDED_ARTICLE.sub("", title) if "'" in title or "’" in title else title).split()
    if len(found) > 1 and found[0] in _articles(language or "eng"):
        del found[0]
    elif found and found[0].startswith("ال") and len(found[0]) > 3:
        found[0] = found[0][2:]
    # At the end, or after "part", the letter I is a number.
    conjunctions, captions = word_set("title.and"), word_set("title.before_number")
    if not conjunctions.isdisjoint(found):
        found[1:-1] = [word for before, word in pairwise(found[:-1]) if word not in conjunctions or before in captions]
    return " ".join(found)


def title_keys(title: str, language: str = "") -> list[str]:
    """A title's key, and for Cyrillic also its romanised forms."""
    key = title_key(title, language)
    if not is_cyrillic(key):
        return [key] if key else []
    return list(dict.fromkeys([key, *(title_key(form, "und") for form in latin_forms(title, language))]))


def without_carrier(title: str) -> str:
    """The work's title: `Bulletin (Austin, Tex. : Online)` is `Bulletin (Austin, Tex.)`."""

    def kept(bracketed: re.Match[str]) -> str:
        parts = [part.strip() for part in bracketed[1].split(":") if loose(part) not in word_set("title.carrier")]
        return f"({' : '.join(parts)})" if parts else ""

    return IN_BRACKETS.sub(kept, title).rstrip() if "(" in title else title


def is_collective(key: str) -> bool:
    found, collective = key.split(), word_set("title.collective")
    if collective.isdisjoint(found):
        return False
    return all(map(str.isdigit, set(found) - word_set("title.gathering") - collective))


def is_generic(key: str) -> bool:
    return all(map(str.isdigit, filterfalse(word_set("title.generic").__contains__, key.split())))


def is_short_or_a_column(key: str) -> bool:
    return key.count(" ") < 2 or key in word_set("title.column")


def names_only_a_genre(key: str) -> bool:
    found = key.split()
    for word in filterfalse(word_set("title.genre").__contains__, found):
        # `у 2 томах` counts volumes; `том 2` names one.
        if not word.isdigit() or len(word) > 2 or word == found[-1]:
            return False
    return True


def is_a_section(key: str) -> bool:
    return key in word_set("title.section")


@lru_cache(10_000)
def substance_of(subtitle_key: str) -> str:
    """A subtitle without the words for its genre and its audience, in full or abbreviated."""
    return " ".join([word for word in subtitle_key.split() if not _is_incidental(word)])


def _is_incidental(word: str) -> bool:
    return word in word_set("title.genre") or is_word("title.incidental", word)


def run_on(key: str, subtitle_key: str) -> list[str]:
    """The words of a title and its subtitle, without the articles that either may have lost at its start."""
    return _running_words(key) + _running_words(subtitle_key)


@lru_cache(10_000)
def _running_words(key: str) -> list[str]:
    found = without_captions(key).split() if key else []
    # At the end, as in `Calculus I` and `Vitamin A`, a word is no article.
    return [*filterfalse(_all_articles().__contains__, found[:-1]), *found[-1:]]


@cache
def _all_articles() -> frozenset[str]:
    return word_set("title.article") | word_set("title.any_article")


def without_tail(key: str) -> str:
    """A title proper without an alternative title, or a genre as in `Emma, a novel`, that runs on in it."""
    found, articles, alternatives = key.split(), _all_articles(), word_set("work.or")
    for at, word in enumerate(found[1:-1], 1):
        is_genre = word in articles and word not in word_set("title.any_article")
        if word in alternatives or (is_genre and names_only_a_genre(" ".join(found[at:]))):
            return " ".join(found[:at])
    return key


def without_last_genre(key: str) -> str:
    """With no article before it, the genre may close a title, as in `Alteza real, novela`, or be part of the name."""
    rest, _, last = key.rpartition(" ")
    return rest if rest and last in word_set("work.closing_genre") else key


def has_phrase(kind: str, loose_text: str) -> bool:
    return bool(loose_text and _phrases(kind).search(f" {loose_text}"))


@cache
def _phrases(kind: str) -> re.Pattern[str]:
    # A search skips quickly to the next space, and not so to the next boundary.
    return re.compile(rf"\W{any_of(f'title.{kind}', form=loose)}\b")


def opens_responsibility(clause: str) -> bool:
    return loose(clause[:20]).partition(" ")[0] in word_set("title.responsibility")


def after_original_phrase(note: str) -> str:
    """What follows `Translation of:` or the like; empty if the note does not start so."""
    match = _ORIGINAL_PHRASE.match(note)
    return note[match.end() :] if match else ""
