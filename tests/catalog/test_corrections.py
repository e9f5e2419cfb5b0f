"""Accepted fixes and matches leave as MARC records, and are done with when those come back."""

from contextlib import closing
from zipfile import ZipFile

import pytest

import marcld
from marcld.catalog.reading import Reader
from marcld.catalog.workbench.corrections import FORMATS, Corrections
from marcld.catalog.workbench.deciding import Workbench, accepted_fix
from marcld.checks.findings import findings_of
from marcld.facts.decisions import match_key
from marcld.model.decisions import Match
from marcld.model.rulings import MatchRuling
from marcld.store import entities
from tests.support import BASE

EXPORT = """\
000000001 LDR   L 00000nas^a2200000^i^4500
000000001 001   L 000000001
000000001 24500 L $$aВісник науки
000000002 LDR   L 00000naa^a2200000^i^4500
000000002 001   L 000000002
000000002 1001  L $$aГай, Олена
000000002 24510 L $$aСтаття
000000002 5410  L $$aДар автора
000000002 7730  L $$tВісник науки
000000003 LDR   L 00000nam^a2200000^i^4500
000000003 001   L 000000003
000000003 24500 L $$aСтеп
000000003 7001  L $$aГай, Олена
000000003 Z30-1 L $$5100500
"""
AUTHORITY = "https://authority.example/1"


@pytest.fixture
def folder(tmp_path):
    """A catalogue with an accepted fix for record 2, and a match for the name in records 2 and 3."""
    (tmp_path / "export.seq").write_text(EXPORT, encoding="utf-8")
    marcld.Catalog(folder := tmp_path / "catalog").load(tmp_path / "export.seq", base=BASE)
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        (fix,) = [accepted_fix(one) for one in findings_of(snapshot.context, "en") if one.code == "link-inferred"]
        (key,) = set(map(match_key, entities.all_forms(snapshot.store)))
    with closing(Workbench(folder)) as bench:
        bench.decide([fix, MatchRuling(Match(key, AUTHORITY), True)], "olena")
    return folder


def corrected(folder, suffix="seq", most=10):
    """The preview, and the archive's files."""
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot, closing(Workbench(folder)) as bench:
        corrections = Corrections(snapshot, list(bench.answers().values()))
        with folder.with_name("all.zip").open("wb") as stream:
            corrections.write_archive(suffix, stream)
        with ZipFile(stream.name) as archive:
            return corrections.preview(most), {name: archive.read(name) for name in archive.namelist()}


def load(folder, data, name="back.seq"):
    folder.with_name(name).write_bytes(data)
    marcld.Catalog(folder).load(folder.with_name(name))


def test_the_archive_is_what_mend_and_enrich_write(folder, cli, tmp_path):
    for name in ("fixes", "matches"):
        cli("export", "--catalog", folder, f"--{name}", "-o", f"{name}.csv")
    cli("mend", "export.seq", "--fixes", "fixes.csv", "-o", "mended.seq")
    cli("enrich", "mended.seq", "--matches", "matches.csv", "--changed-only", "-o", "both.seq")
    preview, files = corrected(folder, most=1)
    assert files["corrected.seq"] == (tmp_path / "both.seq").read_bytes()
    assert (files["corrected.seq"].count(AUTHORITY.encode()), "Дар автора" in files["corrected.seq"].decode()) == (
        2,
        True,
    )
    assert files["corrected.undo.seq"].decode().splitlines() == EXPORT.splitlines()[3:-1]
    assert (len(preview.changes), preview.unseen, preview.notes) == (1, 1, [])


@pytest.mark.parametrize("suffix", FORMATS)
def test_nothing_waits_once_the_records_have_come_back(folder, suffix):
    _, files = corrected(folder, suffix)
    assert set(files) == {f"corrected.{suffix}", f"corrected.undo.{suffix}"}
    load(folder, files[f"corrected.{suffix}"], f"back.{suffix}")
    assert corrected(folder) == (([], [], 0), {})
    load(folder, files[f"corrected.undo.{suffix}"], f"undo.{suffix}")
    assert len(corrected(folder)[0].changes) == 2


def test_a_fix_is_made_in_the_latest_version_of_its_record(folder):
    load(folder, EXPORT.replace("Стаття", "Стаття про степ").encode())
    text = corrected(folder)[1]["corrected.seq"].decode()
    assert ("Стаття про степ" in text, "$$tВісник науки$$w" in text) == (True, True)


def test_a_fix_that_cannot_be_made_is_named(folder):
    with closing(Workbench(folder)) as bench:
        first = bench.history()[-1]
        bench.undo([one.number for one in bench.history()], "olena")
        bench.decide([first.ruling._replace(fix="no field at all")], "olena")
    preview, files = corrected(folder)
    assert list(files) == ["notes.txt"]
    assert files["notes.txt"].decode("utf-8-sig").splitlines() == preview.notes
    assert "for record 2 is left out: the fix is not a field" in preview.notes[0]


def test_authority_records_never_share_a_file_with_books(folder):
    lines = (
        "LDR   L 00000nz^^a2200000n^^4500",
        "001   L 000000002",
        "1001  L $$aЛіс, Іван",
        "5001  L $$aНіхто, Іван",
    )
    load(folder, "".join(f"000000002 {line}\n" for line in lines).encode())
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
        finding = next(one for one in findings_of(snapshot.context, "en") if one.kind == "authority")
    with closing(Workbench(folder)) as bench:
        bench.decide([accepted_fix(finding)._replace(fix="667 ## $a Перевірено", fix_record="2", fix_replaces="")], "a")
    _, files = corrected(folder)
    assert [name for name, data in files.items() if "Перевірено" in data.decode()] == ["corrected-authority.seq"]
    assert "Ліс, Іван" not in files["corrected.seq"].decode()
