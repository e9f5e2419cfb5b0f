"""The triples of work hubs and of their expression hubs."""

from collections.abc import Callable, Iterator, Mapping

from marcld.facts.works.relations import RELATED
from marcld.graph.context import Context
from marcld.graph.triples.authorities import AuthorityFacts
from marcld.graph.triples.entities import add_identifiers, add_variants
from marcld.mapping.patterns import identifier, labelled
from marcld.mapping.sink import Sink, encoded
from marcld.model.facts import Label
from marcld.model.works import Expression, Work
from marcld.rdf.terms import literal
from marcld.store import works
from marcld.vocab.codes import language_name
from marcld.vocab.namespaces import BF, CONTENT_TYPES, LANGUAGES, RDAC, RDAE, RDAU, RDAW, RDF, RDFS, RELATORS
from marcld.vocab.relations import RELATIONS
from marcld.vocab.relationships import CONTAINED_IN, CONTAINER_OF, inverse_of
from marcld.vocab.scripts import script_of

_CONTENT_NAMES = {"spw": "spoken word", "prm": "performed music", "tct": "tactile text"}
_PLAIN_RELATIONS = {CONTAINER_OF: BF.hasPart, CONTAINED_IN: BF.partOf, RELATED: BF.relatedTo}


def hub_triples(context: Context, keys: list[str]) -> Iterator[tuple[str, bytes]]:
    base = context.config.base
    edges: dict[str, list[tuple[str, str]]] = {}
    for own, relation, other, is_outgoing in works.hub_edges(context.store, keys):
        edges.setdefault(own, []).extend((predicate, other) for predicate in _properties(relation, is_outgoing))
    found = works.hubs(context.store, keys)
    known = AuthorityFacts(context, (one for work in found.values() for one in identifiers_in(work)))
    for key, work in found.items():
        node, sink = f"<{base}hub/{key}>", Sink(context.config)
        _describe_work(sink, node, work)
        known.describe(sink, node, work.identifiers)
        for predicate, other in dict.fromkeys(edges.get(key, ())):
            sink.add(node, predicate, f"<{base}hub/{other}>")
        yield node[1:-1], encoded(sink.lines)
        for expression in work.expressions:
            sink.lines, own = [], f"<{base}hub/{expression.key}>"
            _describe_expression(sink, own, expression, work, node)
            known.describe(sink, own, expression.identifiers)
            yield own[1:-1], encoded(sink.lines)


def variant_titles(work: Work) -> list[str]:
    return [text for code, text in work.details if code == "variant"]


def identifiers_in(work: Work) -> list[str]:
    """The identifiers of a work and of its expressions."""
    return [*work.identifiers, *[one for expression in work.expressions for one in expression.identifiers]]


def _properties(relation: str, is_outgoing: bool) -> tuple[str, ...]:
    """The properties between two works. Being bound or issued together, or in another format, concerns publications."""
    if relation in RELATIONS:
        meaning = RELATIONS[relation]
        if meaning.joins_instances or relation == "777":
            return ()
        return meaning.properties if is_outgoing else meaning.inverses
    name = relation if is_outgoing or relation == RELATED else inverse_of(relation)
    return (_PLAIN_RELATIONS.get(name) or RDAU[name],) if name else ()


def work_label(work: Work) -> str:
    title = work.shown_titles[0][0]
    if len(work.titles) > 1 and work.creator:
        title = next((text for text, _ in work.titles if script_of(text) == script_of(work.creator_label)), title)
    return f"{work.creator_label.removesuffix('.')}. {title}" if work.creator_label else title


def expression_label(
    expression: Expression,
    work: Work,
    name_language: Callable[[str], str] = language_name,
    content_names: Mapping[str, str] = _CONTENT_NAMES,
) -> str:
    """In the graph its added words are English. A page gives its own."""
    qualifiers = [label.partition(",")[0] for _, label in expression.translators]
    qualifiers += [content_names[expression.content]] if expression.content in _CONTENT_NAMES else []
    languages = " & ".join(map(name_language, expression.languages))
    label = f"{work_label(work).removesuffix('.')}. {languages}" if languages else work_label(work)
    return f"{label} ({', '.join(qualifiers)})" if qualifiers else label


