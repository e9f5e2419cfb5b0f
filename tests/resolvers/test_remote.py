"""Each service through real HTTP on loopback. Replies are synthetic, except where a test reads `recorded`."""

import json
from functools import partial
from typing import NamedTuple

import pytest

from marcld.client import HttpClient
from marcld.model.errors import UsageError
from marcld.resolvers import sources
from tests.resolvers.loopback import Reply
from tests.test_client import Clock

KOVAL = "100 1# $a Koval, Ivan, $d 1901-1975"
MANIFEST = {"versions": ["0.2"], "name": "Test", "identifierSpace": "https://people.example/", "schemaSpace": "x"}


def loc(request, people, start, total):
    hit = {"uri": "http://id.loc.gov/authorities/names/n{0}", "aLabel": "Koval, Ivan, {0}-"}
    more = {"more": {"rdftypes": ["PersonalName"]}}
    return {"count": total, "hits": [{k: v.format(born) for k, v in hit.items()} | more for born in people]}


def gnd(request, people, start, total):
    person = {"preferredName": "Koval, Ivan", "type": ["DifferentiatedPerson"]}
    return {
        "totalItems": total,
        "member": [person | {"gndIdentifier": f"{n}", "dateOfBirth": [f"{n}"]} for n in people],
    }


def fast(request, people, start, total):
    docs = [{"idroot": [f"fst0000{n}"], "auth": f"Koval, Ivan, {n}-"} for n in people[:20]]
    return {"response": {"numFound": total, "docs": docs}}


def viaf(request, people, start, total):
    clusters = [
        {"viafID": n, "nameType": "Personal", "mainHeadings": {"data": {"text": f"Koval, Ivan, {n}-"}}} for n in people
    ]
    records = {"records": {"record": [{"recordData": {"ns2:VIAFCluster": cluster}} for cluster in clusters]}}
    return {"searchRetrieveResponse": {"numberOfRecords": {"content": total}} | (records if people else {})}


def claim(value):
    return [{"mainsnak": {"snaktype": "value", "datavalue": {"value": value}}}]


def wikidata(request, people, start, total):
    if "ids" not in request.params:
        more = {"search-continue": start + len(people)} if start + len(people) < total else {}
        return {"search": [{"id": f"Q{n}"} for n in people]} | more
    items = {id_: {"id": id_, "labels": {"mul": {"value": "Ivan Koval"}}} for id_ in request.params["ids"].split("|")}
    for id_, item in items.items():
        item["claims"] = {"P31": claim({"numeric-id": 5}), "P569": claim({"time": f"+{id_[1:]}-00-00", "precision": 9})}
    return {"entities": items}


def reconciliation(request, people, start, total):
    hits = [{"id": f"{n}", "name": "Koval, Ivan", "description": f"{n}-", "type": ["Person"]} for n in people]
    return {"q0": {"result": hits[:20]}} if request.method == "POST" else MANIFEST


class Service(NamedTuple):
    reply: object
    found: str
    # The parameter that pages, and its value for the first hit.
    paging: tuple[str, int] = ("", 0)

    def knowing(self, *people):
        """Plays a service whose people were born in these years, one to a page if it has pages."""

        def answer(request):
            name, first = self.paging
            start = int(request.params.get(name, first)) - first
            return self.reply(request, people[start : start + 1] if name else people, start, len(people))

        return answer


SERVICES = {
    "loc": Service(loc, "http://id.loc.gov/authorities/names/n1901", ("offset", 0)),
    "gnd": Service(gnd, "https://d-nb.info/gnd/1901", ("from", 0)),
    "fast": Service(fast, "http://id.worldcat.org/fast/1901"),
    "viaf": Service(viaf, "http://viaf.org/viaf/1901", ("startRecord", 1)),
    "wikidata": Service(wikidata, "http://www.wikidata.org/entity/Q1901", ("continue", 0)),
    "reconciliation": Service(reconciliation, "https://people.example/1901"),
}
each_service = pytest.mark.parametrize("name", SERVICES)


