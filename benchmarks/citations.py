"""Precision and recall of hosts that are cited in words.

    python benchmarks/citations.py [CORPUS] [--seed N] [--show]

Real: each linking field of the corpus whose number leads to a serial, or to a host by 773, becomes the 773 of a new
part, without its numbers. It is tried as the record has it, and with its title abbreviated by rule. The year is
drawn from the host's run. Records that 776 joins, or that share heading, title and first decade, are one serial in
several carriers, and only the first is kept.
A link whose heading and title are exactly another host's than its number's has no known answer, and is set aside.
Generated: Ukrainian bulletins of universities that share towns, kinds and series, cited as ДСТУ has it.
In both, a quarter of the hosts are left out, and any edge from their parts is wrong.
"""

import argparse
import random
import re
import tempfile
from collections import Counter
from itertools import product
from pathlib import Path

import marcld
from marcld.facts.record.numbers import LC, number_of, read_numbers
from marcld.model.record import Record, join_subfields, split_subfields
from marcld.records.reading import read_records
from marcld.records.writing import record_writer
from marcld.text.folding import loose
from marcld.text.titles import title_key
from marcld.text.years import first_year

SETS = ("gpo-geo", "gpo-monthly", "nyu-aco", "psu", "thomas-mann")
LEFT_OUT = 0.25
HOST_TAGS = re.compile("008|022|1..|2[1-6].|362|500|588|710")
SMALL_WORDS = {"the", "a", "an", "of", "and", "for", "in", "on", "to", "at", "&"}
TOWNS = {
    "Київського": "Київ", "Харківського": "Харків", "Херсонського": "Херсон", "Чернівецького": "Чернівці",
    "Чернігівського": "Чернігів", "Черкаського": "Черкаси", "Луцького": "Луцьк", "Луганського": "Луганськ",
    "Львівського": "Львів", "Кіровоградського": "Кіровоград", "Бердянського": "Бердянськ", "Глухівського": "Глухів",
}  # fmt: skip
# A cataloguer keeps enough of a word to tell it from its neighbour.
FIXED_FORMS = {
    "університету": "ун-ту", "технологічного": "технол.", "Чернівецького": "Чернів.", "Чернігівського": "Черніг.",
}  # fmt: skip
KINDS = ("", "педагогічного ", "технічного ", "технологічного ", "аграрного ")
SERIES = ("Філологія", "Філософія", "Історія", "Економіка", "Екологія")
EDGE = re.compile(r"/work/part-(\d+)> <[^>]*/partOf> <[^>]*/work/([^>#]+)>")


def cut(word, chance):
    """A word cut before a vowel, as both ISO 4 and ДСТУ 3582 cut it."""
    if word in FIXED_FORMS:
        return FIXED_FORMS[word]
    ends = [found.end() for found in re.finditer("[^aeiouyаеєиіїоуюяь](?=[aeiouyаеєиіїоуюя]..)", word)]
    ends = [end for end in ends if end > 3]
    return f"{word[: chance.choice(ends[:2])]}." if word.isalpha() and ends else word


def abbreviated(title, chance):
    title, bracket, qualifier = title.rstrip(" .,").partition(" (")
    words = [word for word in title.split() if word.lower() not in SMALL_WORDS]
    # A title of one word is never abbreviated.
    return (" ".join(cut(word, chance) for word in words) if len(words) > 1 else title) + bracket + qualifier


def numbers(record, tag, code):
    values = [
        value for found, text in record.fields if found == tag for at, value in split_subfields(text) if at == code
    ]
    found = (
        [number_of(LC, value) for value in values] if tag == "010" else [n for v in values for n in read_numbers(v)[0]]
    )
    return {number.key for number in found if number and number.agency}


def description(fields):
    """A serial's heading, title and first decade, which its records in print, on film and online share."""
    fields = dict(fields)
    heading = [value for code, value in split_subfields(fields.get("110", "")) if code in "ab"]
    title = [value for code, value in split_subfields(fields.get("245", "")) if code in "anp"]
    return loose(" ".join(heading)), title_key(" ".join(title)), fields.get("008", "")[7:10]


def year_of_a_part(fields, chance):
    """A year in which a serial surely came out: of its run, or that of the issue which was described."""
    first, last = (dict(fields).get("008", "")[at : at + 4] for at in (7, 11))
    if first == "9999":
        return None
    if (first + last).isdigit():
        return chance.randint(int(first), max(int(first), min(int(last), 2020)))
    notes = [text for tag, text in fields if tag in ("362", "588") or (tag == "500" and "escription based" in text)]
    return int(first) if first.isdigit() else first_year(" ".join(notes).partition("viewed")[0])


