"""Words that are no codes, the $3 of shared terms, copy numbers, and brackets in stubs."""

import pytest


@pytest.mark.parametrize(
    ("field", "word", "is_code"),
    [
        ("042 ## $a pcc", "pcc", True),
        ("042 ## $a checked", "checked", False),
        ("040 ## $e RDA", "rda", True),
        ("040 ## $e DSTU", "dstu", False),
        ("015 ## $a 12 $2 ours", "ours", False),
        ("650 #7 $a Mlýny $2 czenas", "czenas", True),
        ("650 #7 $a Molinos $2 BIBTHES", "bibthes", False),
        ("655 #7 $a Reports $2 library", "library", False),
        ("500 ## $a Worn. $5 CaAEU", "caaeu", True),
        ("500 ## $a Worn. $5 Stacks", "stacks", False),
        ("500 ## $a Worn. $5 N13192648", "n13192648", False),
    ],
)
def test_only_a_code_makes_an_address(convert_lines, field, word, is_code):
    graph = convert_lines(f"001 1\n{field}")
    assert graph.holds(f"?s ?p ?o FILTER(isIRI(?o) && REGEX(STR(?o), 'loc.gov/.*/{word}$'))") == is_code
    assert graph.holds(f"?s rdfs:label ?o FILTER(LCASE(?o) = '{word}')") != is_code


@pytest.mark.parametrize(
    ("field", "on", "text"),
    [
        ("650 #0 $3 Booklet $a Weirs $z Ohio.", "w:1", "Booklet: Weirs -- Ohio"),
        ("655 #7 $3 Booklet $a Maps. $2 lcgft", "w:1", "Booklet: Maps"),
        ("336 ## $3 Booklet $a text $2 rdacontent", "w:1", "Booklet: text"),
        ("338 ## $a volume $b nc $3 Booklet", "i:1", "Booklet: volume"),
        ("536 ## $3 Booklet $a Paid for by the mill", "i:1", "Paid for by the mill"),
    ],
)
def test_the_materials_are_kept_on_the_records_own_node(convert_lines, field, on, text):
    graph = convert_lines(f"001 1\n{field}")
    assert graph.values(f"{on} bf:note [rdfs:label ?x; bflc:appliesTo/rdfs:label 'Booklet']") == {text}


@pytest.mark.parametrize("field", ["852 ## $b main $3 v. 4 $t 2", "952 ## $p 17 $h v. 4 $t 2"])
def test_a_copy_number_is_no_enumeration(convert_lines, field):
    graph = convert_lines(f"001 1\n{field}")
    assert graph.values("?item marcld:copyNumber '2'; bf:enumerationAndChronology/rdfs:label ?x") == {"v. 4"}


@pytest.mark.parametrize(
    "field", ["787 0# $t [Weir papers. $d Lyon]", "773 0# $t [Weir papers. $d Lyon]", "773 0# $t [Weir papers. – 1901]"]
)
def test_a_stubs_title_has_both_halves_of_its_brackets(convert_lines, field):
    graph = convert_lines(f"001 1\n{field}")
    assert graph.values("w:1 bf:relation/bf:associatedResource/bf:title/bf:mainTitle ?x") == {"[Weir papers]"}


def test_a_host_with_only_a_heading_has_it_as_its_title(convert_lines):
    graph = convert_lines("001 1\n773 0# $a Слово і час $g 2005, № 3\n\n001 2\n773 0# $7 p1am $a Дорош, Лев")
    assert graph.values("?part bf:relation/bf:associatedResource/bf:title/bf:mainTitle ?x") == {"Слово і час"}
    assert graph.values("?part bf:relation/bf:associatedResource/bf:contribution/bf:agent/rdfs:label ?x") == {
        "Дорош, Лев"
    }


@pytest.mark.parametrize(
    ("field", "is_listed"),
    [
        ("041 #7 $a ger", True),
        ("041 #7 $a de", False),
        ("041 #7 $a ger $2 local", False),
        ("043 ## $a e-un---", True),
        ("043 ## $a ua", False),
    ],
)
def test_a_code_is_marcs_unless_the_field_shows_otherwise(convert_lines, field, is_listed):
    graph = convert_lines(f"001 1\n{field}")
    assert graph.holds("w:1 bf:language|bf:geographicCoverage ?o FILTER(CONTAINS(STR(?o), 'loc.gov'))") == is_listed


def test_latin_words_in_an_880_claim_no_other_script(convert_lines):
    graph = convert_lines("001 1\n260 ## $6 880-01 $a Lviv : $b s.n.\n880 ## $6 260-01 $a Львів : $b s.n.")
    tags = "?node bflc:{} ?text BIND(LCASE(LANG(?text)) AS ?x)"
    assert graph.values(tags.format("simpleAgent")) == {"", "und-latn"}
    assert graph.values(tags.format("simplePlace")) == {"", "und-cyrl"}
