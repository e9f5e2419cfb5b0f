"""What the library's authority file adds to pages, search and `/reconcile`, and what it must not."""

import json

import pytest

import marcld
from tests.support import BASE, spelt_out
from tests.web.conftest import serving

RECORDS = """
    LDR nz-
    001 1
    150 ## $a Мости
    450 ## $a Віадуки
    550 ## $w g $a Споруди

    LDR nz-
    001 2
    150 ## $a Споруди

    LDR nz-
    001 3
    110 2# $a Інститут степу
    510 2# $w a $a Дослідна станція

    LDR nz-
    001 4
    110 2# $a Дослідна станція

    LDR nz-
    001 5
    100 1# $a Зоряна, Лада, $d 1984-
    400 1# $a Таємна, Оксана, $d 1984-

    LDR nz-
    001 6
    100 1# $a Прихований, Лев

    001 1
    100 1# $a Зоряна, Лада, $d 1984-
    245 10 $a Вірші.
    650 #4 $a Мости.
"""


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("authorities")
    (folder / "records.txt").write_text(spelt_out(RECORDS), encoding="utf-8")
    with marcld.Catalog(folder / "catalog") as catalog:
        catalog.load(folder / "records.txt", base=BASE)
    with serving(folder / "catalog") as client:
        client.follow_redirects = True
        yield client


def offered(library, text):
    reply = library.post("/reconcile", data={"queries": json.dumps({"q": {"query": text}})})
    return [one["name"] for one in reply.json()["q"]["result"]]


def test_references_are_shown_at_both_ends(library):
    assert library.facts("/authority/1")["Broader terms"] == ["Споруди"]
    assert library.facts("/authority/2")["Narrower terms"] == ["Мости"]
    assert library.facts("/authority/3")["Earlier names"] == ["Дослідна станція"]
    assert library.facts("/authority/4")["Later names"] == ["Інститут степу"]


def test_a_see_from_form_leads_to_its_heading(library):
    assert ["Віадуки"] in library.facts("/authority/1").values()
    assert library.link("/search?q=Віадуки", "Мости").startswith("/subject/")
    assert offered(library, "Віадуки") == ["Мости"]


def test_what_is_withheld_is_neither_shown_nor_found(library):
    assert "Таємна" not in library.page("/authority/5").text_content()
    assert "Зоряна" not in library.page("/search?q=Таємна").text_content()
    assert offered(library, "Таємна, Оксана") == offered(library, "Прихований, Лев") == []
    assert library.get("/authority/6").status_code == 404
