"""Notices headings that an identifier or an 880 would join, though they are plainly not one."""

from itertools import combinations

from marcld.model.facts import HeadingForm
from marcld.names.comparison import compare_persons, may_be_one_person
from marcld.names.dates import LifeFit, compare_lives, read_life
from marcld.names.identities import identities
from marcld.names.labels import are_plainly_different
from marcld.names.persons import read_name
from marcld.names.terms import TermFit, compare_terms

_MOST_NAMES_COMPARED = 30
# How similar two romanisations of one surname are at least.
_ONE_SURNAME = 60


def names_agree(one: HeadingForm, other: HeadingForm) -> bool:
    """Whether two headings that carry one identifier can be meant as the same."""
    lives = compare_lives(read_life(one.dates), read_life(other.dates))
    if lives is LifeFit.TWO_LIVES or one.attribution != other.attribution:
        return False
    if not set(one.names).isdisjoint(other.names):
        return True
    is_person, numbers = one.kind == "person", identities(one.authorities + other.authorities).values()
    if is_person and lives is LifeFit.SAME_YEARS and all(len(found) == 1 for found in numbers):
        return True  # a pseudonym, or a married name
    if not is_person and len({one.labels[0][1], other.labels[0][1]} - {""}) == 2:
        return True  # one term in two languages
    ours, theirs = ([text for text, _ in form.labels] for form in (one, other))
    return not are_plainly_different(ours, theirs, is_person=is_person)


def without_false_bridges(forms: dict[int, HeadingForm]) -> dict[int, HeadingForm]:
    """The forms without each 880 name that stands beside different headings, by a slip or a loose translation."""
    beside: dict[str, dict[str, HeadingForm]] = {}
    for form in forms.values():
        for name in form.names[1:]:
            beside.setdefault(name, {}).setdefault(form.names[0], form)
    false = {name for name, found in beside.items() if not _are_spellings([found[key] for key in sorted(found)])}
    return forms | {
        member: form._replace(names=(form.names[0], *[name for name in form.names[1:] if name not in false]))
        for member, form in forms.items()
        if not false.isdisjoint(form.names)
    }


def _are_spellings(forms: list[HeadingForm]) -> bool:
    """Whether headings could all be ways to romanise one name."""
    first, *others = (form.labels[0][0] for form in forms)
    if forms[0].kind == "person":
        return all(_is_one_person(first, other) for other in others)
    fits = {compare_terms(first, other, is_name=False) for other in others}
    return fits <= {TermFit.SAME, TermFit.UNACCENTED, TermFit.NEAR}


def _is_one_person(one: str, other: str) -> bool:
    ours, theirs = read_name(one), read_name(other)
    found = compare_persons(ours, theirs)
    is_romanised_otherwise = found.surname_similarity >= _ONE_SURNAME and found.forenames and not found.contradiction
    is_one_life = compare_lives(ours.life, theirs.life) is LifeFit.SAME_YEARS
    return bool(is_romanised_otherwise) or is_one_life or may_be_one_person(ours, theirs)


def without_shared_initials(forms: dict[int, HeadingForm]) -> dict[int, HeadingForm]:
    """The forms without the name `Petrenko, O.`, if one 880 says that it is Олег, and another that it is Ольга."""
    spelt_out = {member: form for member, form in forms.items() if _is_spelt_out_in_880(form)}
    in_full: dict[str, set[str]] = {}
    for form in spelt_out.values():
        in_full.setdefault(form.names[0], set()).add(form.labels[1][0])
    shared = {
        name
        for name, labels in in_full.items()
        if any(_are_relatives(*pair) for pair in combinations(sorted(labels)[:_MOST_NAMES_COMPARED], 2))
    }
    return forms | {
        member: form._replace(names=form.names[1:]) for member, form in spelt_out.items() if form.names[0] in shared
    }


def _is_spelt_out_in_880(form: HeadingForm) -> bool:
    if form.kind != "person" or form.dates or len(form.names) < 2:
        return False
    own, parallel = (max(map(len, name.split()[1:]), default=0) for name in form.names[:2])
    return 0 < own <= 2 < parallel


def _are_relatives(one: str, other: str) -> bool:
    """Whether two Cyrillic names have one surname, and other forenames."""
    ours, theirs = read_name(one), read_name(other)
    found = compare_persons(ours, theirs)
    has_other_forenames = found.contradiction or (found.forenames_compared and not found.forenames)
    return bool(ours.is_cyrillic and found.surname and has_other_forenames)
