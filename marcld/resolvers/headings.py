"""The catalogue's distinct headings, each with what its records say. They stay in the store until asked for."""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from marcld.facts.decisions import match_key
from marcld.facts.headings.thesauri import CHILDRENS, LCSH
from marcld.model.facts import HeadingForm
from marcld.names.dates import read_life
from marcld.names.persons import read_name
from marcld.resolvers.evidence import Question, Use
from marcld.resolvers.interface import Heading, HeadingKind, kind_of
from marcld.resolvers.local.keys import person_keys
from marcld.store import entities, headings
from marcld.store.database import Store
from marcld.text.years import OPEN_END
from marcld.vocab.scripts import script_of

_THESAURI = {LCSH: "lcsh", CHILDRENS: "lcshac"}


class Entry(NamedTuple):
    key: str
    question: Question
    form: HeadingForm
    records: int
    sample_rid: int
    sample_title: str


class Headings:
    """The headings of a store built with `keeps_uses`: the most used first, since a quota may end a run early."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._labels_under = lru_cache(2000)(partial(headings.persons_under, store))
        self._count = headings.gather(store, match_key, _keys)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Entry]:
        for found in headings.most_used_first(self._store):
            forms = sorted(found.forms, key=_best_kept)
            heading = self._heading(forms, next(iter(found.sample_languages), ""))
            question = Question(
                heading,
                partial(self._uses, found.key),
                partial(self._neighbours, heading.label),
                any(form.kind == "jurisdiction" for form in forms),
            )
            yield Entry(found.key, question, forms[0], found.records, found.sample_rid, found.sample_title)

    def _heading(self, forms: list[HeadingForm], language: str) -> Heading:
        form = forms[0]
        label = form.labels[0][0]
        # An 880 in the heading's own script is more often paired wrongly than another name for it.
        others = {text for one in forms for text, _ in one.labels[1:] if script_of(text) != script_of(label)}
        kind = kind_of(form)
        if form.kind == "jurisdiction" and ". " not in label:
            kind = HeadingKind.PLACE
        creators = entities.forms(self._store, form.parts).values() if form.kind == "work" else ()
        creator = next((found.labels[0][0] for found in creators), "")
        born, died, _ = read_life(form.dates)
        schemes = {one.scheme for one in forms if one.scheme}
        thesauri = {_THESAURI.get(scheme) or scheme[:-1].rpartition("/")[2] for scheme in schemes}
        return Heading(
            kind,
            label,
            form.name or label,
            born or None,
            died or None,
            creator,
            tuple(sorted(others)),
            tuple(sorted({found for one in forms for found in one.authorities + one.things})),
            language,
            tuple(sorted(thesauri)),
        )

    def _uses(self, key: str) -> list[Use]:
        found = headings.titles_and_years(self._store, key)
        return sorted({Use(title, 0 if year == OPEN_END else year) for title, year in found})

    def _neighbours(self, label: str) -> list[str]:
        return sorted({other for key in _keys(label) for other in self._labels_under(key)} - {label})


def _keys(label: str) -> set[str]:
    return person_keys(read_name(label))


def _best_kept(form: HeadingForm) -> tuple[object, ...]:
    label = form.labels[0][0]
    return label.isupper() or label.islower(), -len(form.labels), label, form
