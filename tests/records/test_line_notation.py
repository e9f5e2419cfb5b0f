import pytest
from hypothesis import given

from marcld.model.record import line_notation
from marcld.records.formats.base import Damage
from marcld.records.formats.line_notation import parse_field
from tests.records.samples import FIXED, LEADER, QUICK, data_fields, faults, field, shown, values

TYPED = {
    "1001# $a Гай, О. $e автор.": "1001 ‡aГай, О.‡eавтор.",
    "100 1 $a Гай": "1001 ‡aГай",
    "100\t1\\\t$a\tГай": "1001 ‡aГай",
    "  245 1 0  $a  Степ /   $c Гай ": "24510‡aСтеп /‡cГай",
    "245 10$aСтеп /$cГай": "24510‡aСтеп /‡cГай",
    "245 10 $a Степ /$c Гай": "24510‡aСтеп /‡cГай",
    "245 10 $$aСтеп /$$cГай": "24510‡aСтеп /‡cГай",
    "245 10 ‡a Степ / ‡c Гай": "24510‡aСтеп /‡cГай",
    "245 10 $A Степ / $C Гай": "24510‡aСтеп /‡cГай",
    "245\xa010\xa0$a\xa0Степ": "24510‡aСтеп",
    "245 10 Степ / $c Гай": "24510‡aСтеп /‡cГай",
    "650 4 |a Степ |v Тексти": "650 4‡aСтеп‡vТексти",
    "500 __ $a Степ": "500  ‡aСтеп",
    "500 $a $b Степ": "500  ‡a‡bСтеп",
    "040": "040  ",
    "LKR $a UP $b 12": "LKR  ‡aUP‡b12",
    "lkr $a UP": "LKR  ‡aUP",
    "LКR $a UP": "LKR  ‡aUP",
    "Z30-1 $l A $L B": "Z30-1‡lA‡LB",
    "880 10 $6 245-01/$1 $a 書": "88010‡6245-01/$1‡a書",
    "245 $6880-01$aStep": "245  ‡6880-01‡aStep",
    "245 00 $a Europe on $5 a day": "24500‡aEurope on $5 a day",
    "245 00$aEurope on $25 a day$cLee": "24500‡aEurope on $25 a day‡cLee",
    "500 ## $a Sold at US$5 each; Ke$ha $5 UA-KiNU": "500  ‡aSold at US$5 each; Ke$ha‡5UA-KiNU",
    "020 ## $a 5308017611 $c $25.00": "020  ‡a5308017611‡c$25.00",
    "082 04$a823$223": "08204‡a823‡223",
    f"008 {FIXED.replace(' ', '-')}": f"008{FIXED}",
    f"008    {FIXED.replace(' ', '#')}": f"008{FIXED}",
    f"008{FIXED.replace(' ', '^')}": f"008{FIXED}",
    f"LDR{LEADER}": f"LDR{LEADER}",
    f"Leader {LEADER}": f"LDR{LEADER}",
    "001 UA-12": "001UA-12",
    "SYS0000012": "SYS0000012",
}


@pytest.mark.parametrize(("line", "expected"), TYPED.items())
def test_a_field_as_people_type_it(line, expected):
    assert parse_field(line) == field(expected)


@pytest.mark.parametrize(
    "line", ["", "Степ", "200 сторінок", "and $b more", "Leader of the band", "01001", "100 $25 each"]
)
def test_other_text_is_no_field(line):
    with pytest.raises(Damage):
        parse_field(line)


@pytest.mark.parametrize(
    "text", [f"008{FIXED}", f"008      {FIXED[6:38]}  ", "006m     o  d        ", "007cr|uuu---uuuuu", "500  ‡a$12.50"]
)
def test_a_written_field_is_read_back(text):
    assert parse_field(line_notation(*field(text))) == field(text)


@QUICK
@given(data_fields(values(without="$").map(str.strip)))
def test_any_written_field_is_read_back(written):
    assert parse_field(line_notation(*written)) == written


