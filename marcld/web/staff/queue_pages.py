"""A queue's next item, the preview of like items, and the answers to either."""

import msgspec

from marcld.catalog.workbench.queues import DIFFERENT, INTENDED, OF_FINDINGS, SAME, Queues, rulings_for
from marcld.model.rulings import AcceptedFix, Ruling
from marcld.store.review import rulings
from marcld.store.review.questions import PAIRS, QUEUES, QueueEntry
from marcld.web.staff import items
from marcld.web.staff.desk import go_back, staff_page
from marcld.web.staff.finding_pages import with_typed_fix
from marcld.web.staff.items import ShownItem
from marcld.web.visit import Reply, Visit

_COMING, _MOST_LIKE, _MOST_SEARCHED = 6, 50, 150
_Token = tuple[str, str, int, list[tuple[str, ...]]]


def _asked_entry(visit: Visit, queues: Queues, queue: str) -> QueueEntry | None:
    return queues.entry(queue, (visit.parameter("one"), visit.parameter("other")))


def queue_page(visit: Visit) -> Reply:
    """The item at the place `at`, which skipping moves on; or the one that the address names."""
    if (queue := visit.request.path_params["queue"]) not in QUEUES:
        return visit.problem(404)
    queues, at = Queues(visit.store, visit.workbench), visit.number("at", 0)
    entries, named = queues.page(queue, slice(at, at + 1 + _COMING)), _asked_entry(visit, queues, queue)
    entry = named or next(iter(entries), None)
    item = entry and items.item_of(visit, entry)
    coming = [(place, one, items.label_of(visit, one)) for place, one in enumerate(entries, at) if one != entry]
    return staff_page(
        visit,
        "queue",
        queues,
        queue=queue,
        at=at,
        next_at=coming[0][0] if coming else at + 1,
        item=item,
        token=item and items.token_of(visit, item),
        like=len(queues.page(queue, slice(0, _MOST_LIKE), entry)) if item and _can_be_like(item) else 0,
        coming=coming[:_COMING],
    )


def _can_be_like(item: ShownItem) -> bool:
    """A choice among several candidates is made one at a time."""
    return len(item.columns) <= 2


def _sort_of(item: ShownItem) -> object:
    return item.kind, item.answers, [one.finding.tag for one in item.findings[:1]], item.variant


def like_page(visit: Visit) -> Reply:
    """The items that have the same evidence as one, to be settled together."""
    if (queue := visit.request.path_params["queue"]) not in QUEUES:
        return visit.problem(404)
    queues = Queues(visit.store, visit.workbench)
    if not (entry := _asked_entry(visit, queues, queue)):
        return visit.redirect(visit.url(f"staff/queue/{queue}", told="changed"), 303)
    found = [items.item_of(visit, entry, is_brief=True)]
    for other in queues.page(queue, slice(0, _MOST_SEARCHED), entry):
        if len(found) < _MOST_LIKE and other.key != entry.key:
            item = items.item_of(visit, other, is_brief=True)
            found += [item] if _can_be_like(item) and _sort_of(item) == _sort_of(found[0]) else []
    shown = [(item, items.token_of(visit, item)) for item in found]
    return staff_page(visit, "like", queues, queue=queue, at=visit.number("at", 0), shown=shown)


def answer(visit: Visit) -> Reply:
    """Takes one answer to one item, or to several as one act."""
    queue, given = visit.request.path_params["queue"], visit.parameter("answer")
    try:
        tokens = [msgspec.json.decode(text, type=_Token) for name, text in visit.pairs if name == "item"]
    except msgspec.DecodeError:
        return visit.problem(400)
    if queue not in QUEUES or given not in (SAME, DIFFERENT, INTENDED):
        return visit.problem(400)
    queues, wanted, told = Queues(visit.store, visit.workbench), list[Ruling](), dict[str, object]()
    for one, other, size, questions in tokens:
        entry = queues.entry(queue, (one, other))
        # An earlier answer, applied since, may have put another pair in its place. This one still holds for its own.
        if queue in PAIRS and one and other and one != other:
            entry = entry or QueueEntry(queue, one, other, size)
        # A cause that has grown holds findings that nobody has seen.
        if entry and (entry.size <= size or queue not in OF_FINDINGS):
            wanted += rulings_for(visit.store, entry, given, visit.parameter("choice"))
            continue
        with visit.workbench.remembered() as memory:
            earlier = next(filter(None, (rulings.answer_to(memory, question) for question in questions)), None)
        told = {"earlier": earlier.number} if earlier else {"told": "changed"}
    if len(wanted) == 1 and isinstance(wanted[0], AcceptedFix):
        if not (edited := with_typed_fix(visit, wanted[0])):
            return go_back(visit, told="not-a-field")
        wanted = [edited]
    if wanted and (refused := visit.workbench.decide(wanted, visit.user).refused):
        told = {"earlier": next(iter(refused.values())).number}
    return go_back(visit, **told if tokens else {"told": "nothing-chosen"})
