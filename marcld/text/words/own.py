"""A library's own word files, in the folder that the environment variable MARCLD_WORDS names.

It is a variable and no option because patterns are made from the words on import, and worker processes inherit it.
"""

import os
import re
import tomllib
import unicodedata
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeAlias

from marcld.messages import Message
from marcld.model.errors import UsageError

Tables: TypeAlias = dict[str, dict[str, list[str]]]


class WordFileError(UsageError):
    """A library's own word file cannot be used."""

    def __init__(self, fault: str, path: Path, cause: object = "") -> None:
        super().__init__(Message(f"words.{fault}", {"path": path, "cause": cause}))


@cache
def own_words() -> dict[Path, Tables]:
    """The tables of each file. Its name is the MARC code of its language."""
    if not (named := os.environ.get("MARCLD_WORDS", "").strip('" ')):
        return {}
    folder = Path(named).expanduser()
    files = sorted(folder.glob("[!.]*.[tT][oO][mM][lL]"))
    if not files:
        raise WordFileError("no_files", folder)
    return {file: _read(file) for file in files}


def own_words_text() -> str:
    """A text that changes when the words do, and not when their folder is moved."""
    return repr([(file.stem, tables) for file, tables in own_words().items()])


def check_own_lists(table: str, is_known: Callable[[str], bool]) -> None:
    """Refuses a list in this table whose name means nothing, since its words would be ignored in silence."""
    for file, tables in own_words().items():
        for name in tables.get(table, {}):
            if not is_known(name):
                raise WordFileError("unknown_list", file, f"[{table}] {name}")


def _read(file: Path) -> Tables:
    if not re.fullmatch("[A-Za-z]{3}", file.stem):
        raise WordFileError("bad_name", file)
    try:
        tables = tomllib.loads(unicodedata.normalize("NFC", file.read_text(encoding="utf-8-sig")))
    except UnicodeDecodeError:
        raise WordFileError("not_utf8", file) from None
    except (ValueError, RecursionError, OSError) as error:
        raise WordFileError("not_toml", file, error) from None
    for table, lists in tables.items():
        if not isinstance(lists, dict):
            raise WordFileError("no_table", file, table)
        for name, found in lists.items():
            if not (isinstance(found, list) and all(isinstance(word, str) and word.strip(" .*") for word in found)):
                raise WordFileError("no_list", file, f"[{table}] {name}")
            lists[name] = [word.strip(" .") for word in found]
    return tables
