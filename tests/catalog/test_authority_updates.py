"""Authorities in a catalogue: an update equals a rebuild, touches little, and leaves old IRIs a way to the new."""

from contextlib import closing
from random import Random

import pytest

import marcld
from marcld.catalog.folder import Folder
from marcld.checks.finding import worded
from marcld.store.database import Store
from marcld.store.loads import catalogue
from marcld.store.review import findings
from marcld.store.review.findings import Queue
from tests.support import BASE, Graph, seeds, spelt_out

# Few values, so that authorities keep meeting each other and the books.
PERSONS = ["Гай, Олена, $d 1901-1988", "Гай, Олена", "Гай, О.", "Ліс, Іван, $d 1850-1900", "Hai, Olena", "Зоря, Лада"]
BODIES = ["Інститут степу", "Інститут моря", "ІС"]
TERMS = ["Степ", "Море", "Вода", "Криниці", "Природа"]
TITLES = ["Степові криниці", "Море вогнів", "Steppe wells"]
RECORDS = 12
ALL = slice(None)


def heading(random, kind, first):
    person, title = random.choice(PERSONS), random.choice(TITLES)
    return (
        first
        + {
            "person": f"00 1# $a {person}",
            "body": f"10 2# $a {random.choice(BODIES)}",
            "term": f"50 ## $a {random.choice(TERMS)}",
            "complex": f"50 ## $a {random.choice(TERMS)} $x {random.choice(TERMS[:2])}",
            "work": f"00 1# $a {random.choice(PERSONS[:2] + PERSONS[3:5])}. $t {title}",
        }[kind]
    )


def random_authority(random, number):
    kind = random.choice(["person", "person", "body", "term", "term", "term", "complex", "work"])
    lines = [f"LDR {random.choice(['nz-'] * 7 + ['dz-'])}", f"001 {number}", heading(random, kind, "1")]
    lines += [heading(random, kind, "4") for _ in range(random.randint(0, 2))]
    for _ in range(random.randint(0, 2)):
        other = random.choice([kind, kind, "person"])
        lines.append(heading(random, other, "5") + random.choice(["", " $w g", " $w h", " $w a", " $9 3"]))
    return "\n".join(lines)


def random_book(random, number):
    def cited():
        return random.choice(["", "", f" $9 {random.randint(1, RECORDS)}"])

    lines = [f"LDR {random.choice(['nam'] * 5 + ['dam'])}", heading(random, "person", "1") + cited()]
    lines.append(f"245 10 $a {random.choice(TITLES)}")
    kinds = random.sample(["person", "body", "term", "complex", "work"], random.randint(0, 2))
    return "\n".join([*lines, *(heading(random, kind, "6") + cited() for kind in kinds), f"999 ## $c {number} $d 1"])


def save(records, path):
    path.write_text(spelt_out("\n\n".join(records)), encoding="utf-8")
    return path


def stored_findings(folder):
    """Those that the loads have kept up to date."""
    with closing(Store.open(Folder(folder).database())) as store:
        found = [
            one
            for cause in findings.causes(store, Queue.FINDINGS, ALL)
            for one in findings.of_cause(store, Queue.FINDINGS, cause.code, cause.name, ALL)
        ]
    return comparable(worded(fault, place, "en") for fault, place, _ in found)


def comparable(found):
    return sorted((one.kind, one.record, one.code, one.message, one.fix) for one in found)


@pytest.mark.parametrize("seed", seeds(3))
def test_a_catalogue_equals_a_fresh_conversion_after_every_load(seed, tmp_path):
    random, held = Random(seed), {}
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        for step in range(9):
            # With odd seeds, the books come before any authority.
            makers = [random_book] if step == 0 and seed % 2 else [random_book, random_authority]
            count = RECORDS if step <= seed % 2 else random.randint(1, 2)
            changes = {
                (make, number): make(random, number)
                for make in makers
                for number in random.sample(range(1, RECORDS + 1), count if make is random_authority or not step else 1)
            }
            held |= changes
            catalog.load(save(changes.values(), tmp_path / "changes.txt"), base=BASE)
            everything = save(random.sample(list(held.values()), len(held)), tmp_path / "all.txt")
            marcld.convert(everything, tmp_path / "fresh.nt", base=BASE)
            catalog.export(tmp_path / "exported.nt")
            fresh = sorted((tmp_path / "fresh.nt").read_text(encoding="utf-8").splitlines())
            assert sorted((tmp_path / "exported.nt").read_text(encoding="utf-8").splitlines()) == fresh
            assert len(fresh) == len(set(fresh)), "each triple has one owner"
            checked = marcld.check(everything, base=BASE, lang="en").findings
            assert stored_findings(tmp_path / "catalog") == comparable(checked)
        graph = catalog.query("SELECT * { ?s ?p ?o }")
        assert len(list(graph)) == len(fresh)


