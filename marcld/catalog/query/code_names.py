"""The names of the languages and roles that a catalogue uses, for the queries that show them."""

from collections.abc import Callable
from threading import Lock

from cachetools import LRUCache, cached
from pyoxigraph import Literal, NamedNode

from marcld.catalog.reading import Snapshot
from marcld.messages import current_language
from marcld.vocab.codes import language_name
from marcld.vocab.namespaces import PREFIXES
from marcld.vocab.roles import relator_term
from marcld.vocab.tables import rows_by_code

# By the name of the code list, which is also its prefix.
NAMERS: dict[str, Callable[[str, str], str]] = {"languages": language_name, "relators": relator_term}


def names_in(snapshot: Snapshot, code_list: str) -> Literal:
    """`|eng=English|ukr=Ukrainian|`, in the reader's language."""
    name, language = NAMERS[code_list], current_language()
    return Literal("|" + "".join(f"{code}={name(code, language)}|" for code in _used(snapshot, code_list)))


@cached(LRUCache(8), lambda snapshot, code_list: (snapshot.graph_path, code_list), Lock())
def _used(snapshot: Snapshot, code_list: str) -> list[str]:
    graph, start = snapshot.graph, PREFIXES[code_list]
    codes = sorted(rows_by_code(code_list))
    return [code for code in codes if any(graph.quads_for_pattern(None, None, NamedNode(start + code)))]
