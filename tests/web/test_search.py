import re
from contextlib import closing
from urllib.parse import quote

import pytest

import marcld
from marcld.catalog.reading import Reader
from tests.support import BASE, spelt_out

CASES = {
    "case": ("ТІНІ ЗАБУТИХ", "Тіні забутих предків"),
    "diacritics": ("piesn lasu", "Лісова пісня"),
    "Latin finds Cyrillic": ("kotsiubynskyi", "Тіні забутих предків"),
    "an everyday spelling": ("Lesya pisnya drama", "Лісова пісня"),
    "Cyrillic finds Latin": ("покажчик", 'Pokazhchyk do z͡hurnalu "Knyha i merez͡ha"'),
    "another apostrophe": ("зв'язані дані", "Зв’язані дані в університетській бібліотеці"),
    "another ending": ("конволюти", "Як каталогізувати конволют"),
    "ISBN": ("9789660000025", "Лісова пісня"),
    "ISBN with hyphens": ("978-966-00-0002-5", "Лісова пісня"),
    "a translation's title": ("Гамлет", "Hamlet"),
}


@pytest.mark.parametrize(("text", "first"), CASES.values(), ids=CASES.keys())
def test_search_finds(site, text, first):
    assert site.listed(f"/search?q={quote(text)}", "results")[0] == first


def test_editions_are_grouped_under_their_work(site):
    assert site.listed("/search?q=Палімпсести", "results") == ["Палімпсести"]
    assert site.page("/search?q=Палімпсести").xpath("//ul[@class='editions']//@href") == [
        "/instance/40",
        "/instance/41",
    ]


def test_cyrillic_words_with_one_romanisation_stay_apart(serve_lines):
    site = serve_lines("001 1\n245 00 $a Шум\n\n001 2\n245 00 $a Сум\n\n001 3\n245 00 $a Shum lisu")
    assert site.listed("/search?q=шум", "results") == site.listed("/search?q=shum", "results") == ["Шум", "Shum lisu"]


def test_a_name_is_found_by_its_variant(site):
    assert site.listed("/search?q=kosach", "agents") == ["Українка, Леся, 1871-1913"]


@pytest.mark.parametrize("text", ["", '"', "a* OR (", "name: NEAR(x", "\x00", "\u0301", "c++ ♭", "я " * 2000, "ь"])
def test_nothing_typed_is_an_error(site, text):
    assert site.get("/search", params={"q": text}).status_code == 200
    assert site.get("/reconcile/suggest", params={"prefix": text}).status_code == 200


def tables(folder):
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        names = (
            "* FROM entry",
            "rowid, * FROM entry_text",
            "* FROM listing",
            "* FROM term",
            "* FROM trait",
            "* FROM trait_chunk",
        )
        return [sorted(snapshot.store.execute(f"SELECT {name}")) for name in names]


def test_an_updated_index_equals_a_fresh_one(load_lines, tmp_path):
    first = {
        1: "100 1# $a Франко, Іван, $d 1856-\n245 10 $a Твори\n774 0# $w 2\n774 0# $w 3",
        2: "100 1# $a Франко, Іван, $d 1856-\n245 10 $a Мойсей\n650 #4 $a Поеми $v Тексти",
        3: "245 00 $a Збірка\n700 12 $a Франко, Іван, $d 1856- $t Мойсей\n830 #0 $a Серія $v 2\n830 #0 $a Серія $v т2",
        4: "245 00 $a Стаття\n600 14 $a Франко, Іван, $d 1856- $x Критика\n773 0# $g № 1 $w 5",
        6: "LDR nx-\n004 4\n852 ## $a Зал $h 821 $i Ф83",
    }
    second = {
        2: "100 1# $a Франко, Іван, $d 1856-1916\n245 10 $a Мойсей\n773 0# $g т. 2 $w 1",
        5: "100 1# $a Франко, Іван, $d 1856-1916\n240 10 $a Мойсей. $l English\n245 10 $a Moses",
        1: "100 1# $a Франко, Іван, $d 1856-\n245 10 $a Твори\n774 0# $w 2\n080 ## $a 821.161.2",
        6: "LDR nx-\n004 4\n852 ## $a Зал $h 94 $i Г91",
    }

    def lines(records):
        return "\n\n".join(f"001 {number}\n{fields}" for number, fields in records.items())

    for at, (change, whole) in enumerate([(first, first), (second, first | second), (first, second | first)]):
        (tmp_path / "whole.txt").write_text(spelt_out(lines(whole)), encoding="utf-8")
        with marcld.Catalog(tmp_path / f"fresh{at}") as fresh:
            fresh.load(tmp_path / "whole.txt", base=BASE)
        assert tables(load_lines(lines(change))) == tables(tmp_path / f"fresh{at}")


def test_the_last_word_of_a_field_is_found_and_an_unpublished_field_is_not(serve_lines):
    site = serve_lines(
        "001 1\n020 ## $a 9789660312340\n100 1# $a Гай, Олена\n245 00 $a Степ\n260 ## $c 1985\n"
        "650 #4 $a Поезія\n690 ## $a Службове\n700 1# $a Лис, Іван"
    )
    for text in ("9789660312340", "степ 1985", "поезія", "Гай О.", "О. Гай", "Гай О. І. степ"):
        assert site.listed(f"/search?q={quote(text)}", "results") == ["Степ"]
    assert site.listed(f"/search?q={quote('службове')}", "results") == []


def test_a_hidden_item_is_on_no_page_and_in_no_search(serve_lines, tmp_path):
    (config := tmp_path / "marcld.toml").write_text('[[items_hidden_when]]\nfield = "952$y"\nvalue = "STAFF"')
    shown, hidden = "952 ## $a MAIN $y BK $o Openshelf $p 1001", "952 ## $a VAULT $y STAFF $o Backroom $p 2002"
    books = f"001 1\n245 00 $a Степ\n{shown}\n{hidden}\n\n001 2\n245 00 $a Море\n{hidden}"
    site = serve_lines(books, config=config)
    assert "Openshelf" in site.get("/instance/1", headers={"Accept": "text/html"}, follow_redirects=True).text
    for address in ("/", "/instance/1", "/work/1", "/search?q=Степ"):
        for form in ("text/html", "text/turtle"):
            text = site.get(address, headers={"Accept": form}, follow_redirects=True).text
            assert not [word for word in ("VAULT", "Backroom", "Море") if word in text]
    assert site.get("/instance/2").status_code == 404
    assert "Степ" in site.get("/search?q=step").text
    for query in ("Backroom", "2002", "more"):
        assert not re.search("Степ|Море", site.get(f"/search?q={query}").text)
