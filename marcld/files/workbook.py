"""Tables as Excel workbooks. `spreadsheet` chooses between this and CSV."""

import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from datetime import datetime
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from marcld.messages import say
from marcld.model import limits
from marcld.model.errors import InputError, OutputError

SUFFIX = ".xlsx"

_ROWS_MEASURED = 200
_WIDEST_COLUMN = 60
_DIGITS_KEPT = 15
# With no time of the run in it, the same table is the same file.
_CREATED = datetime(2000, 1, 1)


def write_workbook(
    stream: BinaryIO, header: Sequence[str], rows: Iterable[Sequence[object]], choices: Mapping[str, Sequence[str]]
) -> None:
    """One sheet, in which all but numbers is text: what is written, and what is typed later."""
    from xlsxwriter import Workbook

    with TemporaryDirectory(prefix="marcld-", ignore_cleanup_errors=True) as folder:
        book = Workbook(stream, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        book.set_properties({"created": _CREATED})
        sheet = book.add_worksheet("marcld")
        text, number = book.add_format({"num_format": "@"}), book.add_format({"num_format": "General"})
        first = list(islice(rows := iter(rows), _ROWS_MEASURED))
        for at, column in enumerate(zip(header, *first, strict=True)):
            sheet.set_column(at, at, min(max(len(str(cell)) for cell in column) + 4, _WIDEST_COLUMN), text)
            if offered := choices.get(header[at]):
                # The list offers, and does not forbid: other words for yes and no are read too.
                rule = {"validate": "list", "source": list(offered), "show_error": False}
                sheet.data_validation(1, at, limits.SHEET_ROWS - 1, at, rule)
        sheet.set_row(0, None, book.add_format({"num_format": "@", "bold": True}))
        sheet.freeze_panes(1, 0)
        for line, row in enumerate(chain([header], first, rows)):
            if line == limits.SHEET_ROWS:
                raise OutputError(say("sheet.too_long", rows=limits.SHEET_ROWS))
            for at, cell in enumerate(row):
                if _fits_as_number(cell):
                    sheet.write_number(line, at, cell, number)
                elif cell not in ("", None):
                    sheet.write_string(line, at, _as_plain_text(str(cell)))
        sheet.autofilter(0, 0, line, max(len(header) - 1, 0))
        book.close()


def _fits_as_number(cell: object) -> bool:
    return isinstance(cell, int | float | Decimal) and abs(float(cell)) < 10**_DIGITS_KEPT


def _as_plain_text(text: str) -> str:
    if len(text) >= limits.CELL_CHARACTERS:
        return f"{text[: limits.CELL_CHARACTERS - 1]}…"
    # XlsxWriter takes a text between these tags for its own markup, and would not escape it.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def is_workbook(path: str | Path) -> bool:
    """By its content, since a CSV file may have any name. A pipe is none, and is left unread."""
    try:
        if not Path(path).is_file():
            return False
        with open(path, "rb") as file:
            return file.read(4) == b"PK\x03\x04"
    except OSError:
        return False


def read_sheets(path: str | Path) -> dict[str, list[list[str]]]:
    """The cells of each sheet as text. A formula gives the value that was saved with it."""
    from openpyxl import load_workbook

    try:
        with open(path, "rb") as file, warnings.catch_warnings(action="ignore"):
            unpacked = sum(member.file_size for member in zipfile.ZipFile(file).infolist())
            if unpacked <= limits.REPORT_BYTES:
                with closing(load_workbook(file, read_only=True, data_only=True, keep_links=False)) as book:
                    return {sheet.title: list(_rows(sheet)) for sheet in book.worksheets}
    except MemoryError:
        raise
    except Exception:  # A damaged workbook fails in as many ways as there are libraries under openpyxl.
        raise InputError(say("sheet.not_workbook", path=path)) from None
    raise InputError(say("typed.too_large", path=path, megabytes=limits.REPORT_BYTES // limits.MEGABYTE))


def _rows(sheet: Any) -> Iterator[list[str]]:
    from openpyxl.utils.escape import unescape

    sheet.reset_dimensions()  # Some programs state them wrongly.
    for row in islice(sheet.iter_rows(values_only=True), limits.SHEET_ROWS):
        yield [unescape(_as_text(value)) for value in row[: limits.SHEET_COLUMNS]]


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return format(Decimal(repr(value)).normalize(), "f")
    return "" if value is None else str(value)
