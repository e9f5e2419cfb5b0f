"""Which records hold one work. Each case lists records, numbered from 1, and the groups that they form."""

import csv
import io
import re
from itertools import permutations

import pytest

GAI, BODY = "100 1# $a Гай, Олена\n", "110 2# $a State Survey\n"
TRANSLATED = "041 1# $a {} $h ukr\n"
CASES = {
    "articles, ampersands and accents": (
        [GAI + "245 14 $a The café & the sea", GAI + "245 10 $a Cafe and the sea."],
        ["1 2"],
    ),
    "a subtitle on one side": (
        [GAI + "245 10 $a Степові криниці : $b спогади про воду", GAI + "245 10 $a Степові криниці"],
        ["1 2"],
    ),
    "a bare title does not bridge two subtitles": (
        [BODY + "245 10 $a Water resources" + ending for ending in (" : $b Adams County", " : $b Brown County", "")],
        ["1", "2", "3"],
    ),
    "a novel, a play, and a record that does not say": (
        [GAI + "245 10 $a Сонце над степом" + ending for ending in (" : $b роман", " : $b п'єса", "")],
        ["1", "2", "3"],
    ),
    "one volume, however its number is written": (
        [GAI + f"245 10 $a Хімія води\n250 ## $a {volume}" for volume in ("Т. 2", "Т. II", "Том другий", "Т. 1-2")],
        ["1 2 3", "4"],
    ),
    "the edition of some volumes names no volume": (
        [GAI + "245 10 $a Water chemistry" + edition for edition in ("\n250 ## $a Vols. 2-4: 1st ed.", "")],
        ["1 2"],
    ),
    "initials and a name are no volume": (
        [GAI + "245 10 $a Water chemistry" + names for names in (" / $c edited by J. V. Li", "")],
        ["1 2"],
    ),
    "a novel and poems": (
        [GAI + f"245 10 $a Сонце : $b {form}" for form in ("роман", "поезії", "повість")],
        ["1 3", "2"],
    ),
    **{
        f"{one} against {other}": (
            [GAI + f"245 10 $a Хімія води\n{field}" for field in (one, other, one)],
            ["1 3", "2"],
        )
        for one, other in (
            ("521 ## $a Для 5 класу", "521 ## $a Для учнів 6-го класу"),
            ("300 ## $a Вип. 1. 64 с.", "300 ## $a Вип. 2. 64 с."),
            ("500 ## $a Вип. 1", "500 ## $a Вип. 2"),
            ("250 ## $a Для 1 курсу", "250 ## $a Для 2 курсу"),
            ("300 ## $a Ч. 1 : 200 с.", "300 ## $a Ч. 2 : 210 с."),
            ("300 ## $a Ч. 1. – 320 с.", "300 ## $a Ч. 2 (280 с.)"),
            ("500 ## $a Частина I.", "500 ## $a Частина 2"),
        )
    },
    "a grade on one side": ([GAI + "245 10 $a Хімія води" + note for note in ("\n521 ## $a Для 5 класу", "")], ["1 2"]),
    "a second work after the author": (
        [GAI + "245 10 $a Степ / $c О. Гаєнко" + rest for rest in ("", ". Море / Іван Лис")],
        ["1", "2"],
    ),
    **{
        note: ([GAI + f"245 10 $a {title}\n500 ## $a {note}" for title in ("Степ", "Море")], groups)
        for note, groups in (
            ("Translation of the 2nd Russian edition.", ["1", "2"]),
            ("Translation of: Second edition.", ["1", "2"]),
            ("Translation of: Second revised and enlarged edition.", ["1", "2"]),
            ("Переклад видання 1969 року.", ["1", "2"]),
            ("Назва оригіналу невідома.", ["1", "2"]),
            ("Пер. изд.: London, 1990.", ["1", "2"]),
            ("Перекладено за виданням: The complete works. London, 1960.", ["1", "2"]),
            ("Пер. изд.: 1984.", ["1 2"]),
            ('Título original en inglés "Open country", c1972', ["1 2"]),
        )
    },
    "volumes that name the whole original": (
        [GAI + f"245 10 $a Курс фізики. $n Том {number}\n765 0# $t Course of physics" for number in (1, 2)],
        ["1", "2"],
    ),
    **{
        f"one original for {one}": (
            [GAI + f"245 10 $a Степ{part}\n765 0# $t Open country" for part in (one, other)],
            ["1", "2"],
        )
        for one, other in (
            (". Книга перша", ". Книга друга"),
            ("\n300 ## $a Т. 1 : 500 с.", "\n300 ## $a Т. 2 : 400 с."),
        )
    },
    **{
        f"$c {names}": ([GAI + "245 10 $a Степ", GAI + f"245 10 $a Степ / $c {names}"], groups)
        for names, groups in (
            ("Олена Гай ; [пер. І. Лиса]. Море / Іван Лис", ["1", "2"]),
            ("Олена Гай ; пер. з фр. Море / Іван Лис", ["1", "2"]),
            ("Сост. О. Гай / И. Лис", ["1 2"]),
            ("авт. Олена Гай / за ред. І. Лиса", ["1 2"]),
        )
    },
    "volumes that link to the whole original": (
        [
            *(GAI + f"245 10 $a Курс фізики. $n Том {at}\n765 0# $w 3" for at in (1, 2)),
            GAI + "245 10 $a Physics course",
        ],
        ["1", "2", "3"],
    ),
    "romanised against Cyrillic": (
        ["008 1990 ukr\n" + GAI + "245 10 $a Степові криниці", "100 1# $a Haĭ, Olena\n245 10 $a Stepovi krynyt︠s︡i"],
        ["1 2"],
    ),
    "a patronymic on one side": (
        ["100 1# $a Гай, Олена Іванівна, $d 1901-\n245 10 $a Степові криниці", GAI + "245 10 $a Степові криниці"],
        ["1 2"],
    ),
    "another forename with the same initial": (
        [GAI + "245 10 $a Степ", "100 1# $a Гай, Оксана\n245 10 $a Степ"],
        ["1", "2"],
    ),
    "Cyrillic surnames that are romanised alike": (
        [f"100 1# $a {name}, Іван\n245 10 $a Хімія" for name in ("Кінь", "Кін", "Кінь")],
        ["1 3", "2"],
    ),
    "Cyrillic titles that are romanised alike": ([GAI + "245 10 $a Рис", GAI + "245 10 $a Рись"], ["1", "2"]),
    "one name in Ukrainian and in Russian": (
        ["008 1990 ukr\n100 1# $a Білик, Іван\n245 10 $a Меч", "008 1990 rus\n100 1# $a Билык, Иван\n245 10 $a Меч"],
        ["1 2"],
    ),
    "a part's number after the names": (
        [GAI + "245 10 $a Вища математика / $c О. Гай. " + part for part in ("Ч. 1", "Ч. 2", "- Частина 1.")],
        ["1 3", "2"],
    ),
    "initials are no part's number": (
        [GAI + "245 10 $a Степові криниці / $c " + names for names in ("О. Гай ; ред. Т. І. Лис", "О. Гай")],
        ["1 2"],
    ),
    "a schoolbook's grades": (
        [GAI + "245 10 $a Алгебра\n250 ## $a " + edition for edition in ("7 клас", "8 клас", "2-ге вид., 7-й кл.")],
        ["1 3", "2"],
    ),
    "volumes numbered only in the link to their set": (
        [
            GAI + "245 10 $a Степові криниці : $b у 3 т.\n" + link
            for link in ("LKR $a UP $b 9 $v 1", "773 0# $g Т. 2 $w 9")
        ],
        ["1", "2"],
    ),
    "volumes named in the caption of an LKR": (
        [GAI + f"245 10 $a Степові криниці\nLKR $a UP $b 9 $m Т. {at} $n Степові криниці" for at in (3, 4)],
        ["1", "2"],
    ),
    "volumes numbered as editions": (
        [GAI + "245 10 $a Степові криниці\n250 ## $a " + edition for edition in ("Т. 1", "Т. 2", "Том 1.")],
        ["1 3", "2"],
    ),
    "volumes in a series of their own title": (
        [GAI + f"245 10 $a Степові криниці\n490 0# $a Степові криниці ; $v т. {at}" for at in (1, 2)],
        ["1", "2"],
    ),
    "volumes numbered outside the title": (
        [
            GAI + "245 10 $a Степові криниці : $b в 11 т.\n" + field
            for field in ("020 ## $a 5120024688 (т. 1)", "300 ## $a Т. 2 : Степ. - 640 с.", "505 0# $a Т. 1 : Море")
        ],
        ["1 3", "2"],
    ),
    "the novel that a cycle is named after": (
        [
            GAI + "245 10 $a Степові криниці" + at
            for at in ("", *(f"\n490 0# $a Степові криниці ; $v bk. {n}" for n in "12"))
        ],
        ["1 2", "3"],
    ),
    "a whole set that lists its volumes": (
        [
            GAI + "245 10 $a Степові криниці : $b у 2 т.\n" + field
            for field in (
                "300 ## $a 2 т.",
                "300 ## $a Т. 1-2",
                "505 0# $a v. 1. Степ -- 2. Море",
                "300 ## $a Т. 2, 64 с.",
            )
        ],
        ["1 2 3", "4"],
    ),
    "selections coded as a part": (
        [GAI + "240 10 $a Works. $p Selections.\n245 10 $a " + title for title in ("Saggi", "Sieben Manifeste")],
        ["1", "2"],
    ),
    "a set in two unrelated series": (
        [GAI + f"245 10 $a Степові криниці : $b у 3 т.\n490 0# $a Полиця ; $v {at}" for at in (1, 2)],
        ["1 2"],
    ),
    "text typed on after the medium": (
        [
            GAI + "245 10 $a Алгебра $h [Текст]" + ending
            for ending in (" : для 7 класу / О. Гай", " : для 8 класу", " : $b для 7 класу", ". Ч. 2")
        ],
        ["1 3", "2", "4"],
    ),
    "a second title after a full stop": (
        [GAI + "245 10 $a Степові криниці" + ending for ending in ("", ". $b Біле море", ". $b Поема")],
        ["1 3", "2"],
    ),
    "a book's form after a full stop": (
        [GAI + "245 10 $a Степові криниці" + ending for ending in ("", ". $b Курс лекцій")],
        ["1 2"],
    ),
    "an author's columns": (
        [f"LDR nab\n{GAI}245 10 $a Слово до читача\n773 0# $t {host}" for host in ("Вісник", "Записки")],
        ["1", "2"],
    ),
    "an author's prefaces": (
        [f"LDR naa\n{GAI}245 10 $a Про степ\nLKR $a ANA $b {host}" for host in (8, 9)],
        ["1", "2"],
    ),
    "editions numbered in two series": (
        [GAI + f"245 10 $a Степові криниці\nLKR $a UP $b {at + 7} $v {at} $n Полиця" for at in (1, 2)],
        ["1 2"],
    ),
    "a note names the original": (
        [GAI + "245 10 $a Степові криниці", GAI + "245 10 $a Wells\n500 ## $a Translation of: Степові криниці."],
        ["1 2"],
    ),
    "a note gives the original with a small article": (
        [GAI + "245 14 $a Die Brunnen", GAI + "245 10 $a Wells\n500 ## $a Translation of: die Brunnen."],
        ["1 2"],
    ),
    "a parallel title in 246": ([GAI + "245 10 $a Степ", GAI + "245 10 $a Steppe\n246 31 $a Степ"], ["1 2"]),
    "a closing I is no article": ([GAI + "245 10 $a Cálculo", GAI + "245 10 $a Cálculo I"], ["1", "2"]),
    "one volume in the title, however it is written": (
        [GAI + f"245 10 $a Хімія води. $n {volume}" for volume in ("Т. 2", "Том II", "Т. 3")],
        ["1 2", "3"],
    ),
    "two authors in one series of selections": (
        [
            f"008 1952 ara\n100 0# $a Ibn {name}\n245 10 $a Mukhtārāt min Ibn {name}\n"
            "260 ## $a Bayrūt : $b Ṣādir, $c 1952\n300 ## $a 96 p."
            for name in ("Hānī", "Zaydūn")
        ],
        ["1", "2"],
    ),
    "two subtitles under one title and imprint": (
        [
            f"008 1958 ukr\n{GAI}245 10 $a Плани для краю : $b {subject}\n"
            f"260 ## $a Київ : $b Абрис, $c 1958\n300 ## $a {pages} с."
            for subject, pages in (("дороги і мости", 120), ("водопостачання міст", 122))
        ],
        ["1", "2"],
    ),
    "a parallel title": ([GAI + "245 10 $a Степові криниці", GAI + "245 10 $a Studnie = $b Степові криниці"], ["1 2"]),
    "a title proper that stands for two works": (
        [GAI + "240 10 $a Степ\n245 10 $a Wells", GAI + "240 10 $a Море\n245 10 $a Wells", GAI + "245 10 $a Wells"],
        ["1", "2", "3"],
    ),
    "a cognate title in another language": (
        [
            GAI + TRANSLATED.format("ita") + "240 10 $a Смерть у Венеції\n245 13 $a La morte a Venezia",
            GAI + TRANSLATED.format("por") + "245 12 $a A morte em Veneza",
            GAI + TRANSLATED.format("ita") + "245 13 $a La sorte a Venezia",
        ],
        ["1 2", "3"],
    ),
    "selections under one title": (
        [
            f"{GAI}245 10 $a Вибрані твори\n264 #1 $b Зразок, $c {year}\n300 ## $a {year - 1800} с."
            for year in (1980, 1995)
        ],
        ["1", "2"],
    ),
    "volumes under the uniform title of the whole": (
        [f"{GAI}240 10 $a Хроніка\n245 10 $a Хроніка. $n Том {volume}" for volume in (1, 2)],
        ["1", "2"],
    ),
    "the counties of one census": (
        [
            f"130 0# $a Census of agriculture (1978)\n245 10 $a 1978 census of agriculture, {place}"
            for place in ("Adams", "Brown")
        ],
        ["1", "2"],
    ),
    "the years of a conference": (
        [f"008 {year} eng\n111 2# $a Library Forum\n245 10 $a Catalogues today" for year in (2001, 2002)],
        ["1", "2"],
    ),
    "the sheets of a map": (
        [f"LDR nem\n034 1# $d E0{degrees}0000\n{BODY}245 10 $a Soil map of the plain" for degrees in (30, 31)],
        ["1", "2"],
    ),
    "a report and its supplement": (
        [f"086 0# $a Y 3.N:0797{ending}\n{BODY}245 10 $a Safety of the dam" for ending in ("", "/supp.1")],
        ["1", "2"],
    ),
    "a retelling": (
        [GAI + "245 10 $a Степові криниці", GAI + "245 10 $a Степові криниці / $c переказав І. Ліс"],
        ["1", "2"],
    ),
    "a serial before and after": (
        [f"LDR nas\n{BODY}245 10 $a Water data\n785 00 $w 2", f"LDR nas\n{BODY}245 10 $a Water data"],
        ["1", "2"],
    ),
    "a work identifier": (
        [f"130 0# $a {title} $0 (DLC)n  00000001\n245 10 $a {title}" for title in ("Біблія", "Bible")],
        ["1 2"],
    ),
    "the author's identifier in 240": (
        [f"100 1# $a Гай, О. $0 (DLC)n  00000001\n240 10 $a {title} $0 (DLC)n  00000001" for title in ("Степ", "Море")],
        ["1", "2"],
    ),
    "a volume that translates two works": (
        [GAI + "245 10 $a Степ", GAI + "245 10 $a Море", GAI + "245 10 $a Two tales\n765 0# $w 1\n765 0# $w 2"],
        ["1", "2", "3"],
    ),
}
WORK = "bf:expressionOf/bf:expressionOf"


