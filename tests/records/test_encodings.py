import re
import unicodedata

import pytest

import marcld
from marcld.model.errors import UsageError
from marcld.records.formats.marc8 import decode_marc8
from tests.records.samples import LEADER, TEXT_FORMATS, book, faults, field, iso2709, shown, written

SAYS_MARC8 = LEADER.replace(" a22", "  22")

MARC8 = {
    "marks precede their letter": (b"Soci\xe2et\xe2e \xa1\xe2od\xe2z", "Société Łódź"),
    "two marks": (b"Vi\xf2\xe3et", "Việt"),
    "a tie": (b"\xebI\xecUri\xe6i", "I\u0361Uriĭ"),
    "Cyrillic with spaces": (b"\x1b(NwOR I KOT\x1b(B.", "Вор и кот."),
    "Ukrainian letters in the upper half": (b"\x1b)Q\x1b(NuKRA\xc7NA\x1b(B", "Україна"),
    "Ukrainian letters in the lower half": (b"\x1b(NuKRA\x1b(QG\x1b(NNA\x1b(B", "Україна"),
    "Cyrillic in the upper half": (b"\x1b)N\xcb\xcf\xd4\x1b)!E \xe2e", "кот é"),
    "no return to Latin": (b"\x1b(NKOT\x1fbcat", "кот\x1fbcat"),
    "East Asian, with a space": (b"\x1b$1!0! !0!\x1b(B.", "一 一."),
    "subscript": (b"H\x1bb2\x1bsO", "H₂O"),
    "non-filing marks": (b"\x88The \x89road", "\x98The \x9croad"),
    "a reference": (b"&#x0490;ava", "Ґava"),
    "a mark on a reference": (b"\xe2&#x03B1;", "ά"),
    "a reference to a delimiter": (b"&#x001F;", "&#x001F;"),
    "no character": (b"a\xffb", "a\ufffdb"),
    "cut short": (b"\x1b$1!0", "\ufffd"),
}


@pytest.mark.parametrize(("data", "text"), MARC8.values(), ids=MARC8)
def test_marc8(data, text):
    assert unicodedata.normalize("NFC", decode_marc8(data)) == text


TITLES = [
    *((page, "Їжак і ґава : байки для дітей") for page in ("cp1251", "koi8-u")),
    *((page, "Работа над ошибками") for page in ("cp1251", "cp866", "koi8-u", "iso8859-5")),
    ("cp1251", "ІСТОРІЯ УКРАЇНИ"),
    ("cp1251", "Рік"),
    ("cp1251", "КОБЗАР"),
    ("cp1251", "Kobzar, 212 с."),
    ("cp866", "Наша улица"),
    ("cp1252", "Les misérables, café à Zürich"),
    ("cp1252", "Åland"),
    ("cp1252", "BØ Lydbok"),
]


@pytest.mark.parametrize("leader", [LEADER, SAYS_MARC8])
@pytest.mark.parametrize(("page", "title"), TITLES)
def test_a_code_page_is_found_whatever_the_leader_says(read, page, title, leader):
    [record] = read(iso2709([field("0011"), field(f"24500‡a{title}")], page, leader))
    assert shown(record)[1] == f"24500‡a{title}"
    assert [fault.details["found"] for fault in record.faults] == [page.upper()]


@pytest.mark.parametrize(
    ("data", "title"),
    [
        (b"&#x03C1;\xe2&#x03B1;", "ρα\u0301"),
        (b"pr\xe2ejug\xe2es", "préjugés"),
        (b"F\xe8ornuft", "Förnuft"),
        (b"98\xc0 \xc31955 \xc5Que?", "98° ©1955 ¿Que?"),
    ],
)
def test_marc8_is_not_taken_for_latin1(read, data, title):
    fields = [field("0011"), ("245", b"00\x1fa" + data)]
    honest, lying = read(iso2709(fields, leader=SAYS_MARC8) + iso2709(fields))
    assert shown(honest)[1] == shown(lying)[1] == f"24500‡a{title}"
    assert (faults(honest), faults(lying)) == ([], ["other_encoding"])


def test_each_record_of_a_joined_file_has_its_own_encoding(read):
    fields = [field("0011"), field("24500‡aРусская литература для детей")]
    pages = ("cp1251", "utf-8", "cp866", "koi8-u", "cp1251")
    assert [record.fields for record in read(b"".join(iso2709(fields, page) for page in pages))] == [fields] * 5


