"""The records here are synthetic. An outcome is a row's decision, and the number of its authority."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from marcld.names.dates import split_dates
from marcld.names.persons import read_name
from marcld.resolvers import Candidate, Heading, HeadingKind
from marcld.resolvers.evidence import Question
from marcld.resolvers.local.keys import person_keys, term_keys, work_keys
from marcld.resolvers.matcher import match

KOVAL = "100 1# $a Коваль, Іван, $d 1901-1975"
BRIDGES, TALES = "Залізобетонні мости Поділля", "Степові оповідання про козаків"
TWO_KOVALS = f"{KOVAL}\n670 ## $a {BRIDGES}, 1955\n\n100 1# $a Коваль, Іван, $d 1905-1980\n670 ## $a Його {TALES}: с. 3"
UNDATED = "100 1# $a Коваль, Іван."

# name: (records, authorities, the outcomes of the first heading)
PERSONS = {
    "open dates": ("100 1# $a Коваль, Іван, $d 1901-", KOVAL, "accepted 1"),
    "other dates": ("100 1# $a Коваль, Іван, $d 1902-1975", KOVAL, "no match"),
    "dates in 046": ("100 1# $a Коваль, Іван, $d 1960-", f"046 ## $f 19010203\n{UNDATED}", "no match"),
    "dates that cannot be compared": ("100 1# $a Коваль, Іван, $d active 1950", KOVAL, "review 1"),
    "patronymic on one side": ("100 1# $a Коваль, Іван Петрович, $d 1901-1975", KOVAL, "accepted 1"),
    "another patronymic": ("100 1# $a Коваль, Іван Петрович", "100 1# $a Коваль, Іван Сидорович", "no match"),
    "initials with both years": ("100 1# $a Коваль І. П., $d 1901-1975", KOVAL, "accepted 1"),
    "initials with one year": ("100 1# $a Коваль, І., $d 1901-", KOVAL, "review 1"),
    "initials and a textbook's title": (
        "100 1# $a Коваль, І.\n245 10 $a Фізика",
        f"{KOVAL}\n670 ## $a Фізика",
        "review 1",
    ),
    "a see-from form of someone with another patronymic": (
        "100 1# $a Савчук, Ірина Олегівна",
        "100 1# $a Ткаченко, Ірина Василівна\n400 1# $a Савчук, Ірина",
        "review 1",
    ),
    "initials alone": ("100 1# $a Коваль, І.", KOVAL, "review 1"),
    "fuller form": ("100 1# $a Hale, J. R. $q (John Rigby)", "100 1# $a Hale, John Rigby", "accepted 1"),
    "another fuller form": (
        "100 1# $a Hale, J. $q (John)",
        "100 1# $a Hale, J. $q (Mary)\n\n100 1# $a Hale, J. $q (Judith)",
        "review 1",
    ),
    "father and son": ("100 1# $a Hale, John, $c Jr.", "100 1# $a Hale, John, $c Sr.", "no match"),
    "a see-from initial": (
        "100 1# $a Hale, James, $d 1950-",
        "100 1# $a Hale, John, $d 1950-\n400 1# $a Hale, J.",
        "review 1",
    ),
    "direct order": ("100 0# $a Іван Коваль, $d 1901-1975", KOVAL, "accepted 1"),
    "national system": ("100 1# $a Яворський, Юрій, $d 1901-", "100 1# $a Yavorskyi, Yurii, $d 1901-", "accepted 1"),
    "ISO 9": ("100 1# $a Ševčenko, Taras, $d 1814-", "100 1# $a Шевченко, Тарас, $d 1814-1861", "accepted 1"),
    "Russian in Russian": ("008 1950 rus\n100 1# $a Гоголь, Николай", "100 1# $a Gogolʹ, Nikolaĭ", "accepted 1"),
    "Russian in Ukrainian": ("008 1950 ukr\n100 1# $a Гоголь, Николай", "100 1# $a Gogolʹ, Nikolaĭ", "review 1"),
    "through an 880": (
        "100 1# $6 880-01 $a Maḥfūẓ, Najīb\n880 1# $6 100-01/(3/r $a محفوظ، نجيب",
        "100 1# $a محفوظ، نجيب",
        "accepted 1",
    ),
    "another calendar in the 880": (
        "100 1# $6 880-01 $a Ḥūt, Muḥammad, $d 1794 or 1795-1860\n880 1# $6 100-01/(3/r $a حوت، محمد، $d 1209-1276",
        "100 1# $a Ḥūt, Muḥammad, $d 1794 or 1795-1860",
        "accepted 1",
    ),
    "another spelling": ("100 1# $a Tolstoi, Lev, $d 1828-1910", "100 1# $a Tolstoy, Lev, $d 1828-1910", "review 1"),
    "a woman's name": ("100 1# $a Петренко, Олександра", "100 1# $a Петренко, Олександр", "review 1"),
    "a rare name alone": (UNDATED, KOVAL, "accepted 1"),
    "a common surname": (UNDATED, f"{KOVAL}\n\n100 1# $a Коваль, Олег\n\n100 1# $a Коваль, Ганна", "review 1"),
    "two namesakes": (UNDATED, TWO_KOVALS, "review 1, review 2"),
    "a namesake in the catalogue": (f"{UNDATED}\n\n100 1# $a Коваль, Іван, $d 1960-", KOVAL, "review 1"),
    "two people for one undated authority": (f"{KOVAL}\n\n100 1# $a Коваль, Іван, $d 1960-", UNDATED, "review 1"),
    "two deaths for one birth": (
        f"{KOVAL}\n\n100 1# $a Коваль, Іван, $d 1901-1988",
        "100 1# $a Коваль, Іван, $d 1901-",
        "review 1",
    ),
    "a title decides": (f"{UNDATED}\n245 10 $a {TALES}", TWO_KOVALS, "accepted 2, rejected 1"),
    "a generic title does not": (
        f"{UNDATED}\n245 10 $a Твори",
        f"{TWO_KOVALS}\n670 ## $a Твори, 1950",
        "review 1, review 2",
    ),
    "titles point both ways": (
        f"{UNDATED}\n245 10 $a {TALES}\n\n{UNDATED}\n245 10 $a {BRIDGES}",
        TWO_KOVALS,
        "review 1, review 2",
    ),
    "one record is too early": (
        f"008 1955 ukr\n{UNDATED}\n245 10 $a {BRIDGES}\n\n008 1890 ukr\n{UNDATED}",
        TWO_KOVALS,
        "review 1, review 2",
    ),
    "every record is too early": (f"008 1890 ukr\n{UNDATED}", KOVAL, "no match"),
    "every record is far too late": (f"008 2020 ukr\n{UNDATED}", "100 1# $a Коваль, Іван, $d 1750-1810", "review 1"),
    "an undifferentiated name": (UNDATED, f"008 200115n--azannaabn-----------a-aba------\n{UNDATED}", "review 1"),
    "a name-title is not its author": (KOVAL, f"{KOVAL}. $t Мости", "no match"),
    "a family is no person": ("100 3# $a Коваль, Іван", UNDATED, "no match"),
    "a deleted authority": (KOVAL, f"LDR dz-\n{KOVAL}", "no match"),
    "a see-also name": (KOVAL, "100 1# $a Сокіл, Марко\n500 1# $a Коваль, Іван, $d 1901-1975", "no match"),
}
IDENTIFIERS = {
    "$0 decides": (f"{UNDATED} $0 https://cat.example/authority/2", TWO_KOVALS, "accepted 2"),
    "$0 of a pseudonym": ("100 1# $a Сокіл, Марко, $d 1901-1975 $0 (UA-X)1", f"003 UA-X\n{KOVAL}", "accepted 1"),
    "$0 of a translated term": ("650 #4 $a Bridges $0 (UA-X)1", "003 UA-X\n150 ## $a Мости", "accepted 1"),
    "$1 decides": (
        f"{UNDATED} $1 https://viaf.org/viaf/7",
        f"{TWO_KOVALS}\n024 7# $a 7 $2 viaf",
        "accepted 2, rejected 1",
    ),
    "agency and number": (f"{UNDATED} $0 (UA-X)0002", f"{TWO_KOVALS}\n003 UA-X", "accepted 2, rejected 1"),
    "$0 of another name": ("100 1# $a Сокіл, Марко $0 https://cat.example/authority/1", KOVAL, "conflict 1"),
    "$0 with other dates": (f"{KOVAL} $0 https://cat.example/authority/2", TWO_KOVALS, "conflict 2"),
    "$0 that is not the plain match": (f"{KOVAL} $0 (DLC)n79000001", f"010 ## $a n 79000002\n{KOVAL}", "conflict 1"),
    "$0 of another authority": (f"{KOVAL} $0 (DLC)n79000001", KOVAL, "accepted 1"),
}
OTHERS = {
    "capitals without accents": ("650 #4 $a ENERGIA", "150 ## $a Energía", "accepted 1"),
    "the exact accents win": ("650 #4 $a Papá", "150 ## $a Papa\n\n150 ## $a Papá", "accepted 2, rejected 1"),
    "two see-from forms": (
        "710 2# $a КПІ",
        "110 2# $a А\n410 2# $a КПІ\n\n110 2# $a Б\n410 2# $a КПІ",
        "review 1, review 2",
    ),
    "a subdivision is no word": ("650 #4 $a Art history", "150 ## $a Art $x History", "review 1"),
    "a whole subdivided subject": ("651 #4 $a Київ $x Історія", "151 ## $a Київ $x Історія", "accepted 1"),
    "a qualifier": ("651 #4 $a Дніпро", "151 ## $a Дніпро (річка)", "review 1"),
    "another qualifier": ("651 #4 $a Salem (Or.)", "151 ## $a Salem (Mass.)", "no match"),
    "a place is no body": ("710 2# $a Дніпро", "151 ## $a Дніпро", "no match"),
    "a jurisdiction is a place": ("710 1# $a Україна.", "151 ## $a Україна", "accepted 1"),
    "a subordinate body": ("710 2# $a Університет. $b Бібліотека", "110 2# $a Університет", "no match"),
    "a romanised body": ("710 2# $a Просвіта", "110 2# $a Prosvita", "accepted 1"),
    "a topic is not romanised": ("650 #4 $a Мир", "150 ## $a Mir", "no match"),
    "a mispaired 880": ("650 #4 $6 880-01 $a Logic\n880 #4 $6 650-01 $a Grammar", "150 ## $a Grammar", "no match"),
    "a genre is no topic": ("655 #4 $a Поезія", "150 ## $a Поезія", "no match"),
    "a family": ("600 34 $a Терещенки $c (родина)", "100 3# $a Терещенки (родина)", "accepted 1"),
    "a meeting": ("711 2# $a З’їзд $n (3 : $d 1990)", "111 2# $a З'їзд $n (3 ; $d 1990)", "accepted 1"),
    "another year's meeting": ("711 2# $a З’їзд $n (3 : $d 1990)", "111 2# $a З'їзд $n (4 : $d 1991)", "no match"),
    "an anonymous work": ("730 0# $a Слово о полку Ігоревім.", "130 #0 $a Слово о полку Ігоревім", "accepted 1"),
}
CASES = PERSONS | IDENTIFIERS | OTHERS
WORK = "700 12 $a Франко, Іван, $d 1856-1916. $t Захар Беркут."
WORKS = {
    "a fuller creator": ("100 1# $a Франко, Іван Якович, $d 1856-1916. $t Захар Беркут", "accepted 1"),
    "romanised": ("100 1# $a Franko, Ivan, $d 1856-1916. $t Zakhar Berkut", "accepted 1"),
    "the creator alone": ("100 1# $a Франко, Іван, $d 1856-1916", "no match"),
    "another creator": ("100 1# $a Франко, Петро, $d 1890-1941. $t Захар Беркут", "no match"),
    "a namesake": ("100 1# $a Франко, Іван, $d 1950- $t Захар Беркут", "no match"),
    "a part of another work": ("100 1# $a Франко, Іван, $d 1856-1916. $t Повісті. $p Захар Беркут", "no match"),
    "a translation": ("100 1# $a Франко, Іван, $d 1856-1916. $t Захар Беркут. $l English", "no match"),
}


def outcomes(rows):
    assert all(row.reason and bool(row.score) == bool(row.authority) for row in rows)
    return ", ".join(f"{row.decision} {row.authority.rpartition('/')[2]}".strip() for row in rows)


@pytest.mark.parametrize(("records", "authorities", "expected"), CASES.values(), ids=CASES.keys())
def test_decision(reconcile, records, authorities, expected):
    rows = reconcile(records, authorities)
    key = min(rows, key=lambda row: ("--" not in row.heading, "19" in row.heading, row.heading)).key
    assert outcomes([row for row in rows if row.key == key]) == expected


@pytest.mark.parametrize(("authority", "expected"), WORKS.values(), ids=WORKS.keys())
def test_work(reconcile, authority, expected):
    assert outcomes([row for row in reconcile(WORK, authority) if row.kind == "work"]) == expected


def test_the_reason_names_the_evidence(reconcile):
    (row, _) = reconcile(f"{UNDATED}\n245 10 $a {BRIDGES}.", TWO_KOVALS)
    assert (row.reason, row.records) == (f"The same name; both know the title “{BRIDGES}”.", "1")
    reconcile.matches.unlink()
    (row,) = reconcile("100 1# $a Коваль, Іван, $d 1960-", KOVAL)
    assert row.reason == "Not Коваль, Іван, 1901-1975: its dates are 1901-1975."


def test_headings_matched_to_one_authority_become_one_entity(reconcile, convert_lines):
    authority = f"{KOVAL}\n400 1# $a Сокіл, Марко, $d 1901-1975\n010 ## $a n 79000001\n024 7# $a Q1 $2 wikidata"
    reconcile("100 1# $a Kovalʹ, Ivan, $d 1901-\n\n100 1# $a Сокіл, Марко, $d 1901-1975", authority)
    graph = convert_lines(reconcile.records.read_text(encoding="utf-8"), matches=reconcile.matches)
    assert graph.groups("bf:contribution/bf:agent") == ["1 2"]
    assert graph.values("?a a bf:Person; owl:sameAs ?x") == {
        "http://www.wikidata.org/entity/Q1",
        "http://id.loc.gov/rwo/agents/n79000001",
    }


@pytest.mark.parametrize(
    ("label", "name", "dates"),
    [
        ("Hassel, Kai 1913-1997", "Hassel, Kai", "1913-1997"),
        ("Hale, John, b. 1901", "Hale, John", "1901-"),
        ("Hale, John (1901–1988)", "Hale, John", "1901-1988"),
        ("Hale, John, -1988", "Hale, John", "-1988"),
        ("Hale, John, 3rd", "Hale, John, 3rd", ""),
        ("Nestor, active 11th century", "Nestor", "active 11th century"),
    ],
)
def test_dates_are_found_in_a_label(label, name, dates):
    assert tuple(map(str, split_dates(label))) == (name, dates)


PIECES = (
    "Hale",
    "Гай",
    "Ю",
    "ь",
    "J",
    "al",
    "Jr",
    "1901",
    "ابن",
    "\u0301",
    ".",
    ",",
    " ",
    " ",
    ", ",
    "-",
    "(",
    ")",
    "--",
)
LABELS = st.lists(st.sampled_from(PIECES), max_size=9).map("".join)


@settings(max_examples=400, deadline=None, database=None, derandomize=True)
@given(st.sampled_from([HeadingKind.PERSON, HeadingKind.BODY, HeadingKind.WORK]), LABELS, LABELS, LABELS)
def test_any_text_gets_keys_and_a_verdict(kind, label, creator, other):
    keys = {*person_keys(read_name(label)), *term_keys(label), *work_keys(label)}
    assert all(key[1] == " " for key in keys)
    candidates = [Candidate(f"https://a.example/{at}", text, kind) for at, text in enumerate((label, other))]
    verdicts = match(
        Question(Heading(kind, label, label, creator=creator), find_neighbours=lambda: [other]), candidates
    )
    assert all(verdict.reason for verdict in verdicts)
    assert sum(verdict.decision == "accepted" for verdict in verdicts) <= 1
