"""The runs of `mend` and `enrich`, from the files to the last line of the account."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from marcld.files.fixes_file import read_fixes
from marcld.files.output import STANDARD_STREAM
from marcld.graph.intake import take_in
from marcld.mending.enriching import Enricher
from marcld.mending.fixing import Fixer
from marcld.mending.rewriting import Account, Delivery, Listener, rewrite
from marcld.mending.standard_links import LinkMover
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.model.record import Record, Unreadable
from marcld.pipeline import steps
from marcld.pipeline.build import Build, building
from marcld.pipeline.options import Options, path_list
from marcld.records.reading import parse


def enrich_files(options: Options, delivery: Delivery, listener: Listener) -> Account:
    _require_own_records(options)
    matches = options.judgements().matches
    if not matches:
        listener.tell(say("enrich.none_accepted", path=options.matches))
    return rewrite(options, delivery, Enricher(matches, options.configuration()).enriched, listener)


def mend_files(
    options: Options, delivery: Delivery, listener: Listener, fixes: str | None, standard_links: bool
) -> Account:
    """Runs `mend`. The fixes are made first, so that a link which one of them mends is carried over too."""
    if not fixes and not standard_links:
        raise UsageError(say("mend.needs_task"))
    _require_own_records(options)
    approved = read_fixes(fixes) if fixes else []
    if fixes and not approved:
        listener.tell(say("mend.none_approved", path=fixes))
    fixer, read = Fixer(approved, options.configuration()), (*options.files_read, *filter(None, [fixes]))
    with ExitStack() as stack:
        mover = None
        if standard_links:
            options = stack.enter_context(_readable_twice(options))
            build = stack.enter_context(building(options))
            _follow_links(build, fixer if approved else None)
            mover = LinkMover(build.context, listener.tell)

        def change(record: Record) -> Record:
            fixed = fixer.fixed(record) if approved else record
            return mover.moved(fixed) if mover else fixed

        account = rewrite(options, delivery, change, listener, read, fixer.withdraw)
    for message in (*fixer.skipped(), *([fixer.totals] if fixes else ()), *(mover.totals() if mover else ())):
        listener.tell(message)
    return account


def _require_own_records(options: Options) -> None:
    if not path_list(options.files):
        raise UsageError(say("rewrite.needs_files"))


def _follow_links(build: Build, fixer: Fixer | None) -> None:
    if fixer:
        build.take_in(take_in, _fixed_batches(build, fixer))
    else:
        build.read_files()
    steps.find_links(build.store, build.runner, build.options.progress)


def _fixed_batches(build: Build, fixer: Fixer) -> Iterator[list[tuple[int, str, Record | Unreadable]]]:
    for source, offset, batch in build.batches():
        records = [fixer.fixed(found) if isinstance(found, Record) and not source else found for found in parse(batch)]
        yield [(offset + record.number, source, record) for record in records]


@contextmanager
def _readable_twice(options: Options) -> Iterator[Options]:
    """The options with standard input and pipes copied to disk."""
    with tempfile.TemporaryDirectory(prefix="marcld-", ignore_cleanup_errors=True) as folder:
        paths = path_list(options.files)
        for at, path in enumerate(paths):
            if path == STANDARD_STREAM or (os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))):
                paths[at] = os.path.join(folder, f"input-{at + 1}")
                with ExitStack() as stack:
                    source = sys.stdin.buffer if path == STANDARD_STREAM else stack.enter_context(open(path, "rb"))
                    shutil.copyfileobj(source, stack.enter_context(open(paths[at], "wb")))
        yield replace(options, files=paths)
