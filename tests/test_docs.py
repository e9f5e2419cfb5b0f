"""The manual's commands and examples run, its links lead somewhere, and its references are complete."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from marcld.mapping.describe import describer
from marcld.messages import texts
from marcld.model.config import Config
from scripts import build_command_reference

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def links(page):
    """Each link within the project, as a path and the anchor in it."""
    found = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def blocks(page):
    return re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@pytest.mark.skipif(not shutil.which("sh"), reason="there is no shell")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=name_of)
def test_what_a_page_shows_runs(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "XDG_CACHE_HOME": str(tmp_path / "cache")}
    for language, code in blocks(page):
        command = ["sh", "-e", "-c", code] if language == "sh" else [sys.executable, "-c", code]
        result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
        assert result.returncode == 0, f"{code}\n{result.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_files_and_headings(page):
    assert [path for path, _ in links(page) if not path.exists()] == []
    assert [(path.name, anchor) for path, anchor in links(page) if anchor and anchor not in anchors(path)] == []


def test_the_front_page_leads_to_every_page():
    front = ROOT / "docs/README.md"
    assert front in dict(links(ROOT / "README.md"))
    assert set(PAGES[1:]) - set(dict(links(front))) == {front}


def test_the_pages_that_the_code_names_exist():
    folders = ("marcld", "scripts", "benchmarks", "examples", "notebooks", "tests")
    suffixes = {".py", ".toml", ".tsv", ".ipynb"}
    files = [file for folder in folders for file in (ROOT / folder).rglob("*") if file.suffix in suffixes]
    named = {name.decode() for file in files for name in re.findall(rb"docs/[\w/-]+\.md", file.read_bytes())}
    assert {name for name in named if not (ROOT / name).exists()} == set()


def test_the_ukrainian_guide_uses_the_workbench_labels():
    guide = (ROOT / "docs/quick-start-uk.md").read_text(encoding="utf-8")
    named = {" ".join(label.split()) for label in re.findall(r"\*\*(.+?)\*\*", guide, re.S)}
    labels = {text.partition(" (")[0] for text in texts("uk").values() if isinstance(text, str)}
    assert named - labels == set()


def test_the_command_reference_is_current():
    assert build_command_reference.PAGE.read_text(encoding="utf-8") == build_command_reference.page()


def test_every_mapped_field_is_listed():
    section = (
        (ROOT / "docs/reference/graph.md")
        .read_text(encoding="utf-8")
        .split("## Mapped fields")[1]
        .split("Where marcld")[0]
    )
    listed = set(re.findall(r"\b(?:\d{3}|CAT|DEL|FMT|LKR|STA|SYS|Z30)\b", section))
    assert listed == describer(Config(), "ua").mapped_tags - {""} | {"880"}
