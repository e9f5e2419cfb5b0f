"""Keeps an output from overwriting an input. Files are compared by identity, so a link does not get past."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from marcld.messages import say
from marcld.model.errors import UsageError

STANDARD_STREAM = "-"


def refuse_input_as_output(path: str | Path, inputs: Iterable[str | Path]) -> None:
    written = sys.stdout if str(path) == STANDARD_STREAM else path
    for source in inputs:
        if _same_file(written, sys.stdin if str(source) == STANDARD_STREAM else source):
            if str(path) == STANDARD_STREAM:
                raise UsageError(say("output.redirected_to_input", source=source))
            raise UsageError(say("output.is_stdin" if str(source) == STANDARD_STREAM else "output.is_input", path=path))
        if str(path) != STANDARD_STREAM and os.path.isdir(source) and _lies_in(Path(path), Path(source)):
            raise UsageError(say("output.in_input_folder", path=path, folder=source))


def _same_file(*files: str | Path | TextIO) -> bool:
    """Whether two paths or streams are one file on disk. A terminal may well be both read and written."""
    try:
        one, other = (file if isinstance(file, str | Path) else file.fileno() for file in files)
        return os.path.isfile(one) and os.path.samefile(one, other)
    except (OSError, ValueError, AttributeError):
        return False


def _lies_in(path: Path, folder: Path) -> bool:
    target, named = Path(os.path.realpath(path)), Path(os.path.realpath(path.parent), path.name)
    if any(os.path.isdir(parent) and parent.samefile(folder) for parent in (*target.parents, *named.parents)):
        return True
    return os.path.isfile(target) and any(_same_file(target, member) for member in folder.rglob("*"))
