"""What the ready queries and the manual's paths answer, here and in another engine."""

import csv
import io
import re
from pathlib import Path

import pytest
import rdflib

import marcld
from marcld.catalog.query.ready import ready_queries
from marcld.files.workbook import read_sheets
from marcld.messages import texts
from tests.support import spelt_out

ROOT = Path(__file__).parents[2]
BASE = "http://localhost:8000/"
MORE = """
001 50
008 2015 ukr
041 0# $a ukr $a eng
080 ## $a 821.161.2.09
080 ## $a 94(477)
095 ## $a 10.01.01 $b Українська література
100 1# $a Зразкова, Олена
245 10 $a Поетика драми : $b дисертація / $c О. Зразкова.
250 ## $a 2-ге вид.
264 #1 $a Львів : $b Ліга, $c 2015.
300 ## $a 210 с.
502 ## $b кандидат філологічних наук $c Зразковий університет
852 ## $a ЧЗ $b Дисертації $p 501
852 ## $a ЧЗ $b Дисертації $p 502

001 51
008 17uu ukr
245 00 $a Буквар

001 52
245 00 $a Лічба
260 ## $c 1899
502 ## $a Дис. канд. техн. наук
"""
# The columns of the first release, which keep their places.
RELEASED = {
    "about-work": "instance title date",
    "agent-works": "work label role records",
    "body-publications": "instance title heading date",
    "bound-with": "instance title date",
    "by-number": "kind instance title",
    "collaborators": "other name records",
    "collections": "instance title date",
    "copies": "item holder location shelfMark part",
    "editions": "expression label instance title date",
    "hosts": "instance title date",
    "inferred-links": "work field target citation",
    "issue-articles": "place instance title",
    "languages": "language records",
    "links": "field relationship target title inferred",
    "missing-hosts": "host parts example",
    "most-published": "work label records expressions",
    "name-forms": "kind value",
    "no-authority": "agent name records",
    "on-subject": "instance title date",
    "parts": "place instance title",
    "related-works": "relation other label",
    "series-volumes": "volume instance title",
    "title-history": "date instance title successor",
    "translations": "expression language translator records",
    "under-subject": "instance title term date",
    "untied-headings": "heading name records",
    "who-translated-whom": "translator author language works",
    "work-of": "expression expressionLabel work workLabel",
}


@pytest.fixture(scope="module")
def folder(example, tmp_path_factory):
    folder = tmp_path_factory.mktemp("answers")
    (folder / "more.txt").write_text(spelt_out(MORE), encoding="utf-8")
    with marcld.Catalog(folder / "catalog") as catalog:
        files = [example, example.with_name("authorities.txt"), folder / "more.txt"]
        catalog.load(files, config=example.with_name("marcld.toml"))
    return folder / "catalog"


@pytest.fixture(scope="module")
def catalog(folder):
    with marcld.Catalog(folder) as opened:
        yield opened


@pytest.fixture(scope="module")
def elsewhere(catalog):
    """The same triples in rdflib's own store, which knows no prefixes."""
    graph = rdflib.Graph(bind_namespaces="none")
    graph += catalog.graph
    return graph


@pytest.fixture
def ask(cli, folder):
    return lambda *arguments: cli("query", "--catalog", folder, *arguments)


@pytest.fixture
def table(ask):
    """Some columns of a query's CSV, with bars between them."""

    def rows(columns, *arguments):
        text = ask(*arguments, "--format", "csv").stdout.removeprefix("\ufeff")
        return [
            "|".join(row[name].lstrip("'") for name in columns.split()) for row in csv.DictReader(io.StringIO(text))
        ]

    return rows


@pytest.mark.parametrize("ready", ready_queries().values(), ids=ready_queries())
def test_a_printed_query_gives_the_same_rows_in_rdflib(ask, catalog, elsewhere, ready):
    values = {one.name: one.example for one in ready.parameters}
    text = ask(ready.name, *map("=".join, values.items()), "--print").stdout
    here = catalog.query(ready.name, **values)
    assert list(elsewhere.query(text)) == list(here) != []
    assert "LIMIT 1 " not in text
    columns, released = list(map(str, here.vars)), RELEASED.get(ready.name, "").split()
    assert columns[: len(released)] == released
    assert [name for name in columns if f"query-column.{name}" not in texts("en")] == []


def test_no_answer_is_no_rows_in_rdflib(ask, elsewhere):
    assert list(elsewhere.query(ask("parts", "record=1", "--print").stdout)) == []


def test_a_printed_value_stays_a_value(ask, catalog, elsewhere):
    text = ask("holdings-by-udc", 'udc=8")) } # \\u0022 $udc\n', "--print").stdout
    assert list(elsewhere.query(text)) == list(catalog.query(text)) == []


