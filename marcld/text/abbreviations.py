"""The words of a title or a body's name, which may be cut short, contracted or given as initials.

The rules are those that ДСТУ 3582, ГОСТ 7.12 and ISO 4 share, so a word need not be in any list to be abbreviated.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from marcld.text.folding import loose, mend_lookalikes
from marcld.text.numerals import in_arabic
from marcld.text.words import any_of, is_word, meanings, word_set, word_table, words

_LISTED = "|".join(re.escape(form) for forms in word_table("contraction").values() for form in forms)
_TOKEN = re.compile(
    rf"(?:(?P<listed>{_LISTED})\b"
    rf"|(?P<start>[^\W\d]{{1,5}})[-‐‑–](?P<ending>{any_of('citation.contracted_ending')})\b"
    rf"|(?P<number>[0-9]+)(?:-[^\W\d]{{1,3}}\b|{any_of('numeral.suffix')}\b)?"
    r"|(?P<word>\w[\w'’ʼ`\u0300-\u036f\ufe20-\ufe23]*))(?P<stop>\.)?",
    re.I,
)
_ACRONYM_PART = re.compile("[A-ZА-ЯІЇЄҐ][a-zа-яіїєґ]{0,3}")
_ACRONYM = re.compile(f"(?:{_ACRONYM_PART.pattern}){{2,7}}")
_SHORTEST = tuple(word_set("citation.shortest"))
_VOWELS = "аеиіоуыэюяєь"
_CONSONANTS = re.compile(f"(?:(?![{_VOWELS}])[а-я]){{2,}}")
_CASE_ENDING = re.compile(rf"(?<=\w\w\w){any_of('citation.case_ending', form=loose)}$")


class TitleWord(NamedTuple):
    """A word in its `loose` form. Of a contraction such as `ун-ту`, `text` is the start."""

    text: str
    may_be_cut: bool = False
    ending: str = ""
    is_of_acronym: bool = False
    # A title's first word is never declined: `Права України` is not `Право України`.
    keeps_case: bool = False

    def stands_for(self, whole: "TitleWord") -> bool:
        """Whether it is the other word, in any grammatical case, or an abbreviation of it."""
        if self.may_be_cut and whole.text.startswith(self.text):
            return len(self.text) == 1 or self.text.startswith(_SHORTEST) or not whole.text.startswith(_SHORTEST)
        if self.ending or whole.ending:
            short, long = (self, whole) if self.ending else (whole, self)
            rest = _stem(long.text + long.ending).removeprefix(short.text)
            return long.text.startswith(short.text) and rest.endswith(short.ending[0:2].rstrip(_VOWELS + "м"))
        return self.text == whole.text if self.keeps_case else _stem(self.text) == _stem(whole.text)

    def resembles(self, other: "TitleWord") -> bool:
        """Whether the two may be one word, whichever of them is abbreviated."""
        return self.stands_for(other) or other.stands_for(self)

    @property
    def starts(self) -> list[str]:
        """A short and a long start, which every spelling of the word has that is long enough."""
        stem = "" if self.ending else _stem(self.text)
        return [stem[:length] for length in (4, 7) if len(stem) >= length]


@lru_cache(20_000)
def _stem(word: str) -> str:
    return _CASE_ENDING.sub("", word)


@lru_cache(5000)
def title_words(text: str, *, is_abbreviated: bool = False) -> tuple[TitleWord, ...]:
    """The words of a text, without those that an abbreviated title drops. An acronym gives one for each letter.

    A full stop at the very end may only end the title. It counts if the text, or the caller, shows abbreviations.
    """
    tokens = list(_TOKEN.finditer(in_arabic(mend_lookalikes(text[:400]))))
    found = [
        word
        for at, token in enumerate(tokens)
        if not _is_dropped(token, is_inside=0 < at < len(tokens) - 1, is_last=at == len(tokens) - 1)
        for word in _words_of(token, may_be_acronym=len(tokens) == 1 or not text.isupper())
        if word.text
    ]
    if not found:
        return ()
    is_known = len(found) > 1 and any(word.ending or _is_known_abbreviation(word.text) for word in found)
    if is_known and text.isascii() and "." not in text.rstrip("."):
        # As medical journals are cited: `J Clin Invest`.
        return tuple(word._replace(may_be_cut=not word.text.isdigit()) for word in found)
    if is_abbreviated or is_known or any(word.may_be_cut for word in found[:-1]):
        # The last full stop is often trimmed as punctuation.
        return (*found[:-1], found[-1]._replace(may_be_cut=_can_be_cut(found[-1].text)))
    return (*found[:-1], found[-1]._replace(may_be_cut=False))


def is_transcribed(text: str) -> bool:
    """Whether a title in Latin letters keeps the small words or the sections that ISO 4 would not, and so is whole."""
    found = text.lower().split()
    has_small_word = not word_set("citation.dropped").isdisjoint(found)
    return text.isascii() and (has_small_word or ". " in text)


def initials(found: tuple[TitleWord, ...]) -> str:
    """What a title has in common with all its abbreviations."""
    return "".join([word.text if word.text.isdigit() else word.text[0] for word in found])


def _is_dropped(token: re.Match[str], *, is_inside: bool, is_last: bool) -> bool:
    # `On.` and `At.` are abbreviations, and the `A` of `Physical review A` names a series.
    if (
        (is_last and len(token[0]) == 1)
        or token["stop"]
        or (is_inside and token[0] == "A" and token.string[token.end()] != " ")
    ):
        return False
    return loose(token[0]) in word_set("citation.dropped")


def _words_of(token: re.Match[str], *, may_be_acronym: bool) -> list[TitleWord]:
    if token["listed"]:
        return [TitleWord(loose(word), True) for word in meanings("contraction")[loose(token["listed"])].split()]
    if token["start"]:
        return [TitleWord(loose(token["start"]), ending=loose(token["ending"]))]
    if token["number"]:
        return [TitleWord(token["number"])]
    word = loose(token["word"])
    if may_be_acronym and _ACRONYM.fullmatch(token["word"]) and word not in word_set("title.generic"):
        return [TitleWord(loose(part), True, is_of_acronym=True) for part in _ACRONYM_PART.findall(token["word"])]
    return [TitleWord(word, bool(token["stop"]) and _can_be_cut(word))]


def _can_be_cut(word: str) -> bool:
    """Ukrainian and Russian cut a word after a consonant, so `Право.` is whole."""
    return not word.isdigit() and (len(word) < 3 or word[-1] not in _VOWELS)


def _is_known_abbreviation(word: str) -> bool:
    is_cut = len(word) > 3 and word.endswith(tuple(words("citation.cut_at")))
    return is_cut or is_word("citation.abbreviation", word) or bool(_CONSONANTS.fullmatch(word))
