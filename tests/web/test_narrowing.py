"""Facets, orders and browsing."""

import pytest

import marcld
from tests.support import BASE, spelt_out
from tests.web.conftest import serving

MAPS = 1030
BOOKS = """
    001 1
    008 1995 ukr
    080 ## $a 821.161.2-1
    080 ## $a 821.161.2.09
    100 1# $a Гай, Олена
    245 10 $a Їжак і степ
    650 #4 $a Поезія

    001 2
    008 1991 eng
    080 ## $a 821.111:94(477)
    100 1# $a Гай, Олена
    245 14 $a The ashes $b степ
    700 1# $a Лис, Іван

    001 3
    008 2004 ukr
    080 ## $a 94(477)
    100 1# $a Лис, Іван
    245 10 $a Ґанок і степ $b автореф. дис.
    600 14 $a Гай, Олена
    650 #4 $a Поезія

    LDR naa
    001 4
    245 00 $a Яр і степ
    773 0# $t Дзвін $g 1999, № 2

    001 5
    245 00 $a Maps
    """
HEDGEHOG, ASHES, PORCH, RAVINE, OTHERS = (
    "Їжак і степ",
    "The ashes степ",
    "Ґанок і степ автореф. дис.",
    "Яр і степ",
    "Степ",
)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("narrowing")
    maps = [f"LDR nem\n001 m{at}\n008 {1800 + at % 20} ger\n245 00 $a Maps of place {at}" for at in range(MAPS)]
    editions = [f"001 e{at}\n008 190{at} pol\n100 1# $a Prus, Bolesław\n245 10 $a Lalka" for at in range(5)]
    (folder / "own.txt").write_text(spelt_out(BOOKS) + "\n" + spelt_out("\n\n".join(maps + editions)), encoding="utf-8")
    (folder / "other.txt").write_text(spelt_out("001 1\n008 2010 ukr\n245 00 $a Степ"), encoding="utf-8")
    with marcld.Catalog(folder / "catalog") as catalog:
        catalog.load(folder / "own.txt", sources={"lviv": folder / "other.txt"}, base=BASE)
    with serving(folder / "catalog") as client:
        yield client


def facet(site, address, name):
    items = site.page(address).xpath(f"//*[@id='facet-{name}']//li")
    return {item[0].text_content(): int(item[1].text.replace(",", "")) for item in items}


def test_each_facet_counts_the_records(site):
    names = ("kind", "language", "year", "udc", "author", "subject", "source")
    assert {name: facet(site, "/search?q=степ", name) for name in names} == {
        "kind": {"Books": 3, "Articles and chapters": 1, "Theses and their abstracts": 1},
        "language": {"Ukrainian": 3, "English": 1},
        "year": {"2010–2019": 1, "2000–2009": 1, "1990–1999": 3},
        "udc": {"8 Language, literature": 2, "9 Geography, history": 2},
        "author": {"Гай, Олена": 2, "Лис, Іван": 2},
        "subject": {"Поезія": 2, "Гай, Олена": 1},
        "source": {"This library": 4, "LVIV": 1},
    }


@pytest.mark.parametrize("start", ["/search?q=степ", "/search?udc=8", "/search?year=1991-2004&language=ukr"])
def test_each_count_is_what_its_link_gives(site, start):
    items = site.page(start).xpath("//*[@class='facets']//li")
    assert len(items) > 5
    assert [len(site.listed(item[0].get("href"), "results")) for item in items] == [int(item[1].text) for item in items]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("q=степ&sort=year", [OTHERS, PORCH, RAVINE, HEDGEHOG, ASHES]),
        ("q=степ&sort=oldest", [ASHES, HEDGEHOG, RAVINE, PORCH, OTHERS]),
        ("q=степ&sort=title", [ASHES, PORCH, HEDGEHOG, OTHERS, RAVINE]),
        ("language=ukr", [OTHERS, PORCH, HEDGEHOG]),
        ("year=1990-1999", [RAVINE, HEDGEHOG, ASHES]),
        ("year=1999", [RAVINE]),
        ("year=2004-", [OTHERS, PORCH]),
        ("kind=thesis", [PORCH]),
        ("udc=821.161", [HEDGEHOG]),
        ("udc=94(477)&language=eng", [ASHES]),
        ("source=lviv", [OTHERS]),
    ],
)
def test_the_parameters(site, query, expected):
    assert site.listed(f"/search?{query}", "results") == expected


@pytest.mark.parametrize("value", ["x", "\0", "<b>", "9" * 400, "-", "agent/0,hub/é,,", "(", "٣", "²"])
def test_a_value_that_means_nothing_finds_nothing(site, value):
    for name in ("kind", "language", "year", "udc", "author", "subject"):
        page = site.page("/search", params={"q": "степ", name: value, "sort": value})
        assert (page.find_class("results"), page.xpath("//main//b")) == ([], [])
        assert "Remove all the choices" in page.text_content()


