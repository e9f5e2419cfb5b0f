"""880 pairing, and what `check` says of it."""

import re
from collections import Counter

import pytest

import marcld

TITLE = "245 00 $a Step\n"
# The fields, and each finding's code with its fix.
CASES = {
    "a sound pair": ("245 00 $6 880-01 $a Step\n880 00 $6 245-01/(N $a Степ", []),
    "no script code": ("245 00 $6 880-01 $a Step\n880 00 $6 245-01 $a Степ", []),
    "only a direction": ("245 00 $6 880-01 $a Dīwān\n880 00 $6 245-01//r $a ديوان", []),
    "the direction in the script's place": (
        "245 00 $6 880-01 $a Dīwān\n880 00 $6 245-01/r $a ديوان",
        [("880-malformed", "880 00 $6 245-01/(3/r $a ديوان")],
    ),
    "another script": (
        "245 00 $6 880-01 $a Step\n880 00 $6 245-01/(2/r $a Степ",
        [("880-script-mismatch", "880 00 $6 245-01/(N $a Степ")],
    ),
    "an 880 with no $6": (
        "245 00 $6 880-01 $a Step\n880 00 $a Степ",
        [("880-malformed", "880 00 $6 245-01/(N $a Степ")],
    ),
    "a retagged field": (
        TITLE + "264 #1 $6 880-01 $a Kyïv\n880 #1 $6 260-01/(N $a Київ",
        [("880-tag-mismatch", "880 #1 $6 264-01/(N $a Київ")],
    ),
    "the numbers of two names are swapped": (
        "100 1# $6 880-01 $a Stus, V.\n700 1# $6 880-02 $a Hai, O.\n"
        "880 1# $6 100-02/(N $a Стус, В.\n880 1# $6 700-01/(N $a Гай, О.",
        [
            ("880-tag-mismatch", "880 1# $6 100-01/(N $a Стус, В."),
            ("880-tag-mismatch", "880 1# $6 700-02/(N $a Гай, О."),
        ],
    ),
    "the numbers of two added entries are swapped": (
        "700 1# $6 880-01 $a Stus, Vasyl\n700 1# $6 880-02 $a Hai, Olena\n"
        "880 1# $6 700-02/(N $a Стус, Василь\n880 1# $6 700-01/(N $a Гай, Олена",
        [
            ("880-malformed", "880 1# $6 700-01/(N $a Стус, Василь"),
            ("880-malformed", "880 1# $6 700-02/(N $a Гай, Олена"),
        ],
    ),
    "a translated forename beside a relative": (
        "100 1# $6 880-01 $a Tolstoy, Leo\n700 1# $6 880-02 $a Tolstoi, Lev Lvovich\n"
        "880 1# $6 100-01/(N $a Толстой, Лев\n880 1# $6 700-02/(N $a Толстой, Лев Львович",
        [],
    ),
    "a name that is no romanisation": (
        "700 1# $6 880-01 $a Shakespeare, William\n700 1# $a Hai, Olena\n880 1# $6 700-01/(N $a Шекспір, Вільям",
        [],
    ),
    "the title's 880 has the number of a variant title": (
        TITLE + "246 3# $6 880-01 $a Stepy\n880 00 $6 245-01/(N $a Степ",
        [("880-tag-mismatch", "")],
    ),
    "numbers disagree": (
        "245 00 $6 880-01 $a Step\n880 00 $6 245-02/(N $a Степ",
        [("880-missing", ""), ("880-orphan", "880 00 $6 245-01/(N $a Степ")],
    ),
    "numbers disagree, and the field's is taken": (
        "245 00 $6 880-01 $a Step\n250 ## $6 880-01 $a Vyd. 2\n"
        "880 00 $6 245-01/(N $a Степ\n880 ## $6 250-02/(N $a Вид. 2",
        [("880-missing", ""), ("880-orphan", "250 ## $6 880-02 $a Vyd. 2")],
    ),
    "one number twice": (
        "245 00 $6 880-01 $a Step\n250 ## $6 880-01 $a Vyd. 2\n"
        "880 00 $6 245-01/(N $a Степ\n880 ## $6 250-01/(N $a Вид. 2",
        [("880-duplicate-occurrence", "")],
    ),
    "occurrence 00": (TITLE + "880 ## $6 500-00/(N $a Примітка", [("880-unlinked", "")]),
    "Koha's sort key": (TITLE + "952 ## $6 821_161 $p 1", []),
}
# The field, its 880, and whether their indicators are reported.
INDICATORS = {
    "non-filing count": ("245 13 $a al-Dīwān", "12 $a الديوان", False),
    "added entry": ("245 10 $a Step", "00 $a Степ", True),
    "a subject in no thesaurus": ("650 #0 $a Poetry", "#4 $a Поезія", False),
    "a subject in another thesaurus": ("650 #0 $a Poetry", "#2 $a Поезія", True),
    "a name inverted in one script": ("700 1# $a Ḥusayn, Ṭāhā", "0# $a طه حسين،", False),
    "a name inverted in both": ("700 1# $a Stus, Vasylʹ", "0# $a Стус, Василь", True),
    "a series traced in one script": ("490 1# $a Polytsia", "0# $a Полиця", False),
    "a kind of body": ("710 1# $a Kyïv", "2# $a Київ", True),
}


