"""Gives `check` and `works` their facts, from files or from a catalogue."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace

from marcld.catalog.given import refuse_settings
from marcld.checks.findings import Findings, Selection, findings_of
from marcld.checks.reports import Reported
from marcld.graph.context import Context
from marcld.messages import say
from marcld.model.rulings import Intended
from marcld.model.summary import Summary
from marcld.pipeline.build import building, require_input
from marcld.pipeline.options import Options
from marcld.pipeline.tally import Tally


@contextmanager
def resolved_facts(options: Options, *, works: bool) -> Iterator[tuple[Context, Summary]]:
    if options.catalog:
        # These bring in Oxigraph, which files do not need.
        from marcld.catalog.load.judging import applied
        from marcld.catalog.reading import Reader

        refuse_settings(options)
        with closing(Reader(options.catalog)) as reader, reader.snapshot() as snapshot:
            snapshot.context.judgements = applied(snapshot.store)
            yield snapshot.context, snapshot.summary()
        return
    require_input(options)
    with building(options, keeps_uses=not works) as build:
        build.read_files()
        build.resolve(works=works)
        yield build.context, build.summary


@contextmanager
def checked(options: Options, chosen: Selection, language: str) -> Iterator[Reported]:
    with resolved_facts(options, works=False) as (context, summary):
        options.progress(say("load-step.checking"), 0, 0)
        findings = Findings(findings_of(context, language), replace(chosen, intended=_intended(options.catalog)))
        among_findings = Tally().account(context.store, []).messages
    notes = [message for message in summary.messages if message not in among_findings]
    notes += [say("unimarc.read", count=summary.unimarc)] if summary.unimarc else []
    sources = [options.catalog] if options.catalog else [str(path) for _, path in options.inputs]
    with closing(findings):
        yield Reported(summary, findings, language, context.config, [*notes, *chosen.hints], sources)


def _intended(catalog: str | None) -> frozenset[tuple[str, str]]:
    if not catalog:
        return frozenset()
    from marcld.catalog.folder import Folder
    from marcld.catalog.load.judging import memory_of

    rulings = (one.ruling for one in memory_of(Folder(catalog)).standing)
    return frozenset((ruling.key, ruling.field) for ruling in rulings if isinstance(ruling, Intended))
