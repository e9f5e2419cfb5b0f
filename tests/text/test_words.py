"""The word files, and a library's own."""

import os
import re
import tomllib
from pathlib import Path

import pytest

import marcld
from marcld import MarcldError
from marcld.text.words import any_of, is_word
from marcld.text.words.own import own_words
from marcld.vocab.codes import is_language
from tests.support import BASE, Graph

FILES = sorted((Path(marcld.__file__).parent / "text/words").glob("*.toml"))
NAMED_BY_CODE = (
    "role",
    "relationship",
    "agent_relation",
    "language",
    "content",
    "media",
    "carrier",
    "contraction",
    "place",
    "ordinal",
    "cardinal",
)
LITHUANIAN = '[caption]\npart = ["Knyga."]\n\n[role]\ntrl = ["vertėja"]\n'
RECORDS = """
    001 1
    245 00 $a Miestai
    300 ## $a Knyga 1 : 200 p.
    700 1# $a Upė, Ona, $e vertėja

    LDR naa
    001 2
    773 0# $t Miestai $g Knyga II
"""
TRANSLATOR, WRONG_HOST = "w:1 bf:contribution/bf:role relators:trl", "w:2 bf:partOf w:1"


@pytest.fixture
def own(tmp_path):
    """The folder of a library's words, and the environment that names it."""
    (folder := tmp_path / "words").mkdir()
    return folder, os.environ | {"MARCLD_WORDS": str(folder), "LANGUAGE": "en"}


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_every_list_is_explained_in_english(file):
    english, tables = (tomllib.loads(one.read_text(encoding="utf-8")) for one in (file.with_stem("eng"), file))
    assert is_language(file.stem)
    lists = [(table, name) for table in tables if table not in NAMED_BY_CODE for name in tables[table]]
    assert [(table, name) for table, name in lists if name not in english.get(table, {})] == []


def test_a_stem_takes_any_ending_and_a_word_none():
    assert is_word("body.kind", "університету")
    assert not is_word("body.kind", "туризм")
    assert re.fullmatch(any_of("body.kind"), "university")


@pytest.mark.parametrize("written", ["volume", "VOLS", "V", "Том", "т"])
def test_a_lax_pattern_takes_the_longest_word_in_any_case(written):
    assert re.match(any_of("caption.volume", is_lax=True), f"{written} 2", re.I)[0] == written


def test_a_library_adds_a_language_and_workers_know_it(run, write_lines, own, tmp_path):
    folder, environment = own
    (folder / "lit.toml").write_text(LITHUANIAN, encoding="utf-8-sig", newline="\r\n")
    output = tmp_path / "out.nt"
    run("convert", write_lines(RECORDS), "-o", output, "--base", BASE, "--jobs", 2, env=environment)
    graph = Graph(output)
    assert (graph.holds(TRANSLATOR), graph.holds(WRONG_HOST)) == (True, False)


def test_a_catalogue_follows_a_change_of_words(run, write_lines, own, tmp_path):
    folder, environment = own
    catalog, output, found = tmp_path / "catalog", tmp_path / "out.nt", []
    for words in ("", LITHUANIAN):
        (folder / "lit.toml").write_text(words, encoding="utf-8")
        run("load", write_lines(RECORDS), "--catalog", catalog, "--base", BASE, env=environment)
        run("export", "--catalog", catalog, "-o", output, env=environment)
        found.append((Graph(output).holds(TRANSLATOR), Graph(output).holds(WRONG_HOST)))
    assert found == [(False, True), (True, False)]


@pytest.mark.parametrize(
    ("name", "content", "told"),
    [
        ("ukr.toml.txt", b"", "no folder with word files"),
        ("ukrainian.toml", b"", "MARC code"),
        ("ukr.toml", '[caption]\npart = ["зошит"]'.encode("cp1251"), "not in UTF-8"),
        ("ukr.toml", "[caption]\npart = [«зошит»]".encode(), "line 2"),
        pytest.param("ukr.toml", b"part = " + b"[" * 2000, "cannot be read", id="deep"),
        ("ukr.toml", b'part = ["a"]', "under the name of its table"),
        ("ukr.toml", b'[caption]\npart = "a"', "must be a list"),
        ("ukr.toml", b'[captions]\npart = ["a"]', "there is no [captions]"),
        ("ukr.toml", b'[caption]\nparts = ["a"]', "there is no [caption] parts"),
        ("ukr.toml", b'[role]\ntranslator = ["a"]', "there is no [role] translator"),
    ],
)
def test_a_faulty_file_is_named_with_its_fault(run, write_lines, own, tmp_path, name, content, told):
    folder, environment = own
    (folder / name).write_bytes(content)
    result = run("convert", write_lines(RECORDS), "-o", tmp_path / "out.nt", env=environment)
    assert result.returncode == 2
    assert str(folder) in result.stderr
    assert told in result.stderr


def test_a_program_can_catch_a_faulty_file_as_any_other_error(monkeypatch, tmp_path):
    (tmp_path / "lit.toml").write_text("[caption", encoding="utf-8")
    monkeypatch.setenv("MARCLD_WORDS", str(tmp_path))
    with pytest.raises(MarcldError, match=r"lit\.toml"):
        own_words.__wrapped__()


def test_a_cluster_without_the_librarys_words_is_refused(run, write_lines, own, tmp_path):
    distributed = pytest.importorskip("distributed")
    folder, environment = own
    (folder / "lit.toml").write_text(LITHUANIAN, encoding="utf-8")
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path, "protocol": "tcp"}
    with distributed.LocalCluster(n_workers=1, processes=False, **options) as cluster:
        arguments = [write_lines(RECORDS), "-o", tmp_path / "out.nt", "--scheduler", cluster.scheduler_address]
        result = run("convert", *arguments, env=environment)
    assert result.returncode == 2
    assert "MARCLD_WORDS" in result.stderr
