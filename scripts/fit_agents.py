"""Fits the weights in marcld/graph/weights/agent.toml.

Usage: python scripts/fit_agents.py RECORDS LABELS.csv.gz [MORE_RECORDS...] [--write]

RECORDS and LABELS are the California Digital Library's pairs of HathiTrust records. The authors of two records of one
edition are taken to be one person. In all the records, two headings with LC's numbers are one person if the numbers
are the same, and two if not. The numbers are then hidden. Only pairs that marcld would compare are fitted on.
"""

import sys
from collections import defaultdict

from corpus_facts import facts_in
from fit_editions import labelled_pairs
from fitting import Example, fit

from marcld.facts.headings.meeting import credits_of, surname_sounds
from marcld.graph.entities.evidence import SAME_AGENT, Namesake
from marcld.graph.entities.joining import meeting_keys
from marcld.graph.partition import likely_pairs
from marcld.names.identities import identities

LC = "id.loc.gov/authorities/names"


def without_numbers(form, credits):
    return Namesake({0: form._replace(authorities=(), things=(), book="")}, credits)


def numbered_pairs(records):
    credited = defaultdict(list)
    for rid, record in enumerate(records):
        for form in record.credited.values():
            if len(numbers := identities(form.authorities).get(LC, ())) == 1:
                credited[form.names, form.dates, min(numbers)].append(
                    (form, credits_of(rid, record.evidence, {0: form}))
                )
    numbers, persons = [], []
    for (_, _, number), uses in sorted(credited.items()):
        numbers.append(number)
        persons.append(without_numbers(uses[0][0], [credit for _, credits in uses for credit in credits]))
    # Those of one surname and initial too, so that the scale also sees the names that it must tell apart.
    for one, other in sorted(likely_pairs([{*meeting_keys(one), *one.form.short_names} for one in persons])):
        yield persons[one], persons[other], numbers[one] == numbers[other]


def authors_of_editions(pairs):
    for *records, is_same in pairs:
        if is_same and all(record.creator and record.creator.kind == "person" for record in records):
            one, other = (
                without_numbers(record.creator, credits_of(rid, record.evidence, {0: record.creator}))
                for rid, record in enumerate(records)
            )
            if not set(meeting_keys(one)).isdisjoint(meeting_keys(other)):
                yield one, other, True


def examples(pairs):
    for one, other, is_same in pairs:
        signs = SAME_AGENT.signs(one, other)
        # The same heading is one entity by definition.
        if "heading-same" not in signs and "heading-open" not in signs:
            yield Example(signs, is_same, min(surname_sounds(one.form), default=""))


if __name__ == "__main__":
    paired, labels, *more = [argument for argument in sys.argv[1:] if argument != "--write"]
    pairs = list(labelled_pairs(paired, labels))
    records = [*{record.identity.id: record for pair in pairs for record in pair[:2]}.values()]
    records += [record for path in more for record in facts_in(path)]
    fit(SAME_AGENT, examples([*authors_of_editions(pairs), *numbered_pairs(records)]))
