import gzip
import json
import random

import pyoxigraph
import pyshacl
import pytest
import rdflib

import marcld
from marcld.catalog.validate import pieces
from marcld.catalog.validate.pieces import file_lines
from marcld.catalog.validate.validating import named_shapes, shapes_graph, validate
from marcld.messages import say_in
from tests.support import BASE, NAMES, spelt_out

RECORDS = """
001 1
008 1987 ukr
020 ## $a 9789660000025
100 1# $a Українка, Леся $1 http://www.wikidata.org/entity/Q298033
245 10 $a Лісова пісня
300 ## $a 192 с.
500 ## $a Примітка
650 #4 $a Драма $z Україна
776 08 $w 2
852 ## $a ЧЗ $p 123
856 41 $u https://example.org/1
900 1# $a Косач, Лариса
990 1# $a 90001a $b 10001a

001 2
008 1950 eng
245 00 $a Forest song
765 0# $w 1
773 0# $w 3
777 08 $4 http://rdaregistry.info/Elements/u/P60237 $w 1
787 08 $t Elsewhere

LDR nas
001 3
245 00 $a Журнал

LDR nz-
001 1
150 ## $a Драма
550 ## $w g $a Література

LDR nz-
001 2
150 ## $a Література

LDR nz-
001 3
110 2# $a Театр
370 ## $e Київ
510 2# $w a $a Трупа

LDR nz-
001 4
110 2# $a Трупа
"""


def drop(pattern, where=""):
    return f"DELETE {{ {pattern} }} WHERE {{ {pattern} . {where} }}"


def add(pattern, where=""):
    return f"INSERT {{ {pattern} }} WHERE {{ {where} }}"


# For each shape, an update that breaks it, and the record to be named. Shared nodes have none.
BREAKS = {
    "instance-of": (add("i:1 bf:instanceOf w:2"), "1"),
    "has-instance": (drop("w:2 bf:hasInstance i:2"), "2"),
    "record-instance": (drop("i:2 rdam:P30139 ?o"), "2"),
    "record-work": (drop("w:3 bf:expressionOf ?o"), "3"),
    "same-expression": (add("i:1 rdam:P30139 ?o", "i:3 rdam:P30139 ?o"), "1"),
    "item": (drop("?s bf:itemOf ?o"), "1"),
    "has-item": (drop("i:2 bf:hasItem ?o"), "2"),
    "title": (drop("?s a bf:Title", "i:3 bf:title ?s"), "3"),
    "identifier": (drop("?s rdf:value ?o", "?s a bf:Isbn"), "1"),
    "contribution": (drop("?s bf:agent ?o", "w:1 bf:contribution ?s"), "1"),
    "note": (add("i:3 bf:note 'text'"), "3"),
    "provision": (drop("?s a bf:ProvisionActivity", "i:1 ?p ?s"), "1"),
    "admin-metadata": (drop("?s a bf:AdminMetadata", "w:2 ?p ?s"), "2"),
    "dependent-node": (drop("?s a bf:Extent"), "1"),
    "term": (add("w:3 bf:language 'ukr'"), "3"),
    "text": (add("i:2 bf:editionStatement ''"), "2"),
    "date": (add("i:2 bf:copyrightDate '2020-13-45'^^xsd:date"), "2"),
    "year": (add("i:2 marcld:publicationYear '1950'"), "2"),
    "locator": (add("i:3 bf:electronicLocator <javascript:alert(1)>"), "3"),
    "agent": (drop("?s a bf:Agent", "?s a bf:Person"), ""),
    "heading": (drop("?s rdfs:label ?o", "?s a bf:Place"), ""),
    "subject": (add(f"w:3 bf:subject <{BASE}subject/gone>"), "3"),
    "complex-subject": (drop("?s madsrdf:componentList ?o"), ""),
    "component-list": (drop("?s rdf:rest rdf:nil"), ""),
    "variant": (drop("?s madsrdf:variantLabel ?o"), ""),
    "authority": (add("w:1 owl:sameAs 'Q1'"), "1"),
    "concept": (add("?s skos:altLabel ?o", "?s skos:prefLabel ?o"), ""),
    "term-relation": (drop("?s skos:narrower ?o"), ""),
    "agent-relation": (drop("?s rdau:P60686 ?o"), ""),
    "attribute": (drop("?o rdfs:label ?l", "?s madsrdf:associatedLocale ?o"), ""),
    "hub": (add("?s a rdac:C10001", "i:3 rdam:P30139 ?s"), ""),
    "expression": (drop("?s rdae:P20231 ?o"), ""),
    "work": (add("?s bf:expressionOf ?s", "?s a rdac:C10001"), ""),
    "has-expression": (drop("?s bf:hasExpression w:1"), ""),
    "creator": (add("w:2 rdau:P60385 w:1"), "2"),
    "relation": (drop("?s bf:associatedResource w:3"), "2"),
    "linked-work": (add("w:1 bf:dataSource w:404"), "1"),
    "direct-link": (add("w:2 bf:dataSource ?o", "?s marcld:field '787'; bf:associatedResource ?o"), "2"),
    "linked-instance": (add("i:3 bf:otherPhysicalFormat w:1"), "3"),
    "link-field": (add("?s marcld:inferred false", "?s marcld:field '773'"), "2"),
    "part-inverse": (drop("w:2 bf:partOf w:3"), "2"),
    "link-inverse": (drop("w:1 bf:translation w:2"), "2"),
    "link-symmetry": (drop("i:2 bf:otherPhysicalFormat i:1"), "1"),
    "bound-with": (drop("i:1 rdau:P60237 i:2"), "2"),
}
SPARSE = {
    "no title": "001 1\n500 ## $a Note",
    "no ID": "245 00 $a Title",
    "a title with no $a": "001 1\n245 00 $k Letters\n246 3# $i Also:",
    "a series with no title": "001 1\n490 1# $a Reports\n810 2# $a Ministry. $n Series B $v 3",
    "links with nothing to go by": "001 1\n773 0# $g p. 4\n780 00 $7 nnas\n700 1# $t Title\n740 02 $n 2",
    "subjects in pieces": "001 1\n600 10 $x History\n650 #0 $v Maps\n653 #1 $a Name\n655 #7 $2 local",
    "bare fields": "001 1\n020 ## $q paper\n260 ## $c [n.d.]\n300 ## $c 20 cm\n852 ## $x staff\n856 40 $z note",
}


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    folder = tmp_path_factory.mktemp("validate")
    (folder / "records.txt").write_text(spelt_out(RECORDS), encoding="utf-8")
    marcld.convert(folder / "records.txt", folder / "sound.nt", base=BASE, profile="ua")
    return folder / "sound.nt"


