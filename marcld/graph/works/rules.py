"""Gathers the claims of one block into works, taking the strongest evidence first."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import TypeVar

from marcld.facts.works.volumes import names_a_part
from marcld.graph.partition import connected, unrivalled
from marcld.graph.works.cluster import Clusters, Member, may_be_one
from marcld.graph.works.cognates import join_cognates
from marcld.model.facts import Distinction
from marcld.names.likeness import numbers_in, similarity
from marcld.text.titles import is_generic
from marcld.vocab.authority_uris import identity_of
from marcld.vocab.relationships import CONTAINER_OF, DERIVATIONS

K = TypeVar("K", bound=Hashable)

# (source, target, relation, whether it says that they are one work)
Edge = tuple[Member, Member, str, bool]

# With no creator and no editor, a shorter title may be shared by chance.
_TELLING_WORDS = 4
_MOST_SERIES_KEPT_APART = 100
# Links that lead to another work. A 775 that does not bind is to an adaptation or the like.
_OTHER_WORK = ("760", "762", "770", "772", "773", "774", "775", "780", "785", "786")


@dataclass
class _Titled:
    """The members that have one title, under one creator, by the part that the title plays for them."""

    key: str
    uniform: list[Member] = field(default_factory=list)
    original: list[Member] = field(default_factory=list)
    proper: list[Member] = field(default_factory=list)


def cluster(members: list[Member], edges: list[Edge]) -> Clusters:
    """`members` and `edges` come in a fixed order."""
    clusters = Clusters(members)
    _apply_decisions(clusters, members)
    for source, target, relation, binds in edges:
        if not binds and _tells_apart(source, target, relation):
            clusters.keep_apart(source, target)
    _join_by_identifier(clusters, members)
    titles = _by_title_and_creator(clusters, members)
    for titled in titles:
        _join_by_uniform_title(clusters, titled)
    _join_by_link(clusters, edges)
    for titled in titles:
        if titled.original and (titled.original[0].creator or not is_generic(titled.key)):
            clusters.join_all([*titled.uniform[:1], *titled.original], "original-title")
    for titled in titles:
        _join_by_title_proper(clusters, titled)
    join_cognates(clusters, members)
    return clusters


def _tells_apart(source: Member, target: Member, relation: str) -> bool:
    if relation == CONTAINER_OF:
        # A record that "contains" only the work of its own title is an edition of it, with notes or a translation.
        return source.claim.contained_works > 1 and set(source.claim.uniform).isdisjoint(target.claim.uniform)
    return relation in DERIVATIONS or relation[:3] in _OTHER_WORK


def _grouped(members: Iterable[Member], keys_of: Callable[[Member], Iterable[K]]) -> dict[K, list[Member]]:
    groups: dict[K, list[Member]] = {}
    for member in members:
        for key in keys_of(member):
            groups.setdefault(key, []).append(member)
    return groups


def _apply_decisions(clusters: Clusters, members: list[Member]) -> None:
    decided = _grouped(members, lambda member: member.claim.decided)
    for (_, side), named in decided.items():
        if side == 0:
            clusters.join_all(named, "decision")
    for (row, side), named in decided.items():
        for other in decided.get((row, 2), ()) if side == 1 else ():
            for one in named:
                clusters.keep_apart(one, other)


def _join_by_identifier(clusters: Clusters, members: list[Member]) -> None:
    holders = _grouped(members, lambda member: map(identity_of, member.claim.identifiers + member.claim.things))
    for holding in holders.values():
        # An author's or a series' number, pasted on different titles, must not make them one.
        for alike in connected(holding, lambda member: member.claim.uniform or [""]):
            clusters.join_all(alike, "identifier")
        for one, other in pairwise(holding):
            if not one.claim.uniform or not other.claim.uniform or _may_share_identifier(one, other):
                clusters.join(one, other, "identifier")


def _may_share_identifier(one: Member, other: Member) -> bool:
    ours, theirs = one.claim.uniform[0], other.claim.uniform[0]
    if one.is_heading and other.is_heading and ours.isascii() == theirs.isascii():
        return numbers_in(ours) == numbers_in(theirs) and similarity(ours, theirs) >= 70
    return numbers_in(ours) == numbers_in(theirs)


def _by_title_and_creator(clusters: Clusters, members: list[Member]) -> list[_Titled]:
    by_title = _grouped(members, lambda member: dict.fromkeys(member.claim.joining_titles))
    found = []
    for key, titled in sorted(by_title.items(), key=lambda item: item[0]):
        for same in _by_creator(clusters, titled) if len(titled) > 1 else ():
            claims = [(member, member.claim) for member in same]
            found.append(
                _Titled(
                    key,
                    [member for member, claim in claims if key in claim.uniform],
                    [member for member, claim in claims if key in claim.originals],
                    [member for member, claim in claims if key in claim.proper and not claim.has("alone")],
                )
            )
    return found


def _by_creator(clusters: Clusters, members: list[Member]) -> list[list[Member]]:
    by_entity = list(_grouped(members, lambda member: [member.creator]).values())
    if len(by_entity) == 1:
        return by_entity

    def fit(one: list[Member], other: list[Member]) -> bool:
        return bool(one[0].agent and other[0].agent and may_be_one(one[0].agent, other[0].agent))

    found = []
    for near in connected(by_entity, lambda group: group[0].agent.short_names if group[0].agent else ()):
        classes = [[member for group in same for member in group] for same in unrivalled(near, fit)]
        for one, other in pairwise(classes):
            clusters.doubt(one[0], other[0], "namesakes")
        found += classes
    return found


def _join_by_uniform_title(clusters: Clusters, titled: _Titled) -> None:
    headings = [member for member in titled.uniform if member.is_heading]
    series = _by_soft_distinctions(headings)
    for same in series:
        clusters.join_all(same, "uniform-title")
    for one, other in combinations(series[:_MOST_SERIES_KEPT_APART], 2):
        clusters.keep_apart(one[0], other[0])
    records = [member for member in titled.uniform if not member.is_heading]
    if not records or (not records[0].creator and is_generic(titled.key)):
        return
    kinds = _grouped(records, lambda member: [(member.claim.category, member.claim.nature)])
    for same in kinds.values():
        clusters.join_all(same, "uniform-title")
    if len(series) == 1 and not headings[0].claim.has("collective-title") and (meant := _meant_by_heading(kinds)):
        clusters.join(meant[0], headings[0], "uniform-title")


def _meant_by_heading(kinds: dict[tuple[str, tuple[Distinction, ...]], list[Member]]) -> list[Member]:
    """A heading names the text before the film or the music made of it."""
    plain = [same for (_, nature), same in kinds.items() if not nature]
    return kinds.get(("text", ())) or (plain[0] if len(plain) == 1 else [])


def _join_by_link(clusters: Clusters, edges: list[Edge]) -> None:
    binding = [(source, target, relation) for source, target, relation, binds in edges if binds]
    originals: dict[Member, set[Member]] = {}
    for source, target, relation in binding:
        if relation in ("765", "767"):
            translation, original = (source, target) if relation == "765" else (target, source)
            originals.setdefault(translation, set()).add(original)
    for source, target, relation in binding:
        if relation in ("765", "767"):
            # A volume that translates several works is none of them.
            several = {clusters.of[original] for original in originals[source if relation == "765" else target]}
            is_one = len(several) == 1 and _is_part(source) == _is_part(target)
        else:
            is_one = _is_same_publication(source, target) or (relation == "775" and _is_other_edition(source, target))
        if is_one:
            clusters.join(source, target, "link")
        else:
            clusters.doubt(source, target, "link-to-part")


def _is_part(member: Member) -> bool:
    return any(map(names_a_part, member.claim.proper[:1])) or member.claim.has("volume")


def _is_same_publication(one: Member, other: Member) -> bool:
    """A 776 may also lead from one volume to the whole set, or to a serial."""
    ours, theirs = one.claim, other.claim
    if ours.is_serial != theirs.is_serial or not ours.proper or not theirs.proper:
        return False
    if not set(ours.proper).isdisjoint(theirs.proper):
        return not (ours.subtitle and theirs.subtitle) or _are_alike(ours.subtitle, theirs.subtitle)
    whole, other_whole = (f"{claim.proper[0]} {claim.subtitle}".strip() for claim in (ours, theirs))
    return _are_alike(whole, other_whole) or _are_alike(ours.proper[0], theirs.proper[0])


def _are_alike(one: str, other: str) -> bool:
    return one == other or (numbers_in(one) == numbers_in(other) and similarity(one, other) >= 80)


def _is_other_edition(one: Member, other: Member) -> bool:
    """Under another title: in another language, or by the same person."""
    ours, theirs = one.claim, other.claim
    if ours.languages != theirs.languages:
        return True
    is_numbered_alike = numbers_in(" ".join(ours.proper[:1])) == numbers_in(" ".join(theirs.proper[:1]))
    return (
        is_numbered_alike
        and not ours.is_serial
        and (one.creator == other.creator or not (one.creator and other.creator))
    )


def _join_by_title_proper(clusters: Clusters, titled: _Titled) -> None:
    if not titled.proper:
        return
    named = [member for member in titled.uniform + titled.original if not member.claim.has("collective-title")]
    kinds = _grouped(
        titled.proper,
        lambda member: [(member.claim.category, member.claim.firm_distinctions, member.claim.contributors)],
    )
    is_anonymous, words = not titled.proper[0].creator, len(titled.key.split())
    if is_anonymous and (is_generic(titled.key) or len(kinds) > 1):
        named = []
    has_text = any(category == "text" for category, *_ in kinds)
    for (category, distinctions, contributors), same in kinds.items():
        if is_anonymous and is_generic(titled.key) and not (contributors and same[0].claim.is_serial):
            continue
        may_be_named = not distinctions and (category == "text" or not has_text)
        fitting = [member for member in named if member.claim.category in ("", category)] if may_be_named else []
        if is_anonymous and words < 3:
            fitting = [member for member in fitting if not member.claim.is_serial and not same[0].claim.is_serial]
        is_telling = not is_anonymous or bool(contributors) or words >= _TELLING_WORDS or bool(fitting)
        for serial_or_not in _grouped(same, lambda member: [member.claim.is_serial]).values():
            if is_telling or (any(member.claim.uniform for member in serial_or_not) and words > 2):
                _join_where_undistinguished(clusters, serial_or_not, fitting)
    for one, other in pairwise(kinds.values()):
        if not is_generic(titled.key) and not is_anonymous:
            clusters.doubt(
                one[0], other[0], "category" if one[0].claim.category != other[0].claim.category else "marks"
            )


def _join_where_undistinguished(clusters: Clusters, members: list[Member], named: list[Member]) -> None:
    groups = _by_soft_distinctions(members)
    for alike in groups:
        _join_same_title(clusters, alike, named if len(groups) == 1 else [])
    for one, other in pairwise(groups):
        clusters.doubt(one[0], other[0], "marks")


def _by_soft_distinctions(members: list[Member]) -> list[list[Member]]:
    """Where one is a novel and one a play, a record that says neither joins neither. So with ISSNs."""
    stated = {member: member.claim.soft_distinctions for member in members}
    values = Counter(kind for kind, _ in set().union(*stated.values()))
    groups = _grouped(members, lambda member: [tuple(found for found in stated[member] if values[found[0]] > 1)])
    return list(groups.values())


def _join_same_title(clusters: Clusters, members: list[Member], named: list[Member]) -> None:
    """`members` differ at most in subtitle. `named` have their title proper as uniform or original title."""
    teachers = [member for member in members if _names_its_work(member)]
    taught_by_subtitle = _grouped(teachers, lambda member: [member.claim.subtitle])
    # A record needs no uniform title where that is its title proper, so the work of that name comes first.
    works = _one_of_each(clusters, named) or _one_of_each(clusters, teachers)
    subtitles = {member.claim.subtitle for member in members} - {""}
    by_language = _grouped(members, lambda member: [member.claim.languages])
    # A translated subtitle is not another one.
    is_translated = {
        languages: members[0].claim.is_personal and len({member.claim.subtitle for member in same} - {""}) <= 1
        for languages, same in by_language.items()
    }
    leaders = []
    for subtitle, same in _grouped(members, lambda member: [member.claim.subtitle]).items():
        learners = [member for member in same if not _names_its_work(member)]
        if not learners:
            continue
        clusters.join_all(learners, "title")
        leaders.append(learners[0])
        own = _one_of_each(clusters, taught_by_subtitle.get(subtitle, []))
        # No subtitle is a match for any one, but with two it would be a bridge between them.
        is_undisputed = len(subtitles) <= 1 or (not subtitle and bool(named or own))
        is_undisputed |= bool(named) and is_translated[learners[0].claim.languages]
        taught = own if subtitle and own else works if is_undisputed else []
        if len(taught) == 1:
            clusters.join(taught[0], learners[0], "taught-title")
        elif taught:
            clusters.doubt(taught[-1], learners[0], "several-works")
    for one, other in pairwise(leaders):
        if len(subtitles) <= 1:
            clusters.join(one, other, "title")
        else:
            clusters.doubt(one, other, "subtitles")


def _names_its_work(member: Member) -> bool:
    return bool(member.claim.uniform or member.claim.originals)


def _one_of_each(clusters: Clusters, members: list[Member]) -> list[Member]:
    return list({clusters.of[member]: member for member in reversed(members)}.values())
