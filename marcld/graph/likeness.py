"""Whether two names or titles are plainly different, as opposed to differently spelt."""

import re
from collections.abc import Iterable

from marcld.mapping.names import PATRONYMIC, life_span
from marcld.mapping.part_order import in_arabic
from marcld.model.facts import Form
from marcld.vocab.authority_uris import identity_of
from marcld.vocab.folding import is_cyrillic, loose
from marcld.vocab.romanisation import latin_forms
from marcld.vocab.scripts import script_of
from marcld.vocab.titles import words

_QUALIFIER = re.compile(r"\([^()]*\)")
_SERIES_NAME = re.compile(r"\b(?:серія|серия|сер) (\w{3})")
_STATEMENT_END = re.compile(" [:/;=] ")
_ACRONYM = re.compile(r"\b\w*[A-ZА-ЯІЇЄҐ]\w*[A-ZА-ЯІЇЄҐ]\w*")
# The vowels in which Ukrainian and Russian spell one word differently.
_ONE_VOWEL = str.maketrans("іыєэ", "ииее")

Identities = dict[str, set[str]]


def similarity(one: str, other: str) -> float:
    """From 0 to 100, whatever the order of the words."""
    from rapidfuzz import fuzz  # most runs compare few names, and small ones none

    return max(fuzz.ratio(one, other), fuzz.token_sort_ratio(one, other))


def numbers_in(text: str) -> list[str]:
    return re.findall("[0-9]+", text)


def numbered_apart(one: str, other: str) -> bool:
    """As the fifth conference and the sixth, in either kind of numeral. One side may add dates."""
    ours, theirs = (numbers_in(in_arabic(text.upper())) for text in (one, other))
    return bool(ours and theirs) and ours[0] not in theirs and theirs[0] not in ours


def identities(identifiers: Iterable[str]) -> Identities:
    found: Identities = {}
    for authority, number in map(identity_of, identifiers):
        found.setdefault(authority, set()).add(number)
    return found


def identities_conflict(one: Identities, other: Identities) -> bool:
    """One authority knows them under different numbers."""
    return any(numbers.isdisjoint(other[authority]) for authority, numbers in one.items() if authority in other)


def names_agree(one: Form, other: Form) -> bool:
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
        return similarity(ours[1][:4], theirs[1][:4]) < 50 or ours[1].endswith(("на", "na")) != theirs[1].endswith(
            ("на", "na")
        )
    if not ours or not theirs:
        return False
    shorter, longer = sorted((ours[0], theirs[0]), key=len)
    return (
        len(shorter) > 3
        and longer.removeprefix(shorter) in ("а", "на", "іна", "ина", "ія", "ия")
        and shorter[-1] in "вгдлнр"
    )


def are_two_in_full(one: str, other: str) -> bool:
    """Whether folded names of one surname and script, as 880s give them, spell the initials out differently."""
    ours, theirs = (name.translate(_ONE_VOWEL).split() for name in (one, other))
    if ours[0] != theirs[0]:
        return False
    return any(
        min(map(len, pair)) > 2 and not (_is_spelling(*pair) or similarity(*pair) >= 70)
        for pair in zip(ours[1:], theirs[1:], strict=False)
    ) or _are_relatives(one.split()[1:], other.split()[1:])


def _terms_agree(one: str, other: str) -> bool:
    if "--" in one or "--" in other:
        parts, other_parts = one.split("--"), other.split("--")
        return len(parts) == len(other_parts) and all(map(_terms_agree, parts, other_parts))
    plain, other_plain = loose(_QUALIFIER.sub("", one)), loose(_QUALIFIER.sub("", other))
    if numbers_in(plain) != numbers_in(other_plain):
        return False
    if _has_own_word(plain, other_plain) and _has_own_word(other_plain, plain):
        return False
    # `Congress. House` and `Congress. Senate` are alike but for what matters.
    last, other_last = (loose(re.split(r"(?<=\w{4})\. |\)\. ", label)[-1]) for label in (one, other))
    return plain == other_plain or (similarity(plain, other_plain) >= 75 and similarity(last, other_last) >= 70)


def _has_own_word(one: str, other: str) -> bool:
    """A long word that the other has in no spelling, nor abbreviated."""
    return any(len(word) > 4 and not any(_is_spelling(word, found) for found in other.split()) for word in one.split())


