"""`marcld mend`."""

from typing import Annotated

from marcld.cli import delivery as d
from marcld.cli import parameters as p


def mend(
    files: p.Files = None,
    fixes: Annotated[str | None, p.option("--fixes", metavar="CSV")] = None,
    standard_links: Annotated[bool, p.option("--standard-links")] = False,
    output: d.Output = None,
    to: d.MarcFormat = None,
    changed_only: d.ChangedOnly = False,
    undo: d.Undo = None,
    newer: d.Newer = None,
    dry_run: p.DryRun = False,
    item_tag: d.ItemTag = "Z30",
    source: p.Sources = None,
    base: p.Base = None,
    config: p.ConfigFile = None,
    profile: p.Profile = None,
    encoding: p.Encoding = None,
    jobs: p.Jobs = None,
) -> None:
    from marcld.mending.rewriting import Delivery
    from marcld.mending.runs import mend_files

    delivery = Delivery(output, to, changed_only, undo, tuple(newer or ()), dry_run, item_tag.upper())
    with p.input_options(files, source, base, config, profile, encoding, jobs) as options:
        account = mend_files(options, fixes, standard_links, delivery, d.terminal_listener())
    d.finish(account, delivery)
