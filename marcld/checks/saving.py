"""Chooses a report's format, and writes it."""

from pathlib import Path
from typing import BinaryIO

from marcld.checks import reports
from marcld.files import workbook
from marcld.messages import say
from marcld.model.errors import UsageError

_FORMATS = ("text", "json", "csv", "html")


def report_format(output: str, asked: str | None) -> str:
    """The format that was asked for, else that of the output's suffix, else text. A workbook is a table, as CSV is."""
    suffix = Path(output).suffix.lower().replace(workbook.SUFFIX, ".csv")[1:]
    name = (asked or (suffix if suffix in _FORMATS else "text")).lower()
    if name not in _FORMATS:
        raise UsageError(say("command.bad_format", text=asked, choices=", ".join(_FORMATS)))
    return name


def write_report(report: reports.Reported, name: str, stream: BinaryIO, *, lists_notices: bool) -> None:
    if name == "html":
        from marcld.checks.html_report import write_html  # only this format pays for Jinja

        write_html(report, stream)
    elif name == "text":
        stream.writelines(f"{line}\n".encode() for line in reports.text_lines(report, lists_notices=lists_notices))
    else:
        (reports.write_json if name == "json" else reports.write_csv)(report, stream)