def numbered(records):
    found = []
    for at, record in enumerate(records, 1):
        leader, _, rest = record.partition("\n") if record.startswith("LDR") else ("LDR nam", "", record)
        found.append(f"{leader}\n001 {at}\n{rest}")
    return found


@pytest.mark.parametrize(("records", "expected"), CASES.values(), ids=CASES)
def test_works_in_any_order(convert_lines, records, expected):
    graphs = [convert_lines("\n\n".join(order)) for order in permutations(numbered(records))]
    assert graphs[0].groups(WORK) == expected
    assert len({frozenset(graph.text.splitlines()) for graph in graphs}) == 1


def test_a_title_of_two_works_is_placed_only_by_its_edition(convert_lines):
    def wells(uniform, year, pages):
        return f"008 {year} eng\n{GAI}{uniform}245 10 $a Wells\n260 ## $b Zrazok, $c {year}\n300 ## $a {pages} p."

    records = [wells("240 10 $a Степ\n", 1934, 428), wells("", 1934, 428), wells("", 1960, 90)]
    records.append(wells("240 10 $a Море\n", 1948, 1207))
    assert convert_lines("\n\n".join(numbered(records))).groups(WORK) == ["1 2", "3", "4"]


def test_reasons_lead_to_the_first_record_of_a_work(write_lines, run):
    records = [
        GAI + "245 10 $a Wells",
        GAI + "245 10 $a Studnie\n500 ## $a Tyt. oryg.: Степові криниці",
        GAI + "245 10 $a Степові : $b криниці",
        GAI + "240 10 $a Степові криниці\n245 10 $a Wells",
        GAI + "245 10 $a Степові криниці",
        "245 00 $a Про Гай\n600 14 $a Гай, Олена. $t Степові криниці",
    ]
    rows = csv.DictReader(io.StringIO(run("works", write_lines("\n\n".join(numbered(records)))).stdout[1:]))
    leads_to = {row["record"]: row["other"] for row in rows if row["status"] == "clustered"}
    assert sorted(leads_to) == list("12345")
    for record in leads_to:
        for _ in leads_to:
            record = leads_to[record] or record
        assert record == "1"


