"""Claims that are one work so far, and what forbids joining two such clusters."""

from collections.abc import Hashable, Set
from dataclasses import dataclass, field

from marcld.model.entities import Agent
from marcld.model.facts import Distinction, WorkEvidence
from marcld.model.works import DoubtReason, JoinReason
from marcld.names.comparison import Fit, compare_persons
from marcld.names.dates import read_life
from marcld.names.identities import Identities, identities, identities_conflict
from marcld.names.labels import can_compare_persons
from marcld.names.persons import read_name
from marcld.text.folding import is_cyrillic


@dataclass(slots=True, eq=False)
class Member:
    number: int  # a record's rid or a form's ID
    # A record's ID or a `heading_name`. It fixes the order of members, which their numbers must not.
    name: str
    claim: WorkEvidence
    creator: str  # the entity's path
    agent: Agent | None
    reason: JoinReason = ""
    witness: int | None = None

    @property
    def is_heading(self) -> bool:
        return self.number < 0


@dataclass(eq=False)
class Cluster:
    members: list[Member]
    identities: Identities
    uniform: set[str]
    subtitles: set[str]
    categories: set[str]
    natures: set[tuple[Distinction, ...]]
    creators: dict[str, Agent]
    # Whether a member gives its uniform or original title.
    is_named: bool
    # The Cyrillic keys of its creators and of its titles proper, by language.
    spellings: dict[tuple[str, ...], set[str]]
    apart: set[Member] = field(default_factory=set)


class Clusters:
    def __init__(self, members: list[Member]) -> None:
        self.of = {member: _cluster_of(member) for member in members}
        # Pairs that looked alike and were left apart, with the reason.
        self.doubts: dict[tuple[Member, Member], DoubtReason] = {}

    def all(self) -> list[list[Member]]:
        return [cluster.members for cluster in dict.fromkeys(self.of.values())]

    def keep_apart(self, one: Member, other: Member) -> None:
        if self.of[one] is not self.of[other]:
            self.of[one].apart.add(other)
            self.of[other].apart.add(one)

    def join_all(self, members: list[Member], reason: JoinReason) -> None:
        # Those that the first will not have may still belong together.
        leaders: list[Member] = []
        for member in members:
            if not any(self.join(leader, member, reason) for leader in leaders[:20]):
                leaders.append(member)

    def join(self, one: Member, other: Member, reason: JoinReason) -> bool:
        ours, theirs = self.of[one], self.of[other]
        if ours is theirs:
            return True
        if reason != "decision" and (obstacle := self._obstacle(ours, theirs, reason)):
            self.doubt(one, other, obstacle)
            return False
        for member, witness in ((one, other), (other, one)):
            if not member.reason:
                member.reason, member.witness = reason, witness.number
        larger, smaller = (ours, theirs) if len(ours.members) >= len(theirs.members) else (theirs, ours)
        _absorb(larger, smaller)
        for member in smaller.members:
            self.of[member] = larger
        return True

    def doubt(self, one: Member, other: Member, reason: DoubtReason) -> None:
        if not one.is_heading and not other.is_heading and (other, one) not in self.doubts:
            self.doubts.setdefault((one, other), reason)

    def _obstacle(self, one: Cluster, other: Cluster, reason: JoinReason) -> DoubtReason | None:
        fewer, more = (one, other) if len(one.apart) <= len(other.apart) else (other, one)
        if any(self.of[member] is more for member in fewer.apart):
            return "kept-apart"
        if identities_conflict(one.identities, other.identities):
            return "identifiers"
        if reason == "identifier":
            return None
        if _differ(one.categories, other.categories):
            return "category"
        if _differ(one.natures, other.natures):
            return "nature"
        if reason in ("taught-title", "title", "cognate-title") and _differ(one.uniform, other.uniform):
            return "uniform-titles"
        if reason == "title" and _differ(one.subtitles, other.subtitles):
            return "subtitles"
        # `Кінь` and `Кін` are romanised alike, but in one language they are two words.
        if reason == "title" and any(
            _differ(keys, other.spellings.get(of, set())) for of, keys in one.spellings.items()
        ):
            return "spellings"
        are_namesakes = any(
            _are_namesakes(ours, theirs)
            for path, ours in one.creators.items()
            for theirs in other.creators.values()
            if path not in other.creators
        )
        return "namesakes" if are_namesakes and reason != "link" else None


def _differ(one: Set[Hashable], other: Set[Hashable]) -> bool:
    return bool(one and other) and one.isdisjoint(other)


def _cluster_of(member: Member) -> Cluster:
    claim = member.claim
    return Cluster(
        [member],
        identities(() if member.is_heading and claim.is_translation else claim.identifiers),
        set(claim.uniform),
        {claim.subtitle} - {""},
        {claim.category} - {""},
        {claim.nature},
        {member.creator: member.agent} if member.agent else {},
        bool(claim.uniform or claim.originals),
        _spellings(member),
    )


def _spellings(member: Member) -> dict[tuple[str, ...], set[str]]:
    keys = {"name": member.agent.short_names if member.agent else (), "title": member.claim.proper}
    cyrillic = {kind: set(filter(is_cyrillic, found)) for kind, found in keys.items()}
    return {(kind, *member.claim.languages): found for kind, found in cyrillic.items() if found}


def _absorb(larger: Cluster, smaller: Cluster) -> None:
    larger.members += smaller.members
    for authority, numbers in smaller.identities.items():
        larger.identities.setdefault(authority, set()).update(numbers)
    for of, keys in smaller.spellings.items():
        larger.spellings.setdefault(of, set()).update(keys)
    larger.uniform |= smaller.uniform
    larger.subtitles |= smaller.subtitles
    larger.categories |= smaller.categories
    larger.natures |= smaller.natures
    larger.creators |= smaller.creators
    larger.is_named |= smaller.is_named
    larger.apart |= smaller.apart


def _are_namesakes(one: Agent, other: Agent) -> bool:
    return not set(one.short_names).isdisjoint(other.short_names) and not may_be_one(one, other)


def may_be_one(one: Agent, other: Agent) -> bool:
    """Two entities that the headings alone could not join, but that one title may."""
    if set(one.short_names).isdisjoint(other.short_names) or read_life(one.dates).conflicts_with(
        read_life(other.dates)
    ):
        return False
    if identities_conflict(identities(one.identifiers), identities(other.identifiers)):
        return False
    if any(side and (row, 3 - side) in other.decided for row, side in one.decided):
        return False
    ours, theirs = read_name(one.name), read_name(other.name)
    found = compare_persons(ours, theirs, in_latin=True)
    # The surnames have met in the short names, perhaps through an 880.
    has_forenames = ours.surname_words and theirs.surname_words and can_compare_persons(one.name, other.name)
    return not found.contradiction and (found.forenames >= Fit.INITIALS or not has_forenames)
