"""Joins and parts records and headings about which marcld had no doubt, with a search for the other side."""

import re
from functools import partial

from marcld.catalog.load.judging import Precedent
from marcld.catalog.search import engine
from marcld.catalog.workbench.pairs import decision_between, fellow_forms, partings
from marcld.catalog.workbench.queues import DIFFERENT, SAME
from marcld.model.decisions import ABOUT_HEADINGS, RECORD, WORK
from marcld.model.rulings import question_of
from marcld.store import editions, entities, works
from marcld.store.database import Store
from marcld.store.review import questions, rulings
from marcld.web.staff import lookup, sides
from marcld.web.staff.desk import decided, go_back, staff_page
from marcld.web.visit import Reply, Visit


def _member(visit: Visit, about: str, name: str) -> int:
    """The rid of a described record by its ID, or a heading's form by its number. 0 if there is none."""
    if about in (WORK, RECORD):
        placed = works.placement_of_record(visit.store, name)
        return placed.member if placed else 0
    if about not in ABOUT_HEADINGS or not re.fullmatch("-[0-9]{1,19}", name):
        return 0
    return int(name) if entities.paths_of(visit.store, [int(name)]).get(int(name), "").startswith(about) else 0


def part(visit: Visit) -> Reply:
    about = visit.parameter("about")
    member = _member(visit, about, visit.parameter("one")) if about != RECORD else 0
    if not (wanted := partings(visit.store, about, member) if member else []):
        return go_back(visit, told="changed")
    # Half a parting would take along what an earlier decision ties to it.
    precedent = Precedent(visit.workbench.answers().values())
    if earlier := next(filter(None, map(precedent.against, wanted)), None):
        return go_back(visit, earlier=earlier.number)
    return decided(visit, visit.workbench.decide(wanted, visit.user))


def _pair(visit: Visit) -> tuple[str, int, int]:
    about = visit.parameter("about")
    return about, _member(visit, about, visit.parameter("one")), _member(visit, about, visit.parameter("other"))


def compare_page(visit: Visit) -> Reply:
    """Any two records or headings side by side, to be decided as in a queue."""
    store, (about, *ends) = visit.store, _pair(visit)
    if not all(ends):
        return visit.problem(404)
    if about in ABOUT_HEADINGS:
        is_one = len(set(entities.paths_of(store, ends).values())) == 1
    elif about == WORK:
        is_one = len({placed.work for placed in works.placements(store, ends)}) == 1
    else:
        is_one = ends[1] in editions.fellows(store, ends).get(ends[0], ())
    columns = sides.pair_columns(visit, about, ends)
    decision = decision_between(store, about, not is_one, *ends)
    with visit.workbench.remembered() as memory:
        ruled = decision and rulings.answer_to(memory, question_of(decision))
    return staff_page(visit, "compare", about=about, columns=columns, is_one=is_one, decision=decision, ruled=ruled)


def decide(visit: Visit) -> Reply:
    (about, *ends), answer = _pair(visit), visit.parameter("answer")
    if answer not in (SAME, DIFFERENT):
        return visit.problem(400)
    if not all(ends) or not (decision := decision_between(visit.store, about, answer == SAME, *ends)):
        return go_back(visit, told="changed")
    return decided(visit, visit.workbench.decide([decision], visit.user))


def find_page(visit: Visit) -> Reply:
    """Finds records by number, hidden ones too, and all else by its words. `one` is to be joined to one of them."""
    about, text = visit.parameter("about"), visit.parameter("q").strip()[: engine.LONGEST_QUERY]
    member = _member(visit, about, visit.parameter("one"))
    if about and not member:
        return visit.problem(404)
    found = [] if about in ABOUT_HEADINGS else lookup.by_number(visit, text)
    if len(found) == 1 and not about and text.isdecimal():
        return visit.redirect(found[0].line.address, 303)
    found += lookup.by_words(visit, text, about) if text else []
    if about:
        own, kept = _own_names(visit.store, about, member), {key: visit.parameter(key) for key in ("one", "back")}
        compare = partial(visit.url, "staff/compare", about=about, **kept)
        lines = [line._replace(address=compare(other=name)) for line, name in found if name and name not in own]
    else:
        lines = [one.line for one in found]
    # A record may be found both by its number and by its words.
    once = {line.address: line for line in lines}
    return staff_page(visit, "find", about=about, text=text, found=list(once.values()))


def _own_names(store: Store, about: str, member: int) -> set[str]:
    """What is one with a member already."""
    if about in ABOUT_HEADINGS:
        return set(map(str, fellow_forms(store, member)))
    fellows = works.placements_in(store, [works.placements(store, [member])[0].work]) if about == WORK else []
    return set(questions.record_ids(store, [member, *(one.member for one in fellows)]).values())