def test_doubtful_pairs_come_likeliest_first_and_other_volumes_are_none(write_lines, run):
    records = [BODY + f"245 10 $a Water resources : $b {county} County" for county in ("Adams", "Brown", "Clark")]
    records += [GAI + f"245 10 $a Alteza real{genre}" for genre in ("", ", novela")]
    records += [GAI + f"245 10 $a Курс загальної фізики для інженерів усіх фахів. $n Т. {at}" for at in (1, 2)]
    rows = csv.DictReader(io.StringIO(run("works", write_lines("\n\n".join(numbered(records)))).stdout[1:]))
    pairs = [sorted((row["record"], row["other"])) for row in rows]
    assert pairs == [["4", "5"], ["1", "2"], ["1", "3"]]


def test_contents_lead_to_known_works_and_an_abstract_to_its_dissertation(convert_lines):
    records = [
        GAI + "245 10 $a Твори\n505 0# $a Степові криниці -- Біле море / Іван Лис -- Чорна рілля",
        GAI + "245 10 $a Степові криниці",
        "100 1# $a Лис, Іван\n245 10 $a Біле море",
        "100 1# $a Лис, Іван\n245 10 $a Чорна рілля",
        GAI + "245 10 $a Хімія води : $b дис. ... канд. хім. наук",
        GAI + "245 10 $a Хімія води : $b автореф. дис. ... канд. хім. наук",
    ]
    graph = convert_lines("\n\n".join(numbered(records)))
    assert [at for at in range(2, 7) if graph.holds(f"w:1 {WORK}/bf:hasPart ?part . w:{at} {WORK} ?part")] == [2, 3]
    assert graph.holds(f"w:6 {WORK}/rdau:P60224 ?thesis . w:5 {WORK} ?thesis")


