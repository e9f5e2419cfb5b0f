import re
from urllib.parse import quote

import pytest
import rdflib

import marcld
from marcld.model import limits
from marcld.web.gate import LONGEST_ADDRESS

OWN = "http://localhost:8000/"
TYPES = ("text/turtle", "application/ld+json", "application/n-triples", "application/rdf+xml")


def triples(response):
    return set(rdflib.Graph().parse(data=response.text, format=response.headers["content-type"].partition(";")[0]))


def test_every_minted_iri_answers_with_all_that_the_graph_says_of_it(site, tmp_path):
    with marcld.Catalog(site.folder) as catalog:
        catalog.export(tmp_path / "all.nt")
    whole = rdflib.Graph().parse(tmp_path / "all.nt")
    iris = {term for triple in whole for term in triple if isinstance(term, rdflib.URIRef) and term.startswith(OWN)}
    served = set()
    for iri in {iri.defrag() for iri in iris}:
        found = triples(site.get(iri.removeprefix(OWN), headers={"Accept": "application/n-triples"}))
        assert found >= set(whole.triples((iri, None, None))), iri
        served |= found
    assert served == set(whole)


def test_every_format_holds_the_same_triples(site):
    links = ("Лісова пісня", "Українка, Леся, 1871-1913", "Text in Ukrainian")
    for address in ["/", "/instance/1", "/work/1", *(site.link("/instance/1", text) for text in links)]:
        responses = [site.get(address, headers={"Accept": media_type}) for media_type in TYPES]
        assert [response.headers["content-type"].partition(";")[0] for response in responses] == list(TYPES)
        assert all(triples(response) == triples(responses[0]) != set() for response in responses)
        assert len({response.headers["etag"] for response in responses}) == len(TYPES)


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("*/*", "text/html"),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "text/html"),
        ("text/turtle;q=0.5, application/rdf+xml", "application/rdf+xml"),
        ("*/*, Text/Turtle", "text/turtle"),
        ("text/html;q=0, application/xhtml+xml;q=0, */*", "text/turtle"),
        ("nonsense, a/b/c, text/turtle", "text/turtle"),
        ("text/html, image/gif, *; q=.2, */*; q=.2", "text/html"),
        ("application/json;q=oops", "application/ld+json"),
    ],
)
def test_negotiation(site, accept, expected):
    headers = site.get("/instance/1", headers={"Accept": accept}).headers
    assert headers["content-type"].partition(";")[0] == expected
    assert "Accept" in headers["vary"].split(", ")
    assert headers["access-control-allow-origin"] == "*"


def test_rdflib_reads_an_iri(site):
    graph = rdflib.Graph().parse(f"{site.base_url}/instance/1")
    assert (rdflib.URIRef(f"{OWN}instance/1"), None, rdflib.Literal("21 см")) in graph


def test_http_manners(site):
    tag = site.get("/instance/1").headers["etag"]
    assert site.get("/instance/1", headers={"If-None-Match": f'"x", W/{tag}'}).status_code == 304
    assert site.head("/instance/1").headers["etag"] == tag
    assert site.get("/instance/1", headers={"Accept": "image/png"}).status_code == 406
    assert site.get("/instance/1?format=ttl").headers["content-type"].startswith("text/turtle")
    assert site.delete("/instance/1").status_code == 405
    assert "POST" in site.options("/sparql").headers["access-control-allow-methods"]


@pytest.mark.parametrize(
    "path", ["instance/9999", "hub/0", "agent/", "a/b", "a/b/c", "instance/%ff%00", "static/..%2Fapp.py"]
)
def test_an_unknown_iri_is_404(site, path):
    assert site.get(f"/{path}").status_code == 404


def test_requests_are_limited_in_size(site):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    largest = b"queries={}&x=".ljust(limits.REQUEST_BYTES, b"x")
    assert site.post("/reconcile", content=largest, headers=form).status_code == 200
    assert site.post("/reconcile", content=largest + b"x", headers=form).status_code == 413
    assert site.post("/sparql", content=iter([largest, b"x"]), headers=form).status_code == 413
    assert site.get("/search", params={"q": "x" * LONGEST_ADDRESS}).status_code == 414


def test_a_new_load_shows_at_once_and_old_iris_lead_on(serve_lines, load_lines):
    site = serve_lines("001 1\n100 1# $a Stus, Vasyl, $d 1938-\n245 10 $a Poems\n\n001 2\n245 00 $a Withdrawn")
    old, tag = site.link("/instance/1", "Stus, Vasyl, 1938-"), site.get("/instance/1").headers["etag"]
    count = {"query": "SELECT (COUNT(*) AS ?n) {?s a bf:Person; rdfs:label 'Stus, Vasyl, 1938-1985'}", "format": "csv"}
    assert site.get("/sparql", params=count).text.split() == ["n", "0"]
    assert site.listed("/search?q=withdrawn", "results") == ["Withdrawn"]
    load_lines("001 1\n100 1# $a Stus, Vasyl, $d 1938-1985\n245 10 $a Poems\n\nLDR dam\n001 2\n245 00 $a Withdrawn")
    assert site.get("/instance/1", headers={"If-None-Match": tag}).status_code == 200
    moved = site.get(old)
    assert (moved.status_code, moved.headers["location"]) == (301, site.link("/instance/1", "Stus, Vasyl, 1938-1985"))
    assert site.get("/instance/2").status_code == site.get("/work/2?format=ttl").status_code == 410
    assert site.listed("/search?q=withdrawn", "results") == []
    assert site.get("/sparql", params=count).text.split() == ["n", "1"]


@pytest.mark.parametrize("identifier", ["a/b", "кн 1?#%", ".."])
def test_an_odd_id_answers(serve_lines, identifier):
    site = serve_lines(f"001 {identifier}\n245 00 $a Odd")
    address = site.link("/search?q=odd", "Odd")
    assert site.page(address).findtext(".//h1/bdi") == "Odd"
    assert f"<https://cat.example{address}> " in site.get(f"{address}?format=nt").text


def test_a_local_authority_leads_to_its_entity(serve_lines):
    site = serve_lines("001 1\n100 1# $a Stus, Vasyl $0 https://cat.example/authority/77\n245 10 $a Poems")
    found = site.get("/authority/77")
    assert (found.status_code, found.headers["location"]) == (303, site.link("/instance/1", "Stus, Vasyl"))
    assert site.get("/authority/78").status_code == 404


def test_a_base_with_a_path_works_whether_or_not_the_proxy_cuts_it_off(serve_lines):
    prefix = quote("/дані/ld/")
    site = serve_lines("001 1\n100 1# $a Stus, Vasyl\n245 10 $a Poems", base=f"https://lib.example{prefix}")
    assert site.get(f"{prefix}instance/1").text == site.get("/instance/1").text
    assert site.get(prefix[:-1]).text == site.get("/").text
    for link in set(re.findall(r'(?:href|action|src)="(/[^"?]*)', site.get("/instance/1").text)):
        assert link.startswith(prefix)
        assert site.get(link).status_code == 200
    proxied = site.get("/reconcile", headers={"X-Forwarded-For": "192.0.2.1"}).json()
    assert proxied["view"]["url"] == f"https://lib.example{prefix}{{{{id}}}}"
    assert site.get("/reconcile").json()["view"]["url"] == f"{site.base_url}{prefix}{{{{id}}}}"
