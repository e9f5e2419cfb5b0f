"""The cataloguer's view of a work or a heading: why each of its members is in it."""

from typing import NamedTuple

from marcld.catalog.load.retired import successor_of
from marcld.graph.owners import KIND_OF_SEGMENT
from marcld.graph.weighing import in_words
from marcld.messages import say
from marcld.model.facts import AUTHORITY
from marcld.store import entities, works
from marcld.store.loads.published import is_live
from marcld.store.loads.updating import forms_of_entities
from marcld.store.review import questions
from marcld.store.search import cards_of_records
from marcld.vocab.iris import id_in_path
from marcld.web.pages.lists import link_to, paged
from marcld.web.pages.page import Value, plain
from marcld.web.resources import named, page_at
from marcld.web.staff import desk, sides
from marcld.web.staff.record_page import record_page
from marcld.web.visit import Reply, Visit

_ROWS_ON_PAGE = 100


class ReasonRow(NamedTuple):
    member: Value
    text: str
    other: Value


def inspect_page(visit: Visit) -> Reply:
    store, kind, (name, segment) = visit.store, visit.request.path_params["kind"], named(visit)
    if kind in ("instance", "work", AUTHORITY):
        return record_page(visit)
    path = f"{kind}/{segment}"
    if kind not in KIND_OF_SEGMENT:
        return visit.problem(404)
    if not is_live(store, path):
        # A decision may just have joined it to another.
        successor = successor_of(store, path)
        return visit.redirect(visit.url(f"staff/{successor}"), 303) if successor else visit.problem(404)
    if kind == "hub":
        placed = works.placements_in(store, [works.work_of_hub(store, name)])
        members = [one.member for one in sorted(placed, key=lambda one: (one.member < 0, one.expression, one.member))]
    else:
        members = sorted(forms_of_entities(store, [path]))
    section = paged(visit, "reasons", len(members), _ROWS_ON_PAGE)
    shown = members[section.span]
    reasons = _placings(visit, shown) if kind == "hub" else _form_reasons(visit, path, shown)
    users = sides.record_lines(visit, questions.first_users(store, "entity", path, _ROWS_ON_PAGE))
    page = page_at(visit, kind, name)
    return desk.staff_page(visit, "reasons", page=page, section=section, reasons=reasons, users=users)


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
        values[rid] = link_to(visit, card, id_in_path(card.path))._replace(address=visit.url(f"staff/{card.path}"))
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
