"""Where a part is to be found, and how it is cited and titled."""

import pytest

import marcld
from marcld.facts.record.field import Field
from marcld.text.words import word_table
from marcld.vocab.tables import table
from marcld.web.pages.places import holds, place_in_text, place_label, place_of
from marcld.web.wording import words_in
from tests.support import BASE, spelt_out
from tests.web.conftest import serving

RECORDS = """
    LDR nas
    001 1
    245 00 $a Вісник
    852 ## $b ЧЗ $h В-1 $3 2019, № 1-2 $t 7
    852 ## $b ЧЗ $h В-2 $3 2020
    852 ## $b ЧЗ $h ВИЛУЧЕНО $3 2019 $z withdrawn
    866 ## $a 2019-2020

    LDR nab
    001 2
    245 00 $a За номером
    773 0# $t Вісник $d 2019 $g N 2. - С. 5-19 $w 1

    LDR nab
    001 3
    245 00 $a За назвою
    773 0# $t Вісник. – 2020. – № 4. – С. 3–8

    LDR nab
    001 4
    245 00 $n № 1
    773 0# $t Вісник $g 2019, № 1 $w 1

    LDR naa
    001 5
    245 00 $a Через номер
    773 0# $g с. 7 $w 4

    LDR nab
    001 6
    245 00 $a Якої немає
    773 0# $g 1999, № 1 $w 1

    001 10
    245 00 $a Перший алігат
    852 ## $h К-1
    852 ## $h К-2

    001 11
    245 00 $a Другий алігат
    773 08 $i Bound with: $w 10

    LDR naa
    001 12
    245 00 $a Розділ алігата
    773 0# $w 11

    001 20
    245 00 $a Твори
    774 0# $w 22
    852 ## $h Т-1 $3 Т. 1
    852 ## $h Т-2 $3 Т. 2

    001 21
    245 00 $n 1
    245 00 $a Поезії
    LKR ## $a UP $b 20 $v 1

    001 22
    245 00 $a Твори. $n Том 2

    001 23
    245 00 $a Т. 3
    LKR ## $a UP $b 20 $n Твори
    852 ## $h Т-3

    001 24
    245 00 $a 1984
    490 0# $a Серія

    LDR naa
    001 30
    245 00 $a Коло
    773 0# $w 31

    LDR naa
    001 31
    245 00 $a Друге коло
    773 0# $w 30

    LDR nab
    001 32
    245 00 $a Без журналу
    773 0# $t Невідомий часопис $d 2001 $g Vol. 3, no. 2, pp. 1-4

    LDR nas
    001 40
    245 00 $a Без опису примірників
    Z30 ## $3 Б-1 $i 2018 $b 3
    Z30 ## $3 Б-2 $i 2018 $b 4

    LDR nab
    001 41
    245 00 $a Стаття
    LKR ## $a ANA $b 40 $y 2018 $i 4

    001 42
    245 00 $a Спільний примірник
    LKR ## $a ITM $b 700

    FMT AD
    SYS 700
    LKR ## $a ADM $b 10

    001 50
    008 200115s1990----un------------000-p-baq-d
    100 1# $a Майстер, Іван $4 ltg
    245 00 $a Вірші
    """


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("getting")
    (folder / "records.txt").write_text(spelt_out(RECORDS), encoding="utf-8")
    (folder / "marcld.toml").write_text(
        f'format = 2\nbase = "{BASE}"\n[[items_hidden_when]]\nfield = "852$z"\nvalue = "withdrawn"\n'
    )
    with marcld.Catalog(folder / "catalog") as catalog:
        catalog.load(folder / "records.txt", config=folder / "marcld.toml")
    with serving(folder / "catalog") as client:
        yield client


def copies(site, record):
    """The sentences above a record's copies, and their rows."""
    section = site.page(f"/instance/{record}").xpath("//section[h2/@id='copies']")
    said = [found.text_content() for one in section for found in one.xpath("p")]
    return said, [[cell.text_content() for cell in row] for one in section for row in one.xpath(".//tbody/tr")]


@pytest.mark.parametrize(
    ("record", "asked", "marks"),
    [
        (2, "Вісник 2019, no. 2, p. 5–19", ["В-1"]),
        (3, "Вісник 2020, no. 4, p. 3–8", ["В-2"]),
        (5, "Вісник 2019, no. 1, p. 7", ["В-1"]),
        (21, "Твори vol. 1", ["Т-1"]),
        (22, "Твори vol. 2", ["Т-2"]),
        (41, "Без опису примірників 2018, no. 4", ["Б-2"]),
    ],
    ids=["773", "inferred", "through-issue", "up", "774", "ana"],
)
def test_a_part_shows_the_copy_that_holds_it(library, record, asked, marks):
    said, rows = copies(library, record)
    assert said[0] == f"Ask for: {asked}"
    assert [cell for row in rows for cell in row if cell[1:2] == "-"] == marks
    assert any("found from the citation" in text for text in said) == (record == 3)


def test_parts_linked_in_three_ways_are_shown_alike(site):
    for record, place in ((22, "№ 1, с. 5–19"), (23, "№ 1, с. 20–27"), (24, "№ 2, с. 3–11")):
        page = site.page(f"/instance/{record}", headers={"Accept-Language": "uk"})
        assert page.xpath("//p[@class='where']")[0].text_content() == f"Замовляйте: Книга і мережа 2019, {place}"
        assert page.xpath("//td//text()") == ["ЧЗ", "02 К53", f"2019, {place[:3]}"]
    notes = site.page("/instance/21").xpath("//section[h2/@id='parts']//b//text()")
    assert notes == ["2019, no. 1, p. 5–19", "2019, no. 1, p. 20–27", "2019, no. 2, p. 3–11"]


