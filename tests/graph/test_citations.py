"""Hosts that are cited in words: what is read from a citation, which host it finds, and which stub it shares."""

import pytest

import marcld
from marcld.facts.links.citation import read_citation
from marcld.facts.record.field import Field
from marcld.model.record import SUBFIELD
from tests.support import BASE

BULLETIN = "Вісник Зразківського національного університету імені Лева Дороша"
HOSTS = {
    "philology": f"245 00 $a {BULLETIN}. $p Серія: Філологія $h [Текст] : $b зб. наук. пр.\n260 ## $a Харків",
    "philosophy": f"245 00 $a {BULLETIN}. $p Серія «Філософія»",
    "law": f"245 00 $a {BULLETIN}. $p Правознавство",
    "kyiv": "245 00 $a Наукові записки / $c Зразківський університет.\n260 ## $a К., $c 1996-",
    "teachers": "245 00 $a Наукові записки\n260 ## $a Чернігів\n710 2# $a Чернігівський держ. педагогічний ун-т",
    "history": "245 00 $a Український історичний журнал : $b науковий журнал",
    "society": "245 00 $a Записки Наукового товариства імені Шевченка",
    "academy": "245 00 $a Вісник НАН України\n710 2# $a Національна академія наук України",
    "farming": "245 00 $a Вісник сільськогосподарської науки",
    "outlook": "245 00 $a Наука і світогляд",
    "works": "245 00 $a Праці\n110 2# $a Одеський політехнічний інститут",
    "moscow": "245 00 $a Вестник Московского университета. $n Серия 8, $p История\n260 ## $a Москва",
    "physics": "245 00 $a Журнал экспериментальной и теоретической физики",
    "chemistry": "245 04 $a The journal of physical chemistry. $n A",
    "academies": "245 00 $a Proceedings of the National Academy of Sciences",
    "rights": "245 00 $a Право України",
    "school": "245 00 $a Вища школа",
    "colleges": "245 00 $a Известия высших учебных заведений. $p Физика",
    "soil": "245 00 $a Soil science",
    "waterways": "245 00 $a Texas waterways",
}
SHORT = "Вісн. Зразк. нац. ун-ту ім. Л. Дороша"
CITED = {
    f"{SHORT}. Сер.: Філологія. – $d 2019. – $g Вип. 80": "philology",
    f"{SHORT}. Серія : Філол. – Х., 2019. – № 3": "philology",
    f"{SHORT} : зб. наук. пр. – Харків, 2019. – Вип. 8. – (Серія «Філологія»)": "philology",
    f"{SHORT}. Філософія. 2019. Вип. 3. С. 5–9": "philosophy",
    "Вісн. Зразк. ун-ту. Сер. Філос.": "philosophy",
    "Вісник ЗНУ. Серія: Філологія": "philology",
    "Гай О. Стаття // Вісник ЗНУ ім. Дороша. Правознавство.– 2001.– №2": "law",
    f"{SHORT}. Сер.: Філ.": "",
    f"{SHORT}. Сер.: Хімія": "",
    f"{SHORT}. Сер.: Право.": "",
    f"{SHORT}. – 2019": "",
    f"{SHORT}. Сер.: Філологія. – Херсон, 2019": "",
    "Вісн. Зразк. нац. ун-ту ім. І. Дужого. Сер.: Філологія": "",
    "Вісн. Зразк. нац. техн. ун-ту. Сер.: Філологія": "",
    "Наук. зап. – Киев, 2012. – Вип. 9": "kyiv",
    "Наукові записки. Київ, 2012. Вип. 9. С. 3–8": "kyiv",
    "Наук. зап. Зразк. ун-ту. – 2012": "kyiv",
    "Наукові записки (Чернігів)": "teachers",
    "Наук. зап. / Черніг. держ. пед. ун-т. – 2012": "teachers",
    "Наук. зап. / Черніг. держ. педаг. ун-т": "teachers",
    "Наук. зап. / Зразк. педагог. ун-т": "",
    "Права України": "",
    "Вища шк. – 2009": "school",
    "Изв. вузов. Физика": "colleges",
    "Вестн. Моск. ун-та. Сер. 8 : История": "moscow",
    "Наукові записки / ЧДПУ": "teachers",
    "Наукові записки / ТНЕУ": "",
    "Наукові записки / Черніг. держ. технол. ун-т": "",
    "Наукові записки / Черніг. нац. ун-т": "",
    "Наукові записки. – Чернівці, 2012": "",
    "Наукові записки. – Кіровоград, 2012": "",
    "Наукові записки. – К., 1990": "",
    "Наукові записки / Зразк. ун-т. Серія: Історія. – К., 2012": "",
    "Наукові записки. – 2012": "",
    "Укр. іст. журн. – 2001. – № 2": "history",
    "Український історичний журн.": "history",
    "Укр. iст. журнал [Текст] : наук.-теорет. часопис": "history",
    "УІЖ. – 2001. – № 2": "history",
    "Укр. фіз. журн.": "",
    "Записки НТШ. – Львів, 1993. – Т. 225": "society",
    "Зап. Наук. т-ва ім. Т. Шевченка": "society",
    "Вісн. Нац. акад. наук України": "academy",
    "Вісн. НАН України": "academy",
    "Вісн. с.-г. науки": "farming",
    "Наука і світ. – 2012": "",
    "Пр. Одес. політехн. ін-ту": "works",
    "Вестн. Моск. ун-та. Сер. 8, История. – М., 1999. – № 4": "moscow",
    "Вестн. Моск. ун-та. Сер. 9, Филология": "",
    "ЖЭТФ. 1975. Т. 68, вып. 3": "physics",
    "Журн. эксперим. и теорет. физики": "physics",
    "J. Phys. Chem. A, vol. 12, no. 3 (1999), p. 5-9": "chemistry",
    "J Phys Chem A. 2019;12(3):45-67": "chemistry",
    "J. Phys. Chem. B": "",
    "Proc. Natl. Acad. Sci.": "academies",
    "Soil Sci.": "soil",
    "Texas water.": "",
}
READ = {
    "$t Наукові записки. – Кіровоград, 2012. – Вип. 105. – С. 33–38.": "Наукові записки|Кіровоград|2012|||105|33-38",
    "$t // Мова : журн. / Ін-т мови. — К. : Наука, 2012. — Т. II, № 1/2. — С. 5": "Мова|К.|2012|2||1/2|5",
    "$t Схід – Захід. Харків, 2005. Вип. 7. С. 1850–1860": "Схід – Захід|Харків|2005|||7|1850-1860",
    "$t Україна молода $d 2006 $g 7 лютого (ч. 23)": "Україна молода||2006|||23|",
    "$t Історія міст. – Львів, 2010. – Ч. 2. – С. 7": "Історія міст|Львів|2010||2||7",
    "$t Вісник $g № 1850, вип. 70 $d 2013": "Вісник||2013|1850||70|",
    "$t Census of population, 1990 $d 1992": "Census of population, 1990||1992||||",
    "$t Україна в 1917 році": "Україна в 1917 році||||||",
    "$t Nature 2019;12(3):45-67": "Nature||2019|12||3|45-67",
    "$t Dial. $d New York, 1928. $g 26 cm. vol. LXXXV, no. 6, p. 453-457.": "Dial|New York|1928|85||6|453-457",
    "$t Фіз. журн. – 2001. – 37, № 2. – С. 7–14": "Фіз. журн||2001|37||2|7-14",
    "$t Metro $d 1996- $q 24:4<235": "Metro|||24||4|235",
    "$t Tvar $g Roč. 5, č. 3 (1994), s. 12": "Tvar||1994|5||3|12",
}


