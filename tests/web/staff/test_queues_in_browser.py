"""Each queue is worked through by its keys, and the public pages are asked what came of it."""

from contextlib import closing

import pytest

from marcld.catalog.workbench.deciding import Workbench

# A queue, what it marks in its first item, the keys that settle that, and a query that is true only afterwards.
ONE = "ASK {{ {0} ?x . {1} ?x }}"
CASES = {
    "work": (["south"], "s", ONE.format("work:3 bf:expressionOf", "work:4 bf:expressionOf")),
    "agent": (["1901-1988"], "s", ONE.format(*(f"work:{n} bf:contribution/bf:agent" for n in (12, 13)))),
    "subject": ([], "s", ONE.format("work:10 bf:subject", "work:11 bf:subject")),
    "record": ([], "s", "ASK { instance:10 ?same instance:11 }"),
    "match": (["1901-1988", "1950"], "2s", "ASK { ?agent ?is <http://viaf.org/viaf/2> }"),
}


class Tab:
    """A browser's page that fails the test on any complaint."""

    def __init__(self, page, address):
        self.page, self._address, self.complaints = page, address, []
        page.set_default_timeout(30_000)
        page.on("console", lambda message: self.complaints.append(message.text))
        page.on("pageerror", self.complaints.append)

    def open(self, path):
        self.page.goto(f"{self._address}/staff/{path}")

    def press(self, key):
        with self.page.expect_navigation():
            self.page.keyboard.press(key)

    def text(self, selector="main"):
        return self.page.locator(selector).first.inner_text()

    def length(self, queue):
        return int(self.text(f".rail a[href$='/{queue}'] .size"))


@pytest.fixture
def tab(browser, desk, request):
    with browser.new_context(**{"locale": "uk"} | getattr(request, "param", {})) as context:
        yield (found := Tab(context.new_page(), desk.base_url))
        assert found.complaints == []


def holds(desk, query):
    with closing(Workbench(desk.folder)) as bench:
        while bench.is_behind:
            bench.apply().result()
    return desk.get("/sparql", params={"query": query}).json()["boolean"]


def test_each_queue_of_pairs_is_settled_and_undone_by_keys(tab, desk):
    for number, (queue, (marked, keys, query)) in enumerate(CASES.items(), 1):
        tab.open("")
        tab.press(str(number))
        before, seen = tab.length(queue), tab.text(".sides")
        assert tab.page.locator(".sides:not(.minor) mark").all_inner_texts() == marked, queue
        assert not holds(desk, query), queue
        tab.page.keyboard.type(keys[:-1])
        tab.press(keys[-1])
        assert (tab.length(queue), holds(desk, query)) == (before - 1, True), queue
        tab.press("u")
        assert (tab.length(queue), tab.text(".sides"), holds(desk, query)) == (before, seen, False), queue


def test_like_items_are_skipped_previewed_and_settled_together(tab):
    tab.open("queue/work")
    assert "Mineral" in tab.text(".sides") and tab.text(".evidence mark") == "Відомості до назви різні."
    tab.press("n")
    assert "Water" in tab.text(".sides")
    tab.press("p")
    tab.press("l")
    assert tab.text("h1") == "2 подібні випадки"
    tab.press("d")
    assert tab.length("work") == 0
    tab.press("u")
    tab.press("l")
    tab.page.get_by_role("checkbox").first.uncheck()
    tab.press("d")
    assert tab.length("work") == 1 and "Mineral" in tab.text(".sides")


def test_links_are_pointed_and_refused_and_a_fix_is_edited(tab, desk):
    tab.open("queue/link")
    assert all(text in tab.text(".findings") for text in ("Перша стаття", "Друга стаття"))
    tab.page.keyboard.type("e000000020")
    tab.press("Enter")
    assert tab.page.locator(".after ins").all_inner_texts() == ["20", "20"]
    tab.press("s")
    assert tab.text("h1") == "Зв’язок веде до цього запису?"
    assert holds(desk, "ASK { work:23 bf:partOf work:20 }")
    tab.press("d")
    assert not holds(desk, "ASK { work:23 bf:partOf work:20 }")
    tab.open("queue/fix")
    tab.page.keyboard.type("e $g 5")
    tab.press("Enter")
    assert tab.length("fix") == tab.length("link") == 0
    with closing(Workbench(desk.folder)) as bench:
        assert [getattr(one.ruling, "fix", "") for one in bench.answers().values()] == [
            "773 0# $t Вісник $g С. 1-5 $w 20",
            "773 0# $t Вісник $g С. 6-9 $w 20",
            "",
            "773 0# $t Книга і мережа $w 20 $g 5",
        ]


def test_keys_work_in_a_cyrillic_layout_but_not_when_held_down(tab):
    tab.open("queue/work")
    event = {"key": "і", "code": "KeyS", "bubbles": True}
    tab.page.locator("main").dispatch_event("keydown", event | {"repeat": True})
    with tab.page.expect_navigation():
        tab.page.locator("main").dispatch_event("keydown", event | {"key": "в", "code": "KeyD"})
    assert tab.length("work") == 1 and "Різні твори" in tab.text(".last")


@pytest.mark.parametrize("tab", [{"java_script_enabled": False, "locale": "en"}], indirect=True)
def test_a_record_is_joined_and_a_queue_is_worked_without_javascript(tab, desk):
    page = tab.page
    tab.open("instance/12")
    page.get_by_role("link", name="Join to another work").click()
    page.locator("main").get_by_role("searchbox").fill("гори")
    tab.press("Enter")
    page.locator(".found").get_by_role("link", name="Гори").click()
    page.wait_for_url("**/staff/compare*")
    page.get_by_role("button", name="Same").focus()
    tab.press("Enter")
    assert "2 records" in tab.text()
    assert holds(desk, ONE.format("work:12 bf:expressionOf", "work:13 bf:expressionOf"))
    tab.open("queue/subject")
    for key in ("Tab", "Enter", "Tab", "Tab"):
        page.keyboard.press(key)
    tab.press("Enter")
    assert "Different subjects" in tab.text(".last")
    assert tab.text("h1") == "Subjects: nothing to decide"


@pytest.mark.parametrize("tab", [{"viewport": {"width": 360, "height": 640}}], indirect=True)
def test_the_pages_fit_a_phone(tab):
    for path in ("", "queue/match", "queue/link", "queue/fix", "findings", "instance/24"):
        tab.open(path)
        assert tab.page.evaluate("document.documentElement.scrollWidth") == 360, path
