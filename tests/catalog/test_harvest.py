"""Against a made-up OAI-PMH repository on loopback, and against recorded replies of real ones."""

import gzip
import io
import threading
import time
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest
from lxml import etree

import marcld
from marcld.catalog.folder import Folder
from marcld.catalog.load.harvests import into_catalog, into_file
from marcld.catalog.load.loading import Request
from marcld.client import HttpClient, ServiceError
from marcld.pipeline.options import Options
from marcld.records.harvesting import HarvestScope, harvest

SLIM = "http://www.loc.gov/MARC21/slim"
PAGE = 2


def koha(number, title, more=""):
    return f"""<m:record><m:leader>00000nam a2200000 i 4500</m:leader>{more}
        <m:datafield tag="245" ind1="0" ind2="0"><m:subfield code="a">{title}</m:subfield></m:datafield>
        <m:datafield tag="999" ind1=" " ind2=" "><m:subfield code="c">{number}</m:subfield></m:datafield></m:record>"""


class Repository(HTTPServer):
    """`trouble` sees each request's arguments, and may return a status and a body to send instead."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Answerer)
        self.url = f"http://127.0.0.1:{self.server_port}/oai.pl"
        self.now, self.records, self.asked = datetime(2025, 3, 1, 12, tzinfo=UTC), {}, []
        self.granularity, self.name = "YYYY-MM-DDThh:mm:ssZ", "KOHA-OAI:{}"
        self.formats = {"oai_dc": "urn:dc", "MARC21-xml": SLIM}
        # Further fields of each record.
        self.more = {}
        self.trouble = lambda arguments: None

    def put(self, number, title, collection="books"):
        """With no title, a deletion. A day then passes."""
        self.records[number] = (f"{self.now:%Y-%m-%dT%H:%M:%SZ}", collection, title)
        self.now += timedelta(days=1)

    def reply(self, body):
        return (
            f'<?xml version="1.0" encoding="UTF-8"?><OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" '
            f'xmlns:m="{SLIM}"><responseDate>{self.now:%Y-%m-%dT%H:%M:%SZ}</responseDate>{body}</OAI-PMH>'
        ).encode()

    def answer(self, verb, **arguments):
        if verb == "Identify":
            return f"<Identify><granularity>{self.granularity}</granularity></Identify>"
        if verb == "ListMetadataFormats":
            row = "<metadataFormat><metadataPrefix>{}</metadataPrefix><metadataNamespace>{}</metadataNamespace>"
            return f"<{verb}>{''.join(row.format(*one) + '</metadataFormat>' for one in self.formats.items())}</{verb}>"
        if "resumptionToken" in arguments:
            if len(arguments) > 1:
                return '<error code="badArgument"/>'
            since, until, wanted, start = arguments["resumptionToken"].split(" & ")[1:]
        elif arguments["metadataPrefix"] != "MARC21-xml":
            return '<error code="cannotDisseminateFormat">Not here.</error>'
        else:
            since, until, wanted, start = (*(arguments.get(name, "") for name in ("from", "until", "set")), 0)
        if since and len(since) != len(self.granularity):
            return '<error code="badArgument"/>'
        found = [
            (number, stamp, title)
            for number, (stamp, collection, title) in sorted(self.records.items())
            if since <= stamp <= (until or "9") and wanted in ("", collection)
        ]
        if not found:
            return '<error code="noRecordsMatch"/>'
        end = int(start) + PAGE
        token = " &amp; ".join(["a+b", since, until, wanted, str(end)]) if end < len(found) else ""
        records = "".join(self.record(*one) for one in found[int(start) : end])
        return f"<ListRecords>{records}<resumptionToken>{token}</resumptionToken></ListRecords>"

    def record(self, number, stamp, title):
        header = f"<identifier>{self.name.format(number)}</identifier><datestamp>{stamp}</datestamp></header>"
        if not title:
            return f"<record><header status='deleted'>{header}</record>"
        return f"<record><header>{header}<metadata>{koha(number, title, self.more.get(number, ''))}</metadata></record>"

    @property
    def lists(self):
        return [arguments for arguments in self.asked if "metadataPrefix" in arguments]


class Answerer(BaseHTTPRequestHandler):
    def do_GET(self):
        server, arguments = self.server, dict(parse_qsl(urlsplit(self.path).query))
        server.asked.append(arguments)
        status, body = server.trouble(arguments) or (200, server.reply(server.answer(**arguments)))
        self.send_response(status)
        self.send_header("Retry-After", "7")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def waits(monkeypatch):
    asked = []
    monkeypatch.setattr(time, "sleep", asked.append)
    return asked


@pytest.fixture
def repository(waits):
    with Repository() as server:
        for number in range(1, 6):
            server.put(number, f"Книга {number}")
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "catalog"


@pytest.fixture
def update(repository, folder):
    def harvested(request=None, source="", **selection):
        return into_catalog(HarvestScope(repository.url, **selection), Folder(folder), request or Request(), source)

    return harvested


def titles(folder):
    with marcld.Catalog(folder) as catalog:
        return {node["record"]: node["label"] for node in catalog.network().nodes.values()}


def on_later_pages(reply, times=1):
    left = iter(range(times))
    return lambda arguments: reply if "resumptionToken" in arguments and next(left, None) is not None else None


@pytest.mark.parametrize("granularity", ["YYYY-MM-DDThh:mm:ssZ", "YYYY-MM-DD"])
def test_a_catalogue_follows_the_repository(repository, update, folder, granularity):
    repository.granularity = granularity
    assert len(update()[1].added) == 5
    repository.put(2, "Нова назва")
    repository.put(3, None)
    repository.put(6, "Книга 6")
    found, summary = update()
    assert (found.records, found.deletions) == (2, 1)
    assert (summary.added, summary.changed, summary.removed) == (("6",), ("2",), ("3",))
    assert titles(folder) == {"1": "Книга 1", "2": "Нова назва", "4": "Книга 4", "5": "Книга 5", "6": "Книга 6"}
    assert update()[1] is None


def test_a_deletion_alone_removes_an_aleph_record_that_came_from_a_file(repository, update, folder, example):
    with marcld.Catalog(folder) as catalog:
        catalog.load(example, config=example.with_name("marcld.toml"))
    repository.name, repository.records = "oai:aleph.example:ZUB01-{:09}", {}
    repository.put(7, None)
    assert update()[1].removed == ("7",)


def test_each_selection_has_its_own_date(repository, update, folder):
    repository.put(8, "Карта", "maps")
    repository.put(9, "Ноти", "music")
    update(sets=("maps", "music", "empty"))
    assert set(titles(folder)) == {"8", "9"}
    assert len(update(sets=("books",))[1].added) == 5
    assert update(sets=("maps",), source="kpi")[1].added == ("KPI-8",)


def test_no_date_is_kept_that_would_leave_a_gap(repository, update, folder):
    assert update(until="2025-03-02")[1].added == ("1", "2")
    assert update()[1].added == ("3", "4", "5")
    repository.put(6, "Книга 6")
    repository.put(7, "Книга 7")
    assert update(since="2025-03-07")[1].added == ("7",)
    assert update(Request(dry_run=True))[1].added == ("6",)
    assert update()[1].added == ("6",)
    with marcld.Catalog(folder) as catalog:
        catalog.rollback()
    assert update()[1].added == ("6",)


def test_whole_removes_absent_records_within_the_limit(repository, update):
    update()
    del repository.records[4]
    with pytest.raises(marcld.InputError, match="--max-removed"):
        update(Request(whole=True))
    assert update(Request(whole=True, max_removed=20))[1].removed == ("4",)


def test_a_busy_repository_is_given_the_time_it_asks_for(repository, update, waits):
    repository.trouble = on_later_pages((503, b""), 2)
    assert update()[0].records == 5
    assert waits.count(7) == 2


def test_an_expired_token_restarts_the_list_and_the_later_version_wins(repository, update, folder):
    def expire(arguments):
        if "resumptionToken" in arguments and len(repository.lists) == 1:
            repository.put(1, "Змінена")
            return 422, repository.reply('<error code="badResumptionToken"/>')
        return None

    repository.trouble = expire
    assert update()[0].records == 5
    assert titles(folder)["1"] == "Змінена"


@pytest.mark.parametrize(
    ("status", "body", "cause"),
    [
        (500, None, "500"),
        (403, None, "403"),
        (200, None, "whole OAI-PMH reply"),
        (200, "<ListRecords><record><header><identifier>a:1</identifier></header><metadata>", "whole OAI-PMH reply"),
        (200, '<error code="badResumptionToken"/>', "refused its own"),
        (200, "<ListRecords><resumptionToken>again</resumptionToken></ListRecords>", "never end"),
        (200, "<ListRecords><record><header></header></record></ListRecords>", "no OAI identifier"),
    ],
)
def test_a_broken_harvest_changes_nothing_and_is_made_up_for(repository, update, folder, status, body, cause):
    update()
    before = titles(folder)
    for number in range(1, 6):
        repository.put(number, "Змінена")
    repository.trouble = on_later_pages((status, repository.reply(body) if body else b"<html>Sorry</html>"), 99)
    with pytest.raises(ServiceError, match=cause):
        update()
    assert titles(folder) == before
    repository.trouble = lambda arguments: None
    assert len(update()[1].changed) == 5


def test_a_damaged_record_does_not_cost_its_page(repository, update, folder):
    repository.put(1, "Tom & Jerry\x1b")
    repository.put(3, "</m:subfield></m:datafield><m:datafield>")
    assert update()[1].failed == 1
    assert titles(folder) == {"1": "Tom & Jerry", "2": "Книга 2", "4": "Книга 4", "5": "Книга 5"}


def test_a_repository_without_marc_says_what_it_has(repository, update, folder):
    repository.formats = {"oai_dc": "urn:dc"}
    with pytest.raises(ServiceError, match="only: oai_dc"):
        update()
    with pytest.raises(ServiceError, match="cannotDisseminateFormat: Not here"):
        update(prefix="marc21")
    assert not folder.exists()


def test_a_file_is_well_formed_and_a_state_file_makes_it_hold_only_changes(repository, tmp_path, folder):
    output, state = tmp_path / "night.xml.gz", str(tmp_path / "state.json")
    selection = HarvestScope(repository.url.replace("//", "//me:secret@"))
    with marcld.Catalog(folder) as catalog:
        into_file(selection, str(output), state, Options())
        assert len(etree.fromstring(gzip.decompress(output.read_bytes())).findall(f".//{{{SLIM}}}record")) == 5
        assert b"secret" not in gzip.decompress(output.read_bytes()) + (tmp_path / "state.json").read_bytes()
        catalog.load(output)
        repository.put(5, None)
        before = output.read_bytes()
        repository.trouble = lambda arguments: (404, b"")
        with pytest.raises(ServiceError):
            into_file(selection, str(output), state, Options())
        assert output.read_bytes() == before
        repository.trouble = lambda arguments: None
        assert into_file(selection, str(output), state, Options())[:2] == (0, 1)
        assert catalog.load(output).removed == ("5",)


@pytest.mark.parametrize(("text", "cause"), [('{"format": 2}', "Upgrade"), ("base = 1", "not a state file")])
def test_another_file_is_not_taken_for_the_state(repository, tmp_path, text, cause):
    (tmp_path / "state").write_text(text)
    with pytest.raises(marcld.MarcldError, match=cause):
        into_file(HarvestScope(repository.url), str(tmp_path / "out.xml"), str(tmp_path / "state"), Options())
    assert (tmp_path / "state").read_text() == text


@pytest.mark.parametrize(
    ("name", "status", "expected"),
    [
        ("listrecords-marcxml-dnb.xml", 200, (1, 0)),
        ("listrecords-deleted.xml", 200, (0, 1)),
        ("error-noRecordsMatch-200.xml", 200, (0, 0)),
        ("error-noRecordsMatch-422.xml", 422, (0, 0)),
    ],
)
def test_recorded_replies(repository, shared, name, status, expected):
    replies = {"Identify": (200, "identify.xml"), "ListRecords": (status, name)}

    def recorded(arguments):
        code, file = replies[arguments["verb"]]
        return code, (shared / "replies/oai-pmh" / file).read_bytes()

    repository.trouble, output = recorded, io.BytesIO()
    with HttpClient(repository.url) as client:
        found = harvest(HarvestScope(repository.url, "MARC21-xml"), output, client)
    assert found[:4] == (*expected, "2026-08-10T08:46:30Z", False)
    assert len(etree.fromstring(output.getvalue()).findall(".//{*}header")) == sum(expected)


def test_the_command(repository, run, folder, tmp_path):
    done = run("harvest", repository.url, "--catalog", folder, "--base", "https://cat.example/")
    assert (done.returncode, "5 added" in done.stderr) == (0, True)
    repository.asked.clear()
    for arguments, advice in [
        ((), "--catalog"),
        (("-o", tmp_path / "out.mrc"), ".xml"),
        (("--catalog", folder, "--from", "yesterday"), "not a date"),
        (("--catalog", folder, "--base", "no iri"), "base"),
    ]:
        refused = run("harvest", repository.url, *arguments)
        assert (refused.returncode, advice in refused.stderr) == (2, True)
    assert not repository.asked


def moved_from_aleph(old_number):
    return f"""<m:controlfield tag="005">20250301120000.0</m:controlfield>
        <m:datafield tag="035" ind1=" " ind2=" "><m:subfield code="a">(ZUB01){old_number:09}</m:subfield>
        </m:datafield>"""


@pytest.fixture(params=['new_id_prefix = "koha-"', ""])
def after_the_move(request, repository, folder, tmp_path):
    """Loads Koha's export, in which biblionumbers 1 to 5 were Aleph's 5 to 1. Gives the export and the settings."""
    repository.more = {number: moved_from_aleph(6 - number) for number in range(1, 6)}
    export, config = tmp_path / "export.xml", tmp_path / "marcld.toml"
    records = "".join(koha(number, f"Книга {number}", more) for number, more in repository.more.items())
    export.write_text(f'<m:collection xmlns:m="{SLIM}">{records}</m:collection>', encoding="utf-8")
    config.write_text(f'id_field = "035$a"\nid_prefix = "(ZUB01)"\n{request.param}')
    with marcld.Catalog(folder) as catalog:
        catalog.load(export, config=config)
    return export, config


def test_koha_deletes_by_biblionumber(after_the_move, repository, update, folder, tmp_path):
    (export, config), since = after_the_move, f"{repository.now:%Y-%m-%d}"
    repository.put(2, "")
    assert update(since=since)[1].removed == ("4",)
    assert update(since=since)[1].removed == ()
    with marcld.Catalog(folder) as catalog:
        assert catalog.load(export).skipped_by_reason == {"older": 1}
    assert sorted(titles(folder)) == ["1", "2", "3", "5"]

    into_file(HarvestScope(repository.url, since=since), str(tmp_path / "changes.xml"), None, Options())
    marcld.convert([export, tmp_path / "changes.xml"], tmp_path / "out.nt", config=config)
    assert "Книга 2" not in (tmp_path / "out.nt").read_text(encoding="utf-8")

    # An item that is shown again brings its record back, with the 005 that it had.
    repository.put(2, "Книга 2")
    assert update()[1].added == ("4",)


def test_a_duplicate_made_in_koha_comes_and_goes_alone(after_the_move, repository, update, folder):
    before, since = titles(folder), f"{repository.now:%Y-%m-%d}"
    repository.more[6] = moved_from_aleph(3)
    repository.put(6, "Копія")
    update(since=since)
    assert titles(folder).items() > before.items()
    repository.put(6, "")
    update()
    assert titles(folder) == before


def test_a_record_that_koha_cannot_send_is_not_absent(repository, update, folder):
    update()
    del repository.records[5]
    send = repository.record
    empty = "<m:record><m:leader>00000nam a2200000 i 4500</m:leader></m:record>"
    repository.record = lambda number, stamp, title: send(number, stamp, title).replace(koha(2, "Книга 2"), empty)
    summary = update(Request(whole=True, max_removed=100))[1]
    assert (summary.failed, summary.removed) == (1, ("5",))


def test_a_deletion_in_another_aleph_library_leaves_the_book(repository, update, folder, write_lines, tmp_path):
    (tmp_path / "marcld.toml").write_text('aleph_libraries = ["TST01", "TST10"]')
    books = write_lines("SYS 1\n245 00 $a Степ\n\nLDR nz-\nSYS 1\n150 ## $a Степ")
    with marcld.Catalog(folder) as catalog:
        catalog.load(books, config=tmp_path / "marcld.toml")
    repository.records, repository.name = {}, "oai:aleph:TST10-{:09}"
    repository.put(1, "")
    summary = update()[1]
    assert (summary.removed, summary.others) == ((), 1)


def serve_authorities(repository, *numbers):
    """Makes the repository one of terms, whose identifiers are those that it gave the books."""
    send = repository.record

    def record(number, stamp, title):
        term = (
            f'<m:record><m:leader>00000nz  a2200000n  4500</m:leader><m:controlfield tag="001">{number}'
            f'</m:controlfield><m:datafield tag="150" ind1=" " ind2=" "><m:subfield code="a">{title}</m:subfield>'
            "</m:datafield></m:record>"
        )
        return send(number, stamp, title).replace(koha(number, title), term)

    repository.records, repository.record = {}, record
    for number in numbers:
        repository.put(number, f"Тема {number}", "terms")


def terms_in(folder):
    with marcld.Catalog(folder) as catalog:
        rows = catalog.query("SELECT ?label { ?term <http://www.w3.org/2004/02/skos/core#prefLabel> ?label }")
        return sorted(str(row["label"]) for row in rows)


def test_authorities_are_harvested_and_their_deletions_spare_the_books(repository, update, folder):
    update(sets=("books",))
    serve_authorities(repository, 1, 2)
    repository.put(3, "", "terms")
    summary = update(sets=("terms",))[1]
    assert (summary.authorities, summary.removed, terms_in(folder)) == (2, (), ["Тема 1", "Тема 2"])
    repository.put(2, "", "terms")
    assert (update(sets=("terms",))[1].removed, terms_in(folder)) == ((), ["Тема 1"])
    repository.put(1, "", "books")
    assert (update(sets=("books",))[1].removed, terms_in(folder)) == (("1",), ["Тема 1"])


def test_a_set_s_name_tells_the_kind_of_its_first_deletion(repository, update, folder, write_lines):
    with marcld.Catalog(folder) as catalog:
        catalog.load(write_lines("245 00 $a Степ\n999 ## $c 7 $d 7\n\nLDR nz-\n001 7\n150 ## $a Степ"))
    repository.put(7, "", "AUTHORITIES")
    assert (update(sets=("AUTHORITIES",))[1].removed, terms_in(folder)) == ((), [])


def test_a_state_file_remembers_that_a_list_is_of_authorities(repository, tmp_path):
    output, state = tmp_path / "terms.xml", str(tmp_path / "state.json")
    serve_authorities(repository, 1)
    into_file(HarvestScope(repository.url), str(output), state, Options())
    repository.put(1, "")
    assert into_file(HarvestScope(repository.url), str(output), state, Options()).records == 0
    assert "KOHA-OAI:authority:1<" in output.read_text(encoding="utf-8")
