"""Fields that are easy to misread: each case is some fields, a path, and all the values that it must lead to."""

import pytest

from marcld.text.issues import first_and_last

IMPRINT = "i:1 bf:provisionActivity/(bflc:simplePlace|bflc:simpleAgent|bflc:simpleDate)"
REPRINT = "008 200101r18612014enk-----------000-1-eng-d\n260 ## $a Leeds, $c "
DATES = "{ i:1 bf:provisionActivity/bf:date ?x } UNION { w:1 bf:originDate ?y BIND(CONCAT('first ', STR(?y)) AS ?x) }"
VALUES = {
    "brackets across an imprint": (
        "260 ## $a Lyon : $b [s.n., $c 1951?]-c1960.",
        IMPRINT,
        {"Lyon", "s.n.", "[1951?]-c1960"},
    ),
    "a bracket that ends a subfield": ("260 ## $a Tanta, [ $c 1502]", IMPRINT, {"Tanta", "1502"}),
    "an ideographic space": (
        "260 ## $a 東京\u3000: $b 河出書房,\u3000 $c 1990.\u3000",
        IMPRINT,
        {"東京", "河出書房", "1990"},
    ),
    "brackets across a title": (
        "245 00 $a [Calendar : $b sowing table]",
        "i:1 bf:title/(bf:mainTitle|bf:subtitle)",
        {"[Calendar]", "[sowing table]"},
    ),
    "parentheses across an extent": (
        "300 ## $a 1 atlas (20 p. : $b maps) ; $c 30 cm",
        "i:1 bf:extent/bf:note?/rdfs:label",
        {"1 atlas (20 p.)", "(maps)"},
    ),
    "an imprint with no marks": (
        "264 #1 $a Ulm $a К. $b Rad $c 2015",
        "i:1 bf:publicationStatement",
        {"Ulm ; К. : Rad, 2015"},
    ),
    "contents with no marks": (
        "505 00 $g 1 $t Weirs $r A. Lee $t Locks",
        "w:1 bf:tableOfContents/rdfs:label",
        {"1 Weirs / A. Lee -- Locks"},
    ),
    "a uniform title with no marks": (
        "240 10 $a Faust $n 2 $l English",
        "w:1 bf:title/bf:mainTitle",
        {"Faust. 2. English"},
    ),
    "a body with no marks": ("110 1# $a Mark $b Amt $b Referat", "?a a bf:Agent; rdfs:label", {"Mark. Amt. Referat"}),
    "a person with no marks": (
        "100 1# $a Gai, Leo $c Graf $d 1828-",
        "?a a bf:Agent; rdfs:label",
        {"Gai, Leo, Graf, 1828-"},
    ),
    "the parts of a parallel title": (
        "245 00 $a Harbours. $n Part 2, $p Cargo = $b Ports. $n Partie 2, $p Fret.",
        "i:1 bf:title/(bf:partNumber|bf:partName|bf:subtitle)",
        {"Part 2", "Cargo", "Ports. Partie 2, Fret"},
    ),
    "parts after a parallel title": ("245 00 $a Häfen $b = Ports $n 2", "i:1 bf:title/bf:partNumber", {"2"}),
    "parallel parts": (
        "245 00 $a Sea. $n Part 2 = $n Partie 2, $p Cargo = $p Fret",
        "w:1 bf:title/(bf:partNumber|bf:partName)",
        {"Part 2", "Cargo"},
    ),
    "facet codes": ("655 07 $c m $b Clay $c v $a tiles. $2 aat", "w:1 bf:genreForm/rdfs:label", {"Clay tiles"}),
    "carets": ("300 ## $a ^^^sv.\n500 ## $a Q^2 ^^ x", "i:1 (bf:extent|bf:note)/rdfs:label", {"sv", "Q^2 x"}),
    "abbreviations in an extent": (
        "300 ## $a 9 str. : $b gráfs. ; $c 9 cm.",
        "i:1 bf:extent/bf:note?/rdfs:label",
        {"9 str.", "gráfs."},
    ),
    "words for a thesaurus": (
        "655 #7 $a Звіти $2 наш словник",
        "w:1 bf:genreForm/bf:source/rdfs:label",
        {"наш словник"},
    ),
    "addresses of parts": (
        "856 41 $3 Table of contents only $u http://a.example/1\n856 4# $y Переглянути зміст $u http://a.example/2\n"
        "856 41 $3 Annual review $u http://a.example/3\n856 41 $z Table of contents and full text $u http://a.example/4",
        "i:1 bf:supplementaryContent/bf:electronicLocator",
        {"http://a.example/1", "http://a.example/2"},
    ),
    "a main term's identifier": (
        "650 #0 $a Ferries $v Maps. $0 (DLC)sh99999901\n650 #0 $a Ferries. $0 (DLC)sh99999901\n"
        "650 #0 $a Weirs $v Ephemera $0 (DLC)sh99999902\n650 #0 $a Weirs $x History $0 (DLC)sh99999902\n"
        "650 #0 $a Locks $x History $0 (DLC)sh99999903",
        "?s madsrdf:isIdentifiedByAuthority ?a; rdfs:label",
        {"Ferries", "Locks--History"},
    ),
    "swapped dates of a reprint": (REPRINT + "2014.", DATES, {"2014", "first 1861"}),
    "an original that was later reproduced": (REPRINT + "1861.", DATES, {"1861"}),
    "the current publisher": (
        "008 200101c19509999gw-mr-p-------0---a0ger-d\n264 #1 $b Rad\n264 31 $b Strom",
        "?a bf:status mstatus:current; bflc:simpleAgent",
        {"Strom"},
    ),
    "the form after a title": (
        "245 10 $a Farm : $k account book, $f 1880.",
        "i:1 bf:title/bf:subtitle",
        {"account book"},
    ),
    "the materials of an edition": ("250 ## $3 v. 2 $a 3rd ed.", "i:1 bf:editionStatement", {"v. 2: 3rd ed."}),
    "one library's copy": (
        "500 ## $a Signed. $5 PSt",
        "i:1 bf:note/bflc:applicableInstitution",
        {"http://id.loc.gov/vocabulary/organizations/pst"},
    ),
    "instruments of another list": (
        "048 #7 $a svl02 $2 iamlmp",
        "?m bf:mediumOfPerformance/bf:code|bf:count",
        {"svl", "2"},
    ),
    "a carrier of another list": ("338 ## $b nc $2 own", "i:1 bf:carrier/rdfs:label", {"nc"}),
    "a language of another list": ("377 #7 $a mac $2 own", "w:1 bf:language/bf:code", {"mac"}),
    "words for a code": ("042 ## $a наш запис", "?d bf:descriptionAuthentication/rdfs:label", {"наш запис"}),
    "words for an area": ("043 ## $a ukraine", "w:1 bf:geographicCoverage/rdf:value", {"ukraine"}),
    "words for an agency": ("035 ## $a (Our shop)12", "i:1 bf:identifiedBy/bf:assigner/rdfs:label", {"Our shop"}),
    "holdings": ("866 #0 $a v.1-9 $x ask Ann $z Lacks v.2", "i:1 bf:note+/rdfs:label", {"v.1-9", "Lacks v.2"}),
    "pieces at a location": (
        "852 0# $b main $8 1\n876 ## $8 1.1 $p 31 $c 12.50\n876 ## $8 1.2 $p 32",
        "i:1 bf:hasItem [ bf:sublocation/rdfs:label 'main'; bf:identifiedBy/rdf:value ?x ] "
        "FILTER NOT EXISTS { i:1 bf:hasItem ?i FILTER NOT EXISTS { ?i bf:identifiedBy ?n } }",
        {"31", "32"},
    ),
    "Hangul and kana": (
        "880 1# $6 700-00/$1 $a 한가람\n880 1# $6 700-00/$1 $a 桜のもも\n880 1# $6 700-00/$1 $a 王力",
        "?a a bf:Person; rdfs:label ?l BIND(LCASE(LANG(?l)) AS ?x)",
        {"und-kore", "und-jpan", "und-hani"},
    ),
}


