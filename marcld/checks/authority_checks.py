"""Findings within the authority file: twins, terms that are broader than themselves, and references to nothing."""

from itertools import chain

from marcld.checks.record_checks import Found
from marcld.facts.record.field import first_side
from marcld.graph.authorities.finding import heading_at
from marcld.graph.authorities.fitting import is_one_expression, is_written_as
from marcld.model.findings import Code, Fault
from marcld.model.record import line_notation
from marcld.names.identities import identities, identities_conflict
from marcld.store import authorities, records
from marcld.store.authorities import HeldAuthority
from marcld.store.database import Store
from marcld.vocab.namespaces import SKOS

_MOST_TWINS_COMPARED = 20


def authority_faults(store: Store, rid: int | None = None) -> Found:
    if rid is not None and not authorities.held(store, [rid]):
        return iter(())
    found = chain(_duplicates(store, rid), _cycles(store, rid), _dangling(store, rid))
    return (pair for pair in found if rid in (None, pair[1].rid))


def _about(public_field: str, **details: str) -> tuple[str, dict[str, str]]:
    field = first_side(public_field)
    return field.tag, details | {"field": line_notation(field.tag, field.content)}


def _duplicates(store: Store, rid: int | None) -> Found:
    reported: set[int] = set()
    for group in authorities.sharing_headings(store, rid):
        held = sorted(authorities.held(store, group).values(), key=lambda one: (len(one.id), one.id))
        for one in held:
            twins = [other.id for other in held[:_MOST_TWINS_COMPARED] if other is not one and _are_twins(one, other)]
            if twins and one.rid not in reported:
                reported.add(one.rid)
                tag, details = _about(one.facts.headings[0], others=", ".join(twins), group=min(one.id, *twins))
                yield Fault(Code.AUTHORITY_DUPLICATE, tag, "twins", details), records.place(store, one.rid)


def _are_twins(one: HeldAuthority, other: HeldAuthority) -> bool:
    ours, theirs = heading_at(one, 0), heading_at(other, 0)
    if (one.source, one.facts.scheme) != (other.source, other.facts.scheme) or not is_written_as(ours, theirs):
        return False
    if ours.evidence and theirs.evidence and not is_one_expression(ours.evidence, theirs.evidence):
        return False
    # Namesakes may be told apart by their dates in 046, their trades or their places.
    said = set(one.facts.statements), set(other.facts.statements)
    if one.facts.is_reserved and all(said) and said[0].isdisjoint(said[1]):
        return False
    return not identities_conflict(
        *(identities(found.facts.identifiers + found.facts.things) for found in (one, other))
    )


def _cycles(store: Store, rid: int | None) -> Found:
    above = None if rid is None else authorities.reached_by(store, SKOS.broader, [rid])
    if not (references := authorities.references_by(store, SKOS.broader, above)):
        return
    import networkx  # slow to import

    edges = [
        (one.source, one.target) if one.relation == SKOS.broader else (one.target, one.source) for one in references
    ]
    graph: networkx.DiGraph[int] = networkx.DiGraph(edges)
    for cycle in networkx.strongly_connected_components(graph):
        if len(cycle) == 1 and not graph.has_edge(*cycle, *cycle):
            continue
        held = authorities.held(store, cycle)
        for one in held.values():
            through = min((held[upper] for upper in graph[one.rid] if upper in cycle), key=lambda upper: upper.id)
            details = {"through": through.label, "about": "cycle", "group": min(term.id for term in held.values())}
            tag = "5" + first_side(one.facts.headings[0]).tag[1:]
            yield Fault(Code.AUTHORITY_CYCLE, tag, "cycle", details), records.place(store, one.rid)


def _dangling(store: Store, rid: int | None) -> Found:
    for reference in authorities.dangling_references(store, rid):
        source = authorities.held(store, [reference.source])[reference.source]
        tag, details = _about(source.facts.see_also[reference.at])
        variant = "several" if reference.words == "several" else "absent"
        yield Fault(Code.AUTHORITY_DANGLING, tag, variant, details), records.place(store, source.rid)
