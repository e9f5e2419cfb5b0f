"""Tables that Excel opens properly, and that are still read after Excel has saved them: CSV, or a workbook."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, repeat
from pathlib import Path
from typing import BinaryIO, NamedTuple

from marcld.files import workbook
from marcld.files.output import Output
from marcld.files.typed_text import read_typed
from marcld.messages import say
from marcld.model import limits
from marcld.model.decisions import RowPlace
from marcld.model.errors import InputError, UsageError
from marcld.text.words import word_set

# Every review file takes all of these.
YES = frozenset(word for name in ("yes", "same", "accept") for word in word_set(f"answer.{name}", str.lower))
NO = frozenset(word for name in ("no", "different", "reject") for word in word_set(f"answer.{name}", str.lower))

_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")
# Excel would make a date or a float of these, and so lose an ID.
_NOT_SAFE_AS_NUMBER = re.compile(r"'*(?:0\d+|\d{12,}|\d+[eE]\d+|\d{1,4}[-/]\d{1,2}(?:[-/]\d{1,4})?)")
# What is left of a long number in a cell that is not text: Excel shows it as a float, or keeps 15 digits of it.
_SPOILT_NUMBER = re.compile(r"\d(?:[.,]\d+)?[eE]\+\d+|\d[.,]\d+[eE]\d+|\d{15}0+")
_WHOLE_NUMBER = re.compile(r"([0-9]+|[0-9]{1,3}([ ,\u202f])[0-9]{3}(?:\2[0-9]{3})*)(?:[.,]00?)?")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_ROWS_ABOVE_HEADER = 100
# Put after the last row. Inside a cell, it shows that a quotation mark was never closed.
_END = "\uffff"


class _Header(NamedTuple):
    names: list[str]
    number: int


def write_rows(
    stream: BinaryIO,
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    choices: Mapping[str, Sequence[str]] | None = None,
) -> None:
    """Writes a table: a workbook if the output is named as one, which offers `choices` in their columns; else CSV."""
    if isinstance(stream, Output) and stream.suffix == workbook.SUFFIX:
        workbook.write_workbook(stream, header, rows, choices or {})
        stream.is_workbook = True
        return
    # The byte order mark tells Excel that it is UTF-8.
    writer = csv.writer(codecs.getwriter("utf-8-sig")(stream))
    writer.writerows(map(_cell, row) for row in chain([header], rows))


def _cell(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and _needs_guard(value) else value


def _needs_guard(text: str) -> bool:
    return bool(_FORMULA.match(text) or _NOT_SAFE_AS_NUMBER.fullmatch(text))


def read_rows(path: str | Path, required: Sequence[str], version: int) -> Iterator[tuple[int, dict[str, str]]]:
    """Row numbers and rows, by column name. Refuses a file whose `format` column is newer than `version`."""
    (header, header_at), lines = (_in_workbook if workbook.is_workbook(path) else _in_csv)(path, required)
    for number, cells in enumerate(lines, 1):
        if number <= header_at or not "".join(cells).strip() or [_name(cell) for cell in cells] == header:
            continue
        filled = zip(chain(header, repeat("")), map(_value, cells), strict=False)
        row = dict.fromkeys(header, "") | {name: value for name, value in filled if value}
        # A row of totals has a sum under `format`, and little else.
        is_data = len([name for name in required if row[name]]) > len(required) / 2
        if is_data and re.fullmatch("[0-9]{1,9}", row.get("format", "")) and int(row["format"]) > version:
            raise UsageError(say("sheet.newer", path=path, format=row["format"], known=version))
        yield number, row


def _in_workbook(path: str | Path, required: Sequence[str]) -> tuple[_Header, Iterable[list[str]]]:
    """The one sheet that has the columns. Others may hold notes or sums."""
    sheets = workbook.read_sheets(path)
    headers = {title: header for title, rows in sheets.items() if (header := _header(rows, path, required))}
    if len(headers) > 1:
        raise InputError(say("sheet.several", path=path, sheets=", ".join(headers)))
    for title, header in headers.items():
        return header, sheets[title]
    raise InputError(say("sheet.no_header", path=path, columns=", ".join(required)))


def _in_csv(path: str | Path, required: Sequence[str]) -> tuple[_Header, Iterable[list[str]]]:
    text = read_typed(path, limits.REPORT_BYTES).replace("\x00", "").replace(_END, "")
    csv.field_size_limit(limits.RECORD_BYTES)
    for separator in ",;\t|":
        start = csv.reader(io.StringIO(text[:100_000]), delimiter=separator, skipinitialspace=True)
        if header := _header(start, path, required):
            return header, _csv_rows(text, separator, header, path)
    raise InputError(say("sheet.no_header", path=path, columns=", ".join(required)))


def _csv_rows(text: str, separator: str, header: _Header, path: str | Path) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=separator, skipinitialspace=True, strict=False)
    try:
        for number, cells in enumerate(reader, 1):
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                raise InputError(say("sheet.open_quote", row=RowPlace(path, number)))
            if number > header.number and any(cell.strip() for cell in cells[len(header.names) :]):
                raise InputError(say("sheet.extra_cells", row=RowPlace(path, number), separator=separator))
            yield cells
    except csv.Error as error:
        raise InputError(say("sheet.not_csv", path=path, line=reader.line_num, cause=error)) from None


def _header(rows: Iterable[list[str]], path: str | Path, required: Sequence[str]) -> _Header | None:
    for number, cells in enumerate(islice(rows, _ROWS_ABOVE_HEADER), 1):
        names = [_name(cell) for cell in cells]
        if all(name in names for name in required):
            if repeated := [name for name in required if names.count(name) > 1]:
                raise InputError(say("sheet.column_twice", path=path, column=repeated[0]))
            return _Header(names, number)
    return None


def _name(cell: str) -> str:
    return "_".join(cell.lower().split())


def _value(cell: str) -> str:
    text = cell.replace("\xa0", " ").strip()
    if formula := _TEXT_FORMULA.fullmatch(text):
        return formula[1]
    return text[1:] if text.startswith("'") and _needs_guard(text[1:]) else text


def record_id(cell: str) -> str:
    """The ID in a cell, without the leading zeros, decimals and separators that spreadsheets give a number."""
    number = _WHOLE_NUMBER.fullmatch(cell)
    return re.sub(r"\D", "", number[1]).lstrip("0") or "0" if number else cell


def answer_in(cell: str) -> str:
    """A typed answer, as it is looked up among the known ones."""
    return " ".join(cell.lower().split()).rstrip(".!")


def offered(*answers: str) -> list[str]:
    """The choices of a column, in the current language."""
    return [say(f"sheet-choice.{answer}") for answer in answers]


def is_spoilt_number(text: str) -> bool:
    return bool(_SPOILT_NUMBER.fullmatch(text))
