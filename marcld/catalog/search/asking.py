"""Reads what a reader typed as the words that must be found, and the entries that each of them leads to."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from marcld.catalog.search import codes
from marcld.catalog.search.columns import Array, Postings
from marcld.catalog.search.engine import LONGEST_QUERY, MOST_WORDS
from marcld.catalog.search.persons import short_name_term, sound_term
from marcld.catalog.search.postings import IN_TITLE, OWN, WordFinder
from marcld.names.likeness import plain_latin, similarity
from marcld.names.persons import read_name
from marcld.store.search import hits, known_terms
from marcld.text.folding import fold, is_cyrillic, loose
from marcld.text.words import word_set

_LEAST_LIKENESS, _MOST_SOUNDING_ALIKE = 60, 100
# With fewer letters, it would match most of the catalogue.
_CUT_WORD = re.compile(r"([^\W\d_][\w'’ʼ]{2,})\*")


class AskedWord(NamedTuple):
    # Folded. Empty for a standard number.
    text: str
    found: Postings
    # An initial, an article or a filler only ranks what the other words find.
    is_needed: bool = True


def asked_words(finder: WordFinder, text: str, *, by_stems: bool = False) -> list[AskedWord]:
    text, numbers = text[:LONGEST_QUERY], []
    for place, term in codes.standard_numbers(text):
        if "\0" not in text[place] and known_terms(finder.store, [term]):
            numbers.append(AskedWord("", finder.term(term)))
            text = text[: place.start] + "\0" * (place.stop - place.start) + text[place.stop :]
    words = [word for word in dict.fromkeys(fold(text).split()[:MOST_WORDS]) if loose(word)]
    # A citation may number an issue without this sign.
    signs = fold("№").split() if "№" in text else []
    needed = [word for word in words if not (_is_slight(word) or word in signs)] or ([] if numbers else words)
    persons = _persons(finder, text, needed)
    cut, found = fold(" ".join(_CUT_WORD.findall(text))).split(), []
    for word in words:
        postings = finder.start(word) if word in cut else finder.stem(word) if by_stems else finder.word(word)
        if word in persons:
            postings = _with_persons(finder, postings, persons[word])
        found.append(AskedWord(word, postings, word in needed))
    return numbers + found


def _is_slight(word: str) -> bool:
    is_letter = len(word) == 1 and word.isalpha() and word.upper() != word
    return is_letter or word in word_set("person.article") or word in word_set("search.filler")


def _persons(finder: WordFinder, text: str, words: list[str]) -> dict[str, list[int]]:
    """For each word, the persons whom it names though no heading of theirs has it."""
    names: list[tuple[str, ...]] = [(word,) for word in words if word.isalpha()]
    names += [pair for pair in pairwise(words) if all(map(str.isalpha, pair))]
    sounds = {sound_term(map(loose, name), is_cyrillic=not is_cyrillic(name[0])): name for name in names}
    # `Іван Франко` may be `Франко, І. Я.`, but `історія Франко` is not.
    capitalised = fold(" ".join(word for word in re.findall(r"[\w'’ʼ]+", text) if word[0].isupper())).split()
    shortened = {short_name_term(name[1], name[0]): name for name in names if len(name) == 2 and name[0] in capitalised}
    found: dict[str, list[int]] = {}
    for term in known_terms(finder.store, [*sounds, *shortened]):
        name, rows = (sounds | shortened)[term], finder.term(term).rows
        for word in name:
            found.setdefault(word, []).extend(_alike(finder, name, rows) if term in sounds else rows)
    return {word: rows for word, rows in found.items() if rows}


def _alike(finder: WordFinder, name: tuple[str, ...], rows: Array) -> list[int]:
    """Of the persons whose names have these consonants, those whose names are also spelt much alike."""
    columns, typed = finder.columns, plain_latin(" ".join(name))
    rows = rows[np.argsort(-columns.uses[rows], kind="stable")[:_MOST_SOUNDING_ALIKE]]
    labels = {hit.id: hit.label for hit in hits(finder.store, columns.ids[rows].tolist())}
    written = (" ".join(read_name(labels[entry]).words[: len(name)]) for entry in columns.ids[rows].tolist())
    pairs = zip(rows.tolist(), written, strict=True)
    return [row for row, other in pairs if similarity(typed, plain_latin(other)) >= _LEAST_LIKENESS]


def _with_persons(finder: WordFinder, postings: Postings, persons: list[int]) -> Postings:
    marks = np.zeros(finder.columns.size, np.uint8)
    marks[persons] = OWN | IN_TITLE
    finder.spread(marks)
    marks[postings.rows] |= postings.marks
    rows = np.flatnonzero(marks != 0)
    return Postings(rows, marks[rows])
