"""Points the broken links of one cause to the right record, after a preview."""

from marcld.catalog.workbench import queues
from marcld.catalog.workbench.deciding import accepted_fix
from marcld.catalog.workbench.relinking import relinked
from marcld.model.decisions import LINK
from marcld.model.facts import BIBLIOGRAPHIC, LIVE
from marcld.store.records import Place
from marcld.store.review import questions
from marcld.store.review.findings import StoredFinding
from marcld.web.staff import items, lookup, sides
from marcld.web.staff.desk import decided, go_back, staff_page
from marcld.web.visit import Reply, Visit

_SHOWN = 20


def _target(visit: Visit) -> Place | None:
    store, text = visit.store, visit.parameter("target").strip()
    found = [one for one in lookup.with_number(store, text) if one.kind == BIBLIOGRAPHIC]
    found = [one for one in found if questions.state_of(store, one.rid) == LIVE]
    found = [one for one in found if one.id == text] or found
    return found[0] if len(found) == 1 else None


def _findings(visit: Visit) -> list[StoredFinding]:
    key = visit.parameter("one"), visit.parameter("other")
    entry = queues.Queues(visit.store, visit.workbench).entry(LINK, key)
    return queues.findings_in(visit.store, entry) if entry else []


def preview(visit: Visit) -> Reply:
    if not (found := _findings(visit)):
        return go_back(visit, told="changed")
    target = _target(visit)
    if not target or not (mended := relinked(visit.snapshot.context, found, target)):
        return go_back(visit, told="no-target")
    shown = [items.shown_finding(visit, one) for one in mended[:_SHOWN]]
    columns = [items.stated_column(mended[0], shown[0].address), sides.record_column(visit, target)]
    return staff_page(visit, "relink", columns=columns, shown=shown, size=len(mended))


def accept(visit: Visit) -> Reply:
    target = _target(visit)
    mended = relinked(visit.snapshot.context, _findings(visit), target) if target else []
    if not mended or len(mended) != visit.number("size"):
        return go_back(visit, told="changed")
    return decided(visit, visit.workbench.decide([accepted_fix(queues.in_words(one)) for one in mended], visit.user))
