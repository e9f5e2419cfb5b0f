"""The decisions that were made, and their undoing."""

from marcld.catalog.workbench.queues import Queues, places_of
from marcld.store.review import rulings
from marcld.web.staff.desk import go_back, has_applied, paged, staff_page
from marcld.web.visit import Reply, Visit


def history_page(visit: Visit) -> Reply:
    """The acts, the latest first; or the rulings of one."""
    with visit.workbench.remembered() as memory:
        if act := rulings.act_numbered(memory, visit.number("act", 0)):
            section = paged(visit, act.size)
            found = rulings.of_act(memory, act.first.act, section.span)
            rows = [rulings.Act(one, 1, 0 if one.undone_when else 1) for one in found]
        else:
            section = paged(visit, rulings.count_acts(memory))
            rows = rulings.acts(memory, section.span)
    return staff_page(visit, "history", act=act, rows=rows, section=section)


def undo(visit: Visit) -> Reply:
    """Takes back an act, or one ruling."""
    with visit.workbench.remembered() as memory:
        numbers = [one.number for one in rulings.of_act(memory, visit.number("act", 0))]
    receipt = visit.workbench.undo(numbers or [visit.number("ruling", 0)], visit.user)
    if not receipt.done:
        return go_back(visit, told="undone-already")
    if not has_applied(receipt.applied):
        return go_back(visit, told="later")
    if (back := visit.parameter("back")).startswith(visit.url("staff/queue/")):
        address = visit.url("staff/again", ruling=receipt.done[0].number, at=visit.parameter("at"), back=back)
        return visit.redirect(address, 303)
    return go_back(visit, told="undone")


def again(visit: Visit) -> Reply:
    """Leads to the item that an undone ruling had answered. It is a request of its own, so as to see the undoing."""
    with visit.workbench.remembered() as memory:
        undone = rulings.numbered(memory, visit.number("ruling", 0))
    queues = Queues(visit.store, visit.workbench)
    for queue, (one, other) in places_of(visit.store, undone.ruling) if undone else ():
        if queues.entry(queue, (one, other)):
            address = visit.url(f"staff/queue/{queue}", one=one, other=other, at=visit.parameter("at"), told="undone")
            return visit.redirect(address, 303)
    return go_back(visit, told="undone")
