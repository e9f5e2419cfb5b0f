"""Fits the weights of a scale to labelled pairs. Each `fit_*.py` gathers its pairs and calls `fit`.

The method is logistic regression, with a pull towards zero. A score of `even`, by default `doubtful`, stands for even
odds, and each point more multiplies them by e.

Only the weights under [fitted] change; those under [judged] are for signs that the
corpus has too seldom. Two thirds of the pairs are fitted on, and the other third checks the result.
"""

import math
import re
import sys
import zlib
from collections import Counter
from typing import NamedTuple

PULL, ROUNDS = 0.5, 300


class Example(NamedTuple):
    signs: tuple[str, ...]  # from Scale.signs
    is_same: bool
    # Pairs of one group, such as one author's, are all fitted on or all held out.
    group: str


def fit(scale, examples, even=None):
    """Prints the weights and their figures. With --write on the command line, saves the weights too."""
    parts = {"fitted on": Counter(), "held out": Counter()}
    for signs, is_same, group in examples:
        parts["fitted on" if zlib.crc32(group.encode()) % 3 else "held out"][signs, is_same] += 1
    fitted = _regress(scale, parts["fitted on"], scale.doubtful if even is None else even)
    scale.refit(fitted)
    text = scale.file.read_text(encoding="utf-8")
    for sign, weight in scale.weights.items():
        same, other = (
            sum(count for (signs, is_same), count in parts["fitted on"].items() if sign in signs and is_same == label)
            for label in (True, False)
        )
        print(f"{sign:28}{weight:6}  {'fitted' if sign in fitted else 'judged'}  same {same:6}  different {other:6}")
        if sign in fitted:
            text = re.sub(rf"(?m)^{sign} = \S+", f"{sign} = {weight}", text)
    for name, part in parts.items():
        print(f"{name}: {part.total()} pairs; {_figures(scale, part)}")
    if "--write" in sys.argv:
        scale.file.write_text(text, encoding="utf-8")


def _regress(scale, counts, even):
    """Newton's method, one weight at a time."""
    rows = [(signs, is_same, count) for (signs, is_same), count in counts.items() if scale.forbidding.isdisjoint(signs)]
    weights = dict.fromkeys(scale.fitted, 0.0)
    odds = [sum(scale.weights[sign] for sign in signs if sign not in weights) - even for signs, _, _ in rows]
    having = {sign: [at for at, (signs, _, _) in enumerate(rows) if sign in signs] for sign in weights}
    for _ in range(ROUNDS):
        for sign, places in having.items():
            slope, curve = -PULL * weights[sign], PULL
            for at in places:
                chance, (_, is_same, count) = 1 / (1 + math.exp(-odds[at])), rows[at]
                slope += count * (1 - chance if is_same else -chance)
                curve += count * chance * (1 - chance)
            step = max(-1, min(1, slope / curve))
            weights[sign] += step
            for at in places:
                odds[at] += step
    return {sign: round(weight, 1) + 0.0 for sign, weight in weights.items()}


def _figures(scale, counts):
    found = Counter()
    for (signs, is_same), count in counts.items():
        weighed = scale.weigh_signs(signs)
        found["all", is_same] += count
        if weighed.is_sure:
            found["sure", is_same] += count
        if weighed.is_sure or weighed.is_doubtful:
            found["with the doubtful", is_same] += count
    return "; ".join(
        f"{name}: precision {found[name, True] / max(1, found[name, True] + found[name, False]):.4f},"
        f" recall {found[name, True] / max(1, found['all', True]):.4f}"
        for name in ("sure", "with the doubtful")
    )
