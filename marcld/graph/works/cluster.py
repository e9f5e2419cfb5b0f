"""The members of works, and the clusters that are one work so far."""

from dataclasses import dataclass, field

from marcld.model.entities import Agent
from marcld.model.facts import Distinction, Verdict, WorkEvidence
from marcld.names.identities import Identities, identities
from marcld.text.titles import substance_of


@dataclass(slots=True, eq=False)
class Member:
    """A record, or a heading that names a work."""

    number: int  # a record's rid or a form's ID
    # A record's ID or a `heading_name`. It fixes the order of members, which their numbers must not.
    name: str
    evidence: WorkEvidence
    creator: str  # the entity's path
    agent: Agent | None
    # What links, and the comparison of editions, say of it and another member.
    links: dict["Member", str] = field(default_factory=dict)
    editions: dict["Member", str] = field(default_factory=dict)
    # The records that its 776s lead to.
    copies: list["Member"] = field(default_factory=list)
    cluster: "Cluster" = field(init=False)
    is_heading: bool = field(init=False)
    # The short names of its creator.
    names: tuple[str, ...] = field(init=False)
    # Whether it gives the uniform or the original title of its work.
    is_named: bool = field(init=False)

    def __post_init__(self) -> None:
        self.is_heading = self.number < 0
        self.names = self.agent.short_names if self.agent else ()
        self.is_named = bool(self.evidence.uniform or self.evidence.originals)


class Cluster:
    """All that its members say. A newcomer must contradict none of it, so joins do not chain."""

    def __init__(self, member: Member) -> None:
        evidence = member.evidence
        self.members = [member]
        self.is_named = member.is_named and not member.is_heading
        self.verdicts: set[Verdict] = set(evidence.decided)
        self.identities: Identities = identities(
            () if member.is_heading and evidence.is_translation else evidence.identifiers
        )
        # Many a heading names a person's work by the title of a translation.
        self.uniform = set(
            () if member.is_heading and evidence.is_personal and not evidence.is_established else evidence.uniform
        )
        self.categories = {evidence.category} - {""}
        self.natures: set[tuple[Distinction, ...]] = {evidence.nature}
        self.creators = {member.creator: member.agent} if member.agent else {}
        # The languages in which each subtitle stands.
        self.subtitles = {found: set(evidence.languages)} if (found := substance_of(evidence.subtitle)) else {}
        self.stated: dict[str, set[str]] = {}
        for kind, value in evidence.distinctions:
            self.stated.setdefault(kind, set()).add(value)
        # Those that a link shows to be other works, and those that it fits no better than their rivals.
        self.others = {other for other, word in member.links.items() if word == "other"}
        self.disputed: set[Member] = set()

    def absorb(self, other: "Cluster") -> None:
        self.members += other.members
        for member in other.members:
            member.cluster = self
        _merge(self.identities, other.identities)
        _merge(self.subtitles, other.subtitles)
        _merge(self.stated, other.stated)
        self.is_named |= other.is_named
        self.verdicts |= other.verdicts
        self.uniform |= other.uniform
        self.categories |= other.categories
        self.natures |= other.natures
        self.creators |= other.creators
        self.others |= other.others
        self.disputed |= other.disputed


def _merge(ours: dict[str, set[str]], theirs: dict[str, set[str]]) -> None:
    for key, values in theirs.items():
        ours.setdefault(key, set()).update(values)
