"""Puts what a search has found in order."""

from collections.abc import Callable

from marcld.catalog.search.engine import HitFit
from marcld.store.database import Store
from marcld.store.search import hits

_RANKED_BY_USE = 20


def ranked_headings(store: Store, fits: dict[int, HitFit], uses: Callable[[str], int]) -> list[int]:
    """The best fit first, and then the shorter label.

    Among the first few, what the catalogue has most of comes first: a surname means its best-known bearer.
    """
    found = sorted(hits(store, fits), key=lambda hit: (fits[hit.id], len(hit.label), hit.path))
    first = sorted(found[:_RANKED_BY_USE], key=lambda hit: (fits[hit.id], -uses(hit.path)))
    return [hit.id for hit in first + found[_RANKED_BY_USE:]]


def ranked_works(store: Store, fits: dict[int, HitFit]) -> list[tuple[str, list[int]]]:
    """Each work's KEY with its entries: the best fit first, then more entries that fit, then the shorter title."""
    works: dict[str, list[int]] = {}
    for hit in sorted(hits(store, fits), key=lambda hit: (fits[hit.id], len(hit.label))):
        works.setdefault(hit.work, []).append(hit.id)
    return sorted(works.items(), key=lambda work: (fits[work[1][0]], -len(work[1])))
