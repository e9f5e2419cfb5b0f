import csv
import io
import json
import re
import socket
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
import rdflib

import marcld
from marcld.catalog.query.ready import ready_queries
from marcld.catalog.query.sparql import QueryError
from marcld.rdf.formats import serialiser
from tests.support import BASE, spelt_out

ROOT = Path(__file__).parents[2]
AWKWARD = """
001 a/б 1
100 1# $a O"Brien } #, Pat
245 10 $a =HYPERLINK("x") [bold]<b>\u202e
246 3# $a Я variant

LDR nas
001 10
245 00 $a Journal
774 0# $w 14 $g v. 1, no. 1 (1990), p. 1

LDR nab
001 11
245 00 $a Late page
773 0# $w 10 $g Vol. 2, no. 1 (1991), p. 100-110

LDR nab
001 12
245 00 $a Early page
773 0# $w 10 $g Vol. 2, no. 1 (1991), p. 9-12

LDR nab
001 13
245 00 $a Another issue
773 0# $w 10 $g Vol. 2, no. 11 (1991), p. 1

LDR nab
001 14
245 00 $a Named by its host
"""
# Each ready query with its example values: a column, and what it holds in the example catalogue.
ANSWERS = {
    "about-work": ("instance", ["22"]),
    "agent-works": ("role", ["aut"] * 5),
    "bibliography": ("instance", ["34", "33", "30", "31", "32"]),
    "body-publications": ("heading", ["Зразкова університетська бібліотека"] * 2),
    "bound-with": ("title", ["Мойсей"]),
    "by-number": ("instance", ["21"]),
    "collaborators": ("name", ["Гребінка, Леонід, 1909-1942", "Кочур, Григорій, 1908-1994"]),
    "collections": ("instance", ["31"]),
    "copies": ("part", ["2019, № 1"]),
    "dissertations": ("instance", []),
    "editions": ("instance", ["4", "5", "1", "2", "3"]),
    "holdings-by-location": ("records", ["3", "1"]),
    "holdings-by-udc": ("class", ["821"]),
    "holdings-by-year": ("year", ["1896", "1905", ...]),
    "hosts": ("instance", ["21"]),
    "inferred-links": ("work", ["24"]),
    "issue-articles": ("instance", ["22", "23"]),
    "languages": ("language", ["ukr", "eng", "pol"]),
    "links": ("target", ["3"]),
    "missing-hosts": ("example", ["43", "42"]),
    "most-published": ("records", ["5", "3", "2", "2", "1", ...]),
    "name-forms": ("kind", ["heading", "heading", "variant"]),
    "no-authority": ("name", ["Українка, Леся, 1871-1913", "Франко, Іван, 1856-1916", ...]),
    "on-subject": ("instance", ["23", "24"]),
    "parts": ("instance", ["22", "23", "24"]),
    "printed-before": ("instance", ["34", "33"]),
    "related-works": ("label", ["Лісова пісня"]),
    "series-volumes": ("volume", ["4"]),
    "title-history": ("title", ["Бібліотечні зошити", "Книга і мережа"]),
    "translations": ("translator", ["Гребінка, Леонід, 1909-1942", "Кочур, Григорій, 1908-1994"]),
    "under-subject": ("instance", ["23", "24"]),
    "untied-headings": ("name", ["Франко, Іван, 1856-1916", ...]),
    "who-translated-whom": ("translator", ["Carynnyk, Marco", "Cundy, Percival", ...]),
    "work-of": ("workLabel", ["Українка, Леся, 1871-1913. Лісова пісня"]),
}


@pytest.fixture(scope="module")
def catalog(example, tmp_path_factory):
    with marcld.Catalog(tmp_path_factory.mktemp("example")) as opened:
        opened.load(example, config=example.with_name("marcld.toml"))
        yield opened


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    (folder / "records.txt").write_text(spelt_out(AWKWARD), encoding="utf-8")
    with marcld.Catalog(folder / "catalog") as opened:
        opened.load(folder / "records.txt", base=BASE)
    return folder / "catalog"


@pytest.fixture(scope="module")
def with_authorities(example, tmp_path_factory):
    with marcld.Catalog(tmp_path_factory.mktemp("authorities")) as opened:
        opened.load([example, example.with_name("authorities.txt")], config=example.with_name("marcld.toml"))
        yield opened


def column(result, name):
    return [row[name].rpartition("/")[2] if isinstance(row[name], rdflib.URIRef) else str(row[name]) for row in result]


@pytest.mark.parametrize("ready", ready_queries().values(), ids=ready_queries())
def test_a_ready_query_answers_its_question(catalog, with_authorities, ready):
    catalog = with_authorities if ready.name in ("body-publications", "under-subject", "untied-headings") else catalog
    name, expected = ANSWERS[ready.name]
    result = catalog.query(ready.name, **{one.name: one.example for one in ready.parameters})
    values = column(result, name)
    assert ([*values[: len(expected) - 1], ...] if ... in expected else values) == expected
    looked_up = {one.name for one in ready.parameters if one.kind not in ("text", "year")}
    assert not looked_up & set(map(str, result.vars))
    assert ready.title


