"""What a library that catalogues in UNIMARC gets from each command."""

import csv
import shutil
import subprocess
from pathlib import Path

import pymarc
import pytest

import marcld
from marcld.model.errors import InputError, UsageError
from tests.support import BASE, Graph

EXAMPLE = Path(__file__).parent.parent / "examples/ukrmarc.txt"
PRIVATE = ("35 грн", "35.00", "Книгарня", "Перевірити", "Коваль", "Сховище")


def record(number, lines, kind="nam0"):
    general = "100 ## $a 20200101d1999    u  y0ukry50      ca"
    return f"LDR -----{kind}-22------i-450-\n001 {number}\n{general}\n{lines}\n\n"


def configured(tmp_path, text):
    (tmp_path / "marcld.toml").write_text(text, encoding="utf-8")
    return tmp_path / "marcld.toml"


def test_the_example_is_linked_counted_and_keeps_its_secrets(tmp_path):
    summary = marcld.convert(EXAMPLE, tmp_path / "out.nt", base=BASE)
    graph = Graph(tmp_path / "out.nt")
    assert (summary.read, summary.converted, summary.unimarc) == (5, 5, 5)
    assert summary.unmapped == {"010$9": 1, "801$c": 1, "907": 1, "952": 1}
    assert [text for text in PRIVATE if text in graph.text or text not in EXAMPLE.read_text(encoding="utf-8")] == []
    assert graph.holds("w:4 bf:partOf w:3")
    assert graph.values("w:4 bf:relation/bf:part ?x") == {"№ 4, С. 3-9"}
    assert graph.values("i:2 bf:hasItem/bf:shelfMark/rdfs:label ?x") == {"821 Г20"}


@pytest.mark.parametrize("lead", ["454 #1 $t The lamplighter's niece", "500 10 $a The lamplighter's niece $m укр."])
def test_a_translation_meets_its_marc21_original(convert_lines, lead):
    original = "001 1\n008 1872 eng\n100 1# $a Harrowgate, Milton.\n245 14 $a The lamplighter's niece."
    lines = f"101 1# $a ukr $c eng\n200 1# $a Небога\n{lead}\n700 #1 $a Harrowgate $b Milton"
    assert "1 2" in convert_lines(record(2, lines) + original).groups("bf:expressionOf+", "bf:Hub")


@pytest.mark.parametrize("source", ["", "\n801 #0 $a UA $b NBU"])
def test_authority_numbers_keep_namesakes_apart(convert_lines, source):
    numbers = {1: "UA\\A\\7", 2: "UA\\A\\7", 3: "UA\\A\\8"}
    lines = [record(at, f"200 1# $a Том {at}\n700 #1 $3 {one} $a Гай $b Олена{source}") for at, one in numbers.items()]
    assert convert_lines("".join(lines)).groups("bf:contribution/bf:agent") == ["1 2", "3"]


@pytest.mark.parametrize("number", ["ru\\nlrt\\1555014", "IT\\ICCU\\CFI\\0012345", "un_cat*0123"])
@pytest.mark.parametrize("link", ["$1 001{} $1 2001# $a Інша назва", "$0 {}"])
def test_a_link_finds_a_number_with_signs_in_it(check_lines, number, link):
    whole, part = record(number, "200 1# $a Твори"), record(2, f"200 1# $a Драми\n461 #0 {link.format(number)}")
    assert [one.code for one in check_lines(part)] == ["link-dangling"]
    assert {one.code for one in check_lines(whole + part)} <= {"link-title-mismatch"}


def test_the_option_settles_the_dialect(cli, write_lines):
    path = write_lines("001 1\n300 ## $a Примітка")
    assert "UNIMARC" not in cli("convert", path, "-o", "-").stderr
    assert "1 record was read as UNIMARC" in cli("convert", path, "-o", "-", "--dialect", "UKRMARC").stderr
    assert "UNIMARC" not in cli("convert", EXAMPLE, "-o", "-", "--dialect", "marc21").stderr
    with pytest.raises(UsageError, match="no dialect 'danmarc'"):
        cli("convert", path, "-o", "-", "--dialect", "danmarc")


def test_findings_show_the_field_as_typed(check_lines):
    typed = ["010 ## $a 966-539-320-1", "102 ## $a UKR", "461 #0 $1 00199 $1 2001# $a Зниклий", "488 #0 $t Степ і море"]
    found = check_lines(record(1, "\n".join(["200 1# $a Стаття", *typed])) + record(2, "200 1# $a Без журналу", "naa2"))
    assert {(one.code, one.tag, one.field.replace("2001 ", "2001#"), one.fix) for one in found} == {
        ("number-invalid", "010", typed[0], ""),
        ("code-unknown", "102", typed[1], ""),
        ("link-dangling", "461", typed[2], ""),
        ("link-no-identifier", "488", typed[3], ""),
        ("part-without-host", "461", "", ""),
    }
    assert [one.message for one in found if "$w" in one.message or "773" in one.message] == []


