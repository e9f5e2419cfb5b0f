"""`marcld export`."""

from contextlib import closing
from typing import Annotated

from marcld.catalog.publish.exporting import export_graph, export_retired
from marcld.catalog.reading import Reader
from marcld.catalog.workbench.remembered_files import export_remembered
from marcld.cli import parameters as p
from marcld.cli.terminal import progress_bar
from marcld.messages import say
from marcld.model.errors import UsageError


def export(
    catalog: p.CatalogFolder,
    output: p.Output,
    to: p.RdfFormat = None,
    retired: Annotated[bool, p.option("--retired")] = False,
    decisions: Annotated[bool, p.option("--decisions")] = False,
    matches: Annotated[bool, p.option("--matches")] = False,
    fixes: Annotated[bool, p.option("--fixes")] = False,
    intended: Annotated[bool, p.option("--intended")] = False,
) -> None:
    lists = {"retired": retired, "decisions": decisions, "matches": matches, "fixes": fixes, "intended": intended}
    chosen = [name for name, is_asked in lists.items() if is_asked]
    if len(chosen) > 1:
        raise UsageError(say("export.one_list", options=", ".join(f"--{name}" for name in chosen)))
    with closing(Reader(catalog)) as reader, progress_bar() as progress:
        if retired:
            export_retired(reader, output)
        elif chosen:
            export_remembered(reader, chosen[0], output)
        else:
            export_graph(reader, output, to, progress)
