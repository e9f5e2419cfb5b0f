import json
import subprocess
import sys
from contextlib import closing

import pytest

import marcld
from marcld.catalog.folder import Folder
from marcld.catalog.load import retired
from marcld.catalog.reading import Reader
from tests.support import BASE, Graph

BOOKS = "\n\n".join(f"001 {number}\n245 00 $a Книга {number}" for number in range(1, 21))
OPEN, CLOSED = (f"001 1\n100 1# $a Гай, Олена, $d 1901-{end}\n245 10 $a Степ" for end in ("", "1988"))


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "catalog"


@pytest.fixture
def catalog(folder):
    with marcld.Catalog(folder) as opened:
        yield opened


@pytest.fixture
def graph(catalog, tmp_path):
    def exported():
        catalog.export(tmp_path / "exported.nt")
        return Graph(tmp_path / "exported.nt")

    return exported


def successor(folder, iri):
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        return retired.successor_of(snapshot.store, iri.removeprefix(BASE))


def test_a_host_that_arrives_later_mends_its_parts(catalog, graph, write_lines):
    catalog.load(write_lines("001 1\n773 0# $w 2"), base=BASE)
    summary = catalog.load(write_lines("001 2\n245 00 $a Вісник"))
    assert (summary.added, summary.changed, summary.removed) == (("2",), (), ())
    assert graph().holds("w:1 bf:partOf w:2")


def test_a_cut_off_export_is_refused(catalog, graph, write_lines):
    catalog.load(write_lines(BOOKS), base=BASE)
    half = write_lines(BOOKS[: BOOKS.index("001 11")])
    with pytest.raises(marcld.InputError, match=r"remove 10 of the 20 records.*--max-removed 50"):
        catalog.load(half, whole=True)
    assert len(catalog.load(half, whole=True, max_removed=50, dry_run=True).removed) == 10
    assert len(graph().values("?x a bf:Instance")) == 20


def test_a_load_that_changes_nothing_does_not_use_up_the_rollback(catalog, graph, write_lines):
    catalog.load(write_lines(BOOKS), base=BASE)
    for _ in range(2):
        catalog.load(write_lines("LDR dam\n001 1"))
    assert catalog.rollback().added == ("1",)
    assert graph().holds("i:1 a bf:Instance")
    with pytest.raises(marcld.UsageError, match="no load to roll back"):
        catalog.rollback()


def test_a_change_to_holdings_is_reported(catalog, write_lines):
    catalog.load(write_lines(BOOKS), base=BASE)
    summary = catalog.load(write_lines("LDR nx-\n001 90\n004 1\n852 ## $b MAIN"))
    assert (summary.added, summary.changed, summary.others) == ((), (), 1)
    assert catalog.rollback().others == 1


def test_retired_iris_lead_on_and_outlive_a_rebuild(catalog, folder, graph, write_lines, run, tmp_path):
    catalog.load(write_lines(f"{OPEN}\n\n001 2\n245 00 $a Море"), base=BASE)
    paths = ("bf:contribution/bf:agent", "bf:expressionOf", "bf:expressionOf/bf:expressionOf")
    before = [graph().values(f"w:1 {path} ?x").pop() for path in paths]
    catalog.load(write_lines(f"{CLOSED}\n\nLDR dam\n001 2"))
    after = [graph().values(f"w:1 {path} ?x").pop().removeprefix(BASE) for path in paths]
    run("export", "--catalog", folder, "--retired", "-o", tmp_path / "retired.csv")
    with marcld.Catalog(tmp_path / "rebuilt") as rebuilt:
        rebuilt.load(write_lines(CLOSED), base=BASE, retired=tmp_path / "retired.csv")
    for place in (folder, tmp_path / "rebuilt"):
        assert [successor(place, iri) for iri in [*before, "instance/2", "instance/3"]] == [*after, "", None]