def _describe_work(sink: Sink, node: str, work: Work) -> None:
    sink.add(node, RDF.type, BF.Hub)
    sink.add(node, RDF.type, RDAC.C10001)
    if work.is_series:
        sink.add(node, RDF.type, BF.Series)
    sink.text(node, RDFS.label, work_label(work))
    _add_title(sink, node, work.titles, work.details)
    if work.creator:
        creator = f"<{sink.config.base}{work.creator}>"
        contribution = sink.node(node, BF.contribution, "creator", BF.Contribution, BF.PrimaryContribution)
        sink.add(contribution, BF.agent, creator)
        sink.add(contribution, BF.role, RELATORS.cre)
        sink.add(node, RDAU.P60447, creator)
    if work.original_language:
        sink.add(node, BF.language, LANGUAGES[work.original_language])
        sink.add(node, RDAW.P10353, LANGUAGES[work.original_language])
    add_identifiers(sink, node, work.identifiers, work.things)
    _add_details(sink, node, work.details)


def _describe_expression(sink: Sink, node: str, expression: Expression, work: Work, work_node: str) -> None:
    base = sink.config.base
    sink.add(node, RDF.type, BF.Hub)
    sink.add(node, RDF.type, RDAC.C10006)
    sink.text(node, RDFS.label, expression_label(expression, work))
    _add_title(sink, node, (expression.title,) if expression.title[0] else (), ())
    sink.add(node, BF.expressionOf, work_node)
    sink.add(node, RDAE.P20231, work_node)
    sink.add(work_node, BF.hasExpression, node)
    sink.add(node, BF.content, CONTENT_TYPES[expression.content])
    for language in expression.languages:
        sink.add(node, BF.language, LANGUAGES[language])
    if work.creator:
        sink.add(node, RDAU.P60447, f"<{base}{work.creator}>")
    for at, (path, _) in enumerate(expression.translators):
        contribution = sink.node(node, BF.contribution, f"translator{at}", BF.Contribution)
        sink.add(contribution, BF.agent, f"<{base}{path}>")
        sink.add(contribution, BF.role, RELATORS.trl)
        sink.add(node, RDAU.P60385, f"<{base}{path}>")
    if expression.translation_of:
        original = f"<{base}hub/{expression.translation_of}>"
        sink.add(node, BF.translationOf, original)
        sink.add(original, BF.translation, node)
    add_identifiers(sink, node, expression.identifiers, expression.things)
    _add_details(sink, node, expression.details)


def _add_title(sink: Sink, node: str, titles: tuple[Label, ...], details: tuple[tuple[str, str], ...]) -> None:
    if titles:
        title = sink.node(node, BF.title, "title", BF.Title)
        for label in titles:
            sink.add(title, BF.mainTitle, literal(*label))
        for code, text in details:
            if code in ("n", "p"):
                sink.text(title, BF.partNumber if code == "n" else BF.partName, text)


def _add_details(sink: Sink, node: str, details: tuple[tuple[str, str], ...]) -> None:
    literals = {"d": BF.legalDate, "f": BF.originDate, "s": BF.version}
    for at, (code, text) in enumerate(details):
        if code in literals:
            sink.text(node, literals[code], text)
        elif code == "m":
            labelled(sink, node, BF.musicMedium, f"medium{at}", text, BF.MusicMedium)
        elif code == "r":
            labelled(sink, node, BF.keyMode, f"key{at}", text, BF.KeyMode)
        elif code == "x":
            identifier(sink, node, f"issn{at}", BF.Issn, text)
    add_variants(sink, node, tuple((text, "") for code, text in details if code == "variant"))
