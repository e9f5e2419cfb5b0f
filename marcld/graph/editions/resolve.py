"""Weighs the likely pairs of a block of records, and gathers those that are surely one edition."""

from functools import cache
from itertools import product

from marcld.facts.record.edition import read_edition
from marcld.graph.blocks import Task
from marcld.graph.context import Context
from marcld.graph.editions.pairing import pairs_among
from marcld.graph.editions.scale import EDITION
from marcld.graph.partition import Partition
from marcld.graph.weighing import Certainty, Weighed
from marcld.store import editions
from marcld.store.database import Row
from marcld.store.editions import EditionCandidate, EditionPair, Standing

# Of a larger group, only so many records are asked whether they contradict a newcomer.
_MOST_ASKED = 8


def resolve_editions(context: Context, task: Task) -> dict[str, list[Row]]:
    rows = editions.EditionRows()
    found = editions.candidates(context.store, [rid for block in task for rid in block])
    for block in task:
        records, pairs = pairs_among([found[rid] for rid in block])
        if pairs:
            _Block(records).resolve(pairs, rows)
    return rows


class _Block:
    """Records that share keys. Each is known by its place, in an order that does not depend on that of the input."""

    def __init__(self, records: list[EditionCandidate]) -> None:
        self._records = records
        self._facts = cache(lambda at: read_edition(records[at].record, records[at].work))
        self._group_of = [[at] for at in range(len(records))]
        # Of each group, by its first record, those that a decision names.
        self._decided = {at: [at] for at, one in enumerate(records) if one.work.decided or one.work.decided_as_record}
        self._weighed: dict[tuple[int, int], Weighed] = {}

    def resolve(self, pairs: list[tuple[int, int]], rows: editions.EditionRows) -> None:
        pairs = sorted(pairs, key=lambda pair: (-self._weigh(*pair).score, pair))
        listed: Partition[int] = Partition()
        for one, other in pairs:
            weighed = self._weigh(one, other)
            is_decided = "edition.decision-same" in weighed.reasons
            if (is_decided or weighed.is_sure) and (self._join(one, other, is_decided) or is_decided):
                listed.join((one, other))
                rows.add_pair(self._pair(one, other, "decided" if is_decided else "same"))
        # Only so many doubts are kept as lead to each record once.
        for one, other in pairs:
            if self._weigh(one, other).certainty is not Certainty.APART and listed.find(one) != listed.find(other):
                listed.join((one, other))
                rows.add_pair(self._pair(one, other, "doubtful"))
        for at, group in enumerate(self._group_of):
            if len(group) > 1 and at == group[0]:
                rows.add_edition([self._records[member].rid for member in group])

    def _weigh(self, one: int, other: int) -> Weighed:
        pair = min(one, other), max(one, other)
        if pair not in self._weighed:
            self._weighed[pair] = EDITION.weigh(self._facts(pair[0]), self._facts(pair[1]))
        return self._weighed[pair]

    def _join(self, one: int, other: int, is_decided: bool) -> bool:
        smaller, larger = sorted((self._group_of[one], self._group_of[other]), key=len)
        if smaller is larger or (not is_decided and self._contradict(smaller, larger)):
            return False
        if decided := self._decided.pop(smaller[0], None):
            self._decided.setdefault(larger[0], []).extend(decided)
        larger += smaller
        for member in smaller:
            self._group_of[member] = larger
        return True

    def _contradict(self, ours: list[int], theirs: list[int]) -> bool:
        asked = product(self._speakers(ours), self._speakers(theirs))
        return any(self._weigh(*pair).certainty is Certainty.APART for pair in asked)

    def _speakers(self, group: list[int]) -> list[int]:
        return group[:_MOST_ASKED] + self._decided.get(group[0], [])

    def _pair(self, one: int, other: int, standing: Standing) -> EditionPair:
        weighed = self._weigh(one, other)
        return EditionPair(self._records[one].rid, self._records[other].rid, standing, weighed.score, weighed.reasons)
