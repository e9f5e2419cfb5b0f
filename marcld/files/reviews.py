"""Keeps what a cataloguer typed into a report from being lost when the report is written again."""

import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path

from marcld.files import decisions_file, fixes_file, matches_file
from marcld.files.output import atomic_output
from marcld.files.spreadsheet import read_sheet, rows_in
from marcld.model.errors import InputError

# A column that tells the kind of file, the column for answers, and the format. One may be written over another.
_REPORTS = (
    ("record", "apply", fixes_file.FORMAT),
    ("record", "decision", decisions_file.FORMAT),
    ("authority", "decision", matches_file.FORMAT),
)


def keep_review(path: str) -> list[str]:
    """Copies the file if it has an answer or an edited fix. Returns what to tell the user."""
    file = Path(path)
    if not file.is_file() or file.suffix.lower() in (".html", ".json") or not _is_reviewed(file):
        return []
    names = (file.with_name(f"{file.stem}.reviewed-{number}{file.suffix}") for number in count(1))
    copy = next(name for name in names if not name.exists())
    with file.open("rb") as source, atomic_output(copy) as stream:
        shutil.copyfileobj(source, stream)
    return [f"{path} held your answers, so it is kept as {copy}."]


def _is_reviewed(file: Path) -> bool:
    try:
        text = read_sheet(file)
    except InputError:
        return False
    for sign, column, version in _REPORTS:
        with suppress(InputError):  # Then it is no report of this kind.
            rows = rows_in(text, file, (sign, column), version)
            if any(row[column] or row.get("fix", "") != row.get("proposed", "") for _, row in rows):
                return True
    return False
