"""What the matcher is asked, and what it has found for and against one candidate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from marcld.messages import Message
from marcld.names.comparison import PersonLikeness
from marcld.names.dates import Life
from marcld.names.identities import Identities, identities
from marcld.names.persons import PersonalName, read_name
from marcld.resolvers.interface import Candidate, Heading


class Use(NamedTuple):
    """A record in which a person stands. The year is the latest possible, or 0."""

    title: str
    year: int


@dataclass
class Question:
    """A heading, and what the catalogue knows of it. Few headings need the rest, so it is fetched on demand."""

    heading: Heading
    find_uses: Callable[[], Sequence[Use]] = tuple
    # The catalogue's other persons of this surname and first forename.
    find_neighbours: Callable[[], Sequence[str]] = tuple
    # As an agent, a country or a city is established as a place.
    is_jurisdiction: bool = False

    @cached_property
    def uses(self) -> Sequence[Use]:
        return self.find_uses()

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return self.heading.label, *self.heading.other_labels

    @cached_property
    def names(self) -> list[PersonalName]:
        return [read_name(label) for label in self.labels]

    @cached_property
    def life(self) -> Life:
        return next((name.life for name in self.names if name.life.has_year), self.names[0].life)

    @cached_property
    def identities(self) -> Identities:
        return identities(self.heading.identifiers)


class Strength(IntEnum):
    """How much speaks for a candidate. Of two with the same strength, neither is chosen."""

    NONE = 0
    HINT = 1
    NAME = 2
    SUPPORTED = 3
    CONFIRMED = 4
    IDENTIFIED = 5


@dataclass(slots=True)
class Evidence:
    candidate: Candidate
    strength: Strength = Strength.NONE
    score: float = 0
    points: list[Message] = field(default_factory=list)
    # What sends it to review, and what rules it out.
    doubts: list[Message | str] = field(default_factory=list)
    objection: Message | None = None
    name: PersonLikeness = field(default_factory=PersonLikeness)
    life: Life = field(default_factory=Life)
    has_title: bool = False
    is_authorised_form: bool = True
    # The heading's own $0 or $1 names this candidate, or another of the same authority.
    is_cited: bool = False
    is_contradicted: bool = False
