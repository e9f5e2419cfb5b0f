"""What cataloguers rule in the workbench is remembered, and the catalogue follows it."""

import csv
import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from threading import Event

import pytest

import marcld
from marcld.catalog.load import deriving, incoming, loading
from marcld.catalog.reading import Reader
from marcld.catalog.workbench.deciding import Workbench, accepted_fix, intended
from marcld.checks.finding import worded
from marcld.facts.decisions import match_key
from marcld.model.decisions import Decision, Match
from marcld.model.findings import Code
from marcld.model.rulings import MatchRuling
from marcld.store import entities, records
from marcld.store.review import findings
from marcld.store.review.findings import Queue, Standing
from tests.support import BASE, Graph

RECORDS = """
001 1
100 1# $a Гай, Олена
245 10 $a Степ

001 2
100 1# $a Лісова, Олена
245 10 $a Море

001 3
245 00 $a Ліс
773 0# $t Зниклий вісник $w 404

001 4
245 00 $a Поле
773 0# $w 404

LDR nas
001 5
245 00 $a Вісник науки

LDR naa
001 6
245 00 $a Стаття
773 0# $t Вісник науки
"""
SAME, DIFFERENT = Decision("work", True, "1", "2"), Decision("work", False, "1", "2")
ONE_WORK = "w:1 bf:expressionOf/bf:expressionOf ?work . w:2 bf:expressionOf/bf:expressionOf ?work"
ALL = slice(None)


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "catalog"


@pytest.fixture
def catalog(folder, write_lines):
    with marcld.Catalog(folder) as opened:
        opened.load(write_lines(RECORDS), base=BASE)
        yield opened


@pytest.fixture
def bench(catalog, folder):
    with closing(Workbench(folder)) as opened:
        yield opened


@pytest.fixture
def graph(catalog, tmp_path):
    def exported():
        catalog.export(tmp_path / "exported.nt")
        return Graph(tmp_path / "exported.nt")

    return exported


@pytest.fixture
def saved(tmp_path):
    def save(text, name="decisions.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


@contextmanager
def store_of(folder):
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        yield snapshot.store


def decide(bench, *rulings, who="olena"):
    receipt = bench.decide(rulings, who)
    assert receipt.applied.result()
    return receipt


def finding_of(folder, record):
    with store_of(folder) as store:
        ((fault, place, standing),) = findings.of_record(store, record)
    return worded(fault, place, "en"), standing


def key_of_heading(folder, label):
    with store_of(folder) as store:
        return next(match_key(form) for form in entities.all_forms(store) if form.labels[0][0] == label)


def test_a_decision_is_applied_signed_and_undone(bench, graph):
    before = graph().text
    (made,) = decide(bench, SAME).done
    assert graph().holds(ONE_WORK)
    assert (made.ruling, made.who, made.when[-6:]) == (SAME, "olena", "+00:00")
    assert bench.undo([made.number], "ivan").applied.result()
    assert sorted(graph().text.splitlines()) == sorted(before.splitlines())
    assert [(one.who, one.undone_by) for one in bench.history()] == [("olena", "ivan")]
    assert bench.undo([made.number], "ivan").done == []


@pytest.mark.parametrize("from_file", [False, True])
def test_a_decision_takes_in_only_the_records_that_it_names(bench, catalog, folder, saved, from_file):
    def rids():
        with store_of(folder) as store:
            return {(place.id, place.rid) for place in records.places_with_ids(store, "123456")}

    before, databases = rids(), list(folder.glob("facts-*.sqlite"))
    if from_file:
        catalog.load(decisions=saved('about,decision,record,other\nagent,same,"Гай, Олена","Лісова, Олена"\n'))
    else:
        decide(bench, Decision("agent", True, "Гай, Олена", "Лісова, Олена"))
    assert {name for name, _ in rids() - before} == {"1", "2"}
    assert list(folder.glob("facts-*.sqlite")) == databases


def test_a_decision_outlives_loads_a_rebuild_a_rollback_and_an_upgrade(
    bench, catalog, graph, write_lines, saved, folder
):
    catalog.load(write_lines("001 7\n245 00 $a Нова"))
    decide(bench, SAME)
    assert catalog.rollback().removed == ("7",), "a decision is no load, and leaves the last one to be undone"
    assert graph().holds(ONE_WORK)
    catalog.load(config=saved('withhold = ["500"]', "marcld.toml"), decisions=saved("about,decision,record,other\n"))
    assert graph().holds(ONE_WORK)
    for path in folder.glob("graph-*"):
        path.rename(folder.parent / path.name)
    assert "made again" in catalog.load().messages[0]
    assert graph().holds(ONE_WORK)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([SAME], SAME),
        ([SAME], Decision("work", False, "002", "1")),
        ([SAME, Decision("work", True, "2", "3")], Decision("work", False, "1", "3")),
        ([DIFFERENT, Decision("work", True, "2", "3")], Decision("work", True, "1", "3")),
        ([Decision("agent", True, "Гай, О.", "Ліс, І.")], Decision("agent", False, "ГАЙ, О", "Ліс, І.")),
        (
            [MatchRuling(Match("h1", "https://a.example/1"), True)],
            MatchRuling(Match("h1", "https://a.example/1"), False),
        ),
        (
            [MatchRuling(Match("h1", "http://viaf.org/viaf/1"), True)],
            MatchRuling(Match("h1", "http://viaf.org/viaf/2"), True),
        ),
    ],
)
def test_the_second_to_decide_is_told_who_was_first(bench, first, second):
    decide(bench, *first)
    receipt = decide(bench, second, who="ivan")
    assert (receipt.done, [earlier.who for earlier in receipt.refused.values()]) == ([], ["olena"])


