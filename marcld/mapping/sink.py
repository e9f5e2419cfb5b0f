"""Where a rule puts its triples.

The record's own IRIs are written as placeholders, so a field's lines are the same in every record
that has that field, and can be reused. Only this module knows how a placeholder, or a node's name, is spelt.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeVarTuple

from marcld.model.config import Config
from marcld.rdf.terms import literal, typed_literal
from marcld.vocab.namespaces import RDF
from marcld.vocab.scripts import tag_of_piece

WORK = "<\x01>"
INSTANCE = "<\x02>"

_TYPE = RDF.type

Said = TypeVarTuple("Said")


def encoded(lines: list[str]) -> bytes:
    """An owner's N-Triples, each once."""
    return "".join(dict.fromkeys(lines)).encode()


def record_encoded(lines: list[str], work_iri: str, instance_iri: str) -> bytes:
    """A record's N-Triples, each once, with its own IRIs in place of `WORK` and `INSTANCE`."""
    return encoded(lines).replace(b"\x01", work_iri.encode()).replace(b"\x02", instance_iri.encode())


def dependent(parent: str, name: str, key: str = "") -> str:
    """The name of a node under another: `OWNER#name-key` under an owner, and `PARENT-name` further down."""
    if "#" in parent:
        return f"{parent[:-1]}-{name}>"
    return f"{parent[:-1]}#{name}-{key}>" if key else f"{parent[:-1]}#{name}>"


class Sink:
    """The lines said so far, and what a rule knows of the field in hand."""

    __slots__ = ("config", "entity", "key", "language", "lines", "public_field")

    def __init__(self, config: Config) -> None:
        self.config = config
        # The owner drops the lines that repeat.
        self.lines: list[str] = []
        self.language = ""
        self.public_field = ""
        # The shared entity that the graph chose for this field's heading; for a 490, the relation that it joins.
        self.entity = ""
        # Tells this field's nodes from those of other fields. An 880 has its partner's key.
        self.key = ""

    @property
    def entity_is_work(self) -> bool:
        return self.entity.startswith(f"<{self.config.base}hub/")

    @property
    def entity_is_link(self) -> bool:
        return self.entity.startswith(dependent(WORK, "link").removesuffix(">"))

    def add(self, subject: str, predicate: str, term: str) -> None:
        self.lines.append(f"{subject} {predicate} {term} .\n")

    def text(self, subject: str, predicate: str, text: str) -> None:
        """Words, which get a language tag when they come from an 880. Empty text says nothing."""
        if text:
            language = self.language and tag_of_piece(text, self.language)
            self.lines.append(f"{subject} {predicate} {literal(text, language)} .\n")

    def value(self, subject: str, predicate: str, text: str, datatype: str = "") -> None:
        """A number, code or date, which has no language."""
        if text:
            term = typed_literal(text, datatype) if datatype else literal(text)
            self.lines.append(f"{subject} {predicate} {term} .\n")

    def node(self, parent: str, predicate: str, name: str, *kinds: str) -> str:
        """Adds a `dependent` node with its types. Several nodes of one field need different names."""
        node = dependent(parent, name, self.key)
        self.lines.append(f"{parent} {predicate} {node} .\n")
        for kind in kinds:
            self.lines.append(f"{node} {_TYPE} {kind} .\n")
        return node


def reusing_lines(describe: Callable[[Sink, *Said], None]) -> Callable[[Sink, *Said], None]:
    """For a part of a record's rule that depends only on its arguments, which many records have alike."""

    @lru_cache(1000)
    def lines_of(*said: *Said) -> list[str]:
        describe(sink := Sink(Config()), *said)
        return sink.lines

    return lambda sink, *said: sink.lines.extend(lines_of(*said))
