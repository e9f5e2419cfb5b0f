"""Works and their expressions, and why each record or heading is where it is.

A *member* of a work is a record, by its positive `rid`, or a heading that names the work, by its negative ID.
"""

from typing import NamedTuple

from marcld.model.facts import Label

UNTITLED = "[untitled]"


class Expression(NamedTuple):
    """A work in one language, by the same translators, as one type of content."""

    key: str
    title: Label
    languages: tuple[str, ...]
    translators: tuple[tuple[str, str], ...]  # path and label
    content: str
    identifiers: tuple[str, ...]
    things: tuple[str, ...]
    details: tuple[tuple[str, str], ...]
    translation_of: str = ""


class Work(NamedTuple):
    """What a work's hub says."""

    titles: tuple[Label, ...]
    creator: str  # the entity's path
    creator_label: str
    original_language: str
    identifiers: tuple[str, ...]
    things: tuple[str, ...]
    details: tuple[tuple[str, str], ...]
    is_series: bool
    expressions: tuple[Expression, ...]

    @property
    def shown_titles(self) -> tuple[Label, ...]:
        """Never empty. The stand-in is published in the hub's label, and so does not change with the language."""
        return self.titles or ((UNTITLED, ""),)


class Placement(NamedTuple):
    """The hubs of one member."""

    member: int
    work: str
    expression: str  # empty for a heading that names no language or version
    reasons: tuple[str, ...]  # message keys
    witness: int | None  # the next member on the way to the first record of its work


class Doubt(NamedTuple):
    """Two records that look alike, and were left apart."""

    member: int
    other: int
    score: float
    reasons: tuple[str, ...]
