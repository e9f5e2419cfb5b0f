"""Records and lists as references: by ДСТУ 8302:2015, and in RIS."""

from urllib.parse import quote

import pytest
import rispy

import marcld
from marcld.web.references import export
from marcld.web.references.lines import one_line
from tests.support import BASE, spelt_out
from tests.web.conftest import serving

# An online edition is cited by its own address.
ONLINE = quote("лісова пісня.pdf")
CASES = {
    "book": (
        "100 1# $a Дорош, Лідія Іванівна, $d 1950-\n245 10 $a Етика $h [Текст] : $b підручник /"
        " $c Л. І. Дорош ; за ред."
        " О. Гай.\n250 ## $a 2-ге вид.\n260 ## $a К. : $b Зразок, $c 2008.\n300 ## $a XII, 450, [2] с. : $b іл.\n"
        "490 0# $a Вища школа ; $v 3\n700 1# $a Гай, Олег, $e ред.\n020 ## $a 9789660000025 (опр.)\n852 ## $h 17 Д69",
        "Дорош Л. І. Етика : підручник / за ред. О. Гай. 2-ге вид. Київ : Зразок, 2008. 450 с. (Вища школа ; 3).",
    ),
    "two": (
        "100 1# $a Dale, Jean-Paul.\n245 10 $a Why? / $c by Jean-Paul Dale and Ann Roe, with notes by T. Fox.\n"
        "264 #1 $a [S.l.] : $b [s.n.], $c c1990.\n300 ## $a 80 pages\n700 1# $a Roe, Ann.\n700 1# $a Fox, Tom.",
        "Dale J.-P., Roe A. Why? / with notes by T. Fox. 1990. 80 p.",
    ),
    "four": (
        "245 00 $a Фізика / $c А. Бут, В. Гук, Д. Жук, К. Лис.\n260 ## $a Л., $c 2001\n"
        + "\n".join(f"700 1# $a {name}" for name in ("Бут, А.", "Гук, В.", "Жук, Д.", "Лис, К.")),
        "Фізика / А. Бут та ін. Л., 2001.",
    ),
    "others": (
        "008 2001 rus\n100 1# $a Бут, А.\n245 10 $a Химия / $c А. Бут [и др.] ; под ред. В. Гука",
        "Химия / А. Бут и др. ; под ред. В. Гука. 2001.",
    ),
    "verb": ("100 1# $a Roe, Ann\n245 10 $a Tales / $c told by Ann Roe ... [et al.]", "Tales / A. Roe et al."),
    "edited": (
        "245 00 $a Essays / $c Edited by Ann Roe.\n260 ## $a London : $b Sample, $c 1994\n700 1# $a Roe, Ann.",
        "Essays / Edited by Ann Roe. London : Sample, 1994.",
    ),
    "thesis": (
        "100 1# $a Гай, Олег\n245 10 $a Мова : $b автореф. дис. … канд. філол. наук : 10.02.01 /"
        " $c Гай Олег ; Зразк. ун-т.\n"
        "260 ## $a Київ, $c 2019.\n300 ## $a 20 с.\n502 ## $a Захищено 2019",
        "Гай О. Мова : автореф. дис. … канд. філол. наук : 10.02.01 / Зразк. ун-т. Київ, 2019. 20 с.",
    ),
    "degree": (
        "008 1968 eng\n100 1# $a Roe, Ann\n245 10 $a Birds\n502 ## $b Ph.D. $c Sample University",
        "Roe A. Birds : Ph.D. thesis / Sample University. 1968.",
    ),
    "serial1": (
        "LDR nas\n022 ## $a 0000-0019\n245 00 $a Вісник : $b наук. журн. / $c Зразк. ун-т.\n260 ##"
        " $a Київ, $c 1990-\n852 ## $h В-1",
        "Вісник : наук. журн. / Зразк. ун-т. Київ, 1990– .",
    ),
    "article": (
        "LDR nab\n100 1# $a Гай, Олег\n245 10 $a Мавка\n773 0# $d 2019 $g Т. 4, № 1. - С. 5-19 $w serial1\n"
        "024 7# $a 10.1000/1 $2 doi",
        "Гай О. Мавка. Вісник. 2019. Т. 4, № 1. С. 5–19. DOI: 10.1000/1.",
    ),
    "issue1": ("LDR nab\n245 00 $n № 2\n773 0# $t Вісник $g 2020, № 2 $w serial1", "Вісник. 2020. № 2."),
    "through": ("LDR naa\n245 00 $a Лукаш\n773 0# $g с. 7 $w issue1", "Лукаш. Вісник. 2020. № 2. С. 7."),
    "cited": (
        "LDR naa\n245 00 $a Тези\n773 0#"
        " $t Мова і час : матеріали конф. / Зразк. ун-т. – Одеса : Маяк, 2012. – С. 3–8.",
        "Тези. Мова і час : матеріали конф. / Зразк. ун-т. Одеса : Маяк, 2012. С. 3–8.",
    ),
    "english": (
        "LDR nab\n100 1# $a Roe, Ann\n245 10 $a Gases.\n773 0# $t J Phys Chem. 2019;12(3):45-67",
        "Roe A. Gases. J Phys Chem. 2019. Vol. 12, no. 3. P. 45–67.",
    ),
    "volume1": (
        "100 1# $a Франко, Іван\n245 10 $a Твори : $b у 2 т. $n Том 1, $p Поезії / $c Іван Франко.\n"
        "260 ## $a Київ : $b Зразок, $c 1981\n300 ## $a 300 с.",
        "Франко І. Твори : у 2 т. Київ : Зразок, 1981. Т. 1 : Поезії. 300 с.",
    ),
    "chapter": (
        "LDR naa\n100 1# $a Франко, Іван\n245 10 $a Мойсей\n773 0# $g С. 10-90 $w volume1",
        "Франко І. Мойсей. Твори : у 2 т. / І. Франко. Київ : Зразок, 1981. Т. 1 : Поезії. С. 10–90.",
    ),
    "script": (
        "008 1990 ukr\n100 1# $6 880-01 $a Stus, Vasylʹ\n245 10 $6 880-02 $a Palimpsesty\n880 1#"
        " $6 100-01 $a Стус, Василь\n"
        "880 10 $6 245-02 $a Палімпсести",
        "Стус В. Палімпсести. 1990.",
    ),
}


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("references")
    records = [
        sorted([f"001 {name}", *lines.split("\n")], key=lambda line: line[:3] != "LDR")
        for name, (lines, _) in CASES.items()
    ]
    (folder / "records.txt").write_text(spelt_out("\n\n".join(map("\n".join, records))), encoding="utf-8")
    with marcld.Catalog(folder / "catalog") as catalog:
        catalog.load(folder / "records.txt", base=BASE)
    with serving(folder / "catalog") as client:
        yield client


