"""Where a retired IRI leads."""

from contextlib import closing

import pytest

import marcld
from marcld.catalog.load.retired import successor_of
from marcld.catalog.reading import Reader
from tests.support import BASE, Graph


@pytest.fixture
def leads(tmp_path, write_lines):
    """Loads two states. Gives each retired IRI's label with that of its successor, or with nothing."""

    def state(catalog, lines, **options):
        catalog.load(write_lines(lines), base=BASE, whole=True, max_removed=100, **options)
        catalog.export(tmp_path / "graph.nt")
        graph = Graph(tmp_path / "graph.nt")
        owners = [iri for iri in graph.values("?x rdfs:label ?label") if iri.startswith(BASE) and "#" not in iri]
        return {iri.removeprefix(BASE): min(graph.values(f"<{iri}> rdfs:label ?x")) for iri in owners}

    def compare(first, second, **options):
        with marcld.Catalog(tmp_path / "catalog") as catalog:
            before, after = state(catalog, first), state(catalog, second, **options)
        with closing(Reader(tmp_path / "catalog")) as reader, reader.snapshot() as snapshot:
            found = {path: successor_of(snapshot.store, path) for path in before.keys() - after.keys()}
        assert None not in found.values()
        return {before[path]: now and after[now] for path, now in found.items()}

    return compare


def book(fields, number=1, title="Тіні забутих предків"):
    return f"001 {number}\n245 00 $a {title}\n{fields}".strip()


CORRECTIONS = {
    "patronymic": (
        "100 1# $a Коцюбинський, Михайло",
        "100 1# $a Коцюбинський, Михайло Михайлович, $d 1864-1913",
        {"Коцюбинський, Михайло": "Коцюбинський, Михайло Михайлович, 1864-1913"},
    ),
    "slip in a surname": ("700 1# $a Фрнако, Іван", "700 1# $a Франко, Іван", {"Фрнако, Іван": "Франко, Іван"}),
    "slip in dates": (
        "700 1# $a Гай, Олена, $d 1910-1988",
        "700 1# $a Гай, Олена, $d 1901-1988",
        {"Гай, Олена, 1910-1988": "Гай, Олена, 1901-1988"},
    ),
    "script": ("700 1# $a Lisova, Olena", "700 1# $a Лісова, Олена", {"Lisova, Olena": "Лісова, Олена"}),
    "two at once": (
        "700 1# $a Гай, О.\n700 1# $a Ліс, І.",
        "700 1# $a Ліс, Іван\n700 1# $a Гай, Олена",
        {"Гай, О.": "Гай, Олена", "Ліс, І.": "Ліс, Іван"},
    ),
    "one brother corrected and one removed": (
        "700 1# $a Капранов, Дмитро\n700 1# $a Капранов, Віталй",
        "700 1# $a Капранов, Віталій",
        {"Капранов, Дмитро": "", "Капранов, Віталй": "Капранов, Віталій"},
    ),
    "to a form that the record had": (
        "100 1# $a Франко, Іван\n600 14 $a Франко, І.",
        "100 1# $a Франко, Іван\n600 14 $a Франко, Іван",
        {"Франко, І.": "Франко, Іван"},
    ),
    "a namesake removed": (
        "700 1# $a Dumas, Alexandre, $d 1802-1870\n700 1# $a Dumas, Alexandre, $d 1824-1895",
        "700 1# $a Dumas, Alexandre, $d 1802-1870",
        {"Dumas, Alexandre, 1824-1895": ""},
    ),
    "another person": ("700 1# $a Гай, Олена", "700 1# $a Шевчук, Петро", {"Гай, Олена": ""}),
    "another name with its identifier": (
        "700 1# $a Косач, Лариса $0 (DLC)n  00000001",
        "700 1# $a Українка, Леся $0 (DLC)n  00000001",
        {"Косач, Лариса": "Українка, Леся"},
    ),
    "another term": ("650 #4 $a Мовознавство", "650 #4 $a Лінгвістика", {"Мовознавство": "Лінгвістика"}),
    "a term removed": ("650 #4 $a Степ\n650 #4 $a Море", "650 #4 $a Море\n700 1# $a Гай, Олена", {"Степ": ""}),
    "two terms for two others": (
        "650 #4 $a Степ\n650 #4 $a Море",
        "650 #4 $a Гуцули\n650 #4 $a Фольклор",
        {"Степ": "", "Море": ""},
    ),
    "a subject's kind": ("610 24 $a Карпати", "651 #4 $a Карпати", {"Карпати": "Карпати"}),
    "a component": (
        "650 #4 $a Гуцули $x Істрія",
        "650 #4 $a Гуцули $x Історія",
        {"Гуцули--Істрія": "Гуцули--Історія", "Істрія": "Історія"},
    ),
    "series": (
        "830 #0 $a Шкільна бібіотека",
        "830 #0 $a Шкільна бібліотека",
        {"Шкільна бібіотека": "Шкільна бібліотека"},
    ),
    "contained works": (
        "700 12 $a Гай, О. $t Степ\n700 12 $a Гай, О. $t Море вогнів",
        "700 12 $a Гай, Олена. $t Море вогнів\n700 12 $a Гай, Олена. $t Степ",
        {"Гай, О.": "Гай, Олена", "Гай, О. Степ": "Гай, Олена. Степ", "Гай, О. Море вогнів": "Гай, Олена. Море вогнів"},
    ),
    "contained expression": (
        "730 02 $a Слово о полку. $l English",
        "730 02 $a Слово о полку Ігоревім. $l English",
        {"Слово о полку": "Слово о полку Ігоревім", "Слово о полку. English": "Слово о полку Ігоревім. English"},
    ),
}


