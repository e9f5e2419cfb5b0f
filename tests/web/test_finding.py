"""What a reader types, and what must come first."""

import pytest

import marcld
from tests.support import BASE, spelt_out
from tests.web.conftest import serving

RECORDS = """
    001 1
    020 ## $a 966-03-1234-2
    080 ## $a 821.161.2-31
    100 1# $a Франко, Іван Якович, $d 1856-1916
    245 10 $a Захар Беркут
    852 ## $a Зал $h 84(4Укр) $i Ф83

    001 2
    110 2# $a Театр імені Івана Франка
    245 10 $a Репертуар сезону

    001 3
    100 1# $a Франко, Петро, $d 1890-1941
    245 10 $a Спогади про батька

    001 4
    020 ## $a 9789660000025
    100 1# $a Українка, Леся, $d 1871-1913
    245 10 $a Лісова пісня

    001 5
    100 1# $a Лепкий, Богдан
    245 10 $a Мотря

    001 6
    100 1# $a Mann, Thomas, $d 1875-1955
    245 14 $a Der Zauberberg

    001 7
    100 1# $a Толстой, Л. Н.
    245 10 $a Война и мир

    001 8
    245 00 $a تاريخ القاهرة

    001 9
    245 00 $a Dīwān al-Mutanabbī

    LDR nas
    001 10
    022 ## $a 2000-0006
    245 00 $a Слово і час

    LDR naa
    001 11
    245 00 $a Мавка на сцені
    773 0# $g 2019, № 1, с. 5-19 $w 10

    LDR naa
    001 12
    245 00 $a Нові переклади
    LKR ## $a ANA $b 10 $y 2020 $i 2 $n Слово і час

    LDR naa
    001 13
    245 00 $a Вірші з фронту
    773 0# $t Дзвін $d 2023

    001 14
    080 ## $a 94(477)
    100 1# $a Коцюбинський, Михайло
    245 10 $a Історія села
    952 ## $a MAIN $y BK $o 63.3 К75 $p 1001

    LDR nz-
    001 1
    100 1# $a Українка, Леся, $d 1871-1913
    400 1# $a Косач, Лариса Петрівна, $d 1871-1913

    LDR nz-
    001 2
    100 1# $a Вечірня, Зоря, $d 1980-
    400 1# $a Прихована, Оксана, $d 1980-
    400 1# $w nnna $a Вечірня, Затаєна

    001 15
    100 1# $a Вечірня, Зоря, $d 1980-
    245 10 $a Сонети
    561 0# $a Конфісковано
    852 ## $a Зал $h 111 $i В39 $x Списати $p 777000

    001 16
    080 ## $a 355.4
    100 1# $a Засекречений, Автор
    245 10 $a Таємниця
    942 ## $n 1

    LDR nx-
    001 17
    004 5
    852 ## $a Сховище $h 891.79 $i Л48
    """
