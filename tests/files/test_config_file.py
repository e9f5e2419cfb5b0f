import re
from dataclasses import fields

import pytest

import marcld
from marcld.files.config_file import SETTINGS, parse_config, read_config, with_options
from marcld.model import limits
from marcld.model.config import Config, Service
from marcld.model.errors import UsageError
from marcld.resolvers.sources import named_source
from tests.conftest import ROOT
from tests.resolvers.loopback import serving

TEXT = 'base = "https://cat.example/"\ntitle = "Бібліотека «Степ»"\naleph_libraries = ["KPI01", "KPI50"]\n'
CONFIG = Config(base="https://cat.example/", title="Бібліотека «Степ»", aleph_libraries=("KPI01", "KPI50"))

SAVED = {
    "Notepad": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "Windows-1251": TEXT.encode("cp1251"),
    "tabs": TEXT.replace(" = ", "\t=\t").encode(),
    "non-breaking spaces": TEXT.replace(" ", "\xa0").encode(),
    "curly quotation marks": re.sub('"(.*?)"', r"“\1”", TEXT).encode(),
    "capitals and hyphens": TEXT.replace("aleph_libraries", "Aleph-Libraries").replace("KPI", "kpi").encode(),
    "a title above": f"Налаштування: 2024\n\n{TEXT}".encode(),
    "a Markdown fence": f"```toml\n{TEXT}```\n".encode(),
    "a list in one string": TEXT.replace('["KPI01", "KPI50"]', '"KPI01, KPI50"').encode(),
    "Cyrillic look-alikes": TEXT.replace("KPI", "КРІ").encode(),
    "no last slash": TEXT.replace("example/", "example").encode(),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_as_people_save_it(tmp_path, data):
    (path := tmp_path / "marcld.toml").write_bytes(data)
    assert read_config(path) == CONFIG


def test_values_typed_loosely():
    text = """withhold = [590, "856 $Z"]
        suppressed_when = {field = "942$n", value = 1}
        services.viaf.seconds_between_requests = "1,5"
        [roles]
        оповідач = "NRT"
    """
    assert parse_config(text, "marcld.toml") == Config(
        withhold=("590", "856$z"),
        suppressed_when=(("942", "n", "1"),),
        services=(Service("viaf", "", 1.5),),
        role_words=(("оповідач", "nrt"),),
    )


REFUSED = {
    "base = https://cat.example/": "not valid TOML.*line 1",
    'base: "x"\ntitle = "y"': "not valid TOML.*line 1",
    'base = "cat.example"': "must be a web address",
    'organization = "X"': "Did you mean organisation",
    'title = "a"\nTitle = "b"': "title is set twice",
    '[roles]\nbase = "https://cat.example/"': "Move it above",
    '[[field]]\ntag = "596"\nprofile = "ua"': "Move it above",
    "title = 1": "one line of text",
    'profile = "uk"': "no profile 'uk'",
    "format = 3": "Upgrade marcld",
    'withhold = ["59"]': "neither a tag",
    'id_field = "035"': "or a subfield",
    'aleph_libraries = "KPI01 KPI50"': "no library code",
    'licence = "CC0"': "web address of a licence",
    'suppressed_when = {field = "STA"}': "needs the value",
    'field = {tag = "596", property = "note"}': "neither a term",
    'field = {tag = "596", property = "http://x.example/1"}': "ends in a name",
    'field = {tag = "596", property = "bf:note", on = "item"}': "work or instance",
    'roles = {narrator = "zzz"}': "no MARC relator",
    'services.viaf.url = "viaf.org"': "must start with",
    "services.viaf.seconds_between_requests = nan": "from 0 to 3600",
    "withhold = [[590]]": "a list of texts",
    "services.viaf = 1": "services.viaf must be a table",
    'hidden_items_hide_record = "no"': "true or false",
    'items_hidden_when = {field = "952$y", value = []}': "items_hidden_when needs the value",
    "services = 1": "a table of settings",
    "a = " + "[" * 100_000: "brackets are nested",
    "a." * 100_000 + "a = 1": "keys are nested",
    "a = " + "9" * 10_000: "not valid TOML",
    "a = " + '"\\' * 300_000 + "=«" * 300_000: "TOML",
}


@pytest.mark.parametrize(("text", "message"), REFUSED.items(), ids=REFUSED.values())
def test_a_refusal_names_the_file_and_the_cause(text, message):
    with pytest.raises(UsageError, match=f"marcld.toml: .*{message}"):
        parse_config(text, "marcld.toml")


def test_a_file_of_the_second_format():
    assert read_config(ROOT / "tests/formats/2/marcld.toml") == Config(
        base="https://cat.example/",
        withhold=("59X", "856$z"),
        suppressed_when=(("998", "s", "hidden"), ("998", "s", "draft")),
        items_hidden_when=(("952", "y", "ILL"), ("952", "y", "STAFF")),
        hidden_items_hide_record=False,
    )


def test_options_outrank_the_file():
    config = with_options(parse_config(TEXT + 'profile = "ua"', ""), "https://other.example", "none")
    assert (config.base, config.profile) == ("https://other.example/", "none")


LINK = "001 1\n245 00 $a A\n\n001 2\n245 00 $a B\n"
OLD_ID = "001 1\n035 ## $a (OLD)77\n245 00 $a A\n\n001 2\n245 00 $a B"
BY_OLD_ID = 'id_field = "035$a"\nid_prefix = "(OLD)"\n'
# A setting, records, and a pattern that holds with the setting and not without it.
EFFECTS = {
    "profile": ('profile = "ua"', "001 1\n090 ## $a 821 $b Г14\n245 00 $a A", "i:1 bf:hasItem ?item"),
    "organisation": ('organisation = "UA-X"', LINK + "773 0# $w (UA-X)1", "w:2 bf:partOf w:1"),
    "aleph_libraries": ('aleph_libraries = ["KPI01"]', "001 KPI01000000412\n245 00 $a A", "i:412 a bf:Instance"),
    "id_field": ('id_field = "035$a"', OLD_ID.replace("(OLD)", ""), "i:77 a bf:Instance"),
    "id_prefix": (BY_OLD_ID, OLD_ID, "i:77 a bf:Instance . i:new-2 a bf:Instance"),
    "new_id_prefix": (BY_OLD_ID + 'new_id_prefix = "k"', OLD_ID, "i:k2 a bf:Instance"),
    "withhold": ('withhold = ["500"]', LINK + "500 ## $a X", 'FILTER NOT EXISTS { ?note rdfs:label "X" }'),
    "publish": ('publish = ["561"]', LINK + "561 0# $a X", "?copy bf:custodialHistory ?history"),
    "suppressed_when": (
        '[[suppressed_when]]\nfield = "998$s"\nvalue = "hidden"',
        LINK + "998 ## $s Hidden",
        "i:1 a bf:Instance FILTER NOT EXISTS { i:2 a bf:Instance }",
    ),
    "field": (
        '[[field]]\ntag = "596"\nsubfields = "ab"\non = "work"\nproperty = "bf:note"\nclass = "bf:Note"',
        LINK + "596 ## $a X $b Y $c Z",
        'w:2 bf:note [a bf:Note; rdfs:label ?text] FILTER(STR(?text) = "X Y")',
    ),
    "roles": (
        '[roles]\n"байкар" = "stl"',
        LINK + "700 1# $a Гай, О., $e байкар.",
        "w:2 bf:contribution/bf:role <http://id.loc.gov/vocabulary/relators/stl>",
    ),
}


@pytest.mark.parametrize(("setting", "lines", "pattern"), EFFECTS.values(), ids=EFFECTS)
def test_a_setting_changes_the_graph(convert_lines, tmp_path, setting, lines, pattern):
    (path := tmp_path / "marcld.toml").write_text(setting, encoding="utf-8")
    assert not convert_lines(lines).holds(pattern)
    assert convert_lines(lines, config=path).holds(pattern)


def test_the_base_starts_every_iri(run, example):
    result = run("convert", example, "--config", example.with_name("marcld.toml"), "-o", "-")
    assert "<http://localhost:8000/instance/1> " in result.stdout
    assert "No base is set" not in result.stderr


def test_the_title_and_the_licence_describe_the_data_set(run, example, tmp_path):
    with marcld.Catalog(tmp_path / "catalog") as catalog:
        catalog.load(example, config=example.with_name("marcld.toml"))
    run("publish", "--catalog", tmp_path / "catalog", "--void", tmp_path / "void.ttl")
    description = (tmp_path / "void.ttl").read_text(encoding="utf-8")
    assert "Зразкова університетська бібліотека" in description
    assert "publicdomain/zero" in description


def test_a_service_is_asked_where_as_often_and_by_whom_the_settings_say(tmp_path, monkeypatch):
    pauses = []
    monkeypatch.setattr("time.sleep", pauses.append)
    with serving() as server:
        text = f'contact = "it@cat.example"\n[services.mirror]\nurl = "{server.url}"\nseconds_between_requests = 3000'
        with named_source("mirror", parse_config(text, ""), tmp_path) as source:
            source.client.request("GET")
            source.client.request("GET")
    assert ["it@cat.example" in request.headers["User-Agent"] for request in server.requests] == [True, True]
    assert max(pauses) > 1000


def test_the_reference_names_every_setting_and_its_example_uses_each():
    page = (ROOT / "docs/reference/configuration.md").read_text(encoding="utf-8")
    inner = ["value", "tag", "subfields", "on", "property", "class", "url", "seconds_between_requests"]
    assert set(re.findall(r"(?m)^\| `(\w+)` \|", page)) == {"format", *SETTINGS, *inner}
    config = parse_config("\n".join(re.findall(r"(?s)```toml\n(.*?)```", page)), "the examples")
    assert [field.name for field in fields(Config) if getattr(config, field.name) == field.default] == []


def test_the_manual_states_every_limit():
    page = (
        (ROOT / "docs/reference/input.md").read_text(encoding="utf-8").partition("## Limits")[2].partition("\n## ")[0]
    )
    for name, value in vars(limits).items():
        if name.isupper() and name != "MEGABYTE":
            assert (f"{value // limits.MEGABYTE:,} MB" if name.endswith("BYTES") else f"{value:,}") in page, name
