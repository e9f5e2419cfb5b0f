import ast
import tomllib
from pathlib import Path
from string import Formatter

import pytest

import marcld
from marcld import messages
from marcld.messages import LANGUAGES, Message, say, speaking, texts

PACKAGE = Path(marcld.__file__).parent


def own_texts(language):
    files = (PACKAGE / "messages" / language).glob("*.toml")
    tables = [item for file in files for item in tomllib.loads(file.read_text(encoding="utf-8")).items()]
    return [(f"{table}.{name}", text) for table, entries in tables for name, text in entries.items()]


def details(text):
    forms = text if isinstance(text, list) else [text]
    return {name for form in forms for _, name, _, _ in Formatter().parse(form) if name is not None}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_language_has_each_message_once_with_the_same_details(language):
    own, english = own_texts(language), texts("en")
    assert sorted(key for key, _ in own) == sorted(english)
    assert [key for key, text in own if details(text) != details(english[key])] == []


def test_each_key_in_the_code_has_a_text_and_its_details():
    faults = []
    for file in PACKAGE.rglob("*.py"):
        for call in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            name = getattr(getattr(call, "func", None), "id", "")
            key = call.args[name == "say_in"] if name in ("say", "say_in", "Message") and call.args else None
            if isinstance(key, ast.Constant):
                given = {keyword.arg for keyword in call.keywords}
                has_unseen_details = None in given or name == "Message"
                text = texts("en").get(key.value)
                if text is None or not (has_unseen_details or details(text) <= given):
                    faults.append(f"{file.name}: {key.value}")
    assert faults == []


@pytest.mark.parametrize(
    ("language", "count", "expected"),
    [
        ("en", 1, "[1 record]"),
        ("en", 1200, "[1,200 records]"),
        ("uk", 21, "[21 запис]"),
        ("uk", 3, "[3 записи]"),
        ("uk", 1211, "[1\xa0211 записів]"),
    ],
)
def test_counts_follow_the_language(monkeypatch, language, count, expected):
    forms = {"en": ["record", "records"], "uk": ["запис", "записи", "записів"]}[language]
    catalogue = {"t.count": [f"{{count:,}} {form}" for form in forms], "t.outer": "[{inner}]"}
    monkeypatch.setattr(messages, "texts", lambda _: catalogue)
    with speaking(language):
        assert say("t.outer", inner=Message("t.count", {"count": count})) == expected


def test_the_help_follows_the_language(cli):
    with speaking("uk"):
        shown = cli("mend", "--help").stdout
    assert ("Переписати записи" in shown, "Файл налаштувань" in shown) == (True, True)
