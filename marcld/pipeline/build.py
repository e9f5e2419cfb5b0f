"""From input files to a store of facts: the start that `convert`, `check`, `works` and the rest share."""

import sqlite3
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from marcld.checks.idle_rows import idle_rows
from marcld.files.output import STANDARD_STREAM
from marcld.graph.context import Context
from marcld.graph.duplicates import drop_superseded, settle_duplicates
from marcld.graph.intake import Intake, take_in
from marcld.messages import say
from marcld.model import limits
from marcld.model.errors import OutputError, UsageError
from marcld.model.summary import Summary
from marcld.pipeline import steps
from marcld.pipeline.options import Options
from marcld.pipeline.runners import InlineRunner, Runner
from marcld.pipeline.tally import Tally, nothing_read, with_authorities
from marcld.pipeline.workers import Workers, available_cores
from marcld.records.reading import Batch, batches, parse
from marcld.store import authorities, records, versions
from marcld.store.database import Store

T = TypeVar("T")

# Below this, starting workers takes longer than they save.
_SMALL_INPUT_BYTES, _FEW_RECORDS = 3 * limits.MEGABYTE, 4000
# Beyond this, the process that writes the database cannot keep more workers busy.
_MOST_DEFAULT_JOBS = 32


@dataclass
class Build:
    """A store that is being filled, and the workers that fill it."""

    context: Context
    runner: Runner
    options: Options
    folder: Path
    tally: Tally = field(default_factory=Tally)
    is_resolved: bool = False

    @property
    def store(self) -> Store:
        return self.context.store

    @property
    def summary(self) -> Summary:
        context = self.context
        summary = self.tally.with_fields(self.tally.account(self.store, records.counts(self.store)), context.config)
        if self.is_resolved:
            summary = with_authorities(summary, authorities.published_count(self.store))
        return replace(summary, messages=(*summary.messages, *idle_rows(self.store, context.judgements.rows)))

    def read_files(self) -> None:
        self.take_in(_take_in_batch, self.batches())
        self.tally.has_seen_all = True
        if not records.count(self.store):
            raise nothing_read(self.store)

    def batches(self) -> Iterator[tuple[str, int, Batch]]:
        """Each with its source, and the number to add to a record's place in its file to make its `rid`."""
        options, rid, done = self.options, 1, 0
        total = options.size
        reading = options.encoding or "", self.tally.messages.append, self.context.config, self.tally.gaps
        for source, path in options.inputs:
            for batch in batches(path, *reading, options.dialect):
                yield source, rid - batch.first_number, batch.by_reference() if self.runner.is_remote else batch
                # A caller may have parsed the batch in this process.
                self.tally.code_pages = batch.code_pages() | self.tally.code_pages
                rid, done = rid + batch.count, done + batch.progress
                options.progress(say("intake.progress"), done, total)

    def take_in(self, function: Callable[[Context, T], Intake], tasks: Iterable[T]) -> None:
        for intake in self.runner.map(function, tasks):
            intake.save(self.store)
            self.tally.add(intake)
        self.store.merge()
        if self.context.keeps_versions:
            self.tally.dropped["superseded"] = drop_superseded(self.store)
        self.tally.dropped["duplicate"] = settle_duplicates(self.store)

    def resolve(self, *, works: bool = True) -> None:
        self.is_resolved = True
        steps.find_links(self.store, self.runner, self.options.progress)
        steps.find_editions(self.store, self.runner, self.options.progress)
        steps.find_authorities(self.store, self.runner, self.options.progress)
        steps.find_entities(self.store, self.runner, self.options.progress)
        if works:
            steps.find_works(self.store, self.runner, self.options.progress)


def _take_in_batch(context: Context, task: tuple[str, int, Batch]) -> Intake:
    source, offset, batch = task
    intake = take_in(context, ((offset + record.number, source, record) for record in parse(batch)))
    intake.code_pages = batch.code_pages()
    return intake


@contextmanager
def building(
    options: Options, *, keeps_uses: bool = False, is_reviewed: bool = True, beside: Path | None = None
) -> Iterator[Build]:
    """An empty store in a temporary folder, which is made in `beside` if that is given.

    One that only gives a graph, and is not reviewed, goes without faults and doubtful works.
    """
    config, judgements = options.configuration(), options.judgements()
    sources = tuple(sorted({source for source, _ in options.inputs} - {""}))
    with ExitStack() as stack:
        scratch = tempfile.TemporaryDirectory(prefix="marcld-", dir=beside, ignore_cleanup_errors=True)
        folder = Path(stack.enter_context(scratch))
        stack.enter_context(reporting_disk_errors(folder.parent))
        database = folder.resolve() / "facts.sqlite"
        context = Context(
            config,
            database,
            sources,
            judgements,
            keeps_uses,
            keeps_faults=is_reviewed,
            keeps_doubts=is_reviewed,
            keeps_versions=True,
        )
        context.store = stack.enter_context(closing(Store.create(context.database)))
        versions.start(context.store)
        runner = stack.enter_context(closing(runner_for(context, options)))
        yield Build(context, runner, options, folder.resolve())


def require_input(options: Options) -> None:
    if not options.inputs:
        raise UsageError(say("intake.no_input"))


def jobs_for_records(count: int) -> int:
    return 1 if count < _FEW_RECORDS else min(available_cores(), _MOST_DEFAULT_JOBS)


def runner_for(context: Context, options: Options) -> Runner:
    if options.scheduler:
        from marcld.pipeline.cluster import ClusterRunner

        return ClusterRunner(context, options.scheduler)
    jobs = options.jobs
    if jobs is None:
        is_small = STANDARD_STREAM not in options.paths and options.size < _SMALL_INPUT_BYTES
        jobs = 1 if is_small else min(available_cores(), _MOST_DEFAULT_JOBS)
    return InlineRunner(context) if jobs == 1 else Workers(context, jobs)


@contextmanager
def reporting_disk_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        if not any(word in str(error) for word in ("disk", "unable to open", "readonly", "not a database")):
            raise
        raise OutputError(say("intake.disk", folder=folder, cause=error)) from None
