"""Records that are, through others, parts of themselves."""

from marcld.checks.record_checks import Found
from marcld.model.findings import Code, Fault
from marcld.model.record import line_notation
from marcld.store import links, records
from marcld.store.database import Store


def cycles(store: Store) -> Found:
    edges = links.nested_parts(store)
    if not edges:
        return
    import networkx  # slow to import, and most catalogues have no such edges

    graph: networkx.DiGraph[int] = networkx.DiGraph(edges)
    for cycle in networkx.strongly_connected_components(graph):
        if len(cycle) < 2:
            continue
        places, followed = {rid: records.place(store, rid) for rid in sorted(cycle)}, links.followed_links(store, cycle)
        first = min(place.id for place in places.values())
        for rid, place in places.items():
            through = min(places[whole].id for whole in graph[rid] if whole in cycle)
            details = {"through": through, "target": through, "size": str(len(cycle)), "about": "cycle", "group": first}
            into_cycle = (link for link, outcome in followed.get(rid, []) if outcome.target in cycle)
            if link := next((link for link in into_cycle if link.relation in ("773", "774")), None):
                details["field"] = line_notation(link.tag, link.written)
            yield Fault(Code.LINK_CYCLE, link.tag if link else "773", "cycle", details), place
