"""Headings and the library's own authority file, in one input."""

import csv
from contextlib import nullcontext

import pytest

import marcld
from marcld.resolvers import Candidate
from marcld.resolvers.sources import Source
from tests.support import BASE

AUTHOR = "w:1 bf:contribution/bf:agent"
SUBJECT = "w:1 bf:subject"
KOHA = "999 ## $c 1 $d 1"
LOCAL = f"{BASE}authority/"


def authority(number, *lines, leader="nz-"):
    return "\n".join([f"LDR {leader}", f"001 {number}", *lines])


def book(*lines, number=1, title="Мости"):
    return "\n".join([f"001 {number}", *lines, f"245 10 $a {title}"])


def coded(**positions):
    """An authority's 008, with codes such as `at32="b"`."""
    codes = list("200115n||a||||||||||||||||||||||||||||||")
    for name, code in positions.items():
        codes[int(name[2:])] = code
    return "008 " + "".join(codes)


def records(*some):
    return "\n\n".join(some)


HAI = "100 1# $a Гай, Олена"
TWINS = authority(7, HAI), authority(8, HAI)
BRIDGES = "150 ## $a Мости"
# The records, the path to the heading's node, the authority that identifies it, and the book's findings.
TIES = {
    "Koha's $9": ([*TWINS, book(f"{HAI} $9 8", KOHA)], AUTHOR, "8", []),
    "$0 with the record's own code": ([*TWINS, book("003 UA-Z", f"{HAI} $0 (UA-Z)008")], AUTHOR, "8", []),
    "$0 with the IRI": ([*TWINS, book(f"{HAI} $0 {LOCAL}8")], AUTHOR, "8", []),
    "$0 of another agency that the authority has": (
        [TWINS[0], authority(8, "010 ## $a n  79000001", HAI), book(f"{HAI} $0 (DLC)n79000001")], AUTHOR, "8", [],
    ),
    "$0 that contradicts the authority": (
        [authority(8, "010 ## $a n  79000001", HAI), book(f"{HAI} $0 (DLC)n79000002")], AUTHOR, "", [],
    ),
    "a number that a merge left in 035": (
        [TWINS[0], authority(8, "003 UA-Z", "035 ## $z (UA-Z)5", HAI), book(f"{HAI} $9 5", KOHA)], AUTHOR, "8", [],
    ),
    "initials with a number": ([TWINS[0], book("100 1# $a Гай, О. $9 7", KOHA)], AUTHOR, "7", []),
    "an IRI that does not fit": (
        [TWINS[0], book(f"100 1# $a Дорош, Лев $0 {LOCAL}7")], AUTHOR, "", ["heading-mismatch"],
    ),
    "a number of another life": (
        [authority(7, f"{HAI}, $d 1801-1870"), book(f"{HAI}, $d 1950- $9 7", KOHA)], AUTHOR, "", ["heading-mismatch"],
    ),
    "an unknown number, and a namesake": ([TWINS[0], book(f"{HAI} $9 9", KOHA)], AUTHOR, "", ["heading-dangling"]),
    "the number of a deleted twin": (
        [TWINS[0], authority(8, HAI, leader="dz-"), book(f"{HAI} $9 8", KOHA)], AUTHOR, "7", ["heading-dangling"],
    ),
    "an obsolete authority": ([authority(7, HAI, leader="oz-"), book(HAI)], AUTHOR, "", []),
    "a reference record": ([authority(7, coded(at09="b"), HAI), book(HAI)], AUTHOR, "", []),
    "an undifferentiated name": ([authority(7, coded(at32="b"), HAI), book(HAI)], AUTHOR, "", ["heading-ambiguous"]),
    "an authorised form before a see-from form": (
        [TWINS[0], authority(8, "100 1# $a Гай, Олена Петрівна", "400 1# $a Гай, Олена"), book(HAI)], AUTHOR, "7", [],
    ),
    "dates that have been closed": (
        [authority(7, f"{HAI}, $d 1901-1988"), book(f"{HAI}, $d 1901-")], AUTHOR, "7", [],
    ),
    "an acronym": (
        [authority(7, "110 2# $a Інститут степу", "410 2# $a ІС"), book("110 2# $a ІС")],
        AUTHOR, "", ["heading-ambiguous"],
    ),
    "a term in capitals": ([authority(7, "150 ## $a ACERO"), book("650 #4 $a ACERO")], SUBJECT, "7", []),
    "a term of another kind": ([authority(7, BRIDGES), book("651 #4 $a Мости")], SUBJECT, "", []),
    "a term of another thesaurus": ([authority(7, coded(at11="a"), BRIDGES), book("650 #2 $a Мости")], SUBJECT, "", []),
    "one term in two thesauri": (
        [authority(7, coded(at11="a"), BRIDGES), authority(8, coded(at11="z"), "040 ## $f own", BRIDGES),
         book("650 #7 $a Мости $2 own")],
        SUBJECT, "8", [],
    ),
    "a library's own code, spelt out": (
        [authority(7, coded(at11="z"), "040 ## $f ubt", BRIDGES), book("650 #7 $a Мости $2 Our Building Terms")],
        SUBJECT, "7", [],
    ),
    "two codes of a library's own": (
        [authority(7, coded(at11="z"), "040 ## $f ubt", BRIDGES), book("650 #7 $a Мости $2 other")], SUBJECT, "", [],
    ),
    "the number of a heading's main term": (
        [authority(7, BRIDGES), authority(8, BRIDGES), book("650 #4 $a Мости $x Історія $9 8", KOHA)],
        f"{SUBJECT}/madsrdf:componentList/rdf:first", "8", [],
    ),
    "the number of a whole heading": (
        [authority(7, f"{BRIDGES} $x Історія"), book("650 #4 $a Мости $x Історія $9 7", KOHA)], SUBJECT, "7", [],
    ),
    "an expression": (
        [authority(7, "130 #0 $a Едда"), authority(8, "130 #0 $a Едда. $l English"),
         book("630 04 $a Едда. $l English")],
        SUBJECT, "8", [],
    ),
}  # fmt: skip


