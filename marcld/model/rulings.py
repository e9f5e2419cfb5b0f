"""What a cataloguer rules in the workbench. The fields of these types, in their order, are a stored format."""

from typing import NamedTuple, TypeAlias

from marcld.model.decisions import Decision, Match


class MatchRuling(NamedTuple):
    """An authority that was accepted, or refused, for a heading."""

    match: Match
    is_accepted: bool
    # The heading as people read it.
    label: str = ""


class Intended(NamedTuple):
    """A finding that is no fault, for as long as its field stays as it is here."""

    key: str
    field: str
    code: str
    record: str


class AcceptedFix(NamedTuple):
    """The repair of a finding, which waits to be made in the library's own system. See `Finding` for its fields."""

    key: str
    field: str
    code: str
    record: str
    fix: str
    fix_record: str
    fix_replaces: str
    version: str


Ruling: TypeAlias = Decision | MatchRuling | Intended | AcceptedFix


class Remembered(NamedTuple):
    """A ruling, with who made it and when. Times are in ISO 8601 and UTC."""

    number: int
    # Shared by the rulings that were made together.
    act: int
    ruling: Ruling
    who: str
    when: str
    undone_by: str = ""
    undone_when: str = ""


def question_of(ruling: Ruling) -> tuple[str, ...]:
    """What a ruling answers. A question has one standing answer at most."""
    if isinstance(ruling, Decision):
        return ruling.about, ruling.one, ruling.other
    if isinstance(ruling, MatchRuling):
        return "match", ruling.match.heading, ruling.match.authority
    return "finding", ruling.key, ruling.field