def test_translators_in_any_case_tell_expressions_apart(convert_lines):
    statements = ("пер. Л. Дороша", "пер. з рос. М. Садовського", "переклав Микола Садовський")
    graph = convert_lines("\n\n".join(numbered([f"{GAI}245 10 $a Степ / $c О. Гай ; {one}" for one in statements])))
    assert (graph.groups(WORK), graph.groups("bf:expressionOf")) == (["1 2 3"], ["1", "2 3"])


def test_expressions_by_language_translator_and_content(convert_lines):
    english = "008 1990 eng\n" + TRANSLATED.format("eng") + GAI + "240 10 $a Степ. $l English\n245 10 $a Steppe\n"
    records = [
        "008 1980 ukr\n" + GAI + "245 10 $a Степ",
        "LDR nim\n008 2010 ukr\n" + GAI + "245 10 $a Степ",
        english + "700 1# $a Lee, Ann, $e translator",
        english + "700 1# $a Reed, Tom, $e translator",
        english + "776 08 $w 4",
    ]
    graph = convert_lines("\n\n".join(numbered(records)))
    assert graph.groups(WORK) == ["1 2 3 4 5"]
    assert graph.groups("bf:expressionOf") == ["1", "2", "3", "4 5"]
    assert graph.holds(
        f"w:3 bf:expressionOf/bf:translationOf ?text; {WORK}/bf:language languages:ukr . w:1 bf:expressionOf ?text"
    )


