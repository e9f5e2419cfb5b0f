from marcld.facts.record.field import PublicRecord, has_subfield, public_field_of, tag_of, values_of, with_parallels
from marcld.model.record import subfield_values, with_subfield, with_value


def field(line):
    return public_field_of(line[:3], line[3:].replace("$", "\x1f"))


EDITION = with_parallels(field("250  $a Vyd. 2 $bvypr."), [("uk", "  \x1faВид. 2")])
RECORD = PublicRecord("", [field("24510$aТвори$nТ. 1"), "", EDITION, field("500  $aОдна"), field("500  $aДруга")], "")


def test_a_path_finds_stripped_values_on_every_side_and_in_every_field():
    assert RECORD.texts("500a", "300a", "250a") == ["Одна", "Друга", "Vyd. 2", "Вид. 2"]
    assert values_of(EDITION, "b") == ["vypr."]
    assert [RECORD.text(path) for path in ("245np", "250a", "250z", "300a")] == ["Т. 1", "Vyd. 2", "", ""]


def test_fields_are_found_by_tag():
    assert "250" in RECORD
    assert not RECORD.has_any("100", "110")
    assert (RECORD.field("250"), RECORD.field("100"), RECORD.position("500")) == (EDITION, "", 3)
    assert [tag_of(found) for found in RECORD.fields_with("500", "245")] == ["245", "500", "500"]
    assert [side.language for side in RECORD.sides("250")] == ["", "uk"]
    assert has_subfield(EDITION, "xb")
    assert not has_subfield(EDITION, "x")


def test_a_raw_field_is_edited_by_subfield():
    content = "0 \x1ftТвори \x1fw1\x1fw2"
    assert subfield_values(with_subfield(content, "g", "Т. 1", before="w"), "tgw") == ["Твори ", "Т. 1", "1", "2"]
    assert subfield_values(with_subfield(content, "w", "3"), "w") == ["1", "2", "3"]
    assert subfield_values(with_value(content, "w", "9"), "w") == ["9", "2"]
    assert subfield_values(with_value(content, "w", "9", old="2"), "w") == ["1", "9"]
