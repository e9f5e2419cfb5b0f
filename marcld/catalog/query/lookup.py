"""Finds the node that a person means by an ID, an IRI or a heading."""

import re
import unicodedata
from typing import NamedTuple

from pyoxigraph import Literal, NamedNode

from marcld.catalog.load.retired import successor_of
from marcld.catalog.reading import Snapshot
from marcld.facts.record.identity import plain_id
from marcld.messages import say
from marcld.model.cards import Card
from marcld.model.errors import UsageError
from marcld.store.database import Store
from marcld.store.loads.published import is_live
from marcld.store.search import Hit, Sought, Spellings, cards_at, id_range, shortest_matching
from marcld.store.works import placement_of_record, work_of_hub
from marcld.text.folding import as_latin, loose
from marcld.text.punctuation import IN_BRACKETS
from marcld.text.years import without_years
from marcld.vocab.iris import path_segment, record_path, text_of_segment
from marcld.vocab.namespaces import RDF, XSD

_CHOICES_SHOWN, _OTHERS_SHOWN, _HEADINGS_COMPARED = 12, 5, 200
_NOT_IN_NUMBER = re.compile(r"^IS[BS]N|\W")
_VALUE, _INTEGER = NamedNode(RDF.value[1:-1]), NamedNode(XSD.integer[1:-1])
_HOST = re.compile(r"^(?:https?://)?[^/]*(?=/)")


class Referent(NamedTuple):
    """What a value was taken to mean. A number or a text stands for itself, and has no path or label."""

    term: NamedNode | Literal
    path: str = ""
    label: str = ""
    # The first few things that the value fits less well.
    others: tuple["Referent", ...] = ()

    def offered(self, name: str) -> str:
        """A line that shows how to ask for it on a command line."""
        return f"\n  {name}={self.path}  {self.label}"


class SeveralFit(UsageError):
    """A parameter's value names more than one thing."""

    def __init__(self, name: str, text: str, choices: list[Referent]) -> None:
        self.name, self.text = name, text
        self.choices, self.has_more = choices[:_CHOICES_SHOWN], len(choices) > _CHOICES_SHOWN
        lines = "".join(choice.offered(name) for choice in self.choices) + ("\n  …" if self.has_more else "")
        super().__init__(say("query.several", text=text, choices=lines))


def find(snapshot: Snapshot, name: str, kind: str, value: str) -> Referent:
    """What a parameter's value names. Anything may be named by its IRI, or by the address of its page. Further:

    a `record` by its ID; a `work` by any of its records or expressions, or by words of its heading;
    an `agent` or a `subject` by words of its heading; a `number` with or without hyphens.
    A `year` is an integer, and `text` stands for itself.
    """
    value = unicodedata.normalize("NFC", value.encode(errors="replace").decode()).strip()
    if kind == "text":
        return Referent(Literal(value))
    if kind == "number":
        return Referent(_as_stored(snapshot, value))
    if kind == "year":
        if not re.fullmatch("[0-9]{1,4}", value):
            raise UsageError(say("query.no_year", value=value))
        return Referent(Literal(str(int(value)), datatype=_INTEGER))
    store, base = snapshot.store, snapshot.config.base
    path = _node_at(store, kind, _live_path(store, value) or _live_path(store, _path_in(value, base)))
    found = [] if path else _headings(store, kind, value)
    best = [path] if path else _closest(value, found)
    if not best:
        raise UsageError(say(f"query.no_{kind}", value=value))
    # A subdivided heading is no other thing: the queries take it in with its main term.
    rest = [hit.path for hit in found if hit.path not in best and "--" not in hit.label]
    paths = (best + rest)[: _CHOICES_SHOWN + 1]
    cards = cards_at(store, paths)
    meanings = [Referent(NamedNode(base + path), path, _label(cards.get(path))) for path in paths]
    if len(best) > 1:
        raise SeveralFit(name, value, meanings)
    return meanings[0]._replace(others=tuple(meanings[1 : _OTHERS_SHOWN + 1]))


