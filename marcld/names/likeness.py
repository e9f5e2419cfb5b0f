"""Whether two names are plainly different, as opposed to differently spelt."""

import re
from collections.abc import Iterable

from marcld.model.facts import HeadingForm
from marcld.names.parts import PATRONYMIC, life_span
from marcld.text.folding import is_cyrillic, loose, without_accents
from marcld.text.romanisation import latin_forms
from marcld.vocab.authority_uris import identity_of
from marcld.vocab.scripts import script_of

_QUALIFIER = re.compile(r"\([^()]*\)")
_FEMININE_ENDINGS = ("а", "на", "іна", "ина", "ія", "ия")
# The vowels in which Ukrainian and Russian spell one word differently.
ONE_VOWEL = str.maketrans("іыєэ", "ииее")

Identities = dict[str, set[str]]


def similarity(one: str, other: str) -> float:
    """From 0 to 100, whatever the order of the words."""
    from rapidfuzz import fuzz  # most runs compare few names, and small ones none

    return max(fuzz.ratio(one, other), fuzz.token_sort_ratio(one, other))


def numbers_in(text: str) -> list[str]:
    return re.findall("[0-9]+", text)


def identities(identifiers: Iterable[str]) -> Identities:
    found: Identities = {}
    for authority, number in map(identity_of, identifiers):
        found.setdefault(authority, set()).add(number)
    return found


def identities_conflict(one: Identities, other: Identities) -> bool:
    """One authority knows them under different numbers."""
    return any(numbers.isdisjoint(other[authority]) for authority, numbers in one.items() if authority in other)


def names_agree(one: HeadingForm, other: HeadingForm) -> bool:
    """Whether two headings that carry one identifier can be meant as the same."""
    if _are_two_lives(one.dates, other.dates):
        return False
    if not set(one.names).isdisjoint(other.names):
        return True
    is_one_life = one.kind == "person" and one.dates and one.dates == other.dates and not one.dates.endswith("-")
    if is_one_life and all(len(numbers) == 1 for numbers in identities(one.authorities + other.authorities).values()):
        return True  # a pseudonym, or a married name
    if one.kind != "person" and one.labels[0][1] != other.labels[0][1] and one.labels[0][1] and other.labels[0][1]:
        return True  # one term in two languages
    pairs = [(ours, theirs) for ours, _ in one.labels for theirs, _ in other.labels]
    same_script = [(ours, theirs) for ours, theirs in pairs if script_of(ours) == script_of(theirs)]
    if one.kind == "person":
        comparable = same_script or [pair for pair in pairs if {*map(script_of, pair)} == {"Latn", "Cyrl"}]
        return not comparable or any(_persons_agree(*pair) for pair in comparable)
    # Across scripts, the name of a body or a topic is a translation, and cannot be judged.
    return not same_script or any(_terms_agree(*pair) for pair in same_script)


def _are_two_lives(one: str, other: str) -> bool:
    """One wrong year is a slip, and a gap of centuries another calendar."""
    years = zip(life_span(one), life_span(other), strict=True)
    return one != other and all(ours and theirs and 10 < abs(ours - theirs) < 200 for ours, theirs in years)


def are_spellings(names: list[str], *, is_personal: bool) -> bool:
    """Whether folded names could all be ways to romanise one. A person's may also lack a forename."""
    first = set(names[0].split())
    if any(numbers_in(other) != numbers_in(names[0]) for other in names[1:]):
        return False
    return all(
        similarity(names[0], other) >= (70 if is_personal else 92)
        or (is_personal and (first <= set(other.split()) or first >= set(other.split())))
        for other in names[1:]
    )


