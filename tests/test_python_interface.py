"""Python does what the commands do, with paths, pymarc's records or a catalogue."""

import dataclasses
import io
import json

import pandas
import pytest

import marcld
from marcld.files.spreadsheet import read_rows
from tests.support import BASE

KINDS = ["path", "pymarc", "Catalog", "folder"]


@pytest.fixture(scope="module")
def loaded(example, tmp_path_factory):
    with marcld.Catalog(tmp_path_factory.mktemp("python") / "catalog") as catalog:
        catalog.load(example, config=example.with_name("marcld.toml"))
        yield catalog


@pytest.fixture
def given(example, loaded):
    """The example in one kind of input, with the options that it needs."""
    config = {"config": example.with_name("marcld.toml")}
    return lambda kind: {
        "path": (example, config),
        "pymarc": (marcld.read(example), config),
        "Catalog": (loaded, {}),
        "folder": (loaded.__fspath__(), {}),
    }[kind]


def outcome(records, options, tmp_path, example):
    records = records if isinstance(records, str) or hasattr(records, "__fspath__") else list(records)
    report = marcld.check(records, **options)
    marcld.convert(records, tmp_path / "out.nt", **options)
    authorities = {"authorities": example.with_name("authorities.txt"), "cache": tmp_path / "cache"}
    (tmp_path / "matches.csv").unlink(missing_ok=True)
    candidates = marcld.reconcile(records, tmp_path / "matches.csv", **authorities, **options)
    enriched = marcld.enrich(records, matches=tmp_path / "matches.csv", dry_run=True, **options)
    mended = marcld.mend(records, fixes=report.findings, standard_links=True, dry_run=True, **options)
    return {
        "check": [(finding.record, finding.code, finding.fix) for finding in report.findings],
        "convert": sorted((tmp_path / "out.nt").read_bytes().splitlines()),
        "works": marcld.works(records, every=True, **options).rows,
        "duplicates": marcld.duplicates(records, **options).rows,
        "reconcile": candidates.rows,
        "enrich": enriched.changed,
        "mend": mended.changed,
    }


def test_every_kind_of_input_gives_the_same(given, tmp_path, example):
    expected = outcome(*given("path"), tmp_path, example)
    assert all(found for name, found in expected.items() if name != "duplicates")
    for kind in KINDS[1:]:
        assert outcome(*given(kind), tmp_path, example) == expected, kind


def test_an_iterator_can_be_mended_though_links_need_two_passes(example, tmp_path):
    from_file = marcld.mend(example, tmp_path / "a.xml", standard_links=True)
    assert marcld.mend(marcld.read(example), tmp_path / "b.xml", standard_links=True).changed == from_file.changed > 0


def test_the_rows_are_those_of_the_commands_file(cli, example, tmp_path):
    listed = marcld.works(example, tmp_path / "python.csv", lang="uk")
    cli("works", example, "-o", "command.csv", "--lang", "uk")
    assert (tmp_path / "python.csv").read_bytes() == (tmp_path / "command.csv").read_bytes()
    in_file = [(row["record"], row["reason"]) for _, row in read_rows(tmp_path / "python.csv", ["record"], 2)]
    assert [(row.record, row.reason) for row in listed.rows] == in_file


def test_results_go_into_pandas(example, tmp_path):
    works = pandas.DataFrame(marcld.works(example).rows)
    assert works.groupby("work_iri")["records"].max().min() >= 2
    assert "880-missing" in set(pandas.DataFrame(marcld.check(example).findings)["code"])
    found = marcld.reconcile(example, authorities=example.with_name("authorities.txt"), cache=tmp_path)
    assert pandas.DataFrame(found.rows).dtypes[["score", "records"]].tolist() == [float, int]


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx", "txt"])
def test_a_saved_report_is_the_commands(cli, example, tmp_path, suffix):
    marcld.check(example, lang="uk").save(tmp_path / f"python.{suffix}")
    cli("check", example, "-o", f"command.{suffix}", "--lang", "uk", "--notices", status=1)
    assert (tmp_path / f"python.{suffix}").read_bytes() == (tmp_path / f"command.{suffix}").read_bytes()


def test_a_part_of_a_report_can_be_saved_but_not_over_its_input(example, tmp_path):
    (copy := tmp_path / "copy.seq").write_bytes(example.read_bytes())
    report = marcld.check(copy)
    dataclasses.replace(report, findings=report.errors[:1]).save(tmp_path / "one.json")
    assert len(json.loads((tmp_path / "one.json").read_bytes())["findings"]) == 1
    with pytest.raises(marcld.UsageError, match="input"):
        report.save(copy)


