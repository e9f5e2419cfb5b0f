"""The catalogue's distinct headings, each with what its records say. They stay in the store until asked for."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from marcld.facts.authorities.numbers import authority_iri, number_in
from marcld.facts.decisions import match_key
from marcld.facts.headings.thesauri import CHILDRENS, LCSH
from marcld.facts.record.identity import full_id
from marcld.graph.authorities.finding import AuthorityFinder, headings_of
from marcld.graph.context import Context
from marcld.model.authorities import HeadingTree, Tie
from marcld.model.facts import AGENT_KINDS, HeadingForm
from marcld.names.dates import read_life, split_dates
from marcld.names.persons import read_name
from marcld.resolvers.evidence import Question, Use
from marcld.resolvers.interface import Heading, HeadingKind, kind_of
from marcld.resolvers.local.keys import person_keys
from marcld.store import authorities, entities
from marcld.store.authorities import HeldAuthority
from marcld.store.review import headings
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
    # Whether an authority record in the input already says who or what it is.
    is_tied: bool = False
    # Whether one of those records has its form, even if that was too little to tie it.
    is_on_file: bool = False

    @property
    def in_other_script(self) -> Heading | None:
        """A tied heading in its authority's first form in another script, for a service that knows only that."""
        heading = self.question.heading
        labels = (label for label in heading.other_labels if script_of(label) != script_of(heading.label))
        label = next(labels, "") if self.is_tied and not heading.creator else ""
        return replace(heading, label=label, name=split_dates(label)[0]) if label else None


class Headings:
    """The headings of a store built with `keeps_uses`: the most used first, since a quota may end a run early."""

    def __init__(self, context: Context) -> None:
        self._context, self._store = context, (store := context.store)
        self._has_authorities = authorities.any_held(store)
        # The keys that several of the library's authorities share.
        self.shared_keys = self._shared_keys()
        self._labels_under = lru_cache(2000)(partial(headings.persons_under, store))
        self._count = headings.gather(store, self._key, _keys)

    def _shared_keys(self) -> set[str]:
        cited: dict[str, set[tuple[str, ...]]] = {}
        finder, shared = AuthorityFinder(self._context), set()
        for form in entities.all_forms(self._store):
            if form.kind in AGENT_KINDS and form.cited:
                cited.setdefault(match_key(form), set()).add(form.cited)
                if self._has_authorities and finder.has_namesakes(HeadingTree(form, None, ())):
                    shared.add(match_key(form))
                finder.sought.clear()
        return shared.union(key for key, numbers in cited.items() if len(numbers) > 1)

    def _key(self, form: HeadingForm) -> str:
        key = match_key(form)
        return match_key(form, among_namesakes=True) if key in self.shared_keys else key

    def _ties(self, forms: Iterable[int]) -> list[Tie]:
        trees = authorities.trees(self._store, forms).values() if self._has_authorities else ()
        return list(map(AuthorityFinder(self._context).tie, trees))

    def _authority(self, ties: list[Tie]) -> HeldAuthority | None:
        """The one authority in the input that some forms are tied to."""
        tied = {tie.authority for tie in ties} - {0}
        return AuthorityFinder(self._context)[tied.pop()] if len(tied) == 1 else None

    def _with_authority(self, heading: Heading, authority: HeldAuthority) -> Heading:
        """A heading as its authority has it. What is withheld there is sent to no service."""
        facts, (own, *others) = authority.facts, headings_of(authority)
        shown = [own, *(one for place, one in enumerate(others, 1) if place not in facts.hidden)]
        label, *variants = dict.fromkeys(text for one in shown for text, _ in one.form.labels)
        born, died, _ = read_life(own.form.dates)
        return replace(
            heading,
            label=label,
            name=own.form.name or label,
            born=born or heading.born,
            died=died or heading.died,
            other_labels=tuple(dict.fromkeys([*variants, *heading.other_labels])),
            identifiers=tuple(sorted({*heading.identifiers, *facts.identifiers, *facts.things})),
        )

    def _cited(self, forms: list[HeadingForm]) -> set[str]:
        """The IRIs of the authorities that headings cite by number, as in a file that is given for matching."""
        numbers = [(form.source, number_in(number)) for form in forms for number in form.numbers]
        iris = {authority_iri(self._context.config.base, full_id(*number)) for number in numbers}
        return iris if len(iris) == 1 and not self._has_authorities else set()

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Entry]:
        for found in headings.most_used_first(self._store):
            forms = sorted(found.forms.values(), key=_best_kept)
            heading = self._heading(forms, next(iter(found.sample_languages), ""))
            ties = self._ties(found.forms)
            if authority := self._authority(ties):
                heading = self._with_authority(heading, authority)
            question = Question(
                heading,
                partial(self._uses, found.key),
                partial(self._neighbours, heading.label),
                any(form.kind == "jurisdiction" for form in forms),
            )
            sample = found.sample_rid, found.sample_title
            is_on_file = any(tie.authority or tie.problem not in ("", "dangling", "mismatch") for tie in ties)
            yield Entry(found.key, question, forms[0], found.records, *sample, bool(authority), is_on_file)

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
            tuple(sorted({found for one in forms for found in one.authorities + one.things} | self._cited(forms))),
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
