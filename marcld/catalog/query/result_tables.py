"""A query's solutions for people: as a table in the terminal, or as CSV for a spreadsheet."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, islice
from typing import Any, BinaryIO

from pyoxigraph import Literal, NamedNode, QueryBoolean, QuerySolutions
from rich.cells import cell_len

from marcld.files.spreadsheet import write_rows
from marcld.files.typed_text import for_terminal
from marcld.rdf.layout import prefixes_for, shortened
from marcld.vocab.namespaces import XSD

# Later rows are printed as they come, so a huge result needs no memory.
_ROWS_MEASURED = 2000
# A longer value is shown whole, and pushes its row out of line.
_WIDEST_COLUMN = 70
_NUMBERS = (XSD.integer, XSD.decimal)
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


def table_lines(results: QuerySolutions | QueryBoolean, base: str) -> Iterator[str]:
    if isinstance(results, QueryBoolean):
        yield "true" if results else "false"
        return
    prefixes = prefixes_for(base)
    header = [variable.value for variable in results.variables]
    rows = ([_shown(term, prefixes) for term in row] for row in results)
    first = list(islice(rows, _ROWS_MEASURED))
    widths = [min(max(map(cell_len, column)), _WIDEST_COLUMN) for column in zip(header, *first, strict=True)]
    for row in chain([header, ["-" * width for width in widths]], first, rows):
        yield "  ".join(cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)).rstrip()


def write_csv(results: QuerySolutions | QueryBoolean, stream: BinaryIO) -> None:
    if isinstance(results, QueryBoolean):
        write_rows(stream, ["answer"], [["true" if results else "false"]])
    else:
        header = [variable.value for variable in results.variables]
        write_rows(stream, header, ([_cell(term) for term in row] for row in results))


def _shown(term: Any, prefixes: dict[str, str]) -> str:
    if isinstance(term, NamedNode):
        return for_terminal(shortened(term.value, prefixes))
    return for_terminal(str(_cell(term)).replace("\n", " "))


def _cell(term: Any) -> object:
    """A term as a cell. A number must not be a string, or its minus sign would be guarded like a formula."""
    if isinstance(term, Literal) and str(term.datatype) in _NUMBERS and _PLAIN_NUMBER.fullmatch(term.value):
        return Decimal(term.value)
    return "" if term is None else term.value if isinstance(term, Literal | NamedNode) else str(term)
