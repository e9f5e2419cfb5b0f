"""Contributors and related works: 1XX and 700-758. The graph decides which node a heading is."""

from marcld.facts.headings.contributors import roles_of
from marcld.facts.headings.uniform_titles import TITLE_MARKS
from marcld.facts.record.field import Field, PublicRecord
from marcld.facts.works.relations import RELATED, stated_relation
from marcld.mapping.patterns import authority_links, close_brackets, component_list, labelled, limit, qualify
from marcld.mapping.rules import handles
from marcld.mapping.sink import INSTANCE, WORK, Sink
from marcld.mapping.tags.titles_2xx import title_parts
from marcld.text.punctuation import punctuated, trim
from marcld.vocab.authority_uris import is_uri, read_identifier
from marcld.vocab.namespaces import BF, BFLC, MADS, MARCLD, RDAU, RDF, RDFS, RELATIONSHIP, RELATORS
from marcld.vocab.relationships import CONTAINER_OF
from marcld.vocab.roles import roles_of_code


def is_text(record: PublicRecord) -> bool:
    return record.leader[6] in "at" and record.leader[7] in "am"


@handles("130", "240")
def uniform_title(field: Field, sink: Sink) -> None:
    """The uniform title as the record gives it. The hub has it too, unless it names a selection or a whole set."""
    if text := trim(punctuated(field.subfields, TITLE_MARKS)):
        sink.text(sink.node(WORK, BF.title, "title", BF.VariantTitle, MARCLD.UniformTitle), BF.mainTitle, text)


@handles("100", "110", "111", context=is_text)
def main_entry(field: Field, sink: Sink) -> None:
    if sink.entity:
        node = sink.node(WORK, BF.contribution, "contribution", BF.Contribution, BF.PrimaryContribution)
        sink.add(node, BF.agent, sink.entity)
        _contribute(field, sink, node, sink.entity, "aut" if field.context else "ctb")


@handles("700", "710", "711", "730")
def added_entry(field: Field, sink: Sink) -> None:
    if not sink.entity:
        return
    if not sink.entity_is_work:
        node = sink.node(WORK, BF.contribution, "contribution", BF.Contribution)
        sink.add(node, BF.agent, sink.entity)
        _contribute(field, sink, node, sink.entity, "ctb")
        return
    relation = stated_relation(sink.public_field)
    node = _relation(field, sink, is_part=relation == CONTAINER_OF)
    sink.add(node, BF.associatedResource, sink.entity)
    if relation == CONTAINER_OF:
        sink.add(WORK, BF.hasPart, sink.entity)
    if relation != RELATED:
        sink.add(node, BF.relationship, RDAU[relation])
        sink.add(WORK, RDAU[relation], sink.entity)


def _contribute(field: Field, sink: Sink, node: str, agent: str, usual_role: str) -> None:
    roles = roles_of(sink.public_field, sink.config.role_words) or roles_of_code(usual_role)
    for at, role in enumerate(roles):
        if role.code or role.iri:
            sink.add(node, BF.role, RELATORS[role.code] if role.code else f"<{role.iri}>")
        elif role.label:
            labelled(sink, node, BF.role, f"role{at}", role.label, BF.Role)
        if role.rda:
            sink.add(WORK, RDAU[role.rda], agent)
    limit(sink, node, field)


def _relation(field: Field, sink: Sink, *, is_part: bool) -> str:
    node = sink.node(WORK, BF.relation, "relation", BF.Relation)
    sink.add(node, BF.relationship, RELATIONSHIP.part if is_part else RELATIONSHIP.relatedwork)
    labelled(sink, node, BF.relationship, "words", trim(field.join("i")), BF.Relationship)
    limit(sink, node, field)
    return node


@handles("720")
def uncontrolled_name(field: Field, sink: Sink) -> None:
    if name := trim(field.first("a")):
        node = sink.node(WORK, BF.contribution, "contribution", BF.Contribution)
        kinds = (BF.Agent, BFLC.Uncontrolled, *((BF.Person,) if field.ind1 == "1" else ()))
        agent = labelled(sink, node, BF.agent, "agent", name, *kinds)
        authority_links(sink, agent, field)
        _contribute(field, sink, node, agent, "ctb")


@handles("740")
def uncontrolled_title(field: Field, sink: Sink) -> None:
    if field.first("a"):
        close_brackets(field)
        node = _relation(field, sink, is_part=field.ind2 == "2")
        work = sink.node(node, BF.associatedResource, "work", BF.Work, BFLC.Uncontrolled)
        title_parts(sink, sink.node(work, BF.title, "title", BF.Title), field, field.ind1)


@handles("758")
def resource_identifier(field: Field, sink: Sink) -> None:
    uris = [uri for uri in map(read_identifier, field.all("10")) if uri and is_uri(uri)]
    if uris or field.first("a"):
        node = _relation(field, sink, is_part=False)
        work = sink.node(node, BF.associatedResource, "work", BF.Work)
        sink.text(work, RDFS.label, trim(field.first("a")))
        authority_links(sink, work, field)


_PLACE_LEVELS = {
    "a": MADS.Country, "b": MADS.State, "c": MADS.County, "d": MADS.City, "f": MADS.CitySection, "g": MADS.Region,
    "h": MADS.ExtraterrestrialArea,
}  # fmt: skip


@handles("662", "752")
def hierarchical_place(field: Field, sink: Sink) -> None:
    levels = [
        (_PLACE_LEVELS[code], name) for code, text in field.subfields if code in _PLACE_LEVELS and (name := trim(text))
    ]
    predicate, label = BF.subject if field.tag == "662" else BF.place, "--".join(name for _, name in levels)
    if node := labelled(sink, WORK, predicate, "place", label, BF.Place, MADS.HierarchicalGeographic):
        authority_links(sink, node, field)
        qualify(sink, node, field)
        if not sink.language:
            for cell, (kind, name) in zip(component_list(sink, node, len(levels)), levels, strict=True):
                labelled(sink, cell, RDF.first, "place", name, kind)


@handles("753")
def system_details(field: Field, sink: Sink) -> None:
    for code, kind in (("a", BFLC.MachineModel), ("b", BFLC.ProgrammingLanguage), ("c", BFLC.OperatingSystem)):
        labelled(sink, INSTANCE, BF.systemRequirement, f"system-{code}", trim(field.first(code)), kind)