@pytest.mark.parametrize(("given", "path", "number", "codes"), TIES.values(), ids=TIES.keys())
def test_a_heading_is_tied_to_its_one_authority(convert_lines, check_lines, given, path, number, codes):
    found = convert_lines(records(*given)).values(f"{path}/madsrdf:isIdentifiedByAuthority ?x")
    assert {iri.removeprefix(LOCAL) for iri in found if iri.startswith(LOCAL)} == {number} - {""}
    assert [one.code for one in check_lines(records(*given), base=BASE, select=["heading"])] == codes


def test_a_configured_subfield_gives_the_number(convert_lines, tmp_path):
    (tmp_path / "marcld.toml").write_text("authority_subfield = 7")
    lines = records(authority("jk01", HAI), authority("jk02", HAI), book(f"{HAI} $7 jk02"))
    graph = convert_lines(lines, config=tmp_path / "marcld.toml")
    assert graph.values(f"{AUTHOR}/madsrdf:isIdentifiedByAuthority ?x") == {f"{LOCAL}jk02"}


def test_one_identifier_on_two_authorities_of_unlike_names_stops_no_check(check_lines):
    shared = "024 7# $a Q1 $2 wikidata"
    given = [authority(7, shared, HAI), authority(8, shared, "100 1# $a Дорош, Лев"), book("773 0# $w 9", HAI)]
    pasted = book("100 1# $a Яровий, Ким $1 http://www.wikidata.org/entity/Q1", number=2)
    assert {"link-dangling", "identifier-conflict"} <= {one.code for one in check_lines(records(*given, pasted))}


def test_a_number_belongs_to_its_source(convert_lines, write_lines):
    other = write_lines(records(authority(7, "100 1# $a Дорош, Лев"), book("100 1# $a Дорош, Л. $9 7", KOHA)), "b.txt")
    graph = convert_lines(records(TWINS[0], book("100 1# $a Гай, О. $9 7", KOHA)), sources={"B": other})
    assert graph.values("w:B-1 bf:contribution/bf:agent/madsrdf:isIdentifiedByAuthority ?x") == {f"{LOCAL}B-7"}
    assert graph.values(f"{AUTHOR}/rdfs:label ?x") == {"Гай, Олена"}


