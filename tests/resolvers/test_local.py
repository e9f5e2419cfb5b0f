"""Authority files on disk. The dumps written here are synthetic."""

import gzip
import json
import zipfile

import pytest
from pyoxigraph import RdfFormat, parse, serialize

from marcld.messages import speaking
from marcld.model.errors import InputError, UsageError
from marcld.records.reading import read_records
from marcld.records.writing import format_for, record_writer

RECORDS = "100 1# $a Koval, Ivan\n245 10 $a Bridges of Podillia\n650 #4 $a Кішки\n650 #4 $a Dogs\n651 #4 $a Lviv"
DUMP = """
@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix mads: <http://www.loc.gov/mads/rdf/v1#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix : <https://terms.example/> .
:cats a skos:Concept; skos:prefLabel "Cats"@en; skos:altLabel "Кішки"@uk;
    skos:exactMatch <http://www.wikidata.org/entity/Q146> .
:dogs a skos:Concept; skos:prefLabel "Dogs"; owl:deprecated true .
:lviv a skos:Concept; skos:prefLabel "Lviv" .
:koval a mads:PersonalName; mads:authoritativeLabel "Kowal, Jan";
    mads:hasVariant [mads:variantLabel "Koval, Ivan"];
    mads:hasSource [mads:citationSource "Bridges of Podillia, 1955"] .
:other a mads:PersonalName; mads:authoritativeLabel "Koval, Ivan, 1960-" .
"""
EXPECTED = {("accepted", "cats"), ("no match", ""), ("review", "lviv"), ("accepted", "koval"), ("rejected", "other")}
FORMATS = {"ttl": RdfFormat.TURTLE, "nt": RdfFormat.N_TRIPLES, "nq": RdfFormat.N_QUADS}
FORMATS |= {"rdf": RdfFormat.RDF_XML, "jsonld": RdfFormat.JSON_LD}


def outcomes(rows):
    return {(row.decision, row.authority.rpartition("/")[2]) for row in rows}


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_dump_in_each_format(reconcile, tmp_path, suffix):
    path = tmp_path / f"dump.{suffix}.gz"
    path.write_bytes(gzip.compress(serialize(parse(DUMP, RdfFormat.TURTLE), format=FORMATS[suffix])))
    rows = reconcile(RECORDS, files=[path])
    assert outcomes(rows) == EXPECTED
    assert [row.same_as for row in rows if row.same_as] == ["http://www.wikidata.org/entity/Q146"]


def test_a_dump_in_an_archive_with_a_note(reconcile, tmp_path):
    with zipfile.ZipFile(tmp_path / "dump.zip", "w") as archive:
        archive.writestr("dump.ttl", DUMP)
        archive.writestr("README", "About these terms.")
    assert outcomes(reconcile(RECORDS, files=[tmp_path / "dump.zip"])) == EXPECTED


def test_a_document_on_each_line(reconcile, tmp_path):
    nodes = [{"@id": f"https://terms.example/{name}", "skos:prefLabel": name} for name in ("Cats", "Dogs")]
    lines = [json.dumps({"@context": "context.json", "@graph": [node]}) for node in nodes]
    (tmp_path / "bulk.jsonld").write_text("\n".join(lines))
    assert outcomes(reconcile("650 #4 $a Dogs", files=[tmp_path / "bulk.jsonld"])) == {("accepted", "Dogs")}


def test_lc_s_own_records(reconcile, shared):
    names = "name-n79043402.rdf", "subject-sh85062079.rdf", "subject-complex-sh2008001841.rdf"
    files = [shared / "replies/loc" / name for name in (*names, "subject-deprecated-bulk.json")]
    records = """100 1# $a Franklin, Benjamin, $d 1706-1790
        650 #0 $a Horror in art
        650 #0 $a Private flying $x Accidents $z United States $v Periodicals
        650 #0 $a Worzel Gummidge (Fictitious character)"""
    accepted = {number for decision, number in outcomes(reconcile(records, files=files)) if decision != "no match"}
    assert accepted == {"n79043402", "sh85062079", "sh2008001841"}
    reconcile.matches.unlink()
    (row,) = reconcile("650 #2 $a Horror in art", files=files)
    assert (row.decision, "from mesh" in row.reason) == ("review", True)


@pytest.mark.parametrize("suffix", ["mrc", "xml", "seq"])
def test_marc_in_other_formats(reconcile, write_lines, tmp_path, suffix):
    path = tmp_path / f"authorities.{suffix}"
    with path.open("wb") as file, record_writer(file, format_for(path)) as writer:
        writer.write(next(read_records([str(write_lines("LDR nz-\n001 007\n150 ## $a Кішки", "a.txt"))])))
    (row,) = reconcile("650 #4 $a Кішки", files=[path])
    assert (row.decision, row.authority) == ("accepted", "https://cat.example/authority/7")


