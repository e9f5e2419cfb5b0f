"""`marcld mend`."""

from functools import partial
from typing import Annotated

from marcld.cli import parameters as p
from marcld.cli.delivery import Rewriting
from marcld.mending.runs import mend_files


def mend(
    shared: Rewriting,
    fixes: Annotated[list[str] | None, p.option("--fixes", metavar="CSV")] = None,
    standard_links: Annotated[bool, p.option("--standard-links")] = False,
    source: p.Sources = None,
) -> None:
    shared.run(partial(mend_files, fixes=fixes or [], standard_links=standard_links), source)
