"""Says how well two personal names fit, part by part. Their dates are compared in `dates`."""

import re
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from marcld.names.likeness import as_heard, consonants, similarity
from marcld.names.persons import PersonalName, Reading, is_same_word, readings, spellings
from marcld.text.folding import is_cyrillic, loose
from marcld.text.words import any_of

_PATRONYMIC = re.compile(f"(?:{any_of('person.son', form=loose)}|({any_of('person.daughter', form=loose)}))$")
_WOMAN = re.compile(".{3}[aая]$")
_MAN = re.compile(".{3}(?:[dgklnrvвгдклнр]|(?<!a)h)$")
# The least similarity for each fit.
_NEAR = 80
_REMOTE_SURNAME = 75
_REMOTE_ACROSS_SCRIPTS = 50
_REMOTE_FORENAME = 55


class Fit(IntEnum):
    """How well two names, or two parts of them, fit: from the worst to the best."""

    NONE = 0
    REMOTE = 1  # it could be one name in two languages
    NEAR = 2  # spelt a little differently
    INITIALS = 3
    NO_MIDDLE_NAME = 4  # on one side
    NO_PATRONYMIC = 5  # on one side
    WRITTEN_OUT = 6  # a later forename is an initial on one side
    SAME = 7


class Contradiction(Enum):
    """What shows two names to be those of two people, however alike they are."""

    GENERATION = auto()
    PATRONYMIC = auto()
    SEX = auto()


class PersonLikeness(NamedTuple):
    surname: Fit = Fit.NONE
    surname_similarity: float = 0
    forenames: Fit = Fit.NONE
    # How many forenames, middle names and patronymics both have, if only as initials.
    forenames_compared: int = 0
    starts_with_initial: bool = False
    contradiction: Contradiction | None = None
    is_romanised: bool = False
    # They fit only in a romanisation that is not made for the record's language.
    is_foreign_romanisation: bool = False
    has_other_qualifier: bool = False

    @property
    def fit(self) -> Fit:
        """The fit of the whole names."""
        return min(self.surname, self.forenames, Fit.NEAR if self.contradiction else Fit.SAME)

    @property
    def rank(self) -> tuple[float, ...]:
        """An order of likenesses. Short of a good fit, a shared surname says most: `Гай Олег` is not `Гай Ольга`."""
        fit = self.fit
        good_fit = fit if fit > Fit.NEAR else Fit.NONE
        return good_fit, self.surname is Fit.SAME, fit, self.surname_similarity, self.forenames, self.forenames_compared


def compare_persons(
    one: PersonalName, other: PersonalName, language: str = "", *, in_latin: bool = False
) -> PersonLikeness:
    """The likeness of two names in their best readings. `language`, a MARC code, chooses the romanisations.

    With `in_latin`, two Cyrillic names are romanised too, and then Іван is Иван.
    """
    if one.is_cyrillic == other.is_cyrillic and not in_latin:
        found = _best(one, other, in_latin=False)
        if one.additions != other.additions:
            found = found._replace(has_other_qualifier=True)
    else:
        found = _best(one, other, in_latin=True, language=language)
        if language and (by_any := _best(one, other, in_latin=True)).fit > found.fit:
            found = by_any._replace(is_foreign_romanisation=True)
    if one.generation and other.generation and one.generation != other.generation:
        return found._replace(contradiction=Contradiction.GENERATION)
    return found


def may_be_one_person(one: PersonalName, other: PersonalName) -> bool:
    """The lowest threshold, for names that something else says are one: they are not plainly different."""
    found = compare_persons(one, other)
    if found.contradiction or found.fit:
        return not found.contradiction
    # A forename or half a surname may be missing, or the words in another order.
    ours, theirs = (spellings(name, in_latin=found.is_romanised) for name in (one, other))
    return any(_is_within(words, others) or _is_within(others, words) for words in ours for others in theirs)


def _is_within(words: tuple[str, ...], others: tuple[str, ...]) -> bool:
    is_written_out = any(word in others for word in words if not word.endswith("."))
    return is_written_out and all(any(is_same_word(word, other) for other in others) for word in words)


