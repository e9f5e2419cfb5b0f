"""What must not reach the library system."""

import pytest

from tests.files.test_reviews import KEY, LC, MATCHES, NAME

HEAD = "000000001 LDR   L ^^^^^nam^a22^^^^^^i^4500\n000000001 1001  L $$aГай, Олена\n"
FULL = {
    "45,000": "".join(f"000000001 500   L $$a{'я' * 443}{number:02}x\n" for number in range(49))
    + f"000000001 500   L $$a{'x' * 770}\n",
    "5,000": f"000000001 500   L {'$$ax' * 100}\n" * 49 + f"000000001 500   L {'$$ax' * 99}\n",
}


@pytest.fixture
def matches(tmp_path):
    (tmp_path / "m.csv").write_text(f"{MATCHES}accepted,{LC},{KEY},review")
    return "--matches", "m.csv"


@pytest.mark.parametrize("limit", FULL)
def test_a_record_is_not_pushed_past_what_aleph_takes(cli, matches, tmp_path, limit):
    (tmp_path / "in.seq").write_text(HEAD + FULL[limit], encoding="utf-8")
    told = cli("enrich", "in.seq", *matches, "-o", "out.seq", status=1).stderr
    assert ("Record 1 " in told, f"Aleph takes {limit}" in told) == (True, True)
    assert (tmp_path / "out.seq").read_text(encoding="utf-8") == HEAD + FULL[limit]
    cli("enrich", "in.seq", *matches, "--changed-only", "-o", "back.xml", status=1)
    cli("enrich", "in.seq", *matches, "-o", "koha.xml")
    assert [LC in (tmp_path / name).read_text(encoding="utf-8") for name in ("back.xml", "koha.xml")] == [False, True]


def test_items_and_changes_that_shorten_do_not_count(cli, matches, tmp_path):
    (tmp_path / "in.seq").write_text(HEAD + FULL["5,000"].replace(" 500  ", " Z30-1") * 2, encoding="utf-8")
    assert "1 changed" in cli("enrich", "in.seq", *matches, "-o", "out.seq").stderr
    (tmp_path / "in.seq").write_text(HEAD + FULL["5,000"] * 2, encoding="utf-8")
    (tmp_path / "f.csv").write_text(f'record,fix,apply,field\n1,delete,yes,"{NAME}"', encoding="utf-8")
    assert "1 changed" in cli("mend", "in.seq", "--fixes", "f.csv", "-o", "out.seq").stderr


def test_an_address_under_the_placeholder_base_is_never_written(cli, write_lines, lines_of, tmp_path):
    own = "http://example.org/authority/5"
    rows = f"decision,authority,key,same_as\naccepted,{own},{KEY},\naccepted,{LC},{KEY},http://example.org/agent/1"
    (tmp_path / "m.csv").write_text(rows)
    assert "--base" in cli("enrich", write_lines(f"001 1\n{NAME}"), "--matches", "m.csv", "-o", "out.xml").stderr
    assert lines_of("out.xml") == [["001 1", f"{NAME} $0 {LC}"]]


@pytest.mark.parametrize("command", ["enrich --matches m.csv", "mend --standard-links"])
def test_harvested_records_get_one_warning(cli, matches, tmp_path, command):
    records = "".join(
        f"<record><header><identifier>KOHA-OAI-TEST:{number}</identifier></header><metadata>"
        '<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 i 4500</leader>'
        f'<controlfield tag="001">{number}</controlfield></record></metadata></record>'
        for number in (1, 2)
    )
    reply = f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>{records}</ListRecords></OAI-PMH>'
    (tmp_path / "harvest.xml").write_text(reply)
    assert cli(*command.split(), "harvest.xml", "-o", "out.xml").stderr.count("was harvested") == 1
