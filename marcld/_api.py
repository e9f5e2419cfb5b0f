"""The public functions. `marcld/__init__.py` exports them."""

import io
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from marcld.catalog.reviewing import checked
from marcld.checks.finding import Finding, why_unreadable
from marcld.checks.findings import selection
from marcld.checks.idle_rows import idle_rows
from marcld.graph.context import Context
from marcld.graph.intake import Intake, take_in
from marcld.model.findings import Severity
from marcld.model.language import chosen_language
from marcld.model.record import Record, Unreadable
from marcld.model.summary import Summary
from marcld.pipeline.build import building
from marcld.pipeline.convert import convert_files
from marcld.pipeline.options import Options, PathLike, Paths, no_progress, path_list
from marcld.pipeline.steps import chunks
from marcld.pipeline.writing import Target, write_graph
from marcld.records.reading import read_records
from marcld.records.unimarc.privacy import standing_alone
from marcld.vocab.namespaces import PREFIXES

if TYPE_CHECKING:
    import pymarc
    import rdflib


@dataclass(frozen=True)
class Report:
    """What `check` found: errors first, then warnings, then notices."""

    summary: Summary
    findings: tuple[Finding, ...]

    @property
    def errors(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.severity == Severity.ERROR)


def read(
    files: Paths, *, encoding: str | None = None, config: PathLike | None = None, dialect: str | None = None
) -> Iterator["pymarc.Record"]:
    """The records of files, folders or archives in any supported format, one at a time.

    Aleph's system number and format code come as the fields SYS and FMT, with the value in $a.
    A UNIMARC record comes as MARC 21, without what `config` withholds by its UNIMARC tags.
    A record that cannot be read gives a warning, and reading goes on. An unusable file raises `InputError`.
    Give the `config` that you give to `to_graph`, so that a mistyped line that it withholds joins no other field.
    """
    from marcld.records.pymarc_bridge import to_pymarc

    options = Options(config=config, dialect=dialect or "")
    settings = options.configuration()
    for record in read_records(path_list(files), encoding or "", warnings.warn, settings, options.dialect):
        if isinstance(record, Record):
            yield to_pymarc(standing_alone(record, settings))
        else:
            warnings.warn(why_unreadable(record), stacklevel=2)


def to_graph(
    records: Iterable["pymarc.Record | None"],
    *,
    base: str | None = None,
    config: PathLike | None = None,
    profile: str | None = None,
    matches: Paths | None = None,
    decisions: Paths | None = None,
    dialect: str | None = None,
) -> "rdflib.Graph":
    """The graph of some records, with their links and works, in memory. For a large catalogue, use `convert`."""
    import rdflib

    from marcld.records.pymarc_bridge import from_pymarc

    options = Options(
        base=base, config=config, profile=profile, matches=matches, decisions=decisions, dialect=dialect or ""
    )
    numbered = ((number, from_pymarc(record, number, options.dialect)) for number, record in enumerate(records, 1))
    triples = io.BytesIO()
    with building(options, keeps_faults=False) as build:
        build.take_in(_take_in_records, chunks(numbered, 500))
        build.resolve()
        for message in idle_rows(build.store, build.context.judgements.rows):
            warnings.warn(message, stacklevel=2)
        write_graph(build.context, build.runner, Target("nt", False), triples, build.folder, no_progress)
    graph = rdflib.Graph(bind_namespaces="core")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    return graph.parse(data=triples.getvalue(), format="nt")


def convert(
    files: Paths,
    output: PathLike,
    *,
    to: str | None = None,
    base: str | None = None,
    config: PathLike | None = None,
    profile: str | None = None,
    encoding: str | None = None,
    sources: Mapping[str, Paths] | None = None,
    matches: Paths | None = None,
    decisions: Paths | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    dialect: str | None = None,
) -> Summary:
    """Write the graph of some files to `output`, as `marcld convert` does. The arguments are its options.

    `jobs=None` uses all cores. With several jobs, call this under `if __name__ == "__main__":`.
    """
    options = Options(
        path_list(files), sources or {}, base, config, profile, encoding, jobs, matches, decisions, scheduler
    )
    return convert_files(replace(options, dialect=dialect or ""), output, to)


def check(
    files: Paths,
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
    options = Options(path_list(files), sources or {}, base, config, profile, encoding, jobs, dialect=dialect or "")
    chosen = selection(path_list(select), path_list(ignore), os.fspath(baseline) if baseline else None, path_list(tag))
    with checked(options, None, chosen, chosen_language(lang)) as report:
        return Report(report.summary, tuple(report.findings))


def _take_in_records(context: Context, records: list[tuple[int, Record | Unreadable]]) -> Intake:
    for _, record in records:
        if isinstance(record, Unreadable):
            warnings.warn(why_unreadable(record), stacklevel=2)
    return take_in(context, ((rid, "", record) for rid, record in records))
