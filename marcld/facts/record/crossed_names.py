"""Notices an 880 that is numbered as one person's, and names another person of the same record."""

from collections.abc import Iterator

from marcld.facts.record.field import Field
from marcld.names.parts import short_names
from marcld.text.folding import is_cyrillic

_PERSON_TAGS = ("100", "600", "700")


def crossed_names(fields: list[str], partners: dict[int, list[int]]) -> Iterator[tuple[int, int, list[int]]]:
    """The 880, its partner by number, and the fields that it fits. Only Cyrillic against Latin can be judged."""
    pairs = [
        (regular, parallel)
        for regular, parallels in partners.items()
        if fields[regular].startswith(_PERSON_TAGS)
        for parallel in parallels
        if is_cyrillic(fields[regular]) != is_cyrillic(fields[parallel])
    ]
    persons = [at for at, field in enumerate(fields) if field.startswith(_PERSON_TAGS)] if pairs else []
    if len(persons) < 2:
        return
    doubtful = [
        (regular, parallel, keys)
        for regular, parallel in pairs
        if _have_other_surnames(keys := _keys(fields[parallel]), _keys(fields[regular]))
    ]
    if not doubtful:
        return
    holders: dict[str, list[int]] = {}
    for at in persons:
        for key in _keys(fields[at]):
            holders.setdefault(key, []).append(at)
    for regular, parallel, keys in doubtful:
        is_in_cyrillic = is_cyrillic(fields[parallel])
        # A heading in the 880's own script may be a second entry for the same person.
        fitting = {at for key in keys for at in holders.get(key, ())[:20] if is_cyrillic(fields[at]) != is_in_cyrillic}
        if fitting:
            yield parallel, regular, sorted(fitting)


def _have_other_surnames(keys: set[str], other_keys: set[str]) -> bool:
    """Relatives cannot be told apart so: `Tolstoy, Leo` is Лев, though his son's heading fits that better."""
    if not keys.isdisjoint(other_keys):
        return False
    from rapidfuzz import fuzz

    return all(fuzz.ratio(ours[:-2], theirs[:-2]) < 60 for ours in keys for theirs in other_keys)


def _keys(field: str) -> set[str]:
    return set(short_names(Field(field[:3], field[3:]).first("a"), is_person=True))
