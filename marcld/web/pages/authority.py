"""What an authority record adds to the page of its agent, subject or work."""

from collections.abc import Iterable, Iterator

from marcld.facts.authorities import relations
from marcld.facts.authorities.reading import CLASS_TAGS
from marcld.facts.record.field import Field, sides
from marcld.graph.triples.authorities import ATTRIBUTES, NOTE_CODES, YEARS, AuthorityFacts, Relative, class_number
from marcld.messages import say_in
from marcld.store.listings import ListItem
from marcld.store.search import cards_at
from marcld.text.alphabet import alphabetical
from marcld.text.punctuation import trim
from marcld.text.years import year_of_date
from marcld.vocab.codes import is_language
from marcld.vocab.namespaces import RDAU, SKOS
from marcld.web.pages.description import local_name
from marcld.web.pages.lists import PAGE_SIZE, link_to, paged
from marcld.web.pages.page import Page, Value
from marcld.web.pages.record_facts import web_link
from marcld.web.visit import Visit
from marcld.web.wording import capitalised

# The name of each relation's message, in the order of the page.
_NAMES = {
    SKOS.broader: "broader", SKOS.narrower: "narrower", SKOS.related: "related", relations.PREDECESSOR: "earlier",
    relations.SUCCESSOR: "later", relations.SUPERIOR: "superior", relations.SUBORDINATE: "subordinate",
}  # fmt: skip
_ORDER = [*_NAMES.values(), "names", "other"]


def add_authority(visit: Visit, page: Page, identifiers: tuple[str, ...]) -> None:
    known = AuthorityFacts(visit.snapshot.context, identifiers)
    for authority in known.identifying(identifiers):
        for field in (side for public_field in authority.facts.statements for side in sides(public_field)):
            for name, text in _statements(visit, field):
                page.add(_title(visit, name), [Value(((text, field.language),))] if text else [])
        _add_relatives(visit, page, known.relatives(authority))
        page.add(_title(visit, "equivalents"), list(map(web_link, authority.facts.close_matches)))


def _title(visit: Visit, name: str) -> str:
    return say_in(visit.language, f"related.{name}")


def _statements(visit: Visit, field: Field) -> Iterator[tuple[str, str]]:
    if field.tag in NOTE_CODES:
        yield "notes", field.join(NOTE_CODES[field.tag])
    elif field.tag in CLASS_TAGS:
        yield "classes", class_number(field)
    for code, value in field.subfields:
        name = field.tag + code
        if name in ATTRIBUTES:
            yield local_name(ATTRIBUTES[name]), trim(value)
        elif name in YEARS:
            yield local_name(YEARS[name]), str(year_of_date(value) or "")
        elif name == "377a" and is_language(value):
            yield "associatedLanguage", visit.words.languages((value,))


def _name_of(relation: str) -> str:
    return _NAMES.get(relation) or ("names" if relation.startswith(f"<{RDAU}") else "other")


def _add_relatives(visit: Visit, page: Page, relatives: Iterable[Relative]) -> None:
    """A few relatives stand among the facts, and many make a list. Each has the words of its 5XX beside it."""
    words: dict[str, dict[str, str]] = {name: {} for name in _ORDER}
    for relation, path, own in sorted(relatives):
        words[_name_of(relation) if path.partition("/")[0] != "hub" else "other"][path] = capitalised(own)
    for name, notes in words.items():
        cards = sorted(cards_at(visit.store, notes).values(), key=lambda card: alphabetical(card.label))
        if len(cards) <= PAGE_SIZE:
            page.add(_title(visit, name), [link_to(visit, card, notes[card.path]) for card in cards])
            continue
        section = paged(visit, f"related-{name}", len(cards), title=_title(visit, name))
        section.items = [ListItem(card, notes[card.path]) for card in cards[section.span]]
        page.sections.append(section)
