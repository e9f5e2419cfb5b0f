"""The page of an agent or a subject."""

from collections.abc import Iterable

from marcld.catalog.search import listings
from marcld.graph.triples.records import form_nodes
from marcld.model.facts import AGENT_KINDS
from marcld.store import entities
from marcld.store.search import cards_at
from marcld.web.pages import schema_org
from marcld.web.pages.authority import add_authority
from marcld.web.pages.heading_lists import add_publications
from marcld.web.pages.lists import add_list, link_to
from marcld.web.pages.page import Page, Value, plain
from marcld.web.pages.record_facts import web_link
from marcld.web.rendering import own_script_first
from marcld.web.visit import Visit


def identifier_values(visit: Visit, identifiers: Iterable[str]) -> list[Value]:
    """Identifiers as links. A local authority's would only lead back to this page, so it stays text."""
    return [plain(found) if found.startswith(visit.base) else web_link(found) for found in identifiers]


def entity_page(visit: Visit, path: str) -> Page:
    words, entity = visit.words, entities.entity(visit.store, path)
    page = Page(path, entity.kind, own_script_first(entity.labels))
    page.add(words["other-names"], [Value((label,)) for label in entity.variants])
    nodes = form_nodes(visit.snapshot.context, set(entity.parts))
    parts = [nodes[part][len(visit.base) + 1 : -1] for part in entity.parts]
    cards = cards_at(visit.store, parts)
    page.add(words["components"], [link_to(visit, cards[part]) for part in parts if part in cards])
    if entity.kind not in AGENT_KINDS:
        page.add(words["thesaurus"], [web_link(scheme.strip("<>")) for scheme in entity.scheme.split()])
    add_authority(visit, page, entity.authorities)
    page.add(words["identifiers"], identifier_values(visit, entity.authorities + entity.things))
    add_publications(visit, page)
    add_list(visit, page, "narrower", listings.NARROWER)
    page.schema = schema_org.of_entity(visit, page, entity)
    return page
