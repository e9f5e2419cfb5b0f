"""Series: the statement in 490 or 440, and the heading in 800-830 that it is traced under."""

from marcld.facts.links.part_order import volume_order
from marcld.facts.record.field import Field
from marcld.mapping.patterns import close_brackets, identifier, limit, organization, title
from marcld.mapping.rules import handles
from marcld.mapping.sink import WORK, Sink
from marcld.mapping.tags.titles_2xx import title_parts
from marcld.text.punctuation import punctuated, trim, unwrap
from marcld.vocab.namespaces import BF, BFLC, MARCLD, RELATIONSHIP, STATUS


def _relation(sink: Sink, name: str = "series") -> str:
    node = sink.node(WORK, BF.relation, name, BF.Relation)
    sink.add(node, BF.relationship, RELATIONSHIP.series)
    return node


@handles("800", "810", "811", "830", "400", "410", "411")
def series_heading(field: Field, sink: Sink) -> None:
    if sink.entity:
        node = _relation(sink)
        if sink.entity_is_work:
            sink.add(node, BF.associatedResource, sink.entity)
        else:
            # With no $t, the heading says only whose series it is.
            series = sink.node(node, BF.associatedResource, "series", BF.Series, BFLC.Uncontrolled)
            sink.add(sink.node(series, BF.contribution, "contribution", BF.Contribution), BF.agent, sink.entity)
        for volume in field.all("v"):
            sink.text(node, BF.seriesEnumeration, unwrap(trim(volume)))
        sink.value(node, MARCLD.order, volume_order(field.join("v")))
        limit(sink, node, field)


@handles("490")
def series_statement(field: Field, sink: Sink) -> None:
    """Where the statement has a heading, `sink.entity` is that heading's relation node, which it joins."""
    if sink.entity_is_link:
        sink.text(sink.entity, BF.seriesStatement, trim(punctuated(field.subfields, {"a": ".", "v": " ;", "x": ","})))
    else:
        _add_statement(field, sink, sink.entity)


@handles("440")
def traced_statement(field: Field, sink: Sink) -> None:
    """A statement that is its own heading."""
    close_brackets(field)
    field.subfields = [(code, unwrap(trim(text)) if text[0] == "(" else text) for code, text in field.subfields]
    series_heading(field, sink)
    _add_statement(field, sink, _relation(sink) if sink.entity else "")


def _add_statement(field: Field, sink: Sink, heading_relation: str) -> None:
    close_brackets(field)
    node = series = ""
    for at, (code, text) in enumerate(field.subfields):
        if code == "a":
            # After `=` comes a parallel title of the same series; otherwise, a subseries.
            is_parallel = bool(series) and field.subfields[at - 1][1].endswith("=")
            if not is_parallel:
                node = heading_relation if heading_relation and not node else _relation(sink, f"series{at}")
                series = sink.node(node, BF.associatedResource, f"stated-{sink.key}", BF.Series, BFLC.Uncontrolled)
                sink.add(series, BF.status, STATUS.t)
                if field.ind1 == "1":
                    sink.add(series, BF.status, STATUS.tr)
            if field.tag == "440":
                title_parts(sink, sink.node(series, BF.title, "title", BF.Title), field, field.ind2)
            else:
                title(sink, series, unwrap(trim(text)), f"title{at}", BF.ParallelTitle if is_parallel else BF.Title)
        elif not node:
            continue
        elif code == "v":
            sink.text(node, BF.seriesEnumeration, unwrap(trim(text)))
        elif code in "xyz":
            identifier(sink, series, f"id{at}", BF.Issn, trim(text), cancelled=code != "x")
        elif code == "l":
            class_number = sink.node(node, BF.classification, "class", BF.ClassificationLcc)
            sink.add(class_number, BF.assigner, organization("DLC"))
            sink.value(class_number, BF.classificationPortion, unwrap(text))
    if node:
        limit(sink, node, field)
