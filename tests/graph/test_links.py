"""Each case gives record 1 a link, and says which edge and which findings follow."""

import pytest

import marcld
from tests.support import spelt_out

HOST = """LDR nas
001 2
003 UA-X
008 200115d19902000un-qr-p-------0---c0ukr-d
010 ## $a sn 91000417
022 ## $a 0130-5247
035 ## $a (OCoLC)ocm00000055 $z (OCoLC)44
245 00 $a Бібліотечний вісник."""
FOUND = {
    "$w 2": [],
    "$w 0002.": [],
    "$w (UA-X)2": [],
    "$w (OcoLC) 55.": [],
    "$w (DLC)sn#91-417 //r93": [],
    "$w (DLC)2001000001 $w (OCoLC)55": [],
    "$0 2": [],
    "$t Бібл. вісн. $w 2": [],
    "$t Bibliotechnyĭ visnyk $w 2": [],
    "$w (OCLC)55": ["link-malformed"],
    "$w OCoLC(055)": ["link-malformed"],
    "$w (OCoLC)44": ["link-inferred"],
    "$x 01305247": ["link-inferred"],
    "$t Бібліотечний вісник $g 1995, № 2": ["link-inferred"],
    "$t Основи гідравліки $w 2": ["link-title-mismatch"],
}
NOT_FOUND = {
    "$w (OCoLC)b55": ["link-malformed"],
    "$w (OCoLC)2": ["link-external"],
    "$w 22": ["link-dangling"],
    "$w (UA-X)3": ["link-dangling"],
    "$t Бібліотечний вісник $w 3": ["link-dangling"],
    "$t Бібліотечний вісник $g 2015, № 2": ["link-no-identifier"],
    "$t Бібліотечний вісник $x 1111-1119": ["link-no-identifier"],
    "$t Стаття": ["link-no-identifier"],
    "$w 1": ["link-self"],
}
PROPERTIES = {
    "760 0#": ("hasSeries", "seriesOf"),
    "762 0#": ("seriesOf", "hasSeries"),
    "765 0#": ("translationOf", "translation"),
    "772 0#": ("supplementTo", "supplement"),
    "774 0#": ("hasPart", "partOf"),
    "775 0#": ("otherEdition", "otherEdition"),
    "777 0#": ("issuedWith", "issuedWith"),
    "780 00": ("continues", "continuedBy"),
    "780 05": ("precededBy", "succeededBy"),
    "785 06": ("splitInto", "continuesInPart"),
    "787 0#": ("relatedTo", "relatedTo"),
    "830 #0 $a Бібліотечний вісник": ("hasSeries", "seriesOf"),
}
ADMINISTRATIVE = (
    "FMT AD\nSYS 7\nLKR $a ADM $b 2\nZ30 -2 $5 a $h 2019, № 1\nZ30 -2 $5 b $h 2019, № 2\n\nSYS 2\n245 00 $a Вісник"
)


def article(field):
    return f"LDR naa\n001 1\n003 UA-X\n245 00 $a Стаття.\n{field}\n\n{HOST}"


def codes(findings):
    return [str(finding.code) for finding in findings]


@pytest.mark.parametrize(("subfields", "findings"), (FOUND | NOT_FOUND).items(), ids=list(FOUND | NOT_FOUND))
def test_a_host_is_found_or_not(convert_lines, check_lines, subfields, findings):
    lines = article(f"773 0# {subfields}")
    graph = convert_lines(lines)
    assert graph.holds("w:1 bf:partOf w:2 . w:2 bf:hasPart w:1") == (subfields in FOUND)
    assert graph.holds("w:1 bf:relation [ marcld:field '773'; marcld:inferred true ]") == (
        findings == ["link-inferred"]
    )
    assert codes(check_lines(lines)) == findings


@pytest.mark.parametrize(("field", "properties"), PROPERTIES.items(), ids=list(PROPERTIES))
def test_each_tag_gives_its_property_and_the_inverse(convert_lines, field, properties):
    graph = convert_lines(article(f"{field} $w 2"))
    assert graph.holds("w:1 bf:{} w:2 . w:2 bf:{} w:1".format(*properties))
    assert graph.values("w:1 bf:relation/bf:associatedResource ?x") == {"https://cat.example/work/2"}


def test_a_link_that_is_said_twice_is_one_relation(convert_lines):
    graph = convert_lines("SYS 1\n773 0# $t Вісник $g с. 5\nLKR $a ANA $b 2 $k 5\n\nSYS 2\n245 00 $a Вісник")
    assert len(graph.values("w:1 bf:relation ?x")) == 1
    assert graph.values("w:1 bf:relation/marcld:field ?x") == {"773", "LKR"}
    assert not graph.holds("?relation marcld:inferred true")


