"""Compares the titles and the subtitles of two members."""

from functools import lru_cache
from itertools import islice, product

from marcld.graph.weighing import overlap
from marcld.graph.works.cluster import Member
from marcld.graph.works.cognates import translates
from marcld.model.facts import WorkEvidence
from marcld.names.likeness import ONE_VOWEL, has_own_word, numbers_in, similarity
from marcld.text.folding import is_cyrillic
from marcld.text.titles import is_generic, run_on, without_last_genre, without_tail

# With no creator and no editor, a shorter title may be shared by chance.
_TELLING_WORDS = 4
_NEAR, _MISSPELT = 75, 85
# Of more subtitles than this in a cluster, the rest count only where they are the very same.
_MOST_SUBTITLES = 5


def title(one: Member, other: Member) -> str:
    """The strongest way in which their titles meet."""
    ours, theirs = one.evidence, other.evidence
    if _meet(ours.uniform, theirs.uniform):
        return "uniform"
    if _meet(ours.uniform + ours.originals, theirs.uniform + theirs.originals):
        return "original"
    for named, rest in ((one, theirs), (other, ours)):
        if _meet(named.evidence.uniform + named.evidence.originals, _proper(rest)):
            return "heading" if named.is_heading else "named"
    if _meet(_proper(ours), _proper(theirs)):
        return "taught" if one.is_named != other.is_named else "proper"
    if _runs_on(ours, theirs) or _runs_on(theirs, ours):
        return "run-on"
    if translates(ours, theirs) or translates(theirs, ours):
        return "cognate"
    if _meet(*(tuple(map(without_last_genre, _proper(side)[:1])) for side in (ours, theirs))):
        return "genre"
    return "near" if _is_misspelt(ours, theirs) else "unlike"


def _meet(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    return bool(ours and theirs) and not set(ours).isdisjoint(theirs)


def _proper(evidence: WorkEvidence) -> tuple[str, ...]:
    return () if evidence.has("alone") else evidence.proper


def _is_misspelt(ours: WorkEvidence, theirs: WorkEvidence) -> bool:
    if not (ours.proper and theirs.proper):
        return False
    one, other = (" ".join(run_on(side.proper[0], "")) for side in (ours, theirs))
    return numbers_in(one) == numbers_in(other) and similarity(one, other) >= _MISSPELT


def _runs_on(longer: WorkEvidence, shorter: WorkEvidence) -> bool:
    """Whether one title proper goes on with what is the other's subtitle, or with a genre or an alternative title."""
    if longer.proper[:1] == shorter.proper[:1] or not (_proper(longer) and _proper(shorter)):
        return False
    if len(longer.proper[0]) < len(shorter.proper[0]):
        return False
    if longer.is_personal and without_tail(longer.proper[0]) == shorter.proper[0]:
        return True
    ours, theirs = run_on(longer.proper[0], longer.subtitle), run_on(shorter.proper[0], shorter.subtitle)
    if not longer.is_personal or not shorter.subtitle:
        return ours == theirs
    # Cataloguers cut a person's long title in different places.
    shared = min(len(ours), len(theirs))
    is_whole = shared >= min(len(run_on(longer.proper[0], "")), _TELLING_WORDS * 2)
    return is_whole and ours[:shared] == theirs[:shared] and numbers_in(" ".join(ours)) == numbers_in(" ".join(theirs))


def vagueness(one: Member, other: Member) -> str | None:
    """Whether a title with no creator could be anybody's."""
    if (one.creator and other.creator) or (one.is_heading and other.is_heading):
        return None
    ours, theirs = one.evidence, other.evidence
    shared = min(set(ours.joining_titles).intersection(theirs.joining_titles), default="")
    is_credited = bool(one.creator or other.creator or (ours.contributors and theirs.contributors))
    if not shared or (is_credited and ours.is_serial and theirs.is_serial):
        return None
    if is_generic(shared):
        return "generic"
    if is_credited or len(shared.split()) >= _TELLING_WORDS or _meet(ours.uniform, theirs.uniform):
        return None
    return "serial" if (ours.is_serial or theirs.is_serial) and len(shared.split()) < _TELLING_WORDS - 1 else "short"


def spelling(one: Member, other: Member) -> str | None:
    """`Кінь` and `Кін` are romanised alike, but in one language they are two words."""
    if one.evidence.languages != other.evidence.languages or one.is_named or other.is_named:
        return None
    names = (one.names, other.names)
    titles = (
        (one.evidence.proper, other.evidence.proper) if _meet(one.evidence.proper, other.evidence.proper) else ((), ())
    )
    return "other" if _is_respelt(*names) or _is_respelt(*titles) else None


def _is_respelt(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    if ours == theirs:
        return False
    return overlap(*({key for key in keys if is_cyrillic(key)} for keys in (ours, theirs))) == "other"


def subtitle(one: Member, other: Member) -> str | None:
    """Compares all the subtitles of the two clusters, so that a title with none is no bridge between two."""
    ours, theirs = sorted((one.cluster.subtitles, other.cluster.subtitles), key=len)
    if not ours or _runs_on(one.evidence, other.evidence) or _runs_on(other.evidence, one.evidence):
        return None
    if any(text in theirs for text in ours):
        return "same"
    is_personal = one.evidence.is_personal and other.evidence.is_personal
    pairs = list(product(islice(ours, _MOST_SUBTITLES), islice(theirs, _MOST_SUBTITLES)))
    if any(_is_one_subtitle(own, its, is_personal) for own, its in pairs):
        return "alike"
    if is_personal and all(ours[own] and theirs[its] and ours[own].isdisjoint(theirs[its]) for own, its in pairs):
        return "translated"
    return "other"


def _is_one_subtitle(one: str, other: str, is_personal: bool) -> bool:
    """A person's subtitle may be shortened. A body's reports, though, differ only at the end."""
    shorter, longer = sorted((one, other), key=len)
    (numbers, words), (other_numbers, other_words) = _numbers_and_words(shorter), _numbers_and_words(longer)
    if numbers != other_numbers:
        return False
    if is_personal:
        return all(any(_abbreviates(word, found) for found in other_words) for word in words) or (
            similarity(shorter, longer) >= _NEAR and not has_own_word(shorter, longer)
        )
    return len(words) == len(other_words) and all(map(_abbreviates, words, other_words))


@lru_cache(5000)
def _numbers_and_words(text: str) -> tuple[list[str], list[str]]:
    return numbers_in(text), text.translate(ONE_VOWEL).split()


def _abbreviates(one: str, other: str) -> bool:
    shorter, longer = (one, other) if len(one) <= len(other) else (other, one)
    return shorter == longer or (len(shorter) > 1 and longer.startswith(shorter))
