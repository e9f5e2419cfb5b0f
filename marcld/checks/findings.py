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
from marcld.checks.as_typed import as_typed
from marcld.checks.authority_checks import authority_faults
from marcld.checks.cycles import cycles
from marcld.checks.finding import Finding, worded
from marcld.checks.heading_checks import heading_faults
from marcld.checks.link_checks import link_faults
from marcld.files.spreadsheet import read_rows
from marcld.files.typed_text import read_typed
from marcld.files.workbook import is_workbook
from marcld.graph.context import Context
from marcld.messages import say
from marcld.model import limits
from marcld.model.errors import InputError, UsageError
from marcld.model.findings import Code, Severity
from marcld.model.privacy import meant_tag, names_matching
from marcld.store.scratch import SortedRows

REPORT_FORMAT = 1

_SEVERITIES = list(Severity)
_OTHER_FIELDS = attrgetter(*[field.name for field in fields(Finding)][4:])


@dataclass(frozen=True)
class Selection:
    codes: frozenset[Code] = frozenset(Code)
    # The keys of the findings in an earlier report.
    baseline: frozenset[str] = frozenset()
    # The key and the field of each finding that a cataloguer has marked as intended.
    intended: frozenset[tuple[str, str]] = frozenset()
    # None for every tag.
    tags: frozenset[str] | None = None
    # What to tell someone who selected by code, and may have meant a tag.
    hints: tuple[str, ...] = ()

    def has(self, finding: Finding) -> bool:
        return finding.code in self.codes and (self.tags is None or finding.tag.upper() in self.tags)


def selection(
    select: Iterable[str], ignore: Iterable[str], baseline: str | Path | None, tags: Iterable[str] = ()
) -> Selection:
    selected = _listed(select)
    codes = (codes_named(selected) or set(Code)) - codes_named(_listed(ignore))
    wanted = frozenset(tag for name in _listed(tags) for tag in _tags_named(name))
    hints = [say("check.code_not_tag", tag=name.upper()) for name in selected if _is_like_tag(name) and not wanted]
    known = _baseline_keys(baseline) if baseline else frozenset()
    return Selection(frozenset(codes), known, tags=wanted or None, hints=tuple(hints))


def _listed(texts: Iterable[str]) -> list[str]:
    return [name for text in texts for name in re.split(r"[\s,;]+", text) if name]


def _is_like_tag(name: str) -> bool:
    return bool(re.fullmatch("[0-9][0-9X]{2}|LKR", name.upper()))


def _tags_named(name: str) -> list[str]:
    """The tags that a name stands for: itself, or a run such as `76X` or `760-787`."""
    if run := re.fullmatch("([0-9]{3})[-–]([0-9]{3})", name):
        tags = [f"{number:03}" for number in range(int(run[1]), int(run[2]) + 1)]
    else:
        tags = list(names_matching(name)) if re.fullmatch("[A-Z0-9]{3}", meant_tag(name)) else []
    if not tags:
        raise UsageError(say("check.bad_tag", text=name))
    return tags


def codes_named(names: Iterable[str]) -> set[Code]:
    """The codes that names stand for: each is a code, the start of some (`880`, `link`), or a severity."""
    codes: set[Code] = set()
    for name in filter(None, (name.lower().rstrip("*") for name in names)):
        found = {code for code in Code if code.startswith(name) or name in (code.severity, f"{code.severity}s")}
        if not found:
            if _is_like_tag(name):
                raise UsageError(say("check.tag_not_code", tag=name.upper()))
            if near := get_close_matches(name, list(Code), 1):
                raise UsageError(say("check.near_code", text=name, code=near[0]))
            raise UsageError(say("check.bad_code", text=name, choices=", ".join(Code)))
        codes |= found
    return codes


def _baseline_keys(path: str | Path) -> frozenset[str]:
    text = "" if is_workbook(path) else read_typed(path, limits.REPORT_BYTES)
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
    found = chain(faults_in_records(context, rid), faults_across_records(context))
    return (worded(fault, place, language) for fault, place in found if rid in (None, place.rid))


def faults_in_records(context: Context, rid: int | None) -> record_checks.Found:
    """The faults that change only with their record, its links or its ties. An update checks just those again."""
    store = context.store
    found = chain(
        record_checks.noted_faults(store, rid),
        record_checks.duplicate_ids(store, rid),
        link_faults(context, rid),
        heading_faults(context, rid),
        authority_faults(store, rid),
    )
    return as_typed(store, found)


def faults_across_records(context: Context) -> record_checks.Found:
    """The other faults. Every update looks for all of them, so each check must be quick on a whole catalogue."""
    store = context.store
    found = chain(record_checks.unreadable_records(store), record_checks.identifier_conflicts(store), cycles(store))
    return as_typed(store, found)


class Findings:
    """A report's findings: errors first, then by code, with those of one cause together."""

    def __init__(self, found: Iterable[Finding], chosen: Selection) -> None:
        self.counts: Counter[Code] = Counter()
        # The keys that were left out because the baseline has them.
        self.known: list[str] = []
        self.intended = 0
        self._sorted = SortedRows(key_length=6)
        for finding in found:
            if finding.key in chosen.baseline:
                self.known.append(finding.key)
            elif chosen.has(finding) and (finding.key, finding.field) in chosen.intended:
                self.intended += 1
            elif chosen.has(finding):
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