def test_parts_sort_by_year_issue_and_page(convert_lines):
    parts = ["2019, № 10, с. 3-9", "2019, № 2, с. 11", "№ 2 (2019), с. 9-10", "2018, № 12", "2018, книга друга, S. 5"]
    lines = [f"001 {at + 3}\n773 0# $g {part} $w 2" for at, part in enumerate(parts)]
    graph = convert_lines("\n\n".join([*lines, HOST]))
    order = {part: graph.values(f"?relation bf:part '{part}'; marcld:order ?x").pop() for part in parts}
    assert sorted(parts, key=order.get) == parts[::-1]


def test_the_year_chooses_among_hosts_with_one_title(convert_lines):
    hosts = [f"001 {year}\n008 {year} ukr\n245 00 $a Матеріали читань" for year in (2001, 2002)]
    graph = convert_lines("\n\n".join(["LDR naa\n001 1\n773 0# $t Матеріали читань $d Київ, 2002", *hosts]))
    assert graph.values("w:1 bf:partOf ?x") == {"https://cat.example/work/2002"}


@pytest.mark.parametrize(
    ("imprint", "hosts"),
    [("Острог, 2010", ""), ("К., 2010", "2"), ("Киев : Наука, 2010", "2"), ("Kyiv, 2010", "2"), ("[Б. м.], 2010", "2")],
)
def test_a_journal_of_that_title_from_another_town_is_no_host(convert_lines, imprint, hosts):
    host = "LDR nas\n001 2\n245 00 $a Наукові записки\n260 ## $a Київ : $b НаУКМА"
    graph = convert_lines(f"LDR naa\n001 1\n773 0# $t Наукові записки $d {imprint}\n\n{host}")
    assert graph.values("w:1 bf:partOf ?x") == {f"https://cat.example/work/{number}" for number in hosts}


def test_a_hidden_target_publishes_nothing(convert_lines, check_lines):
    lines = "001 1\n773 0# $w 2\n\n001 2\n245 00 $a SECRET\nSTA ## $a SUPPRESSED"
    assert "SECRET" not in convert_lines(lines).text
    assert codes(check_lines(lines)) == ["link-deleted"]


def test_works_bound_one_after_another_share_one_item(convert_lines):
    bound = "SYS {0}\n245 00 $a Твір {0}\nLKR $a UP $b {1}\nLKR $a ITM $b 9"
    graph = convert_lines(
        "\n\n".join(["SYS 1\n245 00 $a Перший\n852 ## $p 300", bound.format(2, 1), bound.format(3, 2)])
    )
    assert graph.holds(
        "?item bf:identifiedBy/rdf:value '300' . i:1 bf:hasItem ?item . i:2 bf:hasItem ?item . i:3 bf:hasItem ?item"
    )
    assert len(graph.values("?x a bf:Item")) == 1
    assert not graph.holds("?part bf:partOf ?whole")


@pytest.mark.parametrize(("issue", "barcodes", "findings"), [("2", {"b"}, []), ("3", set(), ["link-dangling"])])
def test_an_item_link_picks_the_issue(convert_lines, check_lines, issue, barcodes, findings):
    lines = f"SYS 1\n245 00 $a Стаття\nLKR $a ITM $b 7 $y 2019 $i {issue}\n\n{ADMINISTRATIVE}"
    assert convert_lines(lines).values("i:1 bf:hasItem/bf:identifiedBy/rdf:value ?x") == barcodes
    assert codes(check_lines(lines)) == findings


def test_a_long_cycle_needs_no_recursion(tmp_path):
    size = 3000
    records = (f"001 {number}\n773 0# $w {number % size + 1}" for number in range(1, size + 1))
    (tmp_path / "cycle.txt").write_text(spelt_out("\n\n".join(records)))
    findings = marcld.check(tmp_path / "cycle.txt").findings
    assert codes(findings) == ["link-cycle"] * size
    assert len({finding.group for finding in findings}) == 1


def test_every_host_of_the_woldan_maps_is_found(shared, tmp_path):
    marcld.convert(shared / "corpus/onb-woldan", tmp_path / "out.nt")
    assert (tmp_path / "out.nt").read_text(encoding="utf-8").count("/partOf> <http://example.org/work/") == 39