@pytest.mark.parametrize(("before", "after", "expected"), CORRECTIONS.values(), ids=CORRECTIONS)
def test_a_heading_leads_where_its_record_went(leads, before, after, expected):
    found = leads(book(before), book(after))
    assert {label: found[label] for label in expected} == expected


def test_an_unlike_name_succeeds_when_several_records_go_to_it(leads):
    states = ("\n\n".join(book(f"700 1# $a {name}", n) for n in (1, 2)) for name in ("Косач, Лариса", "Українка, Леся"))
    assert leads(*states)["Косач, Лариса"] == "Українка, Леся"


def test_a_split_heading_leads_where_most_records_went(leads):
    names = ("Гай, Олег", "Гай, Ольга", "Гай, Ольга")
    before = "\n\n".join(book("700 1# $a Гай, О.", number) for number in range(3))
    after = "\n\n".join(book(f"700 1# $a {name}", number) for number, name in enumerate(names))
    assert leads(before, after)["Гай, О."] == "Гай, Ольга"


def test_another_book_under_the_id_inherits_no_subject(leads):
    assert leads(book("650 #4 $a Гуцули"), book("650 #4 $a Фізика", title="Механіка"))["Гуцули"] == ""


@pytest.mark.parametrize(("dates", "leads_on"), [("1901-1988", True), ("1950-", False)])
def test_a_heading_whose_record_was_made_anew_leads_to_its_fuller_form(leads, dates, leads_on):
    found = leads(book("700 1# $a Гай, Олена, $d 1901-"), book(f"700 1# $a Гай, Олена, $d {dates}", 2))
    assert found["Гай, Олена, 1901-"] == (f"Гай, Олена, {dates}" if leads_on else "")


def test_a_record_that_gets_another_id_leads_to_it(tmp_path, write_lines):
    (tmp_path / "marcld.toml").write_text('id_field = "035$a"')
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write_lines(book("035 ## $a 70")))
        catalog.load(config=tmp_path / "marcld.toml")
    with closing(Reader(tmp_path / "catalog")) as reader, reader.snapshot() as snapshot:
        assert [successor_of(snapshot.store, path) for path in ("instance/1", "work/1")] == ["instance/70", "work/70"]
