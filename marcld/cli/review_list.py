"""What `works` and `duplicates` share: each writes a list that can come back as the decisions file."""

from collections.abc import Callable
from dataclasses import replace
from typing import BinaryIO

import typer

from marcld.catalog.reviewing import resolved_facts
from marcld.checks.idle_rows import idle_rows
from marcld.cli.terminal import tell, tell_summary
from marcld.files.decisions_file import has_only
from marcld.files.output import atomic_output
from marcld.graph.context import Context
from marcld.pipeline.options import Options


def list_for_review(
    write: Callable[[Context, BinaryIO], str], options: Options, catalog: str | None, output: str
) -> None:
    """`write` returns the totals of its list."""
    with (
        # The list carries every decision, so it may take the place of a file that gave them.
        atomic_output(output, replace(options, decisions=None).files_read) as stream,
        resolved_facts(options, catalog, works=True) as (context, summary),
    ):
        totals = write(context, stream)
        if listed := context.judgements.decisions:
            stream.is_precious, stream.supersedes = True, has_only(output, listed)
        idle = idle_rows(context.store, dict.fromkeys(listed if catalog else (), catalog))
    tell_summary(summary)
    for message in (*idle, totals):
        tell(message)
    raise typer.Exit(bool(summary.failed))
