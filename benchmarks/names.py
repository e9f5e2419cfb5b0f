"""Precision and recall of `reconcile` on personal names, against the $0 that cataloguers gave them.

    python benchmarks/names.py [CORPUS] [--seed N] [--show]

Each LC name in the corpus becomes an authority record, and a quarter of these are withheld. An authority cites
the title of one of the person's records if there are several, and that record is then not tried. The headings of
the other records lose their $0, and are varied as catalogues vary them. A trial is one person in one written form.
"""

import argparse
import random
import re
import tempfile
import time
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from marcld.facts.decisions import match_key
from marcld.facts.headings.forms import read_heading
from marcld.files.matches_file import ACCEPTED, REVIEW, read_match_rows
from marcld.model.record import Record, join_subfields, split_subfields
from marcld.pipeline.options import Options
from marcld.pipeline.reconcile import MatchingRequest, reconcile_files
from marcld.records.reading import read_records
from marcld.records.writing import record_writer
from marcld.text.folding import fold
from marcld.vocab.authority_uris import read_identifier

SETS = ("gpo-geo", "gpo-monthly", "nyu-aco", "psu", "folio")
WITHHELD = 0.25


class Occurrence(NamedTuple):
    indicators: str
    name: tuple[tuple[str, str], ...]
    title: str
    fixed_field: str


def occurrences(corpus):
    """By LC's number for the person."""
    found = defaultdict(list)
    for record in read_records([str(corpus / name) for name in SETS]):
        first = dict(reversed(record.fields)) if isinstance(record, Record) else {}
        title = dict(split_subfields(first.get("245", ""))).get("a", "").rstrip(" /:;=.,")
        for tag, content in record.fields if title else ():
            subfields = split_subfields(content) if tag in ("100", "600", "700") and content[0] in "01" else []
            uris = [read_identifier(value) for code, value in subfields if code == "0"]
            name = tuple((code, value.strip()) for code, value in subfields if code in "abcdq")
            is_plain = name and not any(code in "tvxyzk" for code, _ in subfields)
            if is_plain and len(uris) == 1 and "/authorities/names/" in uris[0]:
                found[uris[0].rpartition("/")[2]].append(
                    Occurrence(content[0] + " ", name, title, first.get("008", ""))
                )
    return found


def capitals(name):
    return tuple(
        (code, re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text)).upper()) for code, text in name
    )


def without(codes):
    return lambda name: tuple(subfield for subfield in name if subfield[0] not in codes)


def open_dates(name):
    return tuple((code, re.sub(r"(\d{4}-)\d{4}\.?", r"\1", text) if code == "d" else text) for code, text in name)


def with_forenames(change):
    def vary(name):
        surname, _, forenames = dict(name).get("a", "").partition(", ")
        if not forenames.strip(" ,."):
            return name
        return (("a", f"{surname}, {' '.join(change(forenames.rstrip(',').split()))},"), *without("aq")(name))

    return vary


def initials(words):
    return [word[0] + "." for word in words]


VARIATIONS = {
    "as written": lambda name: name,
    "capitals, no accents": capitals,
    "no dates": without("d"),
    "no year of death": open_dates,
    "no fuller form": without("q"),
    "middle initials": with_forenames(lambda words: words[:1] + initials(words[1:])),
    "no middle name": with_forenames(lambda words: words[:1]),
    "initials only": with_forenames(initials),
}


