"""Resolves the links of some records, and notes the edges that they make."""

from marcld.graph.context import Context
from marcld.graph.links import shared_items
from marcld.graph.links.decided import as_decided, link_verdicts
from marcld.graph.links.finder import Finder
from marcld.graph.links.resolve import resolve
from marcld.graph.links.stubs import stub_rows
from marcld.model.facts import Link
from marcld.model.links import Outcome
from marcld.store.database import Row
from marcld.store.links import outcome_row, stated_links
from marcld.vocab.relations import BOUND_WITH, SHARES_ITEM
from marcld.vocab.relationships import DERIVATIONS, work_relationship

# These links say that two records hold one work.
_SAME_WORK = ("765", "767", "775", "776")


def resolve_links(context: Context, rids: list[int]) -> dict[str, list[Row]]:
    rows: dict[str, list[Row]] = {"outcome": [], "edge": [], "watch": [], "stub": []}
    finder, verdicts = Finder(context), link_verdicts(context)
    for rid, links in stated_links(context.store, rids).items():
        finder.asked.clear()
        edges: dict[tuple[int, str], bool] = {}
        outcomes: dict[int, Outcome] = {}
        has_item = False
        # An ITM that is resolved says best which item a bound-with is in.
        for link in sorted(links, key=lambda link: link.relation != SHARES_ITEM):
            outcomes[link.position] = _follow(link, rid, finder, edges, verdicts.get(rid, {}), has_item=has_item)
            has_item = has_item or bool(outcomes[link.position].items)
            if link.relation == "773" and link.public_field and not outcomes[link.position].target:
                rows["stub"] += stub_rows(rid, link)
        rows["outcome"].append(outcome_row(rid, (outcomes[link.position] for link in links)))
        rows["edge"] += [(rid, target, relation, binds) for (target, relation), binds in edges.items()]
        if context.keeps_watches:
            rows["watch"] += [(key, rid) for key in finder.asked]
    return rows


def _follow(
    link: Link,
    rid: int,
    finder: Finder,
    edges: dict[tuple[int, str], bool],
    verdicts: dict[str, bool],
    *,
    has_item: bool,
) -> Outcome:
    outcome, target = as_decided(link, *resolve(link, rid, finder), verdicts, finder)
    if not target:
        return outcome
    owner = 0
    if link.relation == SHARES_ITEM:
        outcome, owner = shared_items.through_item_link(link, outcome, target, rid, finder)
    else:
        binds = link.relation in _SAME_WORK and not outcome.title_differs
        binds = binds and not (link.words and work_relationship(link.words) in DERIVATIONS)
        edges[target.rid, link.relation] = binds and edges.get((target.rid, link.relation), True)
        if link.relation == BOUND_WITH and not has_item:
            outcome, owner = shared_items.of_bound_volume(outcome, target, rid, finder)
        elif link.lkr_type == "ANA":
            outcome = shared_items.of_host(link, outcome, target)
        elif link.relation == "773" and (names := shared_items.by_barcode(link, target)):
            outcome = outcome._replace(item_owner=target.id, items=names)
    if owner and shared_items.SHARED_ITEM in outcome.items:
        edges[owner, SHARES_ITEM] = False
    return outcome
