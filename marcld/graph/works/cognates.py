"""Finds the work of a translation whose title is, word for word, that of a known work in a kindred language.

`La morte a Venezia` and `A morte em Veneza` are such titles. Two titles in one language never are:
there, a small difference is more likely to mean another book.
"""

from marcld.graph.works.cluster import Cluster, Clusters, Member, may_be_one
from marcld.model.facts import WorkEvidence
from marcld.names.likeness import numbers_in, similarity

_SHORTEST_WORD, _FEWEST_LETTERS, _STEM_LETTERS = 4, 9, 4
_WORD_LIKENESS, _TITLE_LIKENESS = 60, 75
# A stem that more of one person's titles have than this tells nothing.
_MOST_TITLES = 60


def stems_of(claim: WorkEvidence) -> set[str]:
    """What a claim must share with another to be compared with it."""
    if not claim.is_personal or claim.firm_distinctions or not (claim.is_translation or claim.uniform):
        return set()
    words = [word for title in claim.uniform + claim.proper for word in _long_words(title)]
    return {word[:_STEM_LETTERS] for word in words if not word.isdigit()}


def join_cognates(clusters: Clusters, members: list[Member]) -> None:
    known: dict[str, dict[tuple[str, tuple[str, ...], str], Member]] = {}
    unplaced = []
    for member in members:
        claim = member.claim
        if claim.uniform or claim.originals:
            titles = [(title, claim.languages) for title in claim.proper]
            titles += [(title, (claim.original_language,)) for title in claim.uniform]
            for key in (f"{name}|{stem}" for name in _names(member) for stem in stems_of(claim)):
                for title, languages in titles:
                    known.setdefault(key, {}).setdefault((title, languages, member.creator), member)
        elif claim.languages and not clusters.of[member].is_named:
            unplaced.append(member)
    # All are judged before any is joined, so that none depends on another.
    found = [(member, _works_like(clusters, member, known)) for member in unplaced]
    for member, works in found:
        if len(works) == 1:
            clusters.join(works[0], member, "cognate-title")
        elif works:
            clusters.doubt(works[0], member, "several-works")


def _works_like(
    clusters: Clusters, member: Member, known: dict[str, dict[tuple[str, tuple[str, ...], str], Member]]
) -> list[Member]:
    works: dict[Cluster, Member] = {}
    for stem in sorted(stems_of(member.claim)):
        titles = {key: other for name in _names(member) for key, other in known.get(f"{name}|{stem}", {}).items()}
        for (title, languages, _), other in titles.items() if len(titles) <= _MOST_TITLES else ():
            is_alike = languages != member.claim.languages and any(
                _are_cognate(own, title) for own in member.claim.proper
            )
            if is_alike and _have_one_creator(member, other):
                works.setdefault(clusters.of[other], other)
    return list(works.values())


def _names(member: Member) -> tuple[str, ...]:
    return member.agent.short_names if member.agent else ()


def _have_one_creator(one: Member, other: Member) -> bool:
    return one.creator == other.creator or bool(one.agent and other.agent and may_be_one(one.agent, other.agent))


def _long_words(title: str) -> list[str]:
    return [word for word in title.split() if len(word) >= _SHORTEST_WORD]


def _are_cognate(one: str, other: str) -> bool:
    ours, theirs = _long_words(one), _long_words(other)
    if len(ours) != len(theirs) or sum(map(len, ours)) < _FEWEST_LETTERS or numbers_in(one) != numbers_in(other):
        return False
    is_each_alike = all(
        similarity(word, other_word) >= _WORD_LIKENESS for word, other_word in zip(ours, theirs, strict=True)
    )
    return is_each_alike and similarity(" ".join(ours), " ".join(theirs)) >= _TITLE_LIKENESS
