"""Which headings are one agent or subject. Each heading stands in a record of its own, numbered from 1."""

import pytest

LC = "$0 (DLC)n  0000000"
CASES = {
    "case and punctuation": (["$a Гай, Олена, $d 1901-1988.", "$a ГАЙ Олена $d 1901–1988"], ["1 2"]),
    "apostrophes and look-alikes": (["$a Лук’янчук, Дарія", "$a Лук'янчук, Дaрiя"], ["1 2"]),
    "an accent is another name": (["$a Müller, Eva", "$a Muller, Eva"], ["1", "2"]),
    "an open date and its closed form": (
        ["$a Гай, О., $d 1901-", "$a Гай, О., $d 1901-1988", "$a Гай, О., $d b. 1901"],
        ["1 2 3"],
    ),
    "an open date with two closed forms": (
        ["$a Гай, О., $d 1901-", "$a Гай, О., $d 1901-1988", "$a Гай, О., $d 1901-1950"],
        ["1", "2", "3"],
    ),
    "no dates against dates": (["$a Гай, Олена", "$a Гай, Олена, $d 1901-1988"], ["1", "2"]),
    "one identifier": ([f"$a Marsh, Leo {LC}1", f"$a Marsh, L. {LC}1", "$a Marsh, Leo"], ["1 2 3"]),
    "the record and the person at LC": (
        [f"$a Marsh, Leo {LC}1", "$a Marsh, L. $1 http://id.loc.gov/rwo/agents/n00000001"],
        ["1 2"],
    ),
    "one identifier on a father and a son": (
        [f"$a Dumas, Alexandre, $d {dates} {LC}1" for dates in ("1802-1870", "1824-1895", "1802-1807")],
        ["1 3", "2"],
    ),
    "a pseudonym": ([f"$a Українка, Леся, $d 1871-1913 {LC}1", f"$a Косач, Лариса, $d 1871-1913 {LC}1"], ["1 2"]),
    "one identifier across scripts": ([f"$a Шекспір, Вільям {LC}1", f"$a Shakespeare, William {LC}1"], ["1 2"]),
    "one identifier on other people": (
        [f"$a Smith, John {LC}1", f"$a Smith, Mary {LC}1", f"$a Ames, Ida {LC}1"],
        ["1", "2", "3"],
    ),
    "one identifier on other patronymics": (
        [f"$a Бойко, Іван {name} {LC}1" for name in ("Петрович", "Семенович")],
        ["1", "2"],
    ),
    "one patronymic in two languages": (
        [f"$a Бойко, Іван {name} {LC}1" for name in ("Миколайович", "Николаевич")],
        ["1 2"],
    ),
    "one identifier on a man and a woman": ([f"$a Коваль, {name} {LC}1" for name in ("Іван", "Іванна")], ["1", "2"]),
    "an approximate date": (
        [f"$a Гай, О., $d {dates}" for dates in ("1850-1900", "ca. 1850-1900", "circa 1850-1900", "около 1850-1900")],
        ["1 2 3 4"],
    ),
    "initials that 880s spell out differently": (
        [
            *(f"$6 880-01 $a Hai, O.\n880 1# $6 100-01/(N $a Гай, {name}" for name in ("Олег", "Ольга")),
            "$a Hai, O.",
            "$a Гай, Ольга",
        ],
        ["1", "2 4", "3"],
    ),
    "initials that 880s spell out alike": (
        [f"$6 880-01 $a Hai, S.\n880 1# $6 100-01/(N $a Гай, {name}" for name in ("Сергій", "Сергей Ильич", "С.")],
        ["1 2 3"],
    ),
    "a bare name between namesakes": (
        [f"$a Гай, О. {LC}1", "$a Гай, О.", f"$a Гай, О. {LC}2", "$a Гай, О"],
        ["1", "2 4", "3"],
    ),
    "an 880 beside two different names": (
        [f"$6 880-01 $a {name}\n880 1# $6 100-01/(N $a Гай, Олена" for name in ("Hai, Olena", "Lis, Ivan")],
        ["1", "2"],
    ),
    "an 880 beside two romanisations": (
        [f"$6 880-01 $a {name}\n880 1# $6 100-01/(N $a Гай, Олена" for name in ("Hai, Olena", "Gai, Olena")],
        ["1 2"],
    ),
    "the sides of an 880": (
        ["$6 880-01 $a Hai, Olena\n880 1# $6 100-01/(N $a Гай, Олена", "$a Гай, Олена", "$a Hai, Olena"],
        ["1 2 3"],
    ),
}


