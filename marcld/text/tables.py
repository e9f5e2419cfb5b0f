"""Reads the tab-separated tables in `data/`. A line that starts with # is a comment."""

from functools import cache
from pathlib import Path


@cache
def table(name: str) -> list[list[str]]:
    text = (Path(__file__).parent.parent / "vocab/data" / f"{name}.tsv").read_text(encoding="utf-8-sig")
    return [line.split("\t") for line in text.splitlines() if line.strip() and not line.startswith("#")]


def word_table(name: str) -> list[tuple[str, str]]:
    """(word, key) from lines that hold a key and then its words, parted by `|`."""
    return [(word.strip(), key) for key, words in table(name) for word in words.split("|")]
