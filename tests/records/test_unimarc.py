"""Recognising UNIMARC, and the crosswalk field by field."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from marcld.model.errors import InputError
from marcld.model.record import Record, is_control, join_subfields, line_notation
from marcld.records.reading import checked
from marcld.records.unimarc.tables import codes, field_rows
from marcld.vocab.roles import is_relator
from scripts import build_crosswalk_page
from tests.records.samples import FORMATS, QUICK, book, faults, field, iso2709, outcomes, written

LEADER = "00000nam0 2200000 i 450 "
GENERAL = "100 ## $a 20200101d1999    u  y0ukry50      ca"
TITLE = "200 1# $a Степ"
BOOK = [
    field("0017"),
    field("100  ‡a20200101d1999    u  y0ukry0102    ca"),
    field("2001 ‡aЇжак і ґава‡eбайки для дітей молодшого віку"),
    field("700 1‡aГлібов‡bЛеонід"),
]


@pytest.fixture
def converted(read):
    """The new fields, in line notation, of a book with these lines."""

    def convert(lines, leader="nam0"):
        usual = [line for line in (GENERAL, TITLE) if f"\n{line[:4]}" not in f"\n{lines}"]
        [record] = read("\n".join([f"LDR -----{leader}-22------i-450-", "001 1", *usual, lines]))
        return [line_notation(*one) for one in record.fields]

    return convert


CROSSWALK = {
    "010 ## $a 966-539-320-0 $b в опр. $d 35 грн": "020 ## $a 966-539-320-0 $q в опр. : $c 35 грн",
    "011 ## $a 0395-5621 $z 1111-1111": "022 ## $a 0395-5621 $y 1111-1111",
    "101 1# $a UKR $a deu $b rus $c eng": "041 1# $a ukr $a ger $k rus $h eng",
    "102 ## $a UA $a pl": "044 ## $a un $a pl",
    "200 1# $a Степ $b Текст $e повість $f О. Гай $g пер. Л. Дорош": (
        "245 00 $a Степ $h [Текст] : $b повість / $c О. Гай ; пер. Л. Дорош"
    ),
    "200 1# $a Твори $h Т. 2 $i Драми": "245 00 $a Твори. $n Т. 2, $p Драми",
    "200 1# $a Твори $i Драми": "245 00 $a Твори. $p Драми",
    "200 1# $a Твори $i . Драми": "245 00 $a Твори. $p Драми",
    "200 1# $a Степ $d The steppe $z eng": "245 00 $a Степ = $b The steppe",
    "200 1# $a Степ $f О. Гай $c Море $f Л. Дорош": "245 00 $a Степ / $c О. Гай. Море / Л. Дорош",
    "200 1# $a \x88Le \x89monde": "245 03 $a Le monde",
    "200 1# $a <<The >>steppe": "245 04 $a The steppe",
    "200 1# $a Il *mare": "245 03 $a Il mare",
    "205 ## $a 2-ге вид. $b доп.": "250 ## $a 2-ге вид., доп.",
    "210 ## $a Київ $a Львів $c Абрис $d 1999": "260 ## $a Київ ; $a Львів : $b Абрис, $c 1999",
    "214 #0 $a Paris $c Seuil $d 2020": "264 #1 $a Paris : $b Seuil, $c 2020",
    "215 ## $a 212 с. $c іл. $d 20 см": "300 ## $a 212 с. : $b іл. ; $c 20 см",
    "225 1# $a Бібліотека школяра $v вип. 3": "490 0# $a Бібліотека школяра ; $v вип. 3",
    "231 ## $a текст $b PDF $c 1.7 $e 2 МБ": "347 ## $a текст $b PDF 1.7 $c 2 МБ",
    "300 ## $a Без титулу": "500 ## $a Без титулу",
    "327 1# $a Степ $a Море": "505 0# $a Степ -- Море",
    "330 ## $a Про море.": "520 ## $a Про море.",
    "410 #0 $t Праці $v 4 $0 12": "830 #0 $a Праці ; $v 4 $w 12",
    "430 #1 $a Вісник $x 0395-5621": "780 00 $t Вісник $x 0395-5621",
    "454 #1 $1 2001# $a The steppe $1 700#1 $a Gay $b O.": "765 0# $a Gay, O. $t The steppe",
    "461 #0 $1 001ru\\nl\\15 $1 2001# $a Твори $v Т. 1": "773 0# $t Твори, $g Т. 1 $w ru\\nl\\15",
    "461 #0 $12001 $aТвори$vТ. 1": "773 0# $t Твори, $g Т. 1",
    "463 #1 $1 200## $v Дар автора": "500 ## $a Дар автора",
    "500 10 $a Hamlet $m укр.": "130 0# $a Hamlet. $l укр.",
    "510 1# $a The steppe $z eng": "246 31 $a The steppe",
    "600 #1 $a Франко $b Іван $f 1856-1916 $x Листи": "600 14 $a Франко, Іван, $d 1856-1916 $x Листи",
    "604 ## $1 700#1 $a Франко $b Іван $1 50010 $a Мойсей": "600 14 $a Франко, Іван. $t Мойсей",
    "606 ## $a Моряки $y Україна $z 19 ст. $j Довідники $2 nbuv": (
        "650 #7 $a Моряки $z Україна $y 19 ст. $v Довідники $2 nbuv"
    ),
    "607 ## $a Ukraine $2 lc": "651 #0 $a Ukraine",
    "610 0# $a море $a степ": "653 ## $a море $a степ",
    "621 ## $a Україна $d Львів $f 1898": "561 ## $a Україна, Львів, 1898",
    "675 ## $a 821.161.2": "080 ## $a 821.161.2",
    "686 ## $a Ш5 $2 rubbk": "084 ## $a Ш5 $2 rubbk",
    "700 #1 $a Гай $b О. $g Олена $f 1937-.... $4 070": "100 1# $a Гай, О. $q (Олена), $d 1937- $4 aut",
    "700 #1 $3 77 $a Гай $b О.\n801 #0 $a UA $b NBU": "100 1# $a Гай, О. $0 (UA-NBU)77",
    "700 #0 $a Іван Павло $d II $c папа": "100 0# $a Іван Павло $b II, $c папа",
    "701 #1 $a Гай $b О.": "700 1# $a Гай, О. $4 aut",
    "702 #1 $a Дорош $b Л. $4 730 пер. з нім.": "700 1# $a Дорош, Л. $4 trl",
    "702 #1 $a Дорош $b Л. $4 ред.": "700 1# $a Дорош, Л. $e ред.",
    "710 02 $a Університет $c Київ $b Бібліотека": "110 2# $a Університет (Київ). $b Бібліотека",
    "710 12 $a Читання $d 3 $f 2001 $e Львів": "111 2# $a Читання $n (3 : $d 2001 : $c Львів)",
    "856 4# $u https://lib.example/1 $2 Текст": "856 4# $u https://lib.example/1 $y Текст",
    "899 ## $a НБ $b ЧЗ $j 821 Г20 $p 15": "852 ## $a НБ $b ЧЗ $j 821 Г20 $p 15",
    "995 ## $b MAIN $f 0001 $j 15 $k 821 Г20 $p 35.00": "952 ## $a MAIN $p 0001 $i 15 $o 821 Г20 $g 35.00",
}


@pytest.mark.parametrize(("typed", "expected"), CROSSWALK.items(), ids=CROSSWALK)
def test_a_field_is_carried_over(converted, typed, expected):
    assert expected in converted(typed)


@pytest.mark.parametrize(
    ("leader", "lines", "expected"),
    [
        ("nam0", "101 0# $a ukr\n102 ## $a UA\n105 ## $a a###m###000ay", "200101s1999    un a   ||m    000|1 ukr d"),
        ("nas0", "100 ## $a 20200101a19939999\n110 ## $a afa", "200101c19939999xx mr|p|||||||||||||||| d"),
        ("nam0", "100 ## $a 20200101d########\n210 ## $d [1987]", "200101s1987    xx |||||||||||||||||||| d"),
    ],
)
def test_coded_data_make_the_008(converted, leader, lines, expected):
    assert f"008 {expected}" in converted(lines, leader)


def test_a_field_in_another_script_becomes_an_880(converted):
    fields = converted("200 1# $6 a01 $7 ca $a Степ\n200 1# $6 a01 $7 ba $a Step")
    assert fields[-2:] == ["245 00 $6 880-01 $a Степ", "880 00 $6 245-01 $a Step"]


def test_the_tables_name_only_known_roles():
    assert [code for code in codes("relators").values() if not is_relator(code)] == []


@pytest.mark.parametrize("name", FORMATS)
def test_each_record_is_recognised_in_each_container(read, name):
    first, second, third = read(written(name, [book(1), BOOK, book(2)]))
    assert [bool(record.unimarc) for record in (first, second, third)] == [False, True, False]
    assert second.values("245", "a") + second.values("100", "a") == ["Їжак і ґава :", "Глібов, Леонід"]
    assert second.typed.fields[:4] == BOOK


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251", "koi8-u"])
def test_the_bytes_decide_the_character_set(read, encoding):
    [record] = read(iso2709(BOOK, encoding, LEADER))
    assert (record.typed.fields, faults(record)) == (BOOK, [])


def test_extended_latin_is_read(read):
    fields = [
        field("100  ‡a20200101d1999    u  y0frey0103    ba"),
        ("200", b"1 \x1fa\x88L'\x89\xc2et\xc2e \xc1a Paris"),
    ]
    [record] = read(iso2709(fields, leader=LEADER))
    assert record.fields[-1] == field("24502‡aL'été à Paris")


def test_a_record_with_no_title_and_no_100_is_not_read_with_marc21s_meanings(read):
    [record] = read("LDR -----nam0-22------i-450-\n001 1\n101 0# $a ukr\n300 ## $a Примітка")
    assert (record.values("300", "a"), record.values("500", "a")) == ([], ["Примітка"])


IRBIS = "#920: PAZK\r\n#200: ^AСтеп^FО. Гай\r\n#700: ^AГай^BО.\r\n*****\r\n"
REFUSED = {
    "an authority": ("LDR -----nx--a22------3-450-\n001 1\n200 #1 $a Гай $b О.", "UNIMARC authority"),
    "an authority with no leader": ("001 1\n100 ## $a 20200101aukry50      ca0\n250 ## $a Море", "UNIMARC authority"),
    "an authority with a 245": ("LDR -----nx--h22--------450-\n152 ## $a PSBO\n245 ## $a Гай $t Твори", "authority"),
    "holdings": ("LDR -----nx--a22--------450-\n001 2\n004 1\n252 ## $a НБ", "UNIMARC holdings"),
    "INTERMARC": (
        "LDR 00000c0-m-2200000---45a-\n001 FRBNF123456780000001\n100 ## $3 1 $w 0  b..... $a Gay $m Hélène\n"
        "245 1# $a La steppe $d Texte imprimé $f Hélène Gay\n280 ## $a 212 p.",
        "INTERMARC",
    ),
    "IRBIS text": (IRBIS.encode(), "IRBIS.*ISO 2709.*UNIMARC"),
    "IRBIS text in a code page": (IRBIS.encode("cp1251"), "IRBIS"),
    "IRBIS in ISO 2709": (iso2709([("920", "PAZK"), field("200  ‡AСтеп"), field("907  ‡BОлена")]), "IRBIS"),
}


@pytest.mark.parametrize(("content", "name"), REFUSED.values(), ids=REFUSED)
def test_a_relative_that_is_not_read_is_refused_by_name(read, content, name):
    with pytest.raises(InputError, match=name):
        read(content)


@pytest.mark.parametrize(
    "lines",
    [
        "LDR 00000nam-a2200000-i-45e0\n001 1\n245 10 $a Папери, $f 1900-1910",
        "LDR 00000nz--a2200000n--4500\n001 1\n100 1# $a Гай, Олена, $d 1901-1980\n260 ## $a Гай",
        "LDR 00000nx--a22000001n-4500\n001 1\n004 2\n852 ## $a НБ",
        "LDR 00000dam-a2200000-i-450-\n001 1",
    ],
)
def test_odd_marc21_stays_marc21(read, lines):
    [record] = read(lines)
    assert (outcomes([record]), record.unimarc) == (["1"], None)


_SUBFIELDS = st.tuples(
    st.sampled_from("aabcdefghitvxz0123467"),
    st.sampled_from(["", " ", "2001 ", "001", "7", "Т. 2", "<<", "(", "a01", ":"]),
)
_FIELDS = st.tuples(
    st.sampled_from(
        [*(tag for tag in field_rows() if tag.isdigit()), *["100", "102", "105", "200", "461", "463", "801"] * 9]
    ),
    st.builds(join_subfields, st.text(" 01", min_size=2, max_size=2), st.lists(_SUBFIELDS, max_size=6)),
)


@QUICK
@given(st.lists(_FIELDS, min_size=5, max_size=30), st.sampled_from(["nam", "naa", "nls"]))
def test_any_fields_give_sound_marc21(fields, kind):
    record = checked(Record(f"00000{kind}{LEADER[8:]}", fields), "file", 1, "unimarc")
    assert len(record.values("008")) == 1
    assert len(dict(record.fields)["008"]) == 40
    assert all(is_control(tag) or content[2] == "\x1f" for tag, content in record.fields)
    assert len(record.unimarc.sources) == len(record.fields)


def test_the_manual_has_the_crosswalk_as_it_is():
    assert build_crosswalk_page.PAGE.read_text(encoding="utf-8") == build_crosswalk_page.page()
