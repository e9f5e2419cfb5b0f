"""`marcld mend`."""

from typing import Annotated

import marcld
from marcld.cli import parameters as p
from marcld.cli.delivery import Rewriting


def mend(
    shared: Rewriting,
    fixes: Annotated[list[str] | None, p.option("--fixes", metavar="CSV")] = None,
    standard_links: Annotated[bool, p.option("--standard-links")] = False,
    to_marc21: Annotated[bool, p.option("--to-marc21")] = False,
    left_behind: Annotated[str | None, p.option("--left-behind", metavar="CSV")] = None,
    source: p.Sources = None,
) -> None:
    tasks = {"standard_links": standard_links, "to_marc21": to_marc21, "left_behind": left_behind}
    shared.run(marcld.mend, source, fixes=fixes or None, **tasks)