@pytest.mark.parametrize(
    ("endings", "expected"),
    [
        (("$x 0317-8471", "$x 1050-124X", "$x 1050124x ; $v 2"), ["1", "2 3"]),
        (("$x 0317-8471", "$x 1050-124X", ""), ["1", "2", "3"]),
        (("$x 0317-8471", "$x 0317-8472", ""), ["1 2 3"]),
        (("$x 0317-8471 $0 (DLC)n80012345", "$x 1050-124X $0 (DLC)n80012345"), ["1 2"]),
    ],
)
def test_issns_tell_series_of_one_title_apart(convert_lines, endings, expected):
    records = numbered(
        [f"245 00 $a Книга {at}\n440 #0 $a Степова бібліотека {ending}" for at, ending in enumerate(endings)]
    )
    graphs = [convert_lines("\n\n".join(order)) for order in (records, records[::-1])]
    assert graphs[0].groups("bf:relation/bf:associatedResource", "bf:Hub") == expected
    assert set(graphs[0].text.splitlines()) == set(graphs[1].text.splitlines())


def test_an_authorised_series_is_one_in_print_and_online(convert_lines):
    records = [f"830 #0 $a Степова бібліотека $x {issn}" for issn in ("0317-8471", "1050-124X")]
    assert convert_lines("\n\n".join(numbered(records))).groups("bf:relation/bf:associatedResource") == ["1 2"]