def build(people, chance):
    """The authority records, the bibliographic records, and the trials as (number, key, words) with their variation."""
    authorities, records, trials = {}, [], {}
    for number, found in sorted(people.items()):
        established = max(found, key=lambda occurrence: len(fold(" ".join(text for _, text in occurrence.name))))
        fields = [("001", number), ("100", join_subfields(established.indicators, established.name))]
        if len(found) > 1:
            fields.append(("670", join_subfields("  ", [("a", found.pop(chance.randrange(len(found))).title)])))
        if chance.random() >= WITHHELD:
            authorities[number] = Record("00000nz  a2200000n  4500", fields)
        for occurrence in found:
            # Only the variations that change this name are in the draw.
            forms = {words(occurrence.name): ("as written", occurrence.name)}
            for variation, vary in VARIATIONS.items():
                name = vary(occurrence.name)
                forms.setdefault(variation if vary is capitals else words(name), (variation, name))
            variation, name = chance.choice(list(forms.values()))
            heading = join_subfields(occurrence.indicators, name)
            if stored := read_heading("100" + unicodedata.normalize("NFC", heading)):
                trials.setdefault((number, match_key(stored[-1].form), words(name)), variation)
                fields = [("001", str(len(records) + 1)), ("008", occurrence.fixed_field or " " * 40), ("100", heading)]
                title = join_subfields("10", [("a", occurrence.title)])
                records.append(Record("00000nam a2200000 i 4500", [*fields, ("245", title)]))
    return authorities, records, trials


def words(name):
    return fold(" ".join(text for _, text in name))


def save(records, path):
    with path.open("wb") as file, record_writer(file, "iso2709") as writer:
        for record in records:
            writer.write(record)
    return str(path)


def reconciled(authorities, records):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        request = MatchingRequest(str(folder / "m.csv"), [save(authorities.values(), folder / "a.mrc")], cache=name)
        reconcile_files(Options(save(records, folder / "b.mrc")), request)
        return read_match_rows(request.output)


def report(method, answers, authorities):
    """`answers` has the number that the method gave for each trial, or None."""
    right = sum(answer == trial[0] for trial, answer in answers.items())
    wrong = sum(answer not in (None, trial[0]) for trial, answer in answers.items())
    possible = sum(trial[0] in authorities for trial in answers)
    precision, recall = right / max(1, right + wrong), right / max(1, possible)
    print(f"{method:28} precision {precision:.4f}  recall {recall:.4f}  right {right:5,}  wrong {wrong:3,}")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", nargs="?", type=Path, default=Path(__file__).resolve().parents[2] / "shared/corpus")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", action="store_true", help="list the wrong matches, and why others went to review")
    arguments = parser.parse_args()
    people = occurrences(arguments.corpus)
    authorities, records, trials = build(people, random.Random(arguments.seed))
    wall, cpu = time.perf_counter(), time.process_time()
    rows = reconciled(authorities, records)
    print(f"{len(people):,} persons, {len(authorities):,} authorities, {len(trials):,} trials", end="; ")
    print(f"{time.perf_counter() - wall:.1f} s wall, {time.process_time() - cpu:.1f} s CPU")

    holders = defaultdict(list)
    for number, record in authorities.items():
        holders[words(split_subfields(record.fields[1][1]))].append(number)
    report("exact matching", {t: holders[t[2]][0] if len(holders[t[2]]) == 1 else None for t in trials}, authorities)
    accepted = {row.key: row for row in rows if row.decision == ACCEPTED}
    answers = {t: accepted[t[1]].authority.rpartition("/")[2] if t[1] in accepted else None for t in trials}
    report("marcld", answers, authorities)
    for variation in VARIATIONS:
        report(f"  {variation}", {t: answer for t, answer in answers.items() if trials[t] == variation}, authorities)
    offered = {(row.authority.rpartition("/")[2], row.key) for row in rows if row.decision in (ACCEPTED, REVIEW)}
    possible = [trial for trial in trials if trial[0] in authorities]
    print(f"accepted or offered for review: {sum(trial[:2] in offered for trial in possible) / len(possible):.4f}")
    if arguments.show:
        for trial, answer in answers.items():
            if answer not in (None, trial[0]):
                row = accepted[trial[1]]
                print(f"wrong: {row.heading} ({trial[0]}) -> {row.candidate} ({answer}). {row.reason}")
        doubts = Counter(row.reason.rpartition("But ")[2][:45] for row in rows if row.decision == REVIEW)
        print(*(f"{count:5,} {doubt}" for doubt, count in doubts.most_common(10)), sep="\n")


if __name__ == "__main__":
    main()