def _best(one: PersonalName, other: PersonalName, *, in_latin: bool, language: str = "") -> PersonLikeness:
    ours, theirs = (readings(name, in_latin=in_latin, language=language) for name in (one, other))
    found = [_likeness(our, their, in_latin) for our in ours for their in theirs]
    return max(found, key=lambda likeness: likeness.rank, default=PersonLikeness())


def _likeness(one: Reading, other: Reading, is_romanised: bool) -> PersonLikeness:
    ours, theirs = one.forenames, other.forenames
    return PersonLikeness(
        *_surname_fit(one.surname, other.surname, is_romanised),
        _forename_fit(ours, theirs, is_romanised),
        min(len(ours), len(theirs)),
        any(names[0].endswith(".") for names in (ours, theirs) if names),
        _contradiction(ours, theirs),
        is_romanised,
    )


def _surname_fit(one: str, other: str, is_romanised: bool) -> tuple[Fit, float]:
    if one == other:
        return Fit.SAME, 100
    if (written := similarity(one, other)) >= _NEAR:
        return Fit.NEAR, written
    best = max(written, similarity(as_heard(one), as_heard(other)))
    return Fit.REMOTE if best >= (_REMOTE_ACROSS_SCRIPTS if is_romanised else _REMOTE_SURNAME) else Fit.NONE, best


def _forename_fit(ours: tuple[str, ...], theirs: tuple[str, ...], is_romanised: bool) -> Fit:
    """Word by word, since `John A.` and `John B.` are alike as text and are two people."""
    if ours == theirs:
        return Fit.SAME
    if not ours or not theirs:
        return Fit.NONE
    differing = [pair for pair in zip(ours, theirs, strict=False) if not is_same_word(*pair)]
    if differing:
        if all(similarity(*pair) >= _NEAR for pair in differing):
            return Fit.NEAR
        # Across scripts, a patronymic may stand against another language's middle name.
        judged = [(ours[0], theirs[0])] if is_romanised else differing
        return Fit.REMOTE if all(_is_one_forename(*pair) for pair in judged) else Fit.NONE
    if ours[0].endswith(".") or theirs[0].endswith("."):
        return Fit.INITIALS
    if len(ours) == len(theirs):
        return Fit.WRITTEN_OUT
    longer = max(ours, theirs, key=len)
    return Fit.NO_PATRONYMIC if len(longer) == 2 and _PATRONYMIC.search(longer[1]) else Fit.NO_MIDDLE_NAME


def _is_one_forename(one: str, other: str) -> bool:
    """Whether two forenames or patronymics are one in two languages, as Миколайович and Николаевич."""
    ours, theirs = (as_heard(_PATRONYMIC.sub("", word) or word) for word in (one, other))
    if is_same_word(one, other) or is_same_word(ours, theirs):
        return True
    if one.endswith(".") or other.endswith("."):
        return False
    if is_cyrillic(one):
        return similarity(ours.rstrip("аеиояь"), theirs.rstrip("аеиояь")) >= _NEAR
    return similarity(ours, theirs) >= _REMOTE_FORENAME


def _is_one_patronymic(one: str, other: str) -> bool:
    """Romanised from Ukrainian and from Russian, as Serhiiovych and Sergeevich, only their consonants are alike."""
    ours, theirs = (consonants(_PATRONYMIC.sub("", word)) for word in (one, other))
    return _is_one_forename(one, other) or (not is_cyrillic(one) and len(ours) > 2 and ours == theirs)


def _contradiction(ours: tuple[str, ...], theirs: tuple[str, ...]) -> Contradiction | None:
    if not ours or not theirs or ours == theirs:
        return None
    our_father, their_father = (_PATRONYMIC.search(names[-1]) if names[1:] else None for names in (ours, theirs))
    if our_father and their_father:
        if not _is_one_patronymic(ours[-1], theirs[-1]):
            return Contradiction.PATRONYMIC
        return Contradiction.SEX if bool(our_father[1]) != bool(their_father[1]) else None
    pairs = (ours[0], theirs[0]), (theirs[0], ours[0])
    return Contradiction.SEX if any(_WOMAN.search(her) and _MAN.search(his) for her, his in pairs) else None
