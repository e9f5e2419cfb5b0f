"""Everything that a record owns in the graph: its description, its headings' nodes, and its edges."""

from collections.abc import Iterator
from typing import Any

from marcld.facts.links.series import series_pairs
from marcld.facts.record.body import unpack_body
from marcld.facts.record.field import PublicRecord, field_key
from marcld.facts.record.items import ITEM_CODES
from marcld.graph.context import Context
from marcld.graph.links.resolve import INFERRED, Outcome
from marcld.graph.links.shared_items import SHARED_ITEM
from marcld.mapping.describe import Description, describer
from marcld.mapping.link_description import Target, describe_link, relation_node
from marcld.mapping.sink import INSTANCE, SLOT, WORK, Sink, encoded, template
from marcld.model.facts import Link, unpack
from marcld.vocab.iris import path_segment
from marcld.vocab.namespaces import BF, RDAM
from marcld.vocab.relations import HOLDINGS_OF, RELATIONS, SHARES_ITEM

_RECORDS = """
    SELECT rid, id, body.data, link.data, outcome.data, expression FROM record JOIN body USING (rid)
    JOIN placement ON member = rid LEFT JOIN link USING (rid) LEFT JOIN outcome USING (rid) WHERE rid IN ?
"""
_INCOMING = "SELECT target, relation, rid, id FROM edge JOIN record ON rid = edge.source WHERE target IN ? ORDER BY id"
# For a page, which lists a host's thousands of parts by other means.
_INCOMING_ITEMS = _INCOMING.replace("ORDER", f"AND relation IN ('{HOLDINGS_OF}', '{SHARES_ITEM}') ORDER")
# The pieces between which the expression's hub goes.
_OF_EXPRESSION = template((WORK, BF.expressionOf, SLOT), (SLOT, BF.hasExpression, WORK), (INSTANCE, RDAM.P30139, SLOT))


def record_triples(context: Context, rids: list[int], *, with_inverses: bool = True) -> Iterator[tuple[str, bytes]]:
    """The owner's IRI and its N-Triples, for each live bibliographic record among these."""
    store, base, sink = context.store, context.config.base, Sink(context.config)
    rows: list[Any] = [(rid, name, unpack_body(body), *rest) for rid, name, body, *rest in store.among(_RECORDS, rids)]
    nodes = form_nodes(context, {form for row in rows for form in row[2].headings.values()})
    batch: dict[int, Description] = {}
    for rid, _, (record, headings), _, _, expression in rows:
        entities = {position: nodes[form] for position, form in headings.items()}
        batch[rid] = Description(record, entities, [f"<{base}hub/{expression}>".join(_OF_EXPRESSION)])
    linked_series = {}
    for rid, _, _, links, outcomes, _ in rows:
        if links:
            sink.lines = batch[rid].lines
            linked_series[rid] = _add_links(sink, batch[rid].record, unpack(links), unpack(outcomes))
    for rid, description in batch.items():
        if "490" in description.record.by_tag or rid in linked_series:
            _join_series(description, linked_series.get(rid, {}))
    for rid, *edge in store.among(_INCOMING if with_inverses else _INCOMING_ITEMS, batch):
        sink.lines = batch[rid].lines
        _add_incoming(sink, context, *edge)
    for profile in {description.record.profile for description in batch.values()}:
        describer(context.config, profile).describe([one for one in batch.values() if one.record.profile == profile])
    for rid, name, *_ in rows:
        segment = path_segment(name)
        instance, text = f"{base}instance/{segment}", encoded(batch[rid].lines)
        yield instance, text.replace(b"\x01", f"{base}work/{segment}".encode()).replace(b"\x02", instance.encode())


def _join_series(description: Description, linked: dict[int, str]) -> None:
    """A statement joins its heading's relation. A heading whose $w found a record leaves it to that link."""
    record, entities, _ = description
    for statement, heading in series_pairs(record).items():
        if heading in entities:
            entities[statement] = linked.get(heading) or f"{WORK[:-1]}#series-{field_key(record.fields[heading])}>"
    for position in linked:
        entities.pop(position, None)


def form_nodes(context: Context, forms: set[int]) -> dict[int, str]:
    store, base = context.store, context.config.base
    nodes = {
        form: f"<{base}{path}>"
        for form, path in store.among("SELECT form, entity FROM resolution WHERE form IN ?", forms)
    }
    placed = store.among("SELECT member, work, expression FROM placement WHERE member IN ?", forms - nodes.keys())
    return nodes | {form: f"<{base}hub/{expression or work}>" for form, work, expression in placed}


def _node(base: str, kind: str, identifier: str, name: str = "") -> str:
    return f"<{base}{kind}/{path_segment(identifier)}{name and '#'}{name}>"


def _add_links(
    sink: Sink, record: PublicRecord, links: list[tuple[object, ...]], outcomes: list[tuple[object, ...]]
) -> dict[int, str]:
    """Returns the relation node of each series heading that was resolved to a record."""
    base, series = sink.config.base, {}
    stated = [(Link._make(link), Outcome._make(outcome)) for link, outcome in zip(links, outcomes, strict=True)]
    certain = {(link.relation, outcome.target) for link, outcome in stated if outcome.status != INFERRED}
    for link, outcome in stated:
        for name in outcome.items:
            item = _node(base, "instance", outcome.item_owner, name)
            sink.add(INSTANCE, BF.hasItem, item)
            sink.add(item, BF.itemOf, INSTANCE)
        is_series = link.tag[0] == "8"
        if link.relation == SHARES_ITEM or (is_series and not outcome.target):
            continue
        target = None
        if outcome.target:
            is_inferred = (link.relation, outcome.target) not in certain
            target = Target(outcome.target_id, _node(base, "work", outcome.target_id), is_inferred)
            _add_direct(sink, RELATIONS[link.relation].properties, link.relation, outcome.target_id)
            if is_series:
                series[link.position] = relation_node(link, target)
        describe_link(sink, record.fields[link.position], link, target)
    return series


def _add_direct(sink: Sink, properties: tuple[str, ...], relation: str, other_id: str) -> None:
    own, kind = (INSTANCE, "instance") if RELATIONS[relation].joins_instances else (WORK, "work")
    for predicate in properties:
        sink.add(own, predicate, _node(sink.config.base, kind, other_id))


def _add_incoming(sink: Sink, context: Context, relation: str, source: int, source_id: str) -> None:
    if relation == HOLDINGS_OF:
        holdings = unpack_body(context.store.value("SELECT data FROM body WHERE rid = ?", source)).record
        copies = [field for field in holdings.fields if field[:3] in ITEM_CODES or field.startswith("856")]
        held = Description(PublicRecord(holdings.leader, copies, holdings.profile), {}, sink.lines)
        describer(context.config, holdings.profile).describe_fields([held])
    elif relation == SHARES_ITEM:
        sink.key = ""
        sink.add(sink.node(INSTANCE, BF.hasItem, SHARED_ITEM, BF.Item), BF.itemOf, INSTANCE)
    else:
        _add_direct(sink, RELATIONS[relation].inverses, relation, source_id)
