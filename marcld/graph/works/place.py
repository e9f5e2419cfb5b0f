"""Places each record, and each heading that names a work, under a work hub and an expression hub."""

from marcld.graph.blocks import Task
from marcld.graph.context import Context
from marcld.graph.intake import claim_keys
from marcld.graph.works.cluster import Member
from marcld.graph.works.hubs import Translators, head_of, make_hubs
from marcld.graph.works.rules import Edge, cluster
from marcld.model.keys import heading_name, work_key, work_name
from marcld.model.works import Doubt, Placement
from marcld.store import entities, links, works
from marcld.store.database import Row, Store


def add_alias_keys(store: Store, members: set[int] | None = None) -> None:
    """Lets members meet whose creators are one entity under different names."""
    aliased = works.with_aliases(store, members)
    works.add_keys(store, ((member, claim_keys(evidence, names)) for member, evidence, names in aliased))


def resolve_works(context: Context, task: Task) -> dict[str, list[Row]]:
    store, rows = context.store, works.WorkRows()
    members, translators = _members(store, [member for block in task for member in block])
    block_of = {member: at for at, block in enumerate(task) if len(block) > 1 for member in block}
    edges: dict[int, list[Edge]] = {}
    for source, target, relation, binds in links.edges_from(store, block_of):
        if block_of.get(target) == block_of[source]:
            edges.setdefault(block_of[source], []).append((members[source], members[target], relation, binds))
    for at, block in enumerate(task):
        if len(block) == 1:
            _add_hubs(rows, [[members[block[0]]]], [], translators)
            continue
        among = sorted(edges.get(at, ()), key=lambda edge: (edge[0].name, edge[1].name, edge[2]))
        clusters = cluster(sorted((members[number] for number in block), key=_records_first), among)
        _add_hubs(rows, clusters.all(), among, translators)
        rows.add_doubts(
            Doubt(one.number, other.number, reason)
            for (one, other), reason in clusters.doubts.items()
            if clusters.of[one] is not clusters.of[other]
        )
    return rows


def _members(store: Store, numbers: list[int]) -> tuple[dict[int, Member], Translators]:
    found = list(works.member_facts(store, numbers))
    translators = {form for one in found for _, form in one.evidence.translators}
    forms = translators | {one.evidence.creator for one in found}
    agents = entities.agents(store, forms)
    members = {}
    for number, evidence, record_id, heading, creator in found:
        name = heading_name(heading, evidence, creator) if heading else str(record_id)
        members[number] = Member(number, name, evidence, *agents.get(evidence.creator, ("", None)))
    return members, {form: (path, agent.label) for form, (path, agent) in agents.items() if form in translators}


def _records_first(member: Member) -> tuple[bool, str]:
    return member.is_heading, member.name


def _add_hubs(rows: works.WorkRows, clusters: list[list[Member]], edges: list[Edge], translators: Translators) -> None:
    place = {member: at for at, members in enumerate(clusters) for member in members} if edges else {}
    copies: dict[int, list[tuple[Member, Member]]] = {}
    for source, target, relation, _ in edges:
        if relation == "776" and place[source] == place[target]:
            copies.setdefault(place[source], []).append((source, target))
    taken: set[str] = set()
    # Where two clusters would have one KEY, the one that a uniform title names keeps it.
    for at, head in sorted(
        enumerate(map(head_of, clusters)), key=lambda item: (not item[1].claim.uniform, item[1].name)
    ):
        name = work_name(head.creator, head.claim, head.name, is_heading=head.is_heading)
        key = work_key(name, head.name if name in taken else "")
        taken.add(name)
        members = sorted(clusters[at], key=_records_first)
        work, expressions = make_hubs(key, members, copies.get(at, []), translators)
        placements = (
            Placement(member.number, key, expressions.get(member, ""), member.reason, member.witness)
            for member in members
        )
        rows.add_work(key, work, placements)
