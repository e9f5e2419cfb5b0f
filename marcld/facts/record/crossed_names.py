"""Notices an 880 that is numbered as one person's, and names another person of the same record."""

from collections.abc import Iterator

from marcld.facts.record.field import first_side, tag_of
from marcld.names.comparison import compare_persons
from marcld.names.keys import short_names
from marcld.names.persons import read_name
from marcld.text.folding import is_cyrillic

_PERSON_TAGS = ("100", "600", "700")
# Surnames that are less similar are not one in two scripts.
_ONE_SURNAME = 60


def crossed_names(fields: list[str], partners: dict[int, list[int]]) -> Iterator[tuple[int, int, list[int]]]:
    """The 880, its partner by number, and the fields that it fits. Only Cyrillic against Latin can be judged."""
    pairs = [
        (regular, parallel)
        for regular, parallels in partners.items()
        if tag_of(fields[regular]) in _PERSON_TAGS
        for parallel in parallels
        if is_cyrillic(fields[regular]) != is_cyrillic(fields[parallel])
    ]
    persons = [at for at, field in enumerate(fields) if tag_of(field) in _PERSON_TAGS] if pairs else []
    if len(persons) < 2:
        return
    doubtful = [
        (regular, parallel) for regular, parallel in pairs if _have_other_surnames(fields[regular], fields[parallel])
    ]
    if not doubtful:
        return
    holders: dict[str, list[int]] = {}
    for at in persons:
        for key in _keys(fields[at]):
            holders.setdefault(key, []).append(at)
    for regular, parallel in doubtful:
        keys, is_in_cyrillic = _keys(fields[parallel]), is_cyrillic(fields[parallel])
        # A heading in the 880's own script may be a second entry for the same person.
        fitting = {at for key in keys for at in holders.get(key, ())[:20] if is_cyrillic(fields[at]) != is_in_cyrillic}
        if fitting:
            yield parallel, regular, sorted(fitting)


def _have_other_surnames(field: str, other: str) -> bool:
    """Relatives cannot be told apart so: `Tolstoy, Leo` is Лев, though his son's heading fits that better."""
    names = [read_name(first_side(one).first("a")) for one in (field, other)]
    return compare_persons(names[0], names[1]).surname_similarity < _ONE_SURNAME


def _keys(field: str) -> set[str]:
    return set(short_names(first_side(field).first("a"), is_person=True))
