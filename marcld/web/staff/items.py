"""What the page of a queue shows of one entry."""

import json
from dataclasses import dataclass, field
from typing import NamedTuple

from markupsafe import Markup

from marcld.catalog.workbench import queues
from marcld.catalog.workbench.queues import DIFFERENT, INTENDED, OF_FINDINGS, SAME
from marcld.catalog.workbench.relinking import can_relink
from marcld.checks.as_typed import takes_fix
from marcld.checks.finding import Finding
from marcld.graph.editions.scale import EDITION
from marcld.graph.entities.evidence import SAME_AGENT
from marcld.graph.works.scale import WORK as WORKS
from marcld.messages import say
from marcld.model.decisions import LINK, RECORD, WORK
from marcld.model.facts import BIBLIOGRAPHIC
from marcld.model.findings import Code
from marcld.model.rulings import question_of
from marcld.store import editions, entities, records
from marcld.store.review import questions
from marcld.store.review.findings import Standing, StoredFinding
from marcld.store.review.questions import FIX, MATCH, QueueEntry
from marcld.web.staff import sides
from marcld.web.staff.differences import field_html, with_changes
from marcld.web.staff.match_reasons import retold
from marcld.web.staff.sides import Column, Line
from marcld.web.visit import Visit

_FINDINGS_SHOWN, _MOST_CANDIDATES, _SAMPLES = 5, 9, 5


class Sentence(NamedTuple):
    text: str
    is_against: bool = False


class ShownFinding(NamedTuple):
    finding: Finding
    standing: Standing
    address: str
    # The field, and its fix if it has one, with the changes marked.
    before: Markup
    after: Markup
    takes_fix: bool


@dataclass
class ShownItem:
    entry: QueueEntry
    # The key of the question, and of the words on its buttons.
    kind: str
    answers: tuple[str, ...] = (SAME, DIFFERENT)
    evidence: list[Sentence] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    findings: list[ShownFinding] = field(default_factory=list)
    # What is wrong, more narrowly than the code of the findings says.
    variant: str = ""
    can_relink: bool = False


def shown_finding(visit: Visit, found: StoredFinding) -> ShownFinding:
    finding = queues.in_words(found)
    before, after = field_html(finding.field), Markup()
    if finding.fix:
        replaced, after = with_changes(finding.fix_replaces, finding.fix)
        before = replaced if finding.fix_replaces else before
    address = sides.record_address(visit, finding.record, finding.kind) if found.place.rid else ""
    return ShownFinding(finding, found.standing, address, before, after, takes_fix(found.fault))


def item_of(visit: Visit, entry: QueueEntry, *, is_brief: bool = False) -> ShownItem:
    """A brief one is for a list, and shows fewer of a cause's findings."""
    if entry.queue in OF_FINDINGS:
        return _cause(visit, entry, 2 if is_brief else _FINDINGS_SHOWN)
    if entry.queue == MATCH:
        return _match(visit, entry)
    item = ShownItem(entry, entry.queue, evidence=list(map(_reason, entry.likeness.split())))
    ends = entry.member, entry.other_member
    item.columns = sides.pair_columns(visit, entry.queue, ends)
    if entry.queue == RECORD and entry.other_member in editions.fellows(visit.store, ends).get(entry.member, ()):
        item.evidence.insert(0, Sentence(say("desk.sure-duplicates")))
    return item


def _reason(key: str) -> Sentence:
    name, _, sign = key.partition(".")
    return Sentence(
        say(key), any(one.name == name and one.speaks_against(sign) for one in (EDITION, WORKS, SAME_AGENT))
    )


def _match(visit: Visit, entry: QueueEntry) -> ShownItem:
    store = visit.store
    forms = sorted(entities.forms(store, questions.forms_of_heading(store, entry.one)).values())
    cells = sides.heading_cells(visit, forms[0], forms)
    cells["records"] = sides.record_lines(visit, questions.first_users(store, "heading", entry.one, _SAMPLES))
    columns = [Column(say("desk.in-catalogue"), cells)]
    for one in queues.candidates_of(store, entry)[:_MOST_CANDIDATES]:
        cells = {
            "heading": [Line(one.candidate)],
            "identifiers": [sides.identifier_line(visit, uri) for uri in (one.match.authority, *one.match.things)],
            "evidence": list(map(Line, retold(one.reason))),
        }
        columns.append(Column(say("desk.candidate"), cells, note=f"{one.score}%", choice=one.match.authority))
    return ShownItem(entry, MATCH, columns=columns)


def _cause(visit: Visit, entry: QueueEntry, most: int) -> ShownItem:
    found = queues.findings_in(visit.store, entry, most)
    item = ShownItem(entry, FIX, findings=[shown_finding(visit, one) for one in found], variant=found[0].fault.variant)
    item.evidence = [Sentence(item.findings[0].finding.message)]
    if entry.queue == FIX:
        return item
    names = queues.targets_of(found[0].fault)[:_MOST_CANDIDATES]
    if not (targets := [place for name in names if (place := questions.place_of(visit.store, name, BIBLIOGRAPHIC))]):
        item.kind, item.answers, item.can_relink = "broken", (INTENDED,), can_relink(found[0].fault)
        return item
    # A number that several records have stays wrong, whichever of them are refused.
    item.kind, item.answers = LINK, (SAME, INTENDED if entry.one == Code.LINK_AMBIGUOUS else DIFFERENT)
    stated = stated_column(found[0], item.findings[0].address)
    item.columns = [stated, *(sides.record_column(visit, one)._replace(choice=one.id) for one in targets)]
    return item


def stated_column(found: StoredFinding, address: str) -> Column:
    """What a link says of its target, in the rows where the target says it."""
    line, rows = found.fault.details["field"], {"n": "title", "m": "title", "y": "imprint"}
    if not line.startswith("LKR"):
        rows = {"a": "creator", "t": "title", "s": "uniform", "b": "edition", "d": "imprint", "h": "extent"}
        rows |= {"k": "series", "x": "numbers", "z": "numbers"}
    cells: dict[str, list[Line]] = {}
    for part in line.split(" $")[1:]:
        if name := rows.get(part[:1]):
            cells.setdefault(name, []).append(Line(f"${part}"))
    return Column(found.place.id, cells, address, say("desk.link-says"))


def label_of(visit: Visit, entry: QueueEntry) -> tuple[str, str]:
    """An entry in two short texts, for a list."""
    store = visit.store
    if entry.queue in OF_FINDINGS:
        finding = queues.in_words(queues.findings_in(store, entry, 1)[0])
        return finding.title or finding.record, finding.message
    if entry.queue == MATCH:
        first = queues.candidates_of(store, entry)[0]
        return first.heading, first.candidate
    if entry.queue in (WORK, RECORD):
        return records.place(store, entry.member).title, records.place(store, entry.other_member).title
    return entry.key


def token_of(visit: Visit, item: ShownItem) -> str:
    """What a form sends to name an item as it was seen, and a question that any answer to it settles."""
    entry = item.entry
    asked = [one for answer in item.answers for one in queues.rulings_for(visit.store, entry, answer, most=1)]
    return json.dumps([entry.one, entry.other, entry.size, sorted(set(map(question_of, asked)))], ensure_ascii=False)
