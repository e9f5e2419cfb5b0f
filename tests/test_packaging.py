"""Installed away from the checkout, marcld has all its data. The libraries that it needs are this environment's."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from urllib.request import urlopen

import pytest

ROOT = Path(__file__).resolve().parent.parent
PACKAGED = ("marcld", "shapes", "pyproject.toml", "README.md", "LICENSE", ".gitignore")
COMMANDS = (
    "convert catalogue.seq -o graph.ttl",
    "check catalogue.seq -o report.html --fail-on never --lang uk",
    "works catalogue.seq -o works.csv",
    "duplicates catalogue.seq ukrmarc.txt -o duplicates.xlsx",
    "reconcile catalogue.seq --authorities authorities.txt --cache cache -o matches.csv",
    "enrich catalogue.seq --matches matches.csv -o enriched.xml",
    "mend catalogue.seq --standard-links --config marcld.toml -o mended.mrc",
    "load catalogue.seq --catalog catalog",
    "export --catalog catalog -o graph.jsonld",
    "query --catalog catalog --list",
    "validate --catalog catalog",
    "publish --catalog catalog --void void.ttl",
    "harvest --help",
)


def call(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", **options)
    assert result.returncode == 0, f"{command}\n{result.stderr}"
    return result.stdout


def package_from(route, source, folder):
    if route == "wheel":
        call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, source)
        return next(folder.glob("*.whl"))
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    for arguments in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m."],
    ):
        call("git", *arguments, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_every_command_works_when_installed(route, tmp_path):
    source, site, work = tmp_path / "source", tmp_path / "site", tmp_path / "work"
    source.mkdir()
    for name in PACKAGED:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    package = package_from(route, source, tmp_path / "dist")
    call(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--target",
        site,
        package,
    )
    shutil.rmtree(source)
    shutil.copytree(ROOT / "examples", work)
    # With -S no .pth file is read, so the checkout cannot stand in for a missing file.
    marcld = [sys.executable, "-S", "-m", "marcld"]
    options = {"cwd": work, "env": os.environ | {"PYTHONPATH": f"{site}{os.pathsep}{sysconfig.get_path('purelib')}"}}
    # Both routes build one wheel, so the second need only show that it has its data.
    for command in COMMANDS if route == "wheel" else [one for one in COMMANDS if one.startswith("load")]:
        call(*marcld, *command.split(), **options)
    serve = [*marcld, "serve", "--catalog", "catalog", "--port", "0"]
    with subprocess.Popen(serve, stderr=subprocess.PIPE, encoding="utf-8", **options) as server:
        try:
            address = next(word for line in server.stderr for word in line.split() if word.startswith("http://127."))
            with urlopen(address.rstrip("/.") + "/instance/1", timeout=60) as page:
                assert "Лісова пісня" in page.read().decode()
        finally:
            server.terminate()
