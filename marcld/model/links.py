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
    # The record whose items this one shares, and their node names.
    item_owner: str = ""
    items: tuple[str, ...] = ()
    fits_no_item: bool = False


class FollowedLink(NamedTuple):
    link: Link
    outcome: Outcome