def test_the_manual_lists_every_ready_query():
    rows = re.findall(r"^\| `([a-z-]+)` \|(.*)\| (.+) \|$", (ROOT / "docs/reference/query.md").read_text("utf-8"), re.M)
    listed = {name: (re.findall(r"`(\w+)`", parameters), title) for name, parameters, title in rows}
    for ready in ready_queries().values():
        assert listed[ready.name] == ([one.name for one in ready.parameters], ready.title)


def test_a_query_knows_every_prefix_that_an_export_declares(catalog):
    declared = re.findall(r"@prefix (\w+): <(.*)>", serialiser("ttl", "http://localhost:8000/").header.decode())
    assert "authority" in dict(declared)
    assert [name for name, iri in declared if not catalog.query(f"ASK {{ FILTER ({name}:1 = <{iri}1>) }}")] == []


def test_parts_are_in_the_order_of_their_numbers(awkward):
    with marcld.Catalog(awkward) as catalog:
        assert column(catalog.query("parts", record=10), "instance") == ["14", "12", "11", "13"]
        assert column(catalog.query("issue-articles", record=10, year=1991, issue=1), "instance") == ["12", "11"]
        assert column(catalog.query("issue-articles", record=10, year=1991, issue="1|11"), "instance") == []


@pytest.mark.parametrize(
    "value", ["000000004", "instance:4", "work/2", "<http://localhost:8000/instance/5>", "Українка лісова пісня"]
)
def test_a_work_may_be_named_in_several_ways(catalog, value):
    assert list(catalog.query("editions", work=value)) == list(catalog.query("editions", work="1"))


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("editions", {"work": "404"}, "no work '404'"),
        ("editions", {"work": "Лісова пісня"}, "(?s)Several headings.*work=hub/.*Українка"),
        ("editions", {}, "takes work=WORK"),
        ("languages", {"work": "1"}, "takes no parameters"),
        ("parts", {"record": "44"}, "no record '44'"),
        ("agent-works", {"agent": '" OR * } #'}, "no agent"),
        ("edition", {}, "Did you mean editions"),
    ],
)
def test_a_wrong_name_or_value_is_explained(catalog, name, values, message):
    with pytest.raises(marcld.UsageError, match=message):
        catalog.query(name, **values)


def test_a_number_that_is_no_id_finds_no_title(write_lines, tmp_path):
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write_lines("001 7\n245 00 $a Твори. $n Том 3"), base=BASE)
        assert len(catalog.query("editions", work="Том 3")) == 1
        with pytest.raises(marcld.UsageError, match="no work '3'"):
            catalog.query("editions", work="3")