def test_without_the_file_a_number_joins_no_other_name(convert_lines):
    lines = records(book(f"{HAI} $9 7", KOHA), book("100 1# $a Дорош, Лев $9 7", "999 ## $c 2 $d 2", number=2))
    assert convert_lines(lines).groups("bf:contribution/bf:agent") == ["1", "2"]


def test_an_authority_leaves_the_iri_of_its_heading_alone(convert_lines):
    plain = convert_lines(book(HAI)).values(f"{AUTHOR} ?x")
    assert convert_lines(records(TWINS[0], book(HAI))).values(f"{AUTHOR} ?x") == plain


def test_subdivisions_follow_the_authorised_form(convert_lines):
    books = book("650 #4 $a Містки $x Історія"), book("650 #4 $a Мости $x Історія", number=2, title="Інше")
    graph = convert_lines(records(authority(7, BRIDGES, "450 ## $a Містки"), *books))
    assert (graph.groups("bf:subject"), graph.values(f"{SUBJECT}/rdfs:label ?x")) == (["1 2"], {"Мости--Історія"})


def test_a_thesaurus_keeps_the_integrity_conditions_of_skos(convert_lines):
    top = authority(9, "150 ## $a Техніка", "750 #0 $a Technology $0 http://id.loc.gov/authorities/subjects/sh85133147")
    own = authority(7, BRIDGES, "450 ## $a Мости", "550 ## $w g $a Споруди", "550 ## $a Техніка", "080 ## $a 624.2")
    graph = convert_lines(records(own, authority(8, "150 ## $a Споруди", "550 ## $w g $a Техніка"), top))
    assert graph.holds("?s skos:broader/skos:broader/skos:closeMatch ?lc; skos:inScheme ?scheme")
    assert graph.values("?s bf:classification/bf:classificationPortion ?x") == {"624.2"}
    assert not graph.holds("?s skos:related|skos:altLabel ?o")


RELATIONS = {
    "$w b": ("$w b", "P60686", "P60683"),
    "$w t": ("$w t", "P60680", "P60681"),
    "English words": ("$w r $i Hierarchical subordinate:", "P60681", "P60680"),
    "Ukrainian words": ("$w r $i Засновник:", "P60694", "P60687"),
    "$4": ("$w r $4 http://rdaregistry.info/Elements/u/P60682", "P60682", "P60682"),
    "unknown words": ("$w r $i Сусід:", "P60454", "P60454"),
}


@pytest.mark.parametrize(("subfields", "there", "back"), RELATIONS.values(), ids=RELATIONS.keys())
def test_a_reference_is_an_edge_both_ways(convert_lines, subfields, there, back):
    one = authority(7, "110 2# $a Інститут степу", f"510 2# {subfields} $a Академія наук")
    graph = convert_lines(records(one, authority(8, "110 2# $a Академія наук")))
    assert graph.holds(f'?one rdfs:label "Інститут степу"; rdau:{there} ?other . ?other rdau:{back} ?one')


SOULS = authority(7, "100 1# $a Гоголь, Микола. $t Мертві душі", "400 1# $a Gogol, Nikolai. $t Dead souls")


def test_a_work_s_authority_alone_gathers_records(convert_lines):
    books = (
        book("100 1# $a Гоголь, Микола.", title="Мертві душі"),
        book("100 1# $a Gogol, Nikolai.", number=2, title="Dead souls"),
    )
    graph = convert_lines(records(SOULS, *books))
    assert graph.groups("bf:expressionOf/bf:expressionOf") == ["1 2"]
    assert graph.values(f"?hub madsrdf:isIdentifiedByAuthority <{LOCAL}7>; rdfs:label ?x") == {
        "Гоголь, Микола. Мертві душі"
    }


def test_a_collective_title_gathers_nothing(convert_lines):
    works = authority(7, f"{HAI}. $t Твори", "400 1# $a Гай, Олена. $t Степ", "400 1# $a Гай, Олена. $t Море")
    graph = convert_lines(records(works, book(HAI, title="Степ"), book(HAI, number=2, title="Море")))
    assert graph.groups("bf:expressionOf/bf:expressionOf") == ["1", "2"]


