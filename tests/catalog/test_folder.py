"""A load deletes only what marcld made, and never takes a damaged catalogue for an empty folder."""

import shutil
import sqlite3
from contextlib import closing

import pytest

import marcld
from marcld.cli.load import tell_changes

ONE, TWO = "001 1\n245 00 $a Степ", "001 2\n245 00 $a Море"
FILES = ["work-review-2026.csv", "graph-for-director.png", "facts-202601311200.sqlite", "facts-backup.sqlite"]
FOLDERS = ["work-december", "graph-202601311200", "graph-2026013112000000"]


@pytest.fixture
def folder(tmp_path, write_lines):
    marcld.Catalog(tmp_path / "catalog").load(write_lines(ONE))
    return tmp_path / "catalog"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.suffix != ".sqlite-shm"}


def test_a_persons_files_outlive_updates_rebuilds_and_failures(folder, write_lines):
    (database,) = folder.glob("facts-*.sqlite")
    theirs = [folder / name for name in (*FILES, f"{database.name}.bak", *(f"{name}/notes.txt" for name in FOLDERS))]
    for path in theirs:
        path.parent.mkdir(exist_ok=True)
        path.write_text("mine")
    catalog = marcld.Catalog(folder)
    catalog.load(write_lines(TWO))
    catalog.load(profile="ua")
    with pytest.raises(marcld.InputError):
        catalog.load(folder / "absent.mrc")
    assert {path.read_text() for path in theirs} == {"mine"}
    assert not database.exists()
    assert len(list(folder.glob("graph-*"))) == len(["graph-for-director.png", *FOLDERS[1:], "current", "previous"])


@pytest.mark.parametrize("name", FILES)
def test_a_folder_of_a_persons_files_is_not_taken_for_a_failed_load(tmp_path, write_lines, name):
    (tmp_path / "theirs").mkdir()
    (tmp_path / "theirs" / name).write_text("mine")
    with pytest.raises(marcld.MarcldError):
        marcld.Catalog(tmp_path / "theirs").load(write_lines(ONE))
    assert [path.name for path in (tmp_path / "theirs").iterdir()] == [name]


def test_a_lost_pointer_is_made_again(folder, write_lines):
    (folder / "catalog.json").unlink()
    with marcld.Catalog(folder) as catalog:
        assert len(catalog.query("SELECT ?x { ?x a bf:Instance }")) == 1
        summary = catalog.load(write_lines(TWO))
        assert len(catalog.query("SELECT ?x { ?x a bf:Instance }")) == 2
    assert not summary.created
    assert "had lost its catalog.json" in summary.messages[0]
    assert (folder / "catalog.json").exists()


def newer(database):
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.execute("UPDATE setting SET value = 99 WHERE name = 'format'")


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda database: shutil.copy(database, database.with_name("facts-0123456789ab.sqlite")), "several databases"),
        (lambda database: database.write_bytes(b"cut off"), "damaged or unfinished"),
        (newer, "format 99"),
    ],
)
def test_a_lost_pointer_is_not_guessed(folder, write_lines, damage, cause):
    (folder / "catalog.json").unlink()
    damage(*folder.glob("facts-*.sqlite"))
    before = contents(folder)
    with pytest.raises(marcld.MarcldError, match=cause):
        marcld.Catalog(folder).load(write_lines(TWO))
    assert before.items() <= contents(folder).items()


def test_a_first_load_that_failed_can_be_run_again(tmp_path, write_lines, monkeypatch):
    with monkeypatch.context() as killed:
        killed.setattr("marcld.catalog.folder.Folder._sweep", lambda *_: None)
        killed.setattr("marcld.catalog.folder.Folder.finish", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            marcld.Catalog(tmp_path / "catalog").load(write_lines(ONE))
    assert marcld.Catalog(tmp_path / "catalog").load(write_lines(ONE)).created
    assert [len(list((tmp_path / "catalog").glob(names))) for names in ("work-*", "graph-*", "*.sqlite")] == [0, 1, 1]


@pytest.mark.parametrize(("dry_run", "words"), [(False, "Created a new catalogue in"), (True, "would create a new")])
def test_creating_a_catalogue_is_said(tmp_path, write_lines, capsys, dry_run, words):
    summary = marcld.Catalog(tmp_path / "new").load(write_lines(ONE), dry_run=dry_run)
    tell_changes(summary, str(tmp_path / "new"), dry_run=dry_run)
    assert words in capsys.readouterr().err
    assert (tmp_path / "new").exists() != dry_run


def test_the_first_releases_lock_keeps_a_load_out(folder, write_lines):
    with closing(sqlite3.connect(folder / "writer.lock", isolation_level=None)) as lock:
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE")
        with pytest.raises(marcld.OutputError, match="being written by another marcld"):
            marcld.Catalog(folder).load(write_lines(TWO))
