"""Compares two headings by all their labels, which may be in several scripts."""

from collections.abc import Sequence

from marcld.names.comparison import may_be_one_person
from marcld.names.persons import read_name
from marcld.names.terms import TermFit, compare_terms
from marcld.vocab.scripts import script_of


def can_compare_persons(one: str, other: str) -> bool:
    """Whether two personal names are in one script, or in two that a romanisation connects."""
    scripts = {script_of(one), script_of(other)}
    return len(scripts) == 1 or scripts == {"Latn", "Cyrl"}


def are_plainly_different(ours: Sequence[str], theirs: Sequence[str], *, is_person: bool) -> bool:
    """Whether two headings cannot be one, though an identifier or an 880 says so. Dates are left to the caller."""
    pairs = [(one, other) for one in ours for other in theirs]
    judged = [(one, other) for one, other in pairs if script_of(one) == script_of(other)]
    if not is_person:
        # Across scripts, the name of a body or a topic is a translation, and cannot be judged.
        return bool(judged) and all(compare_terms(*pair, is_name=False) is TermFit.NONE for pair in judged)
    judged = judged or [pair for pair in pairs if can_compare_persons(*pair)]
    return bool(judged) and not any(may_be_one_person(read_name(one), read_name(other)) for one, other in judged)
