"""`marcld enrich`."""

from typing import Annotated

from marcld.cli import delivery as d
from marcld.cli import parameters as p


def enrich(
    matches: Annotated[str, p.option("--matches", metavar="CSV")],
    files: p.Files = None,
    output: d.Output = None,
    to: d.MarcFormat = None,
    changed_only: d.ChangedOnly = False,
    undo: d.Undo = None,
    newer: d.Newer = None,
    dry_run: p.DryRun = False,
    item_tag: d.ItemTag = "Z30",
    base: p.Base = None,
    config: p.ConfigFile = None,
    profile: p.Profile = None,
    encoding: p.Encoding = None,
    jobs: p.Jobs = None,
) -> None:
    from marcld.mending.rewriting import Delivery
    from marcld.mending.runs import enrich_files

    delivery = Delivery(output, to, changed_only, undo, tuple(newer or ()), dry_run, item_tag.upper())
    with p.input_options(files, None, base, config, profile, encoding, jobs, matches=matches) as options:
        account = enrich_files(options, delivery, d.terminal_listener())
    d.finish(account, delivery)
