"""Reads the input of a load into the `incoming` table, and gives an account of it."""

from collections import Counter

from marcld.catalog.load import originals
from marcld.catalog.load.originals import Difference
from marcld.model.errors import InputError
from marcld.model.facts import BIBLIOGRAPHIC, LIVE
from marcld.model.summary import LoadSummary
from marcld.pipeline.build import Build
from marcld.pipeline.options import Options
from marcld.pipeline.tally import Tally, failure_messages
from marcld.store.database import Store


def read_input(build: Build) -> None:
    store = build.context.store
    store.execute("DELETE FROM failure")
    for rows, failures in build.runner.map(originals.identify_batch, build.batches()):
        store.insert("incoming", rows)
        store.insert("failure", failures)
    if not store.value("SELECT 1 FROM incoming"):
        raise InputError(" ".join(["No record could be read.", *failure_messages(store, 0)[:1]]))


def summarise(store: Store, options: Options, tally: Tally, difference: Difference) -> LoadSummary:
    counts = Counter[str]()
    query = "SELECT kind, state, count(DISTINCT base_id || digest), count(*) FROM incoming GROUP BY kind, state"
    for kind, state, distinct, count in store.execute(query):
        counts[kind if state == LIVE else state] += distinct
        counts["duplicate"] += count - distinct
    failed = store.value("SELECT count(*) FROM failure") if options.inputs else 0
    converted = counts.pop(BIBLIOGRAPHIC, 0)
    return LoadSummary(
        read=converted + counts.total() + failed,
        converted=converted,
        skipped=counts.total(),
        failed=failed,
        skipped_by_reason=dict((+counts).most_common()),
        messages=(*tally.messages, *(failure_messages(store, failed) if failed else ())),
        added=tuple(difference.added),
        changed=tuple(difference.changed),
        removed=tuple(difference.removed),
        others=difference.others,
    )


def guard_removals(store: Store, difference: Difference, sources: set[str], max_removed: float) -> None:
    """Refuses a load that would remove more than a percentage of a source that it claims to hold whole."""
    if not difference.removed:
        return
    live = f"FROM original WHERE kind = '{BIBLIOGRAPHIC}' AND state = '{LIVE}' AND source = ?"
    for source in sources:
        held = store.value(f"SELECT count(DISTINCT base_id) {live}", source)
        removed = len(
            set(difference.removed).intersection(row[0] for row in store.execute(f"SELECT base_id {live}", (source,)))
        )
        if removed * 100 > max_removed * held:
            raise InputError(
                f"This load would remove {removed:,} of the {held:,} records{source and ' of '}{source}, "
                f"which is more than {max_removed:g}%. The export may be cut off, "
                f"so nothing was changed. If it is right, add --max-removed {-(-removed * 100 // held)}."
            )
