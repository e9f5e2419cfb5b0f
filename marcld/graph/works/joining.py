"""Gathers the members of one block into works, taking the weightiest pairs first."""

from collections.abc import Hashable, Iterable
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

from marcld.graph.partition import Partition, likely_pairs
from marcld.graph.weighing import Certainty, Weighed
from marcld.graph.works.cluster import Cluster, Member
from marcld.graph.works.cognates import cognate_pairs
from marcld.graph.works.meeting import meeting_keys
from marcld.graph.works.scale import WORK

# These hold whatever else the two say, and whatever else they fit.
_BINDING = frozenset(("work.decision-same", "work.edition-same"))
_MOST_RIVALS = 6
# A work that so many times more records stand for is meant, and the other is a slip or a rarity.
_MAJORITY = 5


class MemberPair(NamedTuple):
    one: Member
    other: Member
    weighed: Weighed


class WorkJoining:
    """The works of a block, whose `members` come in a fixed order."""

    def __init__(self, members: list[Member], *, keeps_doubts: bool = True) -> None:
        self._members = members
        # A pair that scores less is of no use, and is not weighed to the end.
        self._wanted = WORK.doubtful if keeps_doubts else WORK.sure
        # The pairs by which the clusters were made: one tree for each.
        self.joins: list[MemberPair] = []
        self._known: dict[Hashable, Weighed] = {}
        for member in members:
            member.cluster = Cluster(member)
        self._pairs = sorted(self._weighed(self._distinct()), key=lambda pair: -pair.weighed.score)
        for _, tier in groupby(self._pairs, lambda pair: pair.weighed.score):
            self._join_tier([pair for pair in tier if pair.weighed.is_sure or _is_binding(pair.weighed)])

    def clusters(self) -> list[list[Member]]:
        return [cluster.members for cluster in dict.fromkeys(member.cluster for member in self._members)]

    def doubts(self) -> list[MemberPair]:
        """The likeliest pairs of records that stayed apart, only so many as lead to each work once."""
        found = [
            MemberPair(one, other, weighed)
            for one, other, _ in self._pairs
            if one.cluster is not other.cluster and not (one.is_heading or other.is_heading)
            if (weighed := self._weigh(one, other)).certainty is not Certainty.APART
        ]
        listed: Partition[Cluster] = Partition()
        kept = []
        for pair in sorted(found, key=lambda pair: -pair.weighed.score):
            if listed.find(pair.one.cluster) is not listed.find(pair.other.cluster):
                listed.join((pair.one.cluster, pair.other.cluster))
                kept.append(pair)
        return kept

    def _distinct(self) -> list[Member]:
        """Joins the members that say the very same, and leaves one of them to speak for the rest."""
        first: dict[Hashable, Member] = {}
        distinct = []
        for member in self._members:
            twin = first.setdefault(_all_said(member), member)
            if twin is member or not (weighed := WORK.weigh(twin, member)).is_sure:
                distinct.append(member)
            else:
                self._join(MemberPair(twin, member, weighed))
        return distinct

    def _weighed(self, distinct: list[Member]) -> Iterable[MemberPair]:
        members = sorted(distinct, key=_likeness_order)
        keys = (meeting_keys(member.evidence, member.names) for member in members)
        pairs = {(members[one], members[other]) for one, other in likely_pairs(keys)}
        pairs.update(
            (one, other) for one in self._members for other in (*one.links, *one.editions) if one.name < other.name
        )
        pairs.update(cognate_pairs(members))
        for one, other in sorted(pairs, key=lambda pair: (pair[0].name, pair[1].name)):
            if one.cluster is not other.cluster:
                weighed = self._weigh(one, other)
                if weighed.score >= self._wanted or _is_binding(weighed):
                    yield MemberPair(one, other, weighed)

    def _weigh(self, one: Member, other: Member) -> Weighed:
        """A pair is weighed anew only once one of its clusters has grown, or has gained a rival."""
        ours, theirs = one.cluster, other.cluster
        state = one, other, len(ours.members), len(ours.disputed), len(theirs.members), len(theirs.disputed)
        if (weighed := self._known.get(state)) is None:
            weighed = self._known[state] = WORK.weigh(one, other, self._wanted)
        return weighed

    def _weighed_again(self, pair: MemberPair) -> MemberPair | None:
        """The pair as its clusters now stand, if they are still two and surely one."""
        one, other, _ = pair
        if one.cluster is other.cluster:
            return None
        weighed = self._weigh(one, other)
        return MemberPair(one, other, weighed) if weighed.is_sure or _is_binding(weighed) else None

    def _join_tier(self, pairs: list[MemberPair]) -> None:
        """Pairs of one weight are judged together, so that none wins by coming first."""
        pairs = [now for pair in pairs if (now := self._weighed_again(pair))]
        suitors: dict[Cluster, dict[Cluster, MemberPair]] = {}
        for one, other, weighed in pairs:
            if not _is_binding(weighed):
                suitors.setdefault(one.cluster, {}).setdefault(other.cluster, MemberPair(one, other, weighed))
                suitors.setdefault(other.cluster, {}).setdefault(one.cluster, MemberPair(other, one, weighed))
        courted = [(cluster, list(own.values())) for cluster, own in suitors.items() if len(own) > 1]
        for one, other, _ in [pair for cluster, own in courted for pair in _rivalled(cluster, own)]:
            one.cluster.disputed.add(other)
            other.cluster.disputed.add(one)
        for pair in pairs:
            if now := self._weighed_again(pair):
                self._join(now)

    def _join(self, pair: MemberPair) -> None:
        larger, smaller = sorted((pair.one.cluster, pair.other.cluster), key=lambda cluster: -len(cluster.members))
        larger.absorb(smaller)
        self.joins.append(pair)


