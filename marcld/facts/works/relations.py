"""How a 7XX heading relates its record's work to another."""

from functools import lru_cache

from marcld.facts.record.field import first_side
from marcld.model.facts import WorkEvidence
from marcld.vocab.relationships import CONTAINER_OF, work_relationship

RELATED = "P60313"


@lru_cache(1000)
def stated_relation(public_field: str) -> str:
    """An unconstrained RDA property, from $4, $i or the second indicator."""
    field = first_side(public_field)
    named = next(filter(None, (work_relationship("", uri) for uri in field.all("4"))), "")
    return named or work_relationship(field.first("i")) or (CONTAINER_OF if field.ind2 == "2" else RELATED)


def relation_between_works(own: WorkEvidence, named: WorkEvidence, public_field: str) -> str:
    """The `stated_relation`, or nothing where it holds of the book alone.

    A book of two novels has the first as its uniform title. The second is part of the book, but not of the first.
    """
    relation = stated_relation(public_field)
    is_companion = bool(own.uniform) and not any(title.startswith(own.uniform) for title in named.uniform)
    return "" if relation == CONTAINER_OF and is_companion and own.contained_works == 1 else relation
