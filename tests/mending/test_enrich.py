"""`enrich`, and what makes it and `mend` safe to load back."""

import gzip

import pytest

import marcld
from marcld.facts.decisions import match_key
from marcld.facts.headings.forms import read_heading
from marcld.model.errors import InputError, UsageError
from marcld.records.formats.line_notation import parse_field

LC = "http://id.loc.gov/authorities/names/n79000001"
THING = "http://www.wikidata.org/entity/Q1"
STUS = "100 1# $a Стус, Василь, $d 1938-1985"
EXPORT = """\
000000001 FMT   L BK
000000001 LDR   L ^^^^^nam^a22^^^^^i^4500
000000001 008   L 200115s1987^^un^ukr^d
000000001 1001  L $$aСтус, Василь,$$d1938-1985,$$еавтор.{}
000000001 24510 L $$a<<Die>> Палімпсести
000000001 591   L $$aДар читача
000000001 CAT   L $$aLOGIN
000000001 Z30-1 L $$5300021$$f01
000000002 FMT   L BK
000000002 LDR   L ^^^^^nam^a22^^^^^^i^4500
000000002 24500 L $$aСтеп
000000003 LDR   L ^^^^^nam^a22^^^^^^i^4500
000000003 1001  L $$aСтус, Василь,$$d1938-1985
000000003 DEL   L $$aY
"""
BEFORE, AFTER = EXPORT.format(""), EXPORT.format(f"$$0{LC}")
# The field, which of its forms is matched, and the result.
PLACES = {
    "name": ("700 1# $a Стус, В., $e автор", 0, f"700 1# $a Стус, В., $e автор $0 {LC}"),
    "name before a title": ("700 12 $a Стус, В. $t Вірші", 0, f"700 12 $a Стус, В. $0 {LC} $t Вірші"),
    "work": ("700 12 $a Стус, В. $t Вірші", 1, f"700 12 $a Стус, В. $t Вірші $0 {LC}"),
    "translation": ("700 12 $a Стус, В. $t Вірші. $l German", 1, "700 12 $a Стус, В. $t Вірші. $l German"),
    "series": ("830 #0 $a Полиця ; $v 4", 0, f"830 #0 $a Полиця ; $v 4 $0 {LC}"),
    "main term": ("650 #4 $a Поезія $x Історія $z Київ", 0, f"650 #4 $a Поезія $0 {LC} $x Історія $z Київ"),
    "whole subject": ("650 #4 $a Поезія $x Історія", 2, f"650 #4 $a Поезія $x Історія $0 {LC}"),
    "subdivision": ("650 #4 $a Поезія $x Історія", 1, "650 #4 $a Поезія $x Історія"),
    "subdivided work": ("600 14 $a Стус, В. $t Вірші $x Мова", 1, f"600 14 $a Стус, В. $t Вірші $0 {LC} $x Мова"),
    "existing $0": ("700 1# $a Стус, В. $0 (DLC)n80000002", 0, "700 1# $a Стус, В. $0 (DLC)n80000002"),
}


@pytest.fixture
def accept(tmp_path):
    def write(line, form=-1, authority=LC, same_as="", decision="accepted"):
        key = match_key(read_heading("".join(parse_field(line)))[form].form)
        (tmp_path / "m.csv").write_text(f"decision,authority,same_as,key\n{decision},{authority},{same_as},{key}\n")

    return write


@pytest.fixture
def enrich(cli, accept, tmp_path):
    (tmp_path / "in.seq").write_text(BEFORE, encoding="utf-8")
    accept(STUS)
    return lambda *more, source="in.seq", **options: cli("enrich", source, "--matches", "m.csv", *more, **options)


