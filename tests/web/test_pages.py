import json
import re

import pytest
from lxml import etree, html

from marcld.vocab.relations import RELATIONS
from marcld.web.pages.description import local_name
from marcld.web.pages.neighbourhood import MOST_NODES
from marcld.web.wording import words_in


def test_every_link_on_the_site_answers_and_every_page_is_labelled(site):
    parts = etree.fromstring(site.get("/sitemap.xml").content).xpath("//*[local-name()='loc']/text()")
    assert parts == ["http://localhost:8000/sitemap.xml?page=1"]
    assert site.get("/sitemap.xml?page=2").status_code == 404
    waiting = re.findall("<loc>http://localhost:8000(.+?)</loc>", site.get("/sitemap.xml?page=1").text)
    assert {"/", "/instance/43", site.link("/instance/1", "Лісова пісня")} <= set(waiting)
    seen = set(waiting)
    while waiting:
        response = site.get(address := waiting.pop(), headers={"Accept": "text/html,*/*;q=0.8"})
        assert response.status_code == 200, address
        if response.headers["content-type"].startswith("text/html"):
            page = html.fromstring(response.text)
            assert len(page.xpath("//h1")) == len(page.xpath("//main")) == 1
            assert len(ids := page.xpath("//@id")) == len(set(ids))
            assert {link[1:] for link in page.xpath("//a/@href") if link[0] == "#"} <= set(ids)
            assert all(link.text_content().strip() for link in page.xpath("//a"))
            links = {link.partition("#")[0] for link in page.xpath("//@href") if link[0] == "/" and "?" not in link}
            waiting += links - seen
            seen |= links


def test_a_work_shows_its_expressions_by_language_with_the_original_first(site):
    page = site.page(site.link("/instance/1", "Лісова пісня"))
    shown = [(group.findtext("h3"), group.xpath(".//li/a/@href")) for group in page.find_class("language")]
    assert shown == [
        ("Ukrainian", ["/instance/1", "/instance/2", "/instance/3"]),
        ("English", ["/instance/4"]),
        ("Polish", ["/instance/5"]),
    ]


def test_a_link_shows_at_both_ends_and_once(site):
    assert site.facts("/instance/5")["Translation of"] == ["Лісова пісня : драма-феєрія"]
    assert site.facts("/instance/1")["Translations"] == ["Pieśń lasu 1989"]
    assert site.facts("/instance/2")["Other format"] == ["Лісова пісня"]
    assert site.facts("/instance/42")["Part of"] == ["Бібліотечні зошити 1998, no. 3, p. 14–18"]


def test_a_bound_with_shows_its_companions_and_the_shared_copy(site):
    for record in ("33", "34"):
        assert site.listed(f"/instance/{record}", "bound-volume") == ["Мойсей : поема", "Зів’яле листя"]
        assert site.page(f"/instance/{record}").xpath("//td//text()") == ["821.161.2 Ф83"]


def test_a_title_history_follows_the_links_and_outlives_a_circle(serve_lines):
    titles = {1: ("Third", "780 00 $w 3"), 2: ("First", "785 00 $w 3"), 3: ("Second", "")}
    titles |= {4: ("Old", "785 00 $w 5"), 5: ("New", "785 08 $w 4")}
    site = serve_lines(
        "\n\n".join(f"LDR nas\n001 {at}\n245 00 $a {title}\n{link}".strip() for at, (title, link) in titles.items())
    )
    for record in (1, 2, 3):
        assert site.listed(f"/instance/{record}", "title-history") == ["First", "Second", "Third"]
    assert site.listed("/instance/4", "title-history") == ["Old", "New"]


def test_a_host_with_many_parts_is_paged_in_order_and_drawn_in_brief(serve_lines):
    parts = [f"LDR nab\n001 {at}\n245 00 $a Part {at}\n773 0# $g 2020, no. {600 - at} $w 1" for at in range(100, 600)]
    site = serve_lines("\n\n".join(["LDR nas\n001 1\n245 00 $a Host\n774 0# $w 599", *parts]))
    address, titles = "/instance/1", []
    while address:
        titles += site.listed(address, "parts")
        address = "".join(site.page(address).xpath("//a[@rel='next']/@href"))
    assert titles == [f"Part {at}" for at in range(599, 99, -1)]
    assert site.listed("/instance/1?list=parts&page=999", "parts")[-1] == "Part 100"
    assert site.listed("/instance/1?list=parts&page=-x", "parts")[0] == "Part 599"
    for picture in site.page("/instance/1").xpath("//svg"):
        nodes = picture.xpath("a/text/text()")
        assert len(nodes) <= MOST_NODES
        assert f"and {500 - sum(node.startswith('Part') for node in nodes)} more" in nodes


def test_both_scripts_are_shown_and_right_to_left_text_is_marked(serve_lines):
    site = serve_lines("001 1\n008 1950 ara\n245 00 $6 880-01 $a al-Ayyām\n880 00 $6 245-01/(3/r $a الأيام")
    shown = [(text.text, text.get("lang"), text.get("dir")) for text in site.page("/instance/1").xpath("//h1//bdi")]
    assert shown == [("الأيام", "ar", "rtl"), ("al-Ayyām", "ar-Latn", None)]


