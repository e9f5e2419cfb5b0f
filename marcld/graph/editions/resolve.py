"""Weighs the likely pairs of a block of records, and gathers those that are surely one edition."""

from itertools import product

from marcld.facts.record.edition import Edition, edition_keys, read_edition
from marcld.graph.blocks import Task
from marcld.graph.context import Context
from marcld.graph.editions.scale import EDITION
from marcld.graph.partition import Partition, likely_pairs
from marcld.graph.weighing import Certainty, Weighed
from marcld.store import editions
from marcld.store.database import Row
from marcld.store.editions import EditionPair, Standing

# Of a larger group, only so many records are asked whether they contradict a newcomer.
_MOST_ASKED = 8
_STANDINGS_OF_DOUBTS: tuple[Standing, ...] = ("doubtful", "copy")
_OTHER_CARRIER = "edition.carrier-other"


def resolve_editions(context: Context, task: Task) -> dict[str, list[Row]]:
    rows = editions.EditionRows()
    found = editions.candidates(context.store, [rid for block in task for rid in block])
    for block in task:
        if len(block) > 1:
            read = [(read_edition(found[rid].record, found[rid].work), found[rid]) for rid in block]
            read.sort(key=lambda one: (one[0].titles, one[0].years, one[0].pages, one[1].id))
            keys = [edition_keys(one.record, one.work) for _, one in read]
            _Block([one.rid for _, one in read], [edition for edition, _ in read]).resolve(keys, rows)
    return rows


class _Block:
    """Records that share keys. Each is known by its place, in an order that does not depend on that of the input."""

    def __init__(self, rids: list[int], facts: list[Edition]) -> None:
        self._rids, self._facts = rids, facts
        self._group_of = [[at] for at in range(len(rids))]
        self._with_decisions = [at for at, one in enumerate(facts) if one.work.decided or one.work.decided_as_record]
        self._weighed: dict[tuple[int, int], Weighed] = {}

    def resolve(self, keys: list[set[str]], rows: editions.EditionRows) -> None:
        pairs = sorted(likely_pairs(keys), key=lambda pair: (-self._weigh(*pair).score, pair))
        listed: Partition[int] = Partition()
        for one, other in pairs:
            weighed = self._weigh(one, other)
            is_decided = "edition.decision-same" in weighed.reasons
            if ((is_decided or weighed.is_sure) and self._join(one, other, is_decided)) or is_decided:
                listed.join((one, other))
                rows.add_pair(self._pair(one, other, "decided" if is_decided else "same"))
        # Only so many doubts are kept as lead to each record once.
        for standing in _STANDINGS_OF_DOUBTS:
            for one, other in pairs:
                if listed.find(one) != listed.find(other) and self._standing_of_doubt(one, other) == standing:
                    listed.join((one, other))
                    rows.add_pair(self._pair(one, other, standing))
        for at, group in enumerate(self._group_of):
            if len(group) > 1 and at == group[0]:
                rows.add_edition([self._rids[member] for member in group])

    def _weigh(self, one: int, other: int) -> Weighed:
        pair = min(one, other), max(one, other)
        if pair not in self._weighed:
            self._weighed[pair] = EDITION.weigh(self._facts[pair[0]], self._facts[pair[1]])
        return self._weighed[pair]

    def _join(self, one: int, other: int, is_decided: bool) -> bool:
        smaller, larger = sorted((self._group_of[one], self._group_of[other]), key=len)
        if smaller is larger or (not is_decided and self._contradict(smaller, larger)):
            return False
        larger += smaller
        for member in smaller:
            self._group_of[member] = larger
        return True

    def _contradict(self, ours: list[int], theirs: list[int]) -> bool:
        asked = product(self._speakers(ours), self._speakers(theirs))
        return any(self._weigh(*pair).certainty is Certainty.APART for pair in asked)

    def _speakers(self, group: list[int]) -> list[int]:
        return group[:_MOST_ASKED] + [at for at in self._with_decisions if self._group_of[at] is group]

    def _standing_of_doubt(self, one: int, other: int) -> Standing | None:
        """Copies on different carriers are no duplicates, but are kept, as the works should know of them."""
        weighed = self._weigh(one, other)
        if weighed.is_forbidden:
            signs = tuple(reason.partition(".")[2] for reason in weighed.reasons if reason != _OTHER_CARRIER)
            return "copy" if EDITION.weigh_signs(signs).is_sure else None
        return None if weighed.certainty is Certainty.APART else "doubtful"

    def _pair(self, one: int, other: int, standing: Standing) -> EditionPair:
        weighed = self._weigh(one, other)
        return EditionPair(self._rids[one], self._rids[other], standing, weighed.score, weighed.reasons)
