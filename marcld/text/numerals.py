"""Numbers as titles and edition statements write them: in Roman numerals, with an ending, or in words."""

import re
from functools import cache
from itertools import pairwise

from marcld.text.folding import as_latin, loose
from marcld.text.words import any_of, meanings, word_table, words

WORD = r"(?<!\w)[^\W\d_][\w'’ʼ]*"
# What makes `5` an ordinal, as in `5th` and `5-й`.
ORDINAL_SUFFIX = any_of("numeral.suffix")

_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50}
# In `V. 3` and `X-15`, the letter is a caption. І and Х are typed in Cyrillic as often as not.
_ROMAN = re.compile(r"\b(?![VXХL](?:\. ?|[ -])[0-9IVXІХ])[IІVXХL]{1,8}\b")
_WELL_FORMED_ROMAN = re.compile("(?!L?$)(?:XL|L?X{0,3})(?:IX|IV|V?I{0,3})")
_ORDINAL = re.compile(
    rf"\b(?P<digits>[0-9]{{1,3}})(?:-[^\W\d]{{1,3}}|{ORDINAL_SUFFIX})\b|(?P<roman>{_ROMAN.pattern})|{WORD}"
)


def value_of(numeral: str) -> int | None:
    """The value of `2`, `II`, `ii`, `two` or `друга`; None for any other word."""
    if numeral.isascii() and numeral.isdigit():
        return int(numeral)
    # Li and Xi are names.
    if (numeral.isupper() or numeral.islower()) and _WELL_FORMED_ROMAN.fullmatch(as_latin(numeral.upper())):
        return _roman_value(numeral.upper())
    word = loose(numeral)
    return int(cardinal) if (cardinal := meanings("cardinal").get(word)) else _ordinal_words().get(word)


def in_arabic(text: str) -> str:
    """The text with its capital Roman numerals as digits."""
    return _ROMAN.sub(lambda numeral: str(_roman_value(numeral[0])), text)


def ordinals_in(text: str) -> list[int]:
    """The values of `V`, `5-ї`, `5th` and `п'ятої`, but not of a day or a year."""
    return [value for found in _ORDINAL.finditer(text) if (value := _ordinal_value(found)) is not None]


def _ordinal_value(found: re.Match[str]) -> int | None:
    if found["digits"]:
        return int(found["digits"])
    return _roman_value(found[0]) if found["roman"] else _ordinal_words().get(loose(found[0]))


@cache
def _ordinal_words() -> dict[str, int]:
    return {
        loose(word.removesuffix("-") + ending): int(value)
        for value, found in word_table("ordinal").items()
        for word in found
        for ending in (words("numeral.ending") if word.endswith("-") else [""])
    }


def _roman_value(numeral: str) -> int:
    values = [_ROMAN_VALUES[letter] for letter in as_latin(numeral)]
    return sum(-value if value < following else value for value, following in pairwise([*values, 0]))
