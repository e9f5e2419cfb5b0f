"""Gives a catalogue's stored records to the pipeline, and identifies them anew when the rules change."""

from collections.abc import Iterator

from marcld.facts.record.identity import identify
from marcld.facts.record.public import normalised
from marcld.graph.context import Context
from marcld.graph.intake import Intake, take_in
from marcld.model.config import Config
from marcld.model.record import Record
from marcld.pipeline.steps import chunks
from marcld.store import originals
from marcld.store.database import Store
from marcld.store.originals import Original

_TASK_RECORDS = 500


def original_of(record: Record, source: str, config: Config) -> Original:
    return Original.of(record, source, identify(record, normalised(record), config))


def identify_again(store: Store, config: Config) -> None:
    """A new configuration may give the records other IDs, or hide some."""
    for row, before in originals.held_by_row(store):
        now = original_of(before.record(), before.source, config)
        if (now.base_id, now.state) != (before.base_id, before.state):
            originals.rename(store, row, now.base_id, now.state)


def intake_tasks(store: Store, first_rid: int, *, only_touched: bool) -> Iterator[list[tuple[int, Original]]]:
    """The stored records, each with the `rid` that it is to have."""
    return chunks(enumerate(originals.held(store, only_touched=only_touched), first_rid), _TASK_RECORDS)


def take_in_originals(context: Context, task: list[tuple[int, Original]]) -> Intake:
    return take_in(context, ((rid, original.source, original.record()) for rid, original in task))
