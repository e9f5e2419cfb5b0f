"""`marcld enrich`."""

from typing import Annotated

import marcld
from marcld.cli import parameters as p
from marcld.cli.delivery import Rewriting


def enrich(shared: Rewriting, matches: Annotated[list[str], p.option("--matches", metavar="CSV")]) -> None:
    shared.run(marcld.enrich, matches=matches)
