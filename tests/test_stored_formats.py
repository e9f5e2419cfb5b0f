"""Files that a released marcld wrote, in `formats/VERSION`. Every later release must open them. Never edit one."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

import marcld
from marcld.catalog.load.retired import read_retired, successor_of
from marcld.catalog.reading import Reader
from marcld.catalog.workbench.users import Users
from marcld.store.review import rulings
from tests.support import Graph

FIRST = Path(__file__).with_name("formats") / "1"
ONE_WORK = "w:1 bf:expressionOf/bf:expressionOf ?work . w:2 bf:expressionOf/bf:expressionOf ?work"
MATCHED = "w:1 bf:contribution/bf:agent/madsrdf:isIdentifiedByAuthority <https://cat.example/authority/10>"


@pytest.fixture
def converted(tmp_path):
    files = {"config": FIRST / "marcld.toml", "matches": FIRST / "matches.csv", "decisions": FIRST / "decisions.csv"}
    marcld.convert(FIRST / "records.txt", tmp_path / "converted.nt", **files)
    return Graph(tmp_path / "converted.nt")


def test_configuration_matches_and_decisions(converted):
    assert converted.holds(ONE_WORK)
    assert converted.holds(MATCHED)
    assert converted.holds("i:1 bf:note/rdfs:label 'Місцева примітка'")


def test_published_iris(converted):
    published = (FIRST / "iris.txt").read_text(encoding="utf-8").split()
    assert set(published) <= converted.values("?x a ?type")


@pytest.mark.parametrize("name", ["baseline.json", "baseline.csv"])
def test_baseline(name):
    assert marcld.check(FIRST / "records.txt").findings
    assert marcld.check(FIRST / "records.txt", baseline=FIRST / name).findings == ()


def test_catalogue(converted, tmp_path):
    """The sample has no graph folder, which is derived, so opening it also tests the upgrade."""
    shutil.unpack_archive(FIRST / "catalog.zip", tmp_path / "catalog")
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.export(tmp_path / "exported.nt")
        assert sorted(Graph(tmp_path / "exported.nt").text.splitlines()) == sorted(converted.text.splitlines())
        with closing(Reader(tmp_path / "catalog")) as reader, reader.snapshot() as snapshot:
            retired = list(read_retired(FIRST / "retired.csv").items())
            assert retired == [(path, successor_of(snapshot.store, path)) for path, _ in retired] != []
        assert catalog.rollback().changed == ("1",)


def test_the_workbenchs_decisions_and_users(tmp_path):
    folder = shutil.copytree(FIRST.with_name("2"), tmp_path / "catalog")
    with rulings.opened(folder / "workbench.sqlite") as store:
        decision, match, fix = (one.ruling for one in rulings.standing(store))
        assert [one.undone_by for one in rulings.latest(store, 0, 9)] == ["", "Іван", "", ""]
    assert (decision, match.match.things, fix.fix) == (
        ("work", True, "1", "2"),
        ("https://b.example/1",),
        "773 0# $t Вісник $w 5",
    )
    assert Users(folder).verified("Олена", "довгий пароль")
