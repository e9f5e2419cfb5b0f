"""Which version of a record counts: within one run, and against the catalogue."""

import gzip
import io
from itertools import permutations
from random import Random

import pymarc
import pytest

import marcld
from marcld.records.pymarc_bridge import to_pymarc
from marcld.records.reading import read_records
from tests.support import BASE, Graph, spelt_out

MONDAY, TUESDAY, WEDNESDAY = (f"005 202503{day:02}120000.0" for day in (3, 4, 5))
STEPPE, SEA, HIDDEN = "245 10 $a Степ", "245 10 $a Море", "STA ## $a SUPPRESSED"
MOVED = 'id_field = "035$a"\nid_prefix = "(ZUB01)"\nnew_id_prefix = "koha-"'


def record(*fields):
    return "\n".join(fields)


def titles(graph):
    found = graph.values('?i a bf:Instance; bf:title/bf:mainTitle ?t BIND(CONCAT(STR(?i), " ", ?t) AS ?x)')
    return dict(one.removeprefix(f"{BASE}instance/").split(" ", 1) for one in found)


@pytest.fixture
def save(tmp_path):
    def saved(*records, name="records.txt"):
        (tmp_path / name).write_text(spelt_out("\n\n".join(records)), encoding="utf-8")
        return tmp_path / name

    return saved


@pytest.fixture
def catalog(tmp_path):
    with marcld.Catalog(tmp_path / "catalog") as opened:
        yield opened


@pytest.fixture
def public(catalog, tmp_path):
    def exported():
        catalog.export(tmp_path / "exported.nt")
        return titles(Graph(tmp_path / "exported.nt"))

    return exported


@pytest.fixture
def moved(tmp_path):
    (tmp_path / "moved.toml").write_text(MOVED)
    return tmp_path / "moved.toml"


def bare(*fields):
    return record("001 1", "003 UA-Z", *fields)


# Records that come together, and the titles that are then public.
RUNS = {
    "Aleph's number": ([record("SYS 1", MONDAY, STEPPE), record("SYS 1", TUESDAY, SEA)], ["Море"]),
    "Koha's number": ([record(MONDAY, STEPPE, "999 ## $c 1"), record(TUESDAY, SEA, "999 ## $c 1")], ["Море"]),
    "hidden later": ([record("SYS 1", MONDAY, STEPPE), record("SYS 1", TUESDAY, STEPPE, HIDDEN)], []),
    "shown later": ([record("SYS 1", MONDAY, STEPPE, HIDDEN), record("SYS 1", TUESDAY, STEPPE)], ["Степ"]),
    "hidden at the same time": ([record("SYS 1", MONDAY, STEPPE), record("SYS 1", MONDAY, STEPPE, HIDDEN)], []),
    "a stub with no 005": ([record("SYS 1", MONDAY, STEPPE), "SYS 1\nDEL ## $a Y"], []),
    "no date in 005": ([record("SYS 1", "005 99999999", STEPPE), record("SYS 1", MONDAY, SEA)], ["Море", "Степ"]),
    "a day alone": ([record("SYS 1", "005 20250303", STEPPE), record("SYS 1", MONDAY, SEA)], ["Море", "Степ"]),
    "three": (
        [record("SYS 1", MONDAY, STEPPE, HIDDEN), record("SYS 1", TUESDAY, SEA), record("SYS 1", STEPPE)],
        ["Море", "Степ"],
    ),
    "another kind": ([record("SYS 1", MONDAY, STEPPE), record("LDR dz-", "SYS 1", TUESDAY)], ["Степ"]),
    "another system": ([record("SYS 1", MONDAY, STEPPE), record(TUESDAY, SEA, "999 ## $c 1")], ["Море", "Степ"]),
    "another library": (
        [record("SYS 1", "003 A", MONDAY, STEPPE), record("SYS 1", "003 B", TUESDAY, SEA)],
        ["Море", "Степ"],
    ),
    "a 001 and a slip": (
        [bare(MONDAY, "245 10 $a Криницi степу"), bare(TUESDAY, "245 10 $a Криниця степу")],
        ["Криниця степу"],
    ),
    "a 001 and a stub": ([bare(MONDAY, STEPPE), bare("LDR dam")], []),
    "a 001 alone and a stub": ([record("001 1", STEPPE), "LDR dam\n001 1"], ["Степ"]),
    "a 001 and two books": ([bare(MONDAY, STEPPE), bare(TUESDAY, SEA)], ["Море", "Степ"]),
    "a 001 and two 003": ([bare(MONDAY, STEPPE), record("001 1", "003 B", TUESDAY, STEPPE)], ["Степ", "Степ"]),
    **{
        f"a 001 and two of {ours[:3]}": ([bare(MONDAY, ours, STEPPE), bare(TUESDAY, theirs, STEPPE)], ["Степ", "Степ"])
        for ours, theirs in [
            ("100 1# $a Гай, Олена", "100 1# $a Франко, Іван"),
            ("245 10 $a Степ. $n Т. 1", "245 10 $a Степ. $n Т. 2"),
            ("250 ## $a 2-ге вид.", "250 ## $a 3-тє вид."),
            ("264 #1 $c 1990", "264 #1 $c 2005"),
        ]
    },
}


