"""Answers at the IRIs that marcld minted: with a page, with RDF, or with where the thing has gone."""

from marcld.catalog.load.retired import successor_of
from marcld.catalog.search import listings
from marcld.catalog.search.facets import FACETS
from marcld.graph.owners import KIND_OF_SEGMENT
from marcld.messages import say
from marcld.model.works import Placement
from marcld.rdf.formats import MEDIA_TYPES
from marcld.store.listings import listed
from marcld.store.loads.published import is_live
from marcld.store.works import placement_of_record, work_of_hub
from marcld.vocab.iris import path_segment, text_of_segment
from marcld.web.negotiation import RDF_FORMATS, RDF_TYPES, chosen_format
from marcld.web.pages.entity import entity_page
from marcld.web.pages.hub import hub_page
from marcld.web.pages.neighbourhood import pictures
from marcld.web.pages.page import Page
from marcld.web.pages.record import record_page
from marcld.web.references.export import EXPORTS, export, exported_from
from marcld.web.services.linked_data import document, hub_blocks, owned_blocks
from marcld.web.visit import HTML, Reply, Visit, text_reply

FORMATS = {HTML: "html", "application/xhtml+xml": "html"} | RDF_TYPES


def named(visit: Visit) -> tuple[str, str]:
    """The ID or KEY in the address, and its spelling in an IRI."""
    name = text_of_segment(visit.request.path_params["name"])
    return name, path_segment(name)


def placement_of(visit: Visit, record_id: str) -> Placement:
    """The placement of a record that is known to be live."""
    placement = placement_of_record(visit.store, record_id)
    assert placement
    return placement


def not_acceptable() -> Reply:
    offered = ", ".join([HTML, *(MEDIA_TYPES[name] for name in RDF_FORMATS)])
    return text_reply(
        say("request.formats", media_types=offered, names=", ".join(["html", *RDF_FORMATS, *EXPORTS])), 406
    )


def resource(visit: Visit) -> Reply:
    kind, (name, segment) = visit.request.path_params["kind"], named(visit)
    path = f"{kind}/{segment}"
    if kind not in KIND_OF_SEGMENT:
        return visit.problem(404)
    if not is_live(visit.store, path):
        if successor := successor_of(visit.store, path):
            kept = {name: visit.parameter(name) for name in (*FACETS, "sort", "format", "list")}
            return visit.redirect(visit.url(successor, **kept), 301)
        return visit.problem(404 if successor is None else 410)
    if visit.parameter("format") in EXPORTS:
        exported = exported_from(visit, page_at(visit, kind, name))
        return export(visit, visit.parameter("format"), exported) if exported else visit.problem(404)
    chosen = chosen_format(visit.parameter("format"), visit.accept, FORMATS)
    if not chosen:
        return not_acceptable()
    if chosen == "html":
        page = page_at(visit, kind, name)
        return visit.page("entity.html", page=page, pictures=pictures(visit, page))
    if kind == "hub":
        return document(visit, chosen, hub_blocks(visit, path, work_of_hub(visit.store, name)))
    is_record = kind in ("instance", "work")
    return document(visit, chosen, owned_blocks(visit, placement_of(visit, name).member if is_record else path))


def page_at(visit: Visit, kind: str, name: str) -> Page:
    if kind == "hub":
        return hub_page(visit, name)
    if kind in ("agent", "subject"):
        return entity_page(visit, f"{kind}/{name}")
    return record_page(visit, placement_of(visit, name), path_segment(name))


def authority(visit: Visit) -> Reply:
    """Leads from a local authority record, which is not published, to the entity that it identifies."""
    found = listed(visit.store, listings.IDENTIFIED, f"{visit.base}authority/{named(visit)[1]}", 1)
    if not found:
        return visit.problem(404)
    return visit.redirect(visit.url(found[0].card.path, format=visit.parameter("format")), 303)
