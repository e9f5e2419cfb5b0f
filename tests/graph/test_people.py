"""Differently written names that are one person, and like names that are not. The people are synthetic or classics."""

from itertools import permutations

import pytest

import marcld
from marcld.catalog.reading import Reader
from marcld.graph.entities.evidence import SAME_AGENT
from marcld.graph.weighing import in_words
from marcld.messages import LANGUAGES, speaking, texts
from marcld.store.entities import doubtful_headings
from tests.support import BASE, spelt_out

AGENT = "bf:contribution/bf:agent"
BOOK, OTHER_BOOK = "Гідравліка малих річок", "Синтаксис сучасної драми"
EDITION = "\n008 2006 ukr\n020 ## $a 9665393200\n260 ## $a Київ : $b Абрис, $c 2006.\n300 ## $a 648 с."

# Two headings in different books, and whether they are one person.
BY_DATES = [
    ("Франко, Іван, $d 1856-1916", "Франко, Іван Якович, $d 1856-", True),
    ("Франко, І., $d 1856-1916", "Франко, Іван Якович, $d 1856-1916", True),
    ("Франко, Іван Якович, $d 1856-1916", "Франко, Иван Яковлевич, $d 1856-1916", True),
    ("Костенко, Ліна Василівна, $d 1930-", "Костенко, Лина Васильевна, $d 1930-", True),
    ("Пушкін, Олександр Сергійович, $d 1799-1837", "Pushkin, Aleksandr Sergeevich, $d 1799-1837", True),
    ("Дюма, Олександр, $d 1802-1870", "Dumas, Alexandre, $d 1802-1870", True),
    ("Крісті, Агата, $d 1890-1976", "Christie, Agatha, $d 1890-1976", True),
    ("Леся Українка, $d 1871-1913", "Українка, Леся, $d 1871-1913", True),
    ("Hale, M. T. $q (Milton Thomas), $d 1840-1901", "Hale, Milton Thomas, $c Sir, $d b. 1840", True),
    ("Hale, Milton, $d 1840-1901", "Hale, Milton, $d d. 1901", True),
    ("Hale, Hugh, $d fl. 1620-1641", "Hale, Hugh, $d active 1620-1641", True),
    ("Wulmar, $d 12th cent.", "Wulmar, $d active 12th century", True),
    ("Wulmar, $d d. 868 or 9", "Wulmar, $d -868 or 869", True),
    ("Hale, Milton. [from old catalog]", "Hale, Milton", True),
    ("Wulmar, $d 1st cent.", "Wulmar, $d 1st cent. B.C.", False),
    ("Франко, Іван", "Франко, Іван Якович, $d 1856-1916", False),
    ("Коваль, О. П., $d 1950-", "Коваль, Олена Петрівна, $d 1950-", False),
    ("Miller, John, $d 1950-", "Muller, John, $d 1950-", False),
    ("Hale, John, $d 1950-", "Hale, Joan, $d 1950-", False),
    ("Дорош, Олександр, $d 1950-2020", "Дорош, Олександра, $d 1950-2020", False),
    ("Дорош, Олег, $d 1950-2020", "Dorosh, Olha, $d 1950-2020", False),
    ("Бойко, Іван Петрович, $d 1950-", "Бойко, Іван Семенович, $d 1950-", False),
    ("Velmont, Aurelio, $d 1601-1668", "Velmont, Aurelio, $d 1601-1668, $j Follower of", False),
]
# The same, in two records with one title.
BY_A_BOOK = [
    ("Hale, Milton", "Hale, Milton T. $q (Milton Thomas), $d 1840-1901", True),
    ("Müller, Eva", "Muller, Eva", True),
    ("Чайковський, П. І.", "Чайковский, Петр Ильич", True),
    ("Гай, В. П.", "Hai, Volodymyr Panasovych", True),
    ("Іванов, І.", "Іванова, Ірина", False),
    ("Hale, Mark", "Hale, Mary", False),
    ("Hale, John", "Hale, John, $c Jr.", False),
    ("Hale, J. T. $q (James Theodore)", "Hale, J. T. $q (Judith Tamsin)", False),
    ("Hale, John, $c Archaeologist", "Hale, John, $c Poet", False),
    ("Dumas, Alexandre, $d 1802-1870", "Dumas, Alexandre, $d 1824-1895", False),
    ("Hale, John $0 (DLC)n00000001", "Hale, John Rigby $0 (DLC)n00000002", False),
]
# Headings with their titles, and the records that have one agent.
GATHERINGS = {
    "a name in full follows into its other books": (
        [("Гай, Олена", BOOK), ("Гай, Олена Петрівна, $d 1950-", BOOK), ("Гай, Олена", OTHER_BOOK)],
        ["1 2 3"],
    ),
    "initials do not": (
        [("Гай, О. П.", BOOK), ("Гай, Олена Петрівна", BOOK), ("Гай, О. П.", OTHER_BOOK), ("Гай, О. П.", "Бджоли")],
        ["1 2", "3 4"],
    ),
    "the same initials are another person in each book": (
        [
            ("Гай, О. П.", BOOK),
            ("Гай, Олена Петрівна", BOOK),
            ("Гай, О. П.", "Бджоли"),
            ("Гай, Олег Павлович", "Бджоли"),
        ],
        ["1 2", "3 4"],
    ),
    "one initial follows two": ([("Гай, О.", BOOK), ("Гай, О. П.", BOOK), ("Гай, О.", OTHER_BOOK)], ["1 2", "3"]),
    "initials between two people of one book": (
        [("Гай, О.", BOOK), ("Гай, Олена", BOOK), ("Гай, Олег", BOOK)],
        ["1", "2", "3"],
    ),
    "a namesake withdraws a join by a book": (
        [("Гай, Олена", BOOK), ("Гай, Олена, $d 1950-", BOOK), ("Гай, Олена, $d 1901-1988", OTHER_BOOK)],
        ["1", "2", "3"],
    ),
    "joins do not chain": (
        [(f"Гай, Іван{more}, $d 1950-", f"Книга{more}") for more in ("", " Петрович", " Семенович")],
        ["1", "2", "3"],
    ),
    "nor through an identifier": (
        [(f"Гай, {name} $0 (DLC)n00000001", f"Книга {name}") for name in ("О.", "Олег", "Ольга")],
        ["1", "2", "3"],
    ),
    "a title that anybody could use": ([("Гай, О.", "Вірші"), ("Гай, Олена", "Вірші")], ["1", "2"]),
    "unless it is one edition": ([("Гай, О.", f"Вірші{EDITION}"), ("Гай, Олена", f"Вірші{EDITION}")], ["1 2"]),
    "titles that only start alike": (
        [("Гай, О.", f"{BOOK} України. Поділля"), ("Гай, Олена", f"{BOOK} України. Волинь")],
        ["1", "2"],
    ),
}