def entries(site, address):
    return rispy.loads(site.get(f"{address}{'&' if '?' in address else '?'}format=ris").text)


def numbers(site, address):
    return [entry["urls"][0].rpartition("/")[2] for entry in entries(site, address)]


@pytest.mark.parametrize("name", CASES)
def test_a_record_is_cited_by_dstu(library, name):
    assert library.get(f"/instance/{name}?format=dstu").text == f"{CASES[name][1]}\r\n"
    assert (
        library.page(f"/instance/{name}").xpath("//p[@class='reference']")[0].text_content().strip() == CASES[name][1]
    )


def test_ris_has_what_zotero_reads_for_each_type(library):
    def tags(name):
        lines = library.get(f"/instance/{name}?format=ris").text.split("\r\n")
        return "|".join(line.replace("  - ", " ") for line in lines if line[:2] not in ("", "UR", "ER"))

    assert tags("book") == (
        "TY BOOK|AU Дорош, Лідія Іванівна|A3 Гай, Олег|TI Етика : підручник|T2 Вища школа|PY 2008|SP 450|ET 2-ге вид."
        "|CY Київ|PB Зразок|M1 3|SN 9789660000025|CN 17 Д69"
    )
    assert tags("article") == (
        "TY JOUR|AU Гай, Олег|TI Мавка|T2 Вісник|PY 2019|VL 4|IS 1|SP 5|EP 19|SN 0000-0019|DO 10.1000/1|CN В-1"
    )
    assert tags("cited") == "TY CHAP|TI Тези|T2 Мова і час : матеріали конф.|PY 2012|SP 3|EP 8|CY Одеса|PB Маяк"
    assert tags("degree") == "TY THES|AU Roe, Ann|TI Birds|PY 1968|PB Sample University|M3 Ph.D. thesis|LA en"
    assert len(entries(library, "/instance/four")[0]["authors"]) == 4
    assert sorted(numbers(library, "/search")) == sorted(CASES)


