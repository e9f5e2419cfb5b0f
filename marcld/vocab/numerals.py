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
ORDINAL_WORD = "|".join(f"{word}|(?:{stem}){_ENDING}" for word, stem in zip(_ENGLISH, _STEMS, strict=True))
_ORDINAL = re.compile(
    rf"\b(?:(?P<digits>[0-9]{{1,3}})(?:-[^\W\d]{{1,3}}|st|nd|rd|th)|(?P<word>(?i:{ORDINAL_WORD})))\b|{_ROMAN.pattern}"
)


def in_arabic(text: str) -> str:
    return _ROMAN.sub(lambda numeral: str(_roman_value(numeral[0])), text)


def ordinals_in(text: str) -> list[int]:
    """Of `V`, `5-ї`, `5th` and `п'ятої`, but not of a day or a year. Words go up to ten."""
    return [
        int(found["digits"])
        if found["digits"]
        else _word_value(found["word"])
        if found["word"]
        else _roman_value(found[0])
        for found in _ORDINAL.finditer(text)
    ]


def _word_value(word: str) -> int:
    spellings = enumerate(zip(_ENGLISH, _STEMS, strict=True), 1)
    return next(value for value, (english, stem) in spellings if re.match(f"{english}|{stem}", word, re.I))


def _roman_value(numeral: str) -> int:
    values = [_ROMAN_VALUES[letter] for letter in numeral]
    return sum(-value if value < following else value for value, following in pairwise([*values, 0]))
