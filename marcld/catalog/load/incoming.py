"""Reads the input of a load into the `incoming` table, and gives an account of it."""

from math import ceil

from marcld.catalog.load.originals import original_of
from marcld.graph.context import Context
from marcld.messages import say
from marcld.model.config import MarkRule
from marcld.model.errors import InputError
from marcld.model.privacy import privacy
from marcld.model.record import Record, Unreadable
from marcld.model.summary import LoadSummary
from marcld.pipeline.build import Build
from marcld.pipeline.options import Options
from marcld.pipeline.tally import Tally, nothing_read
from marcld.records.reading import Batch, parse
from marcld.store import originals, records
from marcld.store.database import Store
from marcld.store.originals import Difference, Original


def read_input(build: Build) -> None:
    store = build.store
    records.forget_failures(store)
    for readable, unreadable, marks in build.runner.map(_identify_batch, build.batches()):
        originals.add_incoming(store, readable)
        records.add_failures(store, unreadable)
        build.tally.marks |= marks
    if not (count := originals.incoming_count(store)):
        raise nothing_read(store)
    build.tally.copies = count - sum(one.records for one in originals.incoming_counts(store))


def _identify_batch(
    context: Context, task: tuple[str, int, Batch]
) -> tuple[list[Original], list[Unreadable], set[MarkRule]]:
    source, _, batch = task
    found = list(parse(batch))
    readable = [one for one in found if isinstance(one, Record)]
    return (
        [original_of(one, source, context.config) for one in readable],
        [one for one in found if isinstance(one, Unreadable)],
        privacy(context.config).rules_matching(readable),
    )


def summarise(store: Store, options: Options, tally: Tally, difference: Difference) -> LoadSummary:
    return LoadSummary(
        **vars(tally.account(store, originals.incoming_counts(store))) if options.inputs else {},
        added=tuple(difference.added),
        changed=tuple(difference.changed),
        removed=tuple(difference.removed),
        others=difference.others,
    )


def guard_removals(store: Store, difference: Difference, sources: set[str], max_removed: float) -> None:
    """Refuses a load that would remove more than a percentage of a source that it claims to hold whole."""
    for source in sources if difference.removed else ():
        public = originals.public_ids(store, source)
        held, removed = len(public), len(public.intersection(difference.removed))
        if removed * 100 > max_removed * held:
            key, needed = "whole.too_many_of_source" if source else "whole.too_many", ceil(removed * 100 / held)
            raise InputError(say(key, removed=removed, held=held, source=source, limit=max_removed, needed=needed))
