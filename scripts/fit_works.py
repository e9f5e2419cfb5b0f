"""Fits the weights in marcld/graph/weights/work.toml.

Usage: python scripts/fit_works.py RECORDS... [--write]

It learns from the records that have a uniform title. Two are one work if those titles agree, and two if they plainly
differ. Titles that nearly agree are left out, since one is mostly a slip. Each pair that marcld would compare is
weighed with the uniform title hidden in one record, in the other, and in both.
"""

import sys
from itertools import product

from corpus_facts import facts_in
from fitting import Example, fit

from marcld.graph.partition import likely_pairs
from marcld.graph.works.cluster import Cluster, Member
from marcld.graph.works.cognates import cognate_pairs
from marcld.graph.works.meeting import meeting_keys
from marcld.graph.works.scale import WORK
from marcld.model.entities import Agent
from marcld.names.likeness import similarity

UNIFORM = {"130", "240"}
PLAINLY_DIFFERENT = 70


def member_of(number, record):
    """A record by itself, with no editions or links, and with its creator known by the heading alone."""
    form, agent = record.creator, None
    if form:
        agent = Agent(form.labels[0][0], form.name, form.dates, form.short_names, (), (), form.attribution)
    member = Member(number, str(number), record.evidence, f"{form.names[0]}|{form.dates}" if form else "", agent)
    member.cluster = Cluster(member)
    return member


def labelled_members(paths):
    """Each record that has a uniform title, as it is and with that hidden."""
    found = []
    for path in paths:
        both = facts_in(path, having=UNIFORM), facts_in(path, without=UNIFORM, having=UNIFORM)
        for record, hidden in zip(*both, strict=True):
            if record.evidence.uniform:
                found.append((member_of(len(found), record), member_of(len(found), hidden)))
    return found


def compared_pairs(versions):
    members = [member for both in versions for member in both]
    keys = (meeting_keys(member.evidence, member.names) for member in members)
    pairs = [*((members[one], members[other]) for one, other in likely_pairs(keys)), *cognate_pairs(members)]
    return sorted({tuple(sorted((one.number, other.number))) for one, other in pairs if one.number != other.number})


def examples(versions):
    for one, other in compared_pairs(versions):
        (ours, our_hidden), (theirs, their_hidden) = versions[one], versions[other]
        likeness = max(similarity(*titles) for titles in product(ours.evidence.uniform, theirs.evidence.uniform))
        if likeness == 100 or likeness < PLAINLY_DIFFERENT:
            for pair in ((ours, their_hidden), (our_hidden, theirs), (our_hidden, their_hidden)):
                signs = WORK.signs(*pair)
                # Some met only through the title that is now hidden.
                if "title-unlike" not in signs:
                    yield Example(signs, likeness == 100, min(ours.evidence.uniform + theirs.evidence.uniform))


if __name__ == "__main__":
    paths = [argument for argument in sys.argv[1:] if argument != "--write"]
    fit(WORK, examples(labelled_members(paths)), even=(WORK.doubtful + WORK.sure) / 2)
