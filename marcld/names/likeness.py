"""How alike two words or short texts are. The comparisons of names, and of titles, are made of these."""

import re
from functools import lru_cache

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from marcld.text.folding import is_cyrillic, without_accents
from marcld.text.romanisation import latin_forms

# The vowels in which Ukrainian and Russian spell one word differently.
ONE_VOWEL = str.maketrans("іыєэ", "ииее")
# The letters in which a romanisation differs from the name that it stands for, as Dzhordzh does from George.
_SOFT_G = re.compile("d?zh|dz|g(?=[ei])")
_ONE_LETTER = str.maketrans({"w": "v", "y": "i", "c": "k", "x": "ks"})
# The letters that romanisations and languages write differently, each class under one of its letters.
_CLASSES = {"s": "t?sch|t?sh|t?ch(?!r)|d?zh|[cst]z|ts|c(?=[eiy])|[jz]", "k": "[ck]h|[cghq]"}
_CONSONANT = re.compile("|".join(f"(?P<{letter}>{spelt})" for letter, spelt in _CLASSES.items()))
_UNHEARD = str.maketrans("", "", "aeiouyvw")
_NUMBER = re.compile("[0-9]+")
_REPEATED = re.compile(r"(.)(?=\1)")


def similarity(one: str, other: str) -> float:
    """How alike two texts are, from 0 to 100, whatever the order of their words."""
    return max(fuzz.ratio(one, other), fuzz.token_sort_ratio(one, other))


@lru_cache(20_000)
def as_heard(word: str) -> str:
    """A loose word of a name, without what differs from language to language: Олена and Елена are one."""
    if is_cyrillic(word):
        return re.sub("^[ео]", "а", word.translate(ONE_VOWEL)).replace("ья", "я")
    return _SOFT_G.sub("j", word).replace("ph", "f").translate(_ONE_LETTER)


def plain_latin(folded: str) -> str:
    """A folded text without accents, and Cyrillic in one romanisation, whatever its language."""
    return latin_forms(folded)[0].replace("y", "i") if is_cyrillic(folded) else without_accents(folded)


@lru_cache(20_000)
def consonants(word: str) -> str:
    """What is left of a loose surname in any spelling: Шекспір and Shakespeare are both `skspr`."""
    latin = plain_latin(word).replace("ph", "f").replace("x", "ks").replace("th", "t")
    classed = _CONSONANT.sub(lambda found: found.lastgroup or "", latin)
    return _REPEATED.sub("", classed.translate(_UNHEARD)) or latin


def is_respelt(one: str, other: str) -> bool:
    """Whether two folded terms differ only in accents, the order of words, and one letter or a short ending."""
    ours, theirs = sorted((" ".join(sorted(without_accents(term).split())) for term in (one, other)), key=len)
    is_near = OSA.distance(ours, theirs) <= 1 or ours == theirs[:-2]
    return is_near and numbers_in(ours) == numbers_in(theirs)


def numbers_in(text: str) -> list[str]:
    return _NUMBER.findall(text)


def has_own_word(one: str, other: str) -> bool:
    """Whether one loose text has a long word that the other has in no spelling, nor abbreviated."""
    ours, theirs = (set(text.translate(ONE_VOWEL).split()) for text in (one, other))
    long_words = (word for word in ours - theirs if len(word) > 4)
    return any(not any(_is_spelling(word, found) for found in theirs if found[0] == word[0]) for word in long_words)


def _is_spelling(one: str, other: str) -> bool:
    shorter, longer = sorted((one, other), key=len)
    return (len(shorter) > 1 and longer.startswith(shorter)) or similarity(one, other) >= 70