RECORDS = {
    "an empty line": ("245 00 $a A\n\n245 00 $a B", ["245", "245"]),
    "a line of spaces, or a rule": ("245 00 $a A\n \t\n245 00 $a B\n-----\n245 00 $a C", ["245"] * 3),
    "no line, but a second 001": ("001 1\n245 00 $a A\n001 2\n245 00 $a B", ["001 245"] * 2),
    "no line, but a second leader": (f"FMT BK\nLDR {LEADER}\n245 00 $a A\n" * 2, ["FMT 245"] * 2),
    "only the second has FMT": (f"LDR {LEADER}\n245 00 $a A\nFMT BK\nLDR {LEADER}\n245 00 $a B", ["245", "FMT 245"]),
    "no line, but a system number": ("245 00 $a A\nSYS 1\n100 1# $a B\n245 00 $a B", ["245 SYS", "100 245"]),
    "an empty line inside": ("001 1\n245 00 $a A\n\n650 #4 $a B\n\n001 2\n245 00 $a C", ["001 245 650", "001 245"]),
    "double spacing": ("001 1\n\n100 1# $a A\n\n245 00 $a A\n\n\n001 2\n\n245 00 $a B", ["001 100 245", "001 245"]),
    "doubled carriage returns": ("020 ## $a 1\r\r\n245 00 $a A\r\r\n\r\r\n" * 2, ["020 245"] * 2),
    "authorities": ("100 1# $a A\n400 1# $a B\n\n100 1# $a C", ["100 400", "100"]),
    "two control numbers": (f"LDR {LEADER}\n001 1\n003 X\n001 2\n245 00 $a A", ["001 003 001 245"]),
    "a stub with no data field": (f"LDR {LEADER}\n001 1", ["001"]),
    "a Markdown fence": ("```\n245 00 $a A\n```\n", ["245"]),
}


@pytest.mark.parametrize(("text", "tags"), RECORDS.values(), ids=RECORDS)
def test_what_parts_records(read, text, tags):
    assert [" ".join(tag for tag, _ in record.fields) for record in read(text)] == tags


def test_wrapped_lines_are_joined_and_other_text_is_reported(read):
    [record] = read(f"Нові книги\nLDR {LEADER}\n505 00 $t Хто\nворог? $t\n100 днів\n\n$t Суд\n040\nГай\n\nУсього: 1")
    assert shown(record) == ["50500‡tХто ворог?‡t100 днів‡tСуд", "040  ‡aГай"]
    assert faults(record) == ["wrapped_line", "wrapped_line", "stray_line", "heading"]


@pytest.mark.parametrize(
    ("line", "title"),
    [
        ("591 Дар Гай, тел. 12-34", {"Степ"}),
        ("CAT olena 20200115", {"Степ"}),
        ("591: дар Гай", {"Степ"}),
        ("541 0 Куплено в Гай", {"Степ"}),
        ("САТ Гай", {"Степ"}),
        ("STA SUPPRESSED", set()),
        ("STA: SUPPRESSED", set()),
        ("595 стародруків", {"Степ 595 стародруків"}),
        ("DEL Y", set()),
        ("Всього записів: 2", {"Степ"}),
        ("--- Запис № 2 ---", {"Степ"}),
        ("Total: 40 records", {"Степ"}),
        ("591 с. тексту", {"Степ 591 с. тексту"}),
        ("DEL MAR", {"Степ DEL MAR"}),
        ("запис 1985", {"Степ запис 1985"}),
    ],
)
def test_a_private_line_or_a_caption_is_not_the_rest_of_a_field(convert_lines, line, title):
    graph = convert_lines(f"001 1\n245 00 $a Степ\n{line}\n\n001 2\n245 00 $a Море")
    assert graph.values("i:1 bf:title/bf:mainTitle ?x") == title
    assert "Гай" not in graph.text
