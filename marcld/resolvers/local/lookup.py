"""The resolver for an indexed authority file."""

import json
import sqlite3
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from marcld.names.persons import read_name
from marcld.resolvers.interface import Candidate, Heading, HeadingKind
from marcld.resolvers.local import keys
from marcld.resolvers.local.marc import LOCAL

# Enough others of a surname to show the matcher that it is common.
_NEIGHBOURS = 4
_LAST_LETTER = "\U0010ffff"


class AuthorityFile:
    def __init__(self, database: sqlite3.Connection, base: str) -> None:
        self._execute = database.execute
        self._base = base
        self._candidate = lru_cache(50_000)(self._load)

    def candidates(self, heading: Heading) -> Iterator[Candidate]:
        found: set[int] = set()
        for identifier in heading.identifiers:
            is_ours = identifier.startswith(self._base + LOCAL)
            found.update(self._ids(keys.identifier_key(identifier.removeprefix(self._base) if is_ours else identifier)))
        for label in (heading.label, *heading.other_labels):
            if heading.kind is HeadingKind.PERSON:
                found.update(self._persons(label))
            else:
                for key in keys.work_keys(label) if heading.kind is HeadingKind.WORK else keys.term_keys(label):
                    found.update(self._ids(key))
        for candidate in map(self._candidate, found):
            # A SKOS concept of no further class is a topic, unless it is from a list of places or genres.
            if candidate.kind or heading.kind is HeadingKind.TOPIC:
                yield candidate
            elif heading.kind in (HeadingKind.PLACE, HeadingKind.GENRE, HeadingKind.PERIOD):
                yield replace(candidate, doubt=f"the file does not say that this is a {heading.kind}")

    def clash_with(self, other: "AuthorityFile") -> str:
        """A local URI that the two files give to different headings, if there is one."""
        query = "SELECT iri, json_extract(data, '$[0]') FROM authority WHERE iri BETWEEN ? AND ?"
        for iri, label in self._execute(query, (LOCAL, LOCAL + _LAST_LETTER)):
            if other._execute(query, (iri, iri)).fetchone() not in (None, (iri, label)):
                return str(self._base + iri)
        return ""

    def _persons(self, label: str) -> Iterator[int]:
        name = read_name(label)
        for key in keys.life_keys(name, name.life):
            yield from self._ids(key)
        for key in keys.person_keys(name):
            surname, _, forename = key.rpartition(" ")
            if not forename:
                yield from self._ids(surname + " ")
            else:
                yield from self._starting(f"{surname} {forename.rstrip('.')[:3]}")
                yield from self._ids(f"{surname} {forename[0]}.")
            yield from self._starting(surname + " ", _NEIGHBOURS)

    def _ids(self, key: str) -> list[int]:
        return [id_ for (id_,) in self._execute("SELECT id FROM name WHERE key = ?", (key,))]

    def _starting(self, start: str, limit: int = -1) -> list[int]:
        query = "SELECT DISTINCT id FROM name WHERE key BETWEEN ? AND ? LIMIT ?"
        return [id_ for (id_,) in self._execute(query, (start, start + _LAST_LETTER, limit))]

    def _load(self, id_: int) -> Candidate:
        iri, data = self._execute("SELECT iri, data FROM authority WHERE id = ?", (id_,)).fetchone()
        label, kind, *rest = json.loads(data)
        return Candidate(self._base + iri if iri.startswith(LOCAL) else iri, label, kind and HeadingKind(kind), *rest)
