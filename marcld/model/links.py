"""What becomes of a link when it is followed."""

from typing import NamedTuple

from marcld.model.facts import Link

# A link's status. The first two have found their record.
RESOLVED, INFERRED = "resolved", "inferred"
DANGLING, DELETED, AMBIGUOUS, SELF = "dangling", "deleted", "ambiguous", "self"
EXTERNAL, UNIDENTIFIED, OWN_PRINT, NO_ITEM = "external", "unidentified", "own-print", "no-item"


class Outcome(NamedTuple):
    """Where a link leads, or why it leads nowhere."""

    status: str
    target: int = 0
    target_id: str = ""
    # The number that decided; or what an inferred link was found by: cancelled, issn, isbn or title.
    basis: str = ""
    # IDs of the records that it may have meant.
    candidates: tuple[str, ...] = ()
    title_differs: bool = False
    volume_differs: bool = False
    # The record whose items this one shares, and their node names.
    item_owner: str = ""
    items: tuple[str, ...] = ()
    fits_no_item: bool = False


class CitedHost(NamedTuple):
    """What a citation says of a host that was not found, without the part's own place in it."""

    title: str
    series: str
    subtitle: str
    body: str
    place: str
    creator: str
    number: str
    standard_number: str
    year: str  # only of a meeting


class StubName(NamedTuple):
    """Names a stub by the field that describes it."""

    record_id: str
    field_key: str


class FollowedLink(NamedTuple):
    link: Link
    outcome: Outcome
