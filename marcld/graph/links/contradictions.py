"""Whether what a linking field says of its target contradicts a record: title, imprint, body or number."""

import re

from marcld.names.likeness import ONE_VOWEL, has_own_word, similarity
from marcld.text.folding import loose
from marcld.text.numerals import ordinals_in
from marcld.text.words import any_of, is_word, word_set
from marcld.vocab.scripts import script_of

_SERIES_NAME = re.compile(rf"\b{any_of('title.series', form=loose)} (\w{{3}})")
_STATEMENT_END = re.compile(" [:/;=] ")
_ACRONYM = re.compile(r"\b\w*[A-ZА-ЯІЇЄҐ]\w*[A-ZА-ЯІЇЄҐ]\w*")
_SHORT_NUMBER = re.compile(r"(?<![0-9])[0-9]{1,4}(?![0-9])")


def titles_agree(stated: list[str], actual: tuple[str, ...]) -> bool:
    """Whether the title keys of a linking field fit its target's. Abbreviated and shortened titles do."""
    comparable = [(ours, theirs) for ours in stated for theirs in actual if ours.isascii() == theirs.isascii()]
    if not comparable:
        return True
    if _are_two_series(*comparable[0]) and not set(stated).intersection(actual):
        return False
    as_written = [pair for pair in comparable if not pair[0].isascii()] or comparable
    if all(_are_two_bulletins(*pair) for pair in as_written):
        return False
    if any(ours.startswith(theirs) or theirs.startswith(ours) for ours, theirs in comparable):
        return True
    return any(_share_words(ours, theirs) or similarity(ours, theirs) >= 65 for ours, theirs in comparable)


def _are_two_series(one: str, other: str) -> bool:
    """Whether titles differ as `Вісник. Серія фізична` and `Вісник. Серія історична` do."""
    ours, theirs = _SERIES_NAME.search(one), _SERIES_NAME.search(other)
    return bool(ours and theirs and _lacks(other, ours[1]) and _lacks(one, theirs[1]))


def _are_two_bulletins(one: str, other: str) -> bool:
    """Whether titles differ as `Вісник Київського університету` and `Вісник Львівського університету` do."""
    start = one.partition(" ")[0]
    if start not in word_set("title.generic") or not other.startswith(f"{start} "):
        return False
    ours, theirs = (
        " ".join(word for word in title.split() if _tells_bodies_apart(word) and word not in word_set("title.generic"))
        for title in (one, other)
    )
    return has_own_word(ours, other) and has_own_word(theirs, one)


def _lacks(text: str, start: str) -> bool:
    return start.translate(ONE_VOWEL) not in text.translate(ONE_VOWEL)


def imprints_agree(stated: str, actual: list[str]) -> bool:
    """Whether a cited place or publisher may be the host's: `К.` is Київ, and so is Киев. Another script may be."""
    ours = loose(stated).split()
    theirs = [word for text in actual if "[" not in text for word in loose(text).split()]
    pairs = [(one, other) for one in ours for other in theirs if script_of(one) == script_of(other)]
    return not pairs or any(
        one.startswith(other[:2]) or other.startswith(one[:2]) or similarity(one, other) >= 60 for one, other in pairs
    )


def names_a_body(text: str) -> bool:
    return any(map(_is_kind_of_body, loose(text).split()))


def bodies_agree(stated: str, actual: list[str]) -> bool:
    """Whether a cited body may be the host's. An acronym, or a name in another script, may be."""
    ours = _own_words(_STATEMENT_END.split(_ACRONYM.sub("", stated)))
    theirs = loose(" ".join(actual)).split() if _own_words(actual) else []
    pairs = [(one, other) for one in ours for other in theirs if len(other) > 3 and script_of(one) == script_of(other)]
    return not pairs or any(one[:4] == other[:4] or similarity(one, other) >= 75 for one, other in pairs)


def _own_words(statements: list[str]) -> list[str]:
    """The words that tell one body from another, in those statements that name one."""
    found = loose(" ".join(filter(names_a_body, statements))).split()
    return [word for word in found if len(word) > 3 and _tells_bodies_apart(word)]


def _is_kind_of_body(word: str) -> bool:
    return is_word("body.kind", word)


def _tells_bodies_apart(word: str) -> bool:
    return not _is_kind_of_body(word) and not is_word("body.common", word)


def _share_words(one: str, other: str) -> bool:
    shorter, longer = sorted((one.split()[:30], other.split()[:30]), key=len)
    shorter = [word for word in shorter if len(word) > 2 and word not in word_set("title.any_article")] or shorter
    initials = "".join(word[0] for word in longer if word not in word_set("body.named_after"))
    found = sum(
        (not word.isascii() and len(word) > 2 and word in initials)
        or any(len(theirs) > 2 and (theirs.startswith(word[:5]) or word.startswith(theirs)) for theirs in longer)
        for word in shorter
    )
    return found * 2 >= len(shorter) and (found > 1 or len(shorter) == 1)


def numbered_apart(one: str, other: str) -> bool:
    """Whether two texts differ as the fifth conference and the sixth do. One side may add dates."""
    ours, theirs = ordinals_in(one), ordinals_in(other)
    if not ours or not theirs:
        ours += map(int, _SHORT_NUMBER.findall(one))
        theirs += map(int, _SHORT_NUMBER.findall(other))
    return bool(ours and theirs) and ours[0] not in theirs and theirs[0] not in ours
