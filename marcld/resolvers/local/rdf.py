"""Candidates from a SKOS or MADS/RDF dump. Its triples come in any order, so they are sorted on disk first."""

import io
import json
import re
import sqlite3
import tomllib
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, RdfFormat, parse

from marcld.messages import say
from marcld.model import limits
from marcld.model.errors import InputError
from marcld.records.streams import READ_ERRORS, Stream
from marcld.resolvers.interface import Candidate, HeadingKind
from marcld.text.years import year_of_date
from marcld.vocab.authority_uris import is_uri, read_identifier
from marcld.vocab.namespaces import PREFIXES

_TERMS = tomllib.loads(Path(__file__).with_name("rdf_terms.toml").read_text(encoding="utf-8"))
_PREFIXES = {**PREFIXES, **_TERMS["prefixes"]}
_NAMED = [(*name.split(":", 1), role) for role, names in _TERMS["properties"].items() for name in names]
_ROLES = {_PREFIXES[prefix] + name: role for prefix, name, role in _NAMED}
_TURTLE = re.compile(
    rb"(?:\s|#[^\n]*\n)*(?:@prefix|@base|prefix\s|base\s|(?:<[a-z]+:[^\s<>]*>|_:\S+)\s+(?:<\w+:|a\s))", re.I
)
_RDF_XML = re.compile(rb"<(?:\w+:)?RDF[\s>]")


def rdf_format(stream: Stream) -> RdfFormat | None:
    head = stream.head.removeprefix(b"\xef\xbb\xbf").lstrip()
    if _TURTLE.match(head):
        return RdfFormat.N_QUADS if re.search(r"\.nq(?:\.gz)?$", stream.name) else RdfFormat.TRIG
    if head.startswith(b"<") and _RDF_XML.search(head[:10_000]):
        return RdfFormat.RDF_XML
    return RdfFormat.JSON_LD if head[:1] in (b"{", b"[") and re.search(rb'"@(?:id|context)"', head) else None