WORKS = {
    "a surname that is an adjective": ("Коцюбинського", "Історія села"),
    "one that dictionaries lack": ("Богдана Лепкого", "Мотря"),
    "the person before the theatre": ("Івана Франка", "Захар Беркут"),
    "the theatre": ("театру Франка", "Репертуар сезону"),
    "an inflected title": ("лісової пісні", "Лісова пісня"),
    "Russian": ("Толстого войну", "Война и мир"),
    "initials": ("Франко І. Я.", "Захар Беркут"),
    "a namesake's initial": ("П. Франко", "Спогади про батька"),
    "a forename for an initial": ("Лев Толстой", "Война и мир"),
    "another script": ("Томас Манн", "Der Zauberberg"),
    "a variant beside a title": ("Косач Лісова пісня", "Лісова пісня"),
    "no Arabic article": ("قاهرة", "تاريخ القاهرة"),
    "an Arabic article too many": ("التاريخ", "تاريخ القاهرة"),
    "a romanised article too many": ("al-Diwan Mutanabbi", "Dīwān al-Mutanabbī"),
    "13 digits for 10": ("978-966-03-1234-0", "Захар Беркут"),
    "10 digits for 13": ("966 00 0002 2", "Лісова пісня"),
    "a label and dashes": ("ISBN 978–966–00–0002–5", "Лісова пісня"),
    "an ISSN": ("ISSN 2000 0006", "Слово і час"),
    "a bare ISSN": ("20000006", "Слово і час"),
    "a shelf mark": ("84(4Укр) Ф83", "Захар Беркут"),
    "one with a Latin letter and a label": ("шифр 63.3/K 75", "Історія села"),
    "one in a holdings record": ("891.79 Л48", "Мотря"),
    "a UDC number": ("94(477)", "Історія села"),
    "a class above it": ("УДК 821.161", "Захар Беркут"),
    "a journal and a year": ("Слово і час 2019", "Мавка на сцені"),
    "the same by LKR": ("Слово і час 2020", "Нові переклади"),
    "an issue that is cited without its sign": ("Слово і час 2020 № 2", "Нові переклади"),
    "a word that only leads to the name": ("про Лепкого", "Мотря"),
    "a word cut short": ("Коцюб* іст*", "Історія села"),
    "the class of a shelf mark": ("84(4УКР)", "Захар Беркут"),
    "a journal that is not in the catalogue": ("Дзвін 2023", "Вірші з фронту"),
}
PERSONS = {
    "Івана Франка": "Франко, Іван Якович, 1856-1916",
    "Франко І. Я.": "Франко, Іван Якович, 1856-1916",
    "Франко П.": "Франко, Петро, 1890-1941",
    "Томас Манн": "Mann, Thomas, 1875-1955",
    "Лесі Українки": "Українка, Леся, 1871-1913",
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finding")
    (folder / "records.txt").write_text(spelt_out(RECORDS), encoding="utf-8")
    with marcld.Catalog(folder / "catalog") as catalog:
        catalog.load(folder / "records.txt", base=BASE)
    with serving(folder / "catalog") as client:
        yield client


@pytest.mark.parametrize(("text", "first"), WORKS.values(), ids=WORKS.keys())
def test_the_work_comes_first_with_no_apology(site, text, first):
    assert site.listed(f"/search?q={text}", "results")[0] == first
    assert site.page(f"/search?q={text}").find_class("notice") == []


@pytest.mark.parametrize(("text", "first"), PERSONS.items())
def test_the_person_comes_first(site, text, first):
    assert site.listed(f"/search?q={text}", "agents")[0] == first


def test_exact_and_inflected_hits_are_ranked_together(site):
    assert site.listed("/search?q=Івана Франка", "results") == ["Захар Беркут", "Репертуар сезону"]


def test_a_name_leads_first_to_the_work_with_the_most_editions(serve_lines):
    titles = ("The Thomas Mann reader", "Buddenbrooks", "Buddenbrooks")
    books = (f"001 {at}\n100 1# $a Mann, Thomas\n245 10 $a {title}" for at, title in enumerate(titles, 1))
    assert serve_lines("\n\n".join(books)).listed("/search?q=Thomas Mann", "results")[0] == "Buddenbrooks"


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Захар Бекрут", "Захар Беркут"),
        ("коцюбинскьий", "коцюбинський"),
        ("zaubreberg", "zauberberg"),
        ("Pf[fh ,thren", "Захар беркут"),
    ],
)
def test_a_slip_gets_a_suggestion_and_its_results(site, text, meant):
    assert site.page(f"/search?q={text}").get_element_by_id("suggestion").text_content() == meant
    assert site.listed(f"/search?q={text}", "results") == site.listed(f"/search?q={meant}", "results") != []


def test_an_empty_result_says_what_to_try(site):
    page = site.page("/search?q=Беркут аудіокнига")
    assert "Use fewer words" in page.text_content()
    assert site.listed(page.get_element_by_id("shorter").get("href"), "results") == ["Захар Беркут"]


@pytest.mark.parametrize(
    "text",
    ["Прихована", "Затаєна", "Конфісковано", "Списати", "777000", "Засекречений", "Таємниця", "Таємнеця", "УДК 355"],
)
def test_what_is_private_is_neither_found_nor_suggested(site, text):
    assert site.page(f"/search?q={text}").find_class("notice")[0].text == "Nothing was found."


def test_a_suppressed_record_is_in_no_facet(site):
    facets = site.page("/search").find_class("facets")[0].text_content()
    assert ("Лепкий" in facets, "Засекречений" in facets, "Society" in facets) == (True, False, False)
