"""RDF/XML, with a description for each subject."""

import re
from functools import lru_cache

from marcld.messages import say
from marcld.model.errors import OutputError
from marcld.rdf.layout import by_subject, split_literal, unquoted
from marcld.rdf.ntriples import NTriples
from marcld.vocab.namespaces import PREFIXES

_PREFIX_OF = {namespace: prefix for prefix, namespace in PREFIXES.items()}
# Letters that every edition of XML allows in a name.
_LETTERS = "A-Za-z_À-ÖØ-öø-ÿА-яЁЄІЇёєіїҐґ"
_ELEMENT_NAME = re.compile(f"[{_LETTERS}][{_LETTERS}0-9.-]*$")
# Some parsers take U+0085 and U+2028 for line ends. XML cannot hold U+FFFE and U+FFFF in any form.
_ESCAPES = {"&": "&amp;", "\x85": "&#x85;", "\u2028": "&#x2028;", "\ufffe": "\ufffd", "\uffff": "\ufffd"}


class RdfXml(NTriples):
    footer = b"</rdf:RDF>\n"

    def __init__(self, base: str) -> None:
        namespaces = "".join(f'\n    xmlns:{prefix}="{iri}"' for prefix, iri in PREFIXES.items())
        self.header = f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{namespaces}>\n'.encode()

    def block(self, owner: str, triples: bytes) -> bytes:
        escaped = triples.decode()
        for character, replacement in _ESCAPES.items():
            escaped = escaped.replace(character, replacement)
        lines = []
        for subject, properties in by_subject(owner.replace("&", "&amp;"), escaped):
            lines.append(f'  <rdf:Description rdf:about="{subject[1:-1]}">\n')
            for predicate, values in properties.items():
                start, name = _element(predicate)
                for value in values:
                    if value[0] == "<":
                        lines.append(f'    <{start} rdf:resource="{value[1:-1]}"/>\n')
                    else:
                        attribute, text = _literal(value)
                        lines.append(f"    <{start}{attribute}>{text}</{name}>\n")
            lines.append("  </rdf:Description>\n")
        return "".join(lines).encode()


@lru_cache(maxsize=4096)
def _element(predicate: str) -> tuple[str, str]:
    """What opens the property's element, and its name."""
    iri = predicate[1:-1]
    local = _ELEMENT_NAME.search(iri)
    if not local:
        raise OutputError(say("rdf.xml_property", iri=iri))
    namespace = iri[: local.start()]
    if prefix := _PREFIX_OF.get(namespace):
        return f"{prefix}:{local[0]}", f"{prefix}:{local[0]}"
    return f'ns:{local[0]} xmlns:ns="{namespace}"', f"ns:{local[0]}"


def _literal(term: str) -> tuple[str, str]:
    quoted, language, datatype = split_literal(term)
    text = unquoted(quoted).replace("<", "&lt;").replace(">", "&gt;")
    if language:
        return f' xml:lang="{language}"', text
    return f' rdf:datatype="{datatype[1:-1]}"' if datatype else "", text