def test_a_page_carries_schema_org(site):
    data = json.loads(site.page("/instance/2").findtext(".//script"))
    assert (data["@type"], data["name"], data["isbn"]) == ("Book", "Лісова пісня", ["9789660000025"])
    assert data["creator"][0]["name"] == "Українка, Леся, 1871-1913"


def test_the_language_follows_the_browser_until_the_reader_chooses(serve, example_folder):
    site = serve(example_folder)
    for liked, language in (("uk-UA,en;q=0.5", "uk"), ("de,en;q=0.5,uk;q=0.2", "en"), ("de", "uk")):
        assert site.page("/", headers={"Accept-Language": liked}).get("lang") == language
    site.get("/instance/1?lang=uk")
    assert "Вихідні дані" in site.facts("/instance/2")


@pytest.mark.parametrize(("count", "text"), [(1, "1 твір"), (3, "3 твори"), (11, "11 творів"), (1021, "1 021 твір")])
def test_ukrainian_counts(count, text):
    assert words_in("uk").counted("n-works", count).replace("\xa0", " ") == text


def test_every_message_and_relation_has_both_languages():
    ukrainian = words_in("uk")
    assert [key for key, text in ukrainian.items() if not re.search("[а-яА-Я]", text)] == ["number"]
    named = {local_name(term) for found in RELATIONS.values() for term in found.properties + found.inverses}
    assert named <= ukrainian.keys()


@pytest.mark.parametrize(
    ("method", "address", "english", "ukrainian"),
    [
        ("GET", "/sparql?query=SELECT", "Syntax error", "Синтаксична помилка"),
        ("GET", "/sparql?ready=editions&work=404", "has no work", "немає твору"),
        ("GET", "/instance/1?format=none", "The formats are", "Доступні формати"),
        ("GET", "/search?q=" + "a" * 33_000, "32,768 bytes", "32\xa0768"),
        ("DELETE", "/instance/1", "Not Allowed", "не дозволено"),
    ],
    ids=["worker", "lookup", "format", "gate", "method"],
)
def test_a_refusal_is_in_the_language_of_its_request(site, method, address, english, ukrainian):
    for header, words in (("de, uk-UA;q=0.8, en;q=0.5", ukrainian), ("uk;q=0, en-GB", english)):
        assert words in site.request(method, address, headers={"Accept-Language": header}).text


MARKUP = "\"'></script></title></svg><img src=x onerror=alert(1)>{{7*7}}"


def test_markup_and_script_addresses_in_records_stay_text(serve, load_lines):
    lines = f"""
        001 a"<b>
        100 1# $a {MARKUP} $e {MARKUP} $0 javascript:alert(1) $1 javascript:alert(1)
        245 10 $a {MARKUP} $c {MARKUP}
        264 #1 $a {MARKUP}
        500 ## $a {MARKUP}
        650 #4 $a {MARKUP} $x {MARKUP}
        773 0# $t {MARKUP} $g {MARKUP} $w {MARKUP}
        852 ## $a {MARKUP} $h {MARKUP}
        856 40 $u javascript:alert(1)
        856 40 $u https://a.example/"onclick="alert(1) $z {MARKUP}
        """
    site = serve(load_lines(lines), staff=True)
    paths = re.findall("<loc>https://cat.example(/.+?)</loc>", site.get("/sitemap.xml?page=1").text)
    record, agent = (next(path for path in paths if path.startswith(kind)) for kind in ("/instance", "/agent"))
    others = [f"/search?q={MARKUP}", f"/reconcile/preview?id={agent[1:]}", "/sparql?query=SELECT * {?s ?p ?o}"]
    for address in ["/", *paths, *(f"/staff{path}" for path in paths), *others]:
        page = site.page(address, headers={"Accept": "text/html"})
        assert "<img src=x" in page.text_content(), address
        assert not page.xpath("//*[@onerror or @onclick or @src='x'] | //script[not(@type or @src)]")
        assert all(link.startswith(("/", "#", "http")) for link in page.xpath("//@href"))
        assert all(json.loads(script.text) for script in page.xpath("//script[not(@src='/static/staff.js')]"))
    assert "javascript:alert(1)" in site.page(record).text_content()
    made_up = site.page(
        "/sparql?format=html&query=SELECT ?x {VALUES ?x {<javascript:a> <https://cat.example//b.example>}}"
    )
    assert made_up.xpath("//td//@href") == ["https://cat.example//b.example"]


def test_the_parts_of_a_sitemap_hold_each_address_once(serve_lines, monkeypatch):
    monkeypatch.setattr("marcld.web.services.sitemap.ADDRESSES_IN_SITEMAP", 4)
    site = serve_lines("\n\n".join(f"001 {at}\n245 00 $a Title {at}" for at in range(1, 7)))

    def addresses(path):
        return re.findall("<loc>https://cat.example(.+?)</loc>", site.get(path).text)

    parts = [addresses(part) for part in addresses("/sitemap.xml")]
    assert [len(part) for part in parts] == [5, 4, 4]
    assert len({address for part in parts for address in part}) == 13
