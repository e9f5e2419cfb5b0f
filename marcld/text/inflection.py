"""The other grammatical forms that a word may have, from the paradigms in the word files.

No dictionary says which paradigm is its own, so most of the forms are no words. But those are in no catalogue either.
"""

import re
from functools import cache

from marcld.text.folding import loose, without_accents
from marcld.text.romanisation import latin_forms
from marcld.text.words import languages_with, word_set, word_table

_NO_ENDING, _CONSONANT = "-", "_"
_SHORTEST_FORM, _SHORTEST_ROMANISED = 3, 5
_STRESS = re.compile("[\u0300\u0301]")


@cache
def _paradigms(language: str) -> dict[str, list[list[str]]]:
    """For each ending, the paradigms that have it."""
    found: dict[str, list[list[str]]] = {}
    for line in word_table("search", language)["paradigm"]:
        endings = [ending.strip(_NO_ENDING) for ending in line.split()]
        for ending in endings:
            found.setdefault(ending, []).append(endings)
    return found


@cache
def _letters(language: str, kind: str) -> frozenset[str]:
    return frozenset("".join(word_table("search", language).get(kind, ())))


def _forms_in(language: str, word: str) -> set[str]:
    vowels, paradigms = _letters(language, "vowels"), _paradigms(language)
    forms: set[str] = set()
    if not _letters(language, "letters").issuperset(word):
        return set()
    longest_stem = len(word) - 1 if word[-1] in vowels else len(word)
    for cut in range(longest_stem + 1):
        stem, ending = word[:cut], word[cut:]
        readings = [(ending, "")]
        readings += [(ending[:at] + _CONSONANT + ending[at + 1 :], ending[at]) for at in (0, 1) if ending[at:]]
        for pattern, consonant in readings:
            for endings in paradigms.get(pattern, ()) if consonant not in vowels else ():
                if len(stem) + min(map(len, endings)) >= _SHORTEST_FORM:
                    forms.update(stem + other.replace(_CONSONANT, consonant) for other in endings)
    return forms


def other_forms(word: str) -> set[str]:
    """A folded word's forms, loose, in its own script and romanised."""
    found = _with_any_article(without_accents(word))
    word = _STRESS.sub("", word).replace("ё", "е")
    for language in languages_with("search.paradigm"):
        if forms := _forms_in(language, word) if word else ():
            # All at once, since each call costs more than a word does.
            text = " ".join(forms)
            found.update(without_accents(text).split())
            # A short one is too often a word of another language.
            romanised = " ".join(latin_forms(text, language)).split()
            found.update(form for form in romanised if len(form) >= _SHORTEST_ROMANISED)
    return found


def _with_any_article(word: str) -> set[str]:
    """The word without the article that is written as a part of it, and with each such article."""
    articles = [article for article in word_set("search.joined_article", loose) if _is_one_script(article, word)]
    bare = [word.removeprefix(article) for article in articles if word.startswith(article)]
    stems = [stem for stem in (*bare, word) if len(stem) >= _SHORTEST_FORM]
    return {article + stem for article in ("", *articles) for stem in stems} if articles else set()


def _is_one_script(one: str, other: str) -> bool:
    return bool(other) and ord(one[0]) >> 8 == ord(other[0]) >> 8
