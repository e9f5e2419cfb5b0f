import gzip
import json

import pyoxigraph
import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st

import marcld
from marcld.model.errors import UsageError
from marcld.rdf.formats import MEDIA_TYPES, format_for, serialiser
from marcld.rdf.terms import literal, typed_literal
from marcld.vocab.namespaces import BF, RDF, RDFS
from tests.records.samples import QUICK, field_lists, values, written
from tests.support import BASE

OWNER = f"{BASE}work/1"
AWKWARD = ['"', "\\", '\\"', "\\n", "a .", '" .', "]]>", "<b>&amp;", " a ", "\u2028", "\x98", "'''", '"@en', "😀", ""]


def by_oxigraph(data, name):
    return {quad.triple for quad in pyoxigraph.parse(data, pyoxigraph.RdfFormat.from_media_type(MEDIA_TYPES[name]))}


def by_rdflib(data, name):
    dataset = rdflib.Dataset()
    dataset.parse(data=data, format=MEDIA_TYPES[name])
    return {quad[:3] for quad in dataset.quads()}


def document(name, *blocks):
    writer = serialiser(name, BASE)
    return writer.header + b"".join(writer.block(OWNER, block.encode()) for block in blocks) + writer.footer


def assert_all_equal(documents, parsers=(by_oxigraph, by_rdflib)):
    for parser in parsers:
        expected = parser(documents["nt"], "nt")
        assert expected
        for name, data in documents.items():
            assert parser(data, name) == expected, name


def converted(path, folder):
    for name in MEDIA_TYPES:
        marcld.convert(path, folder / name, to=name, base=BASE)
    return {name: (folder / name).read_bytes() for name in MEDIA_TYPES}


pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")


def test_awkward_literals():
    terms = [literal(text, language) for text in AWKWARD for language in ("", "uk")]
    terms += [typed_literal(text, "<http://id.loc.gov/datatypes/edtf>") for text in AWKWARD]
    block = "".join(f"<{OWNER}> {RDFS.label} {term} .\n" for term in terms)
    assert {triple.object.value for triple in by_oxigraph(block, "nt")} == set(AWKWARD)
    assert_all_equal({name: document(name, block) for name in MEDIA_TYPES})


@pytest.mark.parametrize(
    "iri",
    [
        *(f"{BASE}work/{local}" for local in ("", "1.", "-1", "a%20b", "1~ab", "1#title-1", "1#", "a/b", "_")),
        "http://example.org/?a=1&b='2'",
        "http://example.org/ї",
        "work:12",
        "bf:Work",
        "urn:isbn:1",
    ],
)
def test_awkward_iris(iri):
    block = f"<{OWNER}> {BF.relatedTo} <{iri}> .\n<{iri}> {RDF.type} <{iri}> .\n"
    block += f"<{iri}> <http://x.example/p-1> <{OWNER}> .\n"
    assert_all_equal({name: document(name, block, block) for name in MEDIA_TYPES})


@pytest.mark.parametrize("name", MEDIA_TYPES)
def test_a_document_with_no_blocks_is_valid(name):
    assert by_oxigraph(document(name), name) == by_rdflib(document(name), name) == set()


def test_turtle_and_json_ld_are_for_people():
    block = f'<{OWNER}#title> {BF.mainTitle} "Степ"@uk .\n<{OWNER}> {BF.title} <{OWNER}#title> .\n'
    block += f"<{OWNER}> {RDF.type} {BF.Work} .\n"
    assert "\nwork:1\n    a bf:Work ;\n    bf:title work:1\\#title .\n" in document("ttl", block).decode()
    assert json.loads(document("jsonld", block))["@graph"][1:] == [
        {"@id": "work:1", "@type": "bf:Work", "bf:title": {"@id": "work:1#title"}},
        {"@id": "work:1#title", "bf:mainTitle": {"@value": "Степ", "@language": "uk"}},
    ]


def test_the_owner_names_the_graph_in_nquads():
    quads = pyoxigraph.parse(document("nq", f'<{OWNER}#a> {RDFS.label} "a ." .\n'), pyoxigraph.RdfFormat.N_QUADS)
    assert [(quad.object.value, quad.graph_name.value) for quad in quads] == [("a .", OWNER)]


@pytest.mark.parametrize(
    ("path", "expected"), [("a.ttl", ("ttl", False)), ("a.b.NT.GZ", ("nt", True)), ("a.rdf.gz", ("rdfxml", True))]
)
def test_the_suffix_chooses_the_format(path, expected):
    assert format_for(path) == expected


@pytest.mark.parametrize("path", ["graph", "graph.gz", "graph.mrc"])
def test_another_suffix_is_refused(path):
    with pytest.raises(UsageError, match="does not tell the RDF format"):
        format_for(path)


def test_the_example_is_one_graph_in_every_format(example, tmp_path):
    documents = converted(example, tmp_path)
    assert_all_equal(documents)
    marcld.convert(example, tmp_path / "out.ttl.gz", base=BASE)
    assert gzip.decompress((tmp_path / "out.ttl.gz").read_bytes()) == documents["ttl"]


ODD_VALUES = st.sampled_from(
    [*AWKWARD, "http://a b/ї#x#y", "http://[", "(OCoLC)1", "880-01", "\x01", "\ufffe", "<<A>> b"]
)


@settings(QUICK, max_examples=12)
@given(st.lists(field_lists(values() | ODD_VALUES), min_size=6, max_size=10))
def test_any_record_gives_valid_rdf_in_every_format(tmp_path_factory, records):
    folder = tmp_path_factory.mktemp("any")
    (path := folder / "records").write_bytes(written("json lines", records))
    assert_all_equal(converted(path, folder), [by_oxigraph])
    assert marcld.check(path).summary.read == len(records)


@pytest.mark.parametrize("name", ["formats/damaged", "formats/mrk/brkrtest.mrk"])
def test_real_records_are_one_graph_in_every_format(shared, tmp_path, name):
    assert_all_equal(converted(shared / "corpus" / name, tmp_path), [by_oxigraph])
