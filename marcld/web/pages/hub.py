"""The pages of a work and of its expressions."""

from marcld.catalog.search import listings
from marcld.facts.works.relations import RELATED
from marcld.graph.triples.hubs import variant_titles
from marcld.model.facts import Label
from marcld.model.works import Expression, Work
from marcld.store import works
from marcld.store.listings import listed
from marcld.store.search import cards_at
from marcld.store.works import HubEdge
from marcld.text.alphabet import alphabetical
from marcld.text.folding import loose
from marcld.vocab.relations import RELATIONS
from marcld.vocab.relationships import inverse_of
from marcld.web.pages import schema_org
from marcld.web.pages.authority import add_authority
from marcld.web.pages.description import local_name
from marcld.web.pages.entity import identifier_values
from marcld.web.pages.lists import add_list, length, link_to, paged, telling_card
from marcld.web.pages.page import Page, Section, ShownExpression, Value, plain
from marcld.web.rendering import own_script_first
from marcld.web.visit import Visit
from marcld.web.wording import capitalised

_VERSIONS_ON_PAGE, _EDITIONS_SHOWN, _MOST_RELATED = 30, 5, 40
# Parts and members of a series are many, and have their own lists.
_LISTED_OUTGOING, _LISTED_INCOMING = ("774", "777"), ("773", "760", "777")


def hub_page(visit: Visit, key: str) -> Page:
    work_key = works.work_of_hub(visit.store, key)
    work = works.hubs(visit.store, [work_key])[work_key]
    card = cards_at(visit.store, [f"hub/{work_key}"])[f"hub/{work_key}"]
    if (telling := telling_card(visit, card)) != card:
        renamed = tuple(found._replace(title=telling.titles[0]) for found in work.expressions)
        work = work._replace(titles=telling.titles, expressions=renamed)
    if key == work_key:
        return _work_page(visit, f"hub/{key}", work)
    expression = next(found for found in work.expressions if found.key == key)
    return _expression_page(visit, expression, work, f"hub/{work_key}")


def _links(visit: Visit, paths: list[str]) -> list[Value]:
    cards = cards_at(visit.store, filter(None, paths))
    return [link_to(visit, cards[path], cards[path].creator) for path in paths if path in cards]


def _work_page(visit: Visit, path: str, work: Work) -> Page:
    words = visit.words
    page = Page(path, "series" if work.is_series else "work", own_script_first(work.shown_titles))
    page.add(words["creator"], _links(visit, [work.creator]))
    if work.original_language:
        page.add(words["original-language"], [plain(words.languages((work.original_language,)))])
    page.add(words["other-titles"], list(map(plain, variant_titles(work))))
    _add_related(visit, page)
    add_authority(visit, page, work.identifiers)
    page.add(words["identifiers"], identifier_values(visit, work.identifiers + work.things))
    # The original first; then by language, as the reader's own language names them.
    expressions = sorted(work.expressions, key=lambda found: alphabetical(words.languages(found.languages)))
    expressions.sort(key=lambda found: (found.languages != (work.original_language,), not found.languages))
    page.version_list = paged(visit, "expressions", len(expressions), _VERSIONS_ON_PAGE)
    page.version_list.members = lambda _: list(cards_at(visit.store, [path]).values())
    page.versions = [_version(visit, found, work) for found in expressions[page.version_list.span]]
    editions = [item.card.path for version in page.versions for item in version.editions.items]
    if host := next((found for found in editions if length(visit, found, listings.PARTS)), ""):
        add_list(visit, page, "parts", listings.PARTS, host, is_ordered=True)
    add_list(visit, page, "in-series", listings.SERIES, is_ordered=True)
    add_list(visit, page, "named-in", listings.MENTIONS)
    add_list(visit, page, "about", listings.ABOUT)
    add_list(visit, page, "narrower", listings.NARROWER)
    page.schema = schema_org.of_work(visit, page, work)
    return page


def _version(visit: Visit, expression: Expression, work: Work) -> ShownExpression:
    words, path = visit.words, f"hub/{expression.key}"
    items = listed(visit.store, listings.EDITIONS, path, _EDITIONS_SHOWN)
    editions = Section("editions", "", items, length(visit, path, listings.EDITIONS), rest=visit.url(path))
    notes = []
    if expression.translators:
        notes.append(f"{words['translated-by']}: {'; '.join(label for _, label in expression.translators)}")
    elif expression.languages == (work.original_language,):
        notes.append(words["original"])
    if f"content-{expression.content}" in words:
        notes.append(words[f"content-{expression.content}"])
    language = capitalised(words.languages(expression.languages)) or words["no-language"]
    heading = Value(_titles(expression, work), visit.url(path), " · ".join(notes))
    return ShownExpression(path, language, heading, editions)


def _titles(expression: Expression, work: Work) -> tuple[Label, ...]:
    """An expression's titles. It knows its own in one script only, so the work's serve where they are the same."""
    if expression.title[0] and loose(expression.title[0]) not in [loose(text) for text, _ in work.titles]:
        return (expression.title,)
    return own_script_first(work.shown_titles)


def _relation_name(edge: HubEdge) -> str:
    """The BIBFRAME or RDA name of an edge, as seen from its own work. Empty for one between instances."""
    if meaning := RELATIONS.get(edge.relation):
        properties = meaning.properties if edge.is_outgoing else meaning.inverses
        return local_name(properties[-1]) if properties and not meaning.joins_instances else ""
    if edge.relation == RELATED:
        return "relatedTo"
    return edge.relation if edge.is_outgoing else inverse_of(edge.relation) or "relatedTo"


def _add_related(visit: Visit, page: Page) -> None:
    edges = works.hub_edges(visit.store, [page.path.removeprefix("hub/")], _LISTED_OUTGOING, _LISTED_INCOMING)
    outgoing = [edge for edge in edges if edge.is_outgoing][:_MOST_RELATED]
    incoming = [edge for edge in edges if not edge.is_outgoing][:_MOST_RELATED]
    related = [(name, f"hub/{edge.other}") for edge in outgoing + incoming if (name := _relation_name(edge))]
    cards = cards_at(visit.store, [path for _, path in related])
    for name, path in sorted(related, key=lambda found: (found[0], cards[found[1]].label)):
        page.add(visit.words.relationship(name), [link_to(visit, cards[path], cards[path].creator)])


def _expression_page(visit: Visit, expression: Expression, work: Work, work_path: str) -> Page:
    words, version = visit.words, _version(visit, expression, work)
    is_foreign = work.original_language and expression.languages and work.original_language not in expression.languages
    kind = "translation-kind" if is_foreign or expression.translators else "expression"
    page = Page(version.path, kind, version.heading.labels)
    page.add(words["work"], [value._replace(note="") for value in _links(visit, [work_path])])
    page.add(words["creator"], _links(visit, [work.creator]))
    page.add(words["language"], [plain(words.languages(expression.languages, 30))])
    page.add(words["translated-by"], _links(visit, [path for path, _ in expression.translators]))
    for other in work.expressions:
        if other.key == expression.translation_of or other.translation_of == expression.key:
            path = f"hub/{other.key}"
            name = "translationOf" if other.key == expression.translation_of else "translation"
            note = "; ".join([words.languages(other.languages), *(label for _, label in other.translators)])
            page.add(words[name], [Value(_titles(other, work), visit.url(path), note, path)])
    add_authority(visit, page, expression.identifiers)
    page.add(words["identifiers"], identifier_values(visit, expression.identifiers + expression.things))
    add_list(visit, page, "editions", listings.EDITIONS)
    page.schema = schema_org.of_expression(visit, page, expression, work_path)
    return page
