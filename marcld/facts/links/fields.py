"""Reads the fields that point at other records: 760-787, a series' $w, Aleph's LKR and a holdings record's 004."""

import re
from typing import NamedTuple

from marcld.facts.links.citation import read_citation, split_description
from marcld.facts.record.field import Field, PublicRecord, first_side, has_subfield, sides
from marcld.facts.record.identity import aleph_number, plain_id
from marcld.facts.record.numbers import Number, agency_code, isbn_key, issn_key, read_numbers
from marcld.model import facts
from marcld.model.config import Config
from marcld.model.facts import Link
from marcld.model.findings import Code, Fault
from marcld.model.record import RawField
from marcld.text.folding import as_latin, loose
from marcld.text.numbering import Level, numberings_in
from marcld.text.punctuation import trim
from marcld.text.titles import title_keys
from marcld.text.years import first_year
from marcld.vocab.relations import BOUND_WITH, HOLDINGS_OF, ITEM_URIS, MERGED_WITH, RELATIONS, SHARES_ITEM
from marcld.vocab.relationships import rda_property, work_relationship

LINKING_TAGS = frozenset(tag for tag in RELATIONS if len(tag) == 3)
SERIES_TAGS = ("800", "810", "811", "830")
LINK_TAGS = frozenset((*LINKING_TAGS, *SERIES_TAGS, "LKR"))
LKR_RELATIONS = {
    "UP": "773", "ANA": "773", "DN": "774", "PAR": "787", "ITM": SHARES_ITEM, "HOL": HOLDINGS_OF, "ADM": HOLDINGS_OF,
}  # fmt: skip

_ITEM_RELATIONS = {uri: relation for relation, uri in ITEM_URIS.items()}
_BINDING_TAGS = ("773", "774", "777", "787")
_IS_BOUND_WITH = rda_property(ITEM_URIS[BOUND_WITH])
_ITEM_LIBRARY = re.compile("[A-Z0-9]{3}[56][0-9]")


class RecordSource(NamedTuple):
    """Where a record belongs, which decides whose numbers its links give."""

    source: str
    sources: tuple[str, ...]
    config: Config


def system_key(source: str, kind: str, number: str) -> str:
    return f"system {source} {kind} {number}"


def local_key(source: str, number: str) -> str:
    return f"local {source} {number}"


def title_lookup_key(title_key: str) -> str:
    return f"title {title_key}"


class KeyParts(NamedTuple):
    prefix: str  # which the keys of one source's records of one kind share
    number: str


def split_key(key: str) -> KeyParts:
    start, space, number = key.rpartition(" ")
    return KeyParts(start + space, number)


def links_of(
    record: PublicRecord, raw: list[RawField], kind: str, home: RecordSource, faults: list[Fault]
) -> list[Link]:
    links: list[Link] = []
    if not LINK_TAGS.isdisjoint(record.tags):
        for position in record.positions(LINK_TAGS):
            tag, public_field = record.tags[position], record.fields[position]
            if tag == "LKR":
                links += _lkr(position, public_field, raw[position][1], home, faults)
            elif kind == facts.BIBLIOGRAPHIC and (tag < "800" or has_subfield(public_field, "w")):
                links += filter(None, [_linking_field(position, record, raw[position][1], home)])
    if kind != facts.BIBLIOGRAPHIC:
        return _of_attached_record(record, links, home)
    return links and _with_bound_volumes(record, [link for link in links if link.relation != HOLDINGS_OF])


