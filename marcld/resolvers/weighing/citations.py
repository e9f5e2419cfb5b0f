"""Finds a record's title among the titles and source citations of an authority."""

import re
from collections.abc import Iterable
from functools import lru_cache

from marcld.text.titles import is_collective, is_generic, names_only_a_genre, title_keys
from marcld.text.words import any_of, word_set

_LEAD = re.compile(rf"^(?:(?:data )?found ?: ?)?(?:{any_of('phrase.possessive', form=str.capitalize)} )?")
_BREAK = re.compile(r"[,:;/=]|\.\.\.|…|\. ")
# With fewer words, a title must be all of one part of the citation.
_WORDS_INSIDE = 4


@lru_cache(20_000)
def distinctive_keys(title: str) -> tuple[str, ...]:
    """A title's keys, unless any namesake could have used it, as `Poems` or `Фізика`."""
    keys = title_keys(title)
    is_common = not keys or is_generic(keys[0]) or is_collective(keys[0]) or names_only_a_genre(keys[0])
    is_common = is_common or word_set("title.discipline").issuperset(keys[0].split())
    return () if is_common else tuple(keys)


class Citations:
    def __init__(self, citations: Iterable[str]) -> None:
        self._parts: set[str] = set()
        wholes: list[str] = []
        for citation in citations:
            # What follows in brackets is what the source said, and no title.
            text = _LEAD.sub("", citation).partition(" (")[0]
            wholes += title_keys(text)
            for part in {text, text.rpartition(",")[0], *_BREAK.split(text)}:
                self._parts.update(title_keys(part))
        self._whole = f" {' | '.join(wholes)} "
        # A citation may cut a long title short.
        self._openings = tuple([part + " " for part in self._parts if part.count(" ") + 1 > _WORDS_INSIDE])

    def hold(self, title: str) -> bool:
        return any(
            key in self._parts
            or key.startswith(self._openings)
            or (key.count(" ") + 1 >= _WORDS_INSIDE and f" {key} " in self._whole)
            for key in distinctive_keys(title)
        )
