import base64
import gzip
import io
from email.utils import formatdate

import pytest

from marcld.client import HttpClient, ServiceError, require_success, transport
from marcld.model.errors import OutputError
from tests.resolvers.loopback import Reply, serving


class Clock:
    """Stands in for the client's `time`, so that waits are seen and not spent."""

    def __init__(self):
        self.now, self.waits, self.tick = 1000.0, [], 0

    def monotonic(self):
        self.now += self.tick
        return self.now

    def sleep(self, seconds):
        self.now += seconds
        self.waits += [seconds] * bool(seconds)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    monkeypatch.setattr(transport, "time", Clock())
    return transport.time


@pytest.fixture
def server():
    with serving() as running:
        yield running


@pytest.fixture
def client(server, tmp_path):
    with HttpClient(server.url, contact="бібліотека@library.example", cache=tmp_path / "replies.sqlite") as opened:
        yield opened


def test_it_names_itself_and_keeps_text_out_of_the_address(server, client):
    server.play({"ok": 1})
    assert client.get_json("find", params={"q": "Леся & co/#?+"}) == {"ok": 1}
    (request,) = server.requests
    assert (request.path, request.params) == ("/find", {"q": "Леся & co/#?+"})
    assert "+" not in request.target
    assert request.headers["User-Agent"].startswith("marcld/")
    assert "@library.example)" in request.headers["User-Agent"]


def test_a_reply_is_remembered_on_disk_and_costs_no_wait(server, tmp_path, clock):
    server.play(lambda request: [request.params or request.form])
    for _ in range(2):
        with HttpClient(server.url, cache=tmp_path / "c.sqlite", seconds_between_requests=3) as client:
            assert client.get_json(params={"q": "a"}) == [{"q": "a"}]
            assert client.post_json(form={"q": "б"}) == [{"q": "б"}]
            assert client.post_json(form={"q": "в"}) == [{"q": "в"}]
    assert len(server.requests) == 3
    assert clock.waits == [3, 3]


def test_a_compressed_reply_is_read_and_remembered(server, client):
    server.play(Reply(gzip.compress(b"[1]"), headers={"Content-Encoding": "gzip"}))
    assert [client.get_json(), client.get_json()] == [[1], [1]]
    assert len(server.requests) == 1


def test_request_is_never_cached_and_leaves_the_status_to_the_caller(server, client):
    server.play({"n": 1}, Reply(b"no such graph", 404))
    assert client.request("GET").json() == {"n": 1}
    response = client.request("GET")
    with pytest.raises(ServiceError, match="404 Not Found: no such graph"):
        require_success(response)


def test_a_retried_body_is_sent_whole_with_its_login(server, client):
    server.play(Reply(status=503), Reply(status=201))
    response = client.request("PUT", data=io.BytesIO(b"<a> <b> <c> ."), auth=("admin", "пароль"))
    assert response.status_code == 201
    assert [request.body for request in server.requests] == [b"<a> <b> <c> ."] * 2
    assert base64.b64decode(server.requests[1].headers["Authorization"].split()[1]).decode() == "admin:пароль"


@pytest.mark.parametrize("method", ["PUT", "POST"])
@pytest.mark.parametrize("status", [301, 302, 303])
def test_a_redirect_that_drops_the_body_does_not_pass_for_success(server, client, method, status):
    server.play(Reply(status=status, headers={"Location": server.url + "login"}), Reply())
    with pytest.raises(ServiceError, match=rf"{status} .* to .*/login"):
        require_success(client.request(method, data=b"x"))


@pytest.mark.parametrize("status", [307, 308])
def test_a_post_is_repeated_at_the_new_address(server, client, status):
    moved = Reply(status=status, headers={"Location": "/new"})
    server.play(lambda request: [request.method, request.body.decode()] if request.path == "/new" else moved)
    assert client.request("PUT", data=io.BytesIO(b"<a> <b> <c> .")).json() == ["PUT", "<a> <b> <c> ."]
    assert [client.post_json(form={"q": text}) for text in "aba"] == [["POST", f"q={text}"] for text in "aba"]
    assert len(server.requests) == 6


