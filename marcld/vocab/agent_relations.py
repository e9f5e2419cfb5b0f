"""Relationships between agents, from the words of $i or the URI in $4."""

import re
from functools import cache, lru_cache

from marcld.text.folding import fold
from marcld.text.words import meanings
from marcld.text.words.own import check_own_lists
from marcld.vocab.tables import table

RELATED_AGENT = "P60454"

_PROPERTY = re.compile(r"\bP[0-9]{5}\b", re.I)
# RDA's labels say what kind of agent stands at each end, which a cataloguer's designator may too.
_FILLERS = re.compile(r"^(?:is|has) |\b(?:of )?(?:agent|corporate body|person|family)\b")


@cache
def _inverses() -> dict[str, str]:
    return {name: inverse or RELATED_AGENT for name, _, inverse, _ in table("agent_relations")}


check_own_lists("agent_relation", lambda name: name in _inverses())


@cache
def _names() -> dict[str, str]:
    """Each property by its own name, by those of its constrained forms, and by its words."""
    rows = table("agent_relations")
    by_label = {_plain(label): name for name, label, *_ in rows}
    by_name = {known: name for name, _, _, constrained in rows for known in (name, *constrained.split())}
    return by_name | by_label | meanings("agent_relation", _plain)


def _plain(words: str) -> str:
    return " ".join(_FILLERS.sub("", fold(words)).split())


@lru_cache(2000)
def agent_relation(words: str, codes: tuple[str, ...]) -> tuple[str, str]:
    """The unconstrained RDA property and its inverse. If nothing more is known, the agents are just related."""
    said = [*(name.upper() for code in codes for name in _PROPERTY.findall(code)), _plain(words)]
    name = next((_names()[one] for one in said if one in _names()), RELATED_AGENT)
    return name, _inverses()[name]
