"""Weighs the evidence that two things are one: editions, agents and works are all decided here.

A scale has named comparisons. Each gives a word for what it found, such as `same` or `other`, or None where
either side is silent. The name and the word make a *sign*, such as `title-same`. The weight of each sign is in
`weights/SCALE.toml`, and its wording is the message `SCALE.SIGN`.
"""

import tomllib
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from enum import StrEnum
from functools import lru_cache
from math import inf
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from marcld.messages import say
from marcld.model.facts import Verdict

T = TypeVar("T")

# Scores are rounded to tenths, so a sum that is short by less than this may still be enough.
_ROUNDING = 0.1


class Certainty(StrEnum):
    SURE = "same"
    DOUBTFUL = "doubtful"
    APART = "apart"


class Weighed(NamedTuple):
    """What a scale makes of one pair."""

    certainty: Certainty
    score: float  # without the signs that forbid
    # Message keys, in the order of the comparisons.
    reasons: tuple[str, ...]
    # Whether a plain contradiction forbids a join, also one through others.
    is_forbidden: bool = False

    @property
    def is_sure(self) -> bool:
        return self.certainty is Certainty.SURE

    @property
    def is_doubtful(self) -> bool:
        return self.certainty is Certainty.DOUBTFUL


class Scale(Generic[T]):
    """Named comparisons of two things of one kind, with the weights of what they find."""

    def __init__(self, name: str, comparisons: Mapping[str, Callable[[T, T], str | None]]) -> None:
        self.name, self._comparisons = name, comparisons
        self.file = Path(__file__).parent / "weights" / f"{name}.toml"
        table = tomllib.loads(self.file.read_text(encoding="utf-8"))
        self.sure: float = table["sure"]
        self.doubtful: float = table["doubtful"]
        self.forbidding = frozenset[str](table["forbidding"])
        # Signs that leave a pair doubtful at best, whatever else speaks for it.
        self.doubting = frozenset[str](table.get("doubting", ()))
        self.fitted: dict[str, float] = table["fitted"]
        self.weights: dict[str, float] = self.fitted | table["judged"]
        self._most_after = self._most_after_each()
        # Most pairs have the signs of an earlier one.
        self._weighed_before = lru_cache(2000)(self.weigh_signs)

    def refit(self, fitted: Mapping[str, float]) -> None:
        self.weights |= fitted
        self._most_after = self._most_after_each()
        self._weighed_before.cache_clear()

    def _most_after_each(self) -> dict[str, float]:
        """For each comparison, the most that the later ones can add to a score."""
        most, total = {}, _ROUNDING
        for name in reversed(list(self._comparisons)):
            most[name] = total
            total += max([0, *(weight for sign, weight in self.weights.items() if sign.startswith(f"{name}-"))])
        return most

    def signs(self, one: T, other: T, wanted: float = -inf) -> tuple[str, ...]:
        """What the comparisons find, up to the first sign that forbids, or that puts the wanted score out of reach."""
        found, score = [], 0.0
        for name, compare in self._comparisons.items():
            if word := compare(one, other):
                found.append(sign := f"{name}-{word}")
                score += self.weights.get(sign, 0)
                if sign in self.forbidding or score + self._most_after[name] < wanted:
                    break
        return tuple(found)

    def speaks_against(self, sign: str) -> bool:
        """A fitted weight may be a little below zero for a sign of agreement, which another sign implies."""
        return sign in self.forbidding or sign in self.doubting or self.weights.get(sign, 0) <= -0.5

    def weigh(self, one: T, other: T, wanted: float = -inf) -> Weighed:
        """Of a pair that falls short of the wanted score, only that is certain: its reasons may be incomplete."""
        return self._weighed_before(self.signs(one, other, wanted))

    def weigh_signs(self, signs: tuple[str, ...]) -> Weighed:
        score = round(sum(self.weights[sign] for sign in signs if sign not in self.forbidding), 1)
        reasons = tuple(f"{self.name}.{sign}" for sign in signs)
        if not self.forbidding.isdisjoint(signs):
            return Weighed(Certainty.APART, score, reasons, is_forbidden=True)
        if score >= self.sure and self.doubting.isdisjoint(signs):
            return Weighed(Certainty.SURE, score, reasons)
        return Weighed(Certainty.DOUBTFUL if score >= self.doubtful else Certainty.APART, score, reasons)


def overlap(ours: Collection[Hashable], theirs: Collection[Hashable]) -> str | None:
    """The commonest comparison: `same` if two sides share a value, and `other` if both have only their own."""
    if not (ours and theirs):
        return None
    fewer, more = (ours, theirs) if len(ours) <= len(theirs) else (theirs, ours)
    return "same" if any(map(more.__contains__, fewer)) else "other"


def verdict_on(ours: Collection[Verdict], theirs: Collection[Verdict]) -> str | None:
    """What the decisions say of two sides."""
    if not (ours and theirs):
        return None
    fewer, more = sorted((ours, theirs), key=len)
    if any(side and (row, 3 - side) in more for row, side in fewer):
        return "other"
    return "same" if any(not side and (row, side) in more for row, side in fewer) else None


def in_words(reasons: Iterable[str]) -> str:
    """Reasons as a cataloguer reads them. Each is a sentence."""
    return " ".join(map(say, reasons))
