import csv
import io
import json
import re
from pathlib import Path

import pytest

import marcld
from marcld.messages import texts

HOSTILE = "=SUM(1)</script><img src=x onerror=alert(1)>\u202e"
LINES = f"""
    001 1
    245 00 $a {HOSTILE}
    773 0# $t Зниклий вісник $w 404

    001 2
    245 00 $a Друга стаття
    773 0# $w 404

    001 3
    041 0# $a xyz
    776 08 $w (OCoLC)5
"""


@pytest.fixture
def faulty(write_lines):
    return write_lines(LINES)


def test_every_code_has_words():
    assert {key.partition(".")[0] for key in texts("en")} >= set(marcld.Code)


def test_text_shows_errors_first_groups_one_cause_and_counts_notices(run, faulty):
    result = run("check", faulty, "--lang", "en")
    assert result.returncode == 1
    assert result.stdout.startswith("error link-dangling")
    assert result.stdout.count("No record has the number 404") == 1
    assert "The same in 1 more: 2" in result.stdout
    assert re.search(r"1 +link-external", result.stdout)
    assert "another catalogue" not in result.stdout
    assert "another catalogue" in run("check", faulty, "--notices", "--lang", "en").stdout


def test_the_locale_chooses_the_language(faulty, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "uk_UA")
    assert marcld.check(faulty).errors[0].message.startswith("Запису з номером 404 немає")


def test_csv_opens_in_excel_and_runs_no_formula(run, faulty, tmp_path):
    run("check", faulty, "-o", tmp_path / "report.csv")
    data = (tmp_path / "report.csv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbf")
    first = next(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
    assert first["title"].startswith("'=SUM")
    assert first["field"] == "773 0# $t Зниклий вісник $w 404"


def test_html_holds_record_text_only_as_data(run, faulty, tmp_path):
    run("check", faulty, "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<img" not in page
    groups = json.loads(re.search(r'type="application/json">(.*?)</script>', page, re.S)[1])
    assert [len(group) for group in groups] == [2, 1, 1]


@pytest.mark.parametrize(
    ("options", "found", "status"),
    [
        (["--select", "link"], {"link-dangling", "link-external"}, 1),
        (["--tag", "LKR,773,041"], {"link-dangling", "code-unknown"}, 1),
        (["--ignore", "link-dangling,notice"], {"code-unknown"}, 0),
        (["--ignore", "errors", "--fail-on", "warning"], {"code-unknown", "link-external"}, 1),
        (["--select", "error", "--fail-on", "never"], {"link-dangling"}, 0),
    ],
)
def test_selection_and_exit_status(run, faulty, options, found, status):
    result = run("check", faulty, "--format", "json", *options)
    assert ({finding["code"] for finding in json.loads(result.stdout)["findings"]}, result.returncode) == (
        found,
        status,
    )


def test_a_tag_given_as_a_code_leads_to_the_option_for_tags(cli, faulty):
    assert "use --tag LKR" in cli("check", faulty, "--select", "LKR").output
    with pytest.raises(marcld.UsageError, match="use --tag 773"):
        cli("check", faulty, "--select", "773")


def test_a_misspelt_code_is_refused_with_the_likely_one(faulty):
    with pytest.raises(marcld.UsageError, match="Did you mean link-dangling"):
        marcld.check(faulty, select=["link-danglin_g"])


def test_each_night_reports_only_what_is_new(run, faulty, write_lines, tmp_path):
    run("check", faulty, "-o", tmp_path / "monday.json")
    later = write_lines("\n    001 4\n    773 0# $w 404\n" + LINES.replace("Зниклий", "Старий"), "later.txt")
    assert run("check", later, "--baseline", tmp_path / "monday.json", "-o", tmp_path / "tuesday.json").returncode == 1
    assert [finding["record"] for finding in json.loads((tmp_path / "tuesday.json").read_bytes())["findings"]] == ["4"]
    assert marcld.check(later, baseline=tmp_path / "tuesday.json").findings == ()


def test_the_example_catalogue_has_its_known_faults(example):
    report = marcld.check(example, config=example.with_name("marcld.toml"))
    assert [(finding.record, finding.code) for finding in report.errors] == [
        ("45", "880-missing"),
        ("40", "880-tag-mismatch"),
        ("42", "link-dangling"),
        ("43", "link-deleted"),
    ]
    assert (report.errors[2].target, report.errors[2].fix[-12:]) == ("20", "$w 000000020")


def test_the_manual_explains_every_code():
    manual = (Path(__file__).parents[2] / "docs/reference/check.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `([\w-]+)` \| (\w+) \|", manual, re.M)) == {
        (code, code.severity) for code in marcld.Code
    }
