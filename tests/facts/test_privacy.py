import pytest

import marcld

BOOK = "001 1\n040 ## $b ukr\n245 00 $a Степ\n504 ## $a Бібліографія\n"


@pytest.fixture
def configured(tmp_path):
    def write(text):
        (path := tmp_path / "marcld.toml").write_text(text, encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize("name", ["59X", "59x", "59Х", "59х", "X9X", "59O", "59о", "59X$A", "xxx$9, 590"])
def test_wildcards_and_letters_for_digits_in_withhold(convert_lines, configured, name):
    lines = BOOK + "590 ## $a Таємне"
    assert "Таємне" in convert_lines(lines).text
    text = convert_lines(lines, config=configured(f'withhold = ["{name}"]')).text
    assert "Таємне" not in text
    assert "Бібліографія" in text


def test_publish_has_no_wildcard(convert_lines, configured):
    lines = BOOK + "591 ## $a Таємне"
    assert "Таємне" not in convert_lines(lines, config=configured('publish = ["59X"]')).text
    assert "Таємне" in convert_lines(lines, config=configured('publish = ["591"]')).text


@pytest.mark.parametrize(("indicator", "is_public"), [("1", True), ("#", False), ("0", False), ("2", False)])
def test_a_donor_is_public_only_with_first_indicator_1(convert_lines, indicator, is_public):
    assert ("Гай" in convert_lines(BOOK + f"541 {indicator}# $a Гай").text) == is_public


def test_an_880_that_names_a_private_tag_stays_out_whatever_its_partner(convert_lines):
    text = convert_lines(BOOK + "500 ## $6 880-01 $a Prymitka\n880 ## $6 591-01/(N $a Таємне").text
    assert "Prymitka" in text
    assert "Таємне" not in text


HIDING = 'items_hidden_when = [{field = "952$y", value = ["ILL", "STAFF"]}, {field = "Z30$2", value = "SAFE"}]'
COPIES = """
    001 1
    245 00 $a Степ
    952 ## $p shown $y BK
    952 ## $p secret1 $y staff
    Z30 ## $5 secret2 $2 SAFE

    001 2
    040 ## $b ukr
    090 ## $a secret3
    245 00 $a Позичена
    952 ## $p secret4 $y ILL

    001 3
    245 00 $a Без примірників
"""


def test_hidden_items_stay_out_and_take_with_them_a_record_that_has_no_other(convert_lines, configured):
    graph = convert_lines(COPIES, config=configured(HIDING))
    assert graph.values("?item a bf:Item; bf:identifiedBy/rdf:value ?x") == {"shown"}
    assert graph.values("?i a bf:Instance; bf:title/bf:mainTitle ?x") == {"Степ", "Без примірників"}
    assert "secret" not in graph.text


def test_a_record_may_outlive_its_hidden_items(convert_lines, configured):
    graph = convert_lines(COPIES, config=configured("hidden_items_hide_record = false\n" + HIDING))
    assert graph.holds("i:2 a bf:Instance FILTER NOT EXISTS { i:2 bf:hasItem ?item }")
    assert "secret" not in graph.text


def test_a_catalogue_applies_and_remembers_hidden_items(write_lines, configured, tmp_path):
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write_lines(COPIES))
        catalog.load(write_lines(COPIES), config=configured(HIDING))
        catalog.load(write_lines(COPIES.replace("shown", "renumbered")))
        catalog.export(tmp_path / "out.nt")
    text = (tmp_path / "out.nt").read_text(encoding="utf-8")
    assert "renumbered" in text
    assert "secret" not in text
    assert "Позичена" not in text


def test_the_readers_know_the_configuration(convert_lines, configured):
    assert "Таємне" not in convert_lines(BOOK + "599 Таємне", config=configured('withhold = ["599"]')).text


def test_records_read_in_python_know_the_configuration(write_lines, configured):
    config = configured('withhold = ["599"]')
    records = marcld.read(write_lines(BOOK + "599 Таємне"), config=config)
    assert "Таємне" not in marcld.to_graph(records, config=config).serialize(format="nt")


IDLE = {
    'withhold = ["5S0"]': "withhold names 5S0",
    'withhold = ["008$a"]': "withhold names 008$a",
    'withhold = ["LDR"]': "withhold names LDR",
    'publish = ["59X"]': "no wildcards",
    'publish = ["591"]\nwithhold = ["59X"]': "so does withhold",
    'publish = ["856$x"]\nwithhold = ["856"]': "so does withhold",
    'publish = ["856"]': "exactly as",
    'publish = ["591$a"]': "exactly as",
    'publish = ["520"]': "not private",
    'publish = ["542"]': "no rule describes",
    'id_prefix = "(OLD)"': "id_prefix has no effect without id_field",
    "hidden_items_hide_record = false": "without items_hidden_when",
    'field = {tag = "591", property = "bf:note"}': "rule for 591 has no effect",
    'field = {tag = "59X", property = "bf:note"}': "field names 59X",
    'suppressed_when = {field = "99X", value = 1}': "suppressed_when names 99X",
    'suppressed_when = {field = "998$s", value = "hiden"}': "998$s is “hiden”",
    'items_hidden_when = {field = "952$y", value = "ILL"}': "952$y is “ILL”",
}


@pytest.mark.parametrize(("setting", "warning"), IDLE.items(), ids=IDLE.values())
def test_a_setting_with_no_effect_gets_one_warning(write_lines, configured, tmp_path, setting, warning):
    summary = marcld.convert(write_lines(BOOK), tmp_path / "out.nt", config=configured(setting))
    assert [warning in message for message in summary.messages] == [True]


def test_settings_that_work_get_no_warning(write_lines, configured, tmp_path):
    settings = 'withhold = ["6XX", "5OO", "OWN"]\npublish = ["591", "541", "856$x"]\nprofile = "ua"\n' + HIDING
    assert marcld.convert(write_lines(COPIES), tmp_path / "out.nt", config=configured(settings)).messages == ()


def test_only_a_full_load_warns_of_a_mark_that_matched_nothing(write_lines, configured, tmp_path):
    config = configured('suppressed_when = {field = "998$s", value = "hidden"}')
    books = "\n\n".join(f"001 {number}\n245 00 $a Книга {number}" for number in range(2, 40))

    def warns(*files, **options):
        return any("998$s" in message for message in catalog.load(*files, **options).messages)

    with marcld.Catalog(tmp_path / "catalog") as catalog:
        assert warns(write_lines(books), config=config)
        assert not warns(write_lines(BOOK))
        assert warns(write_lines(f"{BOOK}\n{books}"), whole=True)
        assert not warns(write_lines(f"{BOOK}998 ## $s hidden\n\n{books}"), whole=True)
        assert not warns(write_lines(f"{BOOK}998 ## $s hidden\n\n{books}"), whole=True)
