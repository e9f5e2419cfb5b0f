"""A decision about a link refuses what marcld inferred, or chooses among the candidates."""

import pytest

JOURNAL = "LDR nas\n001 {}\n035 ## $a (OCoLC)7\n245 00 $a Вісник науки\n\n"
ONE, TWO = JOURNAL.format(1), JOURNAL.format(1) + JOURNAL.format(2)
BY_TITLE, BY_NUMBER = "773 0# $t Вісник науки", "773 0# $w (OCoLC)7"


@pytest.mark.parametrize(
    ("journals", "link", "rows", "hosts"),
    [
        (ONE, BY_TITLE, [], "1"),
        (ONE, BY_TITLE, ["different,9,1"], ""),
        (ONE, BY_TITLE, ["same,9,1"], "1"),
        (ONE, BY_TITLE, ["different,1,9"], "1"),
        (ONE, BY_NUMBER, ["different,9,1"], "1"),
        (TWO, BY_TITLE, [], ""),
        (TWO, BY_TITLE, ["same,9,2"], "2"),
        (TWO, BY_NUMBER, ["same,9,2"], "2"),
        (TWO, BY_TITLE, ["different,9,1"], ""),
        (TWO, BY_TITLE, ["same,9,1", "same,9,2"], ""),
        (ONE, "773 0# $t Інший часопис", ["same,9,1"], ""),
    ],
)
def test_where_the_link_leads(convert_lines, tmp_path, journals, link, rows, hosts):
    (tmp_path / "decisions.csv").write_text("about,decision,record,other\n" + "".join(f"link,{row}\n" for row in rows))
    graph = convert_lines(f"{journals}LDR naa\n001 9\n245 00 $a Стаття\n{link}", decisions=tmp_path / "decisions.csv")
    assert "".join(host for host in "12" if graph.holds(f"w:9 bf:partOf w:{host}")) == hosts
