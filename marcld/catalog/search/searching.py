"""Answers a reader's words: as typed, else with a slip put right, else by their stems."""

import re
from typing import NamedTuple

import numpy as np

from marcld.catalog.search.asking import AskedWord, asked_words
from marcld.catalog.search.postings import WordFinder
from marcld.catalog.search.ranking import Found, find, holding_all, unscored
from marcld.store.search import cards_by_id, known_terms
from marcld.text.folding import fold, loose
from marcld.text.slips import on_other_keyboards, one_slip_away

_SHORTEST_MENDED, _LONGEST_MENDED, _MOST_MENDED, _MOST_TRIED, _MOST_DOUBTED = 3, 30, 2, 40, 4
_TYPED_WORD = re.compile(r"[\w'’ʼ`\u0300-\u036f]+")


class SearchAnswer(NamedTuple):
    found: Found
    # The text that was searched for instead, if the one typed found nothing.
    suggestion: str = ""
    is_loose: bool = False
    # If nothing is found: the text without the words that the catalogue lacks, if that finds something.
    shorter: str = ""


def answer(finder: WordFinder, text: str) -> SearchAnswer:
    """With no text, all the records."""
    if not text:
        return SearchAnswer(Found(unscored(np.arange(finder.columns.records)), np.arange(0), np.arange(0)))
    words = asked_words(finder, text)
    found = find(finder, text, words)
    if not found.is_empty:
        return SearchAnswer(found)
    unknown = [word for word in words if word.is_needed and not len(word.found.rows)]
    if mended := _mended(finder, words, unknown):
        suggestion = _respelt(text, mended)
        if not (found := find(finder, suggestion, asked_words(finder, suggestion))).is_empty:
            return SearchAnswer(found, _respelt(text, _as_in_catalogue(finder, found, mended)))
    for suggestion in on_other_keyboards(text):
        if not (found := find(finder, suggestion, asked_words(finder, suggestion))).is_empty:
            return SearchAnswer(found, suggestion)
    found = find(finder, text, asked_words(finder, text, by_stems=True))
    if not found.is_empty:
        return SearchAnswer(found, is_loose=True)
    shorter = " ".join(_respelt(text, {word.text: "" for word in unknown}).split())
    is_of_use = unknown and len(holding_all(finder.columns, [word for word in words if len(word.found.rows)])[0])
    return SearchAnswer(found, shorter=shorter if is_of_use and shorter != text else "")


def _mended(finder: WordFinder, words: list[AskedWord], unknown: list[AskedWord]) -> dict[str, str]:
    """Other spellings for the unknown words. If all are known, for the one whose change finds the most."""
    if len(unknown) > _MOST_MENDED:
        return {}
    needed = [word for word in words if word.is_needed]
    if unknown:
        known = [word for word in needed if len(word.found.rows)]
        best = {word.text: _best_spelling(finder, word.text, known)[1] for word in unknown}
        return best if all(best.values()) else {}
    # A slip that happens to be a word is likely to be a rare one.
    doubted = sorted(needed, key=lambda word: len(word.found.rows))[:_MOST_DOUBTED]
    for word in doubted:
        count, spelling = _best_spelling(finder, word.text, [other for other in needed if other is not word])
        if count:
            return {word.text: spelling}
    return {}


def _best_spelling(finder: WordFinder, word: str, others: list[AskedWord]) -> tuple[int, str]:
    """The spelling that most entries have beside the other words, and how many do."""
    if not (_SHORTEST_MENDED <= len(word) <= _LONGEST_MENDED and word.isalpha()):
        return 0, ""
    spellings = one_slip_away(word)
    fitting = finder.columns.mask(holding_all(finder.columns, others)[0]) if others else None
    best = 0, ""
    for term in known_terms(finder.store, spellings)[:_MOST_TRIED]:
        rows = finder.term(term).rows
        count = len(rows) if fitting is None else int(np.count_nonzero(fitting[rows]))
        best = max(best, (count, spellings[term])) if count else best
    return best


def _as_in_catalogue(finder: WordFinder, found: Found, mended: dict[str, str]) -> dict[str, str]:
    """The index has no accents, and no й. The best matches may show how the word is really spelt."""
    results = found.results.rows[np.argsort(-found.results.scores, kind="stable")[:3]]
    rows = np.concatenate([found.agents[:2], found.subjects[:2], results])
    cards = cards_by_id(finder.store, finder.columns.ids[rows].tolist()).values()
    text = " ".join(text for card in cards for text in (card.creator, *(title for title, _ in card.titles)))
    written = {loose(word): word.lower() for word in _TYPED_WORD.findall(text)}
    return {word: written.get(loose(spelling), spelling) for word, spelling in mended.items()}


def _respelt(text: str, mended: dict[str, str]) -> str:
    def respelt(typed: re.Match[str]) -> str:
        word = mended.get(fold(typed[0]))
        return typed[0] if word is None else word.capitalize() if typed[0][0].isupper() else word

    return _TYPED_WORD.sub(respelt, text)
