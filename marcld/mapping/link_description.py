"""The triples of one link: its relation node, and a stub where the target is not in the catalogue."""

from typing import NamedTuple

from marcld.facts.links.citation import Citation, Location, read_citation
from marcld.facts.links.part_order import part_order
from marcld.facts.record.field import Field, field_key, sides
from marcld.facts.record.languages import known_codes
from marcld.mapping.patterns import close_brackets, identifier, labelled, note, title
from marcld.mapping.sink import WORK, Sink, dependent
from marcld.mapping.tags.numbers_01x_03x import control_number
from marcld.model.facts import Link
from marcld.model.keys import link_key
from marcld.text.punctuation import trim, unwrap, with_whole_brackets
from marcld.vocab.codes import is_country
from marcld.vocab.namespaces import BF, BFLC, COUNTRIES, LANGUAGES, MARCLD, OWL, RDAU, RDF, XSD
from marcld.vocab.relations import RELATIONS
from marcld.vocab.relationships import work_relationship

_STATEMENTS = {"b": BF.editionStatement, "d": BF.provisionActivityStatement, "g": BF.part, "k": BF.seriesStatement}
_NUMBERS = {"o": BF.Local, "r": BF.ReportNumber, "u": BF.Strn, "y": BF.Coden, "z": BF.Isbn}
_LOCATION = Location(MARCLD.year, MARCLD.volume, MARCLD.part, MARCLD.issue, MARCLD.pages)
# These say something of the host's work, which only the part that owns the stub describes.
_OF_WORK = "aep"


class LinkedRecord(NamedTuple):
    """The record that a link was found to lead to."""

    id: str
    work: str
    is_inferred: bool


def relation_node(link: Link, target: LinkedRecord) -> str:
    """A link's node. It is the same for every field that states the link, so saying it twice makes one relation."""
    return dependent(WORK, "link", link_key(link.relation, target.id))


def stub_node(work: str, key: str) -> str:
    """The stub that the field with this key describes, in the record of this work."""
    return dependent(dependent(work, "relation", key), "work")


def describe_link(sink: Sink, public_field: str, link: Link, target: LinkedRecord | None, shared: str = "") -> None:
    """`shared` is the stub of another citation of the same absent host."""
    sink.key = field_key(public_field)
    if target:
        node = relation_node(link, target)
        sink.add(WORK, BF.relation, node)
        sink.add(node, RDF.type, BF.Relation)
        sink.add(node, BF.associatedResource, target.work)
        if target.is_inferred:
            sink.value(node, MARCLD.inferred, "true", XSD.boolean)
    else:
        node = sink.node(WORK, BF.relation, "relation", BF.Relation)
    sink.add(node, BF.relationship, RELATIONS[link.relation].relationship)
    sink.value(node, MARCLD.field, link.tag)
    fields = sides(public_field)
    for field in fields:
        sink.language = field.language
        if link.tag == "LKR":
            _lkr(sink, node, field, link, target, shared)
        else:
            _linking_field(sink, node, field, link, target, shared)
    sink.language = ""
    if link.tag in ("773", "LKR"):
        for predicate, value in zip(_LOCATION, read_citation(fields[0]).location, strict=True):
            sink.value(node, predicate, value)
    if link.relation in ("773", "774", "760"):
        sink.value(node, MARCLD.order, part_order(fields[0]))


def _linking_field(sink: Sink, node: str, field: Field, link: Link, target: LinkedRecord | None, shared: str) -> None:
    words = field.first("i")
    labelled(sink, node, BF.relationship, f"words-{sink.key}", trim(words), BF.Relationship)
    if (words or field.first("4")) and (rda := work_relationship(words, field.first("4"))):
        sink.add(node, BF.relationship, RDAU[rda])
    citation = read_citation(field) if link.tag == "773" else None
    places = field.all("v" if link.tag > "799" else "g")
    if citation and citation.location_text != ", ".join(map(trim, places)):
        places = [citation.location_text]
    for text in places:
        sink.text(node, BF.seriesEnumeration if link.tag > "799" else BF.part, trim(text))
    if target or citation:
        sink.text(node, MARCLD.citation, trim(field.join("abcdhkmnpstxz")))
    if not target:
        _stub(sink, node, field, citation, shared)


