"""`marcld convert`."""

from typing import Annotated

import typer

from marcld.cli import parameters as p
from marcld.cli.terminal import tell_summary
from marcld.pipeline.convert import convert_files


def convert(
    inputs: p.Inputs,
    output: p.Output,
    to: p.RdfFormat = None,
    matches: p.Matches = None,
    decisions: p.Decisions = None,
    source: p.Sources = None,
    scheduler: Annotated[str | None, p.option("--scheduler", metavar="ADDRESS")] = None,
) -> None:
    with inputs.options(source, matches=matches, decisions=decisions, scheduler=scheduler) as options:
        summary = convert_files(options, output, to)
    p.mention_default_base(options.configuration().base)
    tell_summary(summary)
    raise typer.Exit(bool(summary.failed))
