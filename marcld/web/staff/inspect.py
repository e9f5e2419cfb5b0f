"""The cataloguer's view of a record, a work or a heading. It shows withheld data, and is off unless asked for."""

from typing import NamedTuple
from urllib.parse import urlsplit

from marcld.catalog.load.retired import is_live
from marcld.checks.findings import findings_of
from marcld.messages import say
from marcld.model.facts import HeadingForm, unpack_as
from marcld.model.record import line_notation
from marcld.store import originals
from marcld.web.lists import cards_of_records, link_to, paged
from marcld.web.pages.entity import entity_at
from marcld.web.pages.page import Value, plain
from marcld.web.resources import KINDS, named, page_at, placement_of, work_of
from marcld.web.visit import Reply, Visit, text_reply

_ROWS_ON_PAGE = 100
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")


class Reason(NamedTuple):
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
    if kind not in KINDS or not is_live(visit.store, f"{kind}/{segment}"):
        return visit.problem(404)
    findings, sources = [], []
    if kind in ("instance", "work"):
        rid = placement_of(visit, name)[0]
        findings, sources = list(findings_of(visit.snapshot.context, visit.language, rid)), _sources(visit, rid)
        members = [rid]
    elif kind == "hub":
        query = "SELECT member FROM placement WHERE work = ? ORDER BY member < 0, expression, member"
        members = [member for (member,) in visit.store.execute(query, (work_of(visit, name),))]
    else:
        members = visit.store.column("SELECT form FROM resolution WHERE entity IN ? ORDER BY form", [f"{kind}/{name}"])
    section = paged(visit, "reasons", visit.words["reasons"], len(members), _ROWS_ON_PAGE)
    shown = members[section.span]
    reasons = _form_reasons(visit, f"{kind}/{name}", shown) if kind in ("agent", "subject") else _placings(visit, shown)
    page = page_at(visit, kind, name)
    reply = visit.page("staff.html", page=page, findings=findings, sources=sources, section=section, reasons=reasons)
    return reply._replace(headers={"Cache-Control": "no-store", "X-Robots-Tag": "noindex"}, may_cache=False)


def _sources(visit: Visit, rid: int) -> list[list[str]]:
    """Several, where different records have one ID."""
    records = originals.with_id_of(visit.store, rid)
    return [[f"LDR {record.leader}", *(line_notation(*field) for field in record.fields)] for record in records]


def _forms(visit: Visit, members: list[int]) -> dict[int, HeadingForm]:
    rows = visit.store.among("SELECT id, data FROM form WHERE id IN ?", members)
    return {number: unpack_as(HeadingForm, data) for number, data in rows}


def _placings(visit: Visit, members: list[int]) -> list[Reason]:
    """Why each is in its work, and which likely fellows were kept out."""
    store, words = visit.store, visit.words
    placed = store.among("SELECT member, reason, other FROM placement WHERE member IN ?", members)
    doubts = store.among("SELECT member, reason, other FROM doubt WHERE member IN ? OR other IN ?", members)
    placed.sort(key=lambda row: members.index(row[0]))
    rows = [(one, say(f"placing.{reason or 'alone'}"), other) for one, reason, other in placed]
    rows += [(one, say("site.kept-apart", doubt=say(f"doubt.{why}")), other) for one, why, other in doubts]
    involved = [end for one, _, other in rows for end in (one, other) if end]
    values = {number: Value(form.labels, note=words["heading"]) for number, form in _forms(visit, involved).items()}
    for rid, card in cards_of_records(store, involved).items():
        values[rid] = link_to(visit, card, card.path)._replace(address=visit.url(f"staff/{card.path}"))
    return [Reason(values[one], text, values.get(other) or plain("")) for one, text, other in rows]


def _form_reasons(visit: Visit, path: str, members: list[int]) -> list[Reason]:
    """Each way in which the heading is written, and what ties it to the others and to its authorities."""
    words, entity, forms, reasons = visit.words, entity_at(visit, path), _forms(visit, members), []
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
        reasons.append(Reason(Value(form.labels), words[key], plain("")))
        reasons += [
            Reason(Value(form.labels), words["form-matched" if found in form.matched else "form-stated"], plain(found))
            for found in identifiers
        ]
    return list(dict.fromkeys(reasons))