def real_trials(corpus, chance):
    """The hosts by ID, and each trial's kind, subfields and right host."""
    read = [record for record in read_records([str(corpus / name) for name in SETS]) if isinstance(record, Record)]
    cited = set().union(*(numbers(record, "773", "w") for record in read))
    hosts, host_of = {}, {}
    for record in read:
        own = numbers(record, "035", "a") | numbers(record, "010", "a")
        if own and (record.leader[7] in "si" or own & cited):
            same = own | numbers(record, "776", "w") | {"|".join(description(record.fields))}
            name = next((host_of[key] for key in sorted(same) if key in host_of), f"real-{len(hosts)}")
            hosts.setdefault(name, (record.leader, [field for field in record.fields if HOST_TAGS.fullmatch(field[0])]))
            host_of |= dict.fromkeys(same, name)
    trials, belied = {}, set()
    names = {name: description(fields)[:2] for name, (_, fields) in hosts.items()}
    for tag, text in (field for record in read for field in record.fields if "760" <= field[0] <= "787"):
        subfields = split_subfields(text)
        keys = [number.key for code, value in subfields if code == "w" for number in read_numbers(value)[0]]
        named = {host_of[key] for key in keys if key in host_of}
        words = tuple((code, value) for code, value in subfields if code in "astb")
        if tag != "776" and len(named) == 1 and "t" in dict(words) and (words, *named) not in trials:
            said = loose(dict(words).get("a", "")), title_key(dict(words)["t"])
            if said != names[min(named)] and said in names.values():
                belied.add(words)
                continue
            year = year_of_a_part(hosts[min(named)][1], chance)
            trials[words, *named] = [("g", f"{year}, p. 5-9")] if year else []
    print(f"{len(belied)} citations are set aside: their words are exactly those of another record than their number's")
    found = []
    for (words, host), place in trials.items():
        short = [(code, abbreviated(value, chance) if code == "t" else value) for code, value in words]
        found += [("real, as cited", [*words, *place], host), ("real, abbreviated", [*short, *place], host)]
    return hosts, found


def generated_trials(chance):
    hosts, trials = {}, []
    for (adjective, town), kind, series in product(TOWNS.items(), KINDS, ("", *SERIES)):
        name, place = f"generated-{len(hosts)}", chance.choice([town, {"Київ": "К.", "Харків": "Х."}.get(town, town)])
        body = f"{adjective} національного {kind}університету"
        if series:
            title = [("a", f"Вісник {body} імені Лева Дороша."), ("p", f"Серія: {series}")]
            short = f"{abbreviated(f'Вісник {body}', chance)}{chance.choice(['', ' ім. Л. Дороша'])}. Сер.: {series}"
            forms = [f"Вісник {body} імені Лева Дороша. Серія «{series}»", short]
        else:
            nominative = body.replace("ого", "ий").removesuffix("у")
            title = [("a", "Наукові записки /"), ("c", nominative)]
            forms = [
                f"Наукові записки / {nominative}",
                f"Наук. зап. / {abbreviated(body, chance).replace('-ту', '-т')}",
            ]
        fields = [("245", join_subfields("00", title)), ("260", join_subfields("  ", [("a", town)]))]
        hosts[name] = ("00000nas a2200000 i 4500", fields)
        for form in forms:
            tail = chance.choice([f". – {place}, 2012. – Вип. 9. – С. 3–8.", ". 2012. № 9. С. 3–8."])
            trials.append(("generated", [("t", form + tail)], name))
    return hosts, trials


def edges(hosts, trials):
    """The host that each trial's part was given, by the trial's position."""
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "records.xml"), Path(folder, "graph.nt")
        with source.open("wb") as file, record_writer(file, "marcxml") as writer:
            for name, (leader, fields) in hosts.items():
                writer.write(Record(leader, [("001", name), *fields]))
            for at, (_, subfields, _) in enumerate(trials):
                fields = [("001", f"part-{at}"), ("773", join_subfields("0 ", subfields))]
                writer.write(Record("00000naa a2200000 i 4500", fields))
        marcld.convert(source, output, jobs=1)
        return {int(at): host for at, host in EDGE.findall(output.read_text(encoding="utf-8"))}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", type=Path, default=Path(__file__).resolve().parents[2] / "shared/corpus")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", action="store_true", help="print each wrong or missing edge")
    arguments = parser.parse_args()
    chance = random.Random(arguments.seed)
    (real, trials), (generated, more) = real_trials(arguments.corpus, chance), generated_trials(chance)
    hosts = {name: host for name, host in (real | generated).items() if chance.random() >= LEFT_OUT}
    trials += more
    found, counts = edges(hosts, trials), Counter()
    for at, (kind, subfields, host) in enumerate(trials):
        facts = {"trials": True, "wanted": host in hosts, "made": at in found, "right": found.get(at) == host}
        counts.update((row, fact) for row in (kind, "all") for fact, holds in facts.items() if holds)
        if arguments.show and found.get(at) != (host if host in hosts else None):
            titles = [dict((real | generated)[name][1]).get("245") for name in (host, found.get(at)) if name]
            print("wrong" if at in found else "missed", subfields, *titles, sep=" | ")
    for kind in (*dict.fromkeys(kind for kind, *_ in trials), "all"):
        right = counts[kind, "right"]
        precision, recall = right / counts[kind, "made"], right / counts[kind, "wanted"]
        print(f"{kind:18} {counts[kind, 'trials']:5} citations  precision {precision:.3f}  recall {recall:.3f}")


if __name__ == "__main__":
    main()
