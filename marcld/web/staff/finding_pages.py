"""The overview, the lists of findings behind its figures, and the rulings on findings."""

from collections import Counter

from marcld.catalog.workbench.deciding import accepted_fix, intended
from marcld.catalog.workbench.queues import INTENDED, SAME, Queues, in_words
from marcld.checks.as_typed import takes_fix
from marcld.checks.finding import cause_of
from marcld.mending.field_edits import NotAField, typed_field
from marcld.model.facts import BIBLIOGRAPHIC
from marcld.model.findings import Code, Severity
from marcld.model.rulings import AcceptedFix, Ruling
from marcld.store.review import findings, questions
from marcld.store.review.findings import FixedFinding, Queue, Standing, StoredFinding
from marcld.web.staff.desk import decided, go_back, has_applied, paged, staff_page
from marcld.web.staff.items import shown_finding
from marcld.web.staff.sides import record_address
from marcld.web.visit import Reply, Visit

_LOADS_OFFERED, _SAMPLES = 30, 3


def _since(visit: Visit) -> int:
    """The load that is compared with: by default the last but one, and after a first load that one itself."""
    loads = findings.loads(visit.store)
    return visit.number("since", 0) or (loads[:2][-1].number if loads else 0)


def overview(visit: Visit) -> Reply:
    store, since, queues = visit.store, _since(visit), Queues(visit.store, visit.workbench)
    # A queue does not wait for its answers to be applied, but these figures must count them.
    if queues.is_behind and has_applied(visit.workbench.apply()):
        return visit.redirect(visit.here(), 303)
    counts = sorted(
        findings.counts(store, since), key=lambda one: (list(Severity).index(one.code.severity), -one.findings)
    )
    totals = Counter[str]()
    for one in counts:
        totals.update({one.code.severity: one.findings, "new": one.new, "fixed": one.fixed})
    totals.update(questions.count_standings(store))
    loads = findings.loads(store)[: 1 + _LOADS_OFFERED]
    return staff_page(visit, "overview", queues, counts=counts, totals=totals, loads=loads, since=since)


def _codes(visit: Visit) -> list[Code]:
    """The codes that the address names, by one of them or by their severity. By default all."""
    return [code for code in Code if visit.parameter("code") in (code, code.severity, "")]


def findings_page(visit: Visit) -> Reply:
    """Findings by their causes; or, one by one, those of a cause, the new, the fixed, the intended or the accepted."""
    store, show, codes = visit.store, visit.parameter("show"), _codes(visit)
    if not codes:
        return visit.problem(404)
    found, causes, fixed, cause = list[StoredFinding](), [], [], visit.parameter("cause")
    if show in (Standing.INTENDED, Standing.ACCEPTED):
        section = paged(visit, questions.count_standings(store).get(show, 0))
        found = findings.with_standing(store, Standing(show), section.span)
    elif show in ("new", "fixed"):
        since = _since(visit)
        sizes = {one.code: getattr(one, show) for one in findings.counts(store, since) if one.code in codes}
        section = paged(visit, sum(sizes.values()))
        for code, span in _spans(sizes, section.span).items():
            found += findings.new_since(store, since, code, span) if show == "new" else []
            fixed += findings.fixed_since(store, since, code, span) if show == "fixed" else []
    elif cause:
        show, section = "cause", paged(visit, questions.size_of_cause(store, codes[0], cause))
        found = findings.of_cause(store, Queue.FINDINGS, codes[0], cause, section.span)
    else:
        show, section = "causes", paged(visit, findings.queue_length(store, Queue.FINDINGS, codes), 25)
        for one in findings.causes(store, Queue.FINDINGS, section.span, codes):
            samples = findings.of_cause(store, Queue.FINDINGS, one.code, one.name, slice(0, _SAMPLES))
            causes.append((one, [shown_finding(visit, sample) for sample in samples]))
    shown = [shown_finding(visit, one) for one in found]
    gone = [(one, _address_if_held(visit, one)) for one in fixed]
    values = {"show": show, "codes": codes, "section": section, "causes": causes, "found": shown, "fixed": gone}
    return staff_page(visit, "findings", None, **values)


def _address_if_held(visit: Visit, fixed: FixedFinding) -> str:
    """An authority and a book may have one number, so the title that the finding had chooses between them."""
    held = [one for one in questions.places_numbered(visit.store, [fixed.record]) if one.id == fixed.record]
    place = min(held, key=lambda one: (one.title != fixed.title, one.kind != BIBLIOGRAPHIC), default=None)
    return record_address(visit, place.id, place.kind) if place else ""


def _spans(sizes: dict[Code, int], span: slice) -> dict[Code, slice]:
    """What a page of one long list takes from each of the lists that make it up."""
    spans, start = {}, 0
    for code, size in sizes.items():
        if start < span.stop and start + size > span.start:
            spans[code] = slice(max(0, span.start - start), span.stop - start)
        start += size
    return spans


def with_typed_fix(visit: Visit, fix: AcceptedFix) -> AcceptedFix | None:
    """The fix as the form has it. None if that is no field."""
    typed = visit.parameter("fix")
    if typed in ("", fix.fix):
        return fix if fix.fix else None
    try:
        typed_field(typed)
    except NotAField:
        return None
    if fix.fix:
        return fix._replace(fix=typed)
    return fix._replace(fix=typed, fix_record=fix.record, fix_replaces=fix.field)


def rule(visit: Visit) -> Reply:
    """Accepts the fix of a finding, or marks as intended a finding or all those of its cause."""
    store, answer = visit.store, visit.parameter("answer")
    if answer not in (SAME, INTENDED):
        return visit.problem(400)
    found = findings.with_key(store, visit.parameter("key"))
    found = [one for one in found if in_words(one).field.split() == visit.parameter("field").split()][:1]
    if not found:
        return go_back(visit, told="changed")
    wanted: list[Ruling] = []
    if answer == SAME:
        if not takes_fix(found[0].fault):
            return visit.problem(400)
        if not (fix := with_typed_fix(visit, accepted_fix(in_words(found[0])))):
            return go_back(visit, told="not-a-field")
        if fix.fix == fix.fix_replaces:
            return go_back(visit, told="unchanged")
        wanted.append(fix)
    else:
        if visit.parameter("all"):
            fault, place, _ = found[0]
            cause = findings.of_cause(store, Queue.FINDINGS, fault.code, cause_of(fault, place), slice(None))
            found = [one for one in cause if one.standing == Standing.OPEN] or found
        wanted += [intended(in_words(one)) for one in found]
    return decided(visit, visit.workbench.decide(wanted, visit.user))
