"""`check`, and its report."""

import os
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from typing import NamedTuple

from marcld.catalog.given import Records, options_for
from marcld.catalog.reviewing import checked
from marcld.checks.finding import Finding
from marcld.checks.findings import Findings, Selection, selection
from marcld.checks.reports import Reported
from marcld.checks.saving import report_format, write_report
from marcld.files.output import atomic_output
from marcld.messages import DEFAULT_LANGUAGE, speaking
from marcld.model.config import Config
from marcld.model.findings import Severity
from marcld.model.language import chosen_language
from marcld.model.summary import Summary
from marcld.pipeline.options import PathLike, Paths, path_list, path_of


class _Provenance(NamedTuple):
    """What a saved report needs to know of its run."""

    language: str = DEFAULT_LANGUAGE
    sources: tuple[str, ...] = ()
    files_read: tuple[str, ...] = ()
    known: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Report:
    """What `check` found: errors first, then warnings, then notices."""

    summary: Summary
    findings: tuple[Finding, ...]
    _provenance: _Provenance = field(default=_Provenance(), repr=False, compare=False)

    @property
    def errors(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.severity == Severity.ERROR)

    def save(self, output: PathLike, *, format: str | None = None) -> None:
        """Write the report as `marcld check -o` does: as text, JSON, CSV, a workbook or HTML, by the file's suffix."""
        run, path = self._provenance, path_of(output)
        with (
            speaking(run.language),
            atomic_output(path, run.files_read) as stream,
            closing(Findings(self.findings, Selection())) as findings,
        ):
            findings.known += run.known
            report = Reported(self.summary, findings, run.language, Config(), [*run.notes], [*run.sources])
            write_report(report, report_format(path, format), stream, lists_notices=True)


def check(
    files: Records,
    *,
    select: Iterable[str] = (),
    ignore: Iterable[str] = (),
    tag: Iterable[str] = (),
    baseline: PathLike | None = None,
    lang: str | None = None,
    base: str | None = None,
    config: PathLike | None = None,
    profile: str | None = None,
    encoding: str | None = None,
    sources: Mapping[str, Paths] | None = None,
    jobs: int | None = 1,
    dialect: str | None = None,
) -> Report:
    """Find broken links and other faults, as `marcld check` does. The arguments are its options."""
    with speaking(language := chosen_language(lang)):
        options = options_for(
            files, base=base, config=config, profile=profile, encoding=encoding, sources=sources, jobs=jobs,
            dialect=dialect,
        )  # fmt: skip
        earlier = path_of(baseline) if baseline else None
        chosen = selection(path_list(select), path_list(ignore), earlier, path_list(tag))
        with checked(options, chosen, language) as report:
            read = tuple(map(os.path.abspath, [*options.files_read, *path_list(earlier)]))
            run = _Provenance(language, tuple(report.sources), read, tuple(report.findings.known), tuple(report.notes))
            return Report(report.summary, tuple(report.findings), run)
