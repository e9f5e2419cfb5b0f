"""What an authority record says, and how a heading is tied to it."""

from typing import Literal, NamedTuple, TypeAlias

from marcld.model.facts import HeadingForm, WorkEvidence

# Why a heading's number, or its text, ties nothing.
TieProblem: TypeAlias = Literal["", "dangling", "mismatch", "several", "weak", "undifferentiated"]


class Authority(NamedTuple):
    """The part of a live authority record that may be used. Its fields are public fields."""

    kind: str  # that of its heading's form
    # The 1XX, and then the 4XX and a name's 7XX. A *place* is a position among these.
    headings: tuple[str, ...]
    # The places of those that tie headings, and are not published.
    hidden: tuple[int, ...]
    scheme: str
    identifiers: tuple[str, ...]
    things: tuple[str, ...]
    close_matches: tuple[str, ...]
    see_also: tuple[str, ...]
    # Class numbers, dates, attributes and notes.
    statements: tuple[str, ...]
    # Of a person, a family or a work, which is published only if something published names it.
    is_reserved: bool
    # A living person's, whose relations to other persons are withheld.
    is_guarded: bool
    is_undifferentiated: bool


class HeadingTree(NamedTuple):
    """A form, with the forms that it is made of."""

    form: HeadingForm
    evidence: WorkEvidence | None
    parts: tuple["HeadingTree", ...]


class Tie(NamedTuple):
    """What a heading's number and text lead to. Authorities are known by their `rid`."""

    authority: int = 0
    # Which of the authority's headings it is written as. None if it only comes near one.
    place: int | None = None
    problem: TieProblem = ""
    # The authorities that the problem is with.
    rivals: tuple[int, ...] = ()


class Reference(NamedTuple):
    """A 5XX, from one authority to another. A part of a 1XX, such as a work's author, is one with no relation."""

    source: int
    # Among the source's 5XX fields. Negative for a part.
    at: int
    target: int  # 0 if there is none
    relation: str
    inverse: str
    words: str
    is_public: bool
