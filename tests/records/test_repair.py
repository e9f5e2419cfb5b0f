import ast
from pathlib import Path

import pytest

import marcld.records
from marcld.messages import say_in, texts
from marcld.model.record import Record
from marcld.records.reading import checked
from tests.records.samples import FIXED, LEADER, book, faults, field, shown

FIELDS = {
    "a control character": ("500  ‡aСте\x01п\x7f\x92", "500  ‡aСтеп", ["control_character"]),
    "one between numbers": ("500  ‡a2007\x1311", "500  ‡a2007 11", ["control_character"]),
    "a line end": ("500  ‡aOne\r\n  two", "500  ‡aOne two", ["control_character"]),
    "a line end in a local field": ("964  ‡aOne\ntwo", "964  ‡aOne two", []),
    "terminal colours": ("500  ‡a\x1b[32mOne\x1b[0m", "500  ‡aOne", ["control_character"]),
    "in an indicator": ("650\x004‡aOne", "650 4‡aOne", ["control_character"]),
    "in a coded field": ("007t\x00a", "007t a", ["control_character"]),
    "non-filing marks": ("500  ‡a\x98The \x9croad", "500  ‡a\x98The \x9croad", []),
    "escapes left in Unicode": ("500  ‡a°H\x1bb2\x1bsO", "500  ‡a°H₂O", ["marc8_escape"]),
    "an escape that is none": ("500  ‡aSte\x1bppe", "500  ‡aSteppe", ["control_character"]),
    "Cyrillic codes": ("260  ‡аКиїв‡вАбрис‡с1990", "260  ‡aКиїв‡bАбрис‡c1990", ["cyrillic_code"] * 3),
    "letters for zeros": ("245Оo‡aOne", "24500‡aOne", ["letter_for_zero"]),
    "a letter as a local indicator": ("999O ‡aOne", "999O ‡aOne", []),
    "an accented code": ("500  ‡áOne", "500  ‡aOne", ["damaged_code"]),
    "a second delimiter": ("040  ‡aA‡$dB", "040  ‡aA‡dB", ["damaged_code"]),
    "capital codes": ("1001 ‡AHai, O.‡Eauthor", "1001 ‡aHai, O.‡eauthor", ["damaged_code"] * 2),
    "one capital code": ("24610‡aСтеп :‡Bроман", "24610‡aСтеп :‡bроман", ["damaged_code"]),
    "a capital after the role": ("1102 ‡aMill‡4aut‡BGND-01", "1102 ‡aMill‡4aut‡BGND-01", []),
    "a capital with a number": ("1102 ‡aMill‡BGND-01", "1102 ‡aMill‡BGND-01", []),
    "a word that lost its code": ("520  ‡aOne‡Volume two", "520  ‡aOne‡Volume two", ["unknown_code"]),
    "a formula between bars": ("520  ‡aOne‡V{cb}", "520  ‡aOne‡V{cb}", ["unknown_code"]),
    "a local code among coded data": ("034  ‡Aac0‡aa", "034  ‡Aac0‡aa", []),
    "capital codes in an item": ("852  ‡bMAIN‡LStacks", "852  ‡bMAIN‡LStacks", []),
    "no code": ("500  ‡aOne‡ж", "500  ‡aOne‡ж", ["unknown_code"]),
    "a local code": ("999  ‡!One", "999  ‡!One", []),
    "empty delimiters": ("500  ‡aOne‡‡‡сTwo‡", "500  ‡aOne‡cTwo", ["cyrillic_code"]),
    "no indicators": ("500‡a‡bOne", "500  ‡a‡bOne", ["indicators"]),
    "one indicator": ("1001‡aOne", "1001 ‡aOne", ["indicators"]),
    "three indicators": ("245 10‡aOne", "24510‡aOne", ["indicators"]),
    "no first code": ("24510One‡cTwo", "24510‡aOne‡cTwo", ["no_subfield_code"]),
    "a control field with a subfield": ("003  ‡aDLC", "003DLC", []),
    "a short tag": (" 20  ‡a1", "020  ‡a1", ["tag"]),
    "no tag": ("2+5  ‡a1", "???  ‡a1", ["tag"]),
}


