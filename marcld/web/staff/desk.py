"""What every staff page has: its words, the lengths of the queues, the last decision, and what came of a form."""

from concurrent.futures import Future, wait
from functools import cache

from marcld.catalog.workbench.deciding import Receipt, intended
from marcld.catalog.workbench.queues import Queues
from marcld.checks.finding import Finding
from marcld.messages import say, texts
from marcld.model.decisions import ABOUT_HEADINGS, Decision
from marcld.model.rulings import AcceptedFix, MatchRuling, Remembered, Ruling, question_of
from marcld.store.review import rulings
from marcld.store.review.questions import QUEUES
from marcld.web.pages.page import Section
from marcld.web.staff import sides
from marcld.web.staff.sides import Line
from marcld.web.visit import Reply, Visit

# What a form can tell the page that follows it.
NOTICES = "told", "earlier"
_PATIENCE_SECONDS = 10


@cache
def _words(language: str) -> dict[str, str]:
    found = texts(language).items()
    return {key.removeprefix("desk."): text for key, text in found if key.startswith("desk.") and isinstance(text, str)}


def _ruling_on(visit: Visit, finding: Finding) -> Remembered | None:
    with visit.workbench.remembered() as memory:
        return rulings.answer_to(memory, question_of(intended(finding)))


def staff_page(visit: Visit, template: str, queues: Queues | None = None, **values: object) -> Reply:
    queues = queues or Queues(visit.store, visit.workbench)
    with visit.workbench.remembered() as memory:
        last, earlier = rulings.last_act(memory, visit.user), rulings.numbered(memory, visit.number("earlier", 0))
    return visit.page(
        f"staff/{template}.html",
        200,
        w=_words(visit.language),
        say=say,
        lengths={queue: queues.length(queue) for queue in QUEUES},
        last=last,
        earlier=earlier,
        told=_words(visit.language).get(f"told-{visit.parameter('told')}", ""),
        here=visit.here(**dict.fromkeys(NOTICES, "")),
        described=lambda ruling: described(visit, ruling),
        ruling_on=lambda finding: _ruling_on(visit, finding),
        back=_way_back(visit),
        compared=sides.compared,
        **values,
    )


def paged(visit: Visit, total: int, size: int = 50) -> Section:
    section = Section("list", "", [], total, size=size)
    section.page = min(visit.number("page"), section.pages)
    return section


def _way_back(visit: Visit) -> str:
    """The staff page that the request names under `back`, or else the overview."""
    address, overview = visit.parameter("back"), visit.url("staff/")
    return address if address.startswith(overview) and address.isascii() and address.isprintable() else overview


def go_back(visit: Visit, **told: object) -> Reply:
    """Leads back from a form: to its place on the page, or to the top if there is something to tell."""
    address = _way_back(visit)
    if query := visit.url(**told).partition("?")[2]:
        address = address.partition("#")[0]
        address += f"{'&' if '?' in address else '?'}{query}"
    return visit.redirect(address, 303)


def has_applied(applied: Future[bool]) -> bool:
    """Waits a little for the catalogue to follow, so that the next page shows what was done."""
    done, _ = wait([applied], _PATIENCE_SECONDS)
    return bool(done) and not applied.exception() and applied.result()


def decided(visit: Visit, receipt: Receipt) -> Reply:
    """Leads back to the page that a decision was made on, once that page can show it."""
    if receipt.refused:
        return go_back(visit, earlier=next(iter(receipt.refused.values())).number)
    return go_back(visit) if has_applied(receipt.applied) else go_back(visit, told="later")


def described(visit: Visit, ruling: Ruling) -> tuple[str, list[Line]]:
    """A ruling in words, and the things that it is about."""
    if isinstance(ruling, MatchRuling):
        verdict = say("desk.ruled-match-same" if ruling.is_accepted else "desk.ruled-match-different")
        return verdict, [Line(ruling.label), sides.identifier_line(visit, ruling.match.authority)]
    if isinstance(ruling, Decision):
        verdict = say(f"desk.ruled-{ruling.about}-{'same' if ruling.is_same else 'different'}")
        names = ruling.one, ruling.other
        return verdict, [
            Line(name) if ruling.about in ABOUT_HEADINGS else sides.named_record(visit, name) for name in names
        ]
    record = sides.named_record(visit, ruling.record, ruling.key)
    if isinstance(ruling, AcceptedFix):
        record = record if ruling.fix_record == ruling.record else sides.named_record(visit, ruling.fix_record)
        return say("desk.ruled-fix"), [record, Line(ruling.fix)]
    return say("desk.ruled-intended"), [record, Line(ruling.field or ruling.code)]
