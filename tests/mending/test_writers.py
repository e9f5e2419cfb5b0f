"""Each writer against marcld's own reader, pymarc and yaz."""

import io
import logging
import shutil
import subprocess

import pymarc
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from marcld.model.config import Config
from marcld.model.errors import UsageError
from marcld.model.privacy import privacy
from marcld.model.record import Record, join_subfields
from marcld.records.formats.base import Encodings
from marcld.records.reading import FORMATS, read_records
from marcld.records.writing import UnwritableRecord, format_for, record_writer

LEADER = "00000nam a2200000 i 4500"
SUFFIXES = {"iso2709": "mrc", "marcxml": "xml", "aleph": "seq"}
DAMAGED = """\
000000007 FMT   L BK
000000007 LDR   L ^^^^^nam^a22^^^^^i^4500
000000007 008   L 200115s1987^^un^ukr^d
000000007 1001  L $$аСтус, Василь
000000007 24510 L $$a<<Die>> stille \x07Insel & <b>
000000007 500   L Без коду
000000007 501   L \n\
000000007 Z30-1 L $$5300021
"""

_words = st.text("aZ09 ^$<>&\"'#\\-їЖ\u0301\u0098\u009cد紅𝔸", max_size=12)
_values = st.one_of(_words, st.builds(lambda word, times: (word + "я") * times, _words, st.integers(100, 250)))
_subfields = st.lists(st.tuples(st.sampled_from("abz069L"), _values), max_size=3)
_fields = st.tuples(
    st.sampled_from(["100", "505", "880", "LKR", "Z30"]),
    st.builds(join_subfields, st.text(" 019", min_size=2, max_size=2), _subfields),
)
_records = st.builds(
    lambda number, fields: Record(LEADER, [("FMT", "BK"), ("001", " a 1"), *fields, ("SYS", f"{number:09}")]),
    st.integers(1, 999_999_999),
    st.lists(_fields, max_size=4),
)


def written(records, name):
    stream = io.BytesIO()
    with record_writer(stream, name) as writer:
        for record in records:
            writer.write(record)
    return stream.getvalue()


def is_beyond(name, record):
    contents = [content for _, content in record.fields]
    if name == "aleph":
        cut = [content for content in contents if len(content[2:].replace("\x1f", "$$").encode()) > 2000]
        has_lost_caret = any(part.rstrip(" \t").endswith("^") for one in cut for part in one[2:].split("\x1f")[:-1])
        return has_lost_caret or any("$$" in content or "\x1f9^" in content for content in contents)
    return name == "iso2709" and any(len(content.encode()) >= 9999 for content in contents)


@pytest.mark.parametrize("name", SUFFIXES)
@settings(derandomize=True, max_examples=120, deadline=None, database=None)
@given(record=_records)
def test_what_is_written_is_read_back_or_refused(name, record):
    if is_beyond(name, record):
        with pytest.raises(UnwritableRecord):
            written([record], name)
        return
    data = written([record], name)
    back = FORMATS[name].parse(data, Encodings(), privacy(Config()))
    # Spaces at the end of a line are no part of its field.
    fields = [(tag, content.rstrip(" ").ljust(2) if name == "aleph" else content) for tag, content in record.fields]
    assert (back.fields, back.leader[5:12], back.faults) == (fields, LEADER[5:12], [])
    if name == "aleph":
        assert max(len(line[18:]) for line in data.splitlines()) <= 2000


def test_an_aleph_file_comes_back_byte_for_byte_with_its_damage(example, tmp_path):
    source = tmp_path / "in.seq"
    source.write_bytes(example.read_bytes() + DAMAGED.encode())
    assert written(read_records([str(source)]), "aleph") == source.read_bytes()


def test_a_long_aleph_field_is_cut_at_a_space_and_between_subfields():
    record = Record(LEADER, [("505", "0 \x1fa" + "слово " * 200 + "\x1ft" + "я" * 990), ("SYS", "5")])
    lines = [line[18:] for line in written([record], "aleph").decode().splitlines()[1:]]
    assert [line[:9] for line in lines] == ["$$aслово ", "$$9^^$$aс", "$$9^$$tяя"]
    assert lines[0].endswith("слово^")


def test_a_record_with_no_system_number_gets_none_and_stays_apart(tmp_path):
    records = [Record(LEADER, [("001", name), ("245", "00\x1faСтеп")]) for name in ("a1", "a2")]
    (tmp_path / "out.seq").write_bytes(written(records, "aleph"))
    back = [dict(record.fields) for record in read_records([str(tmp_path / "out.seq")])]
    assert [(fields["001"], fields["SYS"]) for fields in back] == [("a1", "000000000"), ("a2", "000000000")]


@pytest.mark.parametrize(
    ("fields", "words"),
    [([("505", "0 \x1fa" + "я" * 5000)], "505 has 10,005 bytes"), ([("500", "  \x1fa" + "x" * 9000)] * 12, "99,999")],
)
def test_a_record_too_long_for_iso_2709_is_refused_whole(fields, words):
    stream = io.BytesIO()
    with record_writer(stream, "iso2709") as writer:
        with pytest.raises(UnwritableRecord, match=f"in.seq, record 3 .*{words}"):
            writer.write(Record(LEADER, fields, "in.seq", 3))
        writer.write(Record(LEADER, [("001", "next")]))
    assert [record["001"].data for record in pymarc.MARCReader(stream.getvalue())] == ["next"]


def test_the_suffix_names_the_format():
    assert [format_for(f"a.{suffix.upper()}") for suffix in SUFFIXES.values()] == list(SUFFIXES)
    with pytest.raises(UsageError, match=r"\.mrc"):
        format_for("a.ttl")


@pytest.fixture(params=["iso2709", "marcxml"])
def standard_file(request, example, tmp_path):
    """The example catalogue and a damaged record, and how many records that is."""
    (tmp_path / "in.seq").write_bytes(example.read_bytes() + DAMAGED.encode())
    records = list(read_records([str(tmp_path / "in.seq")]))
    path = tmp_path / f"out.{SUFFIXES[request.param]}"
    path.write_bytes(written(records, request.param))
    return path, len(records)


@pytest.mark.filterwarnings("error")
def test_pymarc_reads_the_output_without_complaint(standard_file, caplog):
    path, count = standard_file
    with caplog.at_level(logging.DEBUG), path.open("rb") as file:
        records = (
            pymarc.parse_xml_to_array(file, strict=True) if path.suffix == ".xml" else list(pymarc.MARCReader(file))
        )
    assert len(records) == count
    assert records[-1]["100"]["a"] == "Стус, Василь"
    assert records[-1]["008"].data == "200115s1987  un ukr d"
    assert not caplog.records


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="yaz is not installed")
def test_yaz_reads_the_output_without_complaint(standard_file):
    path, count = standard_file
    command = ["yaz-marcdump", "-i", "marcxml" if path.suffix == ".xml" else "marc", "-o", "marcxml", path]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    # yaz writes its complaints as comments.
    assert (result.stdout.count("<record>"), "<!--" in result.stdout, result.stderr) == (count, False, "")


def test_a_subfield_code_with_no_plain_meaning_does_not_cost_the_record():
    fields = [("001", "1"), ("880", "  \x1faניו יארק\x1fג1922")]
    assert (
        FORMATS["iso2709"].parse(written([Record(LEADER, fields)], "iso2709"), Encodings(), privacy(Config())).fields
        == fields
    )