@pytest.mark.parametrize("page", ["cp866", "koi8-u", "iso8859-5"])
def test_real_records_keep_their_own_page_in_a_file_of_another(read, shared, page):
    exported = (shared / "corpus/formats/rusmarc/TEST1.ISO").read_bytes().decode("cp1251")
    # They are RUSMARC, so their fields come as notes.
    notes = [[("500", text) for text in one.split("\x1e") if text[2:3] == "\x1f"] for one in exported.split("\x1d")]
    books = [[field("0011"), field("24500‡aT"), *fields] for fields in notes if fields]
    books = [one for one in books if "\\u" not in str(one).encode(page, "backslashreplace").decode(page)]
    records = read(b"".join(iso2709(one, each) for each in ("cp1251", page) for one in books))
    assert len(books) > 50
    assert [record.fields for record in records[len(books) :]] == [record.fields for record in records[: len(books)]]


@pytest.mark.parametrize("name", ["iso2709", "aleph"])
def test_a_record_with_too_few_letters_takes_the_page_of_its_file(read, name):
    titles = ["Русская литература для детей", "212 с., ил., 20 см", "Introduсtion", "98° ©1955"]
    books = [[field("0011"), field(f"24500‡a{title}")] for title in titles]
    data = b"".join(iso2709(one, "cp1251") for one in books)
    records = read(data if name == "iso2709" else written(name, books).decode().encode("cp1251"))
    assert [shown(record)[1][7:] for record in records] == titles


def test_a_damaged_byte_does_not_change_the_encoding(read):
    [record] = read(iso2709(book(1)).replace("Ї".encode(), b"\xd0!"))
    assert (shown(record)[3], faults(record)) == ("24510‡a\ufffd!жак і ґава :‡bбайки для дітей.", ["bad_bytes"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1251"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
@pytest.mark.parametrize("name", TEXT_FORMATS)
def test_text_formats_as_editors_save_them(read, name, encoding, newline):
    records = read(written(name, [book(1), book(2)]).decode().replace("\n", newline).encode(encoding))
    assert [record.fields[:5] for record in records] == [book(1), book(2)]
    assert not any(record.faults for record in records)


@pytest.mark.parametrize(
    ("declared", "actual", "title", "expected"),
    [
        ("windows-1251", "cp1251", "Рік", []),
        ("ISO-8859-2", "iso8859-2", "Łódź", []),
        ("ISO-8859-1", "cp1252", "Café – bar", []),
        ("UTF-8", "cp1251", "Лісова пісня", ["other_encoding"]),
        ("ISO-8859-1", "cp1251", "Лісова пісня", ["other_encoding"]),
        ("windows-1251", "utf-8", "Лісова пісня", ["other_encoding"]),
        ("UTF-16", "utf-8", "Лісова пісня", []),
    ],
)
def test_an_xml_declaration_holds_unless_it_is_plainly_wrong(read, declared, actual, title, expected):
    text = f'<?xml version="1.0" encoding="{declared}"?><record><leader>{LEADER}</leader>'
    [record] = read(
        f'{text}<datafield tag="245"><subfield code="a">{title}</subfield></datafield></record>'.encode(actual)
    )
    assert (shown(record), faults(record)) == ([f"245  ‡a{title}"], expected)


@pytest.mark.parametrize("name", ["cp1250", "Windows-1250", "win1250"])
def test_the_user_can_name_the_encoding(read, name):
    fields = [field("0011"), field("24500‡aŘeč")]
    assert read(iso2709(fields, "cp1250"), name)[0].fields == fields


@pytest.mark.parametrize("name", ["cyrilic", "base64", "idna", "unicode_escape"])
def test_an_unknown_encoding_is_refused(read, name):
    with pytest.raises(UsageError, match="There is no encoding"):
        read(iso2709(book(1)), name)


@pytest.mark.parametrize("name", ["iso2709", "aleph"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_the_summary_names_each_code_page_that_was_guessed(tmp_path, name, jobs):
    books = [[field(f"001{number}"), field("24500‡aРусская литература для детей")] for number in (1, 2, 3)]
    texts = [written(name, [one]).decode().replace("000000001", f"00000000{at}") for at, one in enumerate(books, 1)]
    pages = ("utf-8", "cp1251", "cp866")
    data = map(iso2709, books, pages) if name == "iso2709" else map(str.encode, texts, pages)
    (path := tmp_path / "export").write_bytes(b"".join(data))
    messages = marcld.convert(path, tmp_path / "out.nt", jobs=jobs).messages
    assert [re.search(r"read as (\S+): “Русская литература.*--encoding", one)[1] for one in messages] == [
        "CP1251",
        "CP866",
    ]


def test_a_load_names_a_guessed_code_page_and_not_a_chosen_one(tmp_path):
    (path := tmp_path / "export").write_bytes(iso2709(book(1), "cp1251"))
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        assert "CP1251: “Глібов Леонід" in " ".join(catalog.load(path).messages)
        assert "CP1251" not in " ".join(catalog.load(path, encoding="cp1251").messages)
