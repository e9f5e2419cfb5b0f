"""Finds the translators that only a statement of responsibility names as such."""

import re

from marcld.text.folding import is_cyrillic, loose
from marcld.text.words import is_word, word_set

_INITIAL = re.compile(r"\b\w\.")
_SHORTEST_STEM = 4


def names_translator(responsibility: str, surname: str) -> bool:
    """A Cyrillic surname is declined there: `пер. з англ. Г. Кочура`."""
    name = loose(surname)
    if is_cyrillic(name) and len(name) >= _SHORTEST_STEM:
        stem = name[: max(_SHORTEST_STEM, len(name) - 2)]
        return any(word.startswith(stem) and len(word) <= len(name) + 2 for word in _translators(responsibility))
    return name in _translators(responsibility)


def _translators(responsibility: str) -> list[str]:
    found = []
    for statement in responsibility.split(";"):
        tokens = _INITIAL.sub(" ", statement).split()
        start = next(
            (at for at, token in enumerate(tokens) if loose(token) in word_set("title.translation")), len(tokens)
        )
        found += _names_before_another_role(tokens[start + 1 :])
    return found


def _names_before_another_role(tokens: list[str]) -> list[str]:
    names: list[str] = []
    has_agent = False
    for token in tokens:
        key = loose(token)
        if not token[0].isupper() and is_word("title.other_role", key):
            break
        if token[0].isupper():
            names.append(key)
            if token.endswith("."):
                break
        elif key in word_set("work.by") and not has_agent:
            # What stood before was the language.
            names, has_agent = [], True
        elif names and key and key not in word_set("title.and"):
            break
    return names
