"""Everything that a record owns in the graph: its description, its headings' nodes, and its edges."""

from collections.abc import Iterator

from marcld.facts.links.series import series_pairs
from marcld.facts.record.field import PublicRecord, field_key
from marcld.facts.record.items import HOLDINGS_TAGS, ITEM_CODES
from marcld.graph.context import Context
from marcld.graph.links.shared_items import SHARED_ITEM
from marcld.mapping.describe import Draft, describer
from marcld.mapping.link_description import LinkedRecord, describe_link, relation_node, stub_node
from marcld.mapping.sink import INSTANCE, WORK, Sink, dependent, record_encoded
from marcld.model.links import INFERRED, FollowedLink, StubName
from marcld.store import editions, entities, links, records, stubs, works
from marcld.vocab.iris import path_segment
from marcld.vocab.namespaces import BF, OWL, RDAM
from marcld.vocab.relations import HOLDINGS_OF, RELATIONS, SHARES_ITEM


def record_triples(context: Context, rids: list[int], *, with_inverses: bool = True) -> Iterator[tuple[str, bytes]]:
    """The owner's IRI and its N-Triples, for each live bibliographic record among these.

    A page goes without the inverses of incoming links, and lists a host's thousands of parts by other means.
    """
    store, base, sink = context.store, context.config.base, Sink(context.config)
    found = records.described(store, rids)
    nodes = form_nodes(context, {form for one in found for form in one.body.headings.values()})
    followed, shared = links.followed_links(store, rids), stubs.shared_stubs(store, rids)
    drafts: dict[int, Draft] = {}
    for rid, record_id, expression, (record, headings) in found:
        sink.lines, hub = [], f"<{base}hub/{expression}>"
        sink.add(WORK, BF.expressionOf, hub)
        sink.add(hub, BF.hasExpression, WORK)
        sink.add(INSTANCE, RDAM.P30139, hub)
        drafts[rid] = Draft(record, {position: nodes[form] for position, form in headings.items()}, sink.lines)
        _join_series(drafts[rid], _add_links(sink, record_id, record, followed.get(rid, []), shared.get(rid, {})))
    for rid, other_id in editions.confirmed_duplicates(store, drafts):
        sink.lines = drafts[rid].lines
        sink.add(INSTANCE, OWL.sameAs, _node(base, "instance", other_id))
    for edge in links.incoming_edges(store, drafts, () if with_inverses else (HOLDINGS_OF, SHARES_ITEM)):
        sink.lines = drafts[edge.target].lines
        _add_incoming(sink, context, edge)
    for profile in {draft.record.profile for draft in drafts.values()}:
        describer(context.config, profile).describe([one for one in drafts.values() if one.record.profile == profile])
    for one in found:
        work, instance = (f"{base}{kind}/{path_segment(one.id)}" for kind in ("work", "instance"))
        yield instance, record_encoded(drafts[one.rid].lines, work, instance)


def _join_series(draft: Draft, linked: dict[int, str]) -> None:
    """Lets each 490 join its heading's relation. A heading whose $w found a record leaves that to the link."""
    record, nodes, _ = draft
    for statement, heading in series_pairs(record).items() if "490" in record else ():
        if heading in nodes:
            nodes[statement] = linked.get(heading) or dependent(WORK, "series", field_key(record.fields[heading]))
    for position in linked:
        nodes.pop(position, None)


def form_nodes(context: Context, forms: set[int]) -> dict[int, str]:
    """The entity or the hub that each form of a heading names."""
    paths = entities.paths_of(context.store, forms)
    for placed in works.placements(context.store, forms - paths.keys()):
        paths[placed.member] = f"hub/{placed.expression or placed.work}"
    return {form: f"<{context.config.base}{path}>" for form, path in paths.items()}


def _node(base: str, kind: str, identifier: str) -> str:
    return f"<{base}{kind}/{path_segment(identifier)}>"


def _add_links(
    sink: Sink, record_id: str, record: PublicRecord, stated: list[FollowedLink], shared: dict[int, StubName]
) -> dict[int, str]:
    """Adds a record's own links, and returns the relation node of each series heading that found a record."""
    base, series = sink.config.base, {}
    certain = {(link.relation, outcome.target) for link, outcome in stated if outcome.status != INFERRED}
    for link, outcome in stated:
        for name in outcome.items:
            item = dependent(_node(base, "instance", outcome.item_owner), name)
            sink.add(INSTANCE, BF.hasItem, item)
            sink.add(item, BF.itemOf, INSTANCE)
        is_series = link.tag[0] == "8"
        if link.relation == SHARES_ITEM or (is_series and not outcome.target):
            continue
        target = None
        if outcome.target:
            is_inferred = (link.relation, outcome.target) not in certain
            target = LinkedRecord(outcome.target_id, _node(base, "work", outcome.target_id), is_inferred)
            _add_direct(sink, RELATIONS[link.relation].properties, link.relation, outcome.target_id)
            if is_series:
                series[link.position] = relation_node(link, target)
        field, stub = record.fields[link.position], ""
        if (owner := shared.get(link.position)) and owner != (record_id, field_key(field)):
            stub = stub_node(_node(base, "work", owner.record_id), owner.field_key)
        describe_link(sink, field, link, target, stub)
    return series


def _add_direct(sink: Sink, properties: tuple[str, ...], relation: str, other_id: str) -> None:
    own, kind = (INSTANCE, "instance") if RELATIONS[relation].joins_instances else (WORK, "work")
    for predicate in properties:
        sink.add(own, predicate, _node(sink.config.base, kind, other_id))


def _add_incoming(sink: Sink, context: Context, edge: links.IncomingEdge) -> None:
    _, relation, source, source_id = edge
    if relation == HOLDINGS_OF:
        holdings = records.bodies(context.store, [source])[source].record
        copies = holdings.fields_with(*ITEM_CODES, *HOLDINGS_TAGS, "856")
        held = Draft(PublicRecord(holdings.leader, copies, holdings.profile), {}, sink.lines)
        describer(context.config, holdings.profile).describe_fields([held])
    elif relation == SHARES_ITEM:
        sink.key = ""
        sink.add(sink.node(INSTANCE, BF.hasItem, SHARED_ITEM, BF.Item), BF.itemOf, INSTANCE)
    else:
        _add_direct(sink, RELATIONS[relation].inverses, relation, source_id)
