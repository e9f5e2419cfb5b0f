"""After any series of loads, a catalogue holds what a fresh conversion of the same records gives."""

from contextlib import closing
from itertools import product
from random import Random

import pytest
from pyoxigraph import RdfFormat, Store

import marcld
from marcld.catalog.load import triple_store
from marcld.catalog.reading import Reader
from marcld.graph.owners import HUBS
from tests.support import BASE, seeds, spelt_out

# Few values, so that the records keep meeting: as namesakes, editions, hosts and rivals for a number.
NAMES = [
    "$a Гай, Олена",
    "$a Гай, Олена, $d 1901-",
    "$a Гай, Олена, $d 1901-1988",
    "$a Гай, Олена, $d 1901-1950",
    "$a ГАЙ, Олена. $0 (DLC)n  00000001",
    "$a Гай, Олена. $0 (DLC)n  00000002",
    "$a Лісова, Олена. $0 (DLC)n  00000001",
    "$a Гай, О. $0 (DLC)n  00000002",
    "$a Hai, Olena",
    "$a Ліс, Іван",
    "$a Гай, О.",
    "$a Гай, О. П.",
]
TITLES = ["Степові криниці", "Степові криниці : $b Том про воду", "Море вогнів", "Вірші", "Stepovi krynytsi", "Вісник"]
RECORDS = 14


def random_record(random, number):
    name, title, other = random.choice(NAMES), random.choice(TITLES), random.randint(1, RECORDS)
    short = [title.partition(" :")[0] for title in TITLES]
    optional = [
        f"035 ## $a (OCoLC){random.randint(1, 8)}",
        f"240 10 $a {random.choice(short)}. $l English",
        f"600 14 {random.choice(NAMES)} $x Критика",
        f"600 14 {random.choice(NAMES[:4])}. $t {random.choice(short)} $x Критика",
        f"650 #4 $a {random.choice(['Степ', 'СТЕП', 'Море'])} $z Україна",
        f"700 1# {random.choice(NAMES)} $e перекладач",
        f"700 12 {random.choice(NAMES[:4])}. $t {random.choice(short)}",
        f"700 1# $i Адаптація (твору): {random.choice(NAMES[:4])}. $t {random.choice(short)}",
        f"{random.choice(['765', '773', '774', '775', '776', '780', '785'])} 00 $w {other}",
        f"776 08 $w (OCoLC){random.randint(1, 8)}",
        f"773 0# $t {random.choice(short)}",
        f"830 #0 $a Вісник ; $v 3 $w {other}",
        f"852 ## $p {random.randint(1, 3)}",
        f"LKR $a UP $b {other}\nLKR $a ITM $b {other}",
        "880 1# $6 100-01/(B $a Hai, Olena",
    ]
    lines = [
        f"LDR {random.choice(['nam'] * 6 + ['nas', 'dam'])}",
        f"SYS {number}",
        f"008 1990 {random.choice(['ukr', 'eng'])}",
    ]
    lines += [f"100 1# {name}"] * (random.random() < 0.8) + [f"245 10 $a {title}"]
    lines.append(random.choice(["300 ## $a 120 с.", "300 ## $a 120 с.", "300 ## $a 122 с.", "007 cr"]))
    return "\n".join(lines + [line for line in optional if random.random() < 0.18])


def record_of_namesakes(random, number):
    """Here nearly every record bears out, or withdraws, a join of two names."""
    forenames = ["О.", "О.", "О. П.", "Олена", "Олена Петрівна", "Елена Петровна", "Олег", "Олена, $d 1901-"]
    forenames += ["Олена Петрівна, $d 1901-1988", "Олена Іванівна, $d 1901-"]
    lines = [f"SYS {number}", "008 1990 ukr", f"100 1# $a Гай, {random.choice(forenames)}"]
    lines += [f"245 10 $a {random.choice(TITLES)}", "260 ## $a Київ : $b Абрис, $c 1990"]
    lines.append(f"300 ## $a {random.choice([120, 120, 340])} с.")
    if random.random() < 0.3:
        lines.append(
            random.choice(["505 0# $a Море вогнів -- Степові криниці", "502 ## $a Дис.", "502 ## $a Автореф."])
        )
    return "\n".join(
        lines + [f"{tag} $a Гай, {random.choice(forenames)}" for tag in ("600 14", "700 1#") if random.random() < 0.2]
    )


