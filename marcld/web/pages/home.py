"""The home page: how much there is, and some ways in."""

from marcld.catalog.search import listings
from marcld.model.cards import Card
from marcld.store import search
from marcld.store.listings import listed, longest
from marcld.store.search import cards_by_id
from marcld.web.negotiation import chosen_format
from marcld.web.pages import schema_org
from marcld.web.resources import FORMATS, not_acceptable
from marcld.web.services.linked_data import dataset_blocks, document
from marcld.web.visit import Reply, Visit

_SHOWN, _CANDIDATES = 6, 200


def home(visit: Visit) -> Reply:
    chosen = chosen_format(visit.parameter("format"), visit.accept, FORMATS)
    if chosen != "html":
        return document(visit, chosen, dataset_blocks(visit)) if chosen else not_acceptable()
    return visit.page(
        "home.html",
        totals=visit.remembered("totals", lambda: _totals(visit)),
        works=listed(visit.store, listings.FEATURED, "", _SHOWN),
        agents=visit.remembered("agents", lambda: _busiest(visit, listings.WORKS, "agent")),
        subjects=visit.remembered("subjects", lambda: _busiest(visit, listings.ABOUT, "subject")),
        schema=schema_org.of_catalogue(visit),
    )


def _totals(visit: Visit) -> dict[str, int]:
    kinds = {"n-publications": "instance", "n-works": "hub", "n-agents": "agent", "n-subjects": "subject"}
    return {key: search.count(visit.store, kind) for key, kind in kinds.items()}


def _busiest(visit: Visit, role: str, kind: str) -> list[tuple[Card, int]]:
    """The headings with the longest lists, but not forms such as "Maps", which say little of what a library holds."""
    counts = longest(visit.store, role, kind, _CANDIDATES)
    cards = cards_by_id(visit.store, counts)
    found = [(cards[number], count) for number, count in counts.items() if number in cards]
    return [(card, count) for card, count in found if card.kind != "genre"][:_SHOWN]
