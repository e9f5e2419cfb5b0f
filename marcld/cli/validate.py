"""`marcld validate`."""

import json
from collections.abc import Iterator
from contextlib import closing
from typing import Annotated

import typer

from marcld.catalog.publish.exporting import graph_lines
from marcld.catalog.reading import Reader
from marcld.catalog.validate import validating
from marcld.catalog.validate.pieces import file_lines
from marcld.catalog.validate.validating import Validation
from marcld.cli import parameters as p
from marcld.cli.terminal import print_lines, progress_bar, tell
from marcld.files.typed_text import for_terminal
from marcld.messages import say
from marcld.model.errors import InputError, UsageError
from marcld.pipeline.workers import collect_garbage_rarely


def validate(
    file: Annotated[str | None, p.argument("RDF-FILE")] = None,
    catalog: p.OptionalCatalog = None,
    format: Annotated[str, p.option("--format", metavar="text|json")] = "text",
    examples: Annotated[int, p.option("--examples", metavar="N")] = 10,
    jobs: p.Jobs = None,
) -> None:
    if bool(file) == bool(catalog):
        raise UsageError(say("validate.needs_one"))
    if format not in ("text", "json"):
        raise UsageError(say("validate.bad_format", name=format))
    if jobs is not None and jobs < 1:
        raise UsageError(say("validate.bad_jobs"))

    def catalog_lines(folder: str) -> Iterator[bytes]:
        with closing(Reader(folder)) as reader, reader.snapshot() as snapshot:
            yield from graph_lines(snapshot)

    collect_garbage_rarely()
    with progress_bar() as progress:
        lines = file_lines(file) if file else catalog_lines(str(catalog))
        result = validating.validate(lines, examples=examples, jobs=jobs, progress=progress)
    if not result.records and not result.groups:
        raise InputError(say("validate.no_records", path=file or catalog))
    print_lines(_as_text(result) if format == "text" else [_as_json(result)])
    count = sum(group.count for group in result.groups.values())
    tell(say("validate.totals", records=result.records, triples=result.triples, violations=count))
    raise typer.Exit(1 if count else 0)


def _as_text(result: Validation) -> Iterator[str]:
    for shape, group in result.groups.items():
        yield f"{shape} ({group.count:,}): {group.message}"
        for found in group.examples:
            fault = f"<{found.node}> {found.detail}".replace("\n", " ").rstrip()
            text = say("validate.record", record=found.record, fault=fault) if found.record else fault
            yield "  " + for_terminal(text)
        if group.count > len(group.examples):
            yield "  " + say("validate.more", count=group.count - len(group.examples))


def _as_json(result: Validation) -> str:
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
