"""A scale stops comparing once the wanted score is out of reach, and never sooner."""

from itertools import product

import pytest

from marcld.graph.weighing import Scale

FINDINGS = {
    "title": ("proper", "run-on", "genre", "unlike"),
    "creator": ("person", "credited", "absent", None),
    "subtitle": ("same", "translated", "other", None),
    "category": ("no-text", "other", None),
}
SCALE = Scale("work", {name: lambda found, _, name=name: found[name] for name in FINDINGS})


@pytest.mark.parametrize("wanted", [SCALE.doubtful, SCALE.sure])
def test_a_pair_that_reaches_the_wanted_score_is_weighed_in_full(wanted):
    for words in product(*FINDINGS.values()):
        found = dict(zip(FINDINGS, words, strict=True))
        whole, cut = SCALE.weigh(found, None), SCALE.weigh(found, None, wanted)
        assert cut == whole or max(cut.score, whole.score) < wanted


def test_nothing_is_compared_after_the_wanted_score_is_out_of_reach():
    assert SCALE.signs({"title": "unlike"}, None, SCALE.doubtful) == ("title-unlike",)