@pytest.mark.parametrize(("records", "expected"), RUNS.values(), ids=RUNS)
def test_the_version_that_wins_in_one_run(records, expected, save, catalog, tmp_path):
    graphs = set()
    for order in permutations(records):
        marcld.convert(save(*order), tmp_path / "out.nt", base=BASE)
        graphs.add(frozenset((tmp_path / "out.nt").read_bytes().splitlines()))
    catalog.load(save(*records), base=BASE)
    catalog.export(tmp_path / "out.nt")
    assert graphs == {frozenset((tmp_path / "out.nt").read_bytes().splitlines())}
    assert sorted(title[:15].partition(".")[0] for title in titles(Graph(tmp_path / "out.nt")).values()) == expected


def test_a_superseded_record_leaves_nothing_behind(save, tmp_path):
    headings = (
        "100 1# $a Таємний, Автор\n600 14 $a Потайний, Петро. $t Листи $x Критика\n700 12 $a Скритий, Іван. $t Вірші"
    )
    shared, other = "650 #4 $a Поезія $z Україна", record("SYS 2", SEA, "650 #4 $a Поезія $z Україна")
    monday, tuesday = record("SYS 1", MONDAY, STEPPE, headings, shared), record("SYS 1", TUESDAY, STEPPE, HIDDEN)
    summary = marcld.convert(save(monday, tuesday, other), tmp_path / "both.nt")
    marcld.convert(save(other), tmp_path / "one.nt")
    assert sorted((tmp_path / "both.nt").read_bytes().splitlines()) == sorted(
        (tmp_path / "one.nt").read_bytes().splitlines()
    )
    assert (summary.read, summary.skipped_by_reason) == (3, {"superseded": 1, "suppressed": 1})


@pytest.mark.parametrize(
    ("earlier", "later", "kept"),
    [
        ("LDR nz-\n100 1# $a Гай, Олена, $d 1901-", "LDR nz-\n100 1# $a Гай, Олена, $d 1901-1988", 1),
        ("LDR nz-\n151 ## $a Кіровоград", "LDR nz-\n151 ## $a Кропивницький\n451 ## $a Кіровоград", 1),
        ("LDR nz-\n150 ## $a Степ", "LDR nz-\n110 2# $a Морський музей", 2),
        ("LDR nx-\n004 7\n852 ## $b MAIN", "LDR nx-\n004 7\n852 ## $b STACKS", 1),
        ("LDR nx-\n004 7\n852 ## $b MAIN", "LDR nx-\n004 8\n852 ## $b MAIN", 2),
    ],
)
def test_authorities_and_holdings_have_versions_too(earlier, later, kept, save, catalog):
    summary = catalog.load(save(bare(MONDAY, earlier), bare(TUESDAY, later)))
    assert summary.skipped_by_reason.get("superseded", 0) == 2 - kept


def test_two_versions_are_no_duplicate_id(save):
    assert not marcld.check(save(record("SYS 1", MONDAY, STEPPE), record("SYS 1", TUESDAY, SEA))).findings


@pytest.mark.parametrize("mark", ["500 ## $a Виправлено.", HIDDEN, "DEL ## $a Y"])
def test_an_older_version_is_passed_over_unless_it_is_asked_for(mark, save, catalog, public):
    catalog.load(save(record("SYS 1", TUESDAY, SEA, mark)), base=BASE)
    before, monday = public(), save(record("SYS 1", MONDAY, STEPPE), record("SYS 2", MONDAY, SEA))
    summary = catalog.load(monday)
    assert (summary.read, summary.added, summary.changed, summary.skipped_by_reason) == (2, ("2",), (), {"older": 1})
    assert "later version of it: 1." in summary.messages[0]
    assert public() == before | {"2": "Море"}
    catalog.load(monday, take_older=True)
    assert public() == {"1": "Степ", "2": "Море"}
    catalog.rollback()
    assert public() == before | {"2": "Море"}


