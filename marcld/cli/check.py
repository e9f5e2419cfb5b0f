"""`marcld check`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, BinaryIO

import typer

from marcld.catalog.reviewing import checked
from marcld.checks import reports
from marcld.checks.findings import selection
from marcld.cli import parameters as p
from marcld.cli.terminal import print_lines, tell
from marcld.files.output import STANDARD_STREAM, atomic_output
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.model.findings import Severity
from marcld.model.language import chosen_language

_FORMATS = ("text", "json", "csv", "html")
_FAILING = {"error": 1, "warning": 2, "notice": 3, "never": 0}


def check(
    inputs: p.Inputs,
    output: p.Output = STANDARD_STREAM,
    format: Annotated[str | None, p.option("--format", metavar="text|json|csv|html")] = None,
    select: Annotated[list[str] | None, p.option("--select", metavar="CODES")] = None,
    ignore: Annotated[list[str] | None, p.option("--ignore", metavar="CODES")] = None,
    tag: Annotated[list[str] | None, p.option("--tag", metavar="TAGS")] = None,
    fail_on: Annotated[str, p.option("--fail-on", metavar="error|warning|notice|never")] = "error",
    baseline: Annotated[str | None, p.option("--baseline", metavar="REPORT")] = None,
    notices: Annotated[bool, p.option("--notices")] = False,
    lang: Annotated[str | None, p.option("--lang", metavar="en|uk")] = None,
    aleph_lists: Annotated[str | None, p.option("--aleph-lists", metavar="DIR")] = None,
    catalog: p.OptionalCatalog = None,
    source: p.Sources = None,
) -> None:
    suffix = Path(output).suffix.lower()[1:]
    name = (format or (suffix if suffix in _FORMATS else "csv" if suffix == "xlsx" else "text")).lower()
    if name not in _FORMATS:
        raise UsageError(say("command.bad_format", text=format, choices=", ".join(_FORMATS)))
    if fail_on.lower() not in _FAILING:
        raise UsageError(say("check.bad_fail_on", choices=", ".join(_FAILING)))
    language, chosen = chosen_language(lang), selection(select or (), ignore or (), baseline, tag or ())
    with ExitStack() as stack:
        with inputs.options(source) as options:
            stream = stack.enter_context(atomic_output(output, [*options.files_read, *filter(None, [baseline])]))
            report = stack.enter_context(checked(options, catalog, chosen, language))
        if aleph_lists:
            _write_aleph_lists(report, Path(aleph_lists))
        _write(
            report, name, stream, to_terminal=output == STANDARD_STREAM, lists_notices=notices or bool(select or tag)
        )
        is_failing = any(map(report.findings.count, list(Severity)[: _FAILING[fail_on.lower()]]))
    for message in report.notes:
        tell(message)
    if output != STANDARD_STREAM or name != "text":
        tell(f"{report.words('records', **report.record_counts)} {report.totals}")
    raise typer.Exit(is_failing)


def _write(report: reports.Reported, name: str, stream: BinaryIO, *, to_terminal: bool, lists_notices: bool) -> None:
    if name == "html":
        from marcld.checks.html_report import write_html  # only this format pays for Jinja

        write_html(report, stream)
    elif name != "text":
        (reports.write_json if name == "json" else reports.write_csv)(report, stream)
    elif to_terminal:
        print_lines(reports.text_lines(report, lists_notices=lists_notices))
    else:
        stream.writelines(f"{line}\n".encode() for line in reports.text_lines(report, lists_notices=lists_notices))


def _write_aleph_lists(report: reports.Reported, folder: Path) -> None:
    if not report.config.aleph_libraries:
        raise UsageError(say("check.needs_library"))
    folder.mkdir(parents=True, exist_ok=True)
    for code, lines in reports.aleph_lists(report.findings, report.config.aleph_libraries):
        # Aleph's services take only file names in small letters, with no suffix.
        with atomic_output(folder / code) as stream:
            stream.write("".join(f"{line}\n" for line in lines).encode())