def test_settings_are_remembered_and_new_ones_can_be_rolled_back(catalog, folder, graph, write_lines, tmp_path):
    (tmp_path / "decisions.csv").write_text("about,decision,record,other\nwork,same,1,2\n")
    catalog.load(write_lines(BOOKS), base=BASE)
    apart = graph().values("VALUES ?w { w:1 w:2 } ?w bf:expressionOf/bf:expressionOf ?x")
    catalog.load(decisions=tmp_path / "decisions.csv")
    (merged,) = graph().values("VALUES ?w { w:1 w:2 } ?w bf:expressionOf/bf:expressionOf ?x")
    assert BASE + successor(folder, (apart - {merged}).pop()) == merged
    catalog.rollback()
    assert "1 2" not in graph().groups("bf:expressionOf/bf:expressionOf")
    catalog.load(decisions=tmp_path / "decisions.csv")
    catalog.load(write_lines("001 2\n245 00 $a Інша назва"))
    assert "1 2" in graph().groups("bf:expressionOf/bf:expressionOf")


def test_a_reader_keeps_its_snapshot_while_a_load_goes_on(catalog, folder, write_lines):
    catalog.load(write_lines(BOOKS), base=BASE)
    with closing(Reader(folder)) as reader:
        with reader.snapshot() as old:
            size = len(old.graph)
            catalog.load(write_lines("LDR dam\n001 1"))
            assert (len(old.graph), old.summary().converted) == (size, 20)
        with reader.snapshot() as new:
            assert len(new.graph) < size


def test_a_second_writer_is_refused(catalog, folder, write_lines, run):
    catalog.load(write_lines(BOOKS))
    with Folder(folder).locked():
        result = run("load", write_lines(OPEN), "--catalog", folder)
    assert (result.returncode, "being written by another marcld" in result.stderr) == (2, True)


@pytest.mark.parametrize("failure", ["os._exit(9)", "raise OSError(28, 'No space left on device')"])
@pytest.mark.parametrize("options", [[], ["--profile", "ua"]], ids=["update", "rebuild"])
def test_a_load_that_dies_at_its_last_step_leaves_the_last_good_catalogue(
    catalog, folder, graph, write_lines, failure, options
):
    catalog.load(write_lines(BOOKS), base=BASE)
    before = graph().text
    script = (
        "import os, marcld.cli, marcld.catalog.load.deriving as deriving\n"
        f"def fail(*_): {failure}\n"
        "deriving.Deriver._name_graph = fail\n"
        "marcld.cli.main()"
    )
    command = [sys.executable, "-c", script, "load", write_lines(OPEN), "--catalog", folder, *options]
    assert subprocess.run(command, capture_output=True).returncode in (2, 9)
    assert graph().text == before
    assert catalog.load(write_lines(OPEN)).changed == ("1",)
    assert len(list(folder.glob("graph-*"))) == 2


def test_a_newer_format_is_refused_by_name(catalog, folder, write_lines):
    catalog.load(write_lines(OPEN))
    (folder / "catalog.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(marcld.UsageError, match="format 99"):
        marcld.Catalog(folder)


def test_a_folder_of_other_things_is_left_alone(tmp_path, write_lines):
    write_lines(OPEN)
    with pytest.raises(marcld.UsageError, match="is not a catalogue"):
        marcld.Catalog(tmp_path)


@pytest.mark.parametrize("command", [["check", "--format", "csv"], ["works"]])
def test_check_and_works_say_the_same_of_a_catalogue_as_of_its_files(catalog, folder, example, run, command):
    catalog.load(example)
    assert run(*command, "--catalog", folder).stdout == run(*command, example).stdout != ""


def test_updates_do_not_pile_up_files(catalog, folder, write_lines):
    for number in range(21):
        catalog.load(write_lines(f"001 {number}\n245 00 $a A title that is stored apart, {number}"), base=BASE)
    # Each update adds four.
    assert all(len(list(graph.glob("*.sst"))) < 50 for graph in folder.glob("graph-*"))