@pytest.mark.parametrize(
    ("stored", "loaded"),
    [
        (record("SYS 1", MONDAY, STEPPE, HIDDEN), record("SYS 1", MONDAY, SEA)),
        (record("SYS 1", MONDAY, STEPPE), record("SYS 1", SEA)),
        (bare(TUESDAY, STEPPE), bare(MONDAY, SEA)),
        (bare(MONDAY, "245 10 $a Море вогнів"), record("001 1", "003 DLC", TUESDAY, SEA)),
    ],
)
def test_otherwise_a_loaded_record_replaces_the_stored_one(stored, loaded, save, catalog, public):
    catalog.load(save(stored), base=BASE)
    catalog.load(save(loaded))
    assert public() == {"1": "Море"}


@pytest.mark.parametrize(
    "theirs",
    [
        record("003 B", SEA),
        record(SEA),
        record("003 B", "100 1# $a Франко, Іван", STEPPE),
        record("003 B", "DEL ## $a Y"),
    ],
)
@pytest.mark.parametrize("number", ["001 1", "999 ## $c 1"])
def test_another_librarys_book_never_replaces_ours(number, theirs, save, catalog, public):
    catalog.load(save(record(number, "003 A", MONDAY, "100 1# $a Гай, Олена", STEPPE)), base=BASE)
    summary = catalog.load(save(record(number, TUESDAY, theirs)), take_older=True, whole=True, max_removed=100)
    assert (summary.read, summary.failed, summary.changed) == (1, 1, ())
    assert "--source" in summary.messages[0]
    assert public() == {"1": "Степ"}


def test_our_own_record_can_be_made_into_another_book(save, catalog, public, cli):
    catalog.load(save(record("SYS 1", "003 DLC", STEPPE)), base=BASE)
    overlaid = save(record("SYS 1", "003 OCoLC", SEA))
    assert "--replace" in cli("load", overlaid, "--catalog", "catalog", status=1).stderr
    cli("load", overlaid, "--catalog", "catalog", "--replace", "1")
    assert public() == {"1": "Море"}


def in_koha(biblionumber, *fields):
    return record("001 31", "003 UA-Z", "035 ## $a (ZUB01)000000031", *fields, f"999 ## $c {biblionumber}")


def test_a_record_duplicated_in_koha_leaves_the_original_alone(save, catalog, public, moved):
    catalog.load(save(in_koha(9, MONDAY, STEPPE)), base=BASE, config=moved)
    for title in ("Степ", "Море", "Ліс", "Гори"):
        catalog.load(save(in_koha(10, TUESDAY, f"245 10 $a {title}")))
        assert (public()["31"], sorted(public().values())) == ("Степ", sorted(["Степ", title]))
    catalog.load(save(in_koha(10, "LDR dam", WEDNESDAY)))
    assert public() == {"31": "Степ"}


def test_a_duplicate_that_loses_the_old_035_moves_to_its_own_id(save, catalog, public, moved):
    catalog.load(save(in_koha(9, MONDAY, STEPPE), in_koha(10, TUESDAY, SEA)), base=BASE, config=moved)
    before = public()
    catalog.load(save(record("003 UA-Z", WEDNESDAY, SEA, "999 ## $c 10")))
    assert public() == {"31": "Степ", "koha-10": "Море"}
    assert catalog.load(save(in_koha(10, TUESDAY, SEA))).skipped_by_reason == {"older": 1}
    catalog.rollback()
    assert public() == before


def test_the_move_from_aleph_replaces_each_record_by_its_id(save, catalog, public, moved):
    catalog.load(save(record("SYS 31", MONDAY, STEPPE), record("SYS 9", MONDAY, SEA)), base=BASE)
    catalog.load(save(in_koha(9, TUESDAY, STEPPE, "500 ## $a Перенесено.")), base=BASE, config=moved)
    assert public() == {"31": "Степ", "9": "Море"}


def books(numbers, stamp=MONDAY):
    """Koha's, whose 001 are not their numbers."""
    noise = Random(1).randbytes(400).hex()
    return [
        record(
            f"001 b{number}", stamp, f"245 10 $a Книга {number}", f"500 ## $a {noise[number:]}", f"999 ## $c {number}"
        )
        for number in numbers
    ]


