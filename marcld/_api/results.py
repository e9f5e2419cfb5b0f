"""What the functions return. Each table is a tuple of dataclasses, which `pandas.DataFrame` takes as it is."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from marcld.model.summary import Summary

Row = TypeVar("Row")


@dataclass(frozen=True)
class ReviewList(Generic[Row]):
    """A list for a cataloguer to review, with the rows of its file."""

    summary: Summary
    rows: tuple[Row, ...]
    #: For people: what else the run has to say, and its totals.
    messages: tuple[str, ...]
    #: False if a record could not be read, or a resolver did not answer.
    is_complete: bool


@dataclass(frozen=True, slots=True)
class WorkRow:
    """A record in its work, or a pair of records in doubt."""

    status: str  #: clustered, alone, doubtful or decided
    record: str
    title: str = ""
    work: str = ""  #: The work's label.
    records: int | None = None  #: How many records the work has.
    language: str = ""
    reason: str = ""
    other: str = ""  #: The record that the reason leads to.
    other_title: str = ""
    decision: str = ""  #: same or different, if one was given.
    about: str = ""
    work_iri: str = ""
    expression_iri: str = ""


@dataclass(frozen=True, slots=True)
class DuplicateRow:
    """Two records, or two headings, that are probably one."""

    about: str  #: record, agent or subject
    status: str  #: same, doubtful or decided
    record: str
    other: str
    title: str = ""
    other_title: str = ""
    decision: str = ""  #: same or different, if one was given.
    reason: str = ""
    score: float | None = None
    imprint: str = ""
    other_imprint: str = ""


@dataclass(frozen=True, slots=True)
class CandidateRow:
    """A heading with one authority that may be its own, or with none."""

    decision: str  #: accepted, review, rejected, no match, unavailable or conflict
    heading: str
    kind: str
    candidate: str  #: The authority's label.
    authority: str  #: Its URI.
    score: float | None
    reason: str
    records: int  #: How many records have the heading.
    sample_title: str
    same_as: tuple[str, ...]
    resolver: str
    key: str


@dataclass(frozen=True)
class RewriteSummary:
    """What `mend` or `enrich` did, or in a dry run would do."""

    read: int
    changed: int
    written: int
    #: Left as they were, because a change would not have been safe to load.
    held_back: int
    #: Unreadable, or more than the format can hold.
    failed: int
    #: For people: each record that failed, each row that had no effect, and totals.
    messages: tuple[str, ...]
    #: In a dry run, each changed record's name, and its fields before (-) and after (+).
    changes: tuple[str, ...]
    #: The file that has the changed records as they were, if one was written.
    undo: str | None