def _linking_field(position: int, record: PublicRecord, written: str, home: RecordSource) -> Link | None:
    fields = sides(record.fields[position])
    field = fields[0]
    if not field.subfields:
        return None
    numbers, misspelt = [], []
    for text in dict.fromkeys([value for side in fields for value in side.all("w")]):
        found, respelt = read_numbers(text)
        numbers += [_looked_up(number, text, record, home) for number in found]
        # `pairing` reports a $w of the 880 on the 880, which is the field to mend.
        if (respelt or not found) and text in field.all("w"):
            misspelt.append((text, respelt))
    if field.tag == "773":
        hosts = [plain_id(value) for value in field.all("0") if value.isascii() and value.isdigit()]
        numbers += [(system_key(home.source, facts.BIBLIOGRAPHIC, host), host, True) for host in hosts]
    standard = [*map(issn_key, field.all("x")), *map(isbn_key, field.all("z"))] if field.tag < "800" else []
    codes = "anp" if field.tag == "830" else "tnp" if field.tag > "799" else "t"
    fallbacks = "spa" if field.tag == "773" else "sp"
    titles = [side.join(codes) or next(filter(None, map(side.first, fallbacks)), "") for side in fields]
    link = Link(
        position,
        field.tag,
        _relation(position, field, record),
        written,
        tuple(numbers),
        tuple(misspelt),
        tuple(filter(None, standard)),
        trim(titles[0]),
        other_titles=tuple(titles[1:] + field.all("s")),
        words=field.first("i"),
        barcodes=tuple(field.all("o")) if field.tag in ("773", "777") else (),
    )
    return _citing(link, record.fields[position], titles) if field.tag == "773" else link


def _citing(link: Link, public_field: str, titles: list[str]) -> Link:
    """A link to a host, with what its citation says."""
    field = first_side(public_field)
    citation = read_citation(field)
    # A serial's imprint may give only the years of its whole run.
    year = first_year(citation.location.year) or (link.tag != "LKR" and first_year(field.join("d"))) or 0
    creator = loose(citation.heading).partition(" ")[0]
    return link._replace(title_keys=_title_readings(titles), creator=creator, year=year, public_field=public_field)


def _title_readings(titles: list[str]) -> tuple[str, ...]:
    keys = (key for title in titles for reading in readings_of(title) for key in title_keys(reading))
    return tuple(dict.fromkeys(key for key in keys if not key.replace(" ", "").isdigit()))


def readings_of(title: str) -> list[str]:
    """The ways to read a cited title: whole; then without its imprint, its body, and its subtitle."""
    description, rest = split_description(title)
    proper = description.partition(" / ")[0]
    # No record's title goes on with page numbers.
    whole = [] if numberings_in(trim(rest), [Level.PAGE]) else [title]
    return list(dict.fromkeys([*whole, description, proper, proper.partition(" : ")[0]]))


def _looked_up(number: Number, written: str, record: PublicRecord, home: RecordSource) -> tuple[str, str, bool]:
    if own := _system_number(number, record, home):
        return system_key("", facts.BIBLIOGRAPHIC, own), written, True
    if not number.agency:
        return local_key(home.source, number.value), written, True
    # A record copied from OCLC or LC keeps their 003, and that does not make all their numbers ours.
    own_agencies = {agency_code(record.control("003"))} - {"ocolc", "dlc"} | {home.config.organisation.lower()}
    return number.key, written, number.agency in own_agencies or number.agency.upper() in home.sources


def _system_number(number: Number, record: PublicRecord, home: RecordSource) -> str:
    """The Aleph system number in `KPI01000000412`, or in `(KPI01)412` until a move has put that in 035."""
    config, library = home.config, number.agency.upper()
    if number.agency in ("", config.organisation.lower()):
        return aleph_number(number.value, config)
    is_bibliographic = library in config.aleph_libraries and library[3:4] == "0" and library not in home.sources
    is_in_aleph = "SYS" in record or aleph_number(record.control("001"), config)
    return plain_id(number.value) if is_bibliographic and is_in_aleph and number.value.isdigit() else ""


def _relation(position: int, field: Field, record: PublicRecord) -> str:
    if field.tag in SERIES_TAGS:
        return "760"
    if field.tag == "777" and (meaning := _ITEM_RELATIONS.get(field.first("4"))):
        return meaning
    if field.tag in _BINDING_TAGS and work_relationship(field.first("i"), field.first("4")) == _IS_BOUND_WITH:
        return BOUND_WITH
    relation = field.tag + field.ind2
    if relation == "7857":
        following = next((first_side(other) for other in record.fields[position + 1 :] if other), None)
        return MERGED_WITH if following and (following.tag, following.ind2) == ("785", "7") else relation
    return relation if relation in RELATIONS else field.tag


