"""The workbench's pages and forms, as a client with no scripts meets them."""

import re
from contextlib import closing
from urllib.parse import urlencode

import pytest
from lxml import html

import marcld
from marcld.catalog.workbench.deciding import Workbench
from marcld.model.decisions import WORK, Decision
from marcld.web.staff.differences import with_changes, with_other_words
from marcld.web.staff.sides import Column, Line, compared
from marcld.web.visit import FORM

PROXIED = {"X-Forwarded-For": "192.0.2.1"}


def text_of(page, path="//main"):
    return " ".join(" ".join(one.text_content() for one in page.xpath(path)).split())


def press(desk, page, words, **changed):
    """Sends the form of the first button with these words, and gives the page that follows."""
    page = desk.page(page) if isinstance(page, str) else page
    button = page.xpath("//button[starts-with(., $words)]", words=words)[0]
    form = next(button.iterancestors("form"))
    values = [(name, value) for name, value in form.form_values() if name not in changed]
    body = urlencode([*values, (button.get("name", "button"), button.get("value", "")), *changed.items()])
    reply = desk.post(form.action, content=body, headers={"Content-Type": FORM}, follow_redirects=True)
    assert reply.status_code == 200
    return html.fromstring(reply.text)


def figures(desk):
    tiles = desk.page("/staff/", follow_redirects=True).xpath("//ul[contains(@class, 'tiles')]//a")
    return {(one.findtext("span") or one[0].tail).strip(): int(one[0].text) for one in tiles if one[0].text != "0"}


def test_every_page_answers_in_ukrainian_and_keeps_text_as_text(desk):
    press(desk, "/staff/queue/fix", "Accept")
    waiting, seen = ["/staff/", "/staff/instance/12", "/staff/instance/30"], {"/staff/download"}
    kinds = set()
    while waiting:
        address = waiting.pop()
        # One page of each kind, by its path and the names of its parameters.
        path, _, query = address.partition("?")
        kind = (
            path if "/queue/" in path or "/like/" in path else path.split("/")[2],
            *sorted(
                part if part.startswith(("show", "about")) else part.partition("=")[0] for part in query.split("&")
            ),
        )
        if address in seen or (kind in kinds and "/instance/" not in address):
            continue
        seen.add(address)
        kinds.add(kind)
        page = desk.page(address, headers={"Accept-Language": "uk"})
        assert len(page.xpath("//script")) == 1, address
        assert "desk." not in page.text_content(), address
        waiting += [link for link in page.xpath("//a/@href") if link.startswith("/staff/") and "lang=" not in link]
    assert {kind[0] for kind in kinds} >= {"findings", "history", "compare", "find", "hub", "agent", "/staff/like/work"}


def test_the_overview_leads_to_what_is_new_and_what_was_fixed(desk, load_lines):
    queues = {"Works": 2, "Agents": 1, "Subjects": 1, "Duplicate records": 1, "Authority matches": 1}
    assert figures(desk) == queues | {"Links": 2, "Fixes": 1, "Errors": 3, "Notices": 1}
    press(desk, "/staff/queue/fix", "Accept")
    assert figures(desk)["Fix accepted"] == 1
    load_lines("""
        LDR naa
        001 24
        245 00 $a Четверта стаття
        773 0# $t Книга і мережа $w 20

        LDR naa
        001 25
        245 00 $a Нова стаття
        773 0# $t Вісник $w 99
        """)
    assert figures(desk) == queues | {"Links": 2, "Errors": 3, "Notices": 1, "New": 1, "Fixed": 1}
    for name, title, number in (("1 New", "Нова стаття", 25), ("1 Fixed", "Четверта стаття", 24)):
        assert desk.link(desk.link("/staff/", name), title) == f"/staff/instance/{number}"


def test_an_intended_finding_is_quiet_until_its_field_changes(desk, load_lines):
    assert "Intended" in text_of(press(desk, "/staff/instance/21", "It is intended"), "//*[@class='settle']")
    record = "LDR naa\n001 21\n245 00 $a Інша назва\n773 0# $t Вісник $g С. 1-{} $w 99"
    load_lines(record.format(5))
    assert (figures(desk)["Errors"], figures(desk)["Intended"]) == (2, 1)
    load_lines(record.format(6))
    assert figures(desk)["Errors"] == 3


def test_a_cause_that_has_grown_is_not_settled_unseen(desk, load_lines):
    page = desk.page("/staff/queue/link")
    load_lines("LDR naa\n001 25\n245 00 $a Нова стаття\n773 0# $t Вісник $w 99")
    page = press(desk, page, "It is intended")
    assert "has changed" in text_of(page) and "3 findings" in text_of(page)


