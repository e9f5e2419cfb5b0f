"""Writes the graph of a resolved store, owner by owner."""

import gzip
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple
from uuid import uuid4

from marcld.graph.context import Context
from marcld.graph.owners import KINDS, OwnerKind
from marcld.messages import say
from marcld.pipeline.options import Progress
from marcld.pipeline.runners import Runner
from marcld.pipeline.steps import chunks
from marcld.rdf.formats import serialiser
from marcld.store.database import Store


class Target(NamedTuple):
    format: str
    is_gzipped: bool


class _Task(NamedTuple):
    kind: OwnerKind
    owners: list[Any]
    target: Target
    # Where a worker leaves its shard. With none, it returns the bytes.
    folder: Path | None


def owner_tasks(store: Store, progress: Progress) -> Iterator[tuple[OwnerKind, list[Any]]]:
    def tasks() -> Iterator[tuple[OwnerKind, list[Any]]]:
        return ((kind, chunk) for kind in KINDS for chunk in chunks(kind.listed(store), kind.task_size))

    total = sum(1 for _ in tasks())
    for done, task in enumerate(tasks()):
        progress(say("graph-step.writing"), done, total)
        yield task


def write_graph(
    context: Context, runner: Runner, target: Target, stream: BinaryIO, folder: Path, progress: Progress
) -> None:
    document = serialiser(target.format, context.config.base)
    stream.write(_packed([document.header], target))
    shards = folder if runner.is_remote else None
    tasks = (_Task(*task, target, shards) for task in owner_tasks(context.store, progress))
    for result in runner.map(_write_part, tasks):
        if isinstance(result, Path):
            stream.write(result.read_bytes())
            result.unlink()
        else:
            stream.write(result)
    stream.write(_packed([document.footer], target))


def _write_part(context: Context, task: _Task) -> bytes | Path:
    document = serialiser(task.target.format, context.config.base)
    data = _packed((document.block(*owned) for owned in task.kind.triples(context, task.owners)), task.target)
    if not task.folder:
        return data
    shard = task.folder / uuid4().hex
    shard.write_bytes(data)
    return shard


def _packed(blocks: Iterable[bytes], target: Target) -> bytes:
    """A gzip file may be several members one after another, so each worker packs its own."""
    data = b"".join(blocks)
    return gzip.compress(data, 4, mtime=0) if target.is_gzipped else data
