"""Records that are, through others, parts of themselves."""

from marcld.checks.record_checks import Found
from marcld.graph.links.resolve import Outcome
from marcld.model.facts import Link, unpack
from marcld.model.findings import Code, Fault
from marcld.model.record import line_notation
from marcld.store.database import Store
from marcld.store.records import PLACE_COLUMNS, Place

# Only a record that is both a part and a whole can be in a cycle.
_PART_OF = """
    WITH part_of (part, whole) AS (
        SELECT source, target FROM edge WHERE relation = '773'
        UNION SELECT target, source FROM edge WHERE relation = '774'
    )
    SELECT part, whole FROM part_of WHERE part IN (SELECT whole FROM part_of) AND whole IN (SELECT part FROM part_of)
"""


def cycles(store: Store) -> Found:
    edges = store.execute(_PART_OF).fetchall()
    if not edges:
        return
    import networkx  # slow to import, and most catalogues have no such edges

    graph: networkx.DiGraph[int] = networkx.DiGraph(edges)
    for cycle in networkx.strongly_connected_components(graph):
        if len(cycle) < 2:
            continue
        query = f"""
            SELECT link.data, outcome.data, {PLACE_COLUMNS} FROM record
            LEFT JOIN link USING (rid) LEFT JOIN outcome USING (rid) WHERE rid IN ?
        """
        rows = [(links, outcomes, Place._make(place)) for links, outcomes, *place in store.among(query, cycle)]
        names = {place.rid: place.id for *_, place in rows}
        first = min(names.values())
        for links, outcomes, place in rows:
            through = min(names[whole] for whole in graph[place.rid] if whole in cycle)
            details = {"through": through, "target": through, "size": str(len(cycle)), "about": "cycle", "group": first}
            link = _link_into(cycle, links, outcomes)
            if link:
                details["field"] = line_notation(link.tag, link.written)
            yield Fault(Code.LINK_CYCLE, link.tag if link else "773", "cycle", details), place


def _link_into(cycle: set[int], links: bytes | None, outcomes: bytes | None) -> Link | None:
    pairs = (
        zip(map(Link._make, unpack(links)), map(Outcome._make, unpack(outcomes)), strict=True)
        if links and outcomes
        else ()
    )
    return next((link for link, outcome in pairs if link.relation in ("773", "774") and outcome.target in cycle), None)
