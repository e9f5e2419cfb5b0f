"""The graph does not depend on how the work is shared out, or on the way in."""

import subprocess
import sys

import pytest
from rdflib import Graph

import marcld
from benchmarks.generate import write
from marcld.pipeline.convert import convert_files
from marcld.pipeline.options import Options


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    """Several batches' worth of records, and their graph as one process makes it."""
    folder = tmp_path_factory.mktemp("generated")
    marcld.convert(write(1600, folder / "records.mrc"), folder / "one.nt")
    return folder / "records.mrc", lines(folder / "one.nt")


def lines(path):
    return sorted(path.read_bytes().splitlines())


def test_two_workers_give_the_same_triples(catalogue, run, tmp_path):
    assert run("convert", catalogue[0], "-o", tmp_path / "two.nt", "--jobs", "2").returncode == 0
    assert lines(tmp_path / "two.nt") == catalogue[1]


def test_forgetting_which_forms_were_stored_loses_none(catalogue, tmp_path, monkeypatch):
    monkeypatch.setattr("marcld.graph.intake._REMEMBERED_FORMS", 0)
    marcld.convert(catalogue[0], tmp_path / "forgetful.nt", jobs=1)
    assert lines(tmp_path / "forgetful.nt") == catalogue[1]


def test_the_order_of_records_does_not_matter(catalogue, tmp_path):
    records = catalogue[0].read_bytes().split(b"\x1d")[:-1]
    (tmp_path / "reversed.mrc").write_bytes(b"\x1d".join(reversed(records)) + b"\x1d")
    marcld.convert(tmp_path / "reversed.mrc", tmp_path / "reversed.nt")
    assert lines(tmp_path / "reversed.nt") == catalogue[1]


@pytest.mark.parametrize("step", ["Reading records", "Writing the graph"])
def test_a_cluster_gives_the_same_triples_though_a_worker_is_killed(catalogue, tmp_path, step):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 0, "host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with distributed.LocalCluster(**options) as cluster:
        address = cluster.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--no-nanny", "--no-dashboard"]
        command += ["--nthreads", "2", "--host", "127.0.0.1", "--local-directory", tmp_path]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            cluster.wait_for_workers(2, timeout=120)

            def kill_halfway(name, done, total):
                if name == step and done * 2 >= total:
                    workers[0].kill()

            convert_files(Options(catalogue[0], scheduler=address, progress=kill_halfway), tmp_path / "dask.nt", None)
            assert workers[0].wait(30) != 0
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert lines(tmp_path / "dask.nt") == catalogue[1]


def test_to_graph_equals_convert(example, tmp_path):
    summary = marcld.convert([example], tmp_path / "out.ttl")
    assert (summary.read, summary.converted, summary.skipped_by_reason, summary.withheld) == (27, 26, {"deleted": 1}, 2)
    assert set(marcld.to_graph(marcld.read(example))) == set(Graph().parse(tmp_path / "out.ttl"))


def test_the_summary_names_unmapped_fields_and_suggests_the_profile(run, write_lines):
    result = run("convert", write_lines("001 1\n040 ## $b ukr\n\n001 2\n955 ## $a x\n955 ## $a y"), "-o", "-")
    for words in ("2 read, 2 converted, 0 skipped, 0 failed", "955 (2)", "--profile ua", "http://example.org/"):
        assert words in result.stderr


def test_help_imports_no_heavy_library():
    script = "import sys, marcld.cli\ntry: marcld.cli.main()\nexcept SystemExit: print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", script, "--help"], capture_output=True, text=True).stdout
    assert "convert" in output
    assert not {"rdflib", "pyoxigraph", "pymarc", "networkx", "requests", "lxml", "sqlite3"} & set(output.split())