def _stub_nodes(sink: Sink, relation: str, shared: str) -> tuple[str, str]:
    """A stub's work and its instance. Under a shared work, each citation keeps an instance for its own words."""
    work = shared or sink.node(relation, BF.associatedResource, "work", BF.Work)
    own = dependent(relation, "work")
    instance = dependent(own, "instance")
    if shared:
        # The stub moves when a fuller citation is loaded, and the IRI that it had must still lead to it.
        sink.add(own, OWL.sameAs, shared)
    sink.add(relation, BF.associatedResource, work)
    sink.add(work, BF.hasInstance, instance)
    sink.add(instance, RDF.type, BF.Instance)
    sink.add(instance, BF.instanceOf, work)
    return work, instance


def _stub(sink: Sink, relation: str, field: Field, citation: Citation | None, shared: str) -> None:
    work, instance = _stub_nodes(sink, relation, shared)
    close_brackets(field)
    name = trim(field.first("t"))
    # A host that has only $a is named by it, unless $7 says that it is a heading.
    is_named_in_a = bool(citation) and not field.all("tsp") and field.first("7")[:1] not in ("p", "c", "m")
    if citation and (name or is_named_in_a or (shared and field.all("sp"))):
        (name,) = with_whole_brackets([citation.description])
    title(sink, instance, name)
    if not shared and (node := title(sink, work, trim(field.first("s")) or name)):
        sink.text(node, BF.qualifier, unwrap(trim(field.first("c"))))
    if citation and citation.name.place:
        activity = sink.node(instance, BF.provisionActivity, "provision", BF.ProvisionActivity)
        sink.text(activity, BFLC.simplePlace, citation.name.place)
    for at, (code, written) in enumerate(field.subfields):
        text = trim(written)
        if shared and code in _OF_WORK:
            continue
        if code == "w":
            control_number(sink, instance, f"id{at}", written)
        elif code == "t" and written != field.first("t"):
            title(sink, instance, text)
        elif code == "a" and text and not is_named_in_a:
            contribution = sink.node(work, BF.contribution, "contribution", BF.Contribution, BF.PrimaryContribution)
            labelled(sink, contribution, BF.agent, "agent", text, BF.Agent, BFLC.Uncontrolled)
        elif code in _STATEMENTS:
            sink.text(instance, _STATEMENTS[code], text)
        elif code in _NUMBERS or code == "x":
            holder = work if code == "x" and not shared else instance
            identifier(sink, holder, f"id{at}", _NUMBERS.get(code, BF.Issn), text)
        elif code in "jmnq":
            note(sink, instance, f"note{at}", text)
        elif code == "h":
            labelled(sink, instance, BF.extent, "extent", text, BF.Extent)
        elif code == "p":
            title(sink, work, written, "short-title", BF.AbbreviatedTitle)
        elif code == "e" and known_codes([text]):
            sink.add(work, BF.language, LANGUAGES[known_codes([text])[0]])
        elif code == "f" and is_country(text):
            activity = sink.node(instance, BF.provisionActivity, "provision", BF.ProvisionActivity)
            sink.add(activity, BF.place, COUNTRIES[text])


def _lkr(sink: Sink, node: str, field: Field, link: Link, target: LinkedRecord | None, shared: str) -> None:
    sink.text(node, BF.part, field.join("yvpik", ", "))
    if target:
        sink.text(node, MARCLD.citation, link.title)
        return
    stub = _stub_nodes(sink, node, shared)[1] if shared else sink.node(node, BF.associatedResource, "work", BF.Work)
    title(sink, stub, link.title)
    identifier(sink, stub, "id", BF.Local, field.join("lb"))
