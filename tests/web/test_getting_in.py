"""From the commands that start the workbench, through the login, to the download, as a cataloguer goes."""

import os
import re
import subprocess
import sys
from contextlib import closing, contextmanager
from zipfile import ZipFile

import httpx
import pytest

from marcld.catalog.reading import Reader
from marcld.catalog.workbench.deciding import Workbench, accepted_fix
from marcld.catalog.workbench.users import Users
from marcld.checks.findings import findings_of

RECORDS = """
    LDR nas
    001 1
    245 00 $a Вісник науки

    LDR naa
    001 2
    245 00 $a Стаття
    773 0# $t Вісник науки
    """


def accept_the_fix(folder):
    with closing(Reader(folder)) as reader, reader.snapshot() as snapshot, closing(Workbench(folder)) as bench:
        bench.decide([accepted_fix(one) for one in findings_of(snapshot.context, "en") if one.fix], "olena")


@contextmanager
def reviewing(folder, *arguments):
    """Runs `review` with a browser that only prints its address. Gives that, and what was said before."""
    command = [sys.executable, "-m", "marcld", "review", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=folder, env=os.environ | {"BROWSER": "echo opened %s"}, **pipes) as server:
        try:
            said = ""
            while (line := server.stdout.readline()) and not line.startswith("opened"):
                said += line
            assert re.fullmatch(r"opened http://127\.0\.0\.1:\d+/staff/\n", line), said
            yield line.split()[1], said
        finally:
            server.terminate()


@pytest.mark.skipif(os.name != "posix", reason="echo stands in for the browser")
def test_review_loads_serves_and_carries_on(write_lines, tmp_path):
    export = write_lines(RECORDS)
    with reviewing(tmp_path, export) as (address, said):
        assert "2 added" in said
        assert "Nothing is waiting" in httpx.get(f"{address}download", trust_env=False, timeout=120).text
        accept_the_fix(tmp_path / "marcld-catalog")
    with reviewing(tmp_path, export) as (address, said):
        assert ("Carrying on" in said, "0 added" in said) == (True, True)
        assert "Download for Koha" in httpx.get(f"{address}download", trust_env=False, timeout=120).text


def test_users_are_added_listed_and_removed(run, cli, load_lines):
    users = "users", "--catalog", (folder := load_lines(RECORDS))
    assert "Added Олена" in run(*users, "--add", "Олена", input="довгий пароль\r\n").stderr
    assert "at least 8" in run(*users, "--add", "Іван", input="short\n").stderr
    assert Users(folder).verified("Олена", "довгий пароль")
    load_lines(RECORDS.replace("Стаття", "Розвідка"), base="https://new.example/")
    assert cli(*users).stdout.split() == ["Олена"]
    assert "no users" in cli(*users, "--remove", "олена").stderr


def test_log_in_download_and_log_out_in_ukrainian_without_javascript(browser, serve, load_lines):
    accept_the_fix(folder := load_lines(RECORDS))
    Users(folder).set_password("Олена", "довгий пароль")
    site = serve(folder, staff=True)
    with browser.new_context(java_script_enabled=False, locale="uk") as context:
        page = context.new_page()
        page.goto(f"{site.base_url}/staff/download")
        page.get_by_label("Ім’я").fill("Олена")
        for password in ("не той пароль", "довгий пароль"):
            page.get_by_label("Пароль").fill(password)
            with page.expect_navigation():
                page.keyboard.press("Enter")
            assert page.get_by_text("Неправильне ім’я або пароль.").count() == (password != "довгий пароль")
        assert page.locator("ins").inner_text() == "+ 773 0# $t Вісник науки $w 1"
        with page.expect_download() as download:
            page.get_by_role("button", name="Koha").click()
        with ZipFile(download.value.path()) as archive:
            assert b"\x1fw1" in archive.read("corrected.mrc")
            assert b"\x1fw1" not in archive.read("corrected.undo.mrc")
        page.get_by_role("button", name="Вийти").click()
        page.wait_for_url("**/staff/login")
        page.goto(f"{site.base_url}/staff/download")
        assert page.get_by_role("heading", level=1).inner_text() == "Вхід для працівників"


def test_a_form_on_another_site_is_refused(browser, serve, load_lines):
    folder = load_lines(RECORDS)
    site, other = serve(folder, staff=True), serve(folder)
    with browser.new_context(locale="en") as context:
        page = context.new_page()
        page.goto(str(other.base_url))
        page.set_content(f'<form method="post" action="{site.base_url}/staff/logout"><button>Win</button></form>')
        with page.expect_navigation() as navigation:
            page.get_by_role("button").click()
        assert (navigation.value.status, "nothing was changed" in page.content()) == (403, True)
