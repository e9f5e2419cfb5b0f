"""Works and their expressions, and why each record or heading is where it is.

A *member* of a work is a record, by its positive `rid`, or a heading that names the work, by its negative ID.
"""

from typing import Literal, NamedTuple, TypeAlias

from marcld.model.facts import Label

# Why a member is in its work, from the strongest evidence to none. The words are the messages `placing.*`.
JoinReason: TypeAlias = Literal[
    "decision", "identifier", "uniform-title", "link", "original-title", "taught-title", "title", "cognate-title", ""
]
# Why two that look alike are in different works. The words are the messages `doubt.*`.
DoubtReason: TypeAlias = Literal[
    "kept-apart", "identifiers", "category", "nature", "uniform-titles", "subtitles", "namesakes", "spellings",
    "link-to-part", "marks", "several-works",
]  # fmt: skip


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
        return self.titles or (("[untitled]", ""),)


class Placement(NamedTuple):
    """The hubs of one member."""

    member: int
    work: str
    expression: str  # empty for a heading that names no language or version
    reason: JoinReason
    witness: int | None  # the member that it was joined to


class Doubt(NamedTuple):
    """Two records that look alike, and were left apart."""

    member: int
    other: int
    reason: DoubtReason
