"""`marcld review`."""

import os
from typing import Annotated

from marcld.catalog.folder import Folder
from marcld.catalog.load import loading
from marcld.cli import parameters as p
from marcld.cli.load import tell_load
from marcld.cli.terminal import tell
from marcld.messages import say
from marcld.web.server import run


def review(
    inputs: p.Inputs,
    catalog: p.CatalogFolder = "marcld-catalog",
    whole: Annotated[bool, p.option("--whole")] = False,
    matches: p.Matches = None,
    decisions: p.Decisions = None,
    source: p.Sources = None,
    port: Annotated[int, p.option("--port", metavar="N")] = 0,
    no_browser: Annotated[bool, p.option("--no-browser")] = False,
) -> None:
    folder = Folder(catalog)
    if folder.exists:
        tell(say("review.continued", path=os.path.abspath(catalog)))
    settings = inputs.base, inputs.config, inputs.profile, matches, decisions
    if any((inputs.files, source, *settings)) or not folder.exists:
        with inputs.options(source, matches=matches, decisions=decisions) as options:
            summary = loading.load(folder, loading.Request(options, whole))
        tell_load(summary, options, catalog)
    run(catalog, "127.0.0.1", port, staff=True, tell=tell, opens_browser=not no_browser)
