"""`marcld load`."""

from typing import Annotated

import typer

from marcld.cli import parameters as p
from marcld.cli.terminal import print_lines, tell, tell_summary
from marcld.files.typed_text import for_terminal
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.model.summary import LoadSummary


def load(
    catalog: p.CatalogFolder,
    files: p.Files = None,
    whole: Annotated[bool, p.option("--whole")] = False,
    max_removed: Annotated[float, p.option("--max-removed", metavar="PERCENT")] = 10,
    dry_run: p.DryRun = False,
    rollback: Annotated[bool, p.option("--rollback")] = False,
    retired: Annotated[str | None, p.option("--retired", metavar="CSV")] = None,
    matches: p.Matches = None,
    decisions: p.Decisions = None,
    source: p.Sources = None,
    base: p.Base = None,
    config: p.ConfigFile = None,
    profile: p.Profile = None,
    encoding: p.Encoding = None,
    jobs: p.Jobs = None,
) -> None:
    from marcld.catalog.folder import Folder
    from marcld.catalog.load import loading

    if rollback and any((files, source, whole, retired, matches, decisions, base, config, profile)):
        raise UsageError(say("load.rollback_alone"))
    folder = Folder(catalog)
    is_new = not folder.exists
    with p.input_options(
        files, source, base, config, profile, encoding, jobs, matches=matches, decisions=decisions
    ) as options:
        summary = loading.load(folder, loading.Request(options, whole, max_removed, dry_run, rollback, retired))
    if is_new:
        p.mention_default_base(options.configuration().base)
    if options.inputs:
        tell_summary(summary)
    tell_changes(summary, dry_run=dry_run)
    raise typer.Exit(bool(summary.failed))


def tell_changes(summary: LoadSummary, *, dry_run: bool = False) -> None:
    changes = {"added": summary.added, "changed": summary.changed, "removed": summary.removed}
    counts = say("load.counts", **{change: len(records) for change, records in changes.items()})
    if summary.others:
        counts = say("load.counts_with_others", counts=counts, others=summary.others)
    if dry_run:
        print_lines(for_terminal(f"{change} {record}") for change, records in changes.items() for record in records)
    tell(say("load.tried" if dry_run else "load.done", counts=counts))
    if summary.retired:
        tell(say("load.retired", count=summary.retired))
