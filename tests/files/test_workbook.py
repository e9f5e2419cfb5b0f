import csv
import random
import zipfile
from datetime import date

import openpyxl
import pytest

from marcld import InputError, OutputError, UsageError
from marcld.files.decisions_file import read_decisions
from marcld.files.output import atomic_output
from marcld.files.spreadsheet import NO, YES, offered, read_rows, write_rows
from marcld.messages import LANGUAGES, speaking
from marcld.model import limits

TEXTS = [
    "=HYPERLINK(\"http://example.org\")", "{=1+1}", "+1", "000000042", "991234567890123456", "1-2", "a\x01b", "a\nb",
    "<r><t>x</t></r></is></c><c><f>1+1</f><is><r></r>", "http://example.org/", "_x0041_", "Лісова пісня",
]  # fmt: skip
HEADER = ["about", "decision", "record", "other"]


def written(path, header, rows, choices=None):
    with atomic_output(path) as stream:
        write_rows(stream, header, rows, choices)
    return path


def saved(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def answer(path, column, word, where):
    book = openpyxl.load_workbook(path)
    header = [cell.value for cell in book.active[1]]
    rows = [row for row in book.active.iter_rows(min_row=2) if where(dict(zip(header, row, strict=True)))]
    rows[0][header.index(column)].value = word
    book.save(path)
    return {name: cell.value for name, cell in zip(header, rows[0], strict=True)}


def test_text_stays_text(tmp_path):
    path = written(tmp_path / "a.XLSX", ["text", "count"], [(text, 7) for text in TEXTS])
    with path.open("rb") as file:
        sheet = openpyxl.load_workbook(file).active
    assert {(text.data_type, text.number_format, count.value) for text, count in sheet["A2:B13"]} == {("s", "@", 7)}
    assert [row["text"] for _, row in read_rows(path, ["text"], 1)] == TEXTS


def test_the_header_is_frozen_and_the_choices_are_offered(tmp_path):
    path = written(tmp_path / "a.xlsx", HEADER, [], {"decision": ["same", "different"]})
    sheet = openpyxl.load_workbook(path).active
    (rule,) = sheet.data_validations.dataValidation
    assert (sheet.freeze_panes, str(rule.sqref), rule.formula1) == ("A2", "B2:B1048576", '"same,different"')


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_choice_is_understood(language):
    with speaking(language):
        assert set(offered("yes", "same", "accepted")) <= YES
        assert set(offered("no", "different", "rejected")) <= NO


def test_the_same_table_is_the_same_file(tmp_path):
    one, other = (written(tmp_path / name, ["a"], [["b"]]) for name in ("one.xlsx", "other.xlsx"))
    assert one.read_bytes() == other.read_bytes()


def test_a_table_too_long_for_a_sheet_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SHEET_ROWS", 3)
    with pytest.raises(OutputError, match="as CSV"):
        written(tmp_path / "a.xlsx", ["a"], [["b"]] * 3)
    assert list(tmp_path.iterdir()) == []


def test_a_workbook_as_people_leave_it(tmp_path):
    rows = [
        ["Checked by the cataloguing department", date(2026, 5, 1)],
        [],
        [None, "About", "Decision ", "Record", "Other"],
        [None, "work", True, 42, "'000000043", None, "a note with no heading"],
        [],
        [None, "твір", "Ні", 44.0, 45],
    ]
    path = saved(tmp_path / "a.xlsx", notes=[["see the next sheet"]], review=rows)
    found = {tuple(decision): where.number for decision, where in read_decisions(path).items()}
    assert found == {("work", True, "42", "43"): 4, ("work", False, "44", "45"): 6}


def test_csv_under_a_workbooks_name_is_read(tmp_path):
    (tmp_path / "a.xlsx").write_text("about,decision,record,other\nwork,yes,1,2\n")
    assert list(read_decisions(tmp_path / "a.xlsx")) == [("work", True, "1", "2")]


def test_two_sheets_with_the_columns_are_named(tmp_path):
    with pytest.raises(InputError, match="May, June"):
        read_decisions(saved(tmp_path / "a.xlsx", May=[HEADER], June=[HEADER]))


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "REPORT_BYTES", 1000)
    with pytest.raises(InputError, match="larger than"):
        read_decisions(saved(tmp_path / "a.xlsx", review=[HEADER]))


def test_a_damaged_workbook_is_read_or_refused_by_name(tmp_path):
    chance, path, refused = random.Random(1), tmp_path / "damaged.xlsx", 0
    with zipfile.ZipFile(saved(tmp_path / "a.xlsx", review=[HEADER, ["work", "same", 1, 2.5]])) as whole:
        members = {name: whole.read(name) for name in whole.namelist()}
    for _ in range(40):
        name = chance.choice(list(members))
        at = chance.randrange(len(members[name]))
        with zipfile.ZipFile(path, "w") as archive:
            for other, data in (members | {name: members[name][:at] + members[name][at + 3 :]}).items():
                archive.writestr(other, data)
        try:
            read_decisions(path)
        except InputError as error:
            refused += 1
            assert "damaged.xlsx" in str(error)
    assert refused


def test_a_report_in_a_workbook_is_a_baseline_and_a_list_of_fixes(cli, example, tmp_path):
    for name in ("report.csv", "report.xlsx"):
        cli("check", example, "-o", name, status=1)
    with (tmp_path / "report.csv").open(encoding="utf-8-sig") as file:
        header = next(csv.reader(file))
    assert list(read_rows(tmp_path / "report.xlsx", header, 1)) == list(read_rows(tmp_path / "report.csv", header, 1))
    cli("check", example, "--baseline", "report.xlsx", "--fail-on", "notice")
    answer(tmp_path / "report.xlsx", "apply", "так", lambda row: row["fix"].value)
    cli("mend", example, "--fixes", "report.xlsx", "--changed-only", "-o", "fixed.xml")
    assert (tmp_path / "fixed.xml").read_text(encoding="utf-8").count("</record>") == 1


def test_a_list_of_works_in_a_workbook_comes_back_as_decisions(cli, example, tmp_path):
    cli("works", example, "-o", "works.xlsx")
    row = answer(tmp_path / "works.xlsx", "decision", "no", lambda row: row["other"].value)
    cli("works", example, "--decisions", "works.xlsx", "-o", "again.xlsx")
    assert list(read_decisions(tmp_path / "again.xlsx")) == [("work", False, *sorted([row["record"], row["other"]]))]


def test_reconcile_keeps_the_answers_in_its_workbook(cli, example, tmp_path):
    command = "reconcile", example, "--authorities", example.with_name("authorities.txt"), "--cache", "cache"
    cli(*command, "-o", "matches.xlsx")
    row = answer(tmp_path / "matches.xlsx", "decision", "ні", lambda row: row["authority"].value)
    cli(*command, "-o", "matches.xlsx")
    rows = [cells for _, cells in read_rows(tmp_path / "matches.xlsx", ["key"], 1) if cells["key"] == row["key"]]
    assert rows[0]["decision"] == "rejected"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("convert --to ttl -o out.xlsx", "only a table"),
        ("check --format html -o out.XLSX", "only a table"),
        ("check -o out.xls", "as .xlsx or .csv"),
        ("works -o out.ods", "as .xlsx or .csv"),
    ],
)
def test_nothing_else_is_named_as_a_workbook(cli, write_lines, tmp_path, words, cause):
    records = write_lines("001 1\n245 00 $a Кобзар")
    with pytest.raises(UsageError, match=cause):
        cli(*words.split(), records)
    assert list(tmp_path.iterdir()) == [records]
