"""Reads the input of a load into the `incoming` table, and gives an account of it."""

from typing import NamedTuple

from marcld.catalog.load.absence import remove_absent
from marcld.catalog.load.admission import Admission
from marcld.facts.record.identity import identify
from marcld.facts.record.version import Version
from marcld.graph.context import Context
from marcld.graph.duplicates import superseded_rows
from marcld.messages import say
from marcld.model.config import MarkRule
from marcld.model.privacy import privacy
from marcld.model.record import Record, Unreadable
from marcld.model.summary import LoadSummary
from marcld.pipeline.build import Build
from marcld.pipeline.options import Options
from marcld.pipeline.tally import Tally, nothing_read
from marcld.records.reading import Batch, parse
from marcld.store import records, versions
from marcld.store.database import Row, Store
from marcld.store.loads import originals
from marcld.store.loads.originals import Difference, Original

_IDS_SHOWN = 20


class _Identified(NamedTuple):
    """One batch of the input, as a worker gives it back."""

    originals: dict[int, Original]
    versions: list[Row]
    failures: list[Unreadable]
    marks: set[MarkRule]
    code_pages: dict[str, str]
    unimarc: int


def read_input(build: Build, admission: Admission, whole_sources: set[str]) -> None:
    """Leaves in `incoming` the records that are to be stored, and in `leaving` those that are to go."""
    store, tally = build.store, build.tally
    records.forget_failures(store)
    versions.start(store)
    for batch in build.runner.map(_identify_batch, build.batches()):
        originals.add_incoming(store, batch.originals)
        versions.add(store, batch.versions)
        records.add_failures(store, batch.failures)
        tally.marks |= batch.marks
        tally.unimarc += batch.unimarc
        tally.code_pages = batch.code_pages | tally.code_pages
    if not originals.incoming_count(store):
        raise nothing_read(store)
    superseded = superseded_rows(store)
    originals.drop_incoming(store, superseded)
    admission.run(tally.gaps.cut_records)
    kept = originals.incoming_count(store)
    copies = kept - sum(one.records for one in originals.incoming_counts(store))
    tally.dropped.update(duplicate=copies, superseded=len(superseded), older=len(admission.older))
    tally.refused = len(admission.foreign) + len(admission.cut)
    for key, ids in (
        ("passed-over.older", admission.older),
        ("passed-over.foreign", admission.foreign),
        ("passed-over.cut", admission.cut),
    ):
        if ids:
            shown = ids if len(ids) <= _IDS_SHOWN else [*ids[:_IDS_SHOWN], "…"]
            tally.messages.append(say(key, count=len(ids), ids=", ".join(shown)))
    if kept and admission.foreign:
        tally.messages.append(say("passed-over.foreign_added"))
    if whole_sources:
        remove_absent(admission, whole_sources, tally)


def _identify_batch(context: Context, task: tuple[str, int, Batch]) -> _Identified:
    source, offset, batch = task
    parsed = list(parse(batch))
    readable = [one for one in parsed if isinstance(one, Record)]
    failures = [one for one in parsed if isinstance(one, Unreadable)]
    marks = privacy(context.config).rules_matching(readable)
    unimarc = sum(bool(one.unimarc) for one in readable)
    found = _Identified({}, [], failures, marks, batch.code_pages(), unimarc)
    for record in readable:
        row, identity = offset + record.number, identify(record, context.config)
        found.originals[row] = Original.of(record, source, identity)
        found.versions.append(versions.row_of(row, Version.of(record, source, identity)))
    return found


def summarise(store: Store, options: Options, tally: Tally, difference: Difference) -> LoadSummary:
    return LoadSummary(
        **vars(tally.account(store, originals.incoming_counts(store))) if options.inputs else {},
        added=tuple(difference.added),
        changed=tuple(difference.changed),
        removed=tuple(difference.removed),
        others=difference.others,
        authority_changes={
            name: tuple(ids) for name, ids in zip(("added", "changed", "removed"), difference.authorities, strict=True)
        },
    )
