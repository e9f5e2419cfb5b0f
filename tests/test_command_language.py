"""Every command speaks Ukrainian, and ends with the next step."""

import os
import re
import shlex

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from marcld.cli.app import COMMANDS, application
from marcld.cli.wording import language_among
from marcld.files.spreadsheet import read_rows
from marcld.messages import speaking

ENGLISH = re.compile(
    r"(?<![-`\w|/.])(?:the|and|of|is|are|with|Usage|Options|Arguments|Show|required|valid|No|Missing)\b"
)


def test_all_help_is_in_ukrainian():
    with speaking("uk"):
        program = application()
        for words in (["--help"], *([name, "--help"] for name in COMMANDS)):
            text = CliRunner().invoke(program, words).stdout
            assert "--lang" in text and "Параметри:" in text
            assert not ENGLISH.findall(text), text
    assert set(get_command(program).commands) == set(COMMANDS)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("convert x --lang uk", "Бракує параметра '--output'"),
        ("--lang=uk convert --jobs many -o x", "потрібне ціле число"),
        ("convrt --lang uk", "Можливо, 'convert'"),
        ("check absent.mrc --lang UA", "absent.mrc: такого"),
    ],
)
def test_mistakes_are_told_in_ukrainian(run, words, expected):
    result = run(*words.split())
    assert (result.returncode, expected in result.stderr, ENGLISH.findall(result.stderr)) == (2, True, [])


def test_the_locale_chooses_unless_the_option_does(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "uk_UA")
    assert [language_among(words) for words in ([], ["check", "--lang", "en"], ["--lang=en"])] == ["uk", "en", "en"]


def test_only_what_people_read_changes_with_the_language(cli, example, tmp_path):
    files = example, example.with_name("authorities.txt")
    for language in ("en", "uk"):
        for command in (
            ("convert", "-o", f"{language}.nt"),
            ("load", "--catalog", language),
            ("works", "-o", f"works-{language}.csv"),
            ("duplicates", "-o", f"duplicates-{language}.csv"),
            ("check", "-o", f"check-{language}.csv", "--fail-on", "never"),
            ("mend", "--standard-links", "-o", f"{language}.xml"),
        ):
            told = cli(*command, *files, "--lang", language).stderr.replace(str(tmp_path), "")
            assert bool(ENGLISH.search(told) or "Records" in told) == (language == "en"), told
        cli("export", "--catalog", language, "-o", f"export-{language}.nt")
    for name in ("{}.nt", "export-{}.nt", "{}.xml"):
        assert (tmp_path / name.format("en")).read_bytes() == (tmp_path / name.format("uk")).read_bytes()
    for name, worded in (("works", "reason"), ("check", "message")):
        english, ukrainian = (read_rows(tmp_path / f"{name}-{code}.csv", ["record"], 2) for code in ("en", "uk"))
        for (_, one), (_, other) in zip(english, ukrainian, strict=True):
            assert [column for column in one if one[column] != other[column]] == [worded]


@pytest.mark.skipif(os.name == "nt", reason="the command is quoted for another shell")
def test_the_next_step_can_be_pasted(cli, example, tmp_path):
    (tmp_path / "my export.seq").write_bytes(example.read_bytes())

    def next_step(*words, **options):
        last = cli(*words, **options).stderr.splitlines()[-1]
        return shlex.split(last.partition(": marcld ")[2])

    load = next_step("convert", "my export.seq", "--base", "https://x.example/", "-o", "out.ttl")
    assert load == ["load", "my export.seq", "--base", "https://x.example/", "--catalog", "catalog"]
    assert next_step(*load) == ["serve", "--catalog", "catalog"]
    mend = next_step("check", "my export.seq", "-o", "report.xlsx", status=1)
    assert mend[:4] == ["mend", "my export.seq", "--fixes", "report.xlsx"]
    assert mend[-1] == "corrected.seq"
    cli(*mend)
    review = next_step("check", "my export.seq", "-o", "report.html", "--lang", "uk", status=1)
    assert review == ["review", "my export.seq", "--lang", "uk"]
    unimarc = cli("check", example.with_name("ukrmarc.txt"), "-o", "report.xlsx").stderr
    assert "5 records were read as UNIMARC" in unimarc and "marcld mend" not in unimarc
    assert "Next" not in cli("convert", "my export.seq", "-o", "-").stderr
