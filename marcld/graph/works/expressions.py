"""Divides the members of a work into expressions."""

from typing import NamedTuple

from marcld.facts.works.translators import surname_stem
from marcld.graph.partition import Partition
from marcld.graph.works.cluster import Member


class Signature(NamedTuple):
    """What makes an expression."""

    languages: tuple[str, ...]
    translators: tuple[str, ...]  # short names, or the stems of surnames
    content: str


def by_expression(members: list[Member]) -> dict[Signature, list[Member]]:
    """The members of each expression. A heading stands for an expression only if it names a language."""
    signatures = {
        member: _signature(member) for member in members if not member.is_heading or member.evidence.is_translation
    }
    if len(signatures) > 1:
        _heed_stated_translators(signatures)
        # Of several copies, the one that says most speaks for all.
        for group in _copies(signatures):
            fullest = max((signatures[member] for member in group), key=_fullness)
            signatures |= dict.fromkeys(group, fullest)
    groups: dict[Signature, list[Member]] = {}
    for member, signature in signatures.items():
        groups.setdefault(signature, []).append(member)
    return groups


def _signature(member: Member) -> Signature:
    evidence = member.evidence
    return Signature(evidence.languages, tuple(sorted(dict(evidence.translators))), evidence.content or "txt")


def _fullness(signature: Signature) -> tuple[object, ...]:
    return len(signature.languages), len(signature.translators), signature.content != "cop", signature


def _copies(signatures: dict[Member, Signature]) -> list[list[Member]]:
    """The records that are one edition, or that a 776 joins."""
    partition: Partition[Member] = Partition()
    for one, ours in signatures.items():
        for other in (*one.copies, *one.editions):
            if (theirs := signatures.get(other)) is None:
                continue
            is_one_language = ours.languages == theirs.languages or not (ours.languages and theirs.languages)
            if one.editions.get(other) == "same" or (other in one.copies and is_one_language):
                partition.join((one, other))
    return partition.groups()


def _heed_stated_translators(signatures: dict[Member, Signature]) -> None:
    """A record that names its translators only in 245 $c joins the expression that has them as headings, if any."""
    with_headings: dict[Signature, set[Signature]] = {}
    without: dict[Signature, set[tuple[str, ...]]] = {}
    for signature in signatures.values():
        if signature.translators:
            stems = tuple(sorted(surname_stem(name.rpartition(" ")[0] or name) for name in signature.translators))
            with_headings.setdefault(signature._replace(translators=stems), set()).add(signature)
    unplaced = []
    for member, signature in signatures.items():
        if not signature.translators:
            stated = member.evidence.stated_translators
            if len(known := with_headings.get(signature._replace(translators=stated), set())) == 1:
                (signatures[member],) = known
            else:
                without.setdefault(signature, set()).add(stated)
                unplaced.append(member)
    # The first keeps the plain signature, so a name enters a KEY only where it parts two expressions.
    first = {signature: min(stated) for signature, stated in without.items()}
    for member in unplaced:
        if (stated := member.evidence.stated_translators) != first[signatures[member]]:
            signatures[member] = signatures[member]._replace(translators=stated)
