"""Finds every entry that one word of a query leads to, and marks how."""

from collections.abc import Iterable

import numpy as np

from marcld.catalog.search.columns import Array, Columns, Postings
from marcld.catalog.search.engine import word_spellings
from marcld.catalog.search.persons import initial_term
from marcld.store.database import Store
from marcld.store.search import Sought, Spellings, holding, known_terms
from marcld.store.traits import Trait
from marcld.text.folding import is_cyrillic
from marcld.text.inflection import other_forms

# The marks are bits. An entry holds the word itself: anywhere, in its name, in its title, and in the form typed.
OWN, IN_NAME, IN_TITLE, AS_TYPED = 1, 2, 4, 8
# Or an entry that it points at does: its creator, another of its agents, or its work, host or subject.
BY_CREATOR, BY_AGENT, BY_OTHER = 16, 32, 64

_SHORTEST_STEM = 4


class WordFinder:
    def __init__(self, store: Store, columns: Columns) -> None:
        self.store, self.columns = store, columns

    def word(self, word: str) -> Postings:
        """A folded word, in any form and spelling."""

        def find() -> Postings:
            typed = word_spellings(word)
            if len(word) == 1:
                return self._find(word, typed, known_terms(self.store, map(initial_term, typed)))
            return self._find(word, typed, known_terms(self.store, other_forms(word)))

        return self.columns.kept(("word", word), find)

    def stem(self, word: str) -> Postings:
        """A folded word whose last two letters may be any others."""
        if len(word) < _SHORTEST_STEM or not word.isalpha():
            return self.word(word)
        return self._starting(word, [form[: max(_SHORTEST_STEM, len(form) - 2)] for form in word_spellings(word)])

    def start(self, word: str) -> Postings:
        """Any word that starts with these folded letters."""
        return self._starting(word, word_spellings(word))

    def _starting(self, word: str, stems: list[str]) -> Postings:
        terms = tuple(Sought(stem, is_prefix=True) for stem in stems)
        return self.columns.kept(terms, lambda: self.spread(self._own(Spellings(terms, is_cyrillic(word)))))

    def term(self, term: str, *, is_prefix: bool = False) -> Postings:
        """The entries that hold just this term, as a title holds a word."""

        def find() -> Postings:
            rows = self._rows(Spellings((Sought(term, is_prefix),))).astype(np.int32)
            return Postings(rows, np.full(len(rows), OWN | IN_TITLE | AS_TYPED, np.uint8))

        return self.columns.kept(("term", term, is_prefix), find)

    def _rows(self, word: Spellings, part: str = "") -> Array:
        return self.columns.rows_of(holding(self.store, word, part) if word.terms else "")

    def _find(self, word: str, typed: list[str], others: Iterable[str]) -> Postings:
        exact = Spellings(tuple(map(Sought, typed)), is_cyrillic(word))
        every = exact._replace(terms=tuple(map(Sought, dict.fromkeys([*typed, *others]))))
        marks = self._own(every)
        if every == exact:
            marks |= (marks & OWN) * AS_TYPED
        else:
            marks[self._rows(exact)] |= AS_TYPED
        return self.spread(marks)

    def _own(self, word: Spellings) -> Array:
        marks = np.zeros(self.columns.size, np.uint8)
        marks[rows := self._rows(word)] = OWN
        for part, mark in (("name", IN_NAME), ("title", IN_TITLE)) if len(rows) else ():
            marks[self._rows(word, part)] |= mark
        return marks

    def spread(self, marks: Array) -> Postings:
        """Adds the entries that point at those marked. A pen name so finds the books, and a journal its articles."""
        columns, holders = self.columns, self.columns.holders
        own = np.flatnonzero(marks != 0)
        headings = own[np.searchsorted(own, columns.records) :]
        marks[subdivided := holders[Trait.COMPONENT].having(headings)] |= BY_OTHER
        marks[holders[Trait.SUBJECT].having(np.concatenate([headings, np.sort(subdivided)]))] |= BY_OTHER
        marks[holders[Trait.HOST].having(own[marks[own] & IN_TITLE != 0])] |= BY_OTHER
        for trait, mark in ((Trait.WORK, BY_OTHER), (Trait.AGENT, BY_AGENT), (Trait.CREATOR, BY_CREATOR)):
            marks[holders[trait].having(headings)] |= mark
        rows = np.flatnonzero(marks != 0)
        return Postings(rows.astype(np.int32), marks[rows])
