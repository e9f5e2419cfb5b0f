"""The schema.org description that a page carries for search engines."""

from collections.abc import Iterable
from typing import Any

from marcld.model.cards import Card
from marcld.model.facts import HeadingForm
from marcld.model.works import Expression, Work
from marcld.vocab.codes import language_tag
from marcld.vocab.tables import table
from marcld.web.pages.page import Page
from marcld.web.pages.record_facts import RecordDescription
from marcld.web.visit import Visit

Schema = dict[str, Any]

# Written out, so that a reader of the data need not fetch a context.
_CONTEXT = {"@vocab": "https://schema.org/"}
_TYPES = {
    "book": "Book", "article": "Article", "serial": "Periodical", "map": "Map", "score": "SheetMusic", "film": "Movie",
    "sound": "AudioObject", "image": "VisualArtwork", "series": "CreativeWorkSeries",
} | {kind: name for kind, *_, name in table("heading_kinds")}  # fmt: skip


def _thing(visit: Visit, page: Page, **properties: object) -> Schema:
    iri, names = visit.base + page.path, [text for text, _ in page.titles]
    found = {"@id": iri, "@type": _TYPES.get(page.kind, "CreativeWork"), "name": names[0], "alternateName": names[1:]}
    return {"@context": _CONTEXT} | {key: value for key, value in (found | {"url": iri} | properties).items() if value}


def _facts(visit: Visit, page: Page, key: str) -> list[Schema]:
    """The values in one row of a page, each with its IRI if it is an entity of the catalogue."""
    values = page.facts.get(visit.words[key], {})
    return [{"name": one.labels[0][0]} | ({"@id": visit.base + one.path} if one.path else {}) for one in values]


def _languages(codes: Iterable[str]) -> list[str]:
    return list(filter(None, map(language_tag, codes)))


def of_record(visit: Visit, card: Card, facts: RecordDescription, page: Page) -> Schema:
    numbers, people = facts.numbers(), _facts(visit, page, "contributors")
    creators = people[:1] if card.creator else []
    return _thing(
        visit,
        page,
        creator=creators,
        contributor=people[len(creators) :],
        datePublished=card.year,
        inLanguage=_languages(card.languages),
        isbn=[number for name, number, _ in numbers if name == "ISBN"],
        issn=[number for name, number, _ in numbers if name == "ISSN"],
        about=_facts(visit, page, "subjects"),
        isPartOf=_facts(visit, page, "partOf"),
        exampleOfWork={"@id": f"{visit.base}hub/{card.work}"},
    )


def of_work(visit: Visit, page: Page, work: Work) -> Schema:
    editions = [{"@id": visit.base + item.card.path} for version in page.versions for item in version.editions.items]
    creators = _facts(visit, page, "creator")
    return _thing(visit, page, creator=creators, workExample=editions, sameAs=work.things)


def of_expression(visit: Visit, page: Page, expression: Expression, work_path: str) -> Schema:
    relation = "translationOfWork" if expression.translation_of else "exampleOfWork"
    people = {"creator": _facts(visit, page, "creator"), "translator": _facts(visit, page, "translated-by")}
    work = {relation: {"@id": visit.base + work_path}}
    return _thing(visit, page, **people, inLanguage=_languages(expression.languages), **work)


def of_entity(visit: Visit, page: Page, entity: HeadingForm) -> Schema:
    return _thing(visit, page, sameAs=entity.things)


def of_catalogue(visit: Visit) -> Schema:
    search = {"@type": "SearchAction", "target": f"{visit.base}search?q={{q}}", "query-input": "required name=q"}
    licence = {"license": visit.config.licence} if visit.config.licence else {}
    site = {"@type": "WebSite", "@id": visit.base, "url": visit.base, "name": visit.title, "potentialAction": search}
    return {"@context": _CONTEXT} | site | licence