@pytest.mark.parametrize(("written", "repaired", "expected"), FIELDS.values(), ids=FIELDS)
def test_fields(written, repaired, expected):
    fields = [*book(1), field(written)]
    record = checked(Record(LEADER, list(fields)), "file", 1)
    assert (shown(record)[-1], faults(record)) == (repaired, expected)
    assert all(fault.position == 5 for fault in record.faults)
    assert record.as_written == (None if written == repaired else (LEADER, fields))


LEADERS = {
    "short": ("     nas  22     i 4500", "00000nas  2200000 i 4500", ["leader_length"]),
    "short, of a bound-with": ("     nam  22     ib4500", "00000nam  2200000 ib4500", ["leader_length"]),
    "short, with a letter in doubt": ("00000nam a22      a4500", "00000nam a2200000   4500", ["leader_length"]),
    "only its start": ("00000cem a22", "00000cem a2200000   4500", ["leader_length"]),
    "capitals": (LEADER.upper(), LEADER, []),
    "look-alikes": (LEADER.replace("nam", "nаm"), LEADER, ["leader_characters"]),
    "none": ("", "00000nas a2200000   4500", ["no_leader"]),
    "MAB's": ("     nM2.01200024      h", "00000nas a2200000   4500", ["no_leader"]),
}


@pytest.mark.parametrize(("written", "repaired", "expected"), LEADERS.values(), ids=LEADERS)
def test_leaders(written, repaired, expected):
    record = checked(Record(written, [("FMT", "SE"), *book(1)]), "file", 1)
    assert (record.leader, faults(record)) == (repaired, expected)


CODED = {
    "blanks dropped at the end": (FIXED[:38], FIXED[:38] + "  ", ["008_length"]),
    "blanks added": (FIXED + "  ", FIXED, []),
    "no kind of date": (FIXED[:38].replace("s", "|"), FIXED[:38].replace("s", "|") + "  ", ["008_length"]),
    "look-alikes": (FIXED.replace("un ", "ххс"), FIXED.replace("un ", "xxc"), ["008_characters"]),
    "short in the middle": (
        "     s2000    un     000 1 ukr d",
        "      s2000    un |||||||||||000 1 ukr||",
        ["008_length"],
    ),
    "an offprint": (
        "070612s1953    gw     2    000 0dukr d",
        "070612s1953    gw ||||||2||||000 0dukr||",
        ["008_length"],
    ),
    "nothing plain": ("r", " " * 6 + "|" * 34, ["008_length"]),
}


@pytest.mark.parametrize(("written", "repaired", "expected"), CODED.values(), ids=CODED)
def test_008(written, repaired, expected):
    record = checked(Record(LEADER, [("008", written)]), "file", 1)
    assert (record.fields, faults(record)) == ([("008", repaired)], expected)


def test_every_fault_has_words_and_all_words_a_fault():
    codes = {"repaired": ("record-repaired", 1), "Damage": ("record-unreadable", 0)}
    sources = [path.read_text(encoding="utf-8") for path in Path(marcld.records.__file__).parent.rglob("*.py")]
    for call in (node for source in sources for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)):
        code, place = codes.get(getattr(call.func, "id", ""), ("", 0))
        if code and isinstance(variant := call.args[place], ast.Constant):
            details = {keyword.arg: "" for keyword in call.keywords}
            assert all(say_in(language, f"{code}.{variant.value}", **details) for language in ("en", "uk"))
    sources += [path.read_text(encoding="utf-8") for path in Path(marcld.__file__).parent.rglob("*.py")]
    for code, variant in (key.split(".", 1) for key in texts("en")):
        assert code not in ("record-repaired", "record-unreadable") or any(f'"{variant}"' in one for one in sources)
