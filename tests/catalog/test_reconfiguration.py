"""A load says which settings it changed, and what came of that."""

from dataclasses import asdict

import pytest

import marcld
from marcld.cli.load import tell_changes
from tests.support import BASE

RECORDS = """
001 1
035 ## $a 10
100 1# $a Гай, Олена
245 10 $a Степ
500 ## $a Куплено в сусіда
852 ## $b MAIN $p 1
852 ## $b MAIN $p 2
856 40 $u https://files.example/1 $z Пароль у чергової

001 2
035 ## $a 20
245 00 $a Море
599 ## $a Місцева примітка

001 3
035 ## $a 30
245 00 $a Ліс
998 ## $a ХОВАТИ
"""
FIRST = 'withhold = ["500", "856$z"]\n[[suppressed_when]]\nfield = "998$a"\nvalue = "ХОВАТИ"\n'


@pytest.fixture
def saved(tmp_path):
    def save(text, name="marcld.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def catalog(tmp_path, write_lines, saved):
    decisions = saved("about,decision,record,other\nwork,same,1,2\n", "decisions.csv")
    with marcld.Catalog(tmp_path / "catalog") as opened:
        opened.load(write_lines(RECORDS), base=BASE, config=saved(FIRST), decisions=decisions)
        yield opened


def effects(summary):
    return {name: count for name, count in asdict(summary.reconfigured).items() if count and name != "settings"}


def test_a_file_with_only_a_title(catalog, saved, capsys):
    before, config = len(catalog.graph), saved('title = "Каталог"')
    tried = catalog.load(config=config, dry_run=True)
    assert len(catalog.graph) == before
    assert catalog.load(config=config) == tried
    assert catalog.base == BASE
    assert tried.reconfigured.settings == {
        "withhold": ("500, 856$z", ""),
        "suppressed_when": ("998 a ХОВАТИ", ""),
        "title": ("", "Каталог"),
    }
    assert effects(tried) == {"records_published": 1, "fields_published": 2}
    assert (tried.added, tried.changed, tried.moved) == (("3",), ("1",), 0)
    tell_changes(tried, "catalog", dry_run=True)
    said = capsys.readouterr().err
    assert "The setting withhold changes from 500, 856$z to nothing." in said
    assert "Fields that become public: 2;" in said
    assert effects(catalog.rollback()) == {"records_hidden": 1, "fields_hidden": 2}


@pytest.mark.parametrize(
    ("config", "expected"),
    [
        (f'title = "Каталог"\n{FIRST}', {}),
        (FIRST.replace('"500"', '"500", "852"'), {"fields_hidden": 2, "copies_lost": 2}),
        (FIRST + '[[field]]\ntag = "599"\nproperty = "bf:credits"', {"fields_published": 1}),
        (
            FIRST + '[[suppressed_when]]\nfield = "035"\nvalue = "10"',
            {"records_hidden": 1, "copies_lost": 2, "decisions_lost": 1},
        ),
        (f'id_field = "035$a"\n{FIRST}', {"decisions_lost": 1}),
    ],
    ids=["title", "withheld", "mapped", "hidden", "renumbered"],
)
def test_each_effect_is_counted(catalog, saved, config, expected):
    assert effects(catalog.load(config=saved(config), dry_run=True)) == expected


def test_a_new_base_moves_every_iri(catalog, saved):
    owners = {str(node) for node in catalog.graph.subjects() if node.startswith(BASE) and "#" not in node}
    summary = catalog.load(config=saved(f'base = "http://example.org/"\n{FIRST}'))
    assert summary.reconfigured.settings == {"base": (BASE, "http://example.org/")}
    assert summary.moved == len(owners)


def test_decisions_and_matches_that_go(catalog, saved):
    matches = saved("key,decision,authority\nh0123456789abcdef,accepted,https://a.example/1\n", "matches.csv")
    catalog.load(matches=matches)
    summary = catalog.load(
        matches=saved("key,decision,authority\n", "matches.csv"),
        decisions=saved("about,decision,record,other\nwork,different,1,2\n", "decisions.csv"),
    )
    assert summary.reconfigured.settings == {
        "decisions": ("1 row", "1 row, with changes"),
        "matches": ("1 row", "0 rows"),
    }
    assert effects(summary) == {"decisions_lost": 1, "matches_lost": 1}


def test_a_dry_run_of_records_counts_the_iris_that_move(catalog, write_lines):
    corrected = write_lines(RECORDS.replace("Гай, Олена", "Гай, Олена Іванівна"))
    tried = catalog.load(corrected, dry_run=True)
    assert (tried.reconfigured, tried.moved > 0) == (None, True)
    assert catalog.load(corrected) == tried
