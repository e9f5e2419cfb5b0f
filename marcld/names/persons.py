"""Takes a personal name apart."""

import re
from functools import lru_cache
from typing import NamedTuple

from marcld.names.dates import Life, split_dates
from marcld.names.remarks import without_remark
from marcld.text.folding import as_latin, fold, is_cyrillic, loose, without_accents
from marcld.text.punctuation import IN_BRACKETS
from marcld.text.romanisation import latin_forms
from marcld.text.words import meanings, word_set

_WORD = re.compile(r"[^\s.\-‐–]+\.?")
_NUMERAL = re.compile("[IVX]+")


class Reading(NamedTuple):
    """One way to divide a name, without accents. An initial ends in a full stop."""

    surname: str
    forenames: tuple[str, ...]


class PersonalName(NamedTuple):
    # As written, without dates, fuller form or titles.
    text: str
    life: Life
    # Folded, the surname first, with a fuller form in place of the forenames that it spells out.
    words: tuple[str, ...]
    # How many of the words are the surname. 0 if no comma says so.
    surname_words: int
    # Titles and qualifiers.
    additions: frozenset[str]
    # `elder`, `younger`, or a Roman numeral.
    generation: str
    is_cyrillic: bool


@lru_cache(60_000)
def read_name(label: str) -> PersonalName:
    text, life = split_dates(without_remark(label).replace("\u060c", ","))
    parts = [part for part in map(str.strip, IN_BRACKETS.sub("", text).split(",")) if part.strip(".")] or [""]
    # In capitals, `JR` and `II` are initials.
    if len(parts) > 1 and _generation(parts[1]) and not parts[1].isupper():
        parts = [parts[0], *(parts[2:3] or [""]), parts[1], *parts[3:]]
    forenames = _words(parts[1]) if len(parts) > 1 else ()
    additions = parts[2:]
    for inner in IN_BRACKETS.findall(text):
        fuller = _words(inner)
        if len(fuller) >= len(forenames) > 0 and all(map(is_same_word, _plain(fuller), _plain(forenames))):
            forenames = fuller
        else:
            additions.append(inner)
    surname = tuple(fold(parts[0]).split()) if forenames else _words(parts[0])
    if len(surname) > 1 and surname[0] in word_set("person.article"):
        surname = surname[1:]
    # As in `Henry IV, King of France`.
    closing = parts[0].split()[1:][-1:]
    return PersonalName(
        ", ".join(filter(None, parts[:2])),
        life,
        surname + forenames,
        len(surname) if forenames else 0,
        frozenset(filter(None, map(loose, additions))),
        next(filter(None, map(_generation, additions + closing)), ""),
        is_cyrillic(parts[0]),
    )


def is_same_word(one: str, other: str) -> bool:
    """Whether two words of names are equal, or one is the other's initial."""
    return (
        one == other
        or (one[-1] == "." and other.startswith(one[:-1]))
        or (other[-1] == "." and one.startswith(other[:-1]))
    )


def _generation(text: str) -> str:
    numeral = as_latin(text)
    return numeral if _NUMERAL.fullmatch(numeral) else meanings("generation").get(loose(text), "")


def _words(text: str) -> tuple[str, ...]:
    written = _WORD.findall(text)
    words = []
    for at, word in enumerate(written, 1):
        # A stray accent is no word.
        if without_accents(folded := fold(word).replace(" ", "")):
            # At the end, a full stop may only close the heading.
            longest = 2 if at == len(written) else 4
            is_initial = (len(folded) == 1 and folded.upper() != folded) or (word[-1] == "." and len(folded) <= longest)
            words.append(f"{folded}." if is_initial else folded)
    return tuple(words)


def _plain(words: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(without_accents, words))


def spellings(name: PersonalName, *, in_latin: bool, language: str = "") -> list[tuple[str, ...]]:
    """A name's words without accents: in its own script, or in each romanisation that fits the language."""
    if not (in_latin and name.is_cyrillic):
        return [_plain(name.words)]
    found = []
    for form in latin_forms(" ".join(name.words), language):
        pairs = zip(form.split(" "), name.words, strict=False)
        found.append(tuple([f"{latin}." if word.endswith(".") else latin for latin, word in pairs if latin]))
    return found


@lru_cache(80_000)
def readings(name: PersonalName, *, in_latin: bool, language: str = "") -> tuple[Reading, ...]:
    """Each way to divide each of a name's `spellings` into surname and forenames."""
    spelt = spellings(name, in_latin=in_latin, language=language)
    return tuple(dict.fromkeys(reading for words in spelt for reading in _divided(words, name)))


def _divided(words: tuple[str, ...], name: PersonalName) -> list[Reading]:
    if name.surname_words:
        return [Reading("".join(words[: name.surname_words]), words[name.surname_words :])]
    found = [Reading("".join(words).replace(".", ""), ())] if words else []
    if len(words) > 1 and (name.is_cyrillic or words[-1].endswith(".")):
        found.append(Reading(words[0], words[1:]))
    # `Ludwig van Beethoven` and `Gabriel García Márquez` do not say where the surname starts.
    found += [Reading("".join(words[-count:]), words[:-count]) for count in (1, 2, 3) if count < len(words)]
    return [reading for reading in found if "." not in reading.surname]
