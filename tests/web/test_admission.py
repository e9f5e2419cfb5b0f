import getpass
import json

import pytest
from starlette.requests import Request

from marcld.catalog.workbench.users import Users
from marcld.web.admission import Caller, Doorkeeper, TooSoon
from tests.web.conftest import serving

RECORD = "001 1\n245 00 $a Palimpsesty\n541 0# $a secretdonor"
OLENA = {"name": "Олена", "password": "довгий пароль"}
BROWSER = {"User-Agent": "Mozilla/5.0"}


@pytest.fixture(scope="module")
def open_site(example_folder):
    with serving(example_folder, staff=True) as client:
        yield client


@pytest.fixture
def guarded(serve, load_lines):
    Users(folder := load_lines(RECORD)).set_password(**OLENA)
    return serve(folder, staff=True)


@pytest.mark.parametrize(
    "headers",
    [
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site", "Origin": "http://127.0.0.1:1"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Referer": "http://other.example/page"},
        BROWSER,
        # A name that was pointed at this computer, and proxies that do and do not say what they are.
        {"Sec-Fetch-Site": "same-origin", "Host": "other.example", "Origin": "http://other.example"},
        {"Sec-Fetch-Site": "same-origin", "X-Forwarded-For": "192.0.2.1"},
        {"Sec-Fetch-Site": "same-origin", "Origin": "https://library.example"},
    ],
    ids=str,
)
def test_a_post_that_another_site_could_have_caused_is_refused(open_site, headers):
    assert open_site.post("/staff/logout", headers=headers).status_code == 403


def test_the_sites_own_pages_and_scripts_may_post(open_site):
    own = str(open_site.base_url)
    for headers in ({"Sec-Fetch-Site": "same-origin", "Origin": own}, {"Origin": own}, {"Referer": f"{own}/staff/"}):
        assert open_site.post("/staff/logout", headers=BROWSER | headers).status_code == 303
    assert open_site.post("/staff/logout").status_code == 303
    assert "frame-ancestors 'none'" in open_site.get("/staff/instance/1").headers["content-security-policy"]


def test_without_users_a_proxy_reaches_only_the_pages_that_explain(serve, load_lines):
    site = serve(load_lines(RECORD), staff=True)
    for headers in ({"Host": "cat.example"}, {"X-Forwarded-For": "192.0.2.1"}):
        assert "secretdonor" in site.get("/staff/instance/1", headers=headers).text
        assert "marcld users" in site.get("/staff/", headers=headers).text
        assert site.post("/staff/instance/1", headers=headers).status_code == 403


def test_without_users_only_loopback_has_a_name(tmp_path):
    def caller(server):
        scope = {"type": "http", "headers": [(b"host", b"localhost")], "server": (server, 80), "http_version": "1.1"}
        return Doorkeeper(Users(tmp_path)).caller(Request(scope), "https://cat.example/")

    assert (caller("127.0.0.1").name, caller("192.0.2.1")) == (getpass.getuser(), Caller())


def test_with_users_everyone_logs_in(guarded):
    assert guarded.get("/staff/instance/1?a=b").headers["location"].endswith("login?next=staff%2Finstance%2F1%3Fa%3Db")
    assert guarded.post("/staff/anything").headers["location"] == "/staff/login"
    assert "/staff/" not in guarded.get("/instance/1").text
    for wrong in ({"password": "інший пароль"}, {"name": "nobody"}):
        refused = guarded.post("/staff/login", data=OLENA | wrong)
        assert (refused.status_code, "is wrong" in refused.text, "set-cookie" in refused.headers) == (403, True, False)
        assert "%D0%BF%D0%B0%D1%80" not in refused.text
    assert guarded.post("/staff/login", data=OLENA, headers={"Origin": "https://other.example"}).status_code == 403
    accepted = guarded.post("/staff/login", data=OLENA | {"name": " олена", "next": "staff/instance/1"})
    assert (accepted.headers["location"], "HttpOnly" in accepted.headers["set-cookie"]) == ("/staff/instance/1", True)
    assert "secretdonor" in guarded.get("/staff/instance/1").text
    assert "/staff/" in guarded.get("/instance/1").text
    for elsewhere in ("//other.example", "https://other.example", "staff/..//other.example", "staff/\r\nA: b"):
        assert guarded.get("/staff/login", params={"next": elsewhere}).headers["location"] == "/staff/"
    cookie = accepted.headers["set-cookie"].partition(";")[0]
    guarded.post("/staff/logout")
    assert guarded.get("/staff/instance/1", headers={"Cookie": cookie}).status_code == 303


def test_a_new_password_ends_the_sessions_of_the_old(guarded):
    guarded.post("/staff/login", data=OLENA)
    Users(guarded.folder).set_password("Олена", "ще довший пароль")
    assert guarded.get("/staff/instance/1").status_code == 303


@pytest.mark.parametrize("text", ["", "[]", '{"format": 1, "users": []}', '{"format": 2, "users": {}}'])
def test_a_users_file_that_cannot_be_read_lets_nobody_in(serve, load_lines, text):
    site = serve(load_lines(RECORD), staff=True)
    (site.folder / "users.json").write_text(text)
    assert (site.get("/staff/instance/1").status_code, site.get("/instance/1").status_code) == (503, 200)


def test_retries_are_slowed(tmp_path):
    (users := Users(tmp_path)).set_password(**OLENA)
    assert json.loads((tmp_path / "users.json").read_bytes())["users"]["Олена"].startswith("$argon2id$")
    now, waits = 0.0, []
    admission = Doorkeeper(users, lambda: now)
    for number in range(5):
        assert admission.log_in("олена", "wrong", f"192.0.2.{number}") == ""
        if number >= 2:
            with pytest.raises(TooSoon) as refusal:
                admission.log_in(**OLENA, address="192.0.2.99")
            waits.append(refusal.value.seconds)
            now += waits[-1]
    assert waits == [2, 4, 8]
    assert admission.log_in(**OLENA, address="192.0.2.99")
