"""Reads the tab-separated tables in `data/`. A line that starts with # is a comment."""

from functools import cache
from pathlib import Path


@cache
def table(name: str, folder: Path = Path(__file__).parent / "data") -> list[list[str]]:
    text = (folder / f"{name}.tsv").read_text(encoding="utf-8-sig")
    return [line.split("\t") for line in text.splitlines() if line.strip() and not line.startswith("#")]


@cache
def rows_by_code(name: str) -> dict[str, list[str]]:
    """The rows of a table by their first column."""
    return {row[0]: row for row in table(name)}
