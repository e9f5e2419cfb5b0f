"""Which physical item a record shares with another: bound-withs, LKR ITM, and an article in an issue."""

from marcld.graph.links.finder import Finder
from marcld.graph.links.resolve import follow_first
from marcld.model.facts import Link
from marcld.model.links import DANGLING, NO_ITEM, Outcome
from marcld.store.links import KeyHolder
from marcld.text.numbering import bare_numbers, bare_runs
from marcld.vocab.relations import BOUND_WITH, HOLDINGS_OF

# The item of a volume whose record has no item field, or has several with nothing to choose by.
SHARED_ITEM = "item-shared"

_LONGEST_CHAIN = 10

Item = tuple[str, str, str, str]


def through_item_link(link: Link, outcome: Outcome, target: KeyHolder, rid: int, finder: Finder) -> tuple[Outcome, int]:
    """The outcome with the items that a link shares, and their owner, whom an ITM finds through an ADM record."""
    owner, items = target, target.as_target.items
    if link.lkr_type == "ITM":
        found = follow_first(target.rid, HOLDINGS_OF, finder)
        if not found:
            return Outcome(DANGLING, basis=outcome.basis, candidates=(target.id,)), 0
        owner, items = found, items or found.as_target.items
    if owner.rid == rid:
        return Outcome(outcome.status, basis=outcome.basis), 0
    names = by_barcode(link, owner) or (_fitting(link, items) if any(link.enumeration) else _only(items))
    if not names:
        return Outcome(NO_ITEM, basis=outcome.basis, candidates=(owner.id,)), 0
    return outcome._replace(target=owner.rid, target_id=owner.id, item_owner=owner.id, items=names), owner.rid


def of_bound_volume(outcome: Outcome, target: KeyHolder, rid: int, finder: Finder) -> tuple[Outcome, int]:
    """The outcome with the item of the first work in the volume, and that work. Each may point at the one before."""
    chain = [target]
    while len(chain) <= _LONGEST_CHAIN:
        following = follow_first(chain[-1].rid, BOUND_WITH, finder)
        if not following:
            break
        if following.rid in (rids := [holder.rid for holder in chain]):
            chain.append(min(chain[rids.index(following.rid) :], key=lambda holder: holder.id))
            break
        chain.append(following)
    owner = chain[-1]
    if owner.rid == rid:
        return outcome, 0
    return outcome._replace(item_owner=owner.id, items=_only(owner.as_target.items)), owner.rid


def of_host(link: Link, outcome: Outcome, host: KeyHolder) -> Outcome:
    """The outcome of an LKR ANA with those items of the host that fit its year, volume and issue."""
    items = [item for item in host.as_target.items if any(item[1:])]
    if not items or not any(link.enumeration):
        return outcome
    names = _fitting(link, tuple(items))
    return outcome._replace(item_owner=host.id, items=names, fits_no_item=not names)


def by_barcode(link: Link, owner: KeyHolder) -> tuple[str, ...]:
    """The items that a 773 or 777 names in $o, as Koha and `mend --standard-links` write it."""
    if not link.barcodes:
        return ()
    return tuple(sorted({name for name, barcode in owner.as_target.barcodes if barcode in link.barcodes}))


def _only(items: tuple[Item, ...]) -> tuple[str, ...]:
    return (items[0][0],) if len(items) == 1 else (SHARED_ITEM,)


def _fitting(link: Link, items: tuple[Item, ...]) -> tuple[str, ...]:
    if not any(any(item[1:]) for item in items):
        return _only(items)
    return tuple(sorted(name for name, *stated in items if any(stated) and all(map(_covers, stated, link.enumeration))))


def _covers(stated: str, wanted: str) -> bool:
    """Whether an item holds a year, volume or issue. A bound year says nothing of issues, and so holds them all."""
    if not wanted or not stated:
        return True
    if numbers := bare_numbers(wanted):
        return any(numbers[0] in run for run in bare_runs(stated))
    return wanted.casefold() in stated.casefold()
