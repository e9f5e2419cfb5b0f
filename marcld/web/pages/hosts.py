"""The hosts of a record, whichever of the two states the link, and in whichever field."""

from typing import NamedTuple

from marcld.facts.record.field import Field, field_key, sides
from marcld.model.links import INFERRED
from marcld.store import links, records
from marcld.store.database import Store
from marcld.store.works import placement_of_record
from marcld.vocab.iris import id_in_path, record_path
from marcld.vocab.scripts import script_of
from marcld.web.pages.places import PlaceInHost, place_of


class Host(NamedTuple):
    # 0 and empty for a host that is not in the catalogue.
    rid: int
    path: str
    place: PlaceInHost
    # The part's own link and its key. Neither is there if only the host states the link.
    field: Field | None = None
    key: str = ""
    is_inferred: bool = False


def rid_at(store: Store, path: str) -> int:
    """The row of the live record at a path, or 0."""
    placement = placement_of_record(store, id_in_path(path))
    return placement.member if placement else 0


def own_side(public_field: str) -> Field:
    """The side in the publication's own script, rather than its romanisation."""
    return min(sides(public_field), key=lambda side: script_of(side.join("abnpt")) == "Latn")


def hosts_of(store: Store, rid: int) -> list[Host]:
    hosts = []
    for link, outcome in links.followed_links(store, [rid]).get(rid, []):
        if link.relation == "773" and link.public_field:
            field, path = own_side(link.public_field), record_path(outcome.target_id) if outcome.target else ""
            place = max(map(place_of, sides(link.public_field)), key=lambda found: len(found.elements))
            key, is_inferred = field_key(link.public_field), outcome.status == INFERRED
            hosts.append(Host(outcome.target, path, place, field, key, is_inferred))
    stated = {host.rid for host in hosts}
    for edge in links.incoming_edges(store, [rid], ["774"]):
        if edge.source not in stated:
            hosts.append(Host(edge.source, record_path(edge.source_id), _place_by_host(store, edge.source, rid)))
    return hosts


def _place_by_host(store: Store, host: int, part: int) -> PlaceInHost:
    fields = records.bodies(store, [host])[host].record.fields
    for link, outcome in links.followed_links(store, [host])[host]:
        if link.relation == "774" and outcome.target == part:
            return place_of(sides(fields[link.position])[0])
    return PlaceInHost()