def broken(path, *updates):
    store = pyoxigraph.Store()
    store.load(path=path)
    for update in updates:
        store.update(update, prefixes=NAMES)
    return sorted(f"{quad} .\n".encode() for quad in store)


def found(lines, **options):
    """The shape, the record and the node of each violation."""
    return {one[:3] for group in validate(lines, examples=1000, **options).groups.values() for one in group.examples}


def test_every_shape_has_a_case():
    assert set(BREAKS) == set(named_shapes())
    targeted = {shape for shape, predicate, _ in shapes_graph() if predicate.startswith(f"{rdflib.SH}target")}
    assert targeted == {shape.node for shape in named_shapes().values()}


@pytest.mark.parametrize("shape", BREAKS)
def test_a_broken_shape_names_the_record(sound, shape):
    update, record = BREAKS[shape]
    assert (shape, record) in {one[:2] for one in found(broken(sound, update))}


@pytest.mark.parametrize("lines", SPARSE.values(), ids=SPARSE)
def test_sparse_records_conform(convert_lines, lines):
    result = validate(convert_lines(lines).text.encode().splitlines(keepends=True))
    assert (result.records, result.groups) == (1, {})


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_the_shapes_are_valid_shacl_and_work_on_a_whole_graph_too(sound):
    assert pyshacl.validate(str(sound), shacl_graph=shapes_graph() + rdflib.Graph(), meta_shacl=True)[0]


def test_neither_the_size_of_the_pieces_nor_the_order_changes_the_result(sound, monkeypatch):
    lines = broken(sound, *(update for update, _ in BREAKS.values()))
    whole = found(lines)
    monkeypatch.setattr(pieces, "_PIECE_BYTES", 1)
    monkeypatch.setattr(pieces, "_BUFFERED_LINES", 7)
    random.Random(1).shuffle(lines)
    assert len(whole) > 30
    assert found(lines, jobs=2) == whole
    assert not found(file_lines(str(sound)))


@pytest.mark.parametrize("suffix", ["ttl", "nq", "jsonld", "rdf", "nt.gz"])
def test_every_format_is_read(sound, tmp_path, suffix):
    marcld.convert(sound.with_name("records.txt"), tmp_path / f"out.{suffix}", base=BASE, profile="ua")
    assert set(file_lines(str(tmp_path / f"out.{suffix}"))) == set(file_lines(str(sound)))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.ttl", b"<urn:a> <urn:b>\n<urn:c> <urn:d> .", "not valid Turtle.*line 2"),
        ("a.nt.gz", gzip.compress(b"<urn:a> <urn:b> <urn:c> .\n" * 9, mtime=0)[:-12], "cannot be read"),
        ("a.rdf", b"\xff\x00", "not valid RDF/XML"),
        ("a.mrc", b"", "does not tell the RDF format"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(marcld.MarcldError, match=f"{name}.*{cause}"):
        validate(file_lines(str(tmp_path / name)))


def test_the_command_groups_violations(sound, tmp_path, run):
    (tmp_path / "bad.nt").write_bytes(b"".join(broken(sound, drop("?s a bf:Title", "?i rdam:P30139 ?e; ?p ?s"))))
    result = run("validate", tmp_path / "bad.nt", "--examples", 2)
    lines = result.stdout.splitlines()
    assert result.returncode == 1
    assert [line.partition(":")[0] for line in lines] == ["title (3)", "  record 1", "  record 2", "  and 1 more"]
    report = json.loads(run("validate", tmp_path / "bad.nt", "--format", "json").stdout)
    assert (report["conforms"], report["records"], report["violations"][0]["count"]) == (False, 3, 3)


def test_a_graph_that_is_not_marclds_does_not_pass(tmp_path, run):
    (tmp_path / "other.nt").write_text("<urn:a> <urn:b> _:c .")
    result = run("validate", tmp_path / "other.nt")
    assert (result.returncode, "nothing to validate" in result.stderr) == (2, True)


def test_the_example_catalogue_conforms(example, tmp_path, run):
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        count = catalog.load(example, config=example.with_name("marcld.toml")).converted
    result = run("validate", "--catalog", tmp_path / "catalog")
    assert (result.returncode, result.stdout) == (0, "")
    assert f"Records: {count}." in result.stderr


@pytest.mark.parametrize("name", ["fennica", "folio"])
def test_real_records_conform(shared, tmp_path, name):
    marcld.convert(shared / "corpus" / name, tmp_path / "out.nt")
    assert not found(file_lines(str(tmp_path / "out.nt")))


def test_the_messages_say_what_the_shapes_say():
    for name, shape in named_shapes().items():
        assert [str(text) for text in shape.message] == [say_in("en", f"shape.{name}")]