def _node_at(store: Store, kind: str, path: str) -> str:
    """The node of a kind that a live path stands for, if any."""
    if kind == "record":
        return f"instance/{path.partition('/')[2]}" if path.startswith(("instance/", "work/")) else ""
    if kind == "work":
        return _work_of(store, path)
    return path if path.startswith(("agent/", f"{kind}/")) else ""


def _headings(store: Store, kind: str, value: str) -> list[Hit]:
    # The number of a record that is gone must not find a title with that number in it.
    if kind == "record" or (kind == "work" and value.isdigit()):
        return []
    found = _holding(store, value, "hub" if kind == "work" else kind)
    if kind == "subject" and not any(loose(hit.label) == loose(value) for hit in found):
        # A person or a body is the same node as a subject and as an author.
        return _holding(store, value, "agent") + found
    return found


def _path_in(address: str, base: str) -> str:
    """The path of an IRI, or of a page's address. The site may have been reached by another name than its base."""
    path = re.split("[?#]", address.strip("<>"))[0].rstrip("/")
    prefix, own = _HOST.sub("", base), _HOST.sub("", path)
    is_address = ":" in path.partition("/")[0] or path.startswith("/")
    return own.removeprefix(prefix) if is_address and own.startswith(prefix) else path


def _label(card: Card | None) -> str:
    if not card:
        return ""
    if card.kind == "work":
        heading = " / ".join(filter(None, (card.label, card.creator)))
        return say("query.work", heading=heading, count=card.records) if card.records else heading
    return ". ".join(filter(None, (card.label.rstrip("."), card.imprint))) if card.kind == "instance" else card.label


def _as_stored(snapshot: Snapshot, number: str) -> Literal:
    """A number as the graph spells it: an ISBN has no hyphens, and an ISSN has one."""
    plain = _NOT_IN_NUMBER.sub("", as_latin(number.upper()))
    spellings = [Literal(text) for text in (number, plain, f"{plain[:4]}-{plain[4:]}")]
    known = (one for one in spellings if any(snapshot.graph.quads_for_pattern(None, _VALUE, one)))
    return next(known, spellings[0])


def _live_path(store: Store, text: str) -> str:
    for path in (record_path(plain_id(text)), text, text.replace(":", "/", 1)):
        if is_live(store, path):
            kind, _, name = path.partition("/")
            return path if "%" in name else f"{kind}/{path_segment(name)}"
    return successor_of(store, text) or ""


def _work_of(store: Store, path: str) -> str:
    kind, _, name = path.partition("/")
    if kind == "hub":
        key = work_of_hub(store, name)
    else:
        placement = placement_of_record(store, text_of_segment(name))
        key = placement.work if placement else ""
    return f"hub/{key}" if key else ""


def _holding(store: Store, text: str, folder: str) -> list[Hit]:
    """The headings that hold all the words of a text."""
    words = [Spellings((Sought(word),)) for word in loose(text).split()]
    return shortest_matching(store, words, id_range(folder), _HEADINGS_COMPARED) if words else []


def _closest(text: str, found: list[Hit]) -> list[str]:
    """The headings that are this text, but for an author, dates or a qualifier. Failing those, all that were found.

    A heading that is exactly the text does not outrank them: a film with no author would hide its play.
    """
    wanted = loose(text)
    named = [hit for hit in found if wanted in _readings(hit)]
    whole = [hit for hit in found if "--" not in hit.label]
    return [hit.path for hit in named or whole or found]


def _readings(hit: Hit) -> set[str]:
    texts = [hit.label, IN_BRACKETS.sub("", hit.label)]
    if hit.path.startswith("agent/"):
        texts += map(without_years, texts[:])
    elif hit.path.startswith("hub/"):
        texts += [text[stop.end() :] for text in texts[:] for stop in re.finditer(r"[.-] ", text)]
    return set(map(loose, texts))
