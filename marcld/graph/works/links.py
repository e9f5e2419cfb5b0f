"""What the links between members say of their works: `same`, `other`, or `part` where one may hold only a part."""

from collections.abc import Iterable
from typing import NamedTuple

from marcld.facts.works.volumes import names_a_part
from marcld.graph.partition import connected
from marcld.graph.works.cluster import Member
from marcld.names.likeness import numbers_in, similarity
from marcld.vocab.relationships import CONTAINER_OF, DERIVATIONS

# Links that lead to another work. A 775 that does not bind is to an adaptation or the like.
_OTHER_WORK = ("760", "762", "770", "772", "773", "774", "775", "780", "785", "786")
_ALIKE = 80


class MemberEdge(NamedTuple):
    source: Member
    target: Member
    relation: str
    binds: bool  # it says that they are one work


def read_links(edges: Iterable[MemberEdge]) -> None:
    """Fills in each member's `links`. `edges` come in a fixed order."""
    originals: dict[Member, list[Member]] = {}
    for source, target, relation, binds in edges:
        if not binds:
            if _tells_apart(source, target, relation):
                _note(source, target, "other")
        elif relation in ("765", "767"):
            translation, original = (source, target) if relation == "765" else (target, source)
            originals.setdefault(translation, []).append(original)
        else:
            is_one = _is_same_publication(source, target) or (relation == "775" and _is_other_edition(source, target))
            _note(source, target, "same" if is_one else "part")
    for translation, found in originals.items():
        # A volume that translates several works is none of them.
        is_single = len(connected(found, lambda one: (one, *one.evidence.uniform, *one.evidence.proper))) == 1
        for original in found:
            _note(
                translation, original, "same" if is_single and _is_part(translation) == _is_part(original) else "part"
            )


def _note(one: Member, other: Member, word: str) -> None:
    strongest = min(word, one.links.get(other, word), key=("other", "same", "part").index)
    one.links[other] = other.links[one] = strongest


def _tells_apart(source: Member, target: Member, relation: str) -> bool:
    if relation == CONTAINER_OF:
        # A record that "contains" only the work of its own title is an edition of it, with notes or a translation.
        return source.evidence.contained_works > 1 and set(source.evidence.uniform).isdisjoint(target.evidence.uniform)
    return relation in DERIVATIONS or relation[:3] in _OTHER_WORK


def _is_part(member: Member) -> bool:
    return any(map(names_a_part, member.evidence.proper[:1])) or member.evidence.has("volume")


def _is_same_publication(one: Member, other: Member) -> bool:
    """A 776 may also lead from one volume to the whole set, or to a serial."""
    ours, theirs = one.evidence, other.evidence
    if ours.is_serial != theirs.is_serial or not ours.proper or not theirs.proper:
        return False
    if not set(ours.proper).isdisjoint(theirs.proper):
        return not (ours.subtitle and theirs.subtitle) or _are_alike(ours.subtitle, theirs.subtitle)
    whole, other_whole = (f"{evidence.proper[0]} {evidence.subtitle}".strip() for evidence in (ours, theirs))
    return _are_alike(whole, other_whole) or _are_alike(ours.proper[0], theirs.proper[0])


def _are_alike(one: str, other: str) -> bool:
    return one == other or (numbers_in(one) == numbers_in(other) and similarity(one, other) >= _ALIKE)


def _is_other_edition(one: Member, other: Member) -> bool:
    """Under another title: in another language, or by the same person."""
    ours, theirs = one.evidence, other.evidence
    if ours.languages != theirs.languages:
        return True
    is_numbered_alike = numbers_in(" ".join(ours.proper[:1])) == numbers_in(" ".join(theirs.proper[:1]))
    return (
        is_numbered_alike
        and not ours.is_serial
        and (one.creator == other.creator or not (one.creator and other.creator))
    )