def test_a_year_in_the_hosts_imprint_is_shown(library):
    assert library.facts("/instance/2")["Part of"] == ["Вісник 2019, no. 2, p. 5–19"]
    assert library.facts("/instance/32")["Part of"] == ["Невідомий часопис 2001, vol. 3, no. 2, p. 1–4"]
    assert "2001" in library.page("/search?q=журналу").xpath("//span[@class='about']")[0].text_content()


def test_an_issue_that_no_copy_holds_is_said_to_be_missing(library):
    said, rows = copies(library, 6)
    assert (said[1].startswith("No copy is listed"), said[2], len(rows)) == (True, "Volumes held: 2019-2020", 2)


@pytest.mark.parametrize("record", [11, 12])
def test_a_bound_with_lists_the_possible_copies_and_says_so(library, record):
    said, rows = copies(library, record)
    assert said[0] == "It is bound with another publication. Ask for: Перший алігат"
    assert (said[1].startswith("It is in one of these copies"), rows) == (True, [["К-1"], ["К-2"]])


def test_an_item_link_with_nothing_to_choose_by_lists_the_possible_copies(library):
    said, rows = copies(library, 42)
    assert (said[0], "one of these" in said[1], rows) == ("Ask for: Перший алігат", True, [["К-1"], ["К-2"]])


def test_copies_show_their_volumes_apart_from_their_numbers(library):
    assert library.page("/instance/1").xpath("//th/text()")[2:] == [
        words_in("en")["volume"],
        words_in("en")["copy-number"],
    ]
    assert copies(library, 1) == (
        ["Volumes held: 2019-2020"],
        [["ЧЗ", "В-1", "2019, № 1-2", "7"], ["ЧЗ", "В-2", "2020", ""]],
    )
    assert copies(library, 40)[1] == [["Б-1", "2018, 3"], ["Б-2", "2018, 4"]]


def test_a_record_with_its_own_copy_or_with_no_host_sends_nobody_elsewhere(library):
    assert [copies(library, record) for record in (23, 30, 32)] == [([], [["Т-3"]]), ([], []), ([], [])]


def test_a_hidden_copy_is_not_offered(library):
    for address in ("/instance/2", "/instance/6", "/instance/1?list=parts&format=ris"):
        assert "ВИЛУЧЕНО" not in library.get(address).text


def test_a_part_is_not_titled_by_a_bare_number(library):
    titles = [library.page(f"/instance/{record}").xpath("//h1")[0].text_content() for record in (4, 21, 23, 24)]
    assert titles == ["Вісник. № 1", "1. Поезії", "Твори. Т. 3", "1984"]
    assert library.facts("/instance/21")["Work"] == ["1. Поезії"]


@pytest.mark.parametrize(
    ("field", "label"),
    [
        ("773$gVol. 12, no. 3 (Mar. 2019), p. 45-67", "2019, т. 12, № 3, Mar., с. 45–67"),
        ("773$tJ Phys Chem A. 2019;12(3):45-67", "2019, т. 12, № 3, с. 45–67"),
        ("773$tВісник$dКиїв, 2012$gВип. 9. – С. 3–8", "2012, вип. 9, с. 3–8"),
        ("773$g2019/20. - № 5 (120). - С. 4", "2019/20, № 5 (120), с. 4"),
        ("773$g2019. - 15 берез. (№ 30). - С. 2", "2019, 15 берез., № 30, с. 2"),
        ("773$g1938. - Ч. 23", "1938, № 23"),
        ("773$gТ. II, кн. 1", "т. 2, кн. 1"),
        ("773$g12.03.2019", "2019, 12.03.2019"),
        ("773$gRoll 93, Item 5", "Roll 93, Item 5"),
        ("LKR$y2019$v4$iвесна$k5-19", "2019, т. 4, весна, с. 5–19"),
    ],
)
def test_citations_are_labelled_alike_and_lose_nothing(field, label):
    assert place_label(place_of(Field(field[:3], "0 " + field[3:].replace("$", "\x1f"))), "uk") == label


@pytest.mark.parametrize(
    ("held", "place", "answer"),
    [
        ("2018-2020", "2019, № 1", True),
        ("2019, № 1, 5", "2019, № 3", False),
        ("2019, № 1-6", "2019, № 3", True),
        ("2019, № 2", "2018, № 2", False),
        ("v.1-v.9", "vol. 4", True),
        ("v.2 no.1 (1990)", "1990, vol. 1, no. 2", False),
        ("Кн. 2", "т. 2", True),
        ("3", "т. 2", False),
        ("", "2019", None),
        ("Т. 1", "с. 5", None),
    ],
)
def test_a_copy_holds_a_place(held, place, answer):
    assert holds(held, place_in_text(place)) is answer


def test_a_volume_with_only_a_number_is_named_on_its_works_page(library):
    assert library.page(library.link("/instance/21", "1. Поезії")).xpath("//h1")[0].text_content() == "1. Поезії"


def test_supplied_words_are_in_the_pages_language(library):
    page = library.page("/instance/50", headers={"Accept-Language": "uk"})
    shown = [found.text_content() for found in page.xpath("//dd")]
    assert {"Поезія", "баскська", "Майстер, Іван літограф"} <= set(shown)
    assert "Poetry" in library.page("/instance/50").xpath("//dd//text()")


def test_every_supplied_genre_and_role_has_a_ukrainian_name():
    words = words_in("uk")
    assert [row[7] for row in table("fixed_codes") if row[5] == "genre" and not words.term("genre", row[7])] == []
    assert [code for code, *_ in table("relators") if words.role(code).isascii()] == []
    assert [code for code in word_table("role", "ukr") if words.term("role", code)] == []
