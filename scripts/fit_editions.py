"""Fits the weights in marcld/graph/weights/edition.toml.

Usage: python scripts/fit_editions.py RECORDS LABELS.csv.gz [--write]

The input is the California Digital Library's pairs of HathiTrust records, each labelled as one edition or not.
A pair of one edition that marcld would never compare is left out, and counted.
"""

import csv
import gzip
import sys

from corpus_facts import facts_in
from fitting import Example, fit

from marcld.facts.packing import hash_key
from marcld.facts.record.edition import edition_keys, read_edition
from marcld.graph.editions.pairing import pairs_among
from marcld.graph.editions.scale import EDITION
from marcld.store.editions import EditionCandidate


def labelled_pairs(records, labels):
    # CID holds the answer.
    facts = {one.identity.id: one for one in facts_in(records, without={"CID"})}
    with gzip.open(labels, "rt", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if row["id1"] in facts and row["id2"] in facts:
                yield facts[row["id1"]], facts[row["id2"]], row["label"] == "1"


def candidate(facts):
    keys = list(map(hash_key, edition_keys(facts.public, facts.evidence)))
    return EditionCandidate(0, "", facts.public, facts.evidence, keys)


def examples(pairs):
    unmet = 0
    for one, other, is_same in pairs:
        if is_same and not pairs_among([candidate(one), candidate(other)])[1]:
            unmet += 1
        else:
            signs = EDITION.signs(read_edition(one.public, one.evidence), read_edition(other.public, other.evidence))
            yield Example(signs, is_same, one.identity.id)
    print(f"{unmet} pairs of one edition are never compared.")


if __name__ == "__main__":
    fit(EDITION, examples(labelled_pairs(*sys.argv[1:3])), even=0)
