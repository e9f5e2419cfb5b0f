"""Says how well two names of a body, a meeting, a family, a place or a subject fit."""

import re
from enum import IntEnum
from functools import lru_cache

from marcld.names.likeness import has_own_word, numbers_in, similarity
from marcld.text.folding import fold, is_cyrillic, loose, without_accents
from marcld.text.romanisation import latin_forms

_QUALIFIER = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>")
_UNIT_END = re.compile(r"(?<=\w{4})\. |\)\. ")
# The least similarity for each fit, and that of the last unit of a body.
_NEAR = 90
_REMOTE = 75
_SAME_UNIT = 70


class TermFit(IntEnum):
    """How well two terms fit, from the worst to the best."""

    NONE = 0
    REMOTE = 1  # abbreviated, otherwise qualified, or in a kindred language
    NEAR = 2
    UNQUALIFIED = 3  # on one side
    ROMANISED = 4
    UNACCENTED = 5
    SAME = 6


@lru_cache(20_000)
def _key(label: str) -> str:
    """Subdivisions stay apart: `Art--History` is not `Art history`."""
    return "--".join(map(fold, label.split("--")))


def _romanised(key: str, language: str) -> set[str]:
    return set(latin_forms(key, language))


def unqualified(label: str) -> str:
    return _QUALIFIER.sub(" ", label)


def compare_terms(one: str, other: str, *, is_name: bool, language: str = "") -> TermFit:
    """The fit of two labels. Only a name is romanised: a subject in another script is a translation."""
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
    return _likeness(one, other)


def _likeness(one: str, other: str) -> TermFit:
    """The fit of two terms whose words differ."""
    parts, other_parts = one.split("--"), other.split("--")
    if len(parts) != len(other_parts):
        return TermFit.NEAR if sorted(loose(one).split()) == sorted(loose(other).split()) else TermFit.NONE
    return min(map(_part_fit, parts, other_parts))


def _part_fit(one: str, other: str) -> TermFit:
    if _are_two(one, other):
        return TermFit.NONE
    is_near = numbers_in(one) == numbers_in(other) and similarity(loose(one), loose(other)) >= _NEAR
    return TermFit.NEAR if is_near else TermFit.REMOTE


def _are_two(one: str, other: str) -> bool:
    """Whether two terms without subdivisions differ in what matters: a number, a word, or the last unit of a body."""
    ours, theirs = loose(unqualified(one)), loose(unqualified(other))
    numbers, other_numbers = numbers_in(one), numbers_in(other)
    if numbers_in(ours) != numbers_in(theirs) or (numbers and other_numbers and numbers[0] != other_numbers[0]):
        return True
    if ours == theirs:
        return False
    if similarity(ours, theirs) < _REMOTE or (has_own_word(ours, theirs) and has_own_word(theirs, ours)):
        return True
    # `Congress. House` and `Congress. Senate` are alike but for what matters.
    return similarity(*(loose(_UNIT_END.split(label)[-1]) for label in (one, other))) < _SAME_UNIT
