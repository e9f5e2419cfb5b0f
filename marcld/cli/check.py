"""`marcld check`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from marcld.catalog.reviewing import checked
from marcld.checks import reports
from marcld.checks.findings import selection
from marcld.checks.saving import report_format, write_report
from marcld.cli import parameters as p
from marcld.cli.next_steps import suggest
from marcld.cli.terminal import print_lines, tell
from marcld.files.output import STANDARD_STREAM, atomic_output
from marcld.messages import current_language, say
from marcld.model.errors import UsageError
from marcld.model.findings import Severity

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
    aleph_lists: Annotated[str | None, p.option("--aleph-lists", metavar="DIR")] = None,
    catalog: p.OptionalCatalog = None,
    source: p.Sources = None,
) -> None:
    name = report_format(output, format)
    if fail_on.lower() not in _FAILING:
        raise UsageError(say("check.bad_fail_on", choices=", ".join(_FAILING)))
    language, chosen = current_language(), selection(select or (), ignore or (), baseline, tag or ())
    with ExitStack() as stack:
        with inputs.options(source, catalog) as options:
            stream = stack.enter_context(atomic_output(output, [*options.files_read, *filter(None, [baseline])]))
            report = stack.enter_context(checked(options, chosen, language))
        if aleph_lists:
            _write_aleph_lists(report, Path(aleph_lists))
        lists_notices = notices or bool(select or tag)
        if name == "text" and output == STANDARD_STREAM:
            print_lines(reports.text_lines(report, lists_notices=lists_notices))
        else:
            write_report(report, name, stream, lists_notices=lists_notices)
        is_failing = any(map(report.findings.count, list(Severity)[: _FAILING[fail_on.lower()]]))
    for message in report.notes:
        tell(message)
    if output != STANDARD_STREAM or name != "text":
        tell(f"{report.words('records', **report.record_counts)} {report.totals}")
    if options.catalog and report.counts:
        suggest("review", "review", "--catalog", options.catalog, path=output)
    elif name == "csv" and report.counts and report.summary.unimarc < report.summary.read:
        fixing = "--fixes", output, "--changed-only", "-o", f"corrected{_suffix_like(inputs.files)}"
        suggest("fixes", "mend", *inputs.as_typed(), *fixing, path=output)
    elif report.counts:
        suggest("review", "review", *inputs.as_typed(source), path=output)
    raise typer.Exit(is_failing)


def _suffix_like(files: list[str] | None) -> str:
    """Corrected records go back to the system that exported them, and Aleph loads only its own format."""
    return next((suffix for file in files or () if (suffix := Path(file).suffix.lower()) in (".seq", ".mrc")), ".xml")


def _write_aleph_lists(report: reports.Reported, folder: Path) -> None:
    if not report.config.aleph_libraries:
        raise UsageError(say("check.needs_library"))
    folder.mkdir(parents=True, exist_ok=True)
    for code, lines in reports.aleph_lists(report.findings, report.config.aleph_libraries):
        # Aleph's services take only file names in small letters, with no suffix.
        with atomic_output(folder / code) as stream:
            stream.write("".join(f"{line}\n" for line in lines).encode())
