"""The queues as a cataloguer sees them: without what was answered a moment ago, and with the answers to each entry."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from marcld.catalog.load.queueing import by_source
from marcld.catalog.workbench.deciding import Workbench, accepted_fix, intended
from marcld.checks.finding import Finding, cause_of, worded
from marcld.messages import current_language
from marcld.model.decisions import LINK, Decision, OpenMatch
from marcld.model.findings import Code, Fault
from marcld.model.rulings import MatchRuling, Ruling
from marcld.store.database import Store
from marcld.store.loads.catalogue import setting
from marcld.store.review import candidates, findings, questions, rulings
from marcld.store.review.findings import Queue, Standing, StoredFinding
from marcld.store.review.questions import FIX, MATCH, EntryKey, QueueEntry
from marcld.vocab.authority_uris import identity_of

# The answers. `SAME` also accepts a candidate or a fix, and `DIFFERENT` refuses it.
SAME, DIFFERENT, INTENDED = "same", "different", "intended"
OF_FINDINGS = {LINK: Queue.LINKS, FIX: Queue.FIXES}


class EntryPlace(NamedTuple):
    queue: str
    key: EntryKey


class Queues:
    def __init__(self, store: Store, workbench: Workbench) -> None:
        self._store = store
        with workbench.remembered() as memory:
            unapplied = [one.ruling for one in rulings.standing_since(memory, setting(store, "revision"))]
        self.is_behind = bool(unapplied)
        self._answered = self._settled_by(unapplied)

    def _settled_by(self, unapplied: list[Ruling]) -> dict[EntryPlace, int]:
        """The places that are answered, each with how many entries it holds."""
        answers = Counter(place for ruling in unapplied for place in places_of(self._store, ruling))
        found = {place: questions.with_key(self._store, *place) for place in answers}
        return {
            place: len(entries)
            for place, entries in found.items()
            if entries and (place.queue not in OF_FINDINGS or answers[place] >= entries[0].size)
        }

    def length(self, queue: str) -> int:
        answered = sum(count for place, count in self._answered.items() if place.queue == queue)
        return questions.length(self._store, queue) - answered

    def page(self, queue: str, span: slice, like: QueueEntry | None = None) -> list[QueueEntry]:
        answered = [place.key for place in self._answered if place.queue == queue]
        return questions.page(self._store, queue, span, answered, like and like.likeness)

    def entry(self, queue: str, key: EntryKey) -> QueueEntry | None:
        return None if (queue, key) in self._answered else next(iter(questions.with_key(self._store, queue, key)), None)


def places_of(store: Store, ruling: Ruling) -> Iterator[EntryPlace]:
    """Where the question that a ruling answers is asked. For a finding, once for each that it settles."""
    if isinstance(ruling, MatchRuling):
        yield EntryPlace(MATCH, (ruling.match.heading, identity_of(ruling.match.authority)[0]))
    elif not isinstance(ruling, Decision):
        for found in findings.with_key(store, ruling.key):
            yield from (_cause(queue, found) for queue in ([FIX, LINK] if found.fault.fix else [LINK]))
    elif ruling.about == LINK:
        found_in_record = findings.of_record(store, ruling.one)
        yield from (_cause(LINK, found) for found in found_in_record if ruling.other in targets_of(found.fault))
    else:
        yield EntryPlace(ruling.about, (ruling.one, ruling.other))


def _cause(queue: str, found: StoredFinding) -> EntryPlace:
    return EntryPlace(queue, (found.fault.code.value, cause_of(found.fault, found.place)))


def targets_of(fault: Fault) -> list[str]:
    """The IDs of the records among which a decision about a link can choose."""
    if fault.code == Code.LINK_INFERRED:
        return [fault.details["target"]]
    has_choice = fault.code in (Code.LINK_AMBIGUOUS, Code.LINK_NO_IDENTIFIER)
    return [name for name in fault.details["candidates"].split(", ") if name] if has_choice else []


def findings_in(store: Store, entry: QueueEntry, most: int | None = None) -> list[StoredFinding]:
    found = findings.of_cause(store, OF_FINDINGS[entry.queue], Code(entry.one), entry.other, slice(0, most))
    return [one for one in found if one.standing == Standing.OPEN]


def in_words(found: StoredFinding) -> Finding:
    return worded(found.fault, found.place, current_language())


def candidates_of(store: Store, entry: QueueEntry) -> list[OpenMatch]:
    return by_source(candidates.of_headings(store, [entry.one]).get(entry.one, [])).get(entry.other, [])


def rulings_for(
    store: Store, entry: QueueEntry, answer: str, choice: str = "", most: int | None = None
) -> list[Ruling]:
    """What an answer rules. `choice` names one of several candidates, and `most` limits the findings of a cause."""
    if entry.queue == MATCH:
        offered = candidates_of(store, entry)
        if answer == SAME:
            offered = [one for one in offered if one.match.authority == choice] if choice else offered[:1]
        return [MatchRuling(one.match, answer == SAME, one.heading) for one in offered]
    if entry.queue not in OF_FINDINGS:
        return [Decision(entry.queue, answer == SAME, entry.one, entry.other)]
    found = findings_in(store, entry, most)
    if entry.queue == FIX or answer == INTENDED:
        return [(accepted_fix if answer == SAME else intended)(in_words(one)) for one in found]
    decided: list[Ruling] = [
        Decision(LINK, answer == SAME, one.place.id, target)
        for one in found
        for target in targets_of(one.fault)
        if answer != SAME or target == (choice or targets_of(one.fault)[0])
    ]
    # The item showed the $w of a guessed link, which need not be asked about again.
    return decided + [accepted_fix(in_words(one)) for one in found if answer == SAME and one.fault.fix]