def books(rows):
    return [f"001 {at}\n100 1# $a {name}\n245 10 $a {title}" for at, (name, title) in enumerate(rows, 1)]


@pytest.mark.parametrize(("one", "other", "are_one"), BY_DATES)
def test_dates_bear_a_name_out(convert_lines, one, other, are_one):
    graph = convert_lines("\n\n".join(books([(one, BOOK), (other, OTHER_BOOK)])))
    assert graph.groups(AGENT) == (["1 2"] if are_one else ["1", "2"])


@pytest.mark.parametrize(("one", "other", "are_one"), BY_A_BOOK)
def test_a_book_bears_a_name_out(convert_lines, one, other, are_one):
    graph = convert_lines("\n\n".join(books([(one, BOOK), (other, BOOK)])))
    assert graph.groups(AGENT) == (["1 2"] if are_one else ["1", "2"])


@pytest.mark.parametrize(("rows", "expected"), GATHERINGS.values(), ids=GATHERINGS)
def test_gatherings_in_any_order(convert_lines, rows, expected):
    graphs = [convert_lines("\n\n".join(order)) for order in list(permutations(books(rows)))[::5]]
    assert graphs[0].groups(AGENT) == expected
    assert len({frozenset(graph.text.splitlines()) for graph in graphs}) == 1


