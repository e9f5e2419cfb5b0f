"""Runs every check, and keeps the findings on disk in the order in which they are reported."""

import json
import re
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
from marcld.messages import say
from marcld.model import limits
from marcld.model.errors import InputError, UsageError
from marcld.model.findings import Code, Severity
from marcld.store.scratch import SortedRows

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
    """The codes that names stand for: each is a code, the start of some (`880`, `link`), or a severity."""
    codes: set[Code] = set()
    for name in filter(None, (part.strip().lower().rstrip("*") for text in names for part in text.split(","))):
        found = {code for code in Code if code.startswith(name) or name in (code.severity, f"{code.severity}s")}
        if not found:
            if near := get_close_matches(name, list(Code), 1):
                raise UsageError(say("check.near_code", text=name, code=near[0]))
            raise UsageError(say("check.bad_code", text=name, choices=", ".join(Code)))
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
            raise UsageError(say("check.newer_baseline", path=path, format=report["format"]))
        return frozenset([*(finding["key"] for finding in report["findings"]), *report.get("known", ())])
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(say("check.bad_baseline", path=path)) from None


def findings_of(context: Context, language: str, rid: int | None = None) -> Iterator[Finding]:
    """The findings of the whole catalogue, or of one record."""
    store = context.store
    found = chain(
        record_checks.unreadable_records(store) if rid is None else (),
        record_checks.noted_faults(store, rid),
        record_checks.duplicate_ids(store, rid),
        record_checks.identifier_conflicts(store, rid),
        link_faults(context, rid),
        (pair for pair in cycles(store) if rid in (None, pair[1].rid)),
    )
    return (worded(fault, place, language) for fault, place in found)


class Findings:
    """A report's findings: errors first, then by code, with those of one cause together."""

    def __init__(self, found: Iterable[Finding], chosen: Selection) -> None:
        self.counts: Counter[Code] = Counter()
        # The keys that were left out because the baseline has them.
        self.known: list[str] = []
        self._sorted = SortedRows(key_length=6)
        for finding in found:
            if finding.key in chosen.baseline:
                self.known.append(finding.key)
            elif finding.code in chosen.codes:
                self.counts[finding.code] += 1
                code, record = finding.code.value, finding.record
                order = _SEVERITIES.index(finding.severity), code, finding.group, len(record), record, finding.tag
                self._sorted.add(order, (record, finding.tag, code, *_OTHER_FIELDS(finding)))

    def count(self, severity: Severity) -> int:
        return sum(count for code, count in self.counts.items() if code.severity == severity)

    def __iter__(self) -> Iterator[Finding]:
        for record, tag, code, *others in self._sorted:
            yield Finding(record, tag, Code(code), Code(code).severity, *others)

    def close(self) -> None:
        self._sorted.close()
