"""Findings as text, JSON, CSV, or a list for Aleph's batch services. `html_report` has the page."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from itertools import groupby, islice
from typing import BinaryIO

from marcld.checks.finding import Finding
from marcld.checks.findings import REPORT_FORMAT, Findings
from marcld.files.spreadsheet import offered, write_rows
from marcld.files.typed_text import for_terminal
from marcld.messages import say_in
from marcld.model.config import Config
from marcld.model.facts import AUTHORITY
from marcld.model.findings import Code, Severity
from marcld.model.summary import Summary

CSV_COLUMNS = (
    "severity", "code", "record", "title", "tag", "field", "message", "fix", "apply", "fix_record", "fix_replaces",
    "target", "file", "position", "key", "version", "proposed", "format", "kind",
)  # fmt: skip
_FIELDS = [field.name for field in fields(Finding)]
_RECORDS_NAMED = 10


@dataclass(frozen=True)
class Reported:
    summary: Summary
    findings: Findings
    language: str
    config: Config
    # What the summary says beyond the findings.
    notes: list[str]
    # The files, or the catalogue, that were checked.
    sources: list[str]

    def words(self, name: str, **details: object) -> str:
        return say_in(self.language, f"report.{name}", **details)

    @property
    def record_counts(self) -> dict[str, int]:
        return {name: getattr(self.summary, name) for name in ("read", "converted", "skipped", "failed")}

    @property
    def totals(self) -> str:
        totals = self.words("totals", **{severity.value: self.findings.count(severity) for severity in Severity})
        left_out = {"known": len(self.findings.known), "intended": self.findings.intended}
        return " ".join([totals, *(self.words(why, count=count) for why, count in left_out.items() if count)])

    @property
    def counts(self) -> list[tuple[Code, int]]:
        order = list(Severity)
        return sorted(self.findings.counts.items(), key=lambda item: (order.index(item[0].severity), item[0]))


def groups(findings: Iterable[Finding]) -> Iterator[Iterator[Finding]]:
    return (
        same
        for _, same in groupby(findings, key=lambda finding: (finding.code, finding.kind, finding.group or object()))
    )


def text_lines(report: Reported, *, lists_notices: bool) -> Iterator[str]:
    for same in groups(report.findings):
        first = next(same)
        if first.severity == Severity.NOTICE and not lists_notices:
            break
        yield from map(for_terminal, _paragraph(report, first, same))
    yield from (f"{count:>9,}  {code:26}{report.words(code.severity)}" for code, count in report.counts)
    if not report.counts:
        yield report.words("nothing")
    elif report.findings.count(Severity.NOTICE) and not lists_notices:
        yield report.words("summed")
    yield report.words("records", **report.record_counts)
    yield report.totals


def _paragraph(report: Reported, first: Finding, others: Iterator[Finding]) -> Iterator[str]:
    kind = report.words(AUTHORITY if first.kind == AUTHORITY else "record")
    record = f"{kind} {first.record}" if first.record else ""
    yield f"{report.words(first.severity)} {first.code}  {record}  {first.title}".rstrip()
    if first.field:
        yield f"    {first.field}"
    yield f"    {first.message}"
    if first.fix:
        where = (
            report.words("fix") if first.fix_record == first.record else report.words("fix_in", record=first.fix_record)
        )
        yield f"    {where}: {first.fix}"
    if named := [finding.record for finding in islice(others, _RECORDS_NAMED)]:
        more = sum(1 for _ in others)
        listed = ", ".join([*named, "…"] if more else named)
        yield "    " + report.words("also", count=len(named) + more, records=listed)
    yield ""


def write_json(report: Reported, stream: BinaryIO) -> None:
    counts = {code.value: count for code, count in report.counts}
    head = json.dumps({"format": REPORT_FORMAT, "summary": report.record_counts, "counts": counts})
    stream.write(f'{head[:-1]},\n"findings": ['.encode())
    for at, finding in enumerate(report.findings):
        text = json.dumps({name: getattr(finding, name) for name in _FIELDS}, ensure_ascii=False)
        stream.write(f"{',' if at else ''}\n{text}".encode())
    # With these, tonight's report can be tomorrow's baseline.
    stream.write(f'\n],\n"known": {json.dumps(sorted(report.findings.known))}}}\n'.encode())


def write_csv(report: Reported, stream: BinaryIO) -> None:
    constants = {"apply": "", "format": REPORT_FORMAT}
    # By the second copy of the fix, `mend` sees that the first was edited.
    names = ["fix" if name == "proposed" else name for name in CSV_COLUMNS]
    rows = (
        [constants[name] if name in constants else getattr(finding, name) for name in names]
        for finding in report.findings
    )
    write_rows(stream, CSV_COLUMNS, rows, {"apply": offered("yes", "no")})


def aleph_lists(findings: Iterable[Finding], libraries: tuple[str, ...]) -> Iterator[tuple[str, list[str]]]:
    """A file name for each code, with its records as Aleph's services take them: nine digits, then the library."""
    own = libraries[0]
    # Aleph's libraries 10 to 19 hold authorities.
    of_authorities = next((name for name in libraries if name[3:4] == "1"), f"{own[:3]}10")
    for code, same in groupby(findings, key=lambda finding: finding.code):
        lists: dict[str, set[str]] = {}
        for finding in same:
            number, is_authority = finding.system_number or finding.record, finding.kind == AUTHORITY
            # A record of another source has a prefix before its number, and is not this library's.
            if finding.record.isdigit() and number.isdigit() and len(number) <= 9:
                name = f"{AUTHORITY}-{code}" if is_authority and not code.startswith(AUTHORITY) else code.value
                lists.setdefault(name, set()).add(f"{number:0>9}{of_authorities if is_authority else own}")
        yield from ((name, sorted(lines)) for name, lines in lists.items())
