import pytest

from marcld.facts.record.public import normalised, public_record
from marcld.model.config import Config
from marcld.model.privacy import privacy
from marcld.records.reading import read_records
from tests.records.samples import FORMATS, field, written

CONFIG = Config(withhold=("59X", "OWN"), suppressed_when=(("998", "a", "hidden"),))
LINE_FORMATS = ("lines", "marcmaker", "aleph", "aleph print")
FIELDS = [field("0011"), field("24500‡aСтеп"), field("500  ‡aПримітка."), field("650 4‡aМлини")]


@pytest.fixture
def published(tmp_path):
    """The state and the public text of each record in a file."""

    def read(text):
        (path := tmp_path / "records").write_bytes(text.encode())
        records = list(read_records([str(path)], config=CONFIG))
        fields = [public_record(record, normalised(record), CONFIG, []).fields for record in records]
        # A field with no tag or an unknown one has no rule, and so is never published.
        texts = ["\n".join(one for one in some if one[:3].isdigit()).replace("\x1f", "‡") for some in fields]
        return [(privacy(CONFIG).state_of(record.fields), text) for record, text in zip(records, texts, strict=True)]

    return read


def after_the_note(name, text):
    return written(name, [FIELDS]).decode().replace("Примітка.", "Примітка." + text)


MISTYPED = [
    *("591 Таємне", "591: Таємне", "591. Таємне", "591-Таємне", "591Таємне", "(591) Таємне", "- 591 Таємне"),
    *("591\nТаємне", "591:\nТаємне", "\t591\tТаємне", "\u200b591 Таємне", "591 с. Таємне, дар", "599 Таємне"),
    *("59l Таємне", "59І $a Таємне", "5 91 ## $a Таємне", "591 ## Таємне", "591 ## a Таємне", "591 ### $a Таємне"),
    *("591 Дар\nТаємне", "591 Дар\n\n$b Таємне", "591 r# $a Таємне", "591 ## $ a Таємне", "591 ## |a Таємне"),
    *("591  \\\\$aТаємне", "= 591  \\\\$aТаємне", "-591  \\\\$aТаємне", "==591  \\\\$aТаємне", "=591Таємне"),
    *("00000001 591   L $$aТаємне", "0000000001 591   L $$aТаємне", "000000001591   L $$aТаємне"),
    *("00000000l 591   L $$aТаємне", "591   L $$aТаємне", "00000001 591 Таємне", "000000001 САТ   L $$aТаємне"),
    *("59 ## $a Таємне", "5591 ## $a Таємне", "5911 $a Таємне", "59! ## $a Таємне", "## $a Таємне"),
    *("=59  \\\\$aТаємне", "000000001 59    L $$aТаємне", "59 ## $a Дар\nТаємне", "59 $a Таємне"),
    *("CAT Таємне", "САТ Таємне", "cat $a Таємне", "OWN Таємне", "=САТ  \\\\$aТаємне"),
    *("541 Таємне", "541 ## $a Таємне", "5410 Таємне", "561 0 Таємне", "561 О Таємне", "561 #0 $a Таємне"),
    *("561 0#Таємне", "583 0\\$aТаємне", "020 5308017611 $c Таємне", "952 ff $p 1 $x Таємне", "852 Фонд $x Таємне"),
]


@pytest.mark.parametrize("name", LINE_FORMATS)
def test_a_mistyped_private_line_joins_no_field(published, name):
    results = {line: published(after_the_note(name, "\n" + line))[0][1] for line in MISTYPED}
    assert [line for line, text in results.items() if "Таємне" in text] == []
    assert [line for line, text in results.items() if "‡aПримітка.\n" not in text or "Млини" not in text] == []


@pytest.mark.parametrize("name", LINE_FORMATS)
@pytest.mark.parametrize(
    "line",
    [" 591 ## $a Таємне", "=591  \\\\$aТаємне", "000000001 5610  L $$aТаємне", " CAT $a Таємне", " 599 |a Таємне"],
)
def test_a_private_field_is_parted_from_the_line_that_it_ran_into(published, name, line):
    [(_, text)] = published(after_the_note(name, line))
    assert "‡aПримітка.\n" in text
    assert "Таємне" not in text


@pytest.mark.parametrize("name", LINE_FORMATS)
@pytest.mark.parametrize(
    "line", ["STA SUPPRESSED", "00000001 STA   L $$aSUPPRESSED", "DEL Y", "942 BK $n 1", "998 hidden", "999 ff $t 1"]
)
def test_a_mistyped_mark_still_hides_its_record(published, name, line):
    assert published(after_the_note(name, "\n" + line))[0][0] != "live"


@pytest.mark.parametrize("name", LINE_FORMATS)
@pytest.mark.parametrize("text", ["BR 59170 ‡61002", "541 #2 ‡i5", "Кімната 591 ‡bДруга", "CAT ‡b5"])
def test_a_number_before_a_code_starts_no_field(published, name, text):
    [(_, found)] = published(written(name, [[*FIELDS, field(f"852  ‡h{text}")]]).decode())
    assert found.replace(" ", "").endswith(text.replace(" ", ""))


def test_a_line_that_the_printer_wrapped_may_start_with_any_number(published):
    [(_, text)] = published(after_the_note("aleph print", " Довгий рядок" * 5 + " \n59170 |b Кінець"))
    assert "рядок 59170‡bКінець" in text


def test_a_mark_above_a_record_hides_that_record(published):
    text = "001 1\n245 00 $a Степ\n\n998 hidden\n001 2\n245 00 $a Море"
    assert [state for state, _ in published(text)] == ["live", "suppressed"]


@pytest.mark.parametrize("name", LINE_FORMATS)
def test_a_wrapped_line_is_still_joined(published, name):
    lines = ["591 с. тексту", "1591 року", "100 днів", "591-600", "cat and dog", "own words", "561 лист", "DEL MAR"]
    assert [
        line for line in lines if f"Примітка. {line}\n" not in published(after_the_note(name, "\n" + line))[0][1]
    ] == []


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "marcmaker"])
@pytest.mark.parametrize("typed", [" $x Таємне", " $ x Таємне", " |х Таємне", "$XТаємне"])
def test_a_delimiter_typed_as_text_starts_a_private_subfield(published, name, typed):
    fields = [*FIELDS, field(f"85640‡uhttps://x.example/?$limit=1&a|x=2‡zТекст{typed}")]
    [(_, text)] = published(written(name, [fields]).decode())
    assert "‡zТекст" in text
    assert "Таємне" not in text or "‡XТаємне" in text  # a capital is a code that no rule reads


@pytest.mark.parametrize("line", ["000000001 561  0 L $$aТаємне", "000000001 561 0 L $$aТаємне"])
def test_an_indicator_out_of_its_column_still_marks_a_note_private(published, line):
    assert "Таємне" not in published(after_the_note("aleph", "\n" + line))[0][1]