def test_a_login_does_not_follow_a_redirect_to_another_server(server, client):
    with serving() as other:
        server.play(Reply(status=307, headers={"Location": other.url}))
        client.request("POST", data=b"x", auth=("admin", "secret"))
    assert "Authorization" not in other.requests[0].headers


def test_a_redirected_reply_that_its_reader_rejects_is_forgotten(server, client):
    moved = Reply(status=308, headers={"Location": "/new"})
    server.play(moved, {"error": "busy"}, moved, {"hits": []})
    with pytest.raises(KeyError), client.forgetting_on_error():
        client.post_json(form={"q": "a"})["hits"]
    assert client.post_json(form={"q": "a"}) == {"hits": []}


@pytest.mark.parametrize(("header", "waits"), [("7", [7]), ("soon", [1]), (formatdate(0, usegmt=True), [])])
def test_retry_after_is_obeyed(server, client, clock, header, waits):
    server.play(Reply(status=429, headers={"Retry-After": header}), [1])
    assert client.get_json() == [1]
    assert clock.waits == waits


def test_a_long_retry_after_ends_the_asking(server, client):
    server.play(Reply(status=429, headers={"Retry-After": "3600"}))
    with pytest.raises(ServiceError, match="60 minutes") as raised:
        client.get_json()
    assert raised.value.is_refusal
    assert len(server.requests) == 1


def test_retries_back_off_and_keep_the_pace(server, clock):
    server.play(Reply(status=500))
    with pytest.raises(ServiceError, match="500"):
        HttpClient(server.url, seconds_between_requests=3).request("GET")
    assert clock.waits == [3, 3, 4]


FAULTS = {
    "500": (Reply(status=500), "answered 500"),
    "403": (Reply(b"<html>", 403), "answered 403"),
    "web page": (b"<html>Maintenance</html>", "other than JSON"),
    "cut off": (Reply(b"[1]", headers={"Content-Length": 99}), "broke off"),
    "bad gzip": (Reply(b"[1]", headers={"Content-Encoding": "gzip"}), "damaged"),
    "circle": (Reply(status=302, headers={"Location": "/"}), "circle"),
}


@pytest.mark.parametrize(("reply", "words"), FAULTS.values(), ids=FAULTS.keys())
def test_a_fault_is_named_and_not_remembered(server, client, reply, words):
    server.play(reply)
    with pytest.raises(ServiceError, match=words):
        client.get_json()
    server.play([2])
    assert client.get_json() == [2]


def test_a_reply_that_its_reader_rejects_is_forgotten(server, client):
    server.play({"error": "busy"}, {"hits": []})
    with pytest.raises(KeyError), client.forgetting_on_error():
        client.get_json()["hits"]
    assert client.get_json() == {"hits": []}


def test_the_size_limit_counts_unpacked_bytes(server, client):
    server.play(Reply(gzip.compress(b" " * 100_000), headers={"Content-Encoding": "gzip"}))
    assert len(client.request("GET", limit=100_000).content) == 100_000
    with pytest.raises(ServiceError, match="limit of 99,999 bytes"):
        client.request("GET", limit=99_999)


def test_silence_and_a_trickle_both_time_out(server, clock):
    server.play(Reply(stalled=True), b" " * 1_000_000)
    with pytest.raises(ServiceError, match=r"did not answer within 0\.2 seconds"):
        HttpClient(server.url, timeout=0.2, retries=0).request("GET")
    clock.tick = 100
    with pytest.raises(ServiceError, match="had not finished"):
        HttpClient(server.url).request("GET")


def test_messages_show_no_login_or_query(server):
    server.play(Reply(status=500))
    with pytest.raises(ServiceError) as raised:
        HttpClient(server.url.replace("//", "//me:secret@") + "?key=secret").request("GET")
    assert "secret" not in str(raised.value)


def test_what_is_no_address_is_named():
    with pytest.raises(ServiceError, match="catalogue is not a web address"):
        HttpClient("catalogue").request("GET")


def test_a_damaged_cache_is_named(server, tmp_path):
    (tmp_path / "c.sqlite").write_bytes(b"not a database" * 100)
    with pytest.raises(OutputError, match="safe to delete"):
        HttpClient(server.url, cache=tmp_path / "c.sqlite").get_json()
