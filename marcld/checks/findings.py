"""Runs every check, and keeps the findings on disk in the order in which they are reported."""

import json
import re
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from difflib import get_close_matches
from itertools import chain
from operator import attrgetter
from pathlib import Path

from marcld.checks import record_checks
from marcld.checks.cycles import cycles
from marcld.checks.finding import Finding, worded
from marcld.checks.link_checks import link_faults
from marcld.files.spreadsheet import read_rows
from marcld.files.typed_text import read_typed
from marcld.graph.context import Context
from marcld.model import limits
from marcld.model.errors import InputError, UsageError
from marcld.model.facts import pack, unpack
from marcld.model.findings import Code, Severity

REPORT_FORMAT = 1

_SEVERITIES = list(Severity)
_OTHER_FIELDS = attrgetter(*[field.name for field in fields(Finding)][4:])


@dataclass(frozen=True)
class Selection:
    codes: frozenset[Code] = frozenset(Code)
    # The keys of the findings in an earlier report.
    baseline: frozenset[str] = frozenset()


def selection(select: Iterable[str], ignore: Iterable[str], baseline: str | Path | None) -> Selection:
    codes = (codes_named(select) or set(Code)) - codes_named(ignore)
    return Selection(frozenset(codes), _baseline_keys(baseline) if baseline else frozenset())


def codes_named(names: Iterable[str]) -> set[Code]:
    """Each name is a code, the start of some (`880`, `link`), or a severity. Commas part several."""
    codes: set[Code] = set()
    for name in filter(None, (part.strip().lower().rstrip("*") for text in names for part in text.split(","))):
        found = {code for code in Code if code.startswith(name) or name in (code.severity, f"{code.severity}s")}
        if not found:
            near = get_close_matches(name, list(Code), 1)
            advice = f"Did you mean {near[0]}?" if near else f"The codes are: {', '.join(Code)}."
            raise UsageError(f"There is no finding code {name!r}. {advice}")
        codes |= found
    return codes


def _baseline_keys(path: str | Path) -> frozenset[str]:
    text = read_typed(path, limits.REPORT_BYTES)
    start = re.search(r'\{\s*"', text[:2000])
    if not start or "severity" in text[: start.start()]:
        return frozenset(row["key"].lower() for _, row in read_rows(path, ("record", "code", "key"), REPORT_FORMAT))
    try:
        report, _ = json.JSONDecoder().raw_decode(text, start.start())
        if report["format"] > REPORT_FORMAT:
            raise UsageError(f"{path} is in format {report['format']}, which this marcld cannot read. Upgrade marcld.")
        return frozenset([*(finding["key"] for finding in report["findings"]), *report.get("known", ())])
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path}: it is not a whole report from `marcld check --format json`.") from None


def findings_of(context: Context, language: str, rid: int | None = None) -> Iterator[Finding]:
    """Of the whole catalogue, or of one record."""
    store, where = context.store, "1" if rid is None else f"record.rid = {rid:d}"
    found = chain(
        record_checks.unreadable_records(store) if rid is None else (),
        record_checks.noted_faults(store, rid),
        record_checks.duplicate_ids(store, rid),
        record_checks.identifier_conflicts(store, where),
        link_faults(context, where),
        (pair for pair in cycles(store) if rid in (None, pair[1].rid)),
    )
    return (worded(fault, place, language) for fault, place in found)


class Findings:
    """Errors first; then by code, with those of one cause together."""

    def __init__(self, found: Iterable[Finding], chosen: Selection) -> None:
        self.counts: Counter[Code] = Counter()
        # The keys that were left out because the baseline has them.
        self.known: list[str] = []
        self._database = sqlite3.connect("")
        self._database.execute("CREATE TABLE finding (severity, code, cause, record, tag, data)")
        self._database.executemany("INSERT INTO finding VALUES (?, ?, ?, ?, ?, ?)", self._rows(found, chosen))

    def _rows(self, found: Iterable[Finding], chosen: Selection) -> Iterator[tuple[object, ...]]:
        for finding in found:
            if finding.key in chosen.baseline:
                self.known.append(finding.key)
            elif finding.code in chosen.codes:
                self.counts[finding.code] += 1
                rank = _SEVERITIES.index(finding.severity)
                yield rank, finding.code.value, finding.group, finding.record, finding.tag, pack(_OTHER_FIELDS(finding))

    def count(self, severity: Severity) -> int:
        return sum(count for code, count in self.counts.items() if code.severity == severity)

    def __iter__(self) -> Iterator[Finding]:
        query = "SELECT * FROM finding ORDER BY severity, code, cause, length(record), record, tag, data"
        for _, name, _, record, tag, data in self._database.execute(query):
            yield Finding(record, tag, Code(name), Code(name).severity, *unpack(data))

    def close(self) -> None:
        self._database.close()
