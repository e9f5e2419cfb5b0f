"""The first release's catalogue, opened by this one."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import marcld
from marcld.catalog.load.retired import successor_of
from marcld.catalog.load.succession import published_paths
from marcld.catalog.reading import Reader
from marcld.catalog.settings import Settings
from marcld.model.config import Config
from marcld.store.database import Store
from marcld.store.loads import published

FIRST = Path(__file__).parent.parent / "formats" / "1"
RECORD = "001 9\n245 00 $a Море"


@pytest.fixture
def database(tmp_path):
    """Every packed value in it is spoilt, as it is to a release that packs them otherwise."""
    shutil.unpack_archive(FIRST / "catalog.zip", tmp_path / "catalog")
    (path,) = (tmp_path / "catalog").glob("facts-*.sqlite")
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("INSERT INTO failure VALUES ('night.mrc', 1, '', '')")
        blobs = """SELECT t.name, c.name FROM sqlite_master AS t, pragma_table_info(t.name) AS c
            WHERE c.type = 'BLOB' AND t.name NOT LIKE 'entry_text%'"""
        for table, column in connection.execute(blobs).fetchall():
            connection.execute(f"UPDATE {table} SET {column} = x'00'")
    return path


def change(database, *statements):
    with closing(sqlite3.connect(database)) as connection, connection:
        for statement in statements:
            connection.execute(statement)


def paths_in(database):
    with closing(Store.open(database)) as store:
        return set(published_paths(store))


def where_now(folder, paths):
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        store = snapshot.store
        return {path: path if published.is_live(store, path) else successor_of(store, path) for path in paths}


def with_other_keys(database):
    """As if the release had made every KEY, and every hash of a name, by other rules."""
    change(
        database,
        "UPDATE entity SET path = path || 'x'",
        "UPDATE resolution SET entity = entity || 'x'",
        "UPDATE hub SET key = key || 'x'",
        "UPDATE placement SET work = work || 'x', expression = iif(expression = '', '', expression || 'x')",
        "UPDATE entry SET path = path || 'x' WHERE path NOT LIKE 'instance/%'",
        "UPDATE form_key SET key = key / 2",
        "UPDATE claim_key SET key = key / 2",
    )
    return paths_in(database)


def test_every_iri_leads_to_its_successor_and_a_rollback_keeps_that(database):
    folder, paths = database.parent, with_other_keys(database)
    summary = marcld.Catalog(folder).load()
    assert summary.retired == summary.moved == sum(path.endswith("x") for path in paths) > 0
    unmarked = where_now(folder, {path.removesuffix("x") for path in paths})
    assert all(unmarked.values())
    assert where_now(folder, paths) == {path: unmarked[path.removesuffix("x")] for path in paths}
    assert marcld.Catalog(folder).rollback().changed == ("1",)
    assert None not in where_now(folder, paths).values()


def test_a_first_load_may_correct_a_heading(database, tmp_path):
    paths = with_other_keys(database)
    corrected = (FIRST / "records.txt").read_text(encoding="utf-8").replace("Франко, Іван", "Франко, Іван Якович")
    (tmp_path / "night.txt").write_text(corrected, encoding="utf-8")
    with marcld.Catalog(database.parent) as catalog:
        assert catalog.load(tmp_path / "night.txt").changed
        assert all(where_now(database.parent, paths).values())
        catalog.rollback()
    assert all(where_now(database.parent, paths).values())


def test_no_packed_value_is_carried_over(database, run):
    assert run("check", "--catalog", database.parent, "--fail-on", "never").returncode == 0


@pytest.mark.parametrize("step", ["succession.Succession.successors", "incoming.read_input", "update.Update.run", ""])
def test_a_failure_or_a_dry_run_leaves_the_old_catalogue_whole(database, write_lines, monkeypatch, step):
    before = database.read_bytes(), (database.parent / "catalog.json").read_bytes()
    if step:
        monkeypatch.setattr(f"marcld.catalog.load.{step}", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            marcld.Catalog(database.parent).load(write_lines(RECORD))
    else:
        assert marcld.Catalog(database.parent).load(write_lines(RECORD), dry_run=True).added == ("9",)
    assert (database.read_bytes(), (database.parent / "catalog.json").read_bytes()) == before
    assert list(database.parent.glob("*.sqlite")) == [database]


@pytest.mark.parametrize(
    ("name", "place", "value", "named"),
    [
        ("config", "$.embargo", "true", "embargo"),
        ("config", "$.services[#]", json.dumps({"name": "viaf", "token": "1"}), "token"),
        ("judgements", "$.reviews", "[]", "reviews"),
        ("judgements", "$.decisions[0][#]", "1", "decisions"),
        ("judgements", "$.decisions[0][0]", '"copy"', "copy"),
    ],
)
def test_a_newer_releases_setting_is_refused(database, name, place, value, named):
    change(database, f"UPDATE setting SET value = json_set(value, '{place}', json('{value}')) WHERE name = '{name}'")
    before = database.read_bytes()
    with pytest.raises(marcld.UsageError, match=f"newer marcld.*: {named}. .*Upgrade marcld"):
        Reader(database.parent)
    assert database.read_bytes() == before


def test_a_reader_refuses_what_another_release_writes_meanwhile(database):
    with closing(Reader(database.parent)) as reader:
        change(reader.folder.database(), "UPDATE setting SET value = 'other' WHERE name = 'derivation'")
        with pytest.raises(marcld.InputError, match="Another version"), reader.snapshot():
            pass


def test_a_setting_at_its_default_is_not_stored_for_an_older_release_to_refuse():
    settings = Settings(Config(new_id_prefix=""))
    stored = settings.as_json()["config"]
    assert set(json.loads(stored)) == {"base", "local_fields", "services", "sources", "new_id_prefix"}
    assert Settings.from_json(stored) == settings


@pytest.mark.parametrize("was_parted", [False, True])
def test_a_rollback_after_an_upgrade_that_gives_other_ids(tmp_path, write_lines, was_parted):
    folder = tmp_path / "catalog"
    with marcld.Catalog(folder) as catalog:
        catalog.load(write_lines("001 1\n245 00 $a Степ\n\n001 2\n245 00 $a Ліс"))
        catalog.export(tmp_path / "before.nt")
        catalog.load(write_lines("001 1\n245 00 $a Гори\n\n001 3\n245 00 $a Ріки"))
    (path,) = folder.glob("facts-*.sqlite")
    renamed = [f"UPDATE {table} SET base_id = 'old-' || base_id" for table in ("original", "undo_original")]
    # As if the release had held the new record 3 apart from the untouched record 2, whose ID it now has.
    parted = ["""UPDATE original SET data = replace(data, '"3"', '"2"')"""] if was_parted else []
    change(path, *renamed, *parted, "UPDATE setting SET value = 'old' WHERE name = 'derivation'")
    with marcld.Catalog(folder) as catalog:
        catalog.rollback()
        catalog.export(tmp_path / "after.nt")
    before, after = (sorted((tmp_path / name).read_bytes().splitlines()) for name in ("before.nt", "after.nt"))
    assert before == after
