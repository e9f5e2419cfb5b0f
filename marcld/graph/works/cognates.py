"""Titles that are one word for word in kindred languages, as `La morte a Venezia` and `A morte em Veneza` are.

Two titles in one language never are: there, a small difference is more likely to mean another book.
"""

from collections.abc import Iterator
from functools import lru_cache

from marcld.graph.works.cluster import Member
from marcld.model.facts import WorkEvidence
from marcld.names.likeness import ONE_VOWEL, numbers_in, similarity

_SHORTEST_WORD, _FEWEST_LETTERS, _STEM_LETTERS = 4, 9, 4
_WORD_LIKENESS, _TITLE_LIKENESS = 60, 75
# A longer title is compared only if its record is marked as a translation, or names its work.
_FEW_WORDS = 3
# A stem that more of one person's titles have than this tells nothing.
_MOST_TITLES = 60


def stems_of(evidence: WorkEvidence) -> set[str]:
    """What a member must share with another for their titles to be compared word for word."""
    if not evidence.is_personal or evidence.firm_distinctions:
        return set()
    titles = map(_long_words, evidence.uniform + evidence.proper)
    is_marked = evidence.is_translation or evidence.uniform
    return {word[:_STEM_LETTERS] for words in titles if is_marked or len(words) <= _FEW_WORDS for word in words}


def cognate_pairs(members: list[Member]) -> Iterator[tuple[Member, Member]]:
    """Each translation with a member whose title it has."""
    members = [member for member in members if not member.is_heading]
    if len({member.evidence.languages for member in members}) <= 1:
        return
    keys = {member: [(name, stem) for stem in stems_of(member.evidence) for name in member.names] for member in members}
    holders: dict[tuple[str, str], dict[object, Member]] = {}
    for member, own in keys.items():
        evidence = member.evidence
        for key in own:
            holders.setdefault(key, {}).setdefault(
                (member.creator, evidence.uniform, evidence.proper, evidence.languages), member
            )
    for member, own in keys.items():
        near = {other for key in own if len(holders[key]) <= _MOST_TITLES for other in holders[key].values()}
        yield from ((member, other) for other in near if translates(member.evidence, other.evidence))


def translates(ours: WorkEvidence, theirs: WorkEvidence) -> bool:
    """Whether we have a title of theirs. They must name their work, or be in the language of our original."""
    is_known = theirs.uniform or theirs.originals or theirs.languages == (ours.original_language,)
    if ours.uniform or not ours.languages or not is_known or not (ours.is_personal and theirs.is_personal):
        return False
    titles = theirs.proper if theirs.languages != ours.languages else ()
    # A uniform title is in the language of the original, which is not ours if we are a translation.
    original = theirs.original_language or ("" if theirs.is_translation else "".join(theirs.languages))
    if ours.is_translation or (original and original not in ours.languages):
        titles += theirs.uniform
    return any(_are_cognate(own, title) for own in ours.proper for title in titles)


def _long_words(title: str) -> list[str]:
    return [word for word in title.translate(ONE_VOWEL).split() if len(word) >= _SHORTEST_WORD and not word.isdigit()]


@lru_cache(10_000)
def _are_cognate(one: str, other: str) -> bool:
    ours, theirs = _long_words(one), _long_words(other)
    if len(ours) != len(theirs) or sum(map(len, ours)) < _FEWEST_LETTERS or numbers_in(one) != numbers_in(other):
        return False
    is_each_alike = all(
        similarity(word, other_word) >= _WORD_LIKENESS for word, other_word in zip(ours, theirs, strict=True)
    )
    return is_each_alike and similarity(" ".join(ours), " ".join(theirs)) >= _TITLE_LIKENESS
