import pytest

from marcld.files.matches_file import read_match_rows
from marcld.pipeline.options import Options
from marcld.pipeline.reconcile import MatchingRequest, reconcile_files
from tests.resolvers.loopback import serving
from tests.support import BASE


@pytest.fixture
def server():
    with serving() as running:
        yield running


class Reconciler:
    """Runs the whole pipeline on line notation. Every run uses the same matches file and cache."""

    def __init__(self, folder, write_lines):
        self.folder, self.write_lines = folder, write_lines
        self.matches, self.outcome = folder / "matches.csv", None

    def __call__(self, records, authorities="", *, files=(), config="", **request):
        """In `records`, each paragraph gets a 001, and a title if it has none. In `authorities`, a leader and a 001."""
        self.records = self.write_lines(_numbered(records, "", "\n245 00 $a Untitled."))
        files = [*files, self.write_lines(_numbered(authorities, "LDR nz-\n", ""), "a.txt")] if authorities else files
        (self.folder / "marcld.toml").write_text(config, encoding="utf-8")
        options = Options(self.records, base=BASE, config=self.folder / "marcld.toml")
        request = MatchingRequest(str(self.matches), list(map(str, files)), cache=str(self.folder / "cache"), **request)
        _, self.outcome = reconcile_files(options, request)
        return read_match_rows(self.matches)


def _numbered(text, leader, title):
    records = ["\n".join(map(str.strip, record.splitlines())) for record in text.strip().split("\n\n")]
    return "\n\n".join(
        f"{leader * ('LDR' not in record)}001 {number}\n{record}{title * ('245 ' not in record)}"
        for number, record in enumerate(records, 1)
    )


@pytest.fixture
def reconcile(tmp_path, write_lines):
    return Reconciler(tmp_path, write_lines)
