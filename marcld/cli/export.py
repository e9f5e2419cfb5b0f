"""`marcld export`."""

from contextlib import closing
from typing import Annotated

from marcld.catalog.publish.exporting import export_graph, export_retired
from marcld.catalog.reading import Reader
from marcld.cli import parameters as p
from marcld.cli.terminal import progress_bar


def export(
    catalog: p.CatalogFolder,
    output: p.Output,
    to: p.RdfFormat = None,
    retired: Annotated[bool, p.option("--retired")] = False,
) -> None:
    with closing(Reader(catalog)) as reader, progress_bar() as progress:
        if retired:
            export_retired(reader, output)
        else:
            export_graph(reader, output, to, progress)