def records(headings, tag="100 1#"):
    return "\n\n".join(f"001 {at}\n245 10 $a Книга {at}\n{tag} {heading}" for at, heading in enumerate(headings, 1))


@pytest.mark.parametrize(("headings", "expected"), CASES.values(), ids=CASES)
def test_persons(convert_lines, headings, expected):
    assert convert_lines(records(headings)).groups("bf:contribution/bf:agent") == expected


def test_a_body_is_not_its_department_under_one_identifier(convert_lines, check_lines):
    lines = records([f"$a Congress. $b House {LC}1", f"$a Congress. $b Senate {LC}1"], "110 2#")
    assert convert_lines(lines).groups("bf:contribution/bf:agent") == ["1", "2"]
    assert [(found.record, found.code) for found in check_lines(lines)] == [
        ("1", "identifier-conflict"),
        ("2", "identifier-conflict"),
    ]


def test_one_term_in_two_languages_is_one_subject(convert_lines):
    term = "$a {} $2 yso/{} $0 http://www.yso.fi/onto/yso/p1"
    graph = convert_lines(records([term.format("avoin tieto", "fin"), term.format("öppen data", "swe")], "650 #7"))
    assert graph.holds('w:1 bf:subject ?s . w:2 bf:subject ?s . ?s rdfs:label "avoin tieto"@fi, "öppen data"@sv')


def test_topics_that_differ_in_a_sign(convert_lines):
    assert convert_lines(records(["$a C", "$a C++", "$a C#", "$a c."], "650 #4")).groups("bf:subject") == [
        "1 4",
        "2",
        "3",
    ]


def test_decisions_overrule_the_headings(convert_lines, tmp_path):
    decisions = tmp_path / "decisions.csv"
    decisions.write_text(
        "about;decision;record;other\nagent;same;Вовчок, Марко;Вілінська, Марія, 1833-1907\n"
        "agent;different;Гай, О., 1901-;Гай, О., 1901-1988\n",
        encoding="cp1251",
    )
    headings = [
        "$a Вовчок, Марко",
        "$a Вілінська, Марія, $d 1833-1907",
        "$a Гай, О., $d 1901-",
        "$a Гай, О., $d 1901-1988",
    ]
    assert convert_lines(records(headings), decisions=decisions).groups("bf:contribution/bf:agent") == ["1 2", "3", "4"]


@pytest.mark.parametrize(
    ("terms", "are_one"),
    [
        (("Органічна хімія", "Неорганічна хімія"), False),
        (("Українська література", "Польська література"), False),
        (("Київська область", "Львівська область"), False),
        (("Київська область", "Київська обл."), True),
        (("Історія економіки", "История экономики"), True),
        (("Labour unions", "Labor unions"), True),
    ],
)
def test_a_copied_identifier_joins_no_two_terms(convert_lines, terms, are_one):
    graph = convert_lines("\n\n".join(f"001 {at}\n650 #4 $a {term} $0 (UA-Z)1" for at, term in enumerate(terms, 1)))
    assert graph.groups("bf:subject") == (["1 2"] if are_one else ["1", "2"])


@pytest.mark.parametrize(
    ("one", "other", "are_one"),
    [
        ("Марія", "Марина", False),
        ("Віталій", "Валерій", False),
        ("Василь Миколайович", "Василь Михайлович", False),
        ("Олена Олексіївна", "Елена Алексеевна", True),
        ("Тетяна Юріївна", "Татьяна Юрьевна", True),
        ("Микола Сергійович", "Николай Сергеевич", True),
        ("Володимир Павлович", "Владимир", True),
    ],
)
def test_880s_that_spell_out_one_initial(convert_lines, one, other, are_one):
    headings = [f"$6 880-01 $a Hai, V.\n880 1# $6 100-01/(N $a Гай, {name}" for name in (one, other)]
    assert convert_lines(records(headings)).groups("bf:contribution/bf:agent") == (["1 2"] if are_one else ["1", "2"])
