"""`marcld load`."""

import os
from dataclasses import asdict
from typing import Annotated

import typer

from marcld.catalog.folder import Folder
from marcld.catalog.load import loading
from marcld.cli import parameters as p
from marcld.cli.next_steps import suggest
from marcld.cli.terminal import print_lines, tell, tell_summary
from marcld.facts.authorities.numbers import AUTHORITY_PATH
from marcld.files.typed_text import for_terminal
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.model.summary import LoadSummary, Reconfiguration
from marcld.pipeline.options import Options

TakeOlder = Annotated[bool, p.option("--take-older")]
Replace = Annotated[list[str] | None, p.option("--replace", metavar="ID")]


def load(
    inputs: p.Inputs,
    catalog: p.CatalogFolder,
    whole: Annotated[bool, p.option("--whole")] = False,
    max_removed: Annotated[float, p.option("--max-removed", metavar="PERCENT")] = 10,
    take_older: TakeOlder = False,
    replace: Replace = None,
    dry_run: p.DryRun = False,
    rollback: Annotated[bool, p.option("--rollback")] = False,
    retired: Annotated[str | None, p.option("--retired", metavar="CSV")] = None,
    matches: p.Matches = None,
    decisions: p.Decisions = None,
    source: p.Sources = None,
) -> None:
    settings = inputs.base, inputs.config, inputs.profile, matches, decisions
    if rollback and any((inputs.files, source, whole, retired, take_older, replace, *settings)):
        raise UsageError(say("load.rollback_alone"))
    with inputs.options(source, matches=matches, decisions=decisions) as options:
        request = loading.Request(
            options, whole, max_removed, dry_run, rollback, retired, take_older=take_older, replace=tuple(replace or ())
        )
        summary = loading.load(Folder(catalog), request)
    tell_load(summary, options, catalog, dry_run=dry_run)
    if dry_run and any((summary.added, summary.changed, summary.removed, summary.others, summary.reconfigured)):
        suggest("really")
    elif summary.created and not dry_run:
        suggest("serve", "serve", "--catalog", catalog)
    raise typer.Exit(bool(summary.failed))


def tell_load(summary: LoadSummary, options: Options, folder: str, *, dry_run: bool = False) -> None:
    if summary.created:
        p.mention_default_base(options.configuration().base)
    if options.inputs:
        tell_summary(summary)
    else:
        for message in summary.messages:
            tell(message)
    tell_changes(summary, folder, dry_run=dry_run)


def tell_changes(summary: LoadSummary, folder: str, *, dry_run: bool = False) -> None:
    changes = {"added": summary.added, "changed": summary.changed, "removed": summary.removed}
    counts = say("load.counts", **{change: len(records) for change, records in changes.items()})
    of_authorities = {change: len(ids) for change, ids in summary.authority_changes.items()}
    if others := summary.others - sum(of_authorities.values()):
        counts = say("load.counts_with_others", counts=counts, others=others)
    if dry_run:
        print_lines(for_terminal(f"{change} {record}") for change, records in changes.items() for record in records)
        listed = summary.authority_changes.items()
        print_lines(for_terminal(f"{change} {AUTHORITY_PATH}{one}") for change, ids in listed for one in ids)
    if any(of_authorities.values()):
        tell(say("authority.changes", counts=say("load.counts", **of_authorities)))
    if summary.created:
        tell(say("load.would_create" if dry_run else "load.created", path=os.path.abspath(folder)))
    if summary.reconfigured:
        _tell_reconfiguration(summary.reconfigured)
    if summary.retired or summary.moved:
        tell(say("load.iris", moved=summary.moved, retired=summary.retired))
    tell(say("load.tried" if dry_run else "load.done", counts=counts))


def _tell_reconfiguration(change: Reconfiguration) -> None:
    for name, values in change.settings.items():
        before, after = (value or say("load.not_set") for value in values)
        tell(say("load.setting", name=name, before=before, after=after))
    tell(say("load.effects", **asdict(change)))