def test_added_entries_share_a_book_too(convert_lines):
    lines = f"001 1\n245 00 $a {BOOK}\n700 1# $a Гай, О. П.\n\n001 2\n245 00 $a {BOOK}\n700 1# $a Гай, Олена Петрівна"
    assert convert_lines(lines).groups(AGENT) == ["1 2"]


def test_two_headings_of_one_record_share_no_book(convert_lines):
    graph = convert_lines(f"001 1\n100 1# $a Hale, John\n245 10 $a {BOOK}\n700 1# $a Hale, John Rigby")
    assert len(graph.values(f"w:1 {AGENT} ?x")) == 2


@pytest.mark.parametrize(
    ("headings", "label"),
    [
        (["Гай, О. П.", "Гай, Олена", "Гай, Олена Петрівна", "Гай, Елена Петровна"], "Гай, Олена Петрівна"),
        (["Кoваль, Ірина", "Коваль, Ірина"], "Коваль, Ірина"),
        (["Hale, Milton. [from old catalog]"], "Hale, Milton"),
    ],
)
def test_the_label_is_the_best_form(convert_lines, headings, label):
    graph = convert_lines("\n\n".join(books([(heading, BOOK) for heading in headings])))
    assert graph.values("?agent a bf:Person; rdfs:label ?x") == {label}


def test_an_agent_keeps_its_iri_when_initials_come_or_go(convert_lines):
    rows = [("Гай, Олена", BOOK), ("Гай, О.", OTHER_BOOK), ("Гай, О.", BOOK)]
    before, after = (convert_lines("\n\n".join(books(some))).values("?x a bf:Person") for some in (rows[:2], rows))
    assert before == after


def test_doubts_are_stored_until_a_decision_settles_them(tmp_path):
    rows = [("Гай, Олена", f"{BOOK}\n650 #4 $a Малі річки"), ("Гай, Олена, $d 1950-", "Бджоли\n650 #4 $a Річки малі")]
    source, decisions = tmp_path / "records.txt", tmp_path / "decisions.csv"
    source.write_text(spelt_out("\n\n".join(books(rows))), encoding="utf-8")

    def doubts_after_load(**options):
        with marcld.Catalog(tmp_path / "catalog") as catalog:
            catalog.load(source, base=BASE, **options)
        reader = Reader(tmp_path / "catalog")
        with reader.snapshot() as snapshot:
            found = sorted(doubtful_headings(snapshot.store))
        reader.close()
        return found

    doubts = doubts_after_load()
    assert [doubt[:3] for doubt in doubts] == [
        ("agent", "Гай, Олена", "Гай, Олена, 1950-"),
        ("subject", "Малі річки", "Річки малі"),
    ]
    with speaking("uk"):
        assert in_words(doubts[0].reasons).startswith("Прізвище те саме.")
    lines = [
        f'{doubt.about},{word},"{doubt.one}","{doubt.other}"'
        for doubt, word in zip(doubts, ("different", "same"), strict=True)
    ]
    decisions.write_text("\n".join(["about,decision,record,other", *lines]), encoding="utf-8")
    assert doubts_after_load(decisions=decisions) == []
    marcld.convert(source, tmp_path / "graph.nt", base=BASE, decisions=decisions)
    assert (tmp_path / "graph.nt").read_text(encoding="utf-8").count("/bibframe/Topic>") == 1


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_sign_has_its_words(language):
    worded = {key.removeprefix("agent.") for key in texts(language) if key.startswith("agent.")}
    assert worded == {*SAME_AGENT.weights, *SAME_AGENT.forbidding, "rival"}