def test_values_stay_values(awkward):
    with marcld.Catalog(awkward) as catalog:
        assert column(catalog.query("name-forms", agent='O"Brien } #'), "value") == ['O"Brien } #, Pat']
        assert column(catalog.query("editions", work="a/б 1"), "title")[0].startswith("=HYPERLINK")
        assert not catalog.query("by-number", number='" } UNION { ?instance ?kind ?title } #')
        assert len(catalog.query("SELECT ?s ?name { ?s rdfs:label ?name }", name='O"Brien } #, Pat')) == 1
        with pytest.raises(QueryError, match="after SELECT"):
            catalog.query("SELECT ?s { ?s rdfs:label ?name }", name="Pat")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("SELECT ?s {\n  ?s ?p ?o ?x ?y ?z .\n}", 2, "not SPARQL"),
        ("# a: comment\nSELECT ?s {\n  ?s foaf:name 'b:c' }", 3, "prefix foaf: is not declared"),
        ("SELECT ?s { ?s ?p '}'", 1, "column 22"),
        ("SELECT ?s {\n?s ?p “Гамлет” }", 2, "straight quotation marks"),
        ("SELECT ?x { ?s ?p ?o } GROUP BY ?s", 1, "unbound"),
        ("SELECT ?service {\n?service }", 2, "not SPARQL"),
        ("\nDELETE WHERE { ?s ?p ?o }", 2, "is an update"),
        ("ASK { FILTER " + "(" * 20_000 + "1" + ")" * 20_000 + " }", 0, "nests brackets"),
        ("SELECT ?x { BIND (<urn:unknown>(1) AS ?x) }", 0, "urn:unknown"),
        (" ", 0, "empty"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_has_its_place_and_cause(catalog, text, line, cause):
    with pytest.raises(QueryError, match=cause) as error:
        catalog.query(text)
    assert error.value.line == line


@pytest.mark.parametrize(
    "spelling",
    [
        "SERVICE <URL> {}",
        "sErViCe<URL>{}",
        "SERVICE SILENT <URL> {}",
        "?s ?p 1SERVICE <URL> {}",
        "?s ?p ?o.SERVICE#\n<URL>{}",
        "VALUES ?u { <URL> } SERVICE?u {}",
        "SERVICE:x {}",
        "SERVICESILENT:x {}",
        "FILTER EXISTS { SERVICE <URL> {} }",
        "FILTER (1 <2)SERVICE<URL>{}",
        "SERVICE\xa0<URL> {}",
        "\\u0053ERVICE <URL> {}",
    ],
)
def test_service_reaches_nothing(catalog, spelling):
    with closing(socket.create_server(("127.0.0.1", 0))) as listener:
        listener.setblocking(False)
        text = f"PREFIX : <URL> ASK {{ {spelling} }}".replace("URL", f"http://127.0.0.1:{listener.getsockname()[1]}/")
        for run in (catalog.query, catalog.graph.query):
            with pytest.raises(QueryError):
                run(text)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_the_word_service_is_otherwise_free(catalog):
    text = "PREFIX service: <urn:> SELECT ?service { BIND ('SERVICE <urn:a> {}' AS ?service) FILTER (service:a != 1) }"
    assert column(catalog.query(text + " # service"), "service") == ["SERVICE <urn:a> {}"]


def test_service_works_when_it_is_allowed(catalog):
    class Endpoint(BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            self.send_response(200)
            self.send_header("Content-Type", "text/tab-separated-values")
            self.send_header("Content-Length", "6")
            self.end_headers()
            self.wfile.write(b"?o\n42\n")

    with HTTPServer(("127.0.0.1", 0), Endpoint) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        text = f"SELECT ?o {{ SERVICE <http://127.0.0.1:{server.server_port}/> {{ ?s ?p ?o }} }}"
        assert column(catalog.query(text, allow_network=True), "o") == ["42"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
def test_a_file_works_as_any_editor_saves_it(catalog, tmp_path, encoding):
    text = """# Шукає за назвою
        # parameter: ?record (record)
        SELECT\xa0?record ?kept {
        \xa0\xa0?record bf:title/bf:mainTitle "Лісова пісня" BIND ("a\xa0b" AS ?kept) }"""
    (tmp_path / "запит.rq").write_bytes(re.sub("\n +", "\r\n", text).encode(encoding))
    assert column(catalog.query(tmp_path / "запит.rq", record="2"), "kept") == ["a\xa0b"]


def test_the_command_keeps_record_text_as_text(awkward, run, tmp_path):
    title = '=HYPERLINK("x") [bold]<b>'
    table = run("query", "--catalog", awkward, "editions", "work=a/б 1").stdout
    assert title in table
    assert "instance:a%2F" in table
    assert "\u202e" not in table
    text = "SELECT ?record ?title (-1 AS ?n) { ?record bf:title ?t . ?t a bf:Title; bf:mainTitle ?title }"
    run("query", "--catalog", awkward, text, "record=instance:a%2F%D0%B1%201", "-o", tmp_path / "out.csv")
    (row,) = csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text("utf-8-sig")))
    assert (row["title"].startswith(f"'{title}"), row["n"]) == (True, "-1")


def test_the_command_writes_the_standard_formats(awkward, run):
    answer = json.loads(run("query", "--catalog", awkward, "hosts", "record=11", "--format", "json").stdout)
    (row,) = answer["results"]["bindings"]
    assert row["instance"] == {"type": "uri", "value": f"{BASE}instance/10"}
    assert row["title"] == {"type": "literal", "value": "Journal"}
    turtle = run("query", "--catalog", awkward, "-", input="CONSTRUCT WHERE { work:10 bf:hasPart ?part }").stdout
    assert len(rdflib.Graph().parse(data=turtle)) == 4


def test_a_failed_command_names_the_file_and_keeps_the_output(awkward, run, tmp_path):
    (tmp_path / "bad.rq").write_text("SELECT ?s {\n ?s }")
    (tmp_path / "out.csv").write_text("earlier")
    result = run("query", "--catalog", awkward, tmp_path / "bad.rq", "-o", tmp_path / "out.csv")
    assert (result.returncode, (tmp_path / "out.csv").read_text()) == (2, "earlier")
    assert "bad.rq: Syntax error at line 2" in result.stderr
    assert "no such file" in run("query", "--catalog", awkward, tmp_path / "absent.rq").stderr


@pytest.mark.parametrize(
    ("number", "found"), [("978-966-00-0002-5", "2"), ("ISBN 9789660000025", "2"), ("20000006", "21")]
)
def test_hyphens_in_a_number_do_not_matter(catalog, number, found):
    assert column(catalog.query("by-number", number=number), "instance") == [found]


def test_volumes_are_in_the_order_of_their_numbers(write_lines, tmp_path):
    volumes = {"10": "830 #0 $a Полиця ; $v X", "2": "440 #0 $a Полиця ; $v ІХ", "1": "830 #0 $a Полиця ; $v V. 4"}
    records = [f"001 {at}\n245 00 $a Твори. $n Т. {at}\n773 0# $w 7\n{series}" for at, series in volumes.items()]
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write_lines("\n\n".join([*records, "001 7\n245 00 $a Твори"])), base=BASE)
        assert column(catalog.query("parts", record="7"), "title") == ["Твори. Т. 1", "Твори. Т. 2", "Твори. Т. 10"]
        assert column(catalog.query("series-volumes", work="Полиця"), "instance") == ["1", "2", "10"]