def test_of_many_who_decide_at_once_one_is_confirmed(catalog, folder):
    def attempt(who):
        with closing(Workbench(folder)) as own:
            return len(decide(own, SAME, who=who).done)

    with ThreadPoolExecutor(4) as threads:
        assert sorted(threads.map(attempt, "abcd")) == [0, 0, 0, 1]


def test_a_file_replaces_only_rows_from_files_and_conflicts_are_reported(bench, catalog, graph, saved, folder):
    (made,) = decide(bench, SAME).done
    (message,) = catalog.load(
        decisions=saved("about,decision,record,other\nwork,same,3,4\nwork,different,2,1")
    ).messages
    assert "row 3" in message
    assert "olena" in message
    assert graph().groups("bf:expressionOf/bf:expressionOf") == ["1 2", "3 4", "5", "6"]
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        assert bench.conflicts(snapshot) == [(DIFFERENT, made)]
    catalog.load(decisions=saved("about,decision,record,other\n"))
    assert graph().groups("bf:expressionOf/bf:expressionOf") == ["1 2", "3", "4", "5", "6"]


def test_a_refused_match_sets_a_files_row_aside_until_it_is_undone(bench, catalog, graph, saved, folder):
    match = Match(key_of_heading(folder, "Гай, Олена"), "https://a.example/1")
    matches = saved(f"key,decision,authority\n{match.heading},accepted,{match.authority}\n", "matches.csv")
    catalog.load(matches=matches)
    assert match.authority in graph().text
    (made,) = decide(bench, MatchRuling(match, False)).done
    assert "set aside" in catalog.load(matches=matches).messages[0]
    assert match.authority not in graph().text
    bench.undo([made.number], "olena").applied.result()
    assert match.authority in graph().text


@pytest.mark.parametrize("fails", [False, True])
def test_a_decision_during_a_load_is_applied_after_it(bench, catalog, graph, write_lines, monkeypatch, fails):
    summarise = incoming.summarise

    def interrupted(*arguments):
        monkeypatch.undo()
        assert bench.decide([SAME], "olena").applied.result() is False
        if fails:
            raise marcld.InputError("cut off")
        return summarise(*arguments)

    monkeypatch.setattr(incoming, "summarise", interrupted)
    with pytest.raises(marcld.InputError) if fails else closing(catalog):
        catalog.load(write_lines("001 7\n245 00 $a Нова"))
    assert not bench.is_behind
    assert graph().holds(ONE_WORK)


def test_a_load_waits_for_a_decision_that_is_being_applied(bench, catalog, write_lines, monkeypatch):
    update, load, began, is_waiting = deriving.Deriver.update, loading._load_locked, Event(), Event()

    def slowly(*arguments, **options):
        began.set()
        is_waiting.wait()
        return update(*arguments, **options)

    monkeypatch.setattr(deriving.Deriver, "update", slowly)
    bench.decide([SAME], "olena")
    began.wait()
    monkeypatch.setattr(loading, "_load_locked", lambda *given, **more: is_waiting.set() or load(*given, **more))
    assert catalog.load(write_lines("001 7\n245 00 $a Нова")).added == ("7",)


KILLED = """
import os, pkgutil, signal, sys, threading
from marcld.catalog.workbench.deciding import Workbench
from marcld.model.decisions import Decision

bench = Workbench(sys.argv[1])
bench.decide([Decision("work", True, "3", "4")], "olena").applied.result()
owner, confirmed = pkgutil.resolve_name(sys.argv[2]), threading.Event()
step = getattr(owner, sys.argv[3])
def fatal(*given, **more):
    step(*given, **more)
    confirmed.wait(0 if sys.argv[3] == "add" else 60)
    os.kill(os.getpid(), signal.SIGKILL)
setattr(owner, sys.argv[3], fatal)
receipt = bench.decide([Decision("work", True, "1", "2")], "olena")
print("confirmed", flush=True)
confirmed.set()
receipt.applied.result()
"""


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="there is no SIGKILL here")
@pytest.mark.parametrize(
    ("owner", "step"),
    [
        ("marcld.store.review.rulings", "add"),
        ("marcld.catalog.load.update:Update", "run"),
        ("marcld.catalog.load.triple_store", "copy_with_changes"),
        ("marcld.catalog.load.loading:_Load", "run"),
    ],
)
def test_a_kill_loses_no_confirmed_decision(folder, graph, owner, step):
    result = subprocess.run([sys.executable, "-c", KILLED, folder, owner, step], capture_output=True, text=True)
    assert (result.returncode, "confirmed" in result.stdout) == (-signal.SIGKILL, step != "add"), result.stderr
    works = graph().groups("bf:expressionOf/bf:expressionOf")
    assert ("1 2" in works, "3 4" in works) == (step != "add", True)


