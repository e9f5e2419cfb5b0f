"""The settings of a run. `config_file` reads them from TOML; docs/reference/configuration.md explains them."""

from dataclasses import dataclass
from typing import TypeAlias

DEFAULT_BASE = "http://example.org/"
PROFILES = ("ua", "none")

# A tag, a subfield code, and the value there that hides a record or an item.
MarkRule: TypeAlias = tuple[str, str, str]


@dataclass(frozen=True)
class LocalField:
    """A library's own rule: the text of some subfields becomes a property of the record."""

    tag: str
    subfields: str
    on: str  # "work" or "instance"
    property: str  # a full IRI
    # A full IRI. With one, the text is the label of a node of this class; without, a plain literal.
    node_class: str = ""


@dataclass(frozen=True)
class Service:
    """Where an authority service is, and how to treat it."""

    name: str
    url: str = ""
    seconds_between_requests: float | None = None


@dataclass(frozen=True)
class Config:
    """A library's settings. Frozen and hashable, so that compiled rules can be cached by it."""

    base: str = DEFAULT_BASE
    # Empty: `ua` for the records whose 040 $b is `ukr`.
    profile: str = ""
    # The library's MARC organisation code, and its Aleph libraries such as KPI01 and KPI50.
    organisation: str = ""
    aleph_libraries: tuple[str, ...] = ()
    # The field that holds the ID, ahead of the usual ones: "001", or a tag and subfield as "035$a".
    # With a prefix, only a value that starts with it counts, and the prefix is removed.
    id_field: str = ""
    id_prefix: str = ""
    # Put before the ID of a record that lacks `id_field`, so that it cannot take an old record's IRI.
    new_id_prefix: str = "new-"
    # The code of a subfield in which headings give their authority's number, besides $0 and Koha's $9.
    authority_subfield: str = ""
    # Tags ("590") and subfields ("856$z") kept out of the graph, or let in against the defaults. "59X" withholds ten.
    withhold: tuple[str, ...] = ()
    publish: tuple[str, ...] = ()
    # Further marks of a hidden record.
    suppressed_when: tuple[MarkRule, ...] = ()
    # Marks of a hidden item; and whether a record whose items are all hidden is hidden too.
    items_hidden_when: tuple[MarkRule, ...] = ()
    hidden_items_hide_record: bool = True
    local_fields: tuple[LocalField, ...] = ()
    # A library's own words for roles, as (word, relator code).
    role_words: tuple[tuple[str, str], ...] = ()
    # How a service's operator can reach this library: a URL or an e-mail address.
    contact: str = ""
    services: tuple[Service, ...] = ()
    # The data set's name and the IRI of its licence, for the site and the VoID description.
    title: str = ""
    licence: str = ""
