"""What a cataloguer has decided: accepted authority matches, and which things are one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from marcld.messages import say

ABOUTS = WORK, AGENT, SUBJECT, RECORD, LINK = "work", "agent", "subject", "record", "link"
# These name headings, and the others records.
ABOUT_HEADINGS = AGENT, SUBJECT


class Decision(NamedTuple):
    about: str  # one of ABOUTS
    is_same: bool
    # Two record IDs, or two headings, each perhaps followed by an identifier in angle brackets.
    # They are in alphabetical order, except that for a link `one` states it, and `other` is its target.
    one: str
    other: str


class Match(NamedTuple):
    """An authority that was accepted for a heading."""

    heading: str  # its key, from `facts.decisions.match_key`
    authority: str
    # URIs of the thing itself, which the authority gave.
    things: tuple[str, ...] = ()
    # The authorised form, if the authority is the library's own.
    label: str = ""


class OpenMatch(NamedTuple):
    """An authority that a matches file offers for review, with the words of its row."""

    match: Match
    heading: str
    candidate: str
    score: int
    reason: str


class RowPlace(NamedTuple):
    """Where a row of a table is, as messages name it."""

    path: str | Path
    number: int
    label: str = ""

    def __str__(self) -> str:
        return say("sheet.labelled_row" if self.label else "sheet.row", **self._asdict())


@dataclass(frozen=True)
class Judgements:
    decisions: tuple[Decision, ...] = ()
    matches: tuple[Match, ...] = ()
    # Where those that were read in this run came from.
    rows: Mapping[Decision | Match, RowPlace] = field(default_factory=dict, compare=False)
