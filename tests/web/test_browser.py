import pytest

RECORDS = """
    001 1
    008 1911 ukr
    100 1# $a Коцюбинський, Михайло, $d 1864-1913
    245 10 $a Тіні забутих предків

    LDR naa
    001 2
    008 1981 eng
    041 1# $a eng $h ukr
    100 1# $a Коцюбинський, Михайло, $d 1864-1913
    240 10 $a Тіні забутих предків. $l English
    245 10 $a Shadows of forgotten ancestors
    773 0# $t Ukrainian stories $g p. 9-42 $w 3

    001 3
    245 00 $a Ukrainian stories
    """


def test_from_search_to_work_translation_host_and_query_without_javascript(browser, serve_lines):
    site = serve_lines(RECORDS)
    with browser.new_context(java_script_enabled=False, locale="en") as context:
        page = context.new_page()

        def arrive(kind, title):
            page.get_by_role("heading", level=1, name=title).wait_for()
            page.locator(".kind", has_text=kind).wait_for()

        page.goto(str(site.base_url))
        page.get_by_role("searchbox").fill("kotsiubynskyi tini")
        page.keyboard.press("Enter")
        page.locator(".results").get_by_role("link", name="Тіні забутих предків").first.click()
        arrive("Work", "Тіні забутих предків")
        page.get_by_role("heading", level=4).get_by_role("link", name="Shadows").click()
        arrive("Translation", "Shadows of forgotten ancestors")
        page.locator(".cards").get_by_role("link", name="Shadows").click()
        arrive("Article", "Shadows of forgotten ancestors")
        page.get_by_role("group", name="Connections").get_by_role("link", name="Ukrainian stories").click()
        arrive("Publication", "Ukrainian stories")
        assert "p. 9–42" in page.locator("ol.cards").inner_text()
        page.get_by_role("link", name="SPARQL query").click()
        page.get_by_role("textbox", name="Query").fill("SELECT ?part { work:3 bf:hasPart ?part }")
        page.get_by_role("button", name="Run").click()
        page.wait_for_url("**/sparql#results")
        assert page.get_by_role("cell").all_inner_texts() == ["work:2"]
        with page.expect_download() as download:
            page.get_by_role("button", name="CSV").click()
        assert download.value.path().read_text("utf-8-sig").split() == ["part", "https://cat.example/work/2"]


def test_pages_fit_a_phone_and_ask_nothing_of_other_hosts(browser, site):
    work, agent = (site.link("/instance/1", text) for text in ("Лісова пісня", "Українка, Леся, 1871-1913"))
    with browser.new_context(viewport={"width": 320, "height": 640}, locale="uk") as context:
        page, asked, complaints = context.new_page(), [], []
        page.on("request", lambda request: asked.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        for address in ("/", "/search?q=franko", work, agent, "/instance/21", "/sparql?ready=editions&work=1"):
            page.goto(f"{site.base_url}{address}")
            assert page.evaluate("document.documentElement.scrollWidth") == 320, address
        assert all(address.startswith(str(site.base_url)) for address in asked)
        assert complaints == []


def test_the_keyboard_skips_to_the_content(browser, site):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{site.base_url}/instance/1")
        for key in ("Tab", "Enter", "Tab"):
            page.keyboard.press(key)
        assert page.evaluate("document.activeElement.textContent") == "Українка, Леся, 1871-1913"


def test_a_reader_searches_narrows_pages_and_goes_back_on_a_phone(browser, serve_lines):
    books = (
        f"001 {at}\n008 {1960 + at} {'ukr' if at < 25 else 'pol'}\n100 1# $a Франко, Іван\n245 10 $a Повість {at}\n"
        "600 14 $a Франко, Іван $x Критика"
        for at in range(1, 31)
    )
    site = serve_lines("\n\n".join(books))
    with browser.new_context(viewport={"width": 320, "height": 568}, locale="uk", java_script_enabled=False) as context:
        page, expect = context.new_page(), pytest.importorskip("playwright.sync_api").expect
        titles, total = page.locator(".results > li > a"), page.locator("#results")
        page.goto(str(site.base_url))
        page.get_by_role("searchbox").fill("Івана Франка")
        page.get_by_role("button", name="Знайти").click()
        expect(total).to_have_text("30 творів")
        expect(page.locator(".panel")).to_have_count(2)
        expect(titles.first).to_be_in_viewport(ratio=1)
        page.get_by_role("link", name="Уточнити").click()
        expect(page.locator("#facet-language")).to_be_in_viewport()
        page.locator("#facet-language").get_by_role("link", name="Українська").click()
        expect(total).to_have_text("24 твори")
        page.get_by_role("link", name="найдавніші").click()
        expect(titles.first).to_have_text("Повість 1")
        page.get_by_role("link", name="Далі").click()
        expect(titles).to_have_text([f"Повість {at}" for at in range(21, 25)])
        page.get_by_role("textbox", name="Рік або роки").fill("1962-1963")
        page.get_by_role("button", name="Вибрати").click()
        expect(titles).to_have_text(["Повість 2", "Повість 3"])
        for first in ("Повість 21", "Повість 1", "Повість 24", "Повість 30"):
            page.go_back()
            expect(titles.first).to_have_text(first)


def test_axe_finds_no_serious_fault(browser, site):
    axe = pytest.importorskip("axe_playwright_python.sync_playwright", reason="axe is not installed").Axe()
    searches = ("q=Українки", "q=лісова пісян", "q=Мойсей аудіокнига", "language=ukr", "q=Франко&list=agents")
    agent = site.link("/instance/1", "Українка, Леся, 1871-1913")
    others = ("/", agent, f"{agent}?language=ukr")
    with browser.new_context(viewport={"width": 320, "height": 640}, locale="uk") as context:
        page, faults = context.new_page(), []
        for address in (*(f"/search?{query}" for query in searches), *others):
            page.goto(f"{site.base_url}{address}")
            assert page.evaluate("document.documentElement.scrollWidth") == 320, address
            found = axe.run(page).response["violations"]
            faults += [(address, one["id"]) for one in found if one["impact"] in ("serious", "critical")]
        assert faults == []