def parts(*citations):
    return "\n\n".join(f"LDR naa\n001 {at}\n245 00 $a Стаття {at}\n773 0# {text}" for at, text in enumerate(citations))


@pytest.mark.parametrize(("subfields", "expected"), READ.items(), ids=list(READ))
def test_a_citation_is_read_into_its_parts(subfields, expected):
    cited = read_citation(Field("773", "0 " + subfields.replace("$", SUBFIELD)))
    assert "|".join([cited.name.title.rstrip("."), cited.name.place, *cited.location]) == expected


@pytest.mark.parametrize("rivals", [0, 230])
def test_a_citation_finds_its_host_and_no_other(convert_lines, rivals):
    hosts = [f"LDR nas\n001 {name}\n{fields}" for name, fields in HOSTS.items()]
    for number in range(rivals):
        town = "З" + "".join("бвгджклмнп"[int(digit)] for digit in f"{number:03}") + "ів"
        hosts.append(f"LDR nas\n001 b{number}\n245 00 $a Вісник {town}ського університету. $p Серія: Філософія")
        hosts.append(
            f"LDR nas\n001 n{number}\n245 00 $a Наукові записки / $c {town}ський інститут\n260 ## $a {town}, $c 1995-"
        )
    graph = convert_lines("\n\n".join([*hosts, parts(*(f"$t {text}" for text in CITED))]))
    found = {
        text: " ".join(host.rpartition("/")[2] for host in graph.values(f"w:{at} bf:partOf ?x"))
        for at, text in enumerate(CITED)
    }
    assert found == CITED