def test_a_row_can_go_into_a_bibliography(table):
    columns = "recordId author title subtitle edition publisher year pages barcodes languages roles"
    assert table(columns, "bibliography", "agent=Зразкова, Олена") == [
        "50|Зразкова, Олена|Поетика драми|дисертація|2-ге вид.|Ліга|2015|210 с.|501; 502|English; Ukrainian|author"
    ]
    assert table("recordId host pages barcodes", "issue-articles", "record=21", "year=2019") == [
        "22|Книга і мережа|5-19|300021",
        "23|Книга і мережа|20-27|",
        "24|Книга і мережа|3-11|",
    ]


@pytest.mark.parametrize(
    ("question", "columns", "rows"),
    [
        ("dissertations", "recordId speciality", ["52|", "50|10.01.01"]),
        ("dissertations speciality=10.01", "degree institution", ["кандидат філологічних наук|Зразковий університет"]),
        ("dissertations speciality=ЛІТЕРАТУРА", "recordId", ["50"]),
        ("printed-before year=1900", "recordId year", ["51|", "34|1896", "52|1899"]),
        ("printed-before year=1799", "recordId", []),
        ("holdings-by-udc", "class records copies", ["8|2|3", "9|1|2"]),
        ("holdings-by-udc udc=821", "class records", ["821.1|2"]),
        ("holdings-by-location", "holder location records copies", ["||3|3", "ЧЗ||1|2", "ЧЗ|Дисертації|1|2"]),
        ("on-subject subject=Українка", "recordId", ["22"]),
        ("copies record=22", "barcode recordId", ["300021|21"]),
    ],
)
def test_what_directors_and_bibliographers_ask(table, question, columns, rows):
    assert table(columns, *question.split()) == rows


def test_rows_go_into_a_workbook(ask, tmp_path):
    ask("bibliography", "agent=Зразкова, Олена", "-o", "list.xlsx")
    (sheet,) = read_sheets(tmp_path / "list.xlsx").values()
    row = dict(zip(*sheet, strict=False))
    assert (row["title"], row["year"], row["barcodes"]) == ("Поетика драми", "2015", "501; 502")


def test_a_shared_copy_counts_once(table, catalog):
    items = len(catalog.query("SELECT ?item { ?item a bf:Item }"))
    for name in ("holdings-by-year", "holdings-by-location"):
        assert sum(map(int, table("copies", name))) == items


def test_the_answer_names_what_was_meant_and_offers_the_rest(ask):
    taken, _, *others = ask("editions", "work=Твори").stderr.splitlines()
    assert taken.startswith("work: Твори / Франко, Іван")
    assert len(others) == 2
    offered, label = others[0].split(maxsplit=1)
    assert ask("editions", offered).stderr.startswith(f"work: {label}")


@pytest.mark.parametrize("address", [f"{BASE}instance/21?lang=uk#parts", "http://127.0.0.1:9/work/21/", "/instance/21"])
def test_the_address_of_a_page_is_accepted(table, address):
    assert table("recordId", "parts", f"record={address}") == ["22", "23", "24"]


def test_a_year_must_be_one(catalog):
    with pytest.raises(marcld.UsageError, match="not a year"):
        catalog.query("printed-before", year="XIX")


@pytest.mark.parametrize(
    ("fields", "years"),
    [
        ("008 200115s1990----un------------000-0-ukr-d", {"1990"}),
        ("008 200115m19811982un------------000-0-ukr-d", {"1981"}),
        ("008 200115s19uu----un------------000-0-ukr-d\n260 ## $c [19--]", set()),
        ("008 200115s199u----un------------000-0-ukr-d\n260 ## $c 1994", {"1994"}),
        ("264 #1 $c [2015]", {"2015"}),
    ],
)
def test_a_year_is_an_integer(convert_lines, fields, years):
    graph = convert_lines(f"001 1\n{fields}")
    assert graph.values("i:1 marcld:publicationYear ?x FILTER (?x > 1000)") == years


def test_the_manuals_paths_lead_where_it_says(catalog):
    page = (ROOT / "docs/reference/paths.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| [^|]+ \| `(.+?)` \| `(.+?)` \| (.+) \|$", page, re.M)
    assert len(rows) == len(re.findall(r"^\| .*`", page, re.M)) > 20
    for start, path, expected in rows:
        path = path.replace("\\|", "|")
        found = {str(row.x) for row in catalog.query(f"SELECT ?x {{ {start} {path} ?x }}")}
        shown = {re.sub(f"^{BASE}(\\w+)/", r"\1:", value) for value in found}
        assert shown == set(re.findall("`(.+?)`", expected)), path
    for query in re.findall(r"^```sparql\n(.*?)^```", page, re.M | re.S):
        assert catalog.query(query), query