@pytest.fixture
def ask(reconcile, server, monkeypatch):
    monkeypatch.setattr(sources, "HttpClient", partial(HttpClient, backoff=0, retries=1))

    def run(name, records=KOVAL):
        config = (
            f'contact = "it@library.example"\n[services.{name}]\nurl = "{server.url}"\nseconds_between_requests = 0'
        )
        # The matches of an earlier run's headings stay in the file, with no records.
        return [row for row in reconcile(records, config=config, resolvers=[name]) if row.records != "0"]

    return run


@pytest.fixture
def recorded(shared):
    return lambda name: (shared / "replies" / name).read_bytes()


def accepted(rows):
    return [row.authority for row in rows if row.decision == "accepted"]


@each_service
def test_the_match_is_found_beyond_the_first_hit_or_page(ask, server, name):
    server.play(SERVICES[name].knowing(1850, 1901))
    assert accepted(ask(name)) == [SERVICES[name].found]


@each_service
def test_an_empty_reply_is_no_match_and_is_asked_for_once(ask, server, name):
    server.play(SERVICES[name].knowing())
    records = f"{KOVAL}\n\n700 1# $a KOVAL, IVAN, $d 1901-1975."
    assert [(row.decision, row.records) for row in ask(name, records)] == [("no match", "2")]
    ask(name, records)
    assert len(server.requests) == 1 + (name == "reconciliation")


@each_service
def test_a_name_alone_is_not_enough_worldwide(ask, server, name):
    server.play(SERVICES[name].knowing(1901))
    assert [row.decision for row in ask(name, "100 1# $a Koval, Ivan")] == ["review"]


@each_service
@pytest.mark.parametrize("status", [429, 500])
def test_a_passing_fault_is_retried(ask, server, name, status):
    server.play(Reply(status=status, headers={"Retry-After": 0}), SERVICES[name].knowing(1901))
    assert accepted(ask(name)) == [SERVICES[name].found]


FAULTS = {
    "429": (Reply(status=429, headers={"Retry-After": 0}), "429"),
    "500": (Reply(b"<html>", 500), "500"),
    "slow": (Reply(stalled=True), "did not answer"),
    "not JSON": (b"Status: 400 Bad request", "other than JSON"),
    "wrong shape": ({"message": "maintenance"}, "malformed"),
    "null": (b"null", "malformed"),
}


@each_service
@pytest.mark.parametrize(("reply", "words"), FAULTS.values(), ids=FAULTS.keys())
def test_a_fault_is_reported_and_never_stored(ask, reconcile, server, monkeypatch, name, reply, words):
    server.play(reply)
    with monkeypatch.context() as patched:
        if words == "did not answer":
            patched.setattr(sources, "HttpClient", partial(HttpClient, retries=0, timeout=0.05))
        (row,) = ask(name)
    assert (row.decision, words in row.reason, reconcile.outcome.is_incomplete) == ("unavailable", True, True)
    server.play(SERVICES[name].knowing(1901))
    assert [(row.decision, row.authority) for row in ask(name)] == [("accepted", SERVICES[name].found)]


@each_service
def test_query_syntax_in_a_heading_stays_text(ask, server, name):
    server.play(SERVICES[name].knowing())
    ask(name, '710 2# $a Club" OR x:(*) &limit=9#\\')
    sent = server.requests[-1].params | server.requests[-1].form
    assert sent.get("limit") != "9"
    if name in ("gnd", "viaf", "fast"):
        assert not any(sign in sent.get("q", sent.get("query")) for sign in ('Club" OR x', "*", "\\"))


def test_a_run_that_was_cut_short_resumes(ask, reconcile, server):
    records = "\n".join(f"650 #0 $a Topic {letter}" for letter in "ABCD")
    empty = SERVICES["loc"].knowing()
    server.play(empty, Reply(status=403))
    assert sorted(row.decision for row in ask("loc", records)) == ["no match", *["unavailable"] * 3]
    assert len(server.requests) == 2
    server.play(empty)
    assert {row.decision for row in ask("loc", records)} == {"no match"}
    assert len(server.requests) == 5


def test_an_outage_keeps_earlier_matches(ask, reconcile, server):
    server.play(SERVICES["gnd"].knowing(1901))
    ask("gnd")
    for cached in reconcile.folder.glob("cache/replies/*"):
        cached.unlink()
    server.play(Reply(status=503))
    assert [row.decision for row in ask("gnd")] == ["accepted", "unavailable"]


