"""`marcld convert`."""

from typing import Annotated

import typer

from marcld.cli import parameters as p
from marcld.cli.terminal import tell_summary


def convert(
    output: p.Output,
    files: p.Files = None,
    to: p.RdfFormat = None,
    matches: p.Matches = None,
    decisions: p.Decisions = None,
    source: p.Sources = None,
    base: p.Base = None,
    config: p.ConfigFile = None,
    profile: p.Profile = None,
    encoding: p.Encoding = None,
    jobs: p.Jobs = None,
    scheduler: Annotated[str | None, p.option("--scheduler", metavar="ADDRESS")] = None,
) -> None:
    from marcld.pipeline.convert import convert_files

    more = {"matches": matches, "decisions": decisions, "scheduler": scheduler}
    with p.input_options(files, source, base, config, profile, encoding, jobs, **more) as options:
        summary = convert_files(options, output, to)
    p.mention_default_base(options.configuration().base)
    tell_summary(summary)
    raise typer.Exit(bool(summary.failed))
