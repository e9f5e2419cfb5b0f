"""Relationships between works, from the words of $i or the URI in $4."""

import re
from functools import cache, lru_cache

from marcld.text.folding import fold
from marcld.text.punctuation import IN_BRACKETS
from marcld.text.words import meanings
from marcld.text.words.own import check_own_lists
from marcld.vocab.tables import table

CONTAINER_OF, CONTAINED_IN, TRANSLATION_OF, ABSTRACT_OF = "P60249", "P60101", "P60244", "P60224"
_MADE_FROM = {f"P602{number}" for number in (*range(23, 37), 38, 41, 89, 96)} | {"P60305", "P60311", "P60312", "P60743"}
_MADE_INTO = {"P60088", "P60203", "P60205", "P60246", "P60250", "P60260", "P60273", "P60275", "P60279"}
# Adaptations, dramatisations, parodies, abridgements, abstracts and the like, seen from either side.
DERIVATIONS = frozenset(_MADE_FROM | _MADE_INTO)

_RDA_URI = re.compile(r"(?:rdaregistry\.info/Elements/\w(?:/object)?/|^rda\w{1,2}:)(P\d{5})", re.I)


_PROPERTIES = table("rda_properties")
_UNCONSTRAINED = {name: row[0] for row in _PROPERTIES for name in [row[0], *row[4].split()]}
_BETWEEN_RESOURCES = {row[0]: row for row in _PROPERTIES if row[3]}


check_own_lists("relationship", lambda name: name in _BETWEEN_RESOURCES)


@cache
def _words() -> dict[str, str]:
    words = {}
    for name, label, *_ in _BETWEEN_RESOURCES.values():
        plain = re.sub(r"^(?:is|has) | resource\b", "", label)
        words[fold(plain)] = name
    return words | meanings("relationship", fold)


def rda_property(uri: str) -> str:
    """The unconstrained property, such as `P60312`, for any URI of the RDA Registry's elements."""
    match = _RDA_URI.search(uri)
    return _UNCONSTRAINED.get(match[1].upper(), "") if match else ""


@lru_cache(2000)
def work_relationship(words: str, uri: str = "") -> str:
    """The unconstrained RDA property; empty if neither names one."""
    named = rda_property(uri)
    return named if named in _BETWEEN_RESOURCES else _words().get(fold(IN_BRACKETS.sub(" ", words)), "")


def inverse_of(name: str) -> str:
    return _BETWEEN_RESOURCES[name][2]


def relationship_label(name: str) -> str:
    return _BETWEEN_RESOURCES[name][1] if name in _BETWEEN_RESOURCES else name