def test_a_title_that_could_be_anybodys_needs_its_body_or_town(convert_lines):
    hosts = ["LDR nas\n001 notes\n245 00 $a Наукові записки", "LDR nas\n001 works\n245 00 $a Праці\n260 ## $a Суми"]
    cited = parts("$t Наук. зап. / Ніжин. ун-т", "$t Наукові записки", "$t Праці / Сум. ін-т. – Суми, 2001")
    assert convert_lines("\n\n".join([*hosts, cited])).groups("bf:partOf") == ["1", "2"]


def test_the_finding_names_both_hosts_that_fit(check_lines):
    hosts = [f"LDR nas\n001 {name}\n{HOSTS[name]}" for name in ("philology", "philosophy")]
    (finding,) = check_lines("\n\n".join([*hosts, parts(f"$t {SHORT}. Сер.: Філ.")]))
    assert "philology, philosophy" in finding.message


def test_an_issue_with_a_record_of_its_own_is_the_host(convert_lines):
    issues = [f"001 v{number}\n245 00 $a Питання стародавньої історії. $n Вип. {number}" for number in (1, 2)]
    cited = parts("$t Питання стародав. історії. – Вип. 2. – С. 5", "$t Питання стародав. історії. – Вип. 3")
    assert convert_lines("\n\n".join([*issues, cited])).groups("bf:partOf") == ["0"]


def test_773_and_lkr_give_a_parts_numbers_alike(convert_lines):
    lkr = "SYS 7\nLKR $a ANA $b 9 $y 2019 $v Т. 5 $i 3 $k 5–11"
    graph = convert_lines(parts("$t Мова. – 2019. – Т. 5, № 3. – С. 5–11") + f"\n\n{lkr}")
    numbers = "marcld:year '2019'; marcld:volume '5'; marcld:issue '3'; marcld:pages '5-11'; marcld:order ?x"
    assert graph.holds(f"w:0 bf:relation [{numbers}] . w:7 bf:relation [{numbers}]")


def test_spellings_of_one_absent_host_share_the_fullest_ones_stub(convert_lines):
    graph = convert_lines(
        parts(
            "$t Укр. іст. журн. – 2001. – № 2",
            "$t Український історичний журнал $d Київ, 2003",
            "$t УІЖ",
            "$t Наукові записки. – Кіровоград, 2012",
            "$t Наук. зап. – Кропивницький, 2019. – Вип. 5",
            "$t Наукові записки. – Ніжин, 2012",
            "$t Наукові записки",
            "$g С. 5",
            "$g С. 6",
            "$w 404",
            "$w 404 $g № 2",
            "$w 405",
            "$t Право і вода : матеріали конф. – Київ, 2010",
            "$t Право і вода : матеріали конф. – Київ, 2011",
            "$w 404 $t Твори",
            "$w 404 $t Твори Лева Дороша",
            "$t Твори Л. Дороша",
        )
    )
    expected = ["0 1 2", "3 4", "5", "6", "7", "8", "10 14 15 16 9", "11", "12", "13"]
    assert graph.groups("bf:relation/bf:associatedResource") == sorted(expected)
    titles = graph.values("w:0 bf:relation/bf:associatedResource/bf:title/bf:mainTitle ?x")
    assert titles == {"Український історичний журнал"}


def test_a_stub_that_moves_leaves_its_iri_behind(convert_lines):
    stub = "w:0 bf:relation/bf:associatedResource ?x"
    (before,) = convert_lines(parts("$t Укр. іст. журн.")).values(stub)
    graph = convert_lines(parts("$t Укр. іст. журн.", "$t Український історичний журнал"))
    assert graph.holds(f"{stub} . <{before}> owl:sameAs ?x")