FILE = """
    LDR nz-
    001 1
    100 1# $a Гай, Олена, $d 1901-1988

    LDR nz-
    001 2
    100 1# $a Лісова, Олена, $d 1901-1988

    100 1# $a Гай, Олена, $d 1901-1988. $9 1
    245 10 $a Мости.
    999 ## $c 1 $d 1

    100 1# $a Лісова, Олена, $d 1901-1988. $9 2
    245 10 $a Тунелі.
    999 ## $c 2 $d 2

    100 1# $a Дорош, Лев.
    245 10 $a Бджоли.
    999 ## $c 3 $d 3
"""
CHANGES = {
    "renamed": (
        "LDR cz-\n001 2\n100 1# $a Зоряна, Олена, $d 1901-1988\n400 1# $a Лісова, Олена, $d 1901-1988",
        "Зоряна",
    ),
    "merged": (
        "LDR dz-\n001 2\n100 1# $a Лісова, Олена, $d 1901-1988\n\n"
        "LDR cz-\n001 1\n100 1# $a Гай, Олена, $d 1901-1988\n400 1# $a Лісова, Олена, $d 1901-1988",
        "Гай",
    ),
}


@pytest.mark.parametrize(("lines", "surname"), CHANGES.values(), ids=CHANGES.keys())
def test_an_old_iri_leads_to_the_new_and_other_records_are_left_alone(write_lines, tmp_path, lines, surname):
    def author(catalog):
        catalog.export(tmp_path / "out.nt")
        graph = Graph(tmp_path / "out.nt")
        [iri] = graph.values("w:2 bf:contribution/bf:agent ?x")
        return iri.removeprefix(BASE), graph.values(f"<{iri}> rdfs:label ?x")

    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write_lines(FILE), base=BASE)
        old, _ = author(catalog)
        catalog.load(write_lines(lines))
        new, labels = author(catalog)
    assert labels == {f"{surname}, Олена, 1901-1988"}
    with closing(Store.open(Folder(tmp_path / "catalog").database())) as store:
        assert store.value("SELECT successor FROM retired WHERE path = ?", old) == new
        [change] = catalogue.changes_after(store, 1)
    assert f"{BASE}work/2".encode() in change.added
    assert f"{BASE}work/3".encode() not in change.added + change.removed


def test_a_harvested_deletion_of_an_authority_spares_the_book_with_its_number(write_lines, tmp_path):
    notice = tmp_path / "notice.xml"
    notice.write_text(
        '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords><record><header status="deleted">'
        "<identifier>oai:cat.example:authority:2</identifier><datestamp>2030-01-01</datestamp>"
        "</header></record></ListRecords></OAI-PMH>"
    )
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write_lines(FILE), base=BASE)
        summary = catalog.load(notice)
    found = [(record, code) for _, record, code, *_ in stored_findings(tmp_path / "catalog")]
    assert (summary.removed, summary.others, found) == ((), 1, [("2", "heading-dangling")])


def test_a_cut_off_authority_file_removes_nothing(write_lines, tmp_path):
    terms = [f"LDR nz-\n001 {number}\n150 ## $a Тема {number}" for number in range(1, 31)]
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        assert catalog.load(write_lines("\n\n".join(terms)), base=BASE).authorities == 30
        with pytest.raises(marcld.InputError, match="25 of the 30 authority records"):
            catalog.load(write_lines("\n\n".join(terms[:5])), whole=True)


def test_a_setting_lets_in_what_is_withheld_of_the_living_and_takes_it_out_again(write_lines, tmp_path):
    lines = """
        LDR nz-
        001 1
        100 1# $a Зоряна, Лада, $d 1984-
        370 ## $e Таємне
        400 1# $a Таємна, Оксана, $d 1984-

        100 1# $a Зоряна, Лада, $d 1984-
        245 10 $a Вірші.
    """

    def effects(settings):
        (tmp_path / "marcld.toml").write_text(settings)
        change = catalog.load(config=tmp_path / "marcld.toml").reconfigured
        catalog.export(tmp_path / "out.nt")
        text = (tmp_path / "out.nt").read_text(encoding="utf-8")
        return change.fields_published, change.fields_hidden, "Таємна" in text, "Таємне" in text

    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write_lines(lines), base=BASE)
        assert effects('publish = ["370", "400"]') == (2, 0, True, True)
        assert effects('publish = ["370", "400"]\nwithhold = ["37X"]') == (0, 1, True, False)
        assert effects("") == (0, 1, False, False)


def test_a_load_says_which_kind_of_record_it_means(cli, write_lines):
    def term(number, year, leader="nz-"):
        return f"LDR {leader}\n001 {number}\n005 {year}0101000000.0\n150 ## $a Тема {number}\n\n"

    cli("load", write_lines(term(1, 2020) + term(2, 2020) + term(3, 2020)), "--catalog", "catalog")
    changes = write_lines(term(1, 2019) + term(2, 2021) + term(3, 2021, "dz-") + "001 2\n245 00 $a Степ")
    result = cli("load", changes, "--catalog", "catalog", "--dry-run")
    assert result.stdout.splitlines() == ["added 2", "changed authority/2", "removed authority/3"]
    assert "Authority records: 0 added, 1 changed, 1 removed." in result.stderr
    assert "authority/1" in result.stderr
    assert "holdings" not in result.stderr
    forced = cli("load", changes, "--catalog", "catalog", "--dry-run", "--replace", "authority/1")
    assert "changed authority/1" in forced.stdout
