"""What each kind of link means, in LC's relationship terms and BIBFRAME's direct properties."""

from typing import NamedTuple

from marcld.vocab.namespaces import BF, RDAU, term
from marcld.vocab.tables import table


class Relation(NamedTuple):
    relationship: str
    properties: tuple[str, ...] = ()
    inverses: tuple[str, ...] = ()
    joins_instances: bool = False
    # The tag that should answer it in the other record.
    answer: str = ""


def _terms(names: str) -> tuple[str, ...]:
    return tuple(map(term, names.split()))


BOUND_WITH, SHARES_ITEM, HOLDINGS_OF, MERGED_WITH = "bound", "item", "holdings", "785-with"
# In the $4 of a 777, these say what LKR says with UP and ITM, or with ITM alone.
BOUND_WITH_URI, SHARES_ITEM_URI = RDAU.P60237[1:-1], BF.hasItem[1:-1]
ITEM_URIS = {BOUND_WITH: BOUND_WITH_URI, SHARES_ITEM: SHARES_ITEM_URI}

# By tag, and for 780 and 785 also by second indicator.
RELATIONS = {
    key: Relation("".join(_terms(relationship)), _terms(direct), _terms(inverses), joins == "instances", answer[:3])
    for key, relationship, direct, inverses, joins, answer in table("relations")
}
# The second indicator of the 785 that answers a 780, and the reverse.
ANSWERING_INDICATOR = {key: answer[3] for key, *_, answer in table("relations") if answer[3:]}
