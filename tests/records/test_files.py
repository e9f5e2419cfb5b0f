"""Archives, folders, standard input, and files that are refused."""

import gzip
import io
import pickle
import random
import tarfile
import zipfile

import pytest

from marcld.model.errors import InputError
from marcld.records import cutting, streams
from marcld.records.reading import batches, parse, read_records
from tests.records.samples import FORMATS, book, field, iso2709, outcomes, written

ONE, TWO = iso2709(book(1)), written("aleph", [book(2)])
UNIMARC_AUTHORITY = iso2709([field("0017"), field("100  ‡a20200101aukry50      ca0"), field("200 1‡aГай‡bО.")])


def zipped(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(members):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return data.getvalue()


ARCHIVES = {
    "gzip of two members": gzip.compress(ONE) + gzip.compress(iso2709(book(2))),
    "zip": zipped({"a": ONE, "folder/": b"", "folder/b": TWO}),
    "gzip in zip": zipped({"a": gzip.compress(ONE), "b": TWO}),
    "zip in gzip": gzip.compress(zipped({"a": ONE, "b": TWO})),
    "tar in gzip": gzip.compress(tarred({"a": ONE, "b": TWO})),
}


@pytest.mark.parametrize("data", ARCHIVES.values(), ids=ARCHIVES)
def test_archives_from_a_file_and_from_standard_input(read, data, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert outcomes(read(data)) == outcomes(read_records(["-"])) == ["1", "2"]


def test_members_that_are_not_marc_are_named_and_skipped(tmp_path):
    others = {
        "empty": b"",
        "notes.docx": zipped({"[Content_Types].xml": b""}),
        "readme": b"Hello",
        "uni": UNIMARC_AUTHORITY,
    }
    for name, content in {"a": ONE, **others, "z": TWO}.items():
        (tmp_path / name).write_bytes(content)
    messages = []
    assert outcomes(read_records([str(tmp_path)], on_skip=messages.append)) == ["1", "2"]
    assert [message.partition(" was skipped: ")[0] for message in messages] == [str(tmp_path / name) for name in others]


def test_a_damaged_member_is_a_failure_and_stops_nothing(read):
    assert outcomes(read(zipped({"a": gzip.compress(ONE)[:12], "b": TWO}))) == ["file_cut_off", "2"]


@pytest.mark.parametrize("name", FORMATS)
def test_a_cut_off_gzip_keeps_the_whole_records_before_the_cut(read, name):
    records = [[*book(number), field(f"500  ‡a{random.Random(number).random()}")] for number in range(200)]
    packed = gzip.compress(written(name, records))
    *kept, last = read(packed[: len(packed) * 3 // 4])
    assert len(kept) > 100
    assert [record.fields[:6] for record in kept] == records[: len(kept)]
    assert outcomes([last]) == ["file_cut_off"]


REFUSED = {
    "empty": (b"\xef\xbb\xbf \r\n", "is empty"),
    "prose": (b"Dear colleague,\nhere are the records.", "not MARC in any form"),
    "a report that quotes a field": (b"Errors\nin\nthe\nfile\n880 ## $a x\n", "not MARC in any form"),
    "a spreadsheet": ("Назва;Автор\nСтеп;Гай\n".encode(), "spreadsheet"),
    "a web page": (b"<!DOCTYPE html><html></html>", "web page"),
    "an OAI error": (b'<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>', "this reply has no"),
    "other JSON": (b"[" * 100_000, "JSON"),
    "PDF": (b"%PDF-1.7\n245 00 $a x", "PDF"),
    "Word": (zipped({"[Content_Types].xml": b""}), "Word"),
    "RAR": (b"Rar!\x1a\x07\x00" + ONE, "Unpack it"),
    "noise": (random.Random(1).randbytes(50_000), "not MARC"),
    "an empty zip": (zipped({}), "nothing in it"),
    "a cut-off zip": (zipped({"a": ONE})[:-30], "cannot be unpacked"),
    "UNIMARC authorities": (UNIMARC_AUTHORITY, "UNIMARC authority"),
    "UNIMARC authorities with a stub": (iso2709([field("0011")]) + UNIMARC_AUTHORITY * 2, "UNIMARC authority"),
    "UNIMARC authorities in a zip": (zipped({"a": UNIMARC_AUTHORITY}), "UNIMARC authority"),
    "UNIMARC authorities from Aleph": (b"000000001 100   L $$a20200101aukry50------ca0\n", "UNIMARC authority"),
}


@pytest.mark.parametrize(("data", "cause"), REFUSED.values(), ids=REFUSED)
def test_a_refusal_names_the_file_and_the_cause(read, data, cause):
    with pytest.raises(InputError, match=f"export: .*{cause}"):
        read(data)


@pytest.mark.parametrize("path", ["", "absent.mrc"])
def test_a_missing_file(path):
    with pytest.raises(InputError, match="no such file"):
        list(read_records([path]))


def test_a_unimarc_authority_among_marc21_costs_one_record(read):
    records = read(UNIMARC_AUTHORITY + ONE)
    assert (outcomes(records), records[0].identifier) == (["unimarc_authority", "1"], "7")


@pytest.mark.parametrize("name", FORMATS)
def test_records_do_not_depend_on_where_a_block_ends(read, name, monkeypatch):
    data = b"Export\n" + written(name, [book(number) for number in range(8)])
    expected = read(data)
    assert outcomes(expected) == list("01234567")
    for size in range(1, 400, 13):
        monkeypatch.setattr(streams, "HEAD_BYTES", 800 + size)
        monkeypatch.setattr(cutting, "BLOCK_BYTES", size)
        assert read(data) == expected


@pytest.mark.parametrize("name", FORMATS)
def test_the_first_batch_comes_before_the_file_is_read(name, monkeypatch):
    source = io.BytesIO((written(name, [book(1), book(2)]) + b"\n") * 20_000)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(source))
    assert outcomes(parse(next(batches("-", "", print))))[:2] == ["1", "2"]
    assert source.tell() < len(source.getvalue()) / 3


@pytest.mark.parametrize("name", ["iso2709", "lines"])
def test_a_worker_reads_the_same_records_from_the_file(tmp_path, name):
    (path := tmp_path / "export").write_bytes(b"Export\n" + written(name, [book(number) for number in range(600)]))
    found = list(batches(str(path), "", print))
    assert len(found) == 2
    for batch in found:
        sent = pickle.loads(pickle.dumps(batch.by_reference()))
        assert not sent.pieces
        assert list(parse(sent)) == list(parse(batch))