def test_the_index_is_reused_until_its_file_changes(reconcile, tmp_path):
    def said():
        reconcile(RECORDS, files=[tmp_path / "dump.ttl"])
        return reconcile.outcome.messages[-1]

    (tmp_path / "dump.ttl").write_text(DUMP, encoding="utf-8")
    assert said().endswith("4 authorities indexed. Left out: deleted: 1.")
    assert "reused" in said()
    (tmp_path / "dump.ttl").write_text(DUMP.replace("true", "false"), encoding="utf-8")
    assert said().endswith("5 authorities indexed.")
    (index,) = tmp_path.glob("cache/authorities/*")
    index.write_bytes(b"damaged")
    assert said().endswith("5 authorities indexed.")


def test_namesakes_in_two_files_compete(reconcile, write_lines):
    other = write_lines("LDR nz-\n001 9\n100 1# $a Коваль, Іван, $d 1960-", "b.txt")
    rows = reconcile("100 1# $a Коваль, Іван", "100 1# $a Коваль, Іван, $d 1901-", files=[other])
    assert outcomes(rows) == {("review", "1"), ("review", "9")}


def test_two_sources_that_offer_different_people_go_to_review(reconcile, tmp_path):
    (tmp_path / "dump.ttl").write_text(DUMP.replace('"Koval, Ivan"', '"K., J."'), encoding="utf-8")
    rows = reconcile("100 1# $a Koval, Ivan", "100 1# $a Koval, Ivan, $d 1901-", files=[tmp_path / "dump.ttl"])
    assert outcomes(rows) == {("review", "1"), ("review", "other")}


def test_two_files_may_not_give_one_uri_two_meanings(reconcile, write_lines):
    with pytest.raises(UsageError, match="one ID"):
        reconcile("650 #4 $a Cats", "150 ## $a Cats", files=[write_lines("LDR nz-\n001 1\n150 ## $a Dogs", "b.txt")])


UNUSABLE = {
    "books": (b"LDR -----nam-a22------i-4500\n001 1\n245 10 $a A book\n", "holds no authorities"),
    "empty": (b"", "empty"),
    "prose": (b"Some notes.", "not MARC"),
    "broken Turtle": (DUMP.encode()[:-20], "not valid Turtle"),
    "nested entities": (b'<!DOCTYPE r [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><rdf:RDF />', "nested"),
}


@pytest.mark.parametrize(("content", "words"), UNUSABLE.values(), ids=UNUSABLE.keys())
def test_an_unusable_file_is_named_and_leaves_nothing(reconcile, tmp_path, content, words):
    (tmp_path / "given").write_bytes(content)
    with pytest.raises(InputError, match=f"given.*{words}"):
        reconcile(RECORDS, files=[tmp_path / "given"])
    assert not reconcile.matches.exists()
    assert not list(tmp_path.glob("cache/*/*"))


def test_an_authority_with_no_003_is_the_librarys_own(reconcile):
    authorities = "100 1# $a Гай, Олена, $d 1901-\n\n100 1# $a Лис, Іван, $d 1950-"
    rows = reconcile("100 1# $a Гай, Олена, $d 1901- $0 (UA-X)2", authorities, config='organisation = "UA-X"')
    assert {row.decision for row in rows} == {"conflict"}


def test_an_index_made_in_one_language_speaks_another(reconcile):
    name = "100 1# $a Коваль, Іван"
    authorities = reconcile.write_lines(
        f"LDR nz-\n001 1\n008 200115n--azannaabn-----------a-aba------\n{name}\n\nLDR dz-\n001 2\n{name}", "b.txt"
    )
    reconcile(name, files=[authorities])
    with speaking("uk"):
        (row,) = reconcile(name, files=[authorities])
    assert row.reason == "Те саме ім’я. Але запис стосується кількох осіб із цим іменем."
    assert reconcile.outcome.messages[-1].endswith("вилучені: 1.")


def test_an_unreadable_authority_is_named_with_its_cause(reconcile, write_lines, tmp_path):
    path = tmp_path / "authorities.mrc"
    with path.open("wb") as file, record_writer(file, "iso2709") as writer:
        for record in read_records(
            [str(write_lines("LDR nz-\n001 1\n150 ## $a Cats\n\nLDR nz-\n001 2\n150 ## $a Dogs"))]
        ):
            writer.write(record)
    path.write_bytes(path.read_bytes()[:-8])
    assert outcomes(reconcile("650 #4 $a Cats", files=[path])) == {("accepted", "1")}
    assert "record 2 cannot be read. It is cut off" in " ".join(reconcile.outcome.messages)
