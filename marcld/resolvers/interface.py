"""What a resolver is asked, and what it answers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from marcld.client import ServiceError
from marcld.model.facts import HeadingForm
from marcld.vocab.tables import table


class HeadingKind(StrEnum):
    PERSON = "person"
    FAMILY = "family"
    BODY = "body"
    MEETING = "meeting"
    PLACE = "place"
    TOPIC = "topic"
    GENRE = "genre"
    PERIOD = "period"
    WORK = "work"


_KINDS_OF_FORMS = {kind: HeadingKind(asked_as) for kind, _, asked_as, _ in table("heading_kinds")}


def kind_of(form: HeadingForm) -> HeadingKind:
    return _KINDS_OF_FORMS[form.kind]


@dataclass(frozen=True, slots=True)
class Heading:
    """One distinct heading of the catalogue. A subject with subdivisions is a topic, joined by `--`."""

    kind: HeadingKind
    label: str
    # The label without a person's dates, or without a work's creator.
    name: str
    born: int | None = None
    died: int | None = None
    # For a work, the label of its creator.
    creator: str = ""
    # The heading in other scripts, from 880.
    other_labels: tuple[str, ...] = ()
    # From $0 and $1: URIs, or `(agency)number`.
    identifiers: tuple[str, ...] = ()
    # The MARC code of the language of a record that has the heading.
    language: str = ""
    # The thesauri that its fields name, such as `lcsh` or `mesh`.
    thesauri: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Candidate:
    """An authority that may be meant. A work's label is `Creator. Title`, or the title if it has no creator."""

    iri: str
    label: str
    # None says that it is of the kind that was asked for.
    kind: HeadingKind | None = None
    # See-from forms.
    variants: Sequence[str] = ()
    # Needed only when the label has no dates.
    born: int | None = None
    died: int | None = None
    # Its identifiers in other authorities.
    same_as: Sequence[str] = ()
    # Titles of a person's works, or citations that hold them.
    titles: Sequence[str] = ()
    # Why it must not be accepted without review, in words for the cataloguer.
    doubt: str = ""


class Resolver(Protocol):
    def candidates(self, heading: Heading) -> Iterable[Candidate]:
        """Yield possible matches, namesakes included. An outage raises ResolverUnavailable: it is not "no match"."""


class ResolverUnavailable(ServiceError):
    """The resolver could not find out. The heading is asked about again in the next run."""


class ListCutOff(Exception):
    """Raised after the last candidate, if the service has more than it gave. The heading may be among the rest."""
