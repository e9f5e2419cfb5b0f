"""Whether what a linking field says of its target contradicts a record: title, series, town, body or number."""

import re
from collections.abc import Iterable
from functools import lru_cache

from marcld.facts.links.citation import HostName
from marcld.facts.links.host_names import Wording, wording
from marcld.names.likeness import ONE_VOWEL, has_own_word, similarity
from marcld.text.abbreviations import TitleWord
from marcld.text.folding import loose
from marcld.text.numerals import ordinals_in
from marcld.text.places import places_in, towns_named
from marcld.text.punctuation import IN_BRACKETS
from marcld.text.titles import title_key
from marcld.text.words import any_of, is_word, word_set
from marcld.vocab.scripts import script_of

_SERIES_NAME = re.compile(rf"\b{any_of('title.series', form=loose)} (\w{{3}})")
_STATEMENT_END = re.compile(r" [:/=] |[,;]|\([^()]*\)")
_SUPERIOR = re.compile(rf"\b{any_of('body.superior')}\b")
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


def series_agree(cited: HostName, host: HostName) -> bool:
    """Whether a host has the cited series, with a caption or without one."""
    series = wording(cited.series, is_abbreviated=True).words
    return _all_among(series, wording(host.series or f"{host.title} {host.subtitle}").words)


def subtitles_agree(cited: str, actual: str, *, is_serial: bool) -> bool:
    """A serial calls itself a journal in one year and a collection in the next, so only words of its own count."""
    if not cited or not actual or (is_serial and not (_own_words(cited) and _own_words(actual))):
        return True
    if numbered_apart(cited, actual):
        return False
    is_abbreviated = _all_among(wording(cited, is_abbreviated=True).words, wording(actual).words)
    return is_abbreviated or titles_agree([title_key(cited)], (title_key(actual),))


def headings_agree(cited: str, actual: str) -> bool:
    """Whether two headings of bodies may be one. Either may name a unit, or add a qualifier."""
    ours, theirs = (wording(IN_BRACKETS.sub("", text)).words for text in (cited, actual))
    if not (ours and theirs) or script_of(ours[0].text) != script_of(theirs[0].text):
        return True
    return _all_among(ours, theirs) or _all_among(theirs, ours)


def uniform_title_agrees(cited: str, titles: list[str]) -> bool:
    """Whether a host's titles have each word of a cited uniform title, its qualifier aside."""
    return not cited or _all_among(wording(IN_BRACKETS.sub("", cited)).words, wording(" ".join(titles)).words)


def patrons_agree(one: Wording, other: Wording) -> bool:
    return not (one.patron and other.patron) or _is_same_word(one.patron[0], other.patron[0])


def places_agree(stated: str, actual: list[str], publishers: list[str]) -> bool:
    """Whether a cited place may be the host's. One that is unknown, or in another script, may be."""
    ours, theirs = _known_places(stated), [place for text in actual for place in _known_places(text)]
    pairs = [
        (one, other)
        for one in ours
        for other in theirs
        if script_of(one) == script_of(other) or (towns_named(one) and towns_named(other))
    ]
    # A citation may give the publisher alone.
    is_publisher = any(one in loose(text) for one in ours if not towns_named(one) for text in publishers)
    return not pairs or is_publisher or any(_is_same_place(*pair) for pair in pairs)


@lru_cache(5000)
def _known_places(text: str) -> list[str]:
    """Brackets hold a guess, or say that the place is unknown."""
    return [place for place in places_in(text) if towns_named(place) or not text.startswith("[")]


def _is_same_place(one: str, other: str) -> bool:
    if towns_named(one) and towns_named(other):
        return not towns_named(one).isdisjoint(towns_named(other))
    shorter, longer = sorted((one, other), key=len)
    if len(shorter) < 3 and towns_named(shorter):
        return False
    return f" {shorter}" in f" {longer}" or similarity(one.translate(ONE_VOWEL), other.translate(ONE_VOWEL)) >= 80


def names_a_body(text: str) -> bool:
    return any(
        _is_kind_of_body(f"{word.text} {word.ending}".strip()) or word.is_of_acronym for word in wording(text).words
    )


def bodies_agree(stated: list[str], actual: list[str], title: str) -> bool:
    """Whether a cited body may be the host's: each side names one of which the other has every telling word."""
    ours = _bodies(stated)
    theirs = [body for body in _bodies(actual) if not any(word.is_of_acronym for word in body)] if ours else []
    if not any(script_of(one[0].text) == script_of(other[0].text) for one in ours for other in theirs):
        return True
    cited, held = wording(" , ".join(stated)), wording(" , ".join([*actual, title]))
    in_title = wording(title).words
    return any(_all_among(body, held.words) for body in ours) and any(
        _all_among(body, cited.words + in_title) for body in theirs
    )


def tells_a_body(texts: list[str]) -> bool:
    """Whether one of the texts names a body by more than its kind."""
    return bool(_bodies(texts))


def _bodies(texts: list[str]) -> list[tuple[TitleWord, ...]]:
    return [body for text in texts if text for body in _bodies_in(text)]


@lru_cache(5000)
def _bodies_in(text: str) -> list[tuple[TitleWord, ...]]:
    statements = _STATEMENT_END.split(_SUPERIOR.sub("", text))
    return [words for statement in statements if names_a_body(statement) and (words := _own_words(statement))]


@lru_cache(5000)
def _own_words(text: str) -> tuple[TitleWord, ...]:
    """The words that tell one body or subtitle from another."""
    return tuple(word for word in wording(text, is_abbreviated=True).words if _is_telling(word))


def _is_telling(word: TitleWord) -> bool:
    if word.is_of_acronym or is_word("body.profile", word.text):
        return True
    is_cut_from_common = word.may_be_cut and any(stem.startswith(word.text) for stem in word_set("body.common"))
    is_plain = word.ending or is_word("body.status", word.text) or is_word("citation.plain", word.text)
    return _tells_bodies_apart(word.text) and not (is_cut_from_common or is_plain)


def _all_among(words: Iterable[TitleWord], others: tuple[TitleWord, ...]) -> bool:
    return all(any(_is_same_word(word, other) for other in others) for word in words)


def _is_same_word(one: TitleWord, other: TitleWord) -> bool:
    """A person's initial stands for no word, and a word may be Ukrainian on one side and Russian on the other."""
    if len(other.text) == 1 and not (other.is_of_acronym or other.ending):
        return one.text == other.text
    ours, theirs = one.text.translate(ONE_VOWEL), other.text.translate(ONE_VOWEL)
    return one.resembles(other) or (ours[:4] == theirs[:4] and similarity(ours, theirs) >= 85)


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
