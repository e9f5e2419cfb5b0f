"""Narrows records by the values of the facets, and counts the values that they have."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from marcld.catalog.search import codes, traits
from marcld.catalog.search.columns import Array, Columns
from marcld.catalog.search.postings import WordFinder
from marcld.catalog.search.ranking import Scored
from marcld.facts.packing import hash_key
from marcld.store.search import entry_id, hits
from marcld.store.traits import Trait

FACETS = ("kind", "language", "year", "udc", "author", "subject", "source")
# Their values are paths. Several may be chosen, parted by commas, and a record must have them all.
HEADING_FACETS = {"author": Trait.AGENT, "subject": Trait.SUBJECT}
# The source of the library's own records, which have no code.
OWN_SOURCE = "-"
MOST_CHOSEN = 8

_MOST_HEADINGS, _MOST_LANGUAGES, _DECADE = 12, 30, 10
_FEW = 2000
_YEARS = re.compile(r"([0-9]{1,4})?(?: *([-–—]) *([0-9]{1,4})?)?")
_HEADING = re.compile(r"(?:agent|subject|hub)/\w+")


class FacetCount(NamedTuple):
    # As an address gives it.
    value: str
    records: int


def chosen_values(facet: str, text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, text.split(",") if facet in HEADING_FACETS else [text])))[:MOST_CHOSEN]


def is_heading(path: str) -> bool:
    return bool(_HEADING.fullmatch(path))


def records_naming(columns: Columns, path: str, *roles: Trait) -> Array:
    """For every entry, whether it has the heading in one of these roles."""
    row = columns.row_at(entry_id(path)) if is_heading(path) else np.arange(0)
    return columns.mask(np.concatenate([columns.holders[role].having(row) for role in roles]))


def narrowed(finder: WordFinder, results: Scored, chosen: Mapping[str, str]) -> Scored:
    """The records that have all the values. A value that cannot be read is one that no record has."""
    if chosen:
        results = results.only(slice(np.searchsorted(results.rows, finder.columns.records)))
    for facet, text in chosen.items():
        for value in chosen_values(facet, text):
            results = results.only(np.flatnonzero(_has(finder, results.rows, facet, value)))
    return results


def _has(finder: WordFinder, rows: Array, facet: str, value: str) -> Array:
    columns = finder.columns
    if facet == "year":
        first, last = _year_span(value)
        years = columns.year[rows]
        return (years >= first) & (years <= last)
    if facet == "kind":
        has = columns.kind == (traits.KINDS.index(value.lower()) if value.lower() in traits.KINDS else -1)
    elif facet == "source":
        has = (columns.sources == _source_value(value.upper()))[columns.source]
    elif facet == "language":
        language = np.flatnonzero(columns.languages == traits.language_value(value.lower()))
        has = columns.mask(columns.holders[Trait.LANGUAGE].having(language))
    elif facet == "udc":
        classes = codes.udc_classes(value)
        has = np.full(columns.size, bool(classes))
        for found in classes[:MOST_CHOSEN]:
            has &= columns.mask(finder.term(codes.UDC + found, is_prefix=True).rows)
    else:
        has = records_naming(columns, value, HEADING_FACETS[facet])
    return np.asarray(has[rows])


def _source_value(code: str) -> int:
    return hash_key("" if code == OWN_SOURCE else code)


def _year_span(text: str) -> tuple[int, int]:
    found = _YEARS.fullmatch(text)
    if not found or not (found[1] or found[3]):
        return 1, 0
    first, last = sorted((int(found[1] or 1), int((found[3] or 9999) if found[2] else found[1])))
    return max(first, 1), last


def counted(
    finder: WordFinder, results: Scored, chosen: Mapping[str, str], sources: tuple[str, ...]
) -> dict[str, list[FacetCount]]:
    """For each facet, the values that the records have, over all of them."""
    columns = finder.columns
    rows = results.rows[: np.searchsorted(results.rows, columns.records)]
    languages = _commonest(columns.values[Trait.LANGUAGE].of(rows)[0], _MOST_LANGUAGES)
    kinds = _commonest(columns.kind[rows], len(traits.KINDS))
    source_of = {_source_value(code): code for code in (OWN_SOURCE, *sources)}
    by_source = _commonest(columns.source[rows], len(source_of)) if len(columns.sources) > 1 else []
    found = {
        "kind": [FacetCount(traits.KINDS[kind], count) for kind, count in kinds],
        "language": [FacetCount(traits.language_code(int(columns.languages[at])), count) for at, count in languages],
        "year": list(_years(columns.year[rows], chosen.get("year", ""))),
        "udc": list(_classes(columns, rows, chosen.get("udc", ""))),
        "source": [FacetCount(source_of[columns.sources[at]], count) for at, count in by_source],
    }
    for facet, trait in HEADING_FACETS.items():
        headings = _commonest(columns.values[trait].of(rows)[0], _MOST_HEADINGS)
        counts = {int(columns.ids[row]): count for row, count in headings}
        named = sorted(hits(finder.store, counts), key=lambda hit: (-counts[hit.id], hit.label, hit.path))
        found[facet] = [FacetCount(hit.path, counts[hit.id]) for hit in named]
    return found


def _commonest(values: Array, most: int) -> list[tuple[int, int]]:
    """The commonest of some small numbers, each with its count."""
    if len(values) < _FEW:
        distinct, counts = np.unique(values, return_counts=True)
    else:
        least = values.min()
        counts = np.bincount(values - least)
        distinct = np.flatnonzero(counts > 0)
        distinct, counts = distinct + least, counts[distinct]
    keys = distinct - (counts << 32)
    best = np.argpartition(keys, most)[:most] if len(keys) > most else np.arange(len(keys))
    return [(int(distinct[at]), int(counts[at])) for at in best[np.argsort(keys[best])]]


def _years(years: Array, chosen: str) -> Iterator[FacetCount]:
    """The latest first: single years within a decade's span, and else decades."""
    counts = np.bincount(years, minlength=1)
    known = np.flatnonzero(counts[1:])[::-1] + 1
    if len(known) and known[0] - known[-1] < _DECADE:
        yield from (FacetCount(str(year), int(counts[year])) for year in known)
        return
    first, last = _year_span(chosen or "1-")
    for start in dict.fromkeys((known - known % _DECADE).tolist()):
        span = f"{max(start, first)}-{min(start + _DECADE - 1, last)}"
        yield FacetCount(span, int(counts[start : start + _DECADE].sum()))


def _classes(columns: Columns, rows: Array, chosen: str) -> Iterator[FacetCount]:
    """The classes one step below the chosen one."""
    digits = "+".join(codes.udc_classes(chosen))
    if chosen and not (digits.isdecimal() and len(digits) < traits.UDC_DIGITS):
        return
    values, lengths = columns.values[Trait.UDC].of(rows)
    step = traits.UDC_BASE ** (traits.UDC_DIGITS - len(digits) - 1)
    below = values // step - traits.udc_value(digits) // step
    # A record's values are sorted, so those in one class stand together, and only the first counts.
    is_first = np.ones(len(below) + 1, bool)
    is_first[1:-1] = below[1:] != below[:-1]
    is_first[np.cumsum(lengths)] = True
    counts = np.bincount(below[is_first[:-1] & (below > 0) & (below < traits.UDC_BASE)])
    for at in np.flatnonzero(counts):
        yield FacetCount(".".join(re.findall("...|.+", f"{digits}{at - 1}")), int(counts[at]))
