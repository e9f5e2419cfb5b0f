"""Gives a catalogue's stored records to the pipeline, and identifies them anew when the rules change."""

from collections.abc import Iterator

from marcld.catalog.settings import Settings
from marcld.facts.record.identity import identify
from marcld.facts.record.version import Version, superseded
from marcld.graph.context import Context
from marcld.graph.intake import Intake, take_in
from marcld.model.config import Config
from marcld.model.record import Record
from marcld.pipeline.steps import chunks
from marcld.store.database import Store
from marcld.store.loads import originals
from marcld.store.loads.catalogue import setting
from marcld.store.loads.originals import Original

_TASK_RECORDS = 500


def original_of(record: Record, source: str, config: Config) -> Original:
    return Original.of(record, source, identify(record, config))


def version_of(original: Original, config: Config) -> Version:
    record = original.record()
    return Version.of(record, original.source, identify(record, config))


def identify_again(store: Store, config: Config) -> None:
    """A new configuration may give the records other IDs, or hide some."""
    originals.identify_again(store, lambda original: identify(original.record(), config))


def intake_tasks(store: Store, first_rid: int, *, only_touched: bool) -> Iterator[list[tuple[int, Original]]]:
    """The stored records, each with the `rid` that it is to have."""
    config, losers = Settings.from_json(setting(store, "config")).config, set[int]()
    # An older release, or another configuration, may have let in two versions of one record.
    for kind, base_id in originals.shared_ids(store, only_touched=only_touched):
        holders = originals.with_id(store, kind, base_id)
        losers.update(superseded({row: version_of(one, config) for row, one in holders.items()}))
    current = (original for row, original in originals.held(store, only_touched=only_touched) if row not in losers)
    return chunks(enumerate(current, first_rid), _TASK_RECORDS)


def take_in_originals(context: Context, task: list[tuple[int, Original]]) -> Intake:
    return take_in(context, ((rid, original.source, original.record()) for rid, original in task))