@pytest.fixture
def export(save):
    """An export of these books, as bytes."""

    def written(numbers, form):
        stream = io.StringIO() if form == "json" else io.BytesIO()
        writer = {"mrc": pymarc.MARCWriter, "xml": pymarc.XMLWriter, "json": pymarc.JSONWriter}[form](stream)
        for one in read_records([str(save(*books(numbers)))]):
            writer.write(to_pymarc(one))
        writer.close(close_fh=False)
        return stream.getvalue().encode() if form == "json" else stream.getvalue()

    return written


DAMAGE = {
    "a cut gzip": ("mrc", lambda data: gzip.compress(data)[:-60]),
    "a cut record": ("mrc", lambda data: data[:-1200]),
    "XML cut in a record": ("xml", lambda data: data[:-2500]),
    "XML cut between records": ("xml", lambda data: data[: data.rindex(b"<record")]),
    "JSON cut between records": ("json", lambda data: data[: data.rindex(b'{"leader')]),
    "a record with no number": (
        "xml",
        lambda data: data.replace(b">b5<", b"><").replace("Книга 5<".encode(), b"<x>" * 300 + b"<"),
    ),
    "a garbled number": (
        "xml",
        lambda data: data.replace(b">b5<", b">zz<").replace("Книга 5<".encode(), b"<x>" * 300 + b"<"),
    ),
}


@pytest.mark.parametrize(("form", "damage"), DAMAGE.values(), ids=DAMAGE)
def test_a_damaged_export_removes_nothing(form, damage, export, catalog, public, tmp_path):
    (tmp_path / "all").write_bytes(export(range(1, 13), form))
    catalog.load(tmp_path / "all", base=BASE)
    (tmp_path / "all").write_bytes(damage(export(range(2, 14), form)))
    summary = catalog.load(tmp_path / "all", whole=True, max_removed=100)
    assert summary.removed == ()
    assert any(message.startswith("No record was removed") for message in summary.messages)


@pytest.mark.parametrize("form", ["xml", "json"])
def test_a_list_that_is_closed_is_whole(form, export, catalog, tmp_path):
    for numbers, removed in (([1, 2], ()), ([1], ("2",))):
        (tmp_path / "all").write_bytes(export(numbers, form))
        assert catalog.load(tmp_path / "all", whole=True, max_removed=100).removed == removed


def test_an_unreadable_record_stays_while_absent_ones_leave(export, catalog, tmp_path):
    (tmp_path / "all").write_bytes(export(range(1, 13), "xml"))
    catalog.load(tmp_path / "all")
    (tmp_path / "all").write_bytes(export(range(2, 13), "xml").replace("Книга 5<".encode(), b"<x>" * 300 + b"<"))
    summary = catalog.load(tmp_path / "all", whole=True, max_removed=100)
    assert (summary.failed, summary.removed) == (1, ("1",))


@pytest.mark.parametrize(("name", "removed"), [("part-2.mrc", ()), ("README.txt", ("3",))])
def test_a_skipped_part_of_an_export_removes_nothing(name, removed, export, save, catalog, tmp_path):
    catalog.load(save(*books([1, 2, 3])))
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/part-1.mrc").write_bytes(export([1, 2], "mrc"))
    (tmp_path / "parts" / name).write_text("Permission denied")
    assert catalog.load(tmp_path / "parts", whole=True, max_removed=100).removed == removed


def test_an_old_export_does_not_remove_what_came_after_it(save, catalog, public):
    catalog.load(save(*books([1, 2], TUESDAY), *books([3])), base=BASE)
    summary = catalog.load(save(*books([1])), whole=True, max_removed=100)
    assert summary.removed == ()
    assert len(public()) == 3


@pytest.mark.parametrize("seed", range(3))
def test_loads_in_any_order_give_what_one_run_gives(seed, save, catalog, moved, tmp_path):
    random, everything = Random(seed), []
    for minute in random.sample(range(60), 24):
        everything.append(
            record(
                f"005 2025030312{minute:02}00.0",
                random.choice([f"035 ## $a (ZUB01){random.randint(1, 3)}"] * 3 + ["500 ## $a Без 035."]),
                f"100 1# $a {random.choice(['Гай, Олена', 'Ліс, Іван', f'Автор{minute}, Петро'])}",
                random.choice([STEPPE, SEA]),
                f"942 ## $n {random.choice('0001')}",
                f"999 ## $c {random.randint(1, 5)}",
            )
        )
    for end in range(3, 25, 3):
        catalog.load(save(*everything[end - 3 : end]), base=BASE, config=moved)
        catalog.export(tmp_path / "exported.nt")
        marcld.convert(save(*everything[:end]), tmp_path / "fresh.nt", base=BASE, config=moved)
        exported, fresh = (sorted((tmp_path / name).read_bytes().splitlines()) for name in ("exported.nt", "fresh.nt"))
        assert exported == fresh


