import csv
import unicodedata

import pytest

import marcld
from marcld.model.errors import InputError
from marcld.model.record import Record
from marcld.records.reading import read_records
from tests.records.samples import outcomes


def read_from(shared, name):
    return list(read_records([str(shared / "corpus" / name)]))


def test_every_file_has_the_records_that_the_manifest_counts(shared):
    with open(shared / "corpus/MANIFEST.tsv", encoding="utf-8") as manifest:
        rows = [row for row in csv.DictReader(manifest, delimiter="\t") if not row["file"].startswith("vocab/")]
    failures, strays = {}, {}
    for row in rows:
        if row["records"] == "-":
            with pytest.raises(InputError, match="not MARC"):
                read_from(shared, row["file"])
            continue
        records = read_from(shared, row["file"])
        # A server's note that it could not give a record is a failure, but no record.
        assert len(records) - outcomes(records).count("xml_not_marc") == int(row["records"]), row["file"]
        converted = sum(isinstance(record, Record) and bool(record.unimarc) for record in records)
        if {"UNIMARC", "RUSMARC"}.intersection(row["format"].split(", ")):
            assert converted == int(row["records"]), row["file"]
        elif converted:
            strays[row["file"].rpartition("/")[2]] = converted
        if causes := {record.fault.variant for record in records if not isinstance(record, Record)}:
            failures[row["file"].rpartition("/")[2]] = causes
    assert failures == {"pymarc-bad_records.mrc": {"no_directory"}, "bnf_anywhere_all_peter.xml": {"xml_not_marc"}}
    # These gather the records of many libraries, and some are in CMARC, which is Taiwan's UNIMARC.
    assert strays == {"pride-and-prejudice-fixed.mrc.gz": 17, "pride-and-prejudice-with-many-errors.mrc.gz": 17}


@pytest.mark.parametrize(
    "names",
    [
        "gpo-sets/basic_coll_el_utf8.mrc gpo-sets/basic_coll_el_marc8.mrc gpo-sets/basic_coll_el_XML.xml",
        "gpo-sets/miscellaneous_publications_utf8.mrc gpo-sets/miscellaneous_publications_marc8.mrc",
        "formats/json/batch.json formats/json/batch.xml",
        "formats/json/test_data.utf8.json formats/encodings/test_data.utf8.mrc",
        "formats/encodings/brkrtest_UTF8.mrc formats/encodings/brkrtest.mrc formats/mrk/brkrtest.mrk",
        "formats/encodings/brkrtest_UTF8.mrc formats/mrk/brkrtest.mrk8",
        "formats/encodings/utf8_with_leader_flag.dat formats/encodings/utf8_without_leader_flag.dat",
    ],
)
def test_companions_give_the_same_triples(shared, tmp_path, names):
    graphs = []
    for name in names.split():
        marcld.convert(shared / "corpus" / name, tmp_path / "out.nt")
        graphs.append(set((tmp_path / "out.nt").read_bytes().splitlines()))
    assert graphs[0]
    assert all(graph == graphs[0] for graph in graphs)


@pytest.mark.parametrize(
    ("name", "text", "repairs"),
    [
        ("formats/encodings/1251.dat", "Основы гидравлического расчета", {"other_encoding", "008_length"}),
        ("formats/encodings/cyrillic_capital_e.mrc", "Вор, шпион и убийца", set()),
        ("formats/damaged/marc4j-bad_oversize_field_bad_directory.mrc", "Muslimfeindlichkeit", {"lengths"}),
        ("evergreen/hebrew.marc", "לתורה ולמועדים", {"control_character"}),
        ("aleph/clb/Aleph2894.txt.gz", "Čtení jako radost", set()),
    ],
)
def test_text_and_repairs(shared, name, text, repairs):
    records = read_from(shared, name)
    assert text in unicodedata.normalize("NFC", "".join(content for one in records for _, content in one.fields))
    assert {fault.variant for record in records for fault in record.faults} == repairs


def test_the_guide_records_are_read_with_their_slips(shared):
    records = list(read_records([str(shared / "guide/records.txt")]))
    assert [int(dict(record.fields)["SYS"]) for record in records] == [*range(1, 10), 33412, 36547]
    assert {dict(record.fields)["008"][35:38] for record in records} == {"ukr", "rus"}
    assert "stray_line" not in {fault.variant for record in records for fault in record.faults}
