"""The cataloguer's view of a record, a work or a heading. It shows withheld data, and is off unless asked for."""

from typing import NamedTuple
from urllib.parse import urlsplit

from marcld.checks.findings import findings_of
from marcld.graph.owners import KIND_OF_SEGMENT
from marcld.graph.weighing import in_words
from marcld.messages import say
from marcld.model.record import line_notation
from marcld.store import entities, originals, works
from marcld.store.published import is_live
from marcld.store.search import cards_of_records
from marcld.store.updating import forms_of_entities
from marcld.web.pages.lists import link_to, paged
from marcld.web.pages.page import Value, plain
from marcld.web.resources import named, page_at, placement_of
from marcld.web.visit import Reply, Visit, text_reply

_ROWS_ON_PAGE = 100
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")


class ReasonRow(NamedTuple):
    member: Value
    text: str
    other: Value


def staff_page(visit: Visit) -> Reply:
    # Otherwise any site that a cataloguer visits could point its own name at this computer, and read these pages.
    host = visit.request.headers.get("host", "").lower()
    host = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
    if host not in (*LOOPBACK_NAMES, urlsplit(visit.base).hostname):
        return text_reply(say("request.staff_host"), 403)
    kind, (name, segment) = visit.request.path_params["kind"], named(visit)
    if kind not in KIND_OF_SEGMENT or not is_live(visit.store, f"{kind}/{segment}"):
        return visit.problem(404)
    findings, sources = [], []
    if kind in ("instance", "work"):
        rid = placement_of(visit, name).member
        findings, sources = list(findings_of(visit.snapshot.context, visit.language, rid)), _sources(visit, rid)
        members = [rid]
    elif kind == "hub":
        placed = works.placements_in(visit.store, [works.work_of_hub(visit.store, name)])
        members = [one.member for one in sorted(placed, key=lambda one: (one.member < 0, one.expression, one.member))]
    else:
        members = sorted(forms_of_entities(visit.store, [f"{kind}/{name}"]))
    section = paged(visit, "reasons", len(members), _ROWS_ON_PAGE)
    shown = members[section.span]
    reasons = _form_reasons(visit, f"{kind}/{name}", shown) if kind in ("agent", "subject") else _placings(visit, shown)
    page = page_at(visit, kind, name)
    reply = visit.page("staff.html", page=page, findings=findings, sources=sources, section=section, reasons=reasons)
    return reply._replace(headers={"Cache-Control": "no-store", "X-Robots-Tag": "noindex"}, may_cache=False)


def _sources(visit: Visit, rid: int) -> list[list[str]]:
    """The lines of a record as it was loaded. There are several, where different records have one ID."""
    records = originals.with_id_of(visit.store, rid)
    return [[f"LDR {record.leader}", *(line_notation(*field) for field in record.fields)] for record in records]


def _placings(visit: Visit, members: list[int]) -> list[ReasonRow]:
    """Why each is in its work, and which likely fellows were kept out."""
    store, words = visit.store, visit.words
    placed = sorted(works.placements(store, members), key=lambda placement: members.index(placement.member))
    rows = [(one.member, in_words(one.reasons), one.witness) for one in placed]
    for one in works.doubts(store, members):
        rows.append((one.member, say("site.kept-apart", doubt=in_words(one.reasons)), one.other))
    involved = [end for one, _, other in rows for end in (one, other) if end]
    headings = entities.forms(store, involved)
    values = {number: Value(form.labels, note=words["heading"]) for number, form in headings.items()}
    for rid, card in cards_of_records(store, involved).items():
        values[rid] = link_to(visit, card, card.path)._replace(address=visit.url(f"staff/{card.path}"))
    return [ReasonRow(values[one], text, values.get(other or 0, plain(""))) for one, text, other in rows]


def _form_reasons(visit: Visit, path: str, members: list[int]) -> list[ReasonRow]:
    """Each way in which the heading is written, and what ties it to the others and to its authorities."""
    words, reasons = visit.words, []
    entity, forms = entities.entity(visit.store, path), entities.forms(visit.store, members)
    for number, form in forms.items():
        identifiers = form.authorities + form.things
        others = [other for at, other in forms.items() if at != number]
        if form.labels[0] == entity.labels[0]:
            key = "form-head"
        elif any(not side for _, side in form.decided):
            key = "form-decision"
        elif any(set(identifiers).intersection(other.authorities + other.things) for other in others):
            key = "form-identifier"
        else:
            key = "form-name"
        reasons.append(ReasonRow(Value(form.labels), words[key], plain("")))
        for found in identifiers:
            key = "form-matched" if found in form.matched else "form-stated"
            reasons.append(ReasonRow(Value(form.labels), words[key], plain(found)))
    return list(dict.fromkeys(reasons))
