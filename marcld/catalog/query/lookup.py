"""Finds the node that a person means by an ID, an IRI or a heading."""

import re
import unicodedata
from urllib.parse import unquote

from pyoxigraph import Literal, NamedNode

from marcld.catalog.load.retired import successor_of
from marcld.catalog.reading import Snapshot
from marcld.facts.record.identity import plain_id
from marcld.messages import say
from marcld.model.errors import UsageError
from marcld.store.database import Store
from marcld.store.published import is_live
from marcld.store.search import Sought, Spellings, id_range, shortest_matching
from marcld.store.works import placement_of_record, work_of_hub
from marcld.text.folding import as_latin, loose
from marcld.vocab.iris import path_segment
from marcld.vocab.namespaces import RDF

_CHOICES_SHOWN, _HEADINGS_COMPARED = 8, 200
_NOT_IN_NUMBER = re.compile(r"^IS[BS]N|\W")
_VALUE = NamedNode(RDF.value[1:-1])


def find(snapshot: Snapshot, kind: str, value: str) -> NamedNode | Literal:
    """The term that a value names. Anything may be named by its IRI, with or without the base. Further:

    a `record` by its ID; a `work` by any of its records or expressions, or by words of its heading;
    an `agent` or a `subject` by words of its heading; a `number` with or without hyphens.
    `text` stands for itself.
    """
    value = unicodedata.normalize("NFC", value.encode(errors="replace").decode()).strip()
    if kind == "text":
        return Literal(value)
    if kind == "number":
        return _as_stored(snapshot, value)
    store, base = snapshot.store, snapshot.config.base
    path = _live_path(store, value.strip("<>").removeprefix(base))
    if kind == "record":
        path = f"instance/{path.partition('/')[2]}" if path.startswith(("instance/", "work/")) else ""
    elif kind == "work":
        # The number of a record that is gone must not find a title with that number in it.
        path = _work_of(store, path) or ("" if value.isdigit() else _by_heading(store, value, "hub"))
    elif not path.startswith(("agent/", f"{kind}/")):
        path = _by_heading(store, value, kind)
    if not path:
        raise UsageError(say(f"query.no_{kind}", value=value))
    return NamedNode(base + path)


def _as_stored(snapshot: Snapshot, number: str) -> Literal:
    """A number as the graph spells it: an ISBN has no hyphens, and an ISSN has one."""
    plain = _NOT_IN_NUMBER.sub("", as_latin(number.upper()))
    spellings = [Literal(text) for text in (number, plain, f"{plain[:4]}-{plain[4:]}")]
    known = (one for one in spellings if any(snapshot.graph.quads_for_pattern(None, _VALUE, one)))
    return next(known, spellings[0])


def _live_path(store: Store, text: str) -> str:
    for path in (f"instance/{path_segment(plain_id(text))}", text, text.replace(":", "/", 1)):
        if is_live(store, path):
            kind, _, name = path.partition("/")
            return path if "%" in name else f"{kind}/{path_segment(name)}"
    return successor_of(store, text) or ""


def _work_of(store: Store, path: str) -> str:
    kind, _, name = path.partition("/")
    if kind == "hub":
        key = work_of_hub(store, name)
    else:
        placement = placement_of_record(store, unquote(name))
        key = placement.work if placement else ""
    return f"hub/{key}" if key else ""


def _by_heading(store: Store, text: str, folder: str) -> str:
    """The one heading that is this text, or else the one that holds all its words."""
    words = [Spellings((Sought(word),)) for word in loose(text).split()]
    found = shortest_matching(store, words, id_range(folder), _HEADINGS_COMPARED) if words else []
    found = [hit for hit in found if loose(hit.label) == loose(text)] or found
    if len(found) > 1:
        choices = "".join(f"\n  {hit.path}  {hit.label}" for hit in found[:_CHOICES_SHOWN])
        raise UsageError(say("query.several", text=text, choices=choices))
    return found[0].path if found else ""
