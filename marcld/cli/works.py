"""`marcld works`."""

from dataclasses import replace
from typing import Annotated

import typer

from marcld.catalog.reviewing import resolved_facts
from marcld.checks.idle_rows import idle_rows
from marcld.checks.work_report import work_totals, write_works
from marcld.cli import parameters as p
from marcld.cli.terminal import tell, tell_summary
from marcld.files.decisions_file import has_only
from marcld.files.output import STANDARD_STREAM, atomic_output


def works(
    inputs: p.Inputs,
    output: p.Output = STANDARD_STREAM,
    every: Annotated[bool, p.option("--all")] = False,
    decisions: p.Decisions = None,
    matches: p.Matches = None,
    catalog: p.OptionalCatalog = None,
    source: p.Sources = None,
) -> None:
    with (
        inputs.options(source, matches=matches, decisions=decisions) as options,
        # The list carries every decision, so it may take the place of a file that gave them.
        atomic_output(output, replace(options, decisions=None).files_read) as stream,
        resolved_facts(options, catalog, works=True) as (context, summary),
    ):
        write_works(context, stream, with_single=every)
        if listed := context.judgements.decisions:
            stream.is_precious, stream.supersedes = True, has_only(output, listed)
        stored = dict.fromkeys(listed if catalog else (), catalog)
        messages = [*idle_rows(context.store, stored), work_totals(context)]
    tell_summary(summary)
    for message in messages:
        tell(message)
    raise typer.Exit(bool(summary.failed))
