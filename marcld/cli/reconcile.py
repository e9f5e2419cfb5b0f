"""`marcld reconcile`."""

from dataclasses import replace
from typing import Annotated

import typer

from marcld.cli import parameters as p
from marcld.cli.terminal import tell, tell_summary
from marcld.messages import say
from marcld.pipeline.reconcile import MatchingRequest, reconcile_files


def reconcile(
    inputs: p.Inputs,
    output: Annotated[str, p.option("--output", "-o", metavar="CSV")],
    authorities: Annotated[list[str] | None, p.option("--authorities", metavar="FILE")] = None,
    resolver: Annotated[list[str] | None, p.option("--resolver", metavar="NAME")] = None,
    kind: Annotated[list[str] | None, p.option("--kind", metavar="KIND")] = None,
    drafts: Annotated[str | None, p.option("--drafts", metavar="OUT")] = None,
    cache: Annotated[str | None, p.option("--cache", metavar="DIR")] = None,
    source: p.Sources = None,
) -> None:
    request = MatchingRequest(output, authorities or (), resolver or (), kind or (), drafts, cache)
    with inputs.options(source) as options:
        summary, outcome = reconcile_files(options, request)
    if authorities:
        p.mention_default_base(options.configuration().base)
    # No graph is made, so what it would leave out is beside the point.
    tell_summary(replace(summary, unmapped={}, withheld=0))
    for message in outcome.messages:
        tell(message)
    tell(outcome.totals)
    if drafts:
        tell(say("reconcile.drafts", count=outcome.drafts))
    raise typer.Exit(bool(summary.failed or outcome.is_incomplete))
