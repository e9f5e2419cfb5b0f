"""What a cataloguer has decided: accepted authority matches, and which works or agents are one."""

from dataclasses import dataclass
from typing import NamedTuple

WORK, AGENT = "work", "agent"


class Decision(NamedTuple):
    about: str  # WORK or AGENT
    is_same: bool
    # Two record IDs, or two headings, each perhaps followed by an identifier in angle brackets.
    one: str
    other: str


class Match(NamedTuple):
    """An authority that was accepted for a heading."""

    heading: str  # its key, from `facts.decisions.match_key`
    authority: str
    # URIs of the thing itself, which the authority gave.
    things: tuple[str, ...] = ()


@dataclass(frozen=True)
class Judgements:
    decisions: tuple[Decision, ...] = ()
    matches: tuple[Match, ...] = ()