@pytest.mark.parametrize(("lines", "path", "expected"), VALUES.values(), ids=VALUES)
def test_a_field_gives_these_values(convert_lines, lines, path, expected):
    assert convert_lines(f"001 1\n{lines}").values(path if "?x" in path else f"{path} ?x") == expected


@pytest.mark.parametrize(
    ("numbering", "ends"),
    [
        ("Vol. 1, no. 1 (Jan.-Feb. 1971)", None),
        ("Jan.-Feb. 1971", None),
        ("Dai 1-gō (1950).", None),
        ("Dai 1-kan 2", None),
        ("Vol. 1, no. 1-2", None),
        ("v. 1-   Apr. 1950-", None),
        ("Dai 1-gō (1950)-", ("Dai 1-gō (1950)", "")),
        ("Vol. 1 (Jan.-Feb. 1971)-v. 9 (1979).", ("Vol. 1 (Jan.-Feb. 1971)", "v. 9 (1979)")),
        ("Bd. 1-25; März 1925-Sept. 1944", None),
        ("1.1903 - 27.1939; 28.1969 -", None),
        ("1-6.", ("1", "6")),
    ],
)
def test_only_the_dash_of_a_range_parts_issues(numbering, ends):
    assert first_and_last(numbering) == ends


def test_an_880_that_names_an_880_is_malformed(check_lines):
    assert [finding.code for finding in check_lines("001 1\n880 ## $6 880-00 $a Примітка")] == ["880-malformed"]
