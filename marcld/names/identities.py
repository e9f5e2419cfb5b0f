"""The numbers under which authorities know a person, a body, a subject or a work."""

from collections.abc import Iterable

from marcld.vocab.authority_uris import identity_of

Identities = dict[str, set[str]]


def identities(identifiers: Iterable[str]) -> Identities:
    found: Identities = {}
    for authority, number in map(identity_of, identifiers):
        found.setdefault(authority, set()).add(number)
    return found


def identities_conflict(one: Identities, other: Identities) -> bool:
    """Whether one authority knows the two under different numbers."""
    return any(numbers.isdisjoint(other[authority]) for authority, numbers in one.items() if authority in other)