@pytest.fixture
def text_of(tmp_path):
    return lambda name: (tmp_path / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(("line", "form", "expected"), PLACES.values(), ids=PLACES.keys())
def test_the_identifier_follows_what_it_identifies(enrich, accept, write_lines, lines_of, line, form, expected):
    accept(line, form)
    enrich("-o", "out.mrc", source=write_lines(f"001 1\n245 00 $a А\n{line}"))
    assert lines_of("out.mrc")[0][-1] == expected


@pytest.mark.parametrize(
    ("row", "ending"),
    [
        ({"authority": THING}, f" $1 {THING}"),
        ({"same_as": THING}, f" $0 {LC} $1 {THING}"),
        ({"decision": "review"}, ""),
    ],
)
def test_a_thing_goes_in_1_and_an_authority_in_0(enrich, accept, write_lines, lines_of, row, ending):
    accept(STUS, **row)
    enrich("-o", "out.xml", source=write_lines(f"001 1\n{STUS}\n245 00 $a А"))
    assert lines_of("out.xml")[0][1] == STUS + ending


def test_a_term_does_not_get_the_identifier_of_its_twin_in_another_thesaurus(cli, write_lines, lines_of, tmp_path):
    uri = "http://id.loc.gov/authorities/subjects/sh00000001"
    (tmp_path / "terms.nt").write_text(f'<{uri}> <http://www.w3.org/2004/02/skos/core#prefLabel> "Asthma" .\n')
    source = write_lines("001 1\n245 00 $a А\n650 #0 $a Asthma\n650 #2 $a Asthma")
    cli("reconcile", source, "--authorities", "terms.nt", "-o", "m.csv")
    cli("enrich", source, "--matches", "m.csv", "-o", "out.mrc")
    assert lines_of("out.mrc")[0][-2:] == [f"650 #0 $a Asthma $0 {uri}", "650 #2 $a Asthma"]


def test_nothing_else_changes_and_no_repair_is_written(enrich, text_of):
    enrich("-o", "out.seq")
    assert text_of("out.seq") == AFTER


@pytest.mark.parametrize("suffix", ["mrc", "xml", "seq", "xml.gz"])
def test_a_second_run_changes_nothing(enrich, tmp_path, suffix):
    assert " 1 changed" in enrich("-o", f"one.{suffix}").stderr
    assert " 0 changed" in enrich("-o", f"two.{suffix}", source=f"one.{suffix}").stderr
    assert (tmp_path / f"one.{suffix}").read_bytes() == (tmp_path / f"two.{suffix}").read_bytes()


def test_the_enriched_records_give_the_graph_that_the_matches_give(enrich, tmp_path, text_of):
    enrich("-o", "out.seq")
    marcld.convert(tmp_path / "in.seq", tmp_path / "a.nt", matches=tmp_path / "m.csv")
    marcld.convert(tmp_path / "out.seq", tmp_path / "b.nt")
    matched, enriched = (
        {line for line in text_of(name).splitlines() if "/agent/" in line[:60]} for name in ("a.nt", "b.nt")
    )
    assert LC in "".join(matched)
    assert matched == enriched


def test_changed_only_leaves_out_items_and_writes_an_undo_file(enrich, text_of):
    enrich("-o", "out.seq", "--changed-only")
    assert text_of("out.seq") == AFTER.partition("000000001 Z30")[0]
    assert text_of("out.undo.seq") == BEFORE.partition("000000001 Z30")[0]


def test_a_dry_run_shows_before_and_after_and_writes_nothing(enrich, tmp_path):
    shown = enrich("-o", "out.seq", "--changed-only", "--dry-run").stdout.splitlines()
    heading = "100 1# $a Стус, Василь, $d 1938-1985, $е автор."
    assert shown == ["Record 1 (in.seq, 1)", f"- {heading}", f"+ {heading} $0 {LC}", ""]
    assert {path.name for path in tmp_path.iterdir()} == {"in.seq", "m.csv"}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("$$f01", "$$f02", ""),
        ("Дар читача", "Дар", "it has been edited"),
        ("000000001", "000000009", "the newer export"),
    ],
    ids=["an item changed", "edited", "gone"],
)
def test_a_record_edited_in_the_meantime_is_skipped_and_named(enrich, tmp_path, text_of, old, new, cause):
    (tmp_path / "new.seq.gz").write_bytes(gzip.compress(BEFORE.replace(old, new).encode()))
    said = enrich("-o", "out.seq", "--newer", "new.seq.gz").stderr
    assert (f"Record 1 (in.seq, 1) was skipped: {cause}" in said) == bool(cause)
    assert text_of("out.seq") == ("" if cause else AFTER.partition("000000001 Z30")[0])


def test_a_record_that_outgrows_iso_2709_is_reported_and_kept_as_it_was(enrich, write_lines, lines_of):
    source = write_lines(f"001 1\n{STUS} $e {'x' * 9940}\n245 00 $a А\n\n001 2\n{STUS}\n245 00 $a Б")
    assert "Record 1 " in enrich("-o", "out.mrc", source=source, status=1).stderr
    assert [LC in record[1] for record in lines_of("out.mrc")] == [False, True]
    assert lines_of("out.mrc")[0] == lines_of(source)[0]


def test_an_unreadable_record_is_named_and_the_rest_are_written(enrich, tmp_path, lines_of):
    enrich("-o", "all.mrc")
    (tmp_path / "cut.mrc").write_bytes((tmp_path / "all.mrc").read_bytes()[:-30])
    assert "cut.mrc, record 3" in enrich("-o", "out.mrc", source="cut.mrc", status=1).stderr
    assert len(lines_of("out.mrc")) == 2


def test_a_record_with_undecodable_bytes_is_not_sent_back(enrich, tmp_path, text_of):
    (tmp_path / "in.seq").write_bytes(BEFORE.encode().replace(b"LOGIN", b"LOG\xffIN"))
    assert "bytes could not be read" in enrich("-o", "out.seq", "--changed-only").stderr
    assert text_of("out.seq") == ""


@pytest.mark.parametrize(
    "arguments",
    [
        ["-o", "in.seq"],
        ["-o", "out.seq", "--undo", "in.seq"],
        ["-o", "out.seq", "--undo", "out.seq"],
        ["-o", "out.ttl"],
        [],
    ],
)
def test_a_wrong_output_is_refused(enrich, tmp_path, text_of, arguments):
    with pytest.raises(UsageError):
        enrich(*arguments)
    assert text_of("in.seq") == BEFORE
    assert {path.name for path in tmp_path.iterdir()} == {"in.seq", "m.csv"}


def test_a_failed_run_leaves_the_old_output(enrich, tmp_path, text_of):
    (tmp_path / "out.seq").write_text("old")
    with pytest.raises(InputError, match=r"absent\.seq"):
        enrich("-o", "out.seq", "absent.seq")
    assert text_of("out.seq") == "old"


def test_aleph_gets_the_system_number_that_001_holds(enrich, write_lines, example, text_of):
    source = write_lines("001 ZUB01000000412\n245 00 $a А")
    enrich("-o", "out.seq", "--config", example.with_name("marcld.toml"), source=source)
    assert {line[:9] for line in text_of("out.seq").splitlines()} == {"000000412"}
