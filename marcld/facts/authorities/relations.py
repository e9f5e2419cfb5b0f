"""What a 5XX says that two authorities are to each other."""

from marcld.facts.record.field import Field
from marcld.model.facts import AGENT_KINDS
from marcld.vocab.agent_relations import RELATED_AGENT, agent_relation
from marcld.vocab.namespaces import BF, RDAU, RDFS, SKOS
from marcld.vocab.relationships import inverse_of, work_relationship

PREDECESSOR, SUCCESSOR, SUPERIOR, SUBORDINATE = RDAU.P60683, RDAU.P60686, RDAU.P60680, RDAU.P60681

# By $w/0, the property from the record's heading to that of its 5XX, and the property back.
_IN_TIME = {"a": (PREDECESSOR, SUCCESSOR), "b": (SUCCESSOR, PREDECESSOR)}
_OF_AGENTS = _IN_TIME | {"t": (SUPERIOR, SUBORDINATE), "g": (SUPERIOR, SUBORDINATE), "h": (SUBORDINATE, SUPERIOR)}
_OF_SUBJECTS = _IN_TIME | {"g": (SKOS.broader, SKOS.narrower), "h": (SKOS.narrower, SKOS.broader)}
_OF_WORKS = {"a": (BF.precededBy, BF.succeededBy), "b": (BF.succeededBy, BF.precededBy)}


def is_subject(kind: str) -> bool:
    return kind not in AGENT_KINDS and kind != "work"


def relation_of(field: Field, own_kind: str, other_kind: str) -> tuple[str, str]:
    """The property that the field states, and its inverse."""
    code, words, kinds = field.first("w")[:1].lower(), field.join("i"), {own_kind, other_kind}
    if all(map(is_subject, kinds)):
        return _OF_SUBJECTS.get(code, (SKOS.related, SKOS.related))
    if kinds <= set(AGENT_KINDS):
        name, inverse = agent_relation(words, tuple(field.all("4")))
        return _OF_AGENTS[code] if name == RELATED_AGENT and code in _OF_AGENTS else (RDAU[name], RDAU[inverse])
    if kinds != {"work"}:
        return RDFS.seeAlso, RDFS.seeAlso
    if name := work_relationship(words, field.first("4")):
        return RDAU[name], RDAU[inverse_of(name)] if inverse_of(name) else BF.relatedTo
    return _OF_WORKS.get(code, (BF.relatedTo, BF.relatedTo))