def random_group(random, number, make_record):
    """The records under one ID, by kind."""
    if random.random() < 0.15:
        kind, link = random.choice([("AD", "ADM"), ("HO", "HOL")])
        leader = "LDR nx-\n" if kind == "HO" else "LDR nam\nFMT AD\n"
        return kind, [
            f"{leader}SYS {number}\n852 ## $p {random.randint(1, 9)}\nLKR $a {link} $b {random.randint(1, RECORDS)}"
        ]
    return "BK", [make_record(random, number) for _ in range(1 + (random.random() < 0.1))]


def save(groups, path):
    path.write_text(spelt_out("\n\n".join(record for group in groups for record in group)), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("make_record", "seed"), [*product([random_record], seeds(3)), *product([record_of_namesakes], seeds(2))]
)
def test_a_catalogue_equals_a_fresh_conversion_after_every_load(make_record, seed, tmp_path):
    random, held, before = Random(seed), {}, {}
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        for step in range(12):
            numbers = random.sample(range(1, RECORDS + 1), RECORDS if step == 0 else random.randint(1, 3))
            changes = {
                (kind, number): group
                for number in numbers
                for kind, group in [random_group(random, number, make_record)]
            }
            if step % 5 == 4:
                catalog.rollback()
                held = before
            else:
                before, held = held, held | changes
                if step % 5 == 2:
                    del held[random.choice([key for key in held if key[0] == "BK"])]
                    catalog.load(save(held.values(), tmp_path / "all.txt"), whole=True, max_removed=100)
                else:
                    catalog.load(save(changes.values(), tmp_path / "changes.txt"), base=BASE)
            everything = list(held.values())
            random.shuffle(everything)
            marcld.convert(save(everything, tmp_path / "all.txt"), tmp_path / "fresh.nt", base=BASE)
            catalog.export(tmp_path / "exported.nt")
            fresh = sorted((tmp_path / "fresh.nt").read_bytes().splitlines())
            assert sorted((tmp_path / "exported.nt").read_bytes().splitlines()) == fresh
            assert len(fresh) == len(set(fresh)), "each triple has one owner"
    expected, reader = Store(), Reader(tmp_path / "catalog")
    expected.load(path=tmp_path / "fresh.nt", format=RdfFormat.N_TRIPLES)
    with reader.snapshot() as snapshot:
        assert set(snapshot.graph) == set(expected)
    reader.close()
    with marcld.Catalog(tmp_path / "fresh") as catalog:
        catalog.load(tmp_path / "all.txt", base=BASE)
    assert lists_of_works(tmp_path / "catalog") == lists_of_works(tmp_path / "fresh")


def lists_of_works(folder):
    """What is derived from works besides triples: their entries, the lists that have them, and the open pairs."""
    queries = (
        "SELECT * FROM entry WHERE path LIKE 'hub/%'",
        "SELECT listing.* FROM listing JOIN entry ON id = entry WHERE path LIKE 'hub/%'",
        "SELECT one, other, size, score, likeness FROM question WHERE queue = 'work'",
    )
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        return [sorted(snapshot.store.execute(query)) for query in queries]


def test_an_update_describes_again_only_the_works_of_a_block_that_changed(tmp_path, monkeypatch):
    def report(number, county):
        return [f"SYS {number}\n110 2# $a Survey\n245 10 $a Water resources : $b {county} county"]

    counties = ["Adams", "Brown", "Clark", "Darke", "Erie"]
    described, changed_triples = [], triple_store.changed_triples

    def noting(old, new, owners):
        described.extend(owners[HUBS])
        return changed_triples(old, new, owners)

    monkeypatch.setattr(triple_store, "changed_triples", noting)
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(save(map(report, range(1, 6), counties), tmp_path / "all.txt"), base=BASE)
        catalog.load(save([report(6, "Erie")], tmp_path / "night.txt"))
    assert len(described) == 1
