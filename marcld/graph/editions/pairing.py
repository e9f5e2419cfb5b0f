"""Chooses the pairs of records that are worth reading in full and weighing."""

from collections import Counter
from itertools import chain
from typing import NamedTuple

from marcld.facts.packing import hash_key
from marcld.facts.record.edition import FEW_PAGES, pages_of, telling_keys, year_of
from marcld.graph.partition import likely_pairs
from marcld.names.likeness import similarity
from marcld.store.editions import EditionCandidate

# A key that more records have than this tells little, so they must also have one outline.
_CROWD = 6
_ALIKE = 85


class EditionOutline(NamedTuple):
    """What is quickly read of a record."""

    title: str
    year: str
    pages: int

    @classmethod
    def of(cls, one: EditionCandidate) -> "EditionOutline":
        title = "".join([*one.work.proper[:1], one.work.subtitle]).replace(" ", "")
        return cls(title, year_of(one.record), pages_of(one.record))


def pairs_among(block: list[EditionCandidate]) -> tuple[list[EditionCandidate], list[tuple[int, int]]]:
    """The records in an order that does not depend on that of the input, and the pairs by their places in it."""
    outlines, records = zip(*sorted(((EditionOutline.of(one), one) for one in block), key=_order), strict=True)
    telling = [set(map(hash_key, telling_keys(one.record, one.work))) for one in records]
    holders = Counter(chain.from_iterable(one.keys for one in records))
    pairs = likely_pairs(
        {key if holders[key] <= _CROWD or key in own else outline for key in one.keys}
        for outline, one, own in zip(outlines, records, telling, strict=True)
    )
    return list(records), [
        (one, other)
        for one, other in pairs
        if _may_be_one(outlines[one], outlines[other], records[one], records[other])
        or not telling[one].isdisjoint(telling[other])
    ]


def _order(pair: tuple[EditionOutline, EditionCandidate]) -> tuple[object, ...]:
    outline, one = pair
    return outline, one.record.field("100"), one.record.field("260") or one.record.field("264"), one.id


def _may_be_one(ours: EditionOutline, theirs: EditionOutline, one: EditionCandidate, other: EditionCandidate) -> bool:
    """Whether two of title, year and pages may agree."""
    is_year_same = ours.year == theirs.year or not (ours.year and theirs.year)
    if is_year_same and ours.pages == theirs.pages > FEW_PAGES:
        return True
    if not is_year_same and abs(ours.pages - theirs.pages) > FEW_PAGES and min(ours.pages, theirs.pages) > FEW_PAGES:
        return False
    shorter, longer = sorted((ours.title, theirs.title), key=len)
    is_personal = one.work.is_personal and other.work.is_personal
    return longer.startswith(shorter) or is_personal or similarity(shorter, longer[: len(shorter)]) >= _ALIKE
