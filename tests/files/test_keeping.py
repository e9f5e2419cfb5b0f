"""What is at an output's path is copied first, unless it is an untouched output."""

import os
import shutil

import pytest

import marcld
from marcld.files.output import atomic_output
from tests.support import BASE


def write(path, data, **worth):
    with atomic_output(path) as stream:
        stream.write(data)
        vars(stream).update(worth)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_nightly_outputs_leave_no_copies(tmp_path):
    (path := tmp_path / "out.csv").touch()
    for night in range(30):
        write(path, b"night %d" % night)
    assert contents(tmp_path) == {"out.csv": b"night 29"}


def test_an_edit_of_the_same_length_is_seen_even_with_the_time_put_back(tmp_path):
    write(path := tmp_path / "out.csv", b"no ")
    before = path.stat()
    path.write_bytes(b"yes")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    write(path, b"new")
    assert contents(tmp_path) == {"out.csv": b"new", "out.reviewed-1.csv": b"yes"}


def test_a_copy_never_takes_the_place_of_another(tmp_path):
    for edit in (b"one", b"two"):
        (tmp_path / "g.nt.gz").write_bytes(edit)
        write(tmp_path / "g.nt.gz", b"new")
    assert contents(tmp_path) == {"g.nt.gz": b"new", "g.reviewed-1.nt.gz": b"one", "g.reviewed-2.nt.gz": b"two"}


def test_a_file_that_would_not_change_needs_no_copy(tmp_path):
    (path := tmp_path / "out").write_bytes(b"same")
    write(path, b"same")
    write(path, b"next")
    assert contents(tmp_path) == {"out": b"next"}


def test_a_precious_output_gives_way_only_to_one_that_supersedes_it(tmp_path):
    write(path := tmp_path / "out", b"one", is_precious=True)
    write(path, b"two", is_precious=True, supersedes=True)
    write(path, b"three")
    assert contents(tmp_path) == {"out": b"three", "out.earlier-1": b"two"}


def test_a_failed_run_makes_no_copy(tmp_path):
    (path := tmp_path / "out").write_bytes(b"notes")
    with pytest.raises(KeyboardInterrupt), atomic_output(path):
        raise KeyboardInterrupt
    assert contents(tmp_path) == {"out": b"notes"}


@pytest.fixture
def records(write_lines, tmp_path):
    source = write_lines("001 1\n245 00 $a Степ\n773 0# $w 9")
    with marcld.Catalog(tmp_path / "cat") as catalog:
        catalog.load(source, base=BASE)
    return source


WRITERS = {
    "check": ("check records.txt --fail-on never -o", "csv"),
    "works": ("works records.txt --all -o", "csv"),
    "convert": ("convert records.txt -o", "nt"),
    "mend": ("mend records.txt --standard-links -o", "xml"),
    "export": ("export --catalog cat -o", "ttl"),
    "export --retired": ("export --catalog cat --retired -o", "csv"),
    "query": ("query --catalog cat languages -o", "csv"),
    "publish --void": ("publish --catalog cat --void", "ttl"),
}


@pytest.mark.parametrize(("command", "suffix"), WRITERS.values(), ids=WRITERS)
def test_every_command_keeps_a_column_added_in_excel(cli, records, tmp_path, command, suffix):
    path, arguments = tmp_path / f"out.{suffix}", [*command.split(), f"out.{suffix}"]
    cli(*arguments)
    edited = "".join(f"{line.replace(',', ';')};нотатка\r\n" for line in path.read_text("utf-8-sig").splitlines())
    path.write_bytes(edited.encode("cp1251", "replace"))
    assert f"out.reviewed-1.{suffix}" in cli(*arguments).stderr
    assert "kept as" not in cli(*arguments).stderr
    assert [file.read_bytes() for file in tmp_path.glob("out.*.*")] == [edited.encode("cp1251", "replace")]


def test_the_python_functions_keep_a_copy_too(records, tmp_path, caplog):
    (path := tmp_path / "out.nt").write_text("mine")
    marcld.convert(records, path)
    assert ((tmp_path / "out.reviewed-1.nt").read_text(), "out.reviewed-1.nt" in caplog.text) == ("mine", True)


def test_a_copied_catalogue_gains_no_copy_of_its_own_files(records, tmp_path):
    shutil.copytree(tmp_path / "cat", tmp_path / "moved", copy_function=shutil.copyfile)
    with marcld.Catalog(tmp_path / "moved") as catalog:
        catalog.load(base="https://other.example/")
    assert list(tmp_path.glob("moved/*reviewed*")) == []


def test_a_second_mend_keeps_the_first_undo_file(cli, records, tmp_path):
    cli("mend", records, "--standard-links", "--changed-only", "-o", "out.xml")
    undo = (tmp_path / "out.undo.xml").read_bytes()
    shutil.copy(tmp_path / "out.xml", tmp_path / "next.xml")
    for _ in range(2):
        cli("mend", "next.xml", "--standard-links", "--changed-only", "-o", "out.xml")
    assert {file.name: file.read_bytes() for file in tmp_path.glob("out*-*")} == {"out.undo.earlier-1.xml": undo}
