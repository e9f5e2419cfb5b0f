"""Which records describe one edition. Each case changes or adds some fields in the second of two records."""

import csv
import io

import pytest

import marcld
from marcld.graph.editions.scale import EDITION
from marcld.messages import texts
from tests.support import BASE

BOOK = {
    "LDR": "nam",
    "008": "2006 ukr",
    "100": "1# $a Гай, Володимир Панасович",
    "245": "10 $a Гідравліка малих річок : $b навч. посіб.",
    "260": "## $a Київ : $b Абрис, $c 2006",
    "300": "## $a 648 с.",
}
ISBN = {"020": "## $a 966-539-320-0"}
ARTICLE = {"LDR": "nab", "260": "", "300": "", "773": "0# $t Вісник гідрології $g 2006, № 2, с. 5-9"}
LATER = {"008": "2008 ukr", "260": "## $a Київ : $b Абрис, $c 2008"}
CASES = {
    "abbreviations": ({}, {"245": "10 $a Гідравліка малих річок : $b навчальний посібник"}, "same"),
    "a shorter imprint and name": (
        {},
        {"100": "1# $a Гай, В. П.", "260": "## $a К. : $b Вид-во Абрис, $c 2006"},
        "same",
    ),
    "no main entry": ({}, {"100": ""}, "same"),
    "a slip in the title": ({}, {"245": "10 $a Гідравлика малих річок : $b навч. посіб."}, "same"),
    "both forms of an ISBN": (ISBN, {"020": "## $a 9789665393207", "300": ""}, "same"),
    "another ISBN": (ISBN, {"020": "## $a 5120024688"}, "doubtful"),
    "only title, name and year": ({"260": "", "300": ""}, {}, "doubtful"),
    "perhaps another printing": ({}, LATER, "doubtful"),
    "a late reprint elsewhere": ({}, {"008": "2023 ukr", "260": "## $a Торонто : $b Абрис, $c 2023"}, None),
    "a companion volume": (
        {"245": "10 $a Гідравліка"},
        {"245": "10 $a Гідравліка : $b досліди", "300": "## $a 90 с."},
        "doubtful",
    ),
    "another printing": (ISBN, LATER, None),
    "another edition": ({"250": "## $a 2-ге вид."}, {"250": "## $a Вид. третє"}, None),
    "an online copy": (ISBN, {"338": "## $b cr"}, None),
    "another volume": ({"245": "10 $a Гідравліка. $n Т. 1"}, {"245": "10 $a Гідравліка. $n Т. II"}, None),
    "a volume named in the extent": ({"300": "## $a Т. 1 : 200 с."}, {"300": "## $a Т. 2 : 200 с."}, None),
    "a thesis and its abstract": ({}, {"245": "10 $a Гідравліка малих річок : $b автореф. дис."}, None),
    "one article": (ARTICLE, {"773": "0# $t Вісник гідрології $g 2006. - № 2. - С. 5-9"}, "same"),
    "an article's reprint": (ARTICLE, {"773": "0# $t Записки меліораторів $g 2006, № 2, с. 5-9"}, None),
    "an article in two issues": (ARTICLE, {"773": "0# $t Вісник гідрології $g 2006, № 3, с. 5-9"}, None),
}


def lines(*books):
    records = ({"LDR": "", "001": str(at)} | BOOK | book for at, book in enumerate(books, 1))
    return "\n\n".join("\n".join(f"{tag} {text}" for tag, text in one.items() if text) for one in records)


@pytest.fixture
def listed(cli):
    def rows(*arguments):
        found = csv.DictReader(io.StringIO(cli("duplicates", *arguments).stdout.lstrip("\ufeff")))
        return [row for row in found if row["about"] == "record"]

    return rows


@pytest.mark.parametrize(("both", "second", "status"), CASES.values(), ids=CASES)
def test_a_pair(listed, write_lines, both, second, status):
    rows = listed(write_lines(lines(both, both | second)))
    assert [row["status"] for row in rows] == ([status] if status else [])
    assert all(row["reason"] and {row["record"], row["other"]} == {"1", "2"} for row in rows)


def test_a_record_with_no_number_does_not_chain_two_volumes(listed, write_lines):
    rows = listed(write_lines(lines({"250": "## $a Т. 1"}, {}, {"250": "## $a Т. 2"})))
    assert sorted(row["status"] for row in rows) == ["doubtful", "same"]


def test_many_copies_are_listed_once_each(listed, write_lines):
    rows = listed(write_lines(lines(*[{}] * 40)))
    assert [row["status"] for row in rows] == ["same"] * 39


def test_only_a_decision_makes_two_instances_one(convert_lines, listed, write_lines, tmp_path):
    records, decisions = lines({}, {}, {"245": "10 $a Зовсім інша назва", "300": ""}), tmp_path / "decisions.csv"
    assert not convert_lines(records).holds("?one owl:sameAs ?other")
    decisions.write_text("about,decision,record,other\nrecord,different,1,2\nrecord,same,2,3\n")
    graph = convert_lines(records, decisions=decisions)
    assert graph.values("i:2 owl:sameAs ?x . ?x owl:sameAs i:2") == {f"{BASE}instance/3"}
    rows = listed(write_lines(records), "--decisions", decisions)
    assert [(row["status"], row["decision"], row["format"]) for row in rows] == [
        ("same", "same", "2"),
        ("decided", "different", "2"),
    ]


def test_a_catalogue_lists_what_its_files_do(listed, write_lines, tmp_path):
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write_lines(lines({}, {}, {})), base=BASE)
        changed = write_lines(lines({}, LATER, {}))
        catalog.load(changed)
    assert [row["status"] for row in listed(changed)] == ["same", "doubtful"]
    assert listed("--catalog", tmp_path / "catalog") == listed(changed)


def test_each_sign_has_its_wording():
    assert {f"edition.{sign}" for sign in (*EDITION.weights, *EDITION.forbidding)} <= texts("en").keys()