def test_the_second_to_answer_is_told(desk):
    page = desk.page("/staff/queue/work")
    with closing(Workbench(desk.folder)) as bench:
        bench.decide([Decision(WORK, False, "3", "4")], "olena")
    told = text_of(press(desk, page, "Same"), "//*[@role='alert']")
    assert "olena" in told and "Different works" in told


def test_an_answer_about_two_groups_is_not_asked_again_of_their_other_members(desk, load_lines):
    book = "001 {}\n008 2001 ukr\n100 1# $a Ліс, Іван, $d 1901-\n245 10 $a Ріки степу\n"
    whole = book + "020 ## $a 9660300018\n260 ## $a Київ : $b Веселка, $c 2001\n300 ## $a 200 с.\n"
    load_lines("\n".join([whole.format(40), whole.format(41), book.format(42)]))
    assert (figures(desk)["Duplicate records"], figures(desk)["Agents"]) == (3, 1)
    assert "3 records" in text_of(desk.page("/staff/queue/record"))
    press(desk, "/staff/queue/record", "Different")
    press(desk, "/staff/queue/agent", "Different")
    assert (figures(desk)["Duplicate records"], figures(desk).get("Agents")) == (2, None)


def test_a_guessed_link_is_confirmed_with_its_fix_as_one_act(desk):
    page = press(desk, "/staff/queue/link?at=1", "Yes, this one")
    assert (figures(desk)["Links"], figures(desk)["Fixes"], figures(desk)["Fix accepted"]) == (1, 1, 1)
    assert "Does the link mean this record?" in text_of(press(desk, page, "Undo"))
    assert "Fix accepted" not in figures(desk)


def test_a_record_is_parted_from_its_work_and_a_name_from_its_agent(desk, load_lines):
    assert "Same title proper" in text_of(desk.page("/staff/instance/5"), "//*[@class='chain']")
    assert "No other record has this work" in text_of(press(desk, "/staff/instance/5", "Part from this work"))
    load_lines("001 14\n100 1# $a Ліс, Іван, $d 1901-\n245 10 $a Ріки")
    agent = desk.link("/instance/13", "Ліс, Іван, 1901-1988")
    assert desk.link("/instance/14", "Ліс, Іван, 1901-1988") == agent
    press(desk, "/staff/instance/14", "Part from this agent")
    assert desk.link("/instance/14", "Ліс, Іван, 1901-") != agent


def test_a_fix_that_is_no_field_and_a_target_that_is_hidden_are_refused(desk):
    assert "not a whole field" in text_of(press(desk, "/staff/queue/fix", "Accept", fix="20"))
    (form,) = desk.page("/staff/queue/link").xpath("//form[@action='/staff/relink']")
    reply = desk.get(form.action, params=dict(form.form_values(), target="30"), follow_redirects=True)
    assert "No public record has that number" in reply.text
    assert "Nothing has been decided" in desk.get("/staff/history").text


def test_candidates_stay_until_another_file_comes_and_refused_ones_stay_away(desk, doubts_folder, load_lines):
    load_lines("001 40\n100 1# $a Гай, Олена\n245 10 $a Нове")
    assert "3 records" in text_of(desk.page("/staff/queue/match"))
    press(desk, "/staff/queue/match", "None")
    with marcld.Catalog(desk.folder) as catalog:
        catalog.load(matches=doubts_folder.with_name("matches.csv"))
    assert "Authority matches" not in figures(desk)


def test_hidden_records_are_for_cataloguers_alone(desk):
    assert "Hidden from readers" in desk.get("/staff/find?q=000000030", follow_redirects=True).text
    assert desk.get("/staff/instance/30", headers=PROXIED).status_code == 404
    assert desk.page("/staff/work/24", headers=PROXIED).xpath("//form") == []


@pytest.mark.parametrize(
    ("one", "other", "shown"),
    [
        ("$a Кобзар : $b вибране", "$a КОБЗАР.", "вибране"),
        ("a <b> c", "$b a c", "b"),
        ("Peña, José", "Pena, Jose\u0301", "Peña"),
    ],
)
def test_only_words_that_differ_are_marked(one, other, shown):
    assert html.fromstring(f"<p>{with_other_words(one, other)}</p>").xpath("//mark/text()") == [shown]


def test_a_romanisation_is_no_difference_from_a_record_without_one():
    both = Column("1", {"title": [Line("$a Kobzar 1840", "245 10"), Line("$a Кобзар 1840", "880 10")]})
    (row,) = compared([both, Column("2", {"title": [Line("$a Кобзар 1860", "245 10")]})])
    assert [re.findall("<mark>(.*?)</mark>", shown) for _, shown in row.cells[0]] == [[], ["1840"]]


def test_a_change_is_marked_to_the_character():
    assert with_changes("a 1234 <b>", "a 1294 <b>") == ("a 12<del>3</del>4 &lt;b&gt;", "a 12<ins>9</ins>4 &lt;b&gt;")
