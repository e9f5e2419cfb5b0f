"""One reader serves the headings of books and of authority records."""

import pytest

from marcld.facts.headings.forms import read_authority_heading, read_heading
from marcld.facts.record.field import public_field_of


def field(line):
    return public_field_of(line[:3], line[4:6].replace("#", " ") + line[6:].replace(" $", "\x1f"))


HEADINGS = {
    "person": ("00 1# $aФранко, Іван $d1856-1916.", "Франко, Іван, 1856-1916"),
    "family": ("00 3# $aТерещенки $c(родина)", "Терещенки (родина)"),
    "organization": ("10 2# $aУніверситет. $bБібліотека", "Університет. Бібліотека"),
    "meeting": ("11 2# $aЗ'їзд $n(3 : $d1990)", "З'їзд (3 : 1990)"),
    "work": ("00 1# $aФранко, Іван. $tЗахар Беркут", "Франко, Іван. Захар Беркут"),
    "place": ("51 ## $aКиїв", "Київ"),
    "complex": ("50 ## $aМости $zКиїв $xІсторія", "Мости--Київ--Історія"),
}


@pytest.mark.parametrize("block", "1457")
@pytest.mark.parametrize("kind", HEADINGS)
def test_an_authority_s_heading_has_the_forms_of_a_book_s(block, kind):
    line, label = HEADINGS[kind]
    found = read_authority_heading(field(f"{block}{line} $wb"))
    assert found == read_heading(field(f"6{line}"))
    assert (found[-1].form.kind, found[-1].form.labels[0][0]) == (kind, label)


def test_an_authority_s_title_skips_what_its_second_indicator_counts():
    (found,) = read_authority_heading(field("130 #3 $aLa Celestina"))
    assert found.evidence.uniform == ("celestina",)


def test_a_term_keeps_its_qualifier():
    assert read_authority_heading(field("150 ## $aBank $gMöbel"))[0].form.labels[0][0] == "Bank Möbel"


def test_a_subdivision_record_has_no_heading():
    assert read_authority_heading(field("180 ## $xІсторія")) == ()


@pytest.mark.parametrize("languages", ["Ukrainian & English", "Ukrainian and English", "українська і англійська"])
def test_a_title_may_name_two_languages(languages):
    (found,) = read_heading(field(f"730 0# $aКобзар. $l{languages}"))
    assert found.evidence.languages == ("eng", "ukr")
