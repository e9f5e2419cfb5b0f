"""Pairs each series statement with its heading by what they say. Their order means nothing."""

from marcld.facts.links.fields import SERIES_TAGS
from marcld.facts.record.field import PublicRecord, first_side
from marcld.text.folding import loose
from marcld.text.numbering import bare_numbers

_STATEMENT, _HEADINGS = frozenset(["490"]), frozenset(SERIES_TAGS)
# Above all that shared words, an ISSN and a volume can add up to.
_IDENTICAL = 4


def series_pairs(record: PublicRecord) -> dict[int, int]:
    """The position of the heading, by that of the statement. A doubtful statement is left alone."""
    if "490" not in record or not record.has_any(*SERIES_TAGS):
        return {}
    statements, headings = list(record.positions(_STATEMENT)), list(record.positions(_HEADINGS))
    scores = {
        (one, other): _likeness(record.fields[one], record.fields[other])
        for one in statements[:20]
        for other in headings[:20]
    }
    pairs = {}
    for (statement, heading), score in scores.items():
        rivals = [found for (one, other), found in scores.items() if (one == statement) != (other == heading)]
        if score > max(rivals, default=0):
            pairs[statement] = heading
    return pairs


def _likeness(statement: str, heading: str) -> float:
    """How well a statement fits a heading; 0 if not at all."""
    stated, traced = first_side(statement), first_side(heading)
    if stated.join("avx") == traced.join("abnptvx").removesuffix("."):
        return _IDENTICAL
    volume, traced_volume = bare_numbers(stated.join("v")), bare_numbers(traced.join("v"))
    if volume and traced_volume and volume[-1] != traced_volume[-1]:
        return 0
    words, traced_words = set(loose(stated.join("a")).split()), set(loose(traced.join("abnpt")).split())
    shared = len(words & traced_words)
    is_same_issn = bool(stated.first("x")) and stated.first("x")[:9] == traced.first("x")[:9]
    if shared * 2 <= min(len(words), len(traced_words)) and not is_same_issn:
        return 0
    agreements = [is_same_issn, bool(volume and traced_volume)]
    return shared / max(len(words | traced_words), 1) + agreements.count(True)
