"""Cuts a graph of any size into pieces that can be validated apart, by way of a scratch database."""

import gzip
import re
import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import pyoxigraph

from marcld.catalog.query.sparql import RDF_SYNTAXES
from marcld.messages import say
from marcld.model.errors import InputError
from marcld.rdf.formats import format_for
from marcld.vocab.namespaces import RDF

_PIECE_BYTES = 1_500_000
_BUFFERED_LINES = 20_000
_TYPE = RDF.type.encode()
_WORK = re.compile(rb"/work/(?=[^/]*$)")


class GraphPiece(NamedTuple):
    """N-Triples: all that is said of some owners and their dependent nodes, and what a shape may see beyond that."""

    owners: list[bytes]
    own: bytes
    # The classes of the nodes that those triples lead to, and the triples that lead back by an inverse path.
    context: bytes


def owner_of(term: bytes) -> bytes:
    """The IRI that owns a node. A record's work is owned by its instance."""
    return _WORK.sub(b"/instance/", term.strip(b"<>").partition(b"#")[0])


def file_lines(path: str) -> Iterator[bytes]:
    """The triples of an RDF file, of whatever graph."""
    name, is_gzipped = format_for(path)
    rdf_format = RDF_SYNTAXES[name]
    try:
        with gzip.open(path) if is_gzipped else open(path, "rb") as file:
            if file.read(3) != "\ufeff".encode():
                file.seek(0)
            for quad in pyoxigraph.parse(file, rdf_format):  # type: ignore[arg-type]
                yield f"{quad.triple} .\n".encode()
    except FileNotFoundError:
        raise InputError(say("validate.no_file", path=path)) from None
    except SyntaxError as error:
        cause = error.msg[:300].rstrip(".")
        raise InputError(say("validate.invalid", path=path, format=rdf_format.name, cause=cause)) from None
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(say("validate.unreadable", path=path, cause=cause)) from None


def sort_by_owner(lines: Iterable[bytes], followed_back: set[bytes], database: Path) -> tuple[int, list[int]]:
    """Fills the scratch database. Returns the number of triples, and the last row of each piece."""
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript(
            """PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
            CREATE TABLE block (owner BLOB, is_own INT, size INT, data BLOB);
            CREATE TABLE owner (name BLOB, size INT);"""
        )
        blocks: dict[tuple[bytes, bool], list[bytes]] = {}
        count, last_subject, owner = 0, b"", b""
        for count, line in enumerate(lines, 1):
            subject, predicate, rest = line.split(b" ", 2)
            if subject != last_subject:
                last_subject, owner = subject, owner_of(subject)
            blocks.setdefault((owner, True), []).append(line)
            if predicate in followed_back and rest[:1] != b'"' and (other := owner_of(rest[:-3])) != owner:
                blocks.setdefault((other, False), []).append(line)
            if count % _BUFFERED_LINES == 0:
                _save(connection, blocks)
        _save(connection, blocks)
        connection.executescript(
            """CREATE INDEX block_owner ON block (owner, is_own, size);
            INSERT INTO owner SELECT owner, sum(size) FROM block GROUP BY owner HAVING max(is_own);"""
        )
        ends, filled, row = [], 0, 0
        for row, size in connection.execute("SELECT rowid, size FROM owner"):
            filled += size
            if filled > _PIECE_BYTES:
                ends.append(row)
                filled = 0
        return count, [*ends, row] if filled else ends


def _save(connection: sqlite3.Connection, blocks: dict[tuple[bytes, bool], list[bytes]]) -> None:
    joined = ((key, b"".join(lines)) for key, lines in blocks.items())
    rows = ((*key, len(data), zlib.compress(data, 1)) for key, data in joined)
    connection.executemany("INSERT INTO block VALUES (?, ?, ?, ?)", rows)
    blocks.clear()


def read_piece(database: Path, after: int, last: int) -> GraphPiece:
    with closing(sqlite3.connect(database)) as connection:

        def triples(owner: bytes, is_own: bool) -> bytes:
            rows = connection.execute("SELECT data FROM block WHERE owner = ? AND is_own = ?", (owner, is_own))
            return b"".join([zlib.decompress(data) for (data,) in rows])

        query = "SELECT name FROM owner WHERE rowid > ? AND rowid <= ?"
        owners = [name for (name,) in connection.execute(query, (after, last))]
        own = b"".join([triples(owner, True) for owner in owners])
        context = [triples(owner, False) for owner in owners]
        nodes = {line.partition(b" ")[0] for block in context for line in block.splitlines()}
        nodes |= {line.split(b" ", 2)[2][:-2] for line in own.splitlines() if line.endswith(b"> .")}
        for owner in sorted(set(map(owner_of, nodes)).difference(owners)):
            for line in triples(owner, True).splitlines(keepends=True):
                subject, predicate, _ = line.split(b" ", 2)
                if predicate == _TYPE and subject in nodes:
                    context.append(line)
    return GraphPiece(owners, own, b"".join(context))
