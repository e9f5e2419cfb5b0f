"""Places each record, and each heading that names a work, under a work hub and an expression hub."""

from marcld.graph.blocks import Task
from marcld.graph.context import Context
from marcld.graph.entities.resolve import Agent
from marcld.graph.intake import claim_keys
from marcld.graph.works.cluster import Member
from marcld.graph.works.hubs import Translators, head_of, make_hubs
from marcld.graph.works.rules import Edge, cluster
from marcld.model.facts import HeadingForm, WorkEvidence, pack, unpack, unpack_as
from marcld.model.keys import heading_name, work_key, work_name
from marcld.store.database import Row, Store

_MEMBERS = """
    SELECT member, record.id, claim.data, resolution.entity, agent, own.data, of_creator.data FROM claim
    LEFT JOIN record ON rid = member LEFT JOIN resolution ON form = creator
    LEFT JOIN form own ON own.id = member LEFT JOIN form of_creator ON member < 0 AND of_creator.id = creator
    WHERE member IN ?
"""


def add_alias_keys(store: Store, members: set[int] | None = None) -> None:
    """Lets claims meet whose creators are one entity under different names."""
    query = "SELECT member, data, alias FROM claim JOIN resolution ON form = creator WHERE alias IS NOT NULL"
    rows = store.execute(query) if members is None else store.among(f"{query} AND member IN ?", members)
    for member, data, alias in rows:
        store.stage("claim_key", [(key, member) for key in claim_keys(unpack_as(WorkEvidence, data), unpack(alias))])
    store.merge()


def resolve_works(context: Context, task: Task) -> dict[str, list[Row]]:
    store = context.store
    members = {}
    for number, name, data, entity, agent, own, creator in store.among(_MEMBERS, [m for block in task for m in block]):
        claim = unpack_as(WorkEvidence, data)
        if own:
            name = heading_name(unpack_as(HeadingForm, own), claim, creator and unpack_as(HeadingForm, creator))
        members[number] = Member(number, name, claim, entity or "", agent and unpack_as(Agent, agent))
    forms = {form for member in members.values() for _, form in member.claim.translators}
    found = store.among("SELECT form, entity, agent FROM resolution WHERE form IN ?", forms)
    translators = {form: (entity, unpack(agent)[0]) for form, entity, agent in found}
    edges: dict[int, list[Row]] = {}
    for edge in store.among(
        "SELECT * FROM edge WHERE source IN ?", [member for block in task if len(block) > 1 for member in block]
    ):
        edges.setdefault(edge[0], []).append(edge)
    rows: dict[str, list[Row]] = {"placement": [], "hub": [], "doubt": []}
    for member in (members[block[0]] for block in task if len(block) == 1):
        _add_hubs(rows, [[member]], [], translators)
    for block in (block for block in task if len(block) > 1):
        inside = set(block)
        ordered = sorted((members[number] for number in block), key=lambda member: (member.is_heading, member.name))
        among = [
            (member, members[target], relation, bool(binds))
            for member in ordered
            for _, target, relation, binds in edges.get(member.number, ())
            if target in inside
        ]
        among.sort(key=lambda edge: (edge[0].name, edge[1].name, edge[2]))
        clusters = cluster(ordered, among)
        _add_hubs(rows, clusters.all(), among, translators)
        rows["doubt"] += [
            (one.number, other.number, reason)
            for (one, other), reason in clusters.doubts.items()
            if clusters.of[one] is not clusters.of[other]
        ]
    return rows


def _add_hubs(
    rows: dict[str, list[Row]], clusters: list[list[Member]], edges: list[Edge], translators: Translators
) -> None:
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
        members = sorted(clusters[at], key=lambda member: (member.is_heading, member.name))
        work, expressions = make_hubs(key, members, copies.get(at, []), translators)
        rows["hub"].append((key, pack(tuple(work))))
        rows["placement"] += [
            (member.number, key, expressions.get(member, ""), member.reason, member.witness and member.witness.number)
            for member in members
        ]