def test_each_list_can_be_taken_away(site):
    assert numbers(site, "/instance/21?list=parts") == ["22", "23", "24"]
    assert numbers(site, "/instance/33?list=bound-volume") == ["33", "34"]
    assert sorted(numbers(site, site.link("/instance/4", "Лісова пісня"))) == sorted(["1", "2", "4", "5", ONLINE])
    assert numbers(site, site.link("/instance/23", "Каталогізація")) != []
    author = site.link("/instance/33", "Франко, Іван, 1856-1916")
    assert sorted(numbers(site, f"{author}?list=works")) == ["30", "31", "32", "33", "34"]
    assert numbers(site, "/search?q=лісова+пісня&language=eng") == ["4"]
    assert numbers(site, "/search?q=немаєтакого") == []
    assert site.get("/instance/1?list=parts&format=ris").status_code == 404
    for address in (author, "/search?q=франко", "/instance/21"):
        page = site.page(site.link(address, "This list as references (DSTU 8302, RIS)"))
        file = site.get(page.xpath("//a[.='RIS for Zotero']/@href")[0])
        assert len(rispy.loads(file.text)) == len(page.xpath("//li[@class='reference']")) > 1


def test_a_long_list_is_cut_and_says_so(site, monkeypatch):
    monkeypatch.setattr(export, "MOST_REFERENCES", 2)
    address = "/instance/21?list=parts&cut&format="
    assert "first 2 publications" in site.page(f"{address}references").xpath("//p[@class='notice']")[0].text
    lines = site.get(f"{address}dstu").text.splitlines()
    assert ([line[:2] for line in lines[:3]], "first 2" in lines[3]) == (["1.", "2.", ""], True)
    reply = site.get(f"{address}ris")
    assert len(rispy.loads(reply.text)) == 2
    assert reply.headers["content-disposition"] == 'attachment; filename="instance-21-parts-first-2.ris"'


def test_record_text_stays_text_and_what_is_withheld_stays_out(serve, tmp_path):
    def field(tag, text):
        return f'<datafield tag="{tag}" ind1="0" ind2="0"><subfield code="a">{text}</subfield></datafield>'

    title = "A&#10;ER  - &#13;&#10;TY  - BOOK\u2028L1  - x\x85&lt;script&gt;"
    fields = field("245", title) + field("520", "SECRET") + field("653", "a&#10;N1  - b")
    leader = "<leader>00000nam a2200000 i 4500</leader>"
    record = f'<record>{leader}<controlfield tag="001">я"; x=/1</controlfield>{fields}</record>'
    (tmp_path / "in.xml").write_text(
        f'<collection xmlns="http://www.loc.gov/MARC21/slim">{record}</collection>', encoding="utf-8"
    )
    (tmp_path / "marcld.toml").write_text(f'format = 2\nbase = "{BASE}"\nwithhold = ["520"]\n')
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(tmp_path / "in.xml", config=tmp_path / "marcld.toml")
    site = serve(tmp_path / "catalog")
    address = site.page("/search").xpath("//ol//a/@href")[0]
    reply = site.get(f"{address}?format=ris")
    assert [line[:2] for line in reply.text.splitlines()] == ["TY", "TI", "KW", "UR", "ER", ""]
    assert reply.headers["content-disposition"] == 'attachment; filename="instance-D1-8F-22-3B-20x-3D-2F1.ris"'
    assert len(site.get(f"{address}?format=dstu").text.splitlines()) == 1
    assert site.page(f"{address}?format=references").xpath("//script") == []
    assert one_line("a\r\nb\x0bc\x1ed\u2029e\u202ef") == "a b c d e f"
