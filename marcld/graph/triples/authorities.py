"""What an authority record adds to the node that it identifies: its references, class numbers, dates and notes."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from marcld.facts.authorities.numbers import id_in
from marcld.facts.authorities.reading import CLASS_TAGS
from marcld.facts.headings.thesauri import words_of_scheme
from marcld.facts.record.field import Field, field_key, sides
from marcld.graph.context import Context
from marcld.mapping.patterns import labelled, note
from marcld.mapping.sink import Sink
from marcld.model.facts import HeadingForm, Label
from marcld.model.keys import public_key
from marcld.rdf.terms import literal
from marcld.store import authorities
from marcld.store.authorities import HeldAuthority
from marcld.text.punctuation import trim
from marcld.text.years import year_of_date
from marcld.vocab.codes import is_language
from marcld.vocab.namespaces import BF, EDTF, LANGUAGES, MADS, RDF, SKOS

# By the tag and the subfield. docs/reference/authorities.md lists them.
YEARS = {
    "046f": MADS.birthDate, "046g": MADS.deathDate, "046k": BF.originDate, "046q": MADS.establishDate,
    "046r": MADS.terminateDate, "046s": MADS.activityStartDate, "046t": MADS.activityEndDate,
}  # fmt: skip
ATTRIBUTES = {
    "368a": MADS.entityDescriptor, "368b": MADS.entityDescriptor, "368c": MADS.entityDescriptor,
    "368d": MADS.honoraryTitle, "370a": MADS.birthPlace, "370b": MADS.deathPlace, "370c": MADS.associatedLocale,
    "370e": MADS.associatedLocale, "370f": MADS.associatedLocale, "370g": MADS.associatedLocale,
    "372a": MADS.fieldOfActivity, "373a": MADS.hasAffiliation, "374a": MADS.occupation, "377l": MADS.associatedLanguage,
}  # fmt: skip
NOTE_CODES = {"678": "ab", "680": "ai"}
_CLASSES = {
    "050": BF.ClassificationLcc, "053": BF.ClassificationLcc, "055": BF.ClassificationLcc, "060": BF.ClassificationNlm,
    "070": BF.ClassificationNal, "080": BF.ClassificationUdc, "082": BF.ClassificationDdc, "083": BF.ClassificationDdc,
}  # fmt: skip


class Relative(NamedTuple):
    """A node that a published reference leads to. `words` are those of the authority's own 5XX."""

    relation: str
    path: str
    words: str


class AuthorityFacts:
    """The published authorities among some identifiers, with their relatives."""

    def __init__(self, context: Context, identifiers: Iterable[str]) -> None:
        self._store, self._base = context.store, context.config.base
        ids = {found for one in identifiers if (found := id_in(one, self._base))}
        self._held = authorities.published_with_ids(self._store, ids) if ids else {}
        self._edges: dict[int, list[tuple[str, int, str]]] = {}
        references = authorities.references_of(self._store, [one.rid for one in self._held.values()]) if ids else []
        for one in filter(lambda reference: reference.relation, references):
            self._edges.setdefault(one.source, []).append((one.relation, one.target, one.words))
            self._edges.setdefault(one.target, []).append((one.inverse, one.source, ""))
        self._paths = authorities.paths(self._store, self._edges) if self._edges else {}

    def identifying(self, identifiers: Iterable[str]) -> list[HeldAuthority]:
        return [self._held[found] for one in identifiers if (found := id_in(one, self._base)) in self._held]

    def relatives(self, authority: HeldAuthority) -> Iterator[Relative]:
        rid, paths = authority.rid, self._paths
        for relation, other, words in self._edges.get(rid, ()):
            is_shown = other in paths and paths[other] != paths[rid]
            if is_shown and not (relation == SKOS.related and self._are_in_one_line(rid, other)):
                yield Relative(relation, paths[other], words)

    def _are_in_one_line(self, one: int, other: int) -> bool:
        """SKOS does not let a term be related to one that is above or below it."""
        pairs = ((one, other), (other, one))
        return any(upper in authorities.reached_by(self._store, SKOS.broader, [lower]) for lower, upper in pairs)

    def describe(self, sink: Sink, node: str, identifiers: Iterable[str]) -> None:
        for authority in self.identifying(identifiers):
            for relation, path, _ in self.relatives(authority):
                sink.add(node, relation, f"<{self._base}{path}>")
            for uri in authority.facts.close_matches:
                sink.add(node, SKOS.closeMatch, f"<{uri}>")
            for public_field in authority.facts.statements:
                for field in sides(public_field):
                    sink.key, sink.language = field_key(public_field), field.language
                    _add_statement(sink, node, field)
            sink.key = sink.language = ""


def add_concept(sink: Sink, node: str, entity: HeadingForm, found: list[HeldAuthority]) -> None:
    """A subject as a term of its authority's thesaurus, which has one preferred label in each language."""
    sink.add(node, RDF.type, SKOS.Concept)
    for authority in found:
        sink.add(node, SKOS.inScheme, _scheme_node(sink.config.base, authority.facts.scheme))
    preferred: dict[str, Label] = {label[1]: label for label in reversed(entity.labels)}
    for label in dict.fromkeys(entity.labels + entity.variants):
        sink.add(node, SKOS.prefLabel if preferred.get(label[1]) == label else SKOS.altLabel, literal(*label))


def _scheme_node(base: str, scheme: str) -> str:
    """A thesaurus that has no code, or no name at all, is the library's own."""
    if words := words_of_scheme(scheme):
        return f"<{base}#thesaurus-{public_key(words)}>"
    return scheme or f"<{base}#thesaurus>"


def _add_statement(sink: Sink, node: str, field: Field) -> None:
    if field.tag in NOTE_CODES:
        note(sink, node, "note", field.join(NOTE_CODES[field.tag]))
    elif field.tag in CLASS_TAGS and (number := class_number(field)):
        kind = _CLASSES.get(field.tag, BF.Classification)
        sink.value(sink.node(node, BF.classification, "class", kind), BF.classificationPortion, number)
    for at, (code, value) in enumerate(field.subfields):
        name = field.tag + code
        if name in ATTRIBUTES:
            labelled(sink, node, ATTRIBUTES[name], f"attribute{at}", trim(value))
        elif name in YEARS and (year := year_of_date(value)):
            sink.value(node, YEARS[name], f"{year:04d}", EDTF)
        elif name == "377a" and is_language(value):
            sink.add(node, MADS.associatedLanguage, LANGUAGES[value])


def class_number(field: Field) -> str:
    """A number, or a span of numbers."""
    return field.join("ab", "-") if field.tag in ("053", "065", "083") else field.first("a")
