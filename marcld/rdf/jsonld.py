"""Flat JSON-LD with an inline context, and an object for each subject."""

import json
from collections.abc import Callable

from marcld.rdf.layout import Properties, by_subject, prefixed_name, prefixes_for, split_literal
from marcld.rdf.ntriples import NTriples
from marcld.vocab.namespaces import RDF


class _LooksPrefixed(Exception):
    """A full IRI such as `work:12` would be read as a prefixed name."""


class JsonLd(NTriples):
    footer = b"\n  ]\n}\n"

    def __init__(self, base: str) -> None:
        self._base, self._prefixes = base, prefixes_for(base)
        context = json.dumps(self._prefixes, indent=2, ensure_ascii=False).replace("\n", "\n  ")
        # A node with only an @id states nothing. It stands first so that every block can start with a comma.
        self.header = f'{{\n  "@context": {context},\n  "@graph": [\n    {{"@id": "{base}"}}'.encode()

    def block(self, owner: str, triples: bytes) -> bytes:
        nodes = by_subject(owner, triples.decode().replace("\t", "\\t"))
        return "".join([self._node(subject, properties) for subject, properties in nodes]).encode()

    def _node(self, subject: str, properties: Properties) -> str:
        try:
            members = _members(subject, properties, self._name)
        except _LooksPrefixed:
            members = ['"@context": null', *_members(subject, properties, _full_name)]
        return ",\n    {\n      " + ",\n      ".join(members) + "\n    }"

    def _name(self, term: str) -> str:
        if name := prefixed_name(term[1:-1], self._base):
            return f'"{name}"'
        if term[1 : term.find(":")] in self._prefixes:
            raise _LooksPrefixed
        return _full_name(term)


def _full_name(term: str) -> str:
    return f'"{term[1:-1]}"'


def _members(subject: str, properties: Properties, name_of: Callable[[str], str]) -> list[str]:
    members = [f'"@id": {name_of(subject)}']
    for predicate, values in properties.items():
        if predicate == RDF.type and all(value[0] == "<" for value in values):
            types = ", ".join([name_of(value) for value in values])
            members.append(f'"@type": {types}' if len(values) == 1 else f'"@type": [{types}]')
        elif len(values) == 1:
            members.append(f"{name_of(predicate)}: {_value(values[0], name_of)}")
        else:
            items = ",\n        ".join([_value(value, name_of) for value in values])
            members.append(f"{name_of(predicate)}: [\n        {items}\n      ]")
    return members


def _value(term: str, name_of: Callable[[str], str]) -> str:
    if term[0] == "<":
        return f'{{"@id": {name_of(term)}}}'
    # N-Triples and JSON escape a string alike.
    if term[-1] == '"':
        return term
    quoted, language, datatype = split_literal(term)
    if language:
        return f'{{"@value": {quoted}, "@language": "{language}"}}'
    return f'{{"@value": {quoted}, "@type": {name_of(datatype)}}}'
