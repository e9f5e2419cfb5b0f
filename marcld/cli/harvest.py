"""`marcld harvest`."""

from typing import Annotated

import typer

from marcld.catalog.folder import Folder
from marcld.catalog.load import harvests
from marcld.catalog.load.loading import Request
from marcld.cli import parameters as p
from marcld.cli.load import Replace, TakeOlder, tell_changes
from marcld.cli.terminal import tell, tell_summary
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.records.harvesting import HarvestScope


def harvest(
    url: Annotated[str, p.argument("URL")],
    catalog: Annotated[str | None, p.option("--catalog", metavar="DIR")] = None,
    output: Annotated[str | None, p.option("--output", "-o", metavar="OUT")] = None,
    state: Annotated[str | None, p.option("--state", metavar="JSON")] = None,
    sets: Annotated[list[str] | None, p.option("--set", metavar="SET")] = None,
    prefix: Annotated[str, p.option("--prefix", metavar="NAME")] = "",
    since: Annotated[str, p.option("--from", metavar="DATE")] = "",
    until: Annotated[str, p.option("--until", metavar="DATE")] = "",
    whole: Annotated[bool, p.option("--whole")] = False,
    max_removed: Annotated[float, p.option("--max-removed", metavar="PERCENT")] = 10,
    source: Annotated[str, p.option("--source", metavar="CODE")] = "",
    take_older: TakeOlder = False,
    replace: Replace = None,
    dry_run: p.DryRun = False,
    base: p.Base = None,
    config: p.ConfigFile = None,
    profile: p.Profile = None,
    jobs: p.Jobs = None,
) -> None:
    if bool(catalog) == bool(output):
        raise UsageError(say("harvest.no_destination"))
    if output and any((whole, source, dry_run, base, profile, take_older, replace)):
        raise UsageError(say("harvest.needs_catalog"))
    if catalog and state:
        raise UsageError(say("harvest.state_with_catalog"))
    scope, summary = HarvestScope(url, prefix, tuple(sets or ()), since, until), None
    is_new = bool(catalog and not Folder(catalog).exists)
    with p.Inputs(base=base, config=config, profile=profile, jobs=jobs).options() as options:
        if catalog:
            request = Request(options, whole, max_removed, dry_run, take_older=take_older, replace=tuple(replace or ()))
            found, summary = harvests.into_catalog(scope, Folder(catalog), request, source)
        else:
            found = harvests.into_file(scope, str(output), state, options)
    tell(say("harvest.done", records=found.records, deletions=found.deletions))
    if not found.reports_deletions and not whole:
        tell(say("harvest.no_deletions"))
    if is_new:
        p.mention_default_base(options.configuration().base)
    if summary:
        tell_summary(summary)
        tell_changes(summary, str(catalog), dry_run=dry_run)
        raise typer.Exit(bool(summary.failed))
