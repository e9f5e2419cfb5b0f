"""Finds the translators that only a statement of responsibility names as such."""

import re

from marcld.names.likeness import ONE_VOWEL
from marcld.text.folding import is_cyrillic, loose
from marcld.text.words import any_of, is_word, word_set
from marcld.vocab.codes import language_named

_INITIAL = re.compile(r"\b\w\.")
_CASE_ENDING = re.compile(rf"(?<=\w{{3}}){any_of('work.case_ending', form=loose)}$")
_LAST_VOWEL = re.compile(r"(?<=\w\w)[еоі](?=\wь?$)")
_SHORTEST_STEM = 4


def names_translator(responsibility: str, surname: str) -> bool:
    """A Cyrillic surname is declined there: `пер. з англ. Г. Кочура`."""
    name, found = loose(surname), [word for words in _translators(responsibility) for word in words]
    if is_cyrillic(name) and len(name) >= _SHORTEST_STEM:
        stem = name[: max(_SHORTEST_STEM, len(name) - 2)]
        return any(word.startswith(stem) and len(word) <= len(name) + 2 for word in found)
    return name in found


def stated_translators(responsibility: str) -> tuple[str, ...]:
    """The `surname_stem` of each translator. A surname is the last word of a name."""
    surnames = {name[-1] for name in _translators(responsibility) if not language_named(name[-1])}
    return tuple(sorted(map(surname_stem, surnames)))


def surname_stem(surname: str) -> str:
    """The last word of a loose surname, as it is in every grammatical case: `Садовський` and `Садовського` have one."""
    word = surname.rpartition(" ")[2]
    if not is_cyrillic(word):
        return word
    # The vowel of the last syllable may drop out or change, as in Кравець and Кравця.
    return _LAST_VOWEL.sub("", _CASE_ENDING.sub("", word)).replace("ь", "").translate(ONE_VOWEL)


def _translators(responsibility: str) -> list[list[str]]:
    """The words of each translator's name."""
    found = []
    for statement in responsibility.split(";"):
        tokens = _INITIAL.sub(" ", statement).split()
        start = next(
            (at for at, token in enumerate(tokens) if loose(token) in word_set("title.translation")), len(tokens)
        )
        found += _names_before_another_role(tokens[start + 1 :])
    return found


def _names_before_another_role(tokens: list[str]) -> list[list[str]]:
    names: list[list[str]] = [[]]
    has_agent = False
    for token in tokens:
        key = loose(token)
        if not token[0].isupper() and is_word("title.other_role", key):
            break
        if token[0].isupper():
            names[-1].append(key)
            if token.endswith("."):
                break
            if token.endswith(","):
                names.append([])
        elif key in word_set("work.by") and not has_agent:
            # What stood before was the language.
            names, has_agent = [[]], True
        elif not key or key in word_set("title.and"):
            names.append([])
        elif any(names):
            break
    return [name for name in names if name]
