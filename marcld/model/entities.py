"""What is decided about headings across records."""

from typing import NamedTuple

from marcld.model.facts import Verdict


class Agent(NamedTuple):
    """What the works need to know of a creator."""

    label: str
    name: str
    dates: str
    short_names: tuple[str, ...]
    identifiers: tuple[str, ...]
    decided: tuple[Verdict, ...]
    attribution: str  # see HeadingForm


class IdentifierConflict(NamedTuple):
    """A heading's $0 or $1, and the label of a plainly different heading that has it too."""

    identifier: str
    other: str


class Credit(NamedTuple):
    """That a record's 1XX or 7XX names a person. Those with one key are alike in title and in surname."""

    form: int
    key: int
    rid: int
    # The key of one of the record's titles. Empty if it tells nothing, as `Poems` does.
    title: str
    # The number that the record shares with its sure duplicates, if it has any.
    edition: int | None = None


class HeadingPair(NamedTuple):
    """Two forms that were joined, or that are probably one, with the keys of the reasons."""

    form: int
    other: int
    score: float
    reasons: tuple[str, ...]
