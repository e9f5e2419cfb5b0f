"""The relations between the works of a block that no field states as a link."""

from collections.abc import Iterator
from itertools import islice

from marcld.graph.works.cluster import Cluster, Member
from marcld.vocab.relationships import ABSTRACT_OF, CONTAINER_OF


def implied_relations(members: list[Member]) -> Iterator[tuple[Member, Member, str]]:
    """An abstract leads to its dissertation, and a contents note to the works that it lists, if each is one work."""
    if not any(member.evidence.contents or member.evidence.has("abstract") for member in members):
        return
    works: dict[tuple[str, str], list[Member]] = {}
    for member in members:
        for name in member.names if not member.evidence.nature else ():
            for title in dict.fromkeys(member.evidence.joining_titles):
                works.setdefault((name, title), []).append(member)
    theses = {key: _one_of_each([one for one in found if one.evidence.is_thesis]) for key, found in works.items()}
    wholes = {
        key: _one_of_each([one for one in found if not one.evidence.firm_distinctions]) for key, found in works.items()
    }
    for member in members:
        if member.evidence.has("abstract"):
            keys = [(name, title) for name in member.names for title in member.evidence.proper]
            yield from _to_only(member, theses, keys, ABSTRACT_OF, is_own=True)
        for names, title in member.evidence.contents:
            keys = [(name, title) for name in names or member.names]
            yield from _to_only(member, wholes, keys, CONTAINER_OF, is_own=not names)


def _one_of_each(members: list[Member]) -> dict[Cluster, Member]:
    return {member.cluster: member for member in members}


def _to_only(
    member: Member,
    works: dict[tuple[str, str], dict[Cluster, Member]],
    keys: list[tuple[str, str]],
    relation: str,
    *,
    is_own: bool,
) -> Iterator[tuple[Member, Member, str]]:
    found = {cluster: other for key in keys for cluster, other in islice(works.get(key, {}).items(), 2)}
    if len(found) == 1:
        cluster, other = found.popitem()
        is_by_author = not is_own or member.creator in cluster.creators
        if cluster is not member.cluster and is_by_author and cluster.categories <= member.cluster.categories:
            yield member, other, relation
