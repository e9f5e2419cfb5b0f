"""Finds records and headings for a cataloguer."""

from typing import NamedTuple

from marcld.catalog.search.postings import WordFinder
from marcld.catalog.search.results import search
from marcld.messages import say
from marcld.model.cards import Card
from marcld.model.decisions import ABOUT_HEADINGS, AGENT, SUBJECT, WORK
from marcld.model.facts import BIBLIOGRAPHIC, LIVE
from marcld.model.record import as_aleph_number
from marcld.store import entities
from marcld.store.database import Store
from marcld.store.loads import updating
from marcld.store.records import Place
from marcld.store.review import questions
from marcld.store.search import cards_by_id
from marcld.vocab.iris import id_in_path
from marcld.web.staff import sides
from marcld.web.staff.sides import Line
from marcld.web.visit import Visit

_SHOWN, _HEADINGS_AMONG_RECORDS, _EDITIONS = 30, 4, 10


class Lookup(NamedTuple):
    line: Line
    # A record's ID or a form's number, by which it can be joined. Empty if it cannot be.
    name: str


def with_number(store: Store, text: str) -> list[Place]:
    """Aleph's numbers are typed with their zeros and without."""
    return questions.places_numbered(store, {text, text.lstrip("0"), text and as_aleph_number(text)})


def by_number(visit: Visit, text: str) -> list[Lookup]:
    """Records of any kind, hidden ones too."""
    found = []
    for place in with_number(visit.store, text):
        state = questions.state_of(visit.store, place.rid)
        marks = [say(f"desk.{word}") for word in (place.kind, state) if word not in (BIBLIOGRAPHIC, LIVE)]
        address = sides.record_address(visit, place.id, place.kind)
        line = Line(place.title or place.id, "", address, " · ".join([place.id, *marks]))
        found.append(Lookup(line, "" if marks else place.id))
    return found


def by_words(visit: Visit, text: str, about: str) -> list[Lookup]:
    """What the public search finds of the things that a decision is about, or of all. One record stands for a work."""
    results = search(WordFinder(visit.store, visit.columns), text, {}, "", visit.snapshot.context.sources)
    ids: list[int] = []
    for kind, rows in ((AGENT, results.answer.found.agents), (SUBJECT, results.answer.found.subjects)):
        if about in (kind, ""):
            ids += visit.columns.ids[rows[: _SHOWN if about else _HEADINGS_AMONG_RECORDS]].tolist()
    if about not in ABOUT_HEADINGS:
        works = results.works.page(visit.columns, slice(0, _SHOWN), 1 if about == WORK else _EDITIONS)
        ids += [number for work in works for number in work.editions]
    cards = cards_by_id(visit.store, ids)
    return [(_record if cards[one].kind == "instance" else _heading)(visit, cards[one]) for one in ids]


def _record(visit: Visit, card: Card) -> Lookup:
    name = id_in_path(card.path)
    note = " · ".join(filter(None, (name, card.creator, card.imprint)))
    return Lookup(Line(card.label, "", visit.url(f"staff/{card.path}"), note), name)


def _heading(visit: Visit, card: Card) -> Lookup:
    forms = entities.forms(visit.store, updating.forms_of_entities(visit.store, [card.path]))
    shown = min(forms, key=lambda form: (forms[form].labels[0][0] != card.label, form))
    size = say("desk.n-records", count=questions.count_users(visit.store, "entity", card.path))
    return Lookup(
        Line(card.label, "", visit.url(f"staff/{card.path}"), f"{visit.words[card.kind]} · {size}"), str(shown)
    )
