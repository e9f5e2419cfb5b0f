"""Places each record, and each heading that names a work, under a work hub and an expression hub."""

from collections.abc import Iterator
from typing import TypeAlias

from marcld.graph.blocks import Task
from marcld.graph.context import Context
from marcld.graph.works.cluster import Member
from marcld.graph.works.hubs import Translators, head_of, make_hubs
from marcld.graph.works.joining import MemberPair, WorkJoining
from marcld.graph.works.links import MemberEdge, read_links
from marcld.graph.works.meeting import evidence_keys
from marcld.graph.works.relating import implied_relations
from marcld.model.keys import heading_name, work_key, work_name
from marcld.model.works import Doubt, Placement
from marcld.store import editions, entities, links, works
from marcld.store.database import Row, Store

# With these, that two records may be one edition tells no more of their works than their titles do.
_WEAK_EDITION = frozenset(("edition.support-none", "edition.extent-set", "edition.title-subtitle"))
# For each member, those that it was joined to, with the reasons.
_Joins: TypeAlias = dict[Member, dict[Member, tuple[str, ...]]]


def add_alias_keys(store: Store, members: set[int] | None = None) -> None:
    """Lets members meet whose creators are one entity under different names."""
    aliased = works.with_aliases(store, members)
    works.add_keys(store, ((member, evidence_keys(evidence, names)) for member, evidence, names in aliased))


def resolve_works(context: Context, task: Task) -> dict[str, list[Row]]:
    store, rows = context.store, works.WorkRows()
    members, translators = _members(store, [member for block in task for member in block])
    block_of = {member: at for at, block in enumerate(task) if len(block) > 1 for member in block}
    edges = [
        MemberEdge(members[source], members[target], relation, binds)
        for source, target, relation, binds in links.edges_from(store, block_of)
        if block_of.get(target) == block_of[source] and source != target
    ]
    read_links(sorted(edges, key=lambda edge: (edge.source.name, edge.target.name, edge.relation)))
    for edge in edges:
        if edge.relation == "776":
            edge.source.copies.append(edge.target)
    for pair in editions.pairs_of(store, block_of):
        if pair.standing != "doubtful" or _WEAK_EDITION.isdisjoint(pair.reasons):
            one, other = members[pair.member], members[pair.other]
            one.editions[other] = other.editions[one] = "doubtful" if pair.standing == "doubtful" else "same"
    for block in task:
        if len(block) == 1:
            _add_work(rows, members[block[0]], [members[block[0]]], set(), {}, translators)
            continue
        among = sorted([members[number] for number in block], key=_records_first)
        joining = WorkJoining(among, keeps_doubts=context.keeps_doubts)
        keys = _add_hubs(rows, joining.clusters(), _neighbours(joining.joins), translators)
        rows.add_doubts(
            Doubt(one.number, other.number, weighed.score, weighed.reasons)
            for one, other, weighed in (joining.doubts() if context.keeps_doubts else ())
        )
        for one, other, relation in implied_relations(among):
            rows.add_relation(keys[one], keys[other], relation)
    return rows


def _members(store: Store, numbers: list[int]) -> tuple[dict[int, Member], Translators]:
    found = list(works.member_facts(store, numbers))
    translators = {form for one in found for _, form in one.evidence.translators}
    forms = translators | {one.evidence.creator for one in found}
    agents = entities.agents(store, forms)
    members = {}
    for number, evidence, record_id, heading, creator in found:
        name = heading_name(heading, evidence, creator) if heading else str(record_id)
        if creator and creator.kind == "person" and not evidence.is_personal:
            evidence = evidence._replace(is_personal=True)
        members[number] = Member(number, name, evidence, *agents.get(evidence.creator, ("", None)))
    return members, {form: (path, agent.label) for form, (path, agent) in agents.items() if form in translators}


def _records_first(member: Member) -> tuple[bool, str]:
    return member.is_heading, member.name


def _add_hubs(
    rows: works.WorkRows, clusters: list[list[Member]], joins: _Joins, translators: Translators
) -> dict[Member, str]:
    """Returns the KEY of each member's work."""
    keys: dict[Member, str] = {}
    taken: set[str] = set()
    # Where two clusters would have one KEY, the one that a uniform title names keeps it.
    headed = [(head_of(members), members) for members in clusters]
    for head, members in sorted(headed, key=lambda item: (not item[0].evidence.uniform, item[0].name)):
        key = _add_work(rows, head, sorted(members, key=_records_first), taken, joins, translators)
        keys |= dict.fromkeys(members, key)
    return keys


def _add_work(
    rows: works.WorkRows, head: Member, members: list[Member], taken: set[str], joins: _Joins, translators: Translators
) -> str:
    """Returns the work's KEY. `taken` has the names of the block's earlier works, and gains that of this one."""
    name = work_name(head.creator, head.evidence, head.name, is_heading=head.is_heading)
    key = work_key(name, head.name if name in taken else "")
    taken.add(name)
    work, expressions = make_hubs(key, head, members, translators)
    rows.add_work(key, work)
    for member, reasons, witness in _reasons(members, joins):
        rows.add_placement(Placement(member.number, key, expressions.get(member, ""), reasons, witness))
    return key


def _neighbours(joins: list[MemberPair]) -> _Joins:
    found: _Joins = {}
    for one, other, weighed in joins:
        found.setdefault(one, {})[other] = found.setdefault(other, {})[one] = weighed.reasons
    return found


def _reasons(members: list[Member], joins: _Joins) -> Iterator[tuple[Member, tuple[str, ...], int | None]]:
    """Each member with its reasons and its witness. From any record, these lead through records to the first."""
    first = members[0]
    has_fellows = len(members) > 1 and not members[1].is_heading
    yield first, ("placing.first" if has_fellows else "placing.alone",), None
    # Each with the member that it was reached from, and the last record on the way.
    reached: list[tuple[Member, Member | None, Member]] = [(first, None, first)]
    for member, before, record in reached:
        for other, reasons in joins.get(member, {}).items():
            if other is not before:
                is_indirect = member.is_heading and not other.is_heading
                witness = record if is_indirect else member
                yield other, ("placing.heading", *reasons) if is_indirect else reasons, witness.number
                reached.append((other, member, record if other.is_heading else other))
