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


class IdentifierConflict(NamedTuple):
    """A heading's $0 or $1, and the label of a plainly different heading that has it too."""

    identifier: str
    other: str