PRIVATE = "400 1# $a Таємна, Оксана", "370 ## $e Таємне", "678 0# $a Таємниця", "500 1# $a Таємний, Лев, $d 1900-1950"
HUSBAND = authority(8, "100 1# $a Таємний, Лев, $d 1900-1950")
LIVES = {
    "no dates": ([HAI], HAI, False),
    "born after 1915": ([f"{HAI}, $d 1916-"], f"{HAI}, $d 1916-", False),
    "born by 1915": ([f"{HAI}, $d 1915-"], f"{HAI}, $d 1915-", True),
    "a death in 046": (["046 ## $f 1950 $g 2001", HAI], HAI, True),
    "under her other name": ([HAI], "100 1# $a Таємна, Оксана", False),
}


@pytest.mark.parametrize(("lines", "heading", "is_shown"), LIVES.values(), ids=LIVES.keys())
def test_what_may_unmask_the_living_is_withheld(convert_lines, lines, heading, is_shown):
    own = authority(7, *lines, *PRIVATE, "400 1# $a Hai, Olena", "374 ## $a Поетеса")
    text = convert_lines(records(own, HUSBAND, book(heading))).text
    assert [word in text for word in ("Таємна", "Таємне", "Таємниця", "Таємний")] == [is_shown] * 4
    assert "Hai, Olena" in text
    assert "Поетеса" in text


def test_the_configuration_lets_them_in(convert_lines, tmp_path):
    (tmp_path / "marcld.toml").write_text('publish = ["400", "500", "370", "678"]')
    text = convert_lines(records(authority(7, HAI, *PRIVATE), HUSBAND, book(HAI)), config=tmp_path / "marcld.toml").text
    assert all(word in text for word in ("Таємна", "Таємне", "Таємниця", "Таємний"))


def test_a_reference_that_w_hides_ties_and_is_not_shown(convert_lines):
    own = authority(7, BRIDGES, "450 ## $w nnna $a Схований", "550 ## $w nnna $a Тунелі")
    graph = convert_lines(records(own, authority(8, "150 ## $a Тунелі"), book("650 #4 $a Схований")))
    assert graph.values(f"{SUBJECT}/rdfs:label ?x") == {"Мости"}
    assert "Схований" not in graph.text
    assert not graph.holds("?s skos:related ?o")


def test_an_authority_file_alone_converts_without_its_people(write_lines, tmp_path):
    founded = authority(1, "110 2# $a Інститут степу", "500 1# $w r $i Founder: $a Таємний, Лев, $d 1900-1950")
    about = authority(2, "100 1# $a Гай, Олена $x Біографія")
    summary = marcld.convert(write_lines(records(founded, about, HUSBAND, SOULS, authority(9, HAI))), tmp_path / "o.nt")
    assert (summary.converted, summary.authorities, summary.skipped_by_reason) == (2, 2, {"authority": 3})
    text = (tmp_path / "o.nt").read_text(encoding="utf-8")
    assert [name in text for name in ("Таємний", "Гай", "Гоголь")] == [True, False, False]


AUTHORISED = records(
    authority(
        7, "100 1# $a Шекспір, Вільям, $d 1564-1616", "400 1# $a Шекспир, У. $d 1564-1616", "400 0# $a Бард з Ейвону"
    ),
    authority(8, BRIDGES, "450 ## $a Містки"),
    authority(
        10, "100 1# $6 880-01 $a Stus, Vasyl", "880 1# $6 100-01/(N $a Стус, Василь", "400 1# $a Стус, Василий",
        "400 1# $a Stus, Wassyl",
    ),
    authority(9, "130 #4 $a The Edda", "430 #0 $a Едда"),
)  # fmt: skip
FIXES = {
    "700 1# $a Стус, Василий, $e автор.": "700 1# $a Стус, Василь, $e автор.",
    "700 1# $a Stus, Wassyl, $e author.": "700 1# $a Stus, Vasyl, $e author.",
    "700 1# $6 880-01 $a Шекспир, У. $d 1564-1616, $e автор. $4 aut": (
        "700 1# $6 880-01 $a Шекспір, Вільям, $d 1564-1616, $e автор. $4 aut"
    ),
    "600 04 $a Бард з Ейвону $x Критика.": "600 14 $a Шекспір, Вільям, $d 1564-1616 $x Критика.",
    "700 02 $a Бард з Ейвону. $t Сонети. $n 2.": "700 12 $a Шекспір, Вільям, $d 1564-1616. $t Сонети. $n 2.",
    "650 #7 $a Містки $z Україна. $2 own": "650 #7 $a Мости $z Україна. $2 own",
    "830 #0 $a Едда ; $v 3.": "830 #4 $a The Edda ; $v 3.",
}


