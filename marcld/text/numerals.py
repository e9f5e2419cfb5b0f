"""Numbers as titles and edition statements write them: in Roman numerals, with an ending, or in words."""

import re
from itertools import pairwise

_ROMAN_VALUES = {"I": 1, "І": 1, "V": 5, "X": 10, "Х": 10, "L": 50}
# In `V. 3` and `X-15`, the letter is a caption.
_ROMAN = re.compile(r"\b(?![VXХL](?:\. ?|[ -])[0-9IVXІХ])[IІVXХL]{1,8}\b")
_ENGLISH = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_STEMS = (
    "перш|перв", "друг|втор", "трет", "четверт", "п['’ʼ]?ят",
    "шост|шест", "сьом|седьм", "восьм", "дев['’ʼ]?ят", "десят",
)  # fmt: skip
# Folding turns й into и, and ї into і.
_ENDING = "ь?(?:[иіыо][йи]|ая|ое|о[їі]|ого|[аеяє])"
_WORDS = [f"{word}|(?:{stem}){_ENDING}" for word, stem in zip(_ENGLISH, _STEMS, strict=True)]
ORDINAL_WORD = "|".join(_WORDS)
_ORDINAL = re.compile(
    rf"\b(?:(?P<digits>[0-9]{{1,3}})(?:-[^\W\d]{{1,3}}|st|nd|rd|th)|(?P<word>(?i:{ORDINAL_WORD})))\b|{_ROMAN.pattern}"
)


def in_arabic(text: str) -> str:
    return _ROMAN.sub(lambda numeral: str(_roman_value(numeral[0])), text)


def ordinals_in(text: str) -> list[int]:
    """Of `V`, `5-ї`, `5th` and `п'ятої`, but not of a day or a year. Words go up to ten."""
    return list(map(_ordinal_value, _ORDINAL.finditer(text)))


def _ordinal_value(found: re.Match[str]) -> int:
    if found["digits"]:
        return int(found["digits"])
    if not found["word"]:
        return _roman_value(found[0])
    return next(value for value, spellings in enumerate(_WORDS, 1) if re.fullmatch(spellings, found["word"], re.I))


def _roman_value(numeral: str) -> int:
    values = [_ROMAN_VALUES[letter] for letter in numeral]
    return sum(-value if value < following else value for value, following in pairwise([*values, 0]))