def _persons_agree(one: str, other: str) -> bool:
    one, other = (re.sub("[0-9]", "", _QUALIFIER.sub("", label)) for label in (one, other))
    if is_cyrillic(one) != is_cyrillic(other):
        first_words = [[" ".join(form.split()[:2]) for form in latin_forms(name)] for name in (one, other)]
        return any(similarity(ours, theirs) >= 55 for ours in first_words[0] for theirs in first_words[1])
    (surname, forenames), (other_surname, other_forenames) = (
        map(loose, name.partition(",")[::2]) for name in (one, other)
    )
    if _are_relatives(forenames.split(), other_forenames.split()):
        return False
    words, other_words = set(loose(one).split()), set(loose(other).split())
    if words <= other_words or other_words <= words:
        return True
    if similarity(surname, other_surname) >= 75:
        initials = {word[0] for word in forenames.split()} & {word[0] for word in other_forenames.split()}
        is_initial = min(len(name.partition(" ")[0]) for name in (forenames, other_forenames)) <= 1
        return bool(initials and is_initial) or similarity(forenames[:8], other_forenames[:8]) >= 55
    return similarity(loose(one), loose(other)) >= 85


def _are_relatives(ours: list[str], theirs: list[str]) -> bool:
    """Forenames with different patronymics; or a man's name and the woman's name that is made from it."""
    if len(ours) == len(theirs) == 2 and PATRONYMIC.search(ours[1]) and PATRONYMIC.search(theirs[1]):
        is_one_sex = ours[1].endswith(("а", "a")) == theirs[1].endswith(("а", "a"))
        return not is_one_sex or (is_cyrillic(ours[1]) and _are_two_names(ours[1], theirs[1]))
    if not ours or not theirs:
        return False
    shorter, longer = sorted((ours[0], theirs[0]), key=len)
    return len(shorter) > 3 and shorter[-1] in "вгдлнр" and longer.removeprefix(shorter) in _FEMININE_ENDINGS


def are_two_in_full(one: str, other: str) -> bool:
    """Whether folded names of one surname, as Cyrillic 880s give them, spell the initials out differently."""
    (surname, *ours), (other_surname, *theirs) = without_accents(one).split(), without_accents(other).split()
    if not is_cyrillic(surname) or _are_two_names(surname, other_surname):
        return False
    pairs = [pair for pair in zip(ours, theirs, strict=False) if min(map(len, pair)) > 2]
    return any(_are_two_names(*pair) for pair in pairs) or _are_relatives(ours, theirs)


def _are_two_names(one: str, other: str) -> bool:
    """Not one name in Ukrainian and in Russian, as Олена and Елена, or Миколайович and Николаевич."""
    ours, theirs = (
        re.sub("^[ео]", "а", PATRONYMIC.sub("", name).translate(ONE_VOWEL)).replace("ья", "я").rstrip("аеиояь")
        for name in (one, other)
    )
    return similarity(ours, theirs) < 80


def _terms_agree(one: str, other: str) -> bool:
    if "--" in one or "--" in other:
        parts, other_parts = one.split("--"), other.split("--")
        return len(parts) == len(other_parts) and all(map(_terms_agree, parts, other_parts))
    plain, other_plain = loose(_QUALIFIER.sub("", one)), loose(_QUALIFIER.sub("", other))
    if numbers_in(plain) != numbers_in(other_plain):
        return False
    if has_own_word(plain, other_plain) and has_own_word(other_plain, plain):
        return False
    # `Congress. House` and `Congress. Senate` are alike but for what matters.
    last, other_last = (loose(re.split(r"(?<=\w{4})\. |\)\. ", label)[-1]) for label in (one, other))
    return plain == other_plain or (similarity(plain, other_plain) >= 75 and similarity(last, other_last) >= 70)


def has_own_word(one: str, other: str) -> bool:
    """A long word that the other has in no spelling, nor abbreviated."""
    return any(len(word) > 4 and not any(_is_spelling(word, found) for found in other.split()) for word in one.split())


def _is_spelling(one: str, other: str) -> bool:
    one, other = one.translate(ONE_VOWEL), other.translate(ONE_VOWEL)
    shorter, longer = sorted((one, other), key=len)
    return one[0] == other[0] and ((len(shorter) > 1 and longer.startswith(shorter)) or similarity(one, other) >= 70)
