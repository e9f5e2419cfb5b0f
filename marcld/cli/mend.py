"""`marcld mend`."""

from functools import partial
from typing import Annotated

from marcld.cli import parameters as p
from marcld.cli.delivery import Rewriting
from marcld.mending.migrating import migrate_files
from marcld.mending.runs import mend_files
from marcld.messages import say
from marcld.model.errors import UsageError


def mend(
    shared: Rewriting,
    fixes: Annotated[list[str] | None, p.option("--fixes", metavar="CSV")] = None,
    standard_links: Annotated[bool, p.option("--standard-links")] = False,
    to_marc21: Annotated[bool, p.option("--to-marc21")] = False,
    left_behind: Annotated[str | None, p.option("--left-behind", metavar="CSV")] = None,
    source: p.Sources = None,
) -> None:
    if to_marc21:
        if fixes or standard_links or source:
            raise UsageError(say("migrate.alone"))
        shared.run(partial(migrate_files, left_behind=left_behind))
    if left_behind:
        raise UsageError(say("migrate.list_alone"))
    shared.run(partial(mend_files, fixes=fixes or [], standard_links=standard_links), source)
