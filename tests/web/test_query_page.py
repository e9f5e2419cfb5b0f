"""The query page, as a person uses it."""

from urllib.parse import unquote

import pytest
from lxml import html

BROWSER = {"Accept": "text/html"}


def answer(site, **parameters):
    response = site.get("/sparql", params=parameters, headers=BROWSER)
    return response.status_code, html.fromstring(response.text)


def cells(page):
    return [cell.text_content() for cell in page.xpath("//td")]


def test_its_csv_is_the_commands(site, cli):
    asked = {"ready": "bibliography", "agent": "Франко", "format": "csv", "download": "yes"}
    saved = site.post("/sparql", data=asked, headers=BROWSER)
    written = cli("query", "--catalog", site.folder, "bibliography", "agent=Франко", "--format", "csv").stdout_bytes
    assert saved.content == written
    assert written.startswith(b"\xef\xbb\xbf")
    assert unquote(saved.headers["content-disposition"]).endswith("bibliography-Франко-Іван-1856-1916.csv")


def test_a_program_gets_plain_csv_and_a_person_a_guarded_one(site):
    asked = {"query": 'SELECT ("=1+1" AS ?x) {}', "format": "csv"}
    assert site.get("/sparql", params=asked).text == "x\r\n=1+1\r\n"
    assert site.get("/sparql", params=asked, headers=BROWSER).text == "\ufeffx\r\n'=1+1\r\n"


def test_the_limit_is_said_beside_the_downloads(site):
    _, page = answer(site, query="ASK {}")
    assert "up to 32 MB" in page.xpath("string(//form[@class='downloads']/following-sibling::p)")


def test_the_text_of_a_ready_query_holds_the_typed_value(site):
    _, page = answer(site, ready="editions", work="7")
    _, again = answer(site, query=page.xpath("string(//textarea)"))
    assert "Shadows of forgotten ancestors" in cells(page)
    assert [cell for cell in cells(again) if cell] == [cell for cell in cells(page) if cell]


def test_several_things_that_fit_are_offered(site):
    status, page = answer(site, ready="editions", work="Лісова пісня")
    (play,) = page.xpath("//*[@id='results']//a[contains(., 'Українка')]")
    assert (status, len(page.xpath("//*[@id='results']//li"))) == (400, 2)
    chosen = site.page(play.get("href"), headers=BROWSER)
    assert "Українка" in chosen.xpath("string(//p[@class='taken'])")
    assert "Forest song" in cells(chosen)
    _, page = answer(site, ready="editions", work="Твори")
    assert len(page.xpath("//p[contains(@class, 'others')]/a")) == 2


def test_the_answer_is_in_the_pages_language(site):
    _, page = answer(site, ready="editions", work="1", lang="uk")
    assert {"Назва", "Рік"} <= set(page.xpath("//th/text()"))
    assert "англійська" in [cell.lower() for cell in cells(page)]
    site.cookies.clear()


def test_an_error_marks_its_line_in_the_pages_language(site):
    status, page = answer(site, query="SELECT ?s {\n  ?s ?p ?o .\n  ?s foaf:name ?n }", lang="uk")
    site.cookies.clear()
    assert (status, page.xpath("string(//mark)")) == (400, "3")
    assert "префікс" in page.xpath("string(//*[@role='alert'])")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_sparqlwrapper_works_with_its_defaults(site):
    wrapper = pytest.importorskip("SPARQLWrapper")

    def converted(query, **options):
        client = wrapper.SPARQLWrapper(str(site.base_url.join("/sparql")), **options)
        client.setQuery(query)
        return client.queryAndConvert()

    title, triples = "SELECT ?t { work:1 bf:title/bf:mainTitle ?t }", "CONSTRUCT WHERE { work:21 bf:hasPart ?o }"
    assert "Лісова пісня" in converted(title).toxml()
    assert converted(title, returnFormat=wrapper.JSON)["results"]["bindings"][0]["t"]["value"] == "Лісова пісня"
    assert converted(title, returnFormat=wrapper.TSV).decode().startswith('?t\n"Лісова пісня"')
    assert converted(title, returnFormat=wrapper.CSV).decode() == "t\r\nЛісова пісня\r\n"
    assert len(converted(triples)) == len(converted(triples, returnFormat=wrapper.JSONLD)) == 3
    assert b"hasPart" in converted(triples, returnFormat=wrapper.TURTLE)
    assert len(converted("DESCRIBE work:21")) > 5


@pytest.mark.parametrize(
    "asked",
    [{"ready": "translations", "work": "1"}, {"ready": "editions", "work": "1"}, {"ready": "work-of", "record": "4"}],
)
def test_an_expressions_heading_is_in_the_pages_language(site, asked):
    heading = "Українка, Леся, 1871-1913. Лісова пісня. {} (Cundy)"
    assert heading.format("Англійська") in cells(answer(site, lang="uk", **asked)[1])
    assert heading.format("English") in cells(answer(site, lang="en", **asked)[1])
    site.cookies.clear()
