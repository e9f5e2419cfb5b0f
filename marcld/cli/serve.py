"""`marcld serve`."""

from typing import Annotated

from marcld.cli import parameters as p
from marcld.cli.terminal import tell
from marcld.web.server import run


def serve(
    catalog: p.CatalogFolder,
    port: Annotated[int, p.option("--port", metavar="N")] = 8000,
    host: Annotated[str, p.option("--host", metavar="ADDRESS")] = "127.0.0.1",
    staff: Annotated[bool, p.option("--staff")] = False,
) -> None:
    run(catalog, host, port, staff=staff, tell=tell)
