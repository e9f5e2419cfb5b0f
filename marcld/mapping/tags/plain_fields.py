"""The fields that need no function: their rules are rows of `labelled_fields` and `term_subfields` in `vocab/data/`."""

from marcld.facts.record.field import Field
from marcld.mapping.patterns import Labelled, authority_links, close_brackets, labelled, qualify
from marcld.mapping.rules import handles
from marcld.mapping.sink import INSTANCE, WORK, Sink
from marcld.text.punctuation import trim
from marcld.vocab.namespaces import term
from marcld.vocab.tables import table

_NODES = {"work": WORK, "instance": INSTANCE}
_LABELLED = {
    key: (Labelled(key[:3], codes, _NODES[on], term(predicate), tuple(map(term, classes.split()))), opening.strip("-"))
    for key, codes, on, predicate, classes, opening in table("labelled_fields")
}
_TERMS = {
    (tag, code): (_NODES[on], term(predicate), "" if kind == "-" else term(kind))
    for tag, code, on, predicate, kind in table("term_subfields")
}


@handles(*{key[:3] for key in _LABELLED})
def labelled_field(field: Field, sink: Sink) -> None:
    rule, opening = _LABELLED.get(field.tag + field.ind1) or _LABELLED[field.tag]
    rule.describe(field, sink, f"{opening} " if opening and not sink.language else "")


@handles(*{tag for tag, _ in _TERMS})
def term_subfields(field: Field, sink: Sink) -> None:
    close_brackets(field)
    found = [(*_TERMS[field.tag, code], trim(text)) for code, text in field.subfields if (field.tag, code) in _TERMS]
    for at, (parent, predicate, kind, text) in enumerate(found):
        if not kind:
            sink.text(parent, predicate, text)
        elif node := labelled(sink, parent, predicate, f"f{field.tag}-{at}", text, kind):
            qualify(sink, node, field)
            if len(found) == 1:
                authority_links(sink, node, field)