@pytest.mark.parametrize(
    ("link", "is_doubted"),
    [
        ("LKR $a ANA $b 2 $n Бібліотечний вісник", True),
        ("LKR $a ANA $b 2 $n Бібл. вісн.", True),
        ("LKR $a ANA $b 2 $n Бібліотечні зошити", False),
        ("LKR $a ANA $b 2 $n Дивіться в журналі", False),
        ("LKR $a UP $b 4 $n Твори", False),
        ("773 0# $w 4 $g Т. 2, с. 5", True),
        ("773 0# $w 4 $g Т. 1, с. 5", False),
        ("773 0# $w 4 $g Ч. 2", False),
    ],
)
def test_a_number_is_checked_against_the_words(check_lines, link, is_doubted):
    titles = {2: "Бібліотечні зошити", 3: "Бібліотечний вісник", 4: "Твори у двох томах. $n Т. 1", 5: "Твори"}
    hosts = [f"SYS {number}\n245 00 $a {title}" for number, title in titles.items()]
    findings = check_lines("\n\n".join([f"SYS 1\n245 00 $a Стаття\n{link}", *hosts]))
    assert [str(finding.code) for finding in findings] == (["link-title-mismatch"] if is_doubted else [])


@pytest.mark.parametrize("field", ["773 08 $i Bound with:", "787 08 $i Оправлено разом із:", "777 08 $i Приплетено к"])
def test_words_make_a_bound_with_and_no_part(convert_lines, field):
    graph = convert_lines(f"001 1\n{field} $w 2\n\n001 2\n245 00 $a Млини")
    assert graph.holds("i:1 rdau:P60237 i:2")
    assert not graph.holds("?part bf:partOf ?whole")


def test_an_update_equals_a_rebuild(cli, write_lines, tmp_path):
    """A fuller spelling comes, then the host, then its rival; then the part that owns the stub is corrected."""
    serial = "LDR nas\n001 {}\n245 00 $a Український {} журнал"
    part = "LDR naa\n001 {}\n245 00 $a Стаття\n773 0# $t {}"
    nights = [
        {"1": part.format(1, "Укр. філ. журн. – 2001. – № 2"), "2": part.format(2, "Укр. філ. журнал")},
        {"3": part.format(3, "Український філологічний журнал")},
        {"4": serial.format(4, "філологічний")},
        {"5": serial.format(5, "філософський")},
        {"2": part.format(2, "Інший журнал")},
    ]
    held = {f"b{number}": f"001 b{number}\n245 00 $a Книга {number}" for number in range(40)}
    cli("load", write_lines("\n\n".join(held.values())), "--catalog", "kept", "--base", BASE)
    for night in nights:
        held |= night
        cli("load", write_lines("\n\n".join(night.values())), "--catalog", "kept", "--replace", "2")
        marcld.convert(write_lines("\n\n".join(held.values())), tmp_path / "whole.nt", base=BASE)
        cli("export", "--catalog", "kept", "-o", "kept.nt")
        kept, whole = (set((tmp_path / name).read_text("utf-8").splitlines()) for name in ("kept.nt", "whole.nt"))
        assert kept == whole


def test_hosts_and_the_owner_of_a_stub_may_leave(cli, write_lines, tmp_path):
    held = {
        "1": "LDR naa\n001 1\n773 0# $t Укр. філ. журн. – 2001. – № 2",
        "2": "LDR naa\n001 2\n773 0# $t Укр. філол. журнал",
        "3": "LDR naa\n001 3\n773 0# $t Український філологічний журнал",
        "4": "LDR nas\n001 4\n245 00 $a Український філологічний журнал",
        "5": "LDR nas\n001 5\n245 00 $a Український філософський журнал",
        "6": "LDR naa\n001 6\n773 0# $t Укр. філол. журнал $w 404",
        "7": "LDR naa\n001 7\n773 0# $t Філологія $w 404",
        "8": "LDR naa\n001 8\n773 0# $w 404",
    } | {f"b{number}": f"001 b{number}\n245 00 $a Книга {number}" for number in range(40)}
    cli("load", write_lines("\n\n".join(held.values())), "--catalog", "kept", "--base", BASE)
    for gone in "45367":
        del held[gone]
        cli("load", write_lines(f"LDR das\n001 {gone}"), "--catalog", "kept")
        marcld.convert(write_lines("\n\n".join(held.values())), tmp_path / "whole.nt", base=BASE)
        cli("export", "--catalog", "kept", "-o", "kept.nt")
        kept, whole = (set((tmp_path / name).read_text("utf-8").splitlines()) for name in ("kept.nt", "whole.nt"))
        assert kept == whole
