import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from marcld.files.decisions_file import read_decisions
from marcld.files.spreadsheet import read_rows, write_rows
from marcld.files.typed_text import for_terminal, read_typed
from marcld.model import limits
from marcld.model.decisions import Decision
from marcld.model.errors import InputError, MarcldError
from tests.records.samples import QUICK

HEADER = "about,decision,record,other,format\n"
TEXT = HEADER + "work,same,12,13,1\nagent,different,Леся Українка,Ольга Косач,1\nwork,,14,15,1\n"
DECISIONS = (Decision("agent", False, "Леся Українка", "Ольга Косач"), Decision("work", True, "12", "13"))

SAVED = {
    "as written": TEXT.encode(),
    "a byte order mark and CRLF": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "Ukrainian Excel": TEXT.replace(",", ";").encode("cp1251"),
    "Excel's Unicode text": TEXT.replace(",", "\t").encode("utf-16"),
    "an old Mac": TEXT.replace("\n", "\r").encode(),
    "a separator hint": f"sep=;\n{TEXT.replace(',', ';')}".encode(),
    "a title, empty rows and a total": f"Рішення,,,\n\n{TEXT},,,,\nTotal,,,,3\n".encode(),
    "capitals": TEXT.replace(HEADER, HEADER.upper()).replace("same", "Same").encode(),
    "spaces": TEXT.replace(",", " , ").replace("я У", "я\xa0 У").encode(),
    "joined to itself": (TEXT * 2).encode(),
    "Ukrainian words": TEXT.replace("work,same", "твір,однакові").encode(),
    "full stops": TEXT.replace("work,same", "Work.,same.").encode(),
    "IDs as decimals": TEXT.replace("12,13", '12.0,"13,00"').encode(),
    "zeros kept from Excel": TEXT.replace("12,13", '\'0012,"=""0013"""').encode(),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_decisions_as_people_save_them(tmp_path, data):
    (path := tmp_path / "decisions.csv").write_bytes(data)
    assert tuple(sorted(read_decisions(path))) == DECISIONS


REFUSED = {
    "about,decision\nwork,same": "no row names the columns",
    "about,decision,record,other,other\n": "two columns named other",
    HEADER + "book,same,1,2": "row 2: `about` is 'book'",
    HEADER + "work,maybe,1,2": "row 2: the decision is 'maybe'",
    HEADER + "work,same,1,01": "row 2: a decision needs two",
    HEADER + "agent,same,Lee, A.,Lee, B.": "row 2: it has more cells",
    HEADER + 'agent,same,Lee,"Li\nwork,same,1,2': "row 2: a quotation mark is opened",
    HEADER + "work,same,1,2\nwork,different,2,1": "row 3: it contradicts row 2",
    HEADER + "work,same,1,2\nwork,same,2,3\nwork,different,1,3": "row 4: 1 and 3",
    HEADER + "work,same,1,2,99": "Upgrade marcld",
    "PK\x03\x04": "Excel",
}


@pytest.mark.parametrize(("text", "message"), REFUSED.items(), ids=REFUSED.values())
def test_a_refusal_names_the_file_the_row_and_the_cause(tmp_path, text, message):
    (path := tmp_path / "decisions.csv").write_text(text)
    with pytest.raises(MarcldError, match=f"decisions.csv.*{message}"):
        read_decisions(path)


def test_excel_is_given_no_formula_and_no_number_to_spoil():
    write_rows(stream := io.BytesIO(), ["a"], [["=1+1"], ["@x"], ["0012"], ["1-2"], ["1e5"], ["12"]])
    assert stream.getvalue().decode().split() == ["\ufeffa", "'=1+1", "'@x", "'0012", "'1-2", "'1e5", "12"]


@QUICK
@given(st.lists(st.text("aї01'\",;=-+@ \n").map(str.strip), max_size=5))
def test_any_cell_is_read_back(tmp_path_factory, cells):
    path = tmp_path_factory.getbasetemp() / "rows.csv"
    with path.open("wb") as stream:
        write_rows(stream, ["key", "text"], [["k", cell] for cell in cells])
    assert [row["text"] for _, row in read_rows(path, ["key", "text"], 1)] == cells


def test_a_typed_file_past_its_limit_is_refused(tmp_path):
    (path := tmp_path / "large").write_bytes(b"#" * limits.TYPED_FILE_BYTES)
    assert len(read_typed(path)) == limits.TYPED_FILE_BYTES
    path.write_bytes(b"#" * (limits.TYPED_FILE_BYTES + 1))
    with pytest.raises(InputError, match="larger than 4 MB"):
        read_typed(path)


def test_record_text_cannot_steer_the_terminal():
    assert for_terminal("Степ\x1b[2J\u202e\r") == "Степ?[2J? "