def _all_said(member: Member) -> Hashable:
    evidence = member.evidence._replace(
        creator=0, titles=(), title_proper=("", ""), translators=(), stated_translators=(), contents=()
    )
    # A link, or another record of its edition, may tell which of two works of one title it holds.
    is_tied = member.links or "same" in member.editions.values()
    return member if is_tied else (member.creator, member.is_heading, evidence)


def _likeness_order(member: Member) -> tuple[object, ...]:
    evidence = member.evidence
    return (
        not member.is_named,
        member.creator,
        evidence.contributors,
        evidence.distinctions,
        evidence.subtitle,
        -len(member.cluster.members),
    )


def _is_binding(weighed: Weighed) -> bool:
    return not _BINDING.isdisjoint(weighed.reasons) and "work.decision-other" not in weighed.reasons


def _rivalled(cluster: Cluster, pairs: list[MemberPair]) -> list[MemberPair]:
    """Of a cluster's pairs, those whose other sides contradict each other. It fits them all, and so joins none."""
    found: dict[MemberPair, None] = {}
    pairs.sort(key=lambda pair: -len(pair.other.cluster.members))
    for larger, smaller in dict.fromkeys(
        [*combinations(pairs[:_MOST_RIVALS], 2), *pairwise(pairs), *((pairs[0], pair) for pair in pairs[1:])]
    ):
        if _contradict(larger.other, smaller.other, cluster):
            found[smaller] = None
            is_usual = len(larger.other.cluster.members) >= _MAJORITY * len(smaller.other.cluster.members)
            if not (is_usual and "work.creator-person" in larger.weighed.reasons):
                found[larger] = None
    return list(found)


def _contradict(one: Member, other: Member, between: Cluster) -> bool:
    """Whether the two differ in something that the work which both fit does not explain."""
    weighed = WORK.weigh(one, other)
    against = {reason for reason in weighed.reasons if reason.endswith("-other")}
    if between.is_named:
        against.discard("work.subtitle-other")
    if one.creator in between.creators and other.creator in between.creators:
        against.discard("work.creator-other")
    return not weighed.is_sure and bool(against)