@pytest.mark.parametrize(("lines", "expected"), CASES.values(), ids=CASES.keys())
def test_findings_and_their_fixes(check_lines, lines, expected):
    assert sorted((found.code, found.fix) for found in check_lines(f"001 1\n{lines}", select=["880"])) == expected


@pytest.mark.parametrize(("lines", "expected"), [case for case in CASES.values() if any(fix for _, fix in case[1])])
def test_a_fix_leaves_no_finding(check_lines, lines, expected):
    for found in check_lines(f"001 1\n{lines}"):
        lines = lines.replace(found.fix_replaces, found.fix)
    assert not check_lines(f"001 1\n{lines}", select=["880"])


@pytest.mark.parametrize(("field", "parallel", "is_reported"), INDICATORS.values(), ids=INDICATORS.keys())
def test_indicators_may_differ_where_they_describe_the_text(check_lines, field, parallel, is_reported):
    lines = f"001 1\n{field[:6]} $6 880-01{field[6:]}\n880 {parallel[:2]} $6 {field[:3]}-01{parallel[2:]}"
    assert [found.code for found in check_lines(lines, select=["880"])] == ["880-indicator-mismatch"] * is_reported


def test_two_names_with_one_number_are_not_paired_by_their_order(convert_lines):
    graph = convert_lines(
        f"001 1\n{TITLE}700 1# $6 880-01 $a Hai, Olena\n700 1# $6 880-01 $a Lis, Ivan\n880 1# $6 700-01/(N $a Ліс, Іван"
    )
    assert graph.values('?agent rdfs:label "Hai, Olena", ?x') == {"Hai, Olena"}
    assert "Ліс, Іван" in graph.text


def test_the_unlinked_880s_are_those_of_nyus_own_report(shared):
    stem = shared / "corpus/nyu-aco/LeBAU_20170202_3_unlinked_880s"
    entries = stem.with_suffix(".txt").read_text(encoding="utf-8").split("Institution ID: LeBAU_")[1:]
    theirs = Counter((entry.split()[0], tag) for entry in entries for tag in re.findall(r"880 \$6 (\d{3})-00", entry))
    findings = marcld.check(stem.with_suffix(".mrc.gz"), select=["880-unlinked"]).findings
    assert len(theirs) > 100
    assert Counter((found.record, re.search(r"\$6 (\d{3})", found.field)[1]) for found in findings) == theirs


def test_a_misnumbered_880_joins_no_two_people(convert_lines):
    names = "600 10 $6 880-03 $a Franko, Ivan\n700 1# $6 880-04 $a Hai, Olena\n880 1# $6 700-03/(N $a Гай, Олена"
    assert convert_lines(f"001 1\n{TITLE}{names}").values("w:1 bf:subject/rdfs:label ?x") == {"Franko, Ivan"}


@pytest.mark.parametrize("second", ["$6 880-02 $a Hai, Olena\n880 1# $6 700-02/(N $a Стус, Василь", "$a Hai, Olena"])
def test_crossed_880s_join_no_two_people_in_other_records(convert_lines, second):
    crossed = f"001 1\n700 1# $6 880-01 $a Stus, Vasyl\n700 1# {second}\n880 1# $6 700-01/(N $a Гай, Олена"
    graph = convert_lines(f"{crossed}\n\n001 2\n100 1# $a Stus, Vasyl\n\n001 3\n100 1# $a Гай, Олена")
    assert {"1 2", "1 3"} <= set(graph.groups("bf:contribution/bf:agent"))
