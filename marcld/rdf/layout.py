"""What the formats made for people share: triples grouped by subject, and IRIs shortened by prefixes.

They are written by lines because pyoxigraph's writers make whole documents, which cannot be joined.
"""

import re
from functools import lru_cache

from marcld.vocab.namespaces import PREFIXES, RDF

Properties = dict[str, list[str]]

_BASE_PATHS = ("instance", "work", "hub", "agent", "subject", "authority")
# Narrower than Turtle's grammar: only what every parser reads alike.
_LOCAL_NAME = re.compile(r"\w[\w-]*(?:#[\w-]+)?", re.ASCII)
_ESCAPED = re.compile(r"\\(.)")


def prefixes_for(base: str) -> dict[str, str]:
    """The usual prefixes, and those of the catalogue's own IRIs: `instance:1` is record 1."""
    return PREFIXES | {path: f"{base}{path}/" for path in _BASE_PATHS}


def by_subject(owner: str, triples: str) -> list[tuple[str, Properties]]:
    """The owner, the other main nodes, then the dependent ones; each with its types first."""
    nodes: dict[str, Properties] = {}
    for line in triples.split(" .\n")[:-1]:
        subject, predicate, value = line.split(" ", 2)
        nodes.setdefault(subject, {}).setdefault(predicate, []).append(value)
    nodes = {node: {RDF.type: said[RDF.type]} | said if RDF.type in said else said for node, said in nodes.items()}
    owner_term = f"<{owner}>"
    return sorted(nodes.items(), key=lambda node: (node[0] != owner_term, "#" in node[0]))


def split_literal(term: str) -> tuple[str, str, str]:
    """The quoted text, still escaped; the language tag; and the datatype's term."""
    end = term.rindex('"') + 1
    if term.startswith("@", end):
        return term[:end], term[end + 1 :], ""
    return term[:end], "", term[end + 2 :]


def unquoted(quoted: str) -> str:
    return _ESCAPED.sub(r"\1", quoted[1:-1])


def shortened(iri: str, prefixes: dict[str, str]) -> str:
    """An IRI for people to read: with a prefix if one fits, even where a parser would not take it."""
    return next((f"{name}:{iri.removeprefix(start)}" for name, start in prefixes.items() if iri.startswith(start)), iri)


@lru_cache(20_000)
def prefixed_name(iri: str, base: str) -> str:
    """`bf:title` or `work:12#title1`; empty when no prefix fits."""
    for separator in "/#:":
        start = iri.rfind(separator) + 1
        prefix = _prefixes_by_namespace(base).get(iri[:start])
        if prefix and _LOCAL_NAME.fullmatch(iri, start):
            return f"{prefix}:{iri[start:]}"
    return ""


@lru_cache(4)
def _prefixes_by_namespace(base: str) -> dict[str, str]:
    return {namespace: prefix for prefix, namespace in prefixes_for(base).items()}
