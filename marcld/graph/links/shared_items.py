"""Which physical item a record shares with another: bound-withs, LKR ITM, and an article in an issue."""

import re

from marcld.graph.links.resolve import DANGLING, NO_ITEM, Candidate, Finder, Outcome, resolve
from marcld.model.facts import Link
from marcld.vocab.relations import BOUND_WITH, HOLDINGS_OF

# The item of a volume whose record has no item field, or has several with nothing to choose by.
SHARED_ITEM = "item-shared"

_LONGEST_CHAIN = 10
_NUMBER = re.compile("[0-9]+")

Item = tuple[str, str, str, str]


def through_item_link(link: Link, outcome: Outcome, target: Candidate, rid: int, finder: Finder) -> tuple[Outcome, int]:
    """An ITM leads to an administrative record, and that to its bibliographic one. Also returns the latter's rid."""
    owner, items = target, target.outline.items
    if link.lkr_type == "ITM":
        links = [found for found in finder.links_of(target.rid) if found.relation == HOLDINGS_OF]
        found = resolve(links[0], target.rid, finder)[1] if links else None
        if not found:
            return Outcome(DANGLING, basis=outcome.basis, candidates=(target.id,)), 0
        owner, items = found, items or found.outline.items
    if owner.rid == rid:
        return Outcome(outcome.status, basis=outcome.basis), 0
    names = by_barcode(link, owner) or (_fitting(link, items) if any(link.enumeration) else _only(items))
    if not names:
        return Outcome(NO_ITEM, basis=outcome.basis, candidates=(owner.id,)), 0
    return outcome._replace(target=owner.rid, target_id=owner.id, item_owner=owner.id, items=names), owner.rid


def of_bound_volume(outcome: Outcome, target: Candidate, rid: int, finder: Finder) -> tuple[Outcome, int]:
    """The item is that of the first work in the volume, also where each work points at the one before it."""
    chain = [target]
    while len(chain) <= _LONGEST_CHAIN:
        links = [link for link in finder.links_of(chain[-1].rid) if link.relation == BOUND_WITH]
        following = resolve(links[0], chain[-1].rid, finder)[1] if links else None
        if not following:
            break
        if following.rid in (rids := [holder.rid for holder in chain]):
            chain.append(min(chain[rids.index(following.rid) :], key=lambda holder: holder.id))
            break
        chain.append(following)
    owner = chain[-1]
    if owner.rid == rid:
        return outcome, 0
    return outcome._replace(item_owner=owner.id, items=_only(owner.outline.items)), owner.rid


def of_host(link: Link, outcome: Outcome, host: Candidate) -> Outcome:
    """For LKR ANA: the host's items that fit the year, volume and issue."""
    items = [item for item in host.outline.items if any(item[1:])]
    if not items or not any(link.enumeration):
        return outcome
    names = _fitting(link, tuple(items))
    return outcome._replace(item_owner=host.id, items=names, fits_no_item=not names)


def by_barcode(link: Link, owner: Candidate) -> tuple[str, ...]:
    """The items that a 773 or 777 names in $o, as Koha and `mend --standard-links` write it."""
    if not link.barcodes:
        return ()
    return tuple(sorted({name for name, barcode in owner.outline.barcodes if barcode in link.barcodes}))


def _only(items: tuple[Item, ...]) -> tuple[str, ...]:
    return (items[0][0],) if len(items) == 1 else (SHARED_ITEM,)


def _fitting(link: Link, items: tuple[Item, ...]) -> tuple[str, ...]:
    if not any(any(item[1:]) for item in items):
        return _only(items)
    return tuple(sorted(name for name, *stated in items if any(stated) and all(map(_covers, stated, link.enumeration))))


def _covers(stated: str, wanted: str) -> bool:
    """An item that says nothing of a level, as a bound year says nothing of issues, covers it."""
    if not wanted or not stated:
        return True
    numbers, held = ([int(number[:9]) for number in _NUMBER.findall(text)] for text in (wanted, stated))
    if not numbers:
        return wanted.casefold() in stated.casefold()
    spans = re.findall(r"([0-9]{1,9}) ?[-–/] ?([0-9]{1,9})", stated)
    return numbers[0] in held or any(int(first) <= numbers[0] <= int(last) for first, last in spans)