@pytest.mark.parametrize(
    ("subfields", "is_found"),
    [
        ("$a Тернопільський педагогічний університет $t Наукові записки", False),
        ("$t Наукові записки / Вінницький нац. ун-т", False),
        ("$t Наукові записки : зб. наук. пр. Тернопільського ун-ту", False),
        ("$t Наукові записки / Нац. ун-т «Києво-Могилян. акад.»", True),
        ("$t Наукові записки / Університет НаУКМА", True),
        ("$t Наукові записки / редкол.: О. Гай", True),
        ("$t Наукові записки : філософський щорічник / Нац. ун-т", True),
        ("$a Kyiv-Mohyla Academy $t Наукові записки", True),
    ],
)
def test_another_bodys_journal_of_that_title_is_no_host(convert_lines, subfields, is_found):
    host = "LDR nas\n001 2\n245 00 $a Наукові записки\n710 2# $a Національний університет Києво-Могилянська академія"
    assert convert_lines(f"LDR naa\n001 1\n773 0# {subfields}\n\n{host}").holds("w:1 bf:partOf w:2") == is_found


@pytest.mark.parametrize(
    ("number", "is_found"), [("(TST01)2", True), ("(TST01)000000002", True), ("(TST50)2", False), ("(ABC01)2", False)]
)
def test_a_number_may_have_the_aleph_library_as_its_agency(convert_lines, tmp_path, number, is_found):
    (tmp_path / "library.toml").write_text('aleph_libraries = ["TST01", "TST50"]')
    lines = f"SYS 1\n773 0# $w {number}\n\nSYS 2\n245 00 $a Вісник"
    assert convert_lines(lines, config=tmp_path / "library.toml").holds("w:1 bf:partOf w:2") == is_found


@pytest.mark.parametrize("number", ["$z 966-00-0632-2", ""])
@pytest.mark.parametrize(
    ("held", "cited", "is_found"),
    [
        ("Т. 1", "Т. 1", True),
        ("Т. 1", "Т. 6", False),
        ("Т. 1", "Т. II", False),
        ("Т. 2", "Т. II", True),
        ("Кн. 1", "Кн. 2", False),
        ("Книга перша", "Кн. 2", False),
        ("Т. 1-3", "Т. 2", True),
        ("Т. 1, кн. 1", "Т. 1, кн. 2", False),
    ],
)
def test_a_sets_isbn_or_title_leads_to_no_other_volume(convert_lines, number, held, cited, is_found):
    host = f"001 2\n020 ## $a 966-00-0632-2\n245 00 $a Енциклопедія\n300 ## $a {held} : 640 с."
    graph = convert_lines(f"001 1\n773 0# $t Енциклопедія $g {cited}, с. 420 {number}\n\n{host}")
    assert graph.holds("w:1 bf:partOf w:2") == is_found


@pytest.mark.parametrize("pages", ["с. 1850-1860", "С. 1850–1860", "S. 1850", "pp. 1850-1860"])
def test_a_page_is_no_year(convert_lines, pages):
    graph = convert_lines(f"LDR naa\n001 1\n773 0# $t Бібліотечний вісник $g № 3, {pages}\n\n{HOST}")
    assert graph.holds("w:1 bf:partOf w:2")


def test_a_cited_subtitle_ends_where_the_imprint_begins(convert_lines):
    host = "001 2\n245 00 $a Степові читання : $b матеріали конференції, 12 травня"
    graph = convert_lines(f"001 1\n773 0# $t Степові читання : матеріали конференції. – Київ, 2019\n\n{host}")
    assert graph.holds("w:1 bf:partOf w:2")


def test_a_series_statement_is_not_paired_with_another_volume_in_roman_numerals(convert_lines):
    lines = "001 1\n490 1# $a Степова бібліотека ; $v т. {}\n830 #0 $a Степова бібліотека ; $v 2."
    relations = [len(convert_lines(lines.format(volume)).values("w:1 bf:relation ?x")) for volume in ("II", "III")]
    assert relations == [1, 2]


def test_an_authors_initials_are_no_volume(convert_lines):
    host = "001 2\n245 00 $a Енциклопедія / $c Т. І. Гай"
    assert convert_lines(f"001 1\n773 0# $t Енциклопедія $g Т. 2\n\n{host}").holds("w:1 bf:partOf w:2")


def test_a_year_after_a_count_of_volumes_is_no_volume(convert_lines):
    host = "001 2\n020 ## $a 966-00-0632-2\n245 00 $a Енциклопедія. $n Т. 1"
    graph = convert_lines(f"001 1\n773 0# $t Енциклопедія : у 3 т. $g 2005 $z 966-00-0632-2\n\n{host}")
    assert graph.holds("w:1 bf:partOf w:2")


def test_a_host_whose_body_has_no_name_of_its_own_contradicts_none(convert_lines):
    host = "LDR nas\n001 2\n245 00 $a Мовознавчі студії\n710 2# $a Національна академія наук України"
    graph = convert_lines(f"LDR naa\n001 1\n773 0# $t Мовознавчі студії / Ін-т мовознавства, Нац. акад.\n\n{host}")
    assert graph.holds("w:1 bf:partOf w:2")


