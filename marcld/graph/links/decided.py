"""Applies a cataloguer's decisions to the links that marcld inferred, or could not choose a target for."""

from collections.abc import Mapping

from marcld.graph.context import Context
from marcld.graph.links.finder import Finder
from marcld.model import links as status
from marcld.model.decisions import LINK
from marcld.model.facts import LIVE, Link
from marcld.model.links import Outcome
from marcld.store import records
from marcld.store.links import KeyHolder

# The basis of a link that a cataloguer chose or confirmed.
DECIDED = "decided"


def link_verdicts(context: Context) -> dict[int, dict[str, bool]]:
    """For each record that has decisions about its links, whether each other record that they name is a target."""
    by_id: dict[str, dict[str, bool]] = {}
    for about, is_same, record, target in context.judgements.decisions:
        if about == LINK:
            by_id.setdefault(record, {})[target] = is_same
    return {place.rid: by_id[place.id] for place in records.places_with_ids(context.store, by_id)} if by_id else {}


def as_decided(
    link: Link, outcome: Outcome, target: KeyHolder | None, verdicts: Mapping[str, bool], finder: Finder
) -> tuple[Outcome, KeyHolder | None]:
    """`verdicts` says, by ID, whether a record is the target. A number that leads to one record is not overruled."""
    if not verdicts:
        return outcome, target
    if outcome.status == status.INFERRED and outcome.target_id in verdicts:
        if verdicts[outcome.target_id]:
            return outcome._replace(basis=DECIDED), target
        if link.numbers:
            return Outcome(status.DANGLING, basis=link.numbers[0][1]), None
        return Outcome(status.UNIDENTIFIED, basis=outcome.basis), None
    if outcome.status not in (status.AMBIGUOUS, status.UNIDENTIFIED):
        return outcome, target
    chosen = {name for name in outcome.candidates if verdicts.get(name)}
    # The candidates were found under the keys that were asked.
    holders = (holder for key in sorted(finder.asked) for holder in finder.holders(key))
    if len(chosen) == 1 and (target := next((one for one in holders if one.id in chosen and one.state == LIVE), None)):
        return Outcome(status.INFERRED, target.rid, target.id, DECIDED), target
    left = tuple(name for name in outcome.candidates if verdicts.get(name, True))
    return outcome._replace(candidates=left if outcome.status == status.UNIDENTIFIED else outcome.candidates), None