def test_mend_says_what_it_changed(example, tmp_path):
    finding = next(finding for finding in marcld.check(example).findings if finding.fix)
    assert any(finding.fix in line for line in marcld.mend(example, fixes=[finding], dry_run=True).changes)
    done = marcld.mend(example, tmp_path / "fixed.xml", fixes=[finding], changed_only=True)
    assert (done.changed, done.written, done.undo) == (1, 1, str(tmp_path / "fixed.undo.xml"))
    assert marcld.mend(example, fixes=[], dry_run=True).changed == 0


def test_a_catalogue_gives_its_records(loaded, example, tmp_path):
    assert list(map(str, loaded.records())) == list(map(str, marcld.read(example)))
    assert loaded.record("22")["245"]["a"].startswith("Мавка на сцені")
    with pytest.raises(marcld.UsageError, match="no record 999"):
        loaded.record("999")
    with marcld.Catalog(tmp_path / "copy") as copy:
        assert len(copy.load(loaded.records(), config=example.with_name("marcld.toml")).added) > 20


def test_decisions_are_made_listed_and_taken_back(write_lines, tmp_path):
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write_lines("001 1\n245 00 $a Кобзар\n\n001 2\n245 00 $a Чигиринський співець"), base=BASE)
        catalog.decide("work", "2", "1", same=True, who="admin")
        assert [dataclasses.astuple(row)[:5] for row in catalog.decisions()] == [("work", "same", "1", "2", "admin")]
        assert {row.record for row in marcld.works(catalog).rows if row.status == "clustered"} == {"1", "2"}
        catalog.export(tmp_path / "decisions.xlsx", table="decisions")
        assert [row["who"] for _, row in read_rows(tmp_path / "decisions.xlsx", ["who"], 2)] == ["admin"]
        for wrong, words in ((("work", "1", "2"), "admin"), (("work", "1", "7"), "7"), (("book", "1", "2"), "book")):
            with pytest.raises(marcld.UsageError, match=words):
                catalog.decide(*wrong, same=False)
        catalog.decide("work", "1", "2", same=None)
        assert (catalog.decisions(), marcld.works(catalog).rows) == ((), ())


@pytest.mark.parametrize("wrong", [[1, 2], 5, [{"leader": ""}], b"file"])
def test_what_is_no_input_is_named(wrong):
    with pytest.raises(marcld.UsageError, match="pymarc records or a Catalog"):
        marcld.check(wrong)


def test_a_catalogues_folder_is_never_read_as_marc(cli, loaded, example):
    assert "880-missing" in cli("check", loaded.__fspath__(), status=1).stdout
    with pytest.raises(marcld.UsageError, match="is a catalogue"):
        marcld.check([loaded, example])
    with pytest.raises(marcld.UsageError, match="is a catalogue"):
        cli("load", loaded.__fspath__(), "--catalog", "other")
    with pytest.raises(marcld.UsageError, match="settings"):
        marcld.works(loaded, base=BASE)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda path, _: marcld.works(path, all=True), "no option `all`"),
        (lambda path, _: marcld.works(path, jobs="2"), "jobs"),
        (lambda path, _: marcld.works(path, config={"base": BASE}), "this is a dict"),
        (lambda path, _: marcld.check(path, tag=773), "this is a int"),
        (lambda path, _: marcld.check(path, sources=[path]), "as a dictionary"),
        (lambda path, _: marcld.check(io.StringIO("001 1")), "This is a StringIO"),
        (lambda path, _: marcld.convert(path, None), "this is a NoneType"),
        (lambda path, _: marcld.mend(path, fixes=marcld.Report(None, ()), dry_run=True), "this is a Report"),
        (lambda path, _: marcld.enrich(path, matches=None, dry_run=True), "as `matches`"),
        (lambda path, catalog: marcld.check(path, sources={"A": catalog}), "is a catalogue"),
        (lambda path, catalog: marcld.reconcile(path, authorities=catalog), "is a catalogue"),
        (lambda _, catalog: catalog.decide("work", "1", "9", same="no"), "True, False or None"),
        (lambda _, catalog: list(catalog.records(source="absent")), "no source absent"),
    ],
)
def test_a_wrong_argument_is_named(example, loaded, call, words):
    with pytest.raises(marcld.UsageError, match=words):
        call(example, loaded)


def test_a_system_number_and_a_single_finding_are_taken(example, loaded):
    assert str(loaded.record("000000022")) == str(loaded.record("22"))
    finding = next(one for one in marcld.check(example).findings if one.fix)
    assert marcld.mend(example, fixes=finding, dry_run=True).changed == 1
