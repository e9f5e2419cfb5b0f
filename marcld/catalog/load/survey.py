"""Keeps a catalogue's stored findings in step with its facts and with the workbench's rulings."""

from collections.abc import Iterator

from marcld.checks.finding import group_of, key_of
from marcld.checks.findings import faults_across_records, faults_in_records
from marcld.graph.context import Context
from marcld.graph.links.decided import DECIDED
from marcld.model.findings import Code, Fault
from marcld.model.rulings import AcceptedFix, Intended, Remembered
from marcld.pipeline.steps import chunks
from marcld.store import links
from marcld.store.records import Place
from marcld.store.review import findings
from marcld.store.review.findings import FindingRow, Standing
from marcld.vocab.relations import RELATIONS

# What these say depends on records that their own has no edge to, such as a likely target.
_CHANGED_BY_ANY_RECORD = (Code.LINK_DANGLING, Code.LKR_ITEM_UNVERIFIED)
_BROKEN_LINKS = (Code.LINK_DANGLING, Code.LINK_DELETED, Code.LINK_AMBIGUOUS, Code.LINK_SELF, Code.LINK_CYCLE)
_ANSWERED = [name for name, relation in RELATIONS.items() if relation.answer]


def survey_all(context: Context, standing: list[Remembered]) -> None:
    findings.withdraw(context.store, None)
    _survey(context, None, standing)


def survey_changes(context: Context, changed: set[int], standing: list[Remembered], *, has_new_records: bool) -> None:
    """Checks again the records that an update changed, and those whose findings may depend on them."""
    store = context.store
    rids = changed | {edge.source for edge in links.incoming_edges(store, changed, _ANSWERED)}
    if has_new_records:
        rids.update(findings.owners_with(store, _CHANGED_BY_ANY_RECORD))
    findings.withdraw(store, rids | {0})
    _survey(context, rids, standing)


def _survey(context: Context, rids: set[int] | None, standing: list[Remembered]) -> None:
    for rows in chunks(_rows(context, rids), 2000):
        findings.add(context.store, rows)
    standings = {
        (ruling.key, ruling.field): Standing.INTENDED if isinstance(ruling, Intended) else Standing.ACCEPTED
        for one in standing
        if isinstance(ruling := one.ruling, Intended | AcceptedFix)
    }
    findings.settle(context.store, standings)


def _rows(context: Context, rids: set[int] | None) -> Iterator[FindingRow]:
    for rid in [None] if rids is None else sorted(rids):
        yield from (_row(place.rid, fault, place) for fault, place in faults_in_records(context, rid))
    yield from (_row(0, fault, place) for fault, place in faults_across_records(context))


def _row(owner: int, fault: Fault, place: Place) -> FindingRow:
    key, field = key_of(fault, place), fault.details.get("field", "")
    return FindingRow(owner, key, group_of(fault) or key, field, _is_doubtful(fault), fault, place)


def _is_doubtful(fault: Fault) -> bool:
    """Whether it is in the queue of links: a decision can settle it, or it is broken and has no likely repair."""
    if fault.code in _BROKEN_LINKS:
        return not fault.fix
    if fault.code == Code.LINK_INFERRED:
        return fault.variant != DECIDED
    return fault.code == Code.LINK_NO_IDENTIFIER and bool(fault.details.get("candidates"))
