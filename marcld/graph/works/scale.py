"""The comparisons that tell whether two members are one work.

What speaks for a join is read from the two members, and what speaks against it from their whole clusters.
"""

from collections.abc import Callable
from itertools import islice, product

from marcld.facts.works.volumes import names_a_part
from marcld.graph.weighing import Scale, overlap, verdict_on
from marcld.graph.works import titles
from marcld.graph.works.cluster import Member
from marcld.model.entities import Agent
from marcld.model.facts import Distinction, WorkEvidence
from marcld.names.comparison import Fit, compare_persons
from marcld.names.dates import read_life
from marcld.names.identities import identities, identities_conflict
from marcld.names.labels import can_compare_persons
from marcld.names.likeness import numbers_in, similarity
from marcld.names.persons import read_name
from marcld.vocab.authority_uris import identity_of

_MOST_CREATORS = 4
_SIMILAR = 70


def _decision(one: Member, other: Member) -> str | None:
    if verdict_on(one.evidence.decided, other.evidence.decided) == "same":
        return "same"
    return "other" if verdict_on(one.cluster.verdicts, other.cluster.verdicts) == "other" else None


def _is_among(members: set[Member], others: set[Member], one: Member, other: Member) -> bool:
    """Whether `members`, which one cluster lists, has one of the other cluster; `others` is the list of that."""
    if not (members and others):
        return False
    fewer, cluster = (members, other.cluster) if len(members) <= len(others) else (others, one.cluster)
    return any(member.cluster is cluster for member in fewer)


def _link(one: Member, other: Member) -> str | None:
    return "other" if _is_among(one.cluster.others, other.cluster.others, one, other) else one.links.get(other)


def _rival(one: Member, other: Member) -> str | None:
    return "several" if _is_among(one.cluster.disputed, other.cluster.disputed, one, other) else None


def _identifier(one: Member, other: Member) -> str | None:
    if identities_conflict(one.cluster.identities, other.cluster.identities):
        return "other"
    ours, theirs = one.evidence.identifiers + one.evidence.things, other.evidence.identifiers + other.evidence.things
    if not (ours and theirs) or set(map(identity_of, ours)).isdisjoint(map(identity_of, theirs)):
        return None
    return None if _is_pasted(one, other) else "same"


def _is_pasted(one: Member, other: Member) -> bool:
    """An author's or a series' number, pasted on different titles, must not make them one."""
    if overlap(one.evidence.uniform, other.evidence.uniform) != "other":
        return False
    ours, theirs = one.evidence.uniform[0], other.evidence.uniform[0]
    are_comparable = one.is_heading and other.is_heading and ours.isascii() == theirs.isascii()
    return numbers_in(ours) != numbers_in(theirs) or (are_comparable and similarity(ours, theirs) < _SIMILAR)


def _creator(one: Member, other: Member) -> str | None:
    ours, theirs = one.cluster.creators, other.cluster.creators
    if ours and theirs and overlap(ours, theirs) == "other":
        pairs = product(islice(ours.values(), _MOST_CREATORS), islice(theirs.values(), _MOST_CREATORS))
        return "fitting" if all(_may_be_one(*pair) for pair in pairs) else "other"
    if one.agent and other.agent:
        return "person" if one.evidence.is_personal else "body"
    if agent := one.agent or other.agent:
        credited = one.evidence.contributors + other.evidence.contributors
        return "credited" if overlap(agent.short_names, credited) == "same" else "absent"
    return None


def _may_be_one(one: Agent, other: Agent) -> bool:
    """Two entities that the headings alone could not join, but that one title may."""
    if set(one.short_names).isdisjoint(other.short_names) or verdict_on(one.decided, other.decided) == "other":
        return False
    if one.attribution != other.attribution or read_life(one.dates).conflicts_with(read_life(other.dates)):
        return False
    if identities_conflict(identities(one.identifiers), identities(other.identifiers)):
        return False
    ours, theirs = read_name(one.name), read_name(other.name)
    found = compare_persons(ours, theirs, in_latin=True)
    # The surnames have met in the short names, perhaps through an 880.
    has_forenames = ours.surname_words and theirs.surname_words and can_compare_persons(one.name, other.name)
    return not found.contradiction and (found.forenames >= Fit.INITIALS or not has_forenames)


def _editors(one: Member, other: Member) -> str | None:
    ours, theirs = set(one.evidence.contributors), set(other.evidence.contributors)
    if one.agent or other.agent or one.is_heading or other.is_heading or not (ours or theirs):
        return None
    if ours == theirs or (ours and theirs and (ours < theirs or theirs < ours)):
        return "same"
    return "other" if ours and theirs else "one"


def _part(one: Member, other: Member) -> str | None:
    """Whether only one is a volume, a selection or one year's issue, or they are different ones."""
    if one.is_named and other.is_named and not (one.is_heading or other.is_heading):
        return None
    ours, theirs = one.evidence, other.evidence
    if ours.distinctions != theirs.distinctions and _partial(ours) != _partial(theirs):
        return "other"
    is_one_subtitle = ours.subtitle == theirs.subtitle
    return None if is_one_subtitle or names_a_part(ours.subtitle) == names_a_part(theirs.subtitle) else "other"


def _partial(evidence: WorkEvidence) -> set[Distinction]:
    return set(evidence.firm_distinctions).difference(evidence.nature)


def _stated(*kinds: str) -> Callable[[Member, Member], str | None]:
    """Compares what cataloguers often leave unsaid, which parts two works only if both state it."""

    def compare(one: Member, other: Member) -> str | None:
        ours, theirs = one.cluster.stated, other.cluster.stated
        if not (ours and theirs):
            return None
        return "other" if any(overlap(ours.get(kind, ()), theirs.get(kind, ())) == "other" for kind in kinds) else None

    return compare


def _category(one: Member, other: Member) -> str | None:
    ours, theirs = one.cluster.categories, other.cluster.categories
    if ours and theirs:
        return "other" if ours.isdisjoint(theirs) else None
    # A heading names the text before the film or the music made of it.
    return "no-text" if (ours or theirs) and "text" not in (ours or theirs) else None


def _issuance(one: Member, other: Member) -> str | None:
    return (
        "other"
        if one.evidence.is_serial != other.evidence.is_serial and not (one.is_heading or other.is_heading)
        else None
    )


WORK = Scale[Member](
    "work",
    {
        "decision": _decision,
        "edition": lambda one, other: one.editions.get(other),
        "identifier": _identifier,
        "link": _link,
        "title": titles.title,
        "vague": titles.vagueness,
        "creator": _creator,
        "editors": _editors,
        "subtitle": titles.subtitle,
        "spelling": titles.spelling,
        "uniform": lambda one, other: (
            "other" if overlap(one.cluster.uniform, other.cluster.uniform) == "other" else None
        ),
        "part": _part,
        "number": _stated("volume", "part", "grade", "course", "area", "instalment"),
        "form": _stated("form"),
        "issn": _stated("issn"),
        "issuance": _issuance,
        "category": _category,
        "nature": lambda one, other: "other" if one.cluster.natures.isdisjoint(other.cluster.natures) else None,
        "rival": _rival,
    },
)
