"""A resolver in a package of its own, installed by pip. Its code is the example in docs/reference/resolvers.md."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from marcld.files.matches_file import read_match_rows
from marcld.model.errors import UsageError

GUIDE = Path(__file__).resolve().parents[2] / "docs/reference/resolvers.md"
METADATA = {
    "METADATA": "Metadata-Version: 2.1\nName: campus-staff\nVersion: 1.0\n",
    "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    "entry_points.txt": "[marcld.resolvers]\nstaff = campus_staff:StaffDirectory\nbroken = campus_staff:Absent\n",
    "RECORD": "",
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plugin")
    wheel = folder / "campus_staff-1.0-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr("campus_staff.py", re.search(r"```python\n(.*?)```", GUIDE.read_text("utf-8"), re.S)[1])
        for name, text in METADATA.items():
            archive.writestr(f"campus_staff-1.0.dist-info/{name}", text)
    install = "install", "--quiet", "--no-index", "--no-deps", "--disable-pip-version-check", "--target"
    subprocess.run([sys.executable, "-m", "pip", *install, folder / "site", wheel], check=True)
    return folder / "site"


def test_an_installed_plugin_is_found_and_its_candidates_are_judged(site, run, server, write_lines, tmp_path):
    server.play(
        [{"iri": f"https://staff.example/{n}", "name": "Гай, Олена", "born": f"{n}-05-01"} for n in (1950, 1975)]
    )
    (tmp_path / "marcld.toml").write_text(f'[services.staff]\nurl = "{server.url}"')
    records = write_lines("001 1\n100 1# $a Гай, Олена, $d 1975-\n245 10 $a Степ")
    options = "--config", "marcld.toml", "--cache", "cache", "-o", "m.csv"
    result = run(
        "reconcile", records, "--resolver", "staff", *options, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(site)}
    )
    assert result.returncode == 0, result.stderr
    (row,) = read_match_rows(tmp_path / "m.csv")
    assert (row.decision, row.authority, row.resolver) == ("accepted", "https://staff.example/1975", "staff")
    assert server.requests[0].params == {"name": "Гай, Олена"}


def test_a_wrong_name_and_a_broken_plugin_are_told_apart(site, reconcile, monkeypatch):
    monkeypatch.syspath_prepend(site)
    with pytest.raises(UsageError, match=r"no resolver 'stuff'.*loc, reconciliation, staff"):
        reconcile("650 #4 $a Cats", resolvers=["stuff"])
    with pytest.raises(UsageError, match="'broken' cannot be loaded from campus_staff:Absent"):
        reconcile("650 #4 $a Cats", resolvers=["broken"])


def test_a_candidate_without_a_uri_is_a_fault(site, reconcile, server, monkeypatch):
    monkeypatch.syspath_prepend(site)
    server.play([{"iri": "javascript:alert(1)", "name": "Гай, Олена"}])
    (row,) = reconcile("100 1# $a Гай, Олена", resolvers=["staff"], config=f'[services.staff]\nurl = "{server.url}"')
    assert (row.decision, "is no URI" in row.reason) == ("unavailable", True)
