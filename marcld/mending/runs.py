"""The runs of `mend` and `enrich`, from the files to the last line of the account."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import asdict, replace

from marcld.checks.finding import Finding
from marcld.files.fixes_file import approved_fix, read_fixes
from marcld.files.matches_file import read_matches
from marcld.files.output import STANDARD_STREAM
from marcld.graph.intake import take_in
from marcld.mending.delivery import Account, Delivery, Listener
from marcld.mending.enriching import Enricher
from marcld.mending.fixing import Fixer
from marcld.mending.rewriting import rewrite
from marcld.mending.standard_links import LinkMover
from marcld.messages import say
from marcld.model.config import DEFAULT_BASE, Config
from marcld.model.decisions import Match, RowPlace
from marcld.model.record import Record, Unreadable
from marcld.pipeline import steps
from marcld.pipeline.build import Build, building, require_input
from marcld.pipeline.options import Options, path_list
from marcld.records.reading import RecordsAtHand, parse


def enrich_files(options: Options, delivery: Delivery, listener: Listener) -> Account:
    require_input(replace(options, sources={}))
    paths = path_list(options.matches)
    if not (matches := read_matches(*paths)):
        listener.tell(say("enrich.none_accepted", path=", ".join(paths)))
    enricher = enricher_for(matches, options.configuration(), listener)
    account = rewrite(options, delivery, enricher.enriched, listener)
    for message in enricher.idle.messages():
        listener.tell(message)
    return account


def enricher_for(matches: Mapping[Match, RowPlace], config: Config, listener: Listener) -> Enricher:
    # The records are the master copy, and an address that leads nowhere would stay in them for good.
    usable = {
        match._replace(things=tuple(uri for uri in match.things if not uri.startswith(DEFAULT_BASE))): place
        for match, place in matches.items()
        if not match.authority.startswith(DEFAULT_BASE)
    }
    if left_out := [match for match in matches if match.authority.startswith(DEFAULT_BASE)]:
        listener.tell(say("enrich.placeholder", base=DEFAULT_BASE, count=len(left_out)))
    return Enricher(usable, config)


def mend_files(
    options: Options, delivery: Delivery, listener: Listener, fixes: list[str | Finding], standard_links: bool
) -> Account:
    """Runs `mend`. The fixes are made first, so that a link which one of them mends is carried over too."""
    require_input(replace(options, sources={}))
    paths = [path for path in dict.fromkeys(fixes) if isinstance(path, str)]
    approved = [fix for path in paths for fix in read_fixes(path)]
    if paths and not approved:
        listener.tell(say("mend.none_approved", path=", ".join(paths)))
    approved += [
        approved_fix(asdict(finding), RowPlace("fixes", number))
        for number, finding in enumerate(fixes, 1)
        if isinstance(finding, Finding) and finding.fix
    ]
    fixer, read = Fixer(approved, options.configuration()), (*options.files_read, *paths)
    with ExitStack() as stack:
        mover = None
        if standard_links:
            options = stack.enter_context(_readable_twice(options))
            build = stack.enter_context(building(options))
            if approved:
                build.take_in(take_in, _fixed_batches(build, fixer))
            else:
                build.read_files()
            steps.find_links(build.store, build.runner, options.progress)
            mover = stack.enter_context(closing(LinkMover(build.context, listener.tell)))

        def change(record: Record) -> Record:
            fixed = fixer.fixed(record) if approved else record
            return mover.moved(fixed) if mover else fixed

        account = rewrite(options, delivery, change, listener, read, fixer.withdraw)
    for message in (*fixer.skipped(), *([fixer.totals] if fixes else ()), *(mover.totals() if mover else ())):
        listener.tell(message)
    return account


def _fixed_batches(build: Build, fixer: Fixer) -> Iterator[list[tuple[int, str, Record | Unreadable]]]:
    for source, offset, batch in build.batches():
        records = [fixer.fixed(found) if isinstance(found, Record) and not source else found for found in parse(batch)]
        yield [(offset + record.number, source, record) for record in records]


@contextmanager
def _readable_twice(options: Options) -> Iterator[Options]:
    """The options with standard input and pipes copied to disk."""
    if isinstance(options.files, RecordsAtHand):
        kept = list(options.files.read())
        yield replace(options, files=RecordsAtHand(options.files.name, lambda: kept))
        return
    with tempfile.TemporaryDirectory(prefix="marcld-", ignore_cleanup_errors=True) as folder:
        paths = path_list(options.files)
        for at, path in enumerate(paths):
            if path == STANDARD_STREAM or (os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))):
                paths[at] = os.path.join(folder, f"input-{at + 1}")
                with ExitStack() as stack:
                    source = sys.stdin.buffer if path == STANDARD_STREAM else stack.enter_context(open(path, "rb"))
                    shutil.copyfileobj(source, stack.enter_context(open(paths[at], "wb")))
        yield replace(options, files=paths)
