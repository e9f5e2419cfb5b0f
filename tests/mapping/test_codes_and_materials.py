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
