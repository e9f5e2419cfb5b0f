"""The words of human languages: one TOML file for each, named by its MARC code.

A kind of word is a table's name, a dot and a list's name, as `title.genre`; `eng.toml` explains them all. A word that
ends in `*` is a stem, which `is_word` and `any_of` match with any ending. A library may add its own: see `own`.
"""

import re
import tomllib
from collections.abc import Callable
from functools import cache
from itertools import groupby
from pathlib import Path

from marcld.text.folding import loose
from marcld.text.words.own import Tables, WordFileError, check_own_lists, own_words

_STEM = "*"
# Their lists are named by codes, which the module that knows the codes checks, or by any word.
_CODED_TABLES = ("role", "relationship", "language", "content", "media", "carrier", "contraction", "place")
_NUMBERED_TABLES = ("ordinal", "cardinal")


@cache
def _languages() -> list[tuple[str, Tables]]:
    """Each file's language and tables: those that come with marcld, then the library's own."""
    files = sorted(Path(__file__).parent.glob("*.toml"))
    built_in = {file.stem: tomllib.loads(file.read_text(encoding="utf-8")) for file in files}
    for file, tables in own_words().items():
        for table in tables:
            if (explained := built_in["eng"].get(table)) is None:
                raise WordFileError("unknown_list", file, f"[{table}]")
            if table not in _CODED_TABLES:
                check_own_lists(table, str.isdecimal if table in _NUMBERED_TABLES else explained.__contains__)
    return [*built_in.items(), *((file.stem.lower(), tables) for file, tables in own_words().items())]


@cache
def word_table(table: str, language: str = "") -> dict[str, list[str]]:
    """The lists of one table by their names, as written, in one language or in all."""
    lists: dict[str, list[str]] = {}
    for code, tables in _languages():
        if language in ("", code):
            for name, found in tables.get(table, {}).items():
                lists.setdefault(name, []).extend(found)
    return lists


@cache
def languages_with(kind: str) -> tuple[str, ...]:
    """The MARC codes of the languages that have words of a kind."""
    table, name = kind.split(".")
    return tuple(dict.fromkeys(code for code, tables in _languages() if tables.get(table, {}).get(name)))


def words(kind: str) -> list[str]:
    """The words of a kind in all languages, as written."""
    table, name = kind.split(".")
    return word_table(table)[name]


@cache
def word_set(kind: str, form: Callable[[str], str] = loose) -> frozenset[str]:
    """The words of a kind in the `form` of the text that they will be compared with."""
    return frozenset(map(form, words(kind)))


@cache
def meanings(table: str, form: Callable[[str], str] = loose) -> dict[str, str]:
    """For each word of a table, in the given `form`, the name of its list: in `role`, `упоряд` gives `com`."""
    return {form(word): name for name, found in word_table(table).items() for word in found}


def is_word(kind: str, loose_word: str) -> bool:
    """Whether a word is one of a kind, or starts with one of its stems."""
    return loose_word in word_set(kind) or loose_word.startswith(_stems(kind))


@cache
def _stems(kind: str) -> tuple[str, ...]:
    return tuple(loose(word) for word in words(kind) if word.endswith(_STEM))


def any_of(*kinds: str, form: Callable[[str], str] = str, gap: str = " ", is_lax: bool = False) -> str:
    """A regular expression, in a group that does not capture, for any word of these kinds, the longest first.

    It has no word boundaries and no flags. `gap` is the pattern for a space in a phrase. Words with one first
    letter share a branch, so that most are never tried. `is_lax` is for a pattern that ignores case, and adds the
    `loose` spellings.
    """
    choices = set()
    for word in (word for kind in kinds for word in words(kind)):
        for written in (form, loose) if is_lax else (form,):
            pattern = gap.join(map(re.escape, written(word.removesuffix(_STEM)).split())).replace("'", "['’ʼ]?")
            if pattern := pattern + r"\w*" if word.endswith(_STEM) else pattern:
                letter = pattern[0] if pattern[0].isalnum() else ""
                choices.add((letter.lower(), -len(word), letter, pattern.removeprefix(letter)))
    branches = []
    for letter, alike in groupby(sorted(choices), lambda choice: choice[2]):
        rests = [rest for *_, rest in alike]
        # A branch is passed over much sooner where its first letter has no flag to heed.
        start = f"(?-i:[{letter.lower()}{letter.upper()[0]}])" if is_lax and letter else letter
        branches.append(start + (f"(?:{'|'.join(rests)})" if len(rests) > 1 else rests[0]))
    return f"(?:{'|'.join(branches) or '(?!)'})"