def test_a_mistyped_private_line_joins_no_public_field(convert_lines):
    graph = convert_lines(record(1, "200 1# $a Степ\n300 ## $a Примітка\n830 Перевірити в Коваль"))
    assert ("Примітка" in graph.text, "Коваль" in graph.text) == (True, False)


SETTINGS = """
withhold = ["330", "995$k", "942"]
suppressed_when = { field = "997$a", value = "hide" }
items_hidden_when = { field = "995$e", value = "STORE" }
field = { tag = "980", subfields = "a", property = "bf:note", class = "bf:Note" }
"""
HIDING = (
    record(1, "200 1# $a Степ\n330 ## $a Таємне\n980 ## $a Місцеве\n995 ## $f 1 $k Таємне\n995 ## $f Таємне $e STORE")
    + record(2, "200 1# $a Таємне\n997 ## $a hide")
    + record(3, "200 1# $a Таємне\n942 ## $n 1")
)


def test_the_configuration_names_unimarcs_own_tags(convert_lines, tmp_path):
    graph = convert_lines(HIDING, config=configured(tmp_path, SETTINGS))
    assert [text in graph.text for text in ("Степ", "Місцеве", "Таємне")] == [True, True, False]


def test_records_read_by_a_program_stay_as_private(write_lines, tmp_path):
    config = configured(tmp_path, SETTINGS)
    text = marcld.to_graph(marcld.read(write_lines(HIDING), config=config), config=config).serialize(format="nt")
    assert ("Степ" in text, "Таємне" in text) == (True, False)


def test_a_catalogue_keeps_the_original(tmp_path, write_lines):
    text = EXAMPLE.read_text(encoding="utf-8")
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        assert catalog.load(EXAMPLE, base=BASE).unimarc == 5
        assert catalog.load(EXAMPLE).changed == ()
        # Only a field that is not carried over differs.
        assert catalog.load(write_lines(text.replace("Сховище", "Підвал"))).changed == ("2",)
        config = configured(tmp_path, 'field = { tag = "907", property = "bf:note", class = "bf:Note" }')
        catalog.load(config=config)
        catalog.export(tmp_path / "loaded.nt")
    marcld.convert(tmp_path / "records.txt", tmp_path / "converted.nt", base=BASE, config=config)
    loaded, converted = (Graph(tmp_path / name).text for name in ("loaded.nt", "converted.nt"))
    assert "Коваль" in loaded
    assert sorted(loaded.splitlines()) == sorted(converted.splitlines())


def test_mend_and_enrich_refuse_converted_records(cli, tmp_path, write_lines):
    (tmp_path / "matches.csv").write_text("decision,authority,key\n")
    for task in (["mend", "--standard-links"], ["enrich", "--matches", "matches.csv"]):
        with pytest.raises(InputError, match=r"UNIMARC.*--to-marc21"):
            cli(*task, EXAMPLE, "-o", "out.mrc")
        assert not (tmp_path / "out.mrc").exists()
    mixed = write_lines(record(1, "200 1# $a Степ") + "001 2\n245 00 $a Море")
    assert "is UNIMARC" in cli("mend", "--standard-links", mixed, "-o", "out.mrc", status=1).stderr
    assert [one.title for one in marcld.read(tmp_path / "out.mrc")] == ["Море"]


def test_a_library_moves_to_marc21(cli, tmp_path):
    assert "out.left-behind.csv" in cli("mend", "--to-marc21", EXAMPLE, "-o", "out.mrc").stderr
    records = list(pymarc.MARCReader((tmp_path / "out.mrc").read_bytes()))
    assert (len(records), records[1]["245"]["a"], records[1]["952"]["g"]) == (5, "Небога ліхтарника :", "35.00")
    with open(tmp_path / "out.left-behind.csv", encoding="utf-8-sig") as file:
        rows = [(row["record"], row["tag"].lstrip("'"), row["subfields"]) for row in csv.DictReader(file)]
    assert rows == [("2", "010", "$9"), ("2", "801", "$c"), ("2", "907", ""), ("2", "952", "")]
    assert marcld.convert(tmp_path / "out.mrc", tmp_path / "moved.nt").unimarc == 0
    if shutil.which("yaz-marcdump"):
        dump = subprocess.run(["yaz-marcdump", "-n", tmp_path / "out.mrc"], capture_output=True, check=True)
        assert dump.stdout + dump.stderr == b""


@pytest.mark.parametrize(
    "arguments",
    [
        ["--to-marc21", "--standard-links", "-o", "out.mrc"],
        ["--to-marc21", "--changed-only", "-o", "out.mrc"],
        ["--to-marc21", "-o", "-", "--to", "xml"],
        ["--to-marc21", "-o", "out.mrc", "--left-behind", "out.mrc"],
        ["--standard-links", "-o", "out.mrc", "--left-behind", "list.csv"],
    ],
)
def test_moving_goes_with_no_other_task(cli, tmp_path, arguments):
    with pytest.raises(UsageError, match=r"--to-marc21|--left-behind"):
        cli("mend", EXAMPLE, *arguments)
    assert list(tmp_path.iterdir()) == []
