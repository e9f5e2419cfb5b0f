import re

from marcld.messages import say

RECORDS = """
    001 1
    100 1# $a Stus, Vasyl, $d 1938-1985
    245 10 $a Palimpsesty
    541 0# $a secretdonor
    650 #4 $a Poetry
    773 0# $w 2
    856 40 $u https://a.example/ $x secretnote
    CAT ## $a secretlogin

    001 2
    100 1# $a Secretauthor, A.
    245 10 $a Secrettitle
    STA ## $a SUPPRESSED

    001 3
    100 1# $a Stus, Vasyl, $d 1938-
    245 10 $a Palimpsesty
    """


def test_withheld_data_shows_only_on_staff_pages(serve, load_lines):
    site = serve(load_lines(RECORDS), staff=True)
    paths = re.findall("<loc>https://cat.example(.+?)</loc>", site.get("/sitemap.xml?page=1").text)
    public = [*paths, *(f"{path}?format=nt" for path in paths), "/instance/2", "/sparql?query=SELECT * {?s ?p ?o}"]
    for address in [*public, "/reconcile/suggest?prefix=secre"]:
        assert "secret" not in site.get(address).text.lower(), address
    for word in ("secretdonor", "secretnote", "secretlogin", "secrettitle", "secretauthor"):
        assert "Nothing was found" in site.get(f"/search?q={word}").text
    staff = site.get("/staff/instance/1")
    assert all(text in staff.text for text in ("secretdonor", "secretlogin", "link-deleted"))
    assert staff.headers["cache-control"] == "no-store"
    assert "access-control-allow-origin" not in staff.headers
    assert site.get("/staff/instance/1", headers={"Host": "other.example"}).status_code == 403


def test_staff_see_why_records_and_names_were_joined(serve, load_lines):
    site = serve(load_lines(RECORDS), staff=True)
    work, agent = (site.link("/instance/1", text) for text in ("Palimpsesty", "Stus, Vasyl, 1938-1985"))
    assert say("work.title-proper") in site.get(site.link(work, "Staff view")).text
    rows = [[cell.text_content() for cell in row][:2] for row in site.page(f"/staff{agent}").xpath("//tbody/tr")]
    assert ["Stus, Vasyl, 1938-", "The same name, with dates that agree."] in rows


def test_staff_pages_are_off_unless_asked_for(site):
    assert site.get("/staff/instance/1").status_code == 404
    assert "/staff/" not in site.get("/instance/1").text
