"""`marcld convert`."""

from typing import Annotated

import typer

from marcld.catalog.given import with_originals
from marcld.cli import parameters as p
from marcld.cli.next_steps import suggest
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
    given = inputs.options(source, matches=matches, decisions=decisions, scheduler=scheduler)
    with given as options, with_originals(options, is_judged=True) as options:
        summary = convert_files(options, output, to)
    p.mention_default_base(options.configuration().base)
    tell_summary(summary)
    if summary.failed:
        suggest("check", "check", *inputs.as_typed(source))
    elif not options.catalog:
        same_input = inputs.as_typed(source, matches=matches, decisions=decisions)
        suggest("load", "load", *same_input, "--catalog", "catalog", path=output)
    raise typer.Exit(bool(summary.failed))
