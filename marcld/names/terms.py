"""How well two names of a body, a meeting, a family, a place or a subject fit."""

import re
from enum import IntEnum
from functools import lru_cache

from rapidfuzz import fuzz

from marcld.text.folding import fold, is_cyrillic, without_accents
from marcld.text.romanisation import latin_forms

_QUALIFIER = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>")
_NUMBER = re.compile(r"\d+")
_NEAR_RATIO = 90


class TermFit(IntEnum):
    NONE = 0
    NEAR = 1
    UNQUALIFIED = 2
    ROMANISED = 3
    UNACCENTED = 4
    SAME = 5


@lru_cache(20_000)
def _key(label: str) -> str:
    """Subdivisions stay apart: `Art--History` is not `Art history`."""
    return "--".join(map(fold, label.split("--")))


def _romanised(key: str, language: str) -> set[str]:
    return set(latin_forms(key, language))


def unqualified(label: str) -> str:
    return _QUALIFIER.sub(" ", label)


def term_fit(one: str, other: str, *, is_name: bool, language: str = "") -> TermFit:
    """Only a name is romanised: a subject in another script is a translation."""
    ours, theirs = _key(one), _key(other)
    if ours == theirs:
        return TermFit.SAME if ours else TermFit.NONE
    plain, other_plain = without_accents(ours), without_accents(theirs)
    if plain == other_plain:
        # Accents that one side leaves out cost little. Other accents, or й for и, make another word.
        is_bare = (ours == plain or theirs == other_plain) and not is_cyrillic(ours)
        return TermFit.UNACCENTED if is_bare or ours.replace("ё", "е") == theirs.replace("ё", "е") else TermFit.NEAR
    bare, other_bare = _key(unqualified(one)), _key(unqualified(other))
    has_one_qualifier = (bare == ours) != (other_bare == theirs)
    if is_name and is_cyrillic(ours) != is_cyrillic(theirs):
        if _romanised(ours, language) & _romanised(theirs, language):
            return TermFit.ROMANISED
        if has_one_qualifier and _romanised(bare, "") & _romanised(other_bare, ""):
            return TermFit.UNQUALIFIED
        return TermFit.NEAR if _romanised(ours, "") & _romanised(theirs, "") else TermFit.NONE
    if has_one_qualifier and without_accents(bare) == without_accents(other_bare):
        return TermFit.UNQUALIFIED
    if _NUMBER.findall(plain) != _NUMBER.findall(other_plain):
        return TermFit.NONE
    ratio = fuzz.token_sort_ratio(plain.replace("--", " "), other_plain.replace("--", " "))
    return TermFit.NEAR if ratio >= _NEAR_RATIO else TermFit.NONE