def test_a_stated_relation_joins_the_hubs(convert_lines):
    records = [GAI + "245 10 $a Степ", "LDR ngm\n245 00 $a Степ\n700 1# $i Екранізація: $a Гай, Олена. $t Степ"]
    graph = convert_lines("\n\n".join(numbered(records)))
    assert graph.holds(f"w:1 {WORK} ?book . w:2 {WORK} ?film . ?film rdau:P60227 ?book")


def test_the_review_file_comes_back_as_decisions(convert_lines, write_lines, run, tmp_path):
    endings = (" : $b Adams County", " : $b Adams County, north", " : $b Adams County")
    lines = "\n\n".join(numbered([BODY + "245 10 $a Water resources" + ending for ending in endings]))
    rows = list(csv.DictReader(io.StringIO(run("works", write_lines(lines)).stdout.lstrip("\ufeff"))))
    assert [(row["status"], row["record"], row["other"]) for row in rows] == [
        ("clustered", "1", ""),
        ("clustered", "3", "1"),
        ("doubtful", "1", "2"),
    ]
    rows[1]["decision"], rows[2]["decision"] = "different", "Same"
    with (tmp_path / "decisions.csv").open("w", encoding="cp1251", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=";")
        writer.writeheader()
        writer.writerows(rows)
    assert convert_lines(lines, decisions=tmp_path / "decisions.csv").groups(WORK) == ["1 2", "3"]