def test_any_name_with_an_address_is_a_reconciliation_service(ask, server):
    manifest = MANIFEST | {
        "identifierSpace": "https://people.example/doc#IDs",
        "view": {"url": "https://v.example/{{id}}"},
    }
    server.play(manifest, SERVICES["reconciliation"].knowing(1901))
    assert accepted(ask("museum")) == ["https://v.example/1901"]


def test_wikidata_needs_a_contact(reconcile, server):
    with pytest.raises(UsageError, match="contact"):
        reconcile(KOVAL, resolvers=["wikidata"], config=f'[services.wikidata]\nurl = "{server.url}"')
    assert not server.requests


def test_wikidata_s_lag_is_waited_out(ask, server, monkeypatch):
    waits = []
    monkeypatch.setattr(HttpClient, "pause", lambda _, seconds: waits.append(seconds))
    server.play({"error": {"code": "maxlag"}}, SERVICES["wikidata"].knowing(1901))
    assert (accepted(ask("wikidata")), waits) == ([SERVICES["wikidata"].found], [5])


def test_recorded_loc(ask, server, recorded):
    server.play(recorded("loc/suggest2-names-keyword.json"))
    rows = ask(
        "loc", "100 1# $a Franklin, Benjamin, $d 1706-1790\n700 1# $a Joslyn, B. F. $q (Benjamin Franklin), $d 1796-"
    )
    assert [uri.rpartition("/")[2] for uri in accepted(rows)] == ["n79043402", "nr91002273"]
    assert server.requests[0].path == "/authorities/names/suggest2"
    server.play(recorded("loc/suggest2-hubs-keyword.json"))
    rows = ask("loc", "700 12 $a Melville, Herman, $d 1819-1891. $t Novels. $k Selections.")
    assert accepted(rows) == ["http://id.loc.gov/resources/hubs/09ebf9a4-26a0-576b-20d4-3c71d6255c07"]


def test_recorded_loc_does_not_take_the_undated_namesake(ask, server, recorded):
    server.play(recorded("loc/suggest2-unscoped-leftanchored.json"))
    assert {row.decision for row in ask("loc", "100 1# $a Franklin, Benjamin")} == {"review"}


def test_loc_asks_the_scheme_of_each_kind_and_passes_over_cancelled_headings(ask, server):
    def answer(request):
        kind = "GenreForm" if "genreForms" in request.path else "Topic"
        hit = {"uri": f"http://id.loc.gov{request.path[:-9]}/1", "aLabel": "Poetry", "more": {"rdftypes": [kind]}}
        return {"count": 3, "hits": [hit | {"uri": hit["uri"] + "0", "aLabel": "", "vLabel": "Poetry"}, hit, "text"]}

    server.play(answer)
    rows = ask("loc", "650 #0 $a Poetry\n655 #7 $a Poetry $2 lcgft")
    assert {(row.kind, row.decision, row.authority.split("/", 4)[4]) for row in rows} == {
        ("topic", "accepted", "subjects/1"),
        ("genre", "accepted", "genreForms/1"),
    }


def test_recorded_gnd(ask, server, recorded):
    server.play(recorded("lobid/search-stevenson.json"))
    row, namesake = ask("gnd", "100 1# $a Stevenson, Robert Louis, $d 1850-1894")
    assert (accepted([row]), namesake.decision) == (["https://d-nb.info/gnd/118753711"], "rejected")
    assert len(row.same_as.split()) == 4
    assert "http://viaf.org/viaf/95207986" in row.same_as


def test_recorded_fast(ask, server, recorded):
    server.play(recorded("fast/suggest-topical.json"))
    assert accepted(ask("fast", "650 #4 $a Word books")) == ["http://id.worldcat.org/fast/1168328"]