class Dump:
    """Gathers the statements that matter in a temporary table."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self.close = self._database.close
        self._database.execute("PRAGMA temp.cache_size = -64000")
        self._database.execute("CREATE TEMP TABLE said (subject TEXT, role TEXT, value TEXT)")

    def read(self, stream: Stream, format_: RdfFormat) -> None:
        rows = (
            (_node(quad.subject), role, _node(quad.object))
            for quad in _quads(stream, format_)
            if (role := _ROLES.get(quad.predicate.value))
        )
        try:
            self._database.executemany("INSERT INTO said VALUES (?, ?, ?)", rows)
        except (SyntaxError, TypeError, ValueError, RecursionError, *READ_ERRORS) as error:
            name = format_.name.replace("TriG", "Turtle")
            raise InputError(say("authority-file.invalid", path=stream.name, format=name, cause=error)) from None

    def authorities(self) -> Iterator[Candidate | str]:
        """Each candidate, or the key of the reason why a concept gives none."""
        run = self._database.execute
        run("CREATE INDEX temp.said_of ON said (subject)")
        run("CREATE INDEX temp.said_about ON said (value) WHERE role IN ('same', 'close')")
        has_schemes = bool(run("SELECT 1 FROM said WHERE role = 'scheme'").fetchone())
        rows = run("SELECT subject, role, value FROM said ORDER BY subject, rowid")
        for subject, statements in groupby(rows, lambda row: row[0]):
            if subject.startswith("_:"):
                continue
            said: dict[str, list[str]] = {}
            for _, role, value in statements:
                said.setdefault(role, []).append(value)
            types = set(map(_last_word, said.get("type", ())))
            is_deprecated = not {"true", "1"}.isdisjoint(said.get("deprecated", ()))
            if is_deprecated or "replaced" in said or types.intersection(_TERMS["retired"]):
                yield "deleted"
            elif types.isdisjoint(_TERMS["no_authorities"]) and not (has_schemes and self._is_quoted(subject, said)):
                yield from self._candidate(subject, said, types)

    def _is_quoted(self, subject: str, said: dict[str, list[str]]) -> bool:
        """Records repeat the labels of what they link to, which does not make those part of the file."""
        query = "SELECT 1 FROM said WHERE value = ? AND role IN ('same', 'close')"
        run = self._database.execute
        return "scheme" not in said and ("mads label" in said or bool(run(query, (subject,)).fetchone()))

    def _candidate(self, subject: str, said: dict[str, list[str]], types: set[str]) -> Iterator[Candidate]:
        labels = said.get("mads label", []) + said.get("label", []) + self._values(said.get("label node"), "text")
        iri = read_identifier(subject)
        if not labels or not iri:
            return
        things = said.get("thing", [])
        of_thing = set(map(_last_word, self._values(things, "type")))
        kinds = (kind for known in (types, of_thing) for kind, words in _TERMS["kinds"].items() if known & set(words))
        kind = next(map(HeadingKind, kinds), None)
        variants = labels[1:] + said.get("variant", []) + self._values(said.get("variant node"), "text")
        same = map(read_identifier, said.get("same", []) + things + self._values(things, "same"))
        is_person = kind is HeadingKind.PERSON
        dates = (said.get(end, []) + self._values(things, end) if is_person else [] for end in ("born", "died"))
        born, died = (next(filter(None, map(year_of_date, values)), None) for values in dates)
        yield Candidate(
            iri,
            labels[0],
            kind,
            tuple(dict.fromkeys(variant for variant in variants if variant != labels[0])),
            born,
            died,
            tuple(dict.fromkeys(other for other in same if other and other != iri and is_uri(other))),
            tuple(self._values(said.get("source node"), "text")) if is_person else (),
        )

    def _values(self, nodes: list[str] | None, role: str) -> list[str]:
        query = "SELECT value FROM said WHERE subject = ? AND role = ?"
        return [value for node in nodes or () for (value,) in self._database.execute(query, (node, role))]


def _node(term: object) -> str:
    if isinstance(term, Literal):
        return " ".join(unicodedata.normalize("NFC", term.value).split())
    return term.value if isinstance(term, NamedNode) else str(term) if isinstance(term, BlankNode) else ""


def _last_word(iri: str) -> str:
    return iri.rpartition("#")[2].rpartition("/")[2]


class _Joined(io.RawIOBase):
    def __init__(self, stream: Stream) -> None:
        self._pending, self._read = memoryview(stream.head.removeprefix(b"\xef\xbb\xbf")), stream.read

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._pending = self._pending or memoryview(self._read(limits.MEGABYTE))
        size = min(len(buffer), len(self._pending))
        buffer[:size], self._pending = self._pending[:size], self._pending[size:]
        return size


def _quads(stream: Stream, format_: RdfFormat) -> Iterator[Quad]:
    file = io.BufferedReader(_Joined(stream))
    if format_ == RdfFormat.RDF_XML and re.search(rb"<!ENTITY[^>]*&\w", stream.head):
        raise InputError(say("authority-file.entities", path=stream.name))
    if format_ != RdfFormat.JSON_LD or not re.match(rb'\s*\{[^{]{0,200}"@context":\s*"', stream.head):
        # Lenient, since published dumps hold IRIs and language tags that are not quite valid.
        yield from parse(file, format_, lenient=True, rename_blank_nodes=True)
        return
    # LC's bulk files have a document on each line, with a context that only names prefixes and cannot be fetched.
    read = file.readline if stream.head.lstrip().partition(b"\n")[0].rstrip().endswith(b"}") else file.read
    while text := read(limits.RECORD_BYTES):
        if text.strip():
            document = dict(json.loads(text), **{"@context": _PREFIXES})
            yield from parse(json.dumps(document), format_, lenient=True, rename_blank_nodes=True)
