"""The resolver for an indexed authority file."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from marcld.messages import say
from marcld.names.persons import read_name
from marcld.resolvers.interface import Candidate, Heading, HeadingKind
from marcld.resolvers.local import keys
from marcld.resolvers.local.database import AuthorityIndex
from marcld.resolvers.local.marc import LOCAL

# Enough others of a surname to show the matcher that it is common.
_NEIGHBOURS = 4


class AuthorityFile:
    def __init__(self, index: AuthorityIndex, base: str) -> None:
        self._index = index
        self._base = base
        self._candidate = lru_cache(50_000)(self._load)

    def candidates(self, heading: Heading) -> Iterator[Candidate]:
        found: set[int] = set()
        for identifier in heading.identifiers:
            relative = identifier.removeprefix(self._base) if identifier.startswith(self._base + LOCAL) else identifier
            found.update(self._index.ids(keys.identifier_key(relative)))
        for label in (heading.label, *heading.other_labels):
            if heading.kind is HeadingKind.PERSON:
                found.update(self._persons(label))
            else:
                for key in keys.work_keys(label) if heading.kind is HeadingKind.WORK else keys.term_keys(label):
                    found.update(self._index.ids(key))
        for candidate in map(self._candidate, found):
            # A SKOS concept of no further class is a topic, unless it is from a list of places or genres.
            if candidate.kind or heading.kind is HeadingKind.TOPIC:
                yield candidate
            elif heading.kind in (HeadingKind.PLACE, HeadingKind.GENRE, HeadingKind.PERIOD):
                yield replace(candidate, doubt=say(f"match-doubt.not_{heading.kind}"))

    def clash_with(self, other: "AuthorityFile") -> str:
        """A local URI that the two files give to different headings, if there is one."""
        clashes = (iri for iri, label in self._index.labels(LOCAL) if other._index.label(iri) not in (None, label))
        return next((self._base + iri for iri in clashes), "")

    def _persons(self, label: str) -> Iterator[int]:
        name = read_name(label)
        for key in keys.life_keys(name, name.life):
            yield from self._index.ids(key)
        for key in keys.person_keys(name):
            surname, _, forename = key.rpartition(" ")
            if not forename:
                yield from self._index.ids(surname + " ")
            else:
                yield from self._index.ids_starting(f"{surname} {forename.rstrip('.')[:3]}")
                yield from self._index.ids(f"{surname} {forename[0]}.")
            yield from self._index.ids_starting(surname + " ", _NEIGHBOURS)

    def _load(self, id_: int) -> Candidate:
        found = self._index.candidate(id_)
        iri = self._base + found.iri if found.iri.startswith(LOCAL) else found.iri
        return replace(found, iri=iri, doubt=found.doubt and say(f"match-doubt.{found.doubt}"))
