"""Values that are plainly wrong, and the sound ones that look like them."""

import pytest

import marcld

FAULTS = {
    "020 ## $a 978-966-03-5555-0": "number-invalid",
    "020 ## $a 0-397-47189-17 (v. 1)": "number-invalid",
    "490 0# $a Weirs, $x 0130-5248": "number-invalid",
    "020 ## $a 0-306-40615-2 12.50 $z 123456789": "",
    "020 ## $a 0 306 40615 2 2 vols.": "",
    "022 ## $a 2434-561Х $y 0130-5248": "",
    "080 ## $a 82І.161.2": "udc-malformed",
    "080 ## $a 821.161.2(09": "udc-malformed",
    "080 ## $a 621,3": "udc-malformed",
    '080 ## $a 821.161.2.09Шевченко(477)"18/19"': "",
    "245 00 $a Лiсова пiсня": "script-mixed",
    "245 00 $a Webсайт у XXст. і DVD-диски": "",
    "245 00 $a Dìjiny èeské": "text-garbled",
    "245 00 $a Wroc³aw": "text-garbled",
    "245 00 $a Êîáçàð": "text-garbled",
    "245 00 $a РљРѕР±Р·Р°СЂ": "text-garbled",
    "245 00 $a MÃ¼hle": "text-garbled",
    "245 00 $a Là-bas, où père Søren a 3 m³ à SÃO Bình, così ¿qué?": "",
    "008 2012 ukr\n260 ## $c 2021.": "date-conflict",
    "008 2012 ukr\n260 ## $c c2011.": "",
    "008 2012 ukr\n260 ## $c 2002 [i.e. 2012]": "",
    "008 1959 ara\n260 ## $c 1378.": "",
}


@pytest.mark.parametrize(("lines", "code"), FAULTS.items())
def test_only_wrong_values_are_reported(check_lines, lines, code):
    assert " ".join(finding.code for finding in check_lines(f"001 1\n{lines}")) == code


def test_the_fix_has_each_word_in_one_script(check_lines):
    (finding,) = check_lines("001 1\n245 00 $a Лiсова пiсня ХIХ $b Cocа-Cola")
    assert finding.fix == "245 00 $a Лісова пісня XIX $b Coca-Cola"


def iso2709(title, page, coding):
    body = b"1\x1e00\x1fa" + title.encode(page) + b"\x1e"
    directory = b"001000200000" + b"245%04d00002\x1e" % (len(body) - 2)
    return b"%05dnam %b2200049 i 4500" % (50 + len(body), coding) + directory + body + b"\x1d"


@pytest.mark.parametrize("coding", [b" ", b"a"])
@pytest.mark.parametrize("title", ["Dějiny české", "Dějiny české literatury a umění", "Wrocław i Śląsk", "Příběhy"])
def test_windows_1250_is_reported_and_not_written_back(tmp_path, cli, title, coding):
    path = tmp_path / "in.mrc"
    path.write_bytes(
        iso2709("Plain", "ascii", coding).replace(b"1\x1e00", b"2\x1e00") + iso2709(title, "cp1250", coding)
    )
    assert any("--encoding cp1250" in finding.message for finding in marcld.check(path, lang="en").findings)
    assert not marcld.check(path, encoding="cp1250").findings
    cli("mend", path, "--standard-links", "-o", "out.xml", status=1)
    written = (tmp_path / "out.xml").read_text(encoding="utf-8")
    assert "Plain" in written
    assert written.count('tag="245"') == 1
