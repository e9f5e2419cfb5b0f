"""The one comparison of names, and that agents and `reconcile` judge alike by it. The names are synthetic."""

import pytest

from marcld.names.comparison import Contradiction, Fit, compare_persons
from marcld.names.dates import Life, LifeFit, compare_lives, read_life
from marcld.names.keys import dates_key
from marcld.names.persons import read_name
from marcld.resolvers import Candidate, Heading, HeadingKind
from marcld.resolvers.evidence import Question
from marcld.resolvers.matcher import match
from tests.graph.test_works import WORK


@pytest.mark.parametrize(
    ("one", "other", "fit", "contradiction"),
    [
        ("Франко, Іван", "Іван Франко", Fit.SAME, None),
        ("Франко, Іван", "Franko, Ivan", Fit.SAME, None),
        ("Hale, J. R. (John Rigby)", "Hale, John Rigby", Fit.SAME, None),
        ("Hale, John R.", "Hale, John Rigby", Fit.WRITTEN_OUT, None),
        ("Франко, Іван", "Франко, Іван Якович", Fit.NO_PATRONYMIC, None),
        ("Hale, John", "Hale, John Rigby", Fit.NO_MIDDLE_NAME, None),
        ("Франко, І. Я.", "Франко, Іван", Fit.INITIALS, None),
        ("Tolstoi, Lev", "Tolstoy, Lev", Fit.NEAR, None),
        ("Гай, Олена Олексіївна", "Гай, Елена Алексеевна", Fit.REMOTE, None),
        ("Hale, John A.", "Hale, John B.", Fit.NONE, None),
        ("Коваль, Олександр", "Коваль, Олександра", Fit.NEAR, Contradiction.SEX),
        ("Гай, Іван Петрович", "Лис, Іван Сидорович", Fit.NONE, Contradiction.PATRONYMIC),
        ("Hale, John, Jr.", "Hale, John, Sr.", Fit.NEAR, Contradiction.GENERATION),
    ],
)
def test_persons_are_compared_either_way_round(one, other, fit, contradiction):
    for pair in (one, other), (other, one):
        found = compare_persons(*map(read_name, pair))
        assert (found.fit, found.contradiction) == (fit, contradiction)


@pytest.mark.parametrize(
    ("one", "other", "fit"),
    [
        ("1850-1900", "circa 1850-1900", LifeFit.SAME_YEARS),
        ("1850-1900", "noin 1850–1900", LifeFit.SAME_YEARS),
        ("1850-", "народився 1850 р.", LifeFit.SAME),
        ("1850-", "1850-1900", LifeFit.SAME_BIRTH),
        ("d. 1900", "1850-1900", LifeFit.SAME_DEATH),
        ("1850-", "-1900", LifeFit.UNKNOWN),
        ("", "1850-1900", LifeFit.UNKNOWN),
        ("active 1880", "1850-1900", LifeFit.UNCLEAR),
        ("active 1600", "1850-1900", LifeFit.DIFFERENT),
        ("1850-", "-1800", LifeFit.DIFFERENT),
        ("1851-1900", "1850-1900", LifeFit.DIFFERENT),
        ("1802-1870", "1824-1895", LifeFit.TWO_LIVES),
    ],
)
def test_lives_are_compared_either_way_round(one, other, fit):
    assert compare_lives(read_life(one), read_life(other)) is compare_lives(read_life(other), read_life(one)) is fit


def test_a_new_word_for_dates_leaves_the_published_key_as_it_was():
    key = dates_key("circa 1850-1900")
    assert (key, read_life(key)) == ("circa 1850 to 1900", Life(1850, 1900))


UNDER_ONE_IDENTIFIER = [
    ("100", "Петренко, Олег", "Петренко, Ольга", False),
    ("100", "Петренко Олег", "Петренко Ольга", False),
    ("100", "Petrenko, Oleh", "Petrenko, Olha", False),
    ("100", "Петренко, Олег", "Petrenko, Olha", False),
    ("100", "Петренко, Іван", "Petrenko, Petro", False),
    ("100", "Петренко, Олександр", "Петренко, Олександра", False),
    ("100", "Dumas, Alexandre, père", "Dumas, Alexandre, fils", False),
    ("100", "Дюма, Олександр (батько)", "Dumas, Alexandre, fils", False),
    ("100", "Henry IV, King of England", "Henry V, King of England", False),
    ("100", "Hale, John A.", "Hale, John B.", False),
    ("100", "Бойко, Іван Петрович", "Бойко, Іван Семенович", False),
    ("100", "Boiko, Ivan Petrovych", "Boiko, Ivan Semenovych", False),
    ("100", "Бойко, Іван Петрович", "Boiko, Ivan Semenovych", False),
    ("100", "Бойко, Іван Миколайович", "Бойко, Иван Николаевич", True),
    ("100", "Дюма, Олександр (син)", "Dumas, Alexandre, fils", True),
    ("100", "Орвелл, Джордж", "Orwell, George", True),
    ("100", "Толстой, Лев Николаевич", "Tolstoy, Leo", True),
    ("100", "García, Juan", "García López, Juan", True),
    ("100", "Hale, J. Robert", "Hale, Robert", True),
    ("110", "Київська обласна рада", "Львівська обласна рада", False),
    ("110", "Інститут історії України", "Институт истории Украины", True),
    ("110", "Школа (1990)", "Школа (1991)", False),
]


@pytest.mark.parametrize(("tag", "one", "other", "are_one"), UNDER_ONE_IDENTIFIER)
def test_agents_and_reconcile_judge_one_identifier_alike(convert_lines, tag, one, other, are_one):
    uri, kind = "https://names.example/1", HeadingKind.PERSON if tag == "100" else HeadingKind.BODY
    graph = convert_lines(f"001 1\n{tag} 2# $a {one} $0 {uri}\n\n001 2\n{tag} 2# $a {other} $0 {uri}")
    (verdict,) = match(Question(Heading(kind, one, one, identifiers=(uri,))), [Candidate(uri, other)])
    found = graph.groups("bf:contribution/bf:agent"), verdict.decision
    assert found == ((["1 2"], "accepted") if are_one else (["1", "2"], "conflict"))


def test_one_title_does_not_join_the_works_of_a_father_and_a_son(convert_lines):
    record = "001 {}\n100 1# $a Hale, John, $c {}\n245 10 $a Rivers of Europe"
    graph = convert_lines(f"{record.format(1, 'Sr.')}\n\n{record.format(2, 'Jr.')}")
    assert graph.groups(WORK) == ["1", "2"]