def test_counts_orders_and_pages_cover_all_the_matches(site):
    assert facet(site, "/search?q=maps", "kind") == {"Maps": MAPS, "Books": 1}
    assert site.listed("/search?q=maps", "results")[0] == "Maps"
    assert site.listed("/search?q=maps&sort=oldest&list=results&page=999", "results")[-1] == "Maps"
    pages = [site.listed(f"/search?year=1819&list=results&page={page}", "results") for page in (1, 2, 3)]
    assert sorted(title for page in pages for title in page) == sorted(
        f"Maps of place {at}" for at in range(19, MAPS, 20)
    )


def test_a_choice_is_taken_back_by_its_link(site):
    assert site.link("/search?q=maps&year=1819&kind=map", "Kind: Maps ×") == "/search?q=maps&year=1819"


def lists(site, address):
    found = {name: site.listed(address, name) for name in ("works", "contributions", "about", "publications")}
    return {name: titles for name, titles in found.items() if titles}


def test_the_lists_of_an_agent_are_narrowed_on_its_page(site):
    agent = site.link("/instance/1", "Гай, Олена")
    assert facet(site, agent, "language") == {"Ukrainian": 2, "English": 1}
    assert facet(site, agent, "author") == {"Лис, Іван": 2}
    assert (narrowed := site.link(agent, "Ukrainian")) == f"{agent}?language=ukr#lists"
    assert lists(site, narrowed) == {"works": [HEDGEHOG], "about": [PORCH]}
    assert lists(site, site.link(narrowed, "Лис, Іван")) == {"about": [PORCH]}
    assert site.link(narrowed, "Language: Ukrainian ×") == f"{agent}#lists"
    assert lists(site, f"{agent}?sort=oldest") == {"works": [ASHES, HEDGEHOG], "about": [PORCH]}
    assert site.link(f"{agent}?year=1700", "Remove all the choices") == f"{agent}#lists"
    assert site.get(f"{agent}?language=ukr&format=ttl").text == site.get(f"{agent}?format=ttl").text


def test_the_list_of_a_subject_is_narrowed_and_sorted_on_its_page(site):
    subject = site.link("/instance/1", "Поезія")
    assert lists(site, subject) == {"publications": [PORCH, HEDGEHOG]}
    assert lists(site, f"{subject}?sort=oldest") == {"publications": [HEDGEHOG, PORCH]}
    assert lists(site, site.link(subject, "Theses and their abstracts")) == {"publications": [PORCH]}


def test_an_export_follows_the_narrowing(site):
    agent = site.link("/instance/e0", "Prus, Bolesław")
    references = site.link(f"{agent}?year=1901-1902&sort=oldest", "This list as references (DSTU 8302, RIS)")
    assert [one.text_content().count("190") for one in site.page(references).find_class("reference")] == [1, 1]
    ris = site.get(references.replace("=references", "=ris")).text
    assert [line[6:] for line in ris.splitlines() if line.startswith("PY")] == ["1901", "1902"]
    assert site.get(f"{agent}?year=1700&format=ris").text == ""
    assert "Ґанок" in site.get(site.link("/instance/1", "Гай, Олена") + "?kind=thesis&format=dstu").text


def test_a_result_says_that_more_editions_match(site):
    assert site.link("/search?q=lalka", "2\xa0more editions match") == site.link("/search?q=lalka", "Lalka")
    assert "more edition" not in site.get("/search?q=lalka&year=1900-1902").text


def test_a_load_shows_in_the_facets_at_once(serve, load_lines):
    site = serve(load_lines("001 1\n008 1990 ukr\n245 00 $a Степ"))
    assert facet(site, "/search", "language") == {"Ukrainian": 1}
    load_lines("001 1\n245 00 $a Степ\n942 ## $n 1\n\n001 2\n008 1990 pol\n245 00 $a Las")
    assert facet(site, "/search", "language") == {"Polish": 1}
    assert "Nothing was found." in site.get("/search?q=стер").text


def test_a_catalogue_with_nothing_to_show_can_be_searched(serve_lines):
    site = serve_lines("001 1\n245 00 $a Степ\n942 ## $n 1")
    for query in ("", "q=степ", "q=УДК 821.1&udc=8&year=1990&language=ukr&source=-&author=agent/a&kind=book"):
        assert "Nothing was found." in site.get(f"/search?{query}").text


def test_a_bookmark_follows_its_heading_through_a_merge(serve, load_lines):
    site = serve(load_lines("001 1\n100 1# $a Франко, Іван, $d 1856-\n245 10 $a Мойсей"))
    bookmark = site.link("/search", "Франко, Іван, 1856-")
    agent = site.link("/instance/1", "Франко, Іван, 1856-")
    load_lines("001 1\n100 1# $a Франко, Іван Якович, $d 1856-1916\n245 10 $a Мойсей")
    assert site.link("/search", "Франко, Іван Якович, 1856-1916") != bookmark
    assert site.listed(bookmark, "results") == ["Мойсей"]
    assert site.get(f"{agent}?kind=book&sort=title").headers["location"].endswith("?kind=book&sort=title")
