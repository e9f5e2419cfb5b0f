"""`marcld enrich`."""

from typing import Annotated

from marcld.cli import parameters as p
from marcld.cli.delivery import Rewriting, with_shared_options


@with_shared_options
def enrich(shared: Rewriting, matches: Annotated[list[str], p.option("--matches", metavar="CSV")]) -> None:
    from marcld.mending.runs import enrich_files

    shared.run(enrich_files, matches=matches)