def test_recorded_viaf(ask, server, recorded):
    server.play(recorded("viaf/sru-personal-names.json"))
    assert accepted(ask("viaf", "100 1# $a Benét, Rosemary\n245 12 $a A book of Americans")) == [
        "http://viaf.org/viaf/376863"
    ]
    server.play(recorded("viaf/sru-brief-one-hit.json"))
    (row,) = ask("viaf", "100 1# $a Stevenson, R. L., $d 1850-1894")
    assert accepted([row]) == ["http://viaf.org/viaf/95207986"]
    assert "http://www.wikidata.org/entity/Q1512" in row.same_as
    server.play(Reply(recorded("viaf/blocked-403.html"), 403))
    before = len(server.requests)
    assert {row.decision for row in ask("viaf", f"{KOVAL}\n700 1# $a Hale, John")} == {"unavailable"}
    assert len(server.requests) == before + 1


def test_recorded_wikidata(ask, server, recorded, monkeypatch):
    search, items = recorded("wikidata/wbsearchentities-paged.json"), recorded("wikidata/wbgetentities-Q6-Q42-P31.json")
    server.play(lambda request: items if "ids" in request.params else search)
    (row,) = ask("wikidata", "100 1# $a Adams, Douglas, $d 1952-2001")
    assert accepted([row]) == ["http://www.wikidata.org/entity/Q42"]
    assert "http://id.loc.gov/rwo/agents/n80076765" in row.same_as
    assert server.requests[0].params["search"] == "Douglas Adams"
    monkeypatch.setattr(HttpClient, "pause", lambda *_: None)
    for fault in ("maxlag", "no-such-entity"):
        server.play(recorded(f"wikidata/error-{fault}.json"))
        (row,) = ask("wikidata")
        assert (row.decision, fault in row.reason) == ("unavailable", True)


def test_recorded_wikidata_follows_a_merged_item(ask, server, recorded):
    server.play({"search": [{"id": "Q32063953"}]}, recorded("wikidata/wbgetentities-redirect.json"))
    assert accepted(ask("wikidata", "651 #4 $a Karlsruhe")) == ["http://www.wikidata.org/entity/Q1040"]


def test_the_specification_s_reconciliation_examples(ask, server, recorded):
    batch = json.loads(recorded("reconciliation/examples/result-batch.json"))
    server.play(recorded("reconciliation/examples/manifest-lobid-gnd.json"), {"q0": batch["q2"]})
    assert accepted(ask("reconciliation", "100 1# $a Schwanhold, Ernst, $d 1948-")) == [
        "https://d-nb.info/gnd/123064325"
    ]
    assert json.loads(server.requests[1].form["queries"])["q0"]["query"] == "Schwanhold, Ernst"


EMPTY = [
    ("loc", "loc/suggest2-empty.json"),
    ("fast", "fast/suggest-empty.json"),
    ("fast", "fast/suggest-empty-no-header.json"),
    ("wikidata", "wikidata/wbsearchentities-empty.json"),
]


@pytest.mark.parametrize(("name", "file"), EMPTY)
def test_recorded_empty_replies(ask, server, recorded, name, file):
    server.play(recorded(file))
    assert [row.decision for row in ask(name)] == ["no match"]


def test_fast_is_asked_for_the_most_used_first(ask, server):
    server.play(SERVICES["fast"].knowing(1901))
    ask("fast")
    assert "sort=usage%20desc" in server.requests[0].target


def test_viaf_s_pace_keeps_a_whole_day_within_its_quota(reconcile, server, monkeypatch):
    monkeypatch.setattr("marcld.client.transport.time", clock := Clock())
    server.play(SERVICES["viaf"].knowing())
    reconcile(f"{KOVAL}\n700 1# $a Hale, John", config=f'[services.viaf]\nurl = "{server.url}"', resolvers=["viaf"])
    (wait,) = clock.waits
    assert 24 * 3600 / wait < 1000


@each_service
def test_a_list_that_is_cut_off_is_not_no_match(ask, reconcile, server, name):
    server.play(SERVICES[name].knowing(*range(1870, 1902)))
    (row,) = ask(name)
    assert (row.decision, row.authority, row.resolver, "more hits" in row.reason) == ("review", "", name, True)
    assert not reconcile.outcome.is_incomplete
    asked = len(server.requests)
    assert (ask(name), len(server.requests)) == ([row], asked)


@each_service
def test_a_match_in_a_list_that_is_cut_off_stands(ask, server, name):
    server.play(SERVICES[name].knowing(*range(1901, 1933)))
    assert [(row.decision, row.authority) for row in ask(name)] == [("accepted", SERVICES[name].found)]
