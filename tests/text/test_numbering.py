import pytest

from marcld.text.numbering import DIVISIONS, bare_numbers, numberings_differ, numberings_in, opening_numbering
from marcld.text.numerals import ordinals_in
from marcld.text.years import ANTIQUITY, YearSpan, coded_span, year_of_date, years_in

READINGS = {
    "Т. 2": "volume 2",
    "т.II": "volume 2",
    "Т. ІІ": "volume 2",
    "Kн. 2": "part 2",
    "Книга друга": "part 2",
    "Часть третья": "part 3",
    "2-й том": "volume 2",
    "Volume one": "volume 1",
    "Вип. № 3": "issue 3",
    "Т. I. Поезії": "volume 1",
    "Т. 1-2": "volume 1-2",
    "Т. 1, 2": "volume 1-2",
    "Т. I–III": "volume 1-3",
    "Т. 2, 64 с.": "volume 2",
    "Т. 2 - 640 с.": "volume 2",
    "2019. – Т. 5, № 3/4. – С. 1999–2005": "volume 5, number 3-4, page 1999-2005",
    "№ 3/2019": "number 3",
    "№ 12/2019": "number 12",
    "Vol. 12, no. 3 (May 1999), p. 5-19": "volume 12, number 3, page 5-19",
    "т. 2 кн. 1": "volume 2, part 1",
    "у 2 ч. Ч. 1": "part 1",
    "історія міст кн іі": "part 2",
    "алгебра 7 ч 2": "part 2",
    "2-ге вид., 7-й кл.": "grade 7",
    "Для учнів 10-11 класів": "grade 10-11",
    "для 2 курсу": "course 2",
    "Grade 5": "grade 5",
    "3 v. 24 cm": "",
    "у 2-х т.": "",
    "120 с. 5 іл.": "",
    "VII, 120 p.": "",
    "Вступ / Т. І. Шевченко": "",
    "V. I. Lenin": "",
    "No one knows": "",
    "Part of the plan": "",
    "Вірші і т. і. подібне": "",
}


@pytest.mark.parametrize(("text", "expected"), READINGS.items())
def test_numberings(text, expected):
    found = [f"{n.level} {n.first}" + (f"-{n.last}" if n.last != n.first else "") for n in numberings_in(text)]
    assert ", ".join(found) == expected


def test_only_the_start_of_a_text_opens_it():
    assert opening_numbering("Вип. 2 (96 с.)").first == 2
    assert not opening_numbering("Див. також т. 2")
    assert not opening_numbering("2 т. (Т. 1)")


@pytest.mark.parametrize(
    ("one", "other", "differ"),
    [
        ("Кн. 2", "Кн. II", False),
        ("Кн. 2", "Т. 1", True),
        ("Т. 2", "Т. 1-3", False),
        ("Т. 1, кн. 2", "Т. 1", False),
        ("Т. 1, кн. 2", "Т. 1, кн. 1", True),
        ("С. 5", "Т. 1", False),
    ],
)
def test_comparison(one, other, differ):
    assert numberings_differ(numberings_in(one, DIVISIONS), numberings_in(other, DIVISIONS)) == differ


def test_numbers_without_captions():
    assert bare_numbers("XII, 3 ; книга друга") == [12, 3, 2]
    assert ordinals_in("V з'їзд, 6-ї, 7th, восьмої, 12 травня 2001") == [5, 6, 7, 8]


def test_years():
    assert years_in("Київ, c1999-[2001?]. – 1200 с., 20011") == [1999, 2001]
    assert years_in("ca. 980-1037", ANTIQUITY) == [980, 1037]
    dates = ["1856-08-27", "18560827", "[1856,1857]", "+1856-00-00T00:00:00Z", "(edtf) 1856", "-1856", "18uu"]
    assert list(map(year_of_date, dates)) == [1856] * 5 + [None] * 2
    assert coded_span("19uu", "19uu") == YearSpan(1900, 1999)
    assert coded_span("1996", "    ").allows(2020)
    assert coded_span("    ", "").allows(2020)
