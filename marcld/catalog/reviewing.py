"""Gives `check` and `works` their facts, from files or from a catalogue."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from marcld.checks.findings import Findings, Selection, findings_of
from marcld.checks.reports import Reported
from marcld.graph.context import Context
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.model.summary import Summary
from marcld.pipeline.build import building, require_input
from marcld.pipeline.options import Options
from marcld.pipeline.tally import Tally


@contextmanager
def resolved_facts(options: Options, catalog: str | None, *, works: bool) -> Iterator[tuple[Context, Summary]]:
    if catalog:
        from marcld.catalog.reading import Reader  # brings in Oxigraph, which files do not need

        given = (options.inputs, options.base, options.config, options.profile, options.matches, options.decisions)
        if any(given):
            raise UsageError(say("folder.has_own_settings"))
        with closing(Reader(catalog)) as reader, reader.snapshot() as snapshot:
            yield snapshot.context, snapshot.summary()
        return
    require_input(options)
    with building(options, keeps_uses=not works) as build:
        build.read_files()
        build.resolve(works=works)
        yield build.context, build.summary


@contextmanager
def checked(options: Options, catalog: str | None, chosen: Selection, language: str) -> Iterator[Reported]:
    with resolved_facts(options, catalog, works=False) as (context, summary):
        options.progress(say("load-step.checking"), 0, 0)
        findings = Findings(findings_of(context, language), chosen)
        among_findings = Tally().account(context.store, []).messages
    notes = [message for message in summary.messages if message not in among_findings]
    with closing(findings):
        yield Reported(summary, findings, language, context.config, notes)