def approve(path, **changes):
    """Says yes to the one finding in a report."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        [row] = csv.DictReader(file)
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([row, (row | {"apply": "yes"} | changes).values()])
    return row


@pytest.mark.parametrize(("field", "fixed"), FIXES.items())
def test_mend_puts_the_authorised_form_in(cli, write_lines, tmp_path, field, fixed):
    # The book has the number of an authority, which must stay as it is.
    write_lines(records(AUTHORISED, book(field, number=7)))
    cli("check", "records.txt", "--select", "heading", "-o", "fixes.csv")
    row = approve(tmp_path / "fixes.csv")
    assert (row["kind"], row["fix"]) == ("bibliographic", fixed)
    cli("mend", "records.txt", "--fixes", "fixes.csv", "-o", "mended.xml")
    assert not marcld.check(tmp_path / "mended.xml", select=["heading"]).findings


def test_mend_keeps_the_880_and_what_the_report_does_not_show(cli, write_lines, tmp_path):
    (tmp_path / "marcld.toml").write_text('withhold = ["700$g"]')
    field = "700 0# $6 880-01 $a <<Бард>> з Ейвону, $g нотатка $e автор."
    write_lines(records(AUTHORISED, book(field, "880 0# $6 700-01/(B $a Bard z Eivonu, $e avtor.")))
    cli("check", "records.txt", "--config", "marcld.toml", "--select", "heading", "-o", "fixes.csv")
    approve(tmp_path / "fixes.csv")
    shown = cli("mend", "records.txt", "--config", "marcld.toml", "--fixes", "fixes.csv", "--dry-run").stdout
    assert [line for line in shown.splitlines() if line[:2] in ("- ", "+ ")] == [
        f"- {field}",
        "+ 700 1# $6 880-01 $a Шекспір, Вільям, $d 1564-1616, $g нотатка $e автор.",
    ]


def test_a_fix_in_an_authority_leaves_the_book_with_its_number(cli, write_lines, tmp_path):
    write_lines(records(authority(1, BRIDGES, "550 ## $a Тунелі"), book("550 ## $a Тунелі")))
    cli("check", "records.txt", "--select", "authority", "-o", "fixes.csv")
    approve(tmp_path / "fixes.csv", fix="delete")
    shown = cli("mend", "records.txt", "--fixes", "fixes.csv", "--dry-run").stdout
    assert (shown.count("- 550"), shown.startswith("Authority record 1 ")) == (1, True)
    told = cli("mend", write_lines(book("550 ## $a Тунелі")), "--fixes", "fixes.csv", "--dry-run").stderr
    assert "for authority record 1, was skipped" in told


def test_a_finding_says_which_kind_of_record_it_means(cli, write_lines, check_lines):
    lines = records(authority(1, BRIDGES, "550 ## $w g $a Мости"), book("650 #4 $a Тунелі $9 2", KOHA))
    found = {(one.kind, one.record, one.code) for one in check_lines(lines, select=["heading", "authority"])}
    assert found == {("authority", "1", "authority-cycle"), ("bibliographic", "1", "heading-dangling")}
    assert "Authority record 1" in cli("check", write_lines(lines)).stdout


def test_reconcile_gives_a_namesake_s_orcid_to_nobody_else(cli, write_lines, convert_lines, tmp_path):
    orcid = "024 7# $a 0000-0002-1825-0097 $2 orcid"
    write_lines(records(authority(7, orcid, HAI), TWINS[1]), "authorities.txt")
    books = records(book(f"{HAI} $9 7", KOHA), book(f"{HAI} $9 8", "999 ## $c 2 $d 2", number=2, title="Інше"))
    options = "--authorities", "authorities.txt", "--cache", "cache", "--base", BASE, "-o", "matches.csv"
    cli("reconcile", write_lines(books), *options)
    graph = convert_lines(books, matches=tmp_path / "matches.csv")
    assert graph.values("?x bf:contribution/bf:agent/owl:sameAs ?orcid; a bf:Work") == {f"{BASE}work/1"}
    assert graph.values("w:2 bf:contribution/bf:agent/madsrdf:isIdentifiedByAuthority ?x") == {f"{LOCAL}8"}
    # With the authorities in the input, there is nothing left to propose.
    assert "tied" in cli("reconcile", write_lines(books), "authorities.txt", *options).stderr
    assert LOCAL not in (tmp_path / "matches.csv").read_text(encoding="utf-8-sig")


def test_a_match_with_the_library_s_own_authority_gives_the_label(cli, write_lines, convert_lines, tmp_path):
    books = book(old := "100 1# $a Шекспир, Уильям, $d 1564-1616")
    own = write_lines(authority(7, "100 1# $a Шекспір, Вільям, $d 1564-1616", f"4{old[1:]}"), "authorities.txt")
    cli("reconcile", write_lines(books), "--authorities", own, "--cache", "cache", "--base", BASE, "-o", "matches.csv")
    graph = convert_lines(books, matches=tmp_path / "matches.csv")
    assert graph.values(f"{AUTHOR}/rdfs:label ?x") == {"Шекспір, Вільям, 1564-1616"}


class Directory:
    """A service that knows its people only in Latin letters."""

    def __init__(self):
        self.asked, self.people = [], []

    def candidates(self, heading):
        self.asked.append(heading)
        return self.people if heading.label.isascii() else []


@pytest.fixture
def directory(monkeypatch):
    service = Directory()
    monkeypatch.setattr("marcld.pipeline.reconcile.named_source", lambda name, *_: nullcontext(Source(name, service)))
    return service


DATED = f"{HAI}, $d 1950-"
LATIN = "400 1# $a Hai, Olena, $d 1950-"
ASKING = "--resolver", "directory", "--cache", "cache", "--base", BASE, "-o", "matches.csv"
ORCIDS = "https://orcid.org/0000-0002-1825-0097", "https://orcid.org/0000-0001-5109-3700"


@pytest.mark.parametrize(("orcid", "is_accepted"), [(ORCIDS[0], True), (ORCIDS[1], False)])
def test_a_service_is_asked_in_the_authority_s_words(cli, write_lines, directory, tmp_path, orcid, is_accepted):
    own = authority(7, f"024 7# $a {ORCIDS[0]} $2 uri", DATED, "400 1# $a Taiemna, Oksana, $d 1950-", LATIN)
    directory.people = [Candidate("https://staff.example/1", "Hai, Olena, 1950-", same_as=(orcid,))]
    cli("reconcile", write_lines(records(own, book("100 1# $a Гай, О. $9 7", KOHA))), *ASKING)
    assert [heading.label for heading in directory.asked] == ["Гай, Олена, 1950-", "Hai, Olena, 1950-"]
    assert "Taiemna" not in str(directory.asked)
    with (tmp_path / "matches.csv").open(encoding="utf-8-sig", newline="") as file:
        assert any(row["decision"] == "accepted" for row in csv.DictReader(file)) == is_accepted


def test_a_match_made_for_one_authority_goes_to_no_namesake(cli, write_lines, convert_lines, directory, tmp_path):
    books = book(f"{DATED} $9 7", KOHA), book(DATED, "999 ## $c 2 $d 2", number=2, title="Інше")
    lines = records(authority(7, f"024 7# $a {ORCIDS[0]} $2 uri", DATED, LATIN), authority(8, DATED), *books)
    directory.people = [Candidate("https://staff.example/1", "Hai, Olena, 1950-", same_as=ORCIDS[:1])]
    cli("reconcile", write_lines(lines), *ASKING, "--drafts", "drafts.xml")
    graph = convert_lines(lines, matches=tmp_path / "matches.csv")
    path = "bf:contribution/bf:agent/madsrdf:isIdentifiedByAuthority"
    assert graph.values(f"?x {path} <https://staff.example/1>; a bf:Work") == {f"{BASE}work/1"}
    assert "Гай" not in (tmp_path / "drafts.xml").read_text(encoding="utf-8")
