import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pytest
from typer.testing import CliRunner

import marcld
from marcld.cli.app import application
from marcld.model.errors import MarcldError
from tests.support import BASE, Graph, spelt_out

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder of public corpora and recorded replies beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "corpus").is_dir():
        pytest.skip("the corpus in ../shared is absent")
    return folder


@pytest.fixture(scope="session")
def example():
    """The project's own catalogue, in Aleph sequential. Its configuration is `marcld.toml` beside it."""
    return ROOT / "examples/catalogue.seq"


@pytest.fixture
def write_lines(tmp_path):
    """Saves records given in line notation. A record with no LDR is a book, and `LDR nas` is spelt out."""

    def write(lines, name="records.txt"):
        path = tmp_path / name
        path.write_text(spelt_out(lines), encoding="utf-8")
        return path

    return write


@pytest.fixture
def convert_lines(write_lines, tmp_path):
    """Line notation through the whole pipeline. Keyword arguments go to `marcld.convert`."""

    def convert(lines, **options):
        marcld.convert(write_lines(lines), tmp_path / "out.nt", base=BASE, **options)
        return Graph(tmp_path / "out.nt")

    return convert


@pytest.fixture
def check_lines(write_lines):
    return lambda lines, **options: marcld.check(write_lines(lines), lang="en", **options).findings


@pytest.fixture(scope="session")
def run():
    """Runs the command in a process of its own, and fails if a traceback or an internal error shows."""

    def command(*arguments, **options):
        options = {"capture_output": True, "encoding": "utf-8", "errors": "replace", "timeout": 300} | options
        result = subprocess.run([sys.executable, "-m", "marcld", *map(str, arguments)], **options)
        assert "Traceback" not in str(result.stderr)
        assert "internal error" not in str(result.stderr)
        return result

    return command


@pytest.fixture
def cli(tmp_path):
    """Runs a command in `tmp_path`, in this process. An error that would end the run is raised."""

    def command(*arguments, status=0, **options):
        with chdir(tmp_path):
            result = CliRunner().invoke(application(), list(map(str, arguments)), **options)
        if isinstance(result.exception, MarcldError):
            raise result.exception
        assert result.exit_code in ((status,) if status is not None else (0, 1)), (result.stderr, result.exception)
        assert result.exception is None or isinstance(result.exception, SystemExit)
        return result

    return command
