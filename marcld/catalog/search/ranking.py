"""Scores every entry that holds all the words of a query."""

from typing import NamedTuple

import numpy as np

from marcld.catalog.search import codes, listings
from marcld.catalog.search.asking import AskedWord
from marcld.catalog.search.columns import Array, Columns
from marcld.catalog.search.postings import AS_TYPED, BY_AGENT, BY_CREATOR, BY_OTHER, IN_NAME, IN_TITLE, OWN, WordFinder
from marcld.store.search import hits
from marcld.store.traits import Trait
from marcld.text.folding import loose

# What a word is worth: the first of these that it has, and a little more in the form that was typed.
_PLACES = ((IN_TITLE, 100), (IN_NAME, 80), (BY_CREATOR, 80), (BY_AGENT, 60), (OWN, 40), (BY_OTHER, 30))
_AS_TYPED = 20
# For the share of a title that the words make up; and for all of it.
_SHARE_OF_TITLE, _WHOLE_TITLE = 120, 80
_PHRASE, _PHRASES_SOUGHT = 60, 60
# A book by the person whom the words name outranks one with the name in its title, unless that is its whole title.
_BY_PERSON, _BY_PERSON_FOR_A_WORD = 120, 40
# One word names a person only if a fair share of its matches are theirs: many surnames are common nouns too.
_FAIR_SHARE = 0.2
# A code of one piece, such as 1984, may as well be a title.
_CODE, _UNDER_CLASS, _SHORT_CODE = 9000, 8000, 250
_NO_RECORD = 30

_WORTH = np.array(
    [
        next((worth for place, worth in _PLACES if marks & place), 0) + (_AS_TYPED if marks & AS_TYPED else 0)
        for marks in range(256)
    ],
    np.int32,
)


class Scored(NamedTuple):
    """Entries in the order of their rows."""

    rows: Array
    scores: Array

    def only(self, kept: Array | slice) -> "Scored":
        return Scored(self.rows[kept], self.scores[kept])


class Found(NamedTuple):
    # Records, and the works that have none.
    results: Scored
    # The rows of the headings, the best first.
    agents: Array
    subjects: Array

    @property
    def is_empty(self) -> bool:
        return not (len(self.results.rows) or len(self.agents) or len(self.subjects))


def unscored(rows: Array) -> Scored:
    return Scored(rows, np.zeros(len(rows), np.int32))


def holding_all(columns: Columns, words: list[AskedWord]) -> tuple[Array, list[Array]]:
    """The rows that hold every word that is needed, and each word's marks for them."""
    needed = [word.found.rows for word in words if word.is_needed]
    rows = min(needed, key=len).astype(np.intp) if needed else np.arange(0)
    marks = []
    for word in words:
        everywhere = np.zeros(columns.size, np.uint8)
        everywhere[word.found.rows] = word.found.marks
        marks.append(everywhere)
        if word.is_needed:
            rows = rows[everywhere[rows] != 0]
    return rows, [everywhere[rows] for everywhere in marks]


def find(finder: WordFinder, text: str, words: list[AskedWord]) -> Found:
    columns = finder.columns
    rows, marks = holding_all(columns, words)
    scores, in_title, is_own = np.zeros(len(rows), np.int32), np.zeros(len(rows), np.int32), np.ones(len(rows), bool)
    in_name = np.zeros(len(rows), np.int32)
    for word, found in zip(words, marks, strict=True):
        scores += _WORTH.take(found)
        in_title += found & IN_TITLE != 0
        in_name += found & (IN_NAME | IN_TITLE) != 0
        is_own &= (found & OWN != 0) | (not word.is_needed)
    named = Scored(rows, scores).only(columns.is_person[rows] & (in_title > 0))
    headings = []
    for kind in ("agent", "subject"):
        span = columns.span(kind)
        part = slice(*np.searchsorted(rows, [span.start, span.stop]))
        fits = [found[part] for found in marks]
        order = _heading_order(columns, rows[part], words, fits, in_title[part] > 0, in_name[part])
        headings.append(rows[part][order[is_own[part][order]]])
    lengths = columns.title_words[rows]
    scores += _SHARE_OF_TITLE * np.minimum(in_title, lengths) // lengths + np.where(
        in_title >= lengths, _WHOLE_TITLE, 0
    )
    scores[np.searchsorted(rows, columns.records) :] -= _NO_RECORD
    results = Scored(rows, scores).only(columns.filing[rows] > 0)
    if len(words) > 1:
        _favour_phrase(finder, results, text)
    _favour_persons(columns, results, named, len(words))
    return Found(_with_codes(finder, results, text, len(words)), *headings)


def _heading_order(
    columns: Columns, rows: Array, words: list[AskedWord], marks: list[Array], is_named: Array, in_name: Array
) -> Array:
    """A heading that is just these words, or a person whom they name; then more of the words; then the most used."""
    needed = sum(word.is_needed for word in words)
    held = sum((found & OWN for found in marks), np.zeros(len(rows), np.int64))
    is_whole = (in_name >= columns.title_words[rows]) & (in_name >= needed)
    fit = np.where(is_named | is_whole, 2, in_name >= needed) * 32 + held
    shortness = 63 - columns.title_words[rows].clip(max=63)
    return np.argsort(-((fit << 32 | columns.uses[rows]) << 6 | shortness), kind="stable")


def _favour_persons(columns: Columns, results: Scored, persons: Scored, words: int) -> None:
    """Gives all of a person's books the person's own score, so that those with the most editions come first."""
    if not len(persons.rows):
        return
    worth = np.zeros(columns.size, np.int32)
    for score in np.unique(persons.scores):
        worth[columns.holders[Trait.CREATOR].having(persons.rows[persons.scores == score])] = score
    theirs = np.flatnonzero(worth[results.rows])
    if words > 1 or len(theirs) >= _FAIR_SHARE * len(results.rows):
        results.scores[theirs] = worth[results.rows[theirs]] + _BY_PERSON + _BY_PERSON_FOR_A_WORD * words
        results.scores[theirs[results.rows[theirs] >= columns.records]] -= _NO_RECORD


def _favour_phrase(finder: WordFinder, results: Scored, text: str) -> None:
    """Among the best, prefers the titles that have the words in this order."""
    places = np.arange(len(results.rows))
    keys = places - (results.scores.astype(np.int64) << 32)
    best = np.argpartition(keys, _PHRASES_SOUGHT)[:_PHRASES_SOUGHT] if len(keys) > _PHRASES_SOUGHT else places
    place_of = dict(zip(finder.columns.ids[results.rows[best]].tolist(), best.tolist(), strict=True))
    phrases = [f" {phrase} " for phrase in listings.spellings(text)]
    for hit in hits(finder.store, place_of):
        title = f" {loose(hit.label)} "
        if any(phrase in title for phrase in phrases):
            results.scores[place_of[hit.id]] += _PHRASE


def _with_codes(finder: WordFinder, results: Scored, text: str, words: int) -> Scored:
    """Adds the records for which the whole text is a shelf mark or a class."""
    mark, udc_class = codes.as_mark(text), codes.as_udc_class(text)
    coded = [(finder.term(udc_class, is_prefix=True).rows, _UNDER_CLASS)] if udc_class else []
    coded += [(finder.term(mark).rows, _CODE if words > 1 else _SHORT_CODE)] if mark else []
    if not any(len(rows) for rows, _ in coded):
        return results
    scores = np.zeros(finder.columns.size, np.int32)
    for rows, worth in coded:
        scores[rows] = worth
    scores[results.rows] += results.scores.clip(1)
    rows = np.flatnonzero(scores != 0)
    return Scored(rows, scores[rows])
