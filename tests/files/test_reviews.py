"""Decisions, matches and fixes add up, and a row that names nothing is reported."""

import csv

import pytest

import marcld
from marcld.facts.decisions import match_key
from marcld.facts.headings.forms import read_heading
from marcld.files.decisions_file import read_decisions
from marcld.files.matches_file import read_matches
from marcld.model.errors import InputError
from marcld.records.formats.line_notation import parse_field
from tests.support import BASE

NAME = "100 1# $a Гай, Олена"
KEY = match_key(read_heading("".join(parse_field(NAME)))[0].form)
LC, GND = "http://id.loc.gov/authorities/names/n79000001", "https://d-nb.info/gnd/118540238"
TITLES = ("Степові криниці", "Степові криниці", "Мости", "Вежі", "Ріки")
RECORDS = "\n\n".join(f"001 {number}\n{NAME}\n245 10 $a {title}" for number, title in enumerate(TITLES, 1))
DECISIONS, MATCHES = "about,decision,record,other\n", "decision,authority,key,suggested,heading\n"


@pytest.fixture
def save(tmp_path, write_lines):
    write_lines(RECORDS)

    def saved(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return saved


def test_two_decisions_files_both_count(save, convert_lines, cli, tmp_path):
    files = save("a.csv", DECISIONS + "work,same,3,4"), save("b.csv", DECISIONS + "work,same,4,5")
    graph = convert_lines(RECORDS, decisions=iter(files))
    cli("convert", "records.txt", "--decisions", files[0], "--decisions", files[1], "--base", BASE, "-o", "cli.nt")
    assert (tmp_path / "cli.nt").read_text(encoding="utf-8") == graph.text
    assert graph.groups("bf:expressionOf/bf:expressionOf") == ["1 2", "3 4 5"]


def test_two_decisions_files_must_agree(save):
    files = save("a.csv", DECISIONS + "work,same,3,4"), save("b.csv", DECISIONS + "work,different,4,3")
    with pytest.raises(InputError, match=r"b\.csv, row 2: it contradicts .*a\.csv, row 2"):
        read_decisions(*files)


def test_two_matches_files_both_count_and_a_rejection_outranks_marcld(save):
    own = save("a.csv", f"{MATCHES}accepted,{LC},{KEY},accepted")
    other = save("b.csv", f"{MATCHES}accepted,{GND},{KEY},review")
    rejecting = save("c.csv", f"{MATCHES}rejected,{LC},{KEY},accepted\nrejected,{GND},{KEY},review")
    assert {match.authority for match in read_matches(own, other, own)} == {LC, GND}
    assert not read_matches(own, rejecting)
    with pytest.raises(InputError, match="Make the two agree"):
        read_matches(other, rejecting)


def test_a_row_of_totals_is_no_match(save):
    assert len(read_matches(save("m.csv", f"{MATCHES}accepted,{LC},{KEY}\nTotal,,,,1"))) == 1


def test_a_load_of_decisions_alone_reports_idle_rows(save, cli):
    cli("load", "--catalog", "cat", "records.txt")
    assert (
        "“999”" in cli("load", "--catalog", "cat", "--decisions", save("d.csv", DECISIONS + "work,same,1,999")).stderr
    )


def test_two_fixes_files_both_count(save, cli, tmp_path):
    for number in (1, 2):
        save(f"{number}.csv", f"record,fix,apply\n1,500 ## $a Примітка {number},yes")
    cli("mend", "records.txt", "--fixes", "1.csv", "--fixes", "2.csv", "-o", "out.xml")
    notes = next(marcld.read(tmp_path / "out.xml")).get_fields("500")
    assert [note["a"] for note in notes] == ["Примітка 1", "Примітка 2"]


def test_the_works_list_carries_every_decision_once(save, cli, tmp_path):
    rows = 'work,same,2,1\nwork,different,3,4\nwork,same,5,000777\nagent,different,"Гай, Олена",Гай О.'
    given = save("given.csv", DECISIONS + rows)
    cli("works", "records.txt", "--decisions", given, "-o", "list.csv")
    assert read_decisions(tmp_path / "list.csv").keys() == read_decisions(given).keys()
    with open(tmp_path / "list.csv", encoding="utf-8-sig", newline="") as file:
        decided = [(row["status"], row["title"]) for row in csv.DictReader(file) if row["decision"]]
    assert decided == [("clustered", "Степові криниці"), ("decided", ""), ("decided", "Мости"), ("decided", "Ріки")]


def test_a_list_with_decisions_is_copied_only_when_some_would_go(save, cli, tmp_path):
    for rows in ("work,same,3,4", "work,same,3,4\nwork,same,4,5"):
        cli("works", "records.txt", "--decisions", save("given.csv", DECISIONS + rows), "-o", "list.csv")
    assert list(tmp_path.glob("list.*.csv")) == []
    cli("works", "records.txt", "-o", "list.csv")
    assert len(read_decisions(tmp_path / "list.earlier-1.csv")) == 2


def test_a_list_may_replace_the_file_that_gave_its_decisions(save, cli, tmp_path):
    given = save("list.csv", DECISIONS + "work,same,3,4")
    before, decisions = (tmp_path / "list.csv").read_bytes(), read_decisions(given).keys()
    for _ in range(2):
        cli("works", "records.txt", "--decisions", given, "-o", given)
    assert read_decisions(given).keys() == decisions
    assert [copy.read_bytes() for copy in tmp_path.glob("list.*.csv")] == [before]


def test_the_list_of_a_catalogue_carries_its_decisions(save, cli, tmp_path):
    given = save("given.csv", DECISIONS + 'work,same,3,4\nagent,different,"Гай, Олена",Гай О.')
    cli("load", "records.txt", "--decisions", given, "--catalog", "cat")
    cli("works", "--catalog", "cat", "-o", "list.csv")
    assert read_decisions(tmp_path / "list.csv").keys() == read_decisions(given).keys()


COMMANDS = ["convert -o out.nt", "works", "load --catalog cat", "load --catalog cat --dry-run"]


@pytest.mark.parametrize("command", COMMANDS)
def test_decisions_that_name_nothing_are_reported(save, cli, command):
    rows = [
        "work,same,1,999",
        "work,same,9.91235E+17,9.91235E+17",
        'work,different,"9,91235E+17",3',
        "work,same,991234567890123000,4",
        f'agent,same,"Гай, Олена","Гай, Олена <{LC}>"',
        "work,same,4,5",
    ]
    save("d.csv", DECISIONS + "\n".join(rows))
    told = cli(*command.split(), "records.txt", "--decisions", "d.csv").stderr
    found = {line.partition(":")[0]: "Excel" in line for line in told.splitlines() if line.startswith("d.csv")}
    assert found == {f"d.csv, row {row}": row in (3, 4, 5) for row in range(2, 7)}


@pytest.mark.parametrize("command", [*COMMANDS, "enrich -o out.xml"])
def test_matches_that_name_nothing_are_reported(save, cli, command):
    absent = "".join(f"\naccepted,{GND},h{number:02},review,Нема {number}" for number in range(12))
    save("m.csv", f"{MATCHES}accepted,{LC},{KEY},review,Гай{absent}")
    told = cli(*command.split(), "records.txt", "--matches", "m.csv").stderr
    assert ("row 3 (Нема 0)" in told, "Гай" in told, "not in the input: 2." in told) == (True, False, True)


def test_a_match_that_is_already_in_the_records_is_not_reported(save, cli):
    save("m.csv", f"{MATCHES}accepted,{LC},{KEY},review,Гай")
    cli("enrich", "records.txt", "--matches", "m.csv", "-o", "out.xml")
    assert "m.csv" not in cli("enrich", "out.xml", "--matches", "m.csv", "-o", "again.xml").stderr


def test_a_decision_about_a_deleted_record_is_reported(save, cli, write_lines):
    write_lines(f"{RECORDS}\n\nLDR dam\n001 6\n245 00 $a Вилучена")
    save("d.csv", DECISIONS + "work,same,1,6")
    assert "“6”, which is in no work" in cli("works", "records.txt", "--decisions", "d.csv").stderr


def test_a_fix_for_a_spoilt_id_says_so(save, cli):
    save("f.csv", "record;fix;apply\n9,91235E+17;500 ## $a Примітка;yes")
    assert "Excel" in cli("mend", "records.txt", "--fixes", "f.csv", "-o", "out.xml").stderr


def test_the_python_functions_report_idle_rows(save, tmp_path):
    decisions = save("d.csv", DECISIONS + "work,same,1,999")
    assert "999" in marcld.convert(tmp_path / "records.txt", tmp_path / "out.nt", decisions=decisions).messages[-1]
    with pytest.warns(UserWarning, match="999"):
        marcld.to_graph(marcld.read(tmp_path / "records.txt"), decisions=decisions)
