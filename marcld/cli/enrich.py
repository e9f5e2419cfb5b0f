"""`marcld enrich`."""

from typing import Annotated

from marcld.cli import parameters as p
from marcld.cli.delivery import Rewriting
from marcld.mending.runs import enrich_files


def enrich(shared: Rewriting, matches: Annotated[list[str], p.option("--matches", metavar="CSV")]) -> None:
    shared.run(enrich_files, matches=matches)