def _is_spelling(one: str, other: str) -> bool:
    one, other = one.translate(_ONE_VOWEL), other.translate(_ONE_VOWEL)
    shorter, longer = sorted((one, other), key=len)
    return one[0] == other[0] and ((len(shorter) > 1 and longer.startswith(shorter)) or similarity(one, other) >= 70)


def titles_agree(stated: list[str], actual: tuple[str, ...]) -> bool:
    """Title keys of a linking field and of its target. Abbreviated and shortened titles agree."""
    comparable = [(ours, theirs) for ours in stated for theirs in actual if ours.isascii() == theirs.isascii()]
    if comparable and _are_two_series(*comparable[0]) and not set(stated).intersection(actual):
        return False
    as_written = [pair for pair in comparable if not pair[0].isascii()] or comparable
    if comparable and all(_are_two_bulletins(*pair) for pair in as_written):
        return False
    if not comparable or any(ours.startswith(theirs) or theirs.startswith(ours) for ours, theirs in comparable):
        return True
    return any(_share_words(ours, theirs) or similarity(ours, theirs) >= 65 for ours, theirs in comparable)


def _are_two_series(one: str, other: str) -> bool:
    """As `Вісник. Серія фізична` and `Вісник. Серія історична`."""
    ours, theirs = _SERIES_NAME.search(one), _SERIES_NAME.search(other)
    return bool(ours and theirs and _lacks(other, ours[1]) and _lacks(one, theirs[1]))


def _are_two_bulletins(one: str, other: str) -> bool:
    """`Вісник Київського університету` and `Вісник Львівського університету` are alike but for what matters."""
    start = one.partition(" ")[0]
    if start not in words("generic") or not other.startswith(f"{start} "):
        return False
    ours, theirs = (
        " ".join(word for word in title.split() if _tells_bodies_apart(word) and word not in words("generic"))
        for title in (one, other)
    )
    return _has_own_word(ours, other) and _has_own_word(theirs, one)


def _lacks(text: str, start: str) -> bool:
    return start.translate(_ONE_VOWEL) not in text.translate(_ONE_VOWEL)


def imprints_agree(stated: str, actual: list[str]) -> bool:
    """Only the start of each word counts, for `К.` is Київ, and so is Киев. Two scripts cannot be compared."""
    ours = loose(stated).split()
    theirs = [word for text in actual if "[" not in text for word in loose(text).split()]
    pairs = [(one, other) for one in ours for other in theirs if script_of(one) == script_of(other)]
    return not pairs or any(
        one.startswith(other[:2]) or other.startswith(one[:2]) or similarity(one, other) >= 60 for one, other in pairs
    )


def names_a_body(text: str) -> bool:
    return any(map(_is_kind_of_body, loose(text).split()))


def bodies_agree(stated: str, actual: list[str]) -> bool:
    """Many universities have a journal of one title. An acronym, or another script, cannot be compared."""
    ours = _own_words(_STATEMENT_END.split(_ACRONYM.sub("", stated)))
    theirs = loose(" ".join(actual)).split() if _own_words(actual) else []
    pairs = [(one, other) for one in ours for other in theirs if len(other) > 3 and script_of(one) == script_of(other)]
    return not pairs or any(one[:4] == other[:4] or similarity(one, other) >= 75 for one, other in pairs)


def _own_words(statements: list[str]) -> list[str]:
    """The words that tell one body from another, in those statements that name one."""
    found = loose(" ".join(filter(names_a_body, statements))).split()
    return [word for word in found if len(word) > 3 and _tells_bodies_apart(word)]


def _is_kind_of_body(word: str) -> bool:
    return word in words("body") or (len(word) > 5 and word[:6] in words("body"))


def _tells_bodies_apart(word: str) -> bool:
    return not _is_kind_of_body(word) and word[:4] not in words("any-body")


def _share_words(one: str, other: str) -> bool:
    shorter, longer = sorted((one.split()[:30], other.split()[:30]), key=len)
    shorter = [word for word in shorter if len(word) > 2 and word != "the"] or shorter
    found = sum(
        any(len(theirs) > 2 and (theirs.startswith(word[:5]) or word.startswith(theirs)) for theirs in longer)
        for word in shorter
    )
    return found * 2 >= len(shorter) and (found > 1 or len(shorter) == 1)
