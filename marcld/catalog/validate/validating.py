"""Checks a graph against the SHACL shapes, with pySHACL, a piece at a time."""

import logging
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import pyoxigraph
from pyshacl import ShapesGraph
from pyshacl.pytypes import SHACLExecutor
from rdflib import SH, Graph, Literal
from rdflib.term import Node

from marcld.catalog.query.rdflib_terms import to_rdflib
from marcld.catalog.validate.pieces import GraphPiece, owner_of, read_piece, sort_by_owner
from marcld.messages import say
from marcld.model.errors import MarcldError
from marcld.pipeline.build import reporting_disk_errors
from marcld.pipeline.options import Progress, no_progress
from marcld.pipeline.workers import Workers, available_cores
from marcld.vocab.iris import text_of_segment

# Below this, starting workers costs more than it saves.
_PIECES_FOR_WORKERS = 8


class Violation(NamedTuple):
    shape: str
    # The record's ID. Empty for a hub, an agent or a subject, which records share.
    record: str
    node: str
    # The property and the value at fault, as far as they are known.
    detail: str


@dataclass
class ShapeViolations:
    """How often one shape is violated, with some examples."""

    message: str
    count: int = 0
    examples: list[Violation] = field(default_factory=list)


@dataclass
class Validation:
    triples: int = 0
    records: int = 0
    groups: dict[str, ShapeViolations] = field(default_factory=dict)


def shapes_folder() -> Path:
    """The shapes' folder: inside the package when it is installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[2]
    return package / "shapes" if (package / "shapes").is_dir() else package.parent / "shapes"


@cache
def shapes_graph() -> Graph:
    graph = Graph()
    for path in sorted(shapes_folder().glob("*.ttl")):
        graph.parse(data=path.read_text(encoding="utf-8"), format="turtle")
    if not graph:
        raise MarcldError(say("validate.no_shapes", folder=shapes_folder()))
    return graph


@cache
def named_shapes() -> dict[str, Any]:
    """The shapes with targets and a message. The others are their parts."""
    shapes = ShapesGraph(shapes_graph() + Graph()).shapes
    return {shape.node.rpartition(":")[2]: shape for shape in shapes if list(shape.message)}


def validate(
    lines: Iterable[bytes], *, examples: int = 10, jobs: int | None = 1, progress: Progress = no_progress
) -> Validation:
    """Checks lines of N-Triples, which may come in any order."""
    followed_back = {path.n3().encode() for path in shapes_graph().objects(None, SH.inversePath)}
    with tempfile.TemporaryDirectory(prefix="marcld-") as scratch, reporting_disk_errors(Path(scratch)):
        database = Path(scratch, "pieces.sqlite")
        progress(say("validate.reading"), 0, 0)
        triples, ends = sort_by_owner(lines, followed_back, database)
        result, tasks = Validation(triples), list(pairwise([0, *ends]))
        jobs = jobs or (available_cores() if len(tasks) >= _PIECES_FOR_WORKERS else 1)
        with closing(Workers(database, jobs)) as workers:
            checked = workers.map(_check, tasks) if jobs > 1 else (_check(database, rows) for rows in tasks)
            for done, (records, violations) in enumerate(checked):
                progress(say("validate.validating"), done, len(tasks))
                result.records += records
                for violation in violations:
                    group = result.groups.setdefault(violation.shape, ShapeViolations(say(f"shape.{violation.shape}")))
                    group.count += 1
                    if len(group.examples) < examples:
                        group.examples.append(violation)
    result.groups = dict(sorted(result.groups.items()))
    return result


def _check(database: Path, rows: tuple[int, int]) -> tuple[int, list[Violation]]:
    piece = read_piece(database, *rows)
    # rdflib logs a traceback for each ill-formed literal. The shapes report those.
    logger = logging.getLogger("rdflib.term")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        violations = sorted(set(_violations(piece)))
    finally:
        logger.disabled = was_disabled
    return sum(bool(_record_id(owner.decode())) for owner in piece.owners), violations


def _violations(piece: GraphPiece) -> Iterator[Violation]:
    graph, owners = Graph(store="SimpleMemory", bind_namespaces="none"), set(piece.owners)
    _add(graph, piece.own)
    # Chosen before the context comes in, since its nodes are described only in part.
    targets = [(name, shape, shape.focus_nodes(graph)) for name, shape in named_shapes().items()]
    _add(graph, piece.context)
    for name, shape, nodes in targets:
        for _, _, triples in shape.validate(SHACLExecutor(), graph, list(nodes))[1] if nodes else ():
            result = {key: value[1] if isinstance(value, tuple) else value for _, key, value in reversed(triples)}
            node, value = result[SH.focusNode], result.get(SH.value)
            predicates = list(shape.target_objects_of())
            if not predicates or (not isinstance(node, Literal) and "#" in node and _owner(node) in owners):
                yield _violation(name, node, result.get(SH.resultPath), None if value == node else value)
                continue
            # A literal or a shared node is at fault only as the value of something here.
            for predicate in predicates:
                for subject in graph.subjects(predicate, node):
                    if _owner(subject) in owners:
                        yield _violation(name, subject, predicate, node)


def _add(graph: Graph, triples: bytes) -> None:
    convert, add = cache(to_rdflib), graph.store.add
    for quad in pyoxigraph.parse(triples, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True):
        add((convert(quad.subject), convert(quad.predicate), convert(quad.object)), graph)


def _owner(node: Node) -> bytes:
    return owner_of(node.n3().encode())


def _record_id(owner: str) -> str:
    folder, _, name = owner.rpartition("/")
    return text_of_segment(name) if folder.endswith("/instance") else ""


def _violation(shape: str, node: Node, path: Node | None, value: Node | None) -> Violation:
    names = shapes_graph().namespace_manager
    # A path of several steps is a blank node, which would tell nothing.
    terms = [path if path and not path.n3().startswith("_:") else None, value]
    detail = " ".join(term.n3(names)[:200] for term in terms if term is not None)
    return Violation(shape, _record_id(_owner(node).decode()), str(node), detail)