def test_exported_files_give_convert_the_same_graph(bench, catalog, graph, folder, saved, cli, tmp_path):
    catalog.load(decisions=saved("about,decision,record,other\nwork,same,3,4\nwork,different,1,2\n"))
    key = key_of_heading(folder, "Гай, Олена")
    accepted = MatchRuling(Match(key, "https://a.example/1", ("https://b.example/1",)), True, "Гай, Олена")
    decide(
        bench, SAME, Decision("link", False, "6", "5"), accepted, MatchRuling(Match(key, "https://c.example/"), False)
    )
    for name in ("decisions", "matches"):
        cli("export", "--catalog", folder, f"--{name}", "-o", f"all-{name}.csv")
    files = "--decisions", "all-decisions.csv", "--matches", "all-matches.csv"
    cli("convert", "records.txt", "--base", BASE, *files, "-o", "fresh.nt")
    assert sorted(Graph(tmp_path / "fresh.nt").text.splitlines()) == sorted(graph().text.splitlines())
    with (tmp_path / "all-matches.csv").open(encoding="utf-8-sig") as file:
        assert [(row["decision"], row["who"]) for row in csv.DictReader(file)] == [
            ("accepted", "olena"),
            ("rejected", "olena"),
        ]
    assert "set aside" not in cli("load", "--catalog", folder, *files).stderr
    with pytest.raises(marcld.UsageError, match="only one of --decisions, --fixes"):
        cli("export", "--catalog", folder, "--fixes", "--decisions", "-o", "both.csv")


def test_an_intended_finding_is_quiet_while_its_field_is_unchanged(bench, catalog, folder, cli, write_lines):
    def reported(*source):
        report = json.loads(cli("check", *source, "--format", "json", "--select", "error", status=None).stdout)
        return [finding["record"] for finding in report["findings"]]

    decide(bench, intended(finding_of(folder, "3")[0]))
    cli("export", "--catalog", folder, "--intended", "-o", "intended.csv")
    assert reported("--catalog", folder) == reported("records.txt", "--baseline", "intended.csv") == ["4"]
    catalog.load(write_lines(RECORDS.replace("$a Ліс\n", "$a Ліс восени\n")))
    assert (reported("--catalog", folder), finding_of(folder, "3")[1]) == (["4"], Standing.INTENDED)
    catalog.load(write_lines(RECORDS.replace("Зниклий", "Старий")))
    assert (reported("--catalog", folder), finding_of(folder, "3")[1]) == (["3", "4"], Standing.OPEN)


def test_an_accepted_fix_is_fixed_when_its_record_comes_back(bench, catalog, folder, cli, tmp_path):
    decide(bench, accepted_fix(finding_of(folder, "6")[0]))
    with store_of(folder) as store:
        assert findings.queue_length(store, Queue.FIXES) == 0
        assert [one.place.id for one in findings.with_standing(store, Standing.ACCEPTED, ALL)] == ["6"]
    cli("export", "--catalog", folder, "--fixes", "-o", "fixes.csv")
    cli("mend", "records.txt", "--fixes", "fixes.csv", "-o", "mended.xml")
    catalog.load(tmp_path / "mended.xml")
    with store_of(folder) as store:
        assert findings.with_standing(store, Standing.ACCEPTED, ALL) == []
        assert [one.record for one in findings.fixed_since(store, 1, Code.LINK_INFERRED, ALL)] == ["6"]


def test_the_overview_has_causes_and_what_is_new_or_fixed(catalog, folder, write_lines):
    with store_of(folder) as store:
        first, second = findings.causes(store, Queue.FINDINGS, ALL)
        assert (first.code, first.size, second.code) == (Code.LINK_DANGLING, 2, Code.LINK_INFERRED)
        found = findings.of_cause(store, Queue.FINDINGS, first.code, first.name, slice(1, 2))
        assert [one.place.id for one in found] == ["4"]
        assert findings.causes(store, Queue.LINKS, ALL) == [first, second]
    catalog.load(write_lines("LDR nas\n001 404\n245 00 $a Зниклий вісник\n\n001 8\n245 00 $a Гора\n773 0# $w 405"))
    with store_of(folder) as store:
        assert [load.number for load in findings.loads(store)] == [2, 1]
        assert findings.counts(store, 1) == [(Code.LINK_DANGLING, 1, 1, 1, 2), (Code.LINK_INFERRED, 1, 1, 0, 0)]
        assert [one.place.id for one in findings.new_since(store, 1, Code.LINK_DANGLING, ALL)] == ["8"]
    catalog.load(base="https://other.example/")
    with store_of(folder) as store:
        assert findings.counts(store, 1)[0] == (Code.LINK_DANGLING, 1, 1, 1, 2), "a rebuild keeps the history"
        assert findings.counts(store, 2)[0] == (Code.LINK_DANGLING, 1, 1, 0, 0)
