"""Published and stored keys never move. Every value here is what release 1 gave."""

import pytest

from marcld.model import keys
from marcld.model.decisions import Decision
from marcld.model.facts import HeadingForm
from tests.support import BASE

GAI = "100 1# $a Гай, Олена, $d 1950-\n"
TITLE = GAI + "245 10 $a Степові криниці"
WORK = "700 12 $a Гай, Олена, $d 1950- $t Степ $0 http://id.loc.gov/authorities/names/n{}"
# Each case is a list of records, numbered from 1.
CASES = {
    "a title and subtitle": [TITLE + " : $b вода і люди"],
    "no creator": ["245 00 $a Вода степу\n700 1# $a Гай, Олена, $e ред."],
    "a translation": [
        GAI + "240 10 $a Степ. $l English\n245 10 $a Steppe\n041 1# $a eng $h ukr\n700 1# $a Rich, Vera, $4 trl"
    ],
    "a supplied title": ["245 00 $a [Листівка]"],
    "a selection": [GAI + "245 10 $a Вибрані твори\n260 ## $a Київ : $b Дніпро, $c 1990\n300 ## $a 212 с."],
    "a volume": [TITLE + "\n250 ## $a Т. 2"],
    "a grade": [TITLE + "\n250 ## $a 5 клас"],
    "an abstract": [TITLE + " : $b автореф. дис.", TITLE + " : $b автореф. дис.\n240 10 $a Криниці"],
    "an adaptation": [TITLE + " / $c retold by V. Rich", TITLE + " / $c retold by V. Rich\n240 10 $a Криниці"],
    "a year's report": ["008 1990 eng\n110 2# $a State Survey\n245 10 $a Annual report\n250 ## $a Suppl. 2"],
    "a map": ["LDR nem\n110 2# $a State Survey\n245 10 $a Adams County soils\n034 1# $a a $d W0900000 $e W0890000"],
    "namesake records": [TITLE + " : $b роман", TITLE + " : $b п'єса"],
    "namesake series": [f"440 #0 $a Бібліотека степу $x {issn}" for issn in ("0028-0836", "0036-8075", "")],
    "namesake works": [WORK.format(number) for number in (79000001, 79000002, 79000003)],
    "namesake works in two scripts": [
        f"700 12 $6 880-01 $a Hai, Olena $t Poems. $k Selections. $l English $0 (XX){number}\n"
        "880 12 $6 700-01 $a Гай, Олена $t Поезії"
        for number in (1, 2)
    ],
    "namesake agents": [f"100 1# $a Гай, Олена $0 (DE-588){number}" for number in (1001, 1002)],
    "subjects": ["650 #0 $a Wells $z Ukraine\n610 10 $a Ukraine. $b Rada\n611 20 $a Congress $d (1990)"],
    "fields and links": [
        TITLE + "\n500 ## $6 880-01 $a Dar\n880 ## $6 500-01 $a Дар\n773 0# $w 2\n852 ## $a НБ $p 0001",
        "245 00 $a Степ",
    ],
}
PUBLISHED = {
    "a title and subtitle": ("hub/6218e7e0eb0bcdbe hub/c132c469ee096ea9"),
    "no creator": ("hub/75aa59ed4abc037e hub/cd3aa45bd2b2ed12"),
    "a translation": ("hub/416269304a3e5843 hub/fa508fdf3256449e"),
    "a supplied title": ("hub/75c68cda212fb888 hub/cd7fb7bfd32f9bbf"),
    "a selection": ("hub/548c82b75b8d42c2 hub/8494a4c19a2d0eb8"),
    "a volume": ("hub/a60e4a560e2bb98f hub/cbd805908a59c0ca"),
    "a grade": ("hub/91764332716925b0 hub/d340c9e4bbc3ef3f"),
    "an abstract": ("hub/255d9de4282f791c hub/dd22b305a54e3be9"),
    "an adaptation": ("hub/1345890425d102e9 hub/5eee9dacd90f6c2d"),
    "a year's report": ("hub/0b866ae125c3fa89 hub/ab569f20a5dba52f"),
    "a map": ("hub/2bdbd3e94c2f5e25 hub/971a183693e06f59"),
    "namesake records": ("hub/3fd8f7ff7b0ef6d0 hub/5311bffd58af4e72 hub/8a3f4661b2303a78 hub/fdd4eb8e27797315"),
    "namesake series": (
        "hub/1cfeafa467326f2b hub/2077aa712bfa70dd hub/25d784e806da0ef0 hub/2d4ab570cdce7f90 "
        "hub/75c68cda212fb888 hub/a2a103d2818e3017 hub/c64c473d063cdf45 hub/cd7fb7bfd32f9bbf "
        "hub/eea46c6f1d809853"
    ),
    "namesake works": (
        "hub/00320356bae734ca hub/1cfeafa467326f2b hub/25d784e806da0ef0 hub/2d4ab570cdce7f90 "
        "hub/4ee214225804ddc6 hub/75c68cda212fb888 hub/a2a103d2818e3017 hub/cd7fb7bfd32f9bbf "
        "hub/fa508fdf3256449e"
    ),
    "namesake works in two scripts": (
        "hub/1cfeafa467326f2b hub/4c351837897c6cbb hub/75c68cda212fb888 hub/80872014118895ae "
        "hub/a2a103d2818e3017 hub/cd7fb7bfd32f9bbf"
    ),
    "namesake agents": ("agent/41ffb4b405f03c29 agent/5754db674ca1765b"),
    "subjects": (
        "agent/3a9a55306d5af306 agent/f539b65a0a3f00e8 subject/3990d08bcbe617d1 subject/6baea14a0210a1d2 "
        "subject/ad41afdeacad8bb8"
    ),
    "fields and links": (
        "instance/1#f500-f43bcd53 instance/1#item-1242cf84 instance/1#title-63c53ede "
        "instance/2#title-7082d870 work/1#contribution-ed8ae668 work/1#link-c3a17d78 work/1#title-63c53ede "
        "work/2#title-7082d870"
    ),
}


def numbered(records):
    return "\n\n".join(f"001 {number}\n{record}" for number, record in enumerate(records, 1))


def minted(graph):
    iris = graph.values(f"?x a [] FILTER regex(str(?x), '^{BASE}[^#]+$|-[0-9a-f]{{6,8}}$')")
    return {iri.removeprefix(BASE) for iri in iris}


@pytest.mark.parametrize("name", CASES)
def test_iris(convert_lines, name):
    assert minted(convert_lines(numbered(CASES[name]))) >= set(PUBLISHED[name].split())


def test_a_record_with_no_id(convert_lines):
    assert convert_lines(TITLE).values("?x a bf:Instance") == {BASE + "instance/ec44ee5622a8e0af"}


def test_keys_in_files():
    person = HeadingForm("person", (("Франко, Іван", ""),), ("франко іван",), "1856-1916")
    assert keys.match_key(person, []) == "h5ba6228a5b58f8c7"
    assert keys.decision_key(Decision("agent", False, "Гай, Олена <(XX)1>", "O'Hai")) == "decision 293a8b6ab8123f97"
    assert keys.finding_key("1", "link-dangling", "404") == "fad6b40a9e858a1cb"
