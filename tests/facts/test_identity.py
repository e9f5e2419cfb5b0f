"""IDs and KEYs are in published IRIs, so these values must never change."""

import pytest

from marcld.vocab.authority_uris import read_identifier
from tests.support import BASE

IDS = {
    "the system number comes first": ("SYS 000000412\n001 77\n999 ## $c 5", "412"),
    "then Koha's number": ("001 77\n999 ## $c 5 $d 5", "5"),
    "another system's 999": ("001 077\n999 ## $c 5 $a x", "77"),
    "two 999s": ("001 77\n999 ## $c 5\n999 ## $c 6", "77"),
    "zeros stay among letters": ("001 ocm007", "ocm007"),
    "percent-encoded": ("001 UA/2020 №7", "UA%2F2020%20%E2%84%967"),
    "a hash": ("500 ## $a Без номера.", "26633b7ee759e91b"),
}
IDENTIFIERS = {
    "(DLC)n  79043402": "http://id.loc.gov/authorities/names/n79043402",
    "n78-89035": "http://id.loc.gov/authorities/names/n78089035",
    "(DLC)gf2014026339": "http://id.loc.gov/authorities/genreForms/gf2014026339",
    "https://id.loc.gov/authorities/names/n79043402.html": "http://id.loc.gov/authorities/names/n79043402",
    "http://id.loc.gov/authorities/sh85062079#concept": "http://id.loc.gov/authorities/subjects/sh85062079",
    "info:lccn/n79043402": "http://id.loc.gov/authorities/names/n79043402",
    "(OCoLC)fst01144120.": "http://id.worldcat.org/fast/1144120",
    "(DE-588)4053309-8": "https://d-nb.info/gnd/4053309-8",
    "(isni)0000 0001 2135 8464": "https://isni.org/isni/0000000121358464",
    "(orcid)0000-0002-1825-0097": "https://orcid.org/0000-0002-1825-0097",
    "https://www.viaf.org/viaf/95207986/": "http://viaf.org/viaf/95207986",
    "(DNLM)D014551": "http://id.nlm.nih.gov/mesh/D014551",
    "(uri) https://www.wikidata.org/wiki/Q1512": "http://www.wikidata.org/entity/Q1512",
    "https://vocab.getty.edu/page/aat/300053264": "http://vocab.getty.edu/aat/300053264",
    "(DE-101)960236007": "(DE-101)960236007",
    "(viaf)": "",
    "85000002": "",
}


def instances(graph):
    return {iri.removeprefix(f"{BASE}instance/") for iri in graph.values("?x a bf:Instance")}


@pytest.mark.parametrize(("fields", "expected"), IDS.values(), ids=IDS)
def test_the_id(convert_lines, fields, expected):
    assert instances(convert_lines(f"{fields}\n245 00 $a Степ.")) == {expected}


def test_an_aleph_number_gives_one_id_by_every_route(convert_lines, tmp_path):
    (tmp_path / "library.toml").write_text('aleph_libraries = ["TST01"]')
    graph = convert_lines("001 TST01000000412\n245 00 $a Степ.", config=tmp_path / "library.toml")
    assert instances(graph) == {"412"}


def test_identical_copies_count_once_and_different_ones_are_all_kept(convert_lines):
    first, second = "001 1\n245 00 $a Київ.", "001 1\n245 00 $a Львів."
    graph = convert_lines("\n\n".join([first, second, first.replace("ї", "і\u0308")]))
    assert instances(graph) == {"1", "1~ad1b8d1f20ca3619"}
    assert sorted(convert_lines(f"{second}\n\n{first}").text.splitlines()) == sorted(graph.text.splitlines())


def test_another_source_has_its_own_numbers(convert_lines, write_lines):
    theirs = write_lines("SYS 1\n245 00 $a Вісник.", "theirs.txt")
    graph = convert_lines("SYS 1\n245 00 $a Стаття.\nLKR $a UP $b 1 $l ABC01", sources={"ABC01": theirs})
    assert graph.holds("w:1 bf:partOf w:ABC01-1")


def test_the_keys_of_shared_entities(convert_lines):
    graph = convert_lines(
        "001 1\n008 1990 ukr\n100 1# $a Франко, Іван, $d 1856-1916.\n245 10 $a Мойсей.\n650 #4 $a Поеми."
    )
    paths = ["bf:contribution/bf:agent", "bf:subject", "bf:expressionOf", "bf:expressionOf/bf:expressionOf"]
    assert [graph.values(f"w:1 {path} ?x").pop().removeprefix(BASE) for path in paths] == [
        "agent/5ba6228a5b58f8c7",
        "subject/e6ea48998b5248f5",
        "hub/cb3c339e46cfff35",
        "hub/4d1a1eb1b852d422",
    ]


@pytest.mark.parametrize(("written", "canonical"), IDENTIFIERS.items())
def test_identifiers_become_canonical(written, canonical):
    assert read_identifier(written) == canonical


@pytest.mark.parametrize("mark", ["STA ## $a SUPPRЕSSЕD", "STA ## $a dеlеtеd", "561 О# $a SECRET", "541 o# $a SECRET"])
def test_a_look_alike_letter_publishes_nothing_hidden(convert_lines, mark):
    title = "SECRET" if mark.startswith("STA") else "Степ"
    graph = convert_lines(f"001 1\n245 00 $a {title}\n{mark}\n\n001 2\n245 00 $a Море")
    assert "SECRET" not in graph.text
    assert "Море" in graph.text


def test_a_system_number_above_its_record_starts_it(convert_lines):
    graph = convert_lines("\n".join(f"SYS {at}\nLDR nam\n245 00 $a Книга {at}" for at in (7, 8, 9)))
    assert all(graph.holds(f'i:{at} bf:title/bf:mainTitle "Книга {at}"') for at in (7, 8, 9))


@pytest.mark.parametrize(
    ("mark", "is_public"),
    [
        ("LDR Dam", False),
        ("942 ## $n 2", False),
        ("942 ## $n так", False),
        ("942 ## $n 0", True),
        ("942 ## $c BK", True),
    ],
)
def test_what_hides_a_record(convert_lines, mark, is_public):
    graph = convert_lines(f"{mark}\n001 1\n245 00 $a Степ\n\n001 2\n245 00 $a Море")
    assert ("1" in instances(graph)) == is_public