def _lkr(position: int, public_field: str, written: str, home: RecordSource, faults: list[Fault]) -> list[Link]:
    field = first_side(public_field)
    if not field.subfields:
        return []
    lkr_type, number = as_latin(field.first("a").upper()).strip(" ."), field.first("b").rstrip(".")
    if lkr_type not in LKR_RELATIONS:
        faults.append(Fault(Code.LKR_UNKNOWN_TYPE, "LKR", "type", {"type": field.first("a")}, position))
        return []
    if not (number.isascii() and number.isdigit() and number.strip("0")):
        faults.append(Fault(Code.LKR_MALFORMED, "LKR", "number" if number else "absent", {"number": number}, position))
        return []
    relation = LKR_RELATIONS[lkr_type]
    reason = field.first("r").replace(" ", "").replace("#", "")
    if relation in LINKING_TAGS and reason[:3] in LINKING_TAGS:
        # As `78002`, it has both indicators.
        relation = reason[:3] + reason[-1] if len(reason) > 3 and reason[:3] + reason[-1] in RELATIONS else reason[:3]
        # DN with 773 says that the other record has this one as its host.
        relation = "774" if (lkr_type, relation) == ("DN", "773") else relation
    library = as_latin(field.first("l").upper())
    source = _source_of(library, home)
    if source is not None and LKR_RELATIONS[lkr_type] in LINKING_TAGS and _holds_items(library, home):
        faults.append(Fault(Code.LKR_MALFORMED, "LKR", "library", {"type": lkr_type, "library": library}, position))
        return []
    kind = facts.ADMINISTRATIVE if lkr_type == "ITM" else facts.BIBLIOGRAPHIC
    key = system_key(library if source is None else source, kind, plain_id(number))
    numbers = ((key, f"{number} ({library})" if library else number, source is not None),)
    title = trim(field.first("m" if lkr_type == "DN" else "n"))
    enumeration = (field.first("y"), field.first("v"), field.first("i"))
    link = Link(position, "LKR", relation, written, numbers, title=title, lkr_type=lkr_type, enumeration=enumeration)
    return [_citing(link, public_field, [title]) if relation == "773" and lkr_type != "DN" else link]


def _holds_items(library: str, home: RecordSource) -> bool:
    """Whether an Aleph library is one of items, whose numbers are not always the bibliographic ones."""
    is_named_as_bibliographic = library in (*home.sources, *home.config.aleph_libraries[:1])
    return bool(_ITEM_LIBRARY.fullmatch(library)) and not is_named_as_bibliographic


def _source_of(library: str, home: RecordSource) -> str | None:
    """The source whose numbers an Aleph library holds; None if it is not in the input."""
    ours = home.config.aleph_libraries
    if not library:
        return home.source
    if library in home.sources or library in ours:
        return library if library in home.sources else ""
    # KPI50 holds the items of KPI01.
    if _ITEM_LIBRARY.fullmatch(library):
        related = [source for source in home.sources if source[:3] == library[:3]]
        if len(related) == 1 or any(own[:3] == library[:3] for own in ours):
            return related[0] if len(related) == 1 else ""
    return None if ours else home.source


def _with_bound_volumes(record: PublicRecord, links: list[Link]) -> list[Link]:
    """The links, with UP as "bound with" and not "part of" where a monograph also has an ITM."""
    if record.leader[7] != "m" or not any(link.lkr_type == "ITM" for link in links):
        return links
    return [
        link._replace(relation=BOUND_WITH) if (link.lkr_type, link.relation) == ("UP", "773") else link
        for link in links
    ]


def _of_attached_record(record: PublicRecord, links: list[Link], home: RecordSource) -> list[Link]:
    links = [link for link in links if link.relation in (HOLDINGS_OF, SHARES_ITEM)]
    owner = record.control("004").strip()
    if not owner or any(link.relation == HOLDINGS_OF for link in links):
        return links
    # A 004 often keeps the number of an earlier system, which is no fault.
    numbers = tuple((*_looked_up(number, owner, record, home)[:2], False) for number in read_numbers(owner)[0])
    return [*links, Link(record.position("004"), "004", HOLDINGS_OF, owner, numbers)]