def test_versions_are_found_among_many_books_with_one_001(save, catalog):
    monday, tuesday = ([bare(day, f"245 10 $a Книга {at}") for at in range(70)] for day in (MONDAY, TUESDAY))
    assert catalog.load(save(*monday, *tuesday)).skipped_by_reason == {"superseded": 70}
    assert catalog.load(save(*monday)).skipped_by_reason == {"older": 70}


def sequential(*numbers, stamp="20250303120000.0"):
    """Aleph's export, in which the last line of record 2 hides it."""
    lines = ["LDR   L 00000nam^a2200000^i^4500", f"005   L {stamp}", "24510 L $$aStep", "500   L $$aA note."]
    return "".join(f"{n:09} {line}\n" for n in numbers for line in lines + ["STA   L $$aSUPPRESSED"] * (n == 2))


@pytest.mark.parametrize("stamp", ["20250303120000.0", "20250304120000.0"])
@pytest.mark.parametrize("cut", [6, 20, 28, 36])
@pytest.mark.parametrize("last", [1, 2])
def test_an_aleph_export_cut_within_a_line_loses_and_shows_nothing(last, cut, stamp, catalog, public, tmp_path):
    (path := tmp_path / "all.seq").write_text(sequential(1, 2, 3))
    catalog.load(path, base=BASE)
    path.write_text(sequential(*range(1, last + 1), stamp=stamp)[:-cut])
    summary = catalog.load(path, whole=True, max_removed=100)
    assert (summary.failed, summary.removed, public().keys()) == (1, (), {"1", "3"})
    assert "A note." in (tmp_path / "exported.nt").read_text()
    assert f"the stored one stays: {last}." in summary.messages[0]


def test_a_last_line_with_no_end_is_taken_when_it_loses_nothing_or_is_asked_for(catalog, tmp_path):
    (path := tmp_path / "all.seq").write_text(sequential(1).rstrip())
    assert catalog.load(path).added == ("1",)
    path.write_text(sequential(1).replace("A note.\n", "A longer note."))
    assert catalog.load(path).changed == ("1",)
    path.write_text(sequential(1).rstrip())
    assert catalog.load(path, replace=["1"]).changed == ("1",)


@pytest.mark.parametrize("kept", [1, 4, 5, 20, 30, 90, 200])
def test_iso_2709_cut_anywhere_in_a_record_removes_nothing(kept, export, catalog, tmp_path):
    (path := tmp_path / "all").write_bytes(export([1, 2, 3], "mrc"))
    catalog.load(path)
    path.write_bytes(path.read_bytes()[: len(export([1], "mrc")) + kept])
    assert catalog.load(path, whole=True, max_removed=100).removed == ()


@pytest.mark.parametrize("mark", [HIDDEN, "DEL ## $a Y"])
def test_an_old_file_does_not_bring_back_a_hidden_record_that_a_whole_export_lacked(mark, save, catalog, public):
    catalog.load(save(record("SYS 1", TUESDAY, STEPPE, mark), record("SYS 2", MONDAY, SEA)), base=BASE)
    catalog.load(save(record("SYS 2", MONDAY, SEA)), whole=True)
    assert catalog.load(save(record("SYS 1", MONDAY, STEPPE))).skipped_by_reason == {"older": 1}
    assert public() == {"2": "Море"}


def test_an_absent_record_that_a_setting_hid_does_not_come_back_with_another_setting(save, catalog, public, tmp_path):
    (config := tmp_path / "marcld.toml").write_text('[[suppressed_when]]\nfield = "998"\nvalue = "x"')
    catalog.load(save(record("SYS 1", STEPPE, "998 ## $a x"), record("SYS 2", SEA)), base=BASE, config=config)
    catalog.load(save(record("SYS 2", SEA)), whole=True)
    config.write_text("")
    catalog.load(config=config)
    assert public() == {"2": "Море"}
