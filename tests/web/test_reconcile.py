import json

import pytest
from jsonschema import Draft7Validator
from referencing import Registry
from referencing.jsonschema import DRAFT7

from marcld.web.services.reconcile import LARGEST_BATCH


def reconciled(site, query, **more):
    response = site.post("/reconcile", data={"queries": json.dumps({"q0": {"query": query} | more})})
    return response.json()["q0"]["result"]


CASES = {
    "the whole heading": ("Франко, Іван, 1856-1916", "agent", "Франко, Іван, 1856-1916", True),
    "romanised": ("Franko, Ivan, 1856-1916.", "agent", "Франко, Іван, 1856-1916", True),
    "a variant": ("Косач, Лариса Петрівна, 1871-1913", "agent", "Українка, Леся, 1871-1913", True),
    "no dates": ("Франко, Іван", "agent", "Франко, Іван, 1856-1916", False),
    "other dates": ("Франко, Іван, 1950-", "agent", "Франко, Іван, 1856-1916", False),
    "direct order": ("Іван Франко", "agent", "Франко, Іван, 1856-1916", False),
    "a subject": ("каталогізація", "subject", "Каталогізація", True),
    "a work": ("Франко, Іван, 1856-1916. Мойсей", "work", "Франко, Іван, 1856-1916. Мойсей", True),
    "a title alone": ("Мойсей", "work", "Франко, Іван, 1856-1916. Мойсей", False),
    "a title that two works have": ("Лісова пісня", "work", "Лісова пісня", False),
    "no type": ("Кочур, Григорій, 1908-1994", None, "Кочур, Григорій, 1908-1994", True),
}


@pytest.mark.parametrize(("query", "kind", "name", "is_match"), CASES.values(), ids=CASES.keys())
def test_only_a_whole_heading_without_a_rival_is_a_match(site, query, kind, name, is_match):
    best, *others = reconciled(site, query, type=kind)
    assert (best["name"], best["match"]) == (name, is_match)
    assert not any(other["match"] for other in others)


def test_the_manifest_leads_to_suggestions_previews_and_pages(site):
    manifest = site.get("/reconcile").json()
    suggest = manifest["suggest"]["entity"]
    found = site.get(suggest["service_url"] + suggest["service_path"], params={"prefix": "Кочу", "type": "agent"})
    (result,) = found.json()["result"]
    for address in (manifest["view"]["url"], manifest["preview"]["url"]):
        for identifier in (result["id"], result["id"].replace("/", "%2F")):
            assert "Гамлет" in site.page(address.replace("{{id}}", identifier)).text_content()
    assert site.get("/reconcile/preview?id=agent/0").status_code == 404


def test_limits_and_odd_queries(site):
    assert len(reconciled(site, "Франко", limit=2)) == 2
    assert reconciled(site, "") == reconciled(site, "Франко", type="other") == reconciled(site, "\ud800") == []
    for wrong in ("", "[]", "{", '{"q": 1}', '{"q": {"query": 1}}', '{"q": {"limit": NaN}}', "[" * 100_000):
        assert site.post("/reconcile", data={"queries": wrong}).status_code == 400
    batch = {f"q{at}": {"query": "x"} for at in range(LARGEST_BATCH + 1)}
    assert site.post("/reconcile", data={"queries": json.dumps(batch)}).status_code == 413


def test_replies_fit_the_specifications_schemas(site, shared):
    folder = shared / "replies/reconciliation"
    schemas = {path.stem: json.loads(path.read_bytes()) for path in (folder / "schemas").glob("*.json")}
    registry = Registry().with_resources((found["$id"], DRAFT7.create_resource(found)) for found in schemas.values())
    batch = json.loads((folder / "examples/query-batch.json").read_bytes()) | {"ours": {"query": "Франко"}}
    replies = {
        "manifest": site.get("/reconcile").json(),
        "reconciliation-result-batch": site.get("/reconcile", params={"queries": json.dumps(batch)}).json(),
        "suggest-entities-response": site.get("/reconcile/suggest?prefix=fran").json(),
    }
    assert replies["reconciliation-result-batch"].keys() == batch.keys()
    assert replies["suggest-entities-response"]["result"]
    for name, reply in replies.items():
        Draft7Validator(schemas[name], registry=registry).validate(reply)