@pytest.mark.parametrize(
    ("series", "findings"), [("Серія фізична", ["link-title-mismatch"]), ("Сер. іст.", []), ("Серия История", [])]
)
def test_a_link_to_another_series_of_the_journal_is_doubted(check_lines, series, findings):
    host = "001 2\n245 00 $a Вісник університету. $p Серія історична"
    assert codes(check_lines(f"001 1\n773 0# $t Вісник університету. {series} $w 2\n\n{host}")) == findings


def test_a_local_001_under_oclcs_code_is_no_oclc_number(convert_lines, check_lines):
    host = "001 000409415\n003 OCoLC\n035 ## $a (OCoLC)29609000\n245 00 $a Old report"
    assert not convert_lines(f"001 1\n773 0# $w (OCoLC)409415\n\n{host}").holds("w:1 bf:partOf w:409415")
    (finding,) = check_lines(f"001 1\n773 0# $t Old report\n\n{host}")
    assert finding.fix == "773 0# $t Old report $w (OCoLC)29609000"


@pytest.mark.parametrize(
    ("subfields", "is_found"),
    [
        ("$t Право і вода : матеріали V конференції", True),
        ("$t Право і вода : матеріали 5-ї конференції, 12 травня", True),
        ("$t Право і вода : матеріали VI конференції", False),
        ("$t Право і вода : матеріали 6-ї конференції", False),
        ("$t Право і вода $b Вид. 2-ге", True),
        ("$t Право і вода $b 3-тє вид.", False),
        ("$t Право і вода $b Вид. 1-ше", False),
        ("$t Право і вода $b Вид. друге, випр. і допов.", True),
        ("$t Право і вода $b Third edition", False),
        ("$t Право і вода : матеріали XII конференції", False),
        ("$t Право і вода : матеріали І конференції", False),
        ("$t Право і вода : матеріали Шостої конференції, 5 травня", False),
    ],
)
def test_another_conference_or_edition_is_no_host(convert_lines, subfields, is_found):
    host = "001 2\n245 00 $a Право і вода : $b матеріали V конференції, 12 травня\n250 ## $a 2-ге вид., випр. і допов."
    assert convert_lines(f"LDR naa\n001 1\n773 0# {subfields}\n\n{host}").holds("w:1 bf:partOf w:2") == is_found


@pytest.mark.parametrize(
    ("title", "is_same"),
    [
        ("Вісник Львівського університету. Історія", False),
        ("Вісник Київського університету. Хімія", False),
        ("Вісник Київського національного університету. Історія", True),
        ("Вісник Київ. ун-ту. Історія", True),
    ],
)
def test_the_bulletin_of_another_university_is_doubted(convert_lines, check_lines, title, is_same):
    host = "LDR nas\n001 2\n022 ## $a 0130-5247\n245 00 $a Вісник Київського університету. $p Історія"
    assert convert_lines(f"001 1\n773 0# $t {title} $x 0130-5247\n\n{host}").holds("w:1 bf:partOf w:2") == is_same
    assert codes(check_lines(f"001 1\n773 0# $t {title} $w 2\n\n{host}")) == ["link-title-mismatch"] * (not is_same)


@pytest.mark.parametrize(("title", "hosts", "findings"), [("Степ", {"6"}, []), ("Море", set(), ["link-ambiguous"])])
def test_an_old_001_that_is_another_records_system_number(convert_lines, check_lines, title, hosts, findings):
    lines = f"SYS 1\n773 0# $t {title} $w 2\n\nSYS 2\n245 00 $a Море\n\nSYS 6\n001 2\n245 00 $a Степ"
    assert {host.rpartition("/")[2] for host in convert_lines(lines).values("w:1 bf:partOf ?x")} == hosts
    assert codes(check_lines(lines)) == findings


@pytest.mark.parametrize(("library", "is_found"), [("ZUB01", True), ("ZUB50", False), ("ZUB60", False)])
def test_a_number_in_an_item_library_is_no_bibliographic_one(convert_lines, check_lines, library, is_found):
    lines = f"SYS 1\nLKR $a UP $b 2 $l {library}\n\nSYS 2\n245 00 $a Степ"
    assert convert_lines(lines).holds("w:1 bf:partOf w:2") == is_found
    assert codes(check_lines(lines)) == ["lkr-malformed"] * (not is_found)


def test_an_acronym_is_no_other_title(check_lines):
    host = "001 2\n245 00 $a Записки Наукового товариства імені Шевченка"
    assert not check_lines(f"001 1\n773 0# $t Записки НТШ $w 2\n\n{host}")