def test_a_report_with_answers_is_kept_and_a_mistyped_name_is_told(write_lines, run, tmp_path):
    source, report = write_lines(f"001 1\n{GAI}245 10 $a Степ"), tmp_path / "works.csv"
    answers = 'about,decision,record,other\nwork,same,1,999\nagent,same,"Гай, Олена",Нема\n'
    report.write_text(answers, encoding="utf-8")
    told = run("works", source, "--decisions", report).stderr
    assert re.findall("“(.*)”", told) == ["999", "Нема"]
    assert "works.reviewed-1.csv" in run("works", source, "-o", report).stderr
    run("works", source, "-o", report)
    assert [file.read_text(encoding="utf-8") for file in tmp_path.glob("*.reviewed-*")] == [answers]


@pytest.mark.parametrize("command", ["check", "works"])
@pytest.mark.parametrize(
    "answers",
    [
        "decision,authority,key\naccepted,http://a.example/1,h1\n",
        "record,fix,apply\n1,x,yes\n",
        "record,decision\n1,same\n",
    ],
)
def test_answers_to_another_command_are_kept_too(write_lines, run, tmp_path, command, answers):
    (tmp_path / "review.csv").write_text(answers, encoding="utf-8")
    run(command, write_lines("001 1\n245 00 $a Степ"), "-o", tmp_path / "review.csv")
    assert (tmp_path / "review.reviewed-1.csv").read_text(encoding="utf-8") == answers


def test_initials_that_a_decision_explains_fit_no_namesake(convert_lines, tmp_path):
    names = ("Гай, Остап Іванович", "Гай, Олена Ігорівна", "Гай, О. І.")
    lines = "\n\n".join(numbered([f"100 1# $a {name}\n245 10 $a Степові криниці" for name in names]))
    decisions = tmp_path / "decisions.csv"
    decisions.write_text(f'about,decision,record,other\nagent,same,"{names[1]}","{names[2]}"', encoding="utf-8")
    assert convert_lines(lines, decisions=decisions).groups(WORK) == ["1", "2 3"]


@pytest.mark.parametrize(("contained", "is_part"), [("Море", False), ("Степ. $n Частина 1", True)])
def test_the_second_work_in_a_book_is_no_part_of_the_first(convert_lines, contained, is_part):
    graph = convert_lines(f"001 1\n{GAI}240 10 $a Степ\n245 10 $a Steppe\n700 12 $a Гай, Олена. $t {contained}")
    assert graph.holds("w:1 bf:hasPart [ a bf:Hub ]")
    assert graph.holds(f"w:1 {WORK}/bf:hasPart ?part") == is_part


@pytest.mark.parametrize(
    ("coded", "languages"),
    [("1# $a engger", {"eng"}), ("0# $a engger", {"eng", "ger"}), ("1# $a engger $h ger", {"eng", "ger"})],
)
def test_an_old_041_runs_on_with_the_language_of_the_original(convert_lines, coded, languages):
    graph = convert_lines(f"001 1\n008 1930 eng\n041 {coded}\n245 10 $a Wells")
    for path in ("bf:language", "bf:expressionOf/bf:language"):
        assert {iri[-3:] for iri in graph.values(f"w:1 {path} ?x")} == languages


@pytest.mark.parametrize(
    ("statement", "name", "is_translator"),
    [
        ("пер. з англ. Ю. Андруховича.", "Андрухович, Ю.", True),
        ("В. Шекспір ; переклав Л. Гребінка", "Гребінка, Леонід", True),
        ("translated from the German by H. T. Lowe-Porter.", "Lowe-Porter, H. T.", True),
        ("пер. з англ. за ред. І. Петренка", "Петренко, І.", False),
        ("пер. Г. Кочура ; передм. І. Дзюби", "Дзюба, І.", False),
        ("translated by Ann Lee, with an introduction by Tom Bell", "Bell, Tom", False),
        ("translated by Ann Lee. Introduction by Tom Bell", "Bell, Tom", False),
        ("translated from the French by Ann Lee", "French, Tom", False),
    ],
)
def test_a_translator_with_no_role_is_known_from_the_title_page(convert_lines, statement, name, is_translator):
    graph = convert_lines(f"001 1\n{GAI}245 10 $a Степ / $c {statement}\n700 1# $a {name}")
    assert graph.holds("w:1 bf:expressionOf/bf:contribution/bf:role relators:trl") == is_translator
