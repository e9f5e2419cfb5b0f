"""`marcld validate`."""

import json
from collections.abc import Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Annotated

import typer

from marcld.cli import parameters as p
from marcld.cli.terminal import print_lines, progress_bar, tell
from marcld.files.typed_text import for_terminal
from marcld.model.errors import InputError, UsageError

if TYPE_CHECKING:
    from marcld.catalog.validate.validating import Validation


def validate(
    file: Annotated[str | None, p.argument("RDF-FILE")] = None,
    catalog: p.OptionalCatalog = None,
    format: Annotated[str, p.option("--format", metavar="text|json")] = "text",
    examples: Annotated[int, p.option("--examples", metavar="N")] = 10,
    jobs: p.Jobs = None,
) -> None:
    from marcld.catalog.publish.graph_lines import graph_lines
    from marcld.catalog.reading import Reader
    from marcld.catalog.validate import validating
    from marcld.catalog.validate.pieces import file_lines
    from marcld.pipeline.workers import collect_garbage_rarely

    if bool(file) == bool(catalog):
        raise UsageError("Name either an RDF file or, with --catalog, a catalogue.")
    if format not in ("text", "json"):
        raise UsageError(f"There is no format {format!r}. Choose text or json.")
    if jobs is not None and jobs < 1:
        raise UsageError("--jobs must be 1 or more.")

    def catalog_lines(folder: str) -> Iterator[bytes]:
        with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
            yield from graph_lines(snapshot)

    collect_garbage_rarely()
    with progress_bar() as progress:
        lines = file_lines(file) if file else catalog_lines(str(catalog))
        result = validating.validate(lines, examples=examples, jobs=jobs, progress=progress)
    if not result.records and not result.groups:
        raise InputError(f"{file or catalog} holds no record that marcld made, so there is nothing to validate.")
    print_lines(_as_text(result) if format == "text" else [_as_json(result)])
    count = sum(group.count for group in result.groups.values())
    tell(f"Records: {result.records:,}. Triples: {result.triples:,}. Violations: {count:,}.")
    raise typer.Exit(bool(count))


def _as_text(result: "Validation") -> Iterator[str]:
    for shape, group in result.groups.items():
        yield f"{shape} ({group.count:,}): {group.message}"
        for found in group.examples:
            line = f"  {found.record and f'record {found.record}: '}<{found.node}> {found.detail}"
            yield for_terminal(line.replace("\n", " ").rstrip())
        if group.count > len(group.examples):
            yield f"  and {group.count - len(group.examples):,} more"


def _as_json(result: "Validation") -> str:
    shapes = [
        {
            "shape": shape,
            "message": group.message,
            "count": group.count,
            "examples": [{"record": one.record, "node": one.node, "detail": one.detail} for one in group.examples],
        }
        for shape, group in result.groups.items()
    ]
    counts = {"conforms": not shapes, "records": result.records, "triples": result.triples}
    return json.dumps({**counts, "violations": shapes}, indent=2)
