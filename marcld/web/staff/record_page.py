"""The cataloguer's page of a record, hidden ones included: its findings, its work, its headings and its fields."""

from typing import NamedTuple

from marcld.catalog.workbench.pairs import partings
from marcld.graph.weighing import in_words
from marcld.model.decisions import AGENT, RECORD, SUBJECT, WORK
from marcld.model.facts import AGENT_KINDS, AUTHORITY, BIBLIOGRAPHIC, LIVE, HeadingForm
from marcld.model.works import Doubt, Placement
from marcld.store import authorities, editions, entities, records, works
from marcld.store.editions import EditionPair
from marcld.store.loads import judged, updating
from marcld.store.records import Place
from marcld.store.review import findings, questions
from marcld.store.search import cards_at
from marcld.web.resources import named
from marcld.web.staff import sides
from marcld.web.staff.desk import staff_page
from marcld.web.staff.differences import field_html
from marcld.web.staff.items import ShownFinding, shown_finding
from marcld.web.staff.sides import Line
from marcld.web.visit import Reply, Visit

_MOST_PAIRS = 10


class ReasonStep(NamedTuple):
    """Another record or a heading, why it bears on this one, and where the two are compared."""

    reason: str
    other: Line | None
    comparison: str = ""


class RecordHeading(NamedTuple):
    about: str
    form: int
    label: str
    entity: Line
    can_part: bool


def record_page(visit: Visit) -> Reply:
    store, is_authority = visit.store, visit.request.path_params["kind"] == AUTHORITY
    kind = AUTHORITY if is_authority else visit.parameter("kind") or BIBLIOGRAPHIC
    if not (place := questions.place_of(store, named(visit)[0], kind)):
        return visit.problem(404)
    state = questions.state_of(store, place.rid)
    # A proxy's callers were never meant to see more than the public records in full.
    if not visit.user and (state, kind) != (LIVE, BIBLIOGRAPHIC):
        return visit.problem(404)
    placed = next(iter(works.placements(store, [place.rid])), None) if kind == BIBLIOGRAPHIC else None
    sources = [
        [(line.tag, field_html(line.text)) for line in sides.lines_of(record)]
        for record in sides.as_loaded(visit, place.rid)
    ]
    public = f"instance/{named(visit)[1]}" if placed else authorities.paths(store, [place.rid]).get(place.rid, "")
    return staff_page(
        visit,
        "record",
        place=place,
        state=state,
        public=public,
        found=_findings(visit, place),
        work=placed and _work(visit, place, placed),
        duplicates=_duplicates(visit, place),
        headings=_headings(visit, place) if placed else [],
        sources=sources,
    )


def _findings(visit: Visit, place: Place) -> list[ShownFinding]:
    stored = findings.of_record(visit.store, place.id, is_authority=place.kind == AUTHORITY)
    return [shown_finding(visit, one) for one in stored if one.place.kind == place.kind]


def _member(visit: Visit, member: int) -> Line:
    if member > 0:
        return sides.named_record(visit, records.place(visit.store, member).id)
    return Line(entities.forms(visit.store, [member])[member].labels[0][0], note=visit.words["heading"])


def _step(visit: Visit, about: str, place: Place, pair: Doubt | EditionPair) -> ReasonStep:
    other = pair.other if pair.member == place.rid else pair.member
    line = _member(visit, other)
    address = visit.url("staff/compare", about=about, one=place.id, other=line.note) if other > 0 else ""
    return ReasonStep(in_words(pair.reasons), line, address)


def _work(visit: Visit, place: Place, placed: Placement) -> dict[str, object]:
    store, path = visit.store, f"hub/{placed.work}"
    chain, seen, link = [], {place.rid}, placed
    while link.witness and link.witness not in seen:
        chain.append(ReasonStep(in_words(link.reasons), _member(visit, link.witness)))
        seen.add(link.witness)
        (link,) = works.placements(store, [link.witness])
    doubts = sorted(works.doubts(store, [place.rid]), key=lambda one: -one.score)[:_MOST_PAIRS]
    card = cards_at(store, [path])[path]
    return {
        "line": Line(card.label, "", visit.url(f"staff/{path}"), card.creator),
        "size": questions.records_in_work(store, placed.work),
        "chain": chain or [ReasonStep(in_words(placed.reasons), None)],
        "doubts": [_step(visit, WORK, place, one) for one in doubts],
    }


def _duplicates(visit: Visit, place: Place) -> list[tuple[str, ReasonStep]]:
    pairs = sorted(editions.pairs_of(visit.store, [place.rid]), key=lambda pair: (-pair.score, pair))[:_MOST_PAIRS]
    return [(one.standing, _step(visit, RECORD, place, one)) for one in pairs]


def _headings(visit: Visit, place: Place) -> list[RecordHeading]:
    """The agents that a record names, also within other headings, and its subjects."""
    store = visit.store
    own, forms = (
        updating.forms_used_by(store, [place.rid]),
        entities.forms(store, judged.forms_within(store, [place.rid])),
    )
    paths = entities.paths_of(store, [id_ for id_, form in forms.items() if id_ in own or form.kind in AGENT_KINDS])
    whole = entities.entities(store, paths.values())
    found = [_heading(visit, id_, forms[id_], path, whole[path]) for id_, path in paths.items()]
    return sorted({(one.label, one.entity): one for one in found}.values(), key=lambda one: (one.about, one.label))


def _heading(visit: Visit, form_id: int, form: HeadingForm, path: str, entity: HeadingForm) -> RecordHeading:
    line = Line(entity.labels[0][0], "", visit.url(f"staff/{path}"))
    about = AGENT if form.kind in AGENT_KINDS else SUBJECT
    return RecordHeading(about, form_id, form.labels[0][0], line, bool(partings(visit.store, about, form_id)))
