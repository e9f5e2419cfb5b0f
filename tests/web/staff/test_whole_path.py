"""From an export to corrected records and back, in a catalogue of MARC 21 and UNIMARC records."""

import io
from zipfile import ZipFile

import pytest

import marcld
from marcld.files.spreadsheet import read_rows
from tests.support import BASE, spelt_out
from tests.web.staff.test_working import figures, press, text_of

RECORDS = """
    LDR nas
    001 11
    245 00 $a Вісник науки

    LDR naa
    001 12
    100 1# $a Гай, О. $q (Олена)
    245 10 $a Стаття
    773 0# $t Вісник науки
    """
NAMESAKES = """
    LDR -----nz--a22-----n--4500
    001 7
    100 1# $a Гай, О. $q (Олена), $d 1950-

    LDR -----nz--a22-----n--4500
    001 8
    100 1# $a Гай, О. $q (Олена), $d 1970-
    """


@pytest.fixture
def exports(example, tmp_path):
    """The example of UKRMARC, with one link broken, and two records in MARC 21."""
    ukrmarc = (
        example.with_name("ukrmarc.txt").read_text("utf-8").replace("461 #0 $0 3 $t Біб", "461 #0 $0 99 $t Нові біб")
    )
    (tmp_path / "ukrmarc.txt").write_text(ukrmarc, "utf-8")
    (tmp_path / "marc21.txt").write_text(spelt_out(RECORDS), "utf-8")
    return [tmp_path / "ukrmarc.txt", tmp_path / "marc21.txt"]


@pytest.fixture
def desk(exports, serve, tmp_path):
    (authorities := tmp_path / "authorities.txt").write_text(spelt_out(NAMESAKES), "utf-8")
    marcld.reconcile(exports, tmp_path / "matches.xlsx", authorities=authorities, base=BASE, cache=tmp_path / "cache")
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(exports, base=BASE, matches=tmp_path / "matches.xlsx")
    return serve(tmp_path / "catalog", staff=True)


def test_a_unimarc_field_is_shown_as_typed_and_takes_no_fix(desk):
    record = desk.page("/staff/instance/5")
    assert "461 #0 $0 99 $t Нові бібліотечні зошити" in text_of(record)
    assert "$a Каталоги і мережі $f Олена Гай" in text_of(record) and "773" not in text_of(record)
    assert not record.xpath("//input[@name='fix']")
    form = dict(record.xpath("//form[contains(@action, 'rule')]")[0].form_values())
    assert desk.post("/staff/rule", data=form | {"answer": "same", "fix": "461 #0 $0 3"}).status_code == 400
    queue = desk.page("/staff/queue/link")
    queue = queue if "$0 99" in text_of(queue) else press(desk, queue, "Yes")
    assert "$0 99" in text_of(queue) and not queue.xpath("//input[@name='target']")


def test_corrections_go_out_and_come_back(desk, exports, tmp_path):
    press(desk, "/staff/instance/12", "Accept")
    press(desk, "/staff/queue/match", "Same")
    assert figures(desk)["Fix accepted"] == 1
    assert "is UNIMARC" in text_of(desk.page("/staff/download"))
    with ZipFile(io.BytesIO(desk.get("/staff/download?format=xml").content)) as archive:
        notes = archive.read("notes.txt").decode("utf-8-sig").splitlines()
        corrected = archive.extract("corrected.xml", tmp_path)
    assert [note.split()[:2] for note in notes if "UNIMARC" in note] == [["Record", "4"], ["Record", "5"]]
    (record,) = marcld.read(corrected)
    assert (record["773"]["w"], record["100"]["0"]) == ("11", f"{BASE}authority/7")

    with marcld.Catalog(desk.folder) as catalog:
        catalog.load(corrected)
        assert figures(desk)["Fixed"] == 1 and "Fix accepted" not in figures(desk)
        catalog.decide("work", "4", "5", same=True)
        lists = {name: tmp_path / f"exported-{name}.xlsx" for name in ("decisions", "matches")}
        for name, path in lists.items():
            catalog.export(path, table=name)
            assert list(read_rows(path, ["decision"], 2))
        catalog.export(tmp_path / "catalog.nt")
    exports[1].write_text(spelt_out(RECORDS.partition("\n\n")[0]), "utf-8")
    marcld.convert([*exports, corrected], tmp_path / "files.nt", base=BASE, **lists)
    from_files, exported = (set((tmp_path / name).read_bytes().splitlines()) for name in ("files.nt", "catalog.nt"))
    assert from_files == exported
