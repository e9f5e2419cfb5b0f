"""Where a copy is: 856, the holdings in 866-868, and the item fields 852, 876-878, Koha's 952 and Aleph's Z30."""

import re
from functools import lru_cache

from marcld.facts.record.field import Field, PublicRecord, field_key, first_side
from marcld.facts.record.items import ITEM_CODES, PIECE_TAGS, has_copies, is_item
from marcld.facts.record.material import is_online
from marcld.mapping.patterns import identifier, labelled, locators, note
from marcld.mapping.rules import handles
from marcld.mapping.sink import INSTANCE, WORK, Sink, dependent
from marcld.text.folding import loose
from marcld.text.punctuation import trim, trim_separator
from marcld.text.words import any_of, word_set
from marcld.vocab.namespaces import BF, MARCLD

_HOLDINGS = {"866": MARCLD.Holdings, "867": MARCLD.SupplementHoldings, "868": MARCLD.IndexHoldings}
_ABOUT = re.compile(rf"\b{any_of('address.about', form=loose)}\b")
_WHOLE = re.compile(rf"\b{any_of('address.whole', form=loose)}\b")
_CONTENTS_ADDRESS = re.compile(r"loc\.gov/catdir/|d-nb\.info/[0-9X]+/04$")


@handles("856", context=is_online)
def electronic_location(field: Field, sink: Sink) -> None:
    addresses = field.all("u")
    if not addresses:
        note(sink, INSTANCE, "location", field.join("3az"))
        return
    if field.ind2 in "234" or _leads_to_part(field):
        node = sink.node(INSTANCE, BF.supplementaryContent, "online", BF.SupplementaryContent)
    elif field.context:
        node = INSTANCE
    else:
        node = sink.node(WORK, BF.hasInstance, "online", BF.Instance, BF.Electronic)
        sink.add(node, BF.instanceOf, WORK)
    locators(sink, node, addresses)
    # $k, $l and $x are here only if the configuration has let them in.
    for at, text in enumerate(field.all("3klxyz")):
        note(sink, node, f"note{at}", trim(text))


def _leads_to_part(field: Field) -> bool:
    """Whether an 856 leads to the contents, a cover or the like, whatever its indicator says."""
    said = _labels_name_a_part(tuple(field.all("3yz")))
    return all(map(_CONTENTS_ADDRESS.search, field.all("u"))) if said is None else said


@lru_cache(1000)
def _labels_name_a_part(written: tuple[str, ...]) -> bool | None:
    """None where they name neither a part nor the whole."""
    labels = list(map(loose, written))
    if any(map(_WHOLE.search, labels)):
        return False
    bare = [" ".join([word for word in label.split() if word not in word_set("address.filler")]) for label in labels]
    return any(map(_ABOUT.search, labels)) or not word_set("address.part").isdisjoint(bare) or None


@handles(*_HOLDINGS)
def holdings_statement(field: Field, sink: Sink) -> None:
    text = trim_separator(field.join("a") or field.join("z"))
    if node := note(sink, INSTANCE, "holdings", text, _HOLDINGS[field.tag]):
        note(sink, node, "note", field.join("zx" if field.first("a") else "x"))


def _locations(record: PublicRecord) -> tuple[tuple[str, str], ...]:
    """Each 876-878 that an 852 holds, with that 852: the one with its $8, or the only one."""
    places = {_link_number(field): field for field in record.fields_with("852")}
    only = record.field("852") if record.tags.count("852") == 1 else ""
    is_numbered = any(places)
    links = [(field, _link_number(field)) for field in record.fields_with(*PIECE_TAGS)]
    return tuple((field, places.get(link, "") if link and is_numbered else only) for field, link in links)


def _link_number(public_field: str) -> str:
    return first_side(public_field).first("8").partition(".")[0]


@handles(*PIECE_TAGS, context=_locations)
def piece(field: Field, sink: Sink) -> None:
    """One piece of the holdings at an 852. The first is that field's item, and the others stand beside it."""
    location = next(place for own, place in field.context if own == sink.public_field)
    may_be_hidden = not location and any(tag == "852" for tag, _, _ in sink.config.items_hidden_when)
    if may_be_hidden or not field.all("ap3"):
        return
    place = first_side(location) if location else None
    first = next(own for own, other in field.context if other == location)
    if place and is_item(place) and first == sink.public_field and place.first("p") in ("", field.first("p")):
        _describe_item(field, sink, dependent(INSTANCE, "item", field_key(location)))
        return
    item = _item(sink)
    _describe_item(field, sink, item)
    if place:
        place.subfields = [subfield for subfield in place.subfields if subfield[0] not in "p3t"]
        _describe_item(place, sink, item)


@handles("852", "952", "Z30")
def copy(field: Field, sink: Sink) -> None:
    if is_item(field):
        _describe_item(field, sink, _item(sink))


def _item(sink: Sink) -> str:
    item = sink.node(INSTANCE, BF.hasItem, "item", BF.Item)
    sink.add(item, BF.itemOf, INSTANCE)
    return item


def _describe_item(field: Field, sink: Sink, item: str) -> None:
    codes = ITEM_CODES[field.tag]
    labelled(sink, item, BF.heldBy, "holder", field.join(codes.holder), BF.Agent)
    labelled(sink, item, BF.sublocation, "place", field.join(codes.sublocation), BF.Sublocation)
    labelled(sink, item, BF.shelfMark, "shelf", field.join(codes.shelf_mark), BF.ShelfMark)
    identifier(sink, item, "barcode", BF.Barcode, field.join(codes.barcode))
    identifier(sink, item, "inventory", BF.AccessionNumber, field.join(codes.inventory))
    sink.value(item, MARCLD.copyNumber, field.join(codes.copy_number))
    # Without a description, Aleph's item may still have its year, volume and issue.
    held = field.join(codes.enumeration) or (
        ", ".join(filter(None, map(field.first, "iab"))) if field.tag == "Z30" else ""
    )
    labelled(sink, item, BF.enumerationAndChronology, "part", held, BF.EnumerationAndChronology)
    note(sink, item, "note", field.join(codes.notes))
    labelled(sink, item, BF.immediateAcquisition, "terms", field.join(codes.terms), BF.ImmediateAcquisition)
    locators(sink, item, field.all(codes.address))


@handles("090", context=has_copies, profile="ua")
def shelf_mark(field: Field, sink: Sink) -> None:
    if field.context:
        labelled(sink, INSTANCE, BF.identifiedBy, "shelf", field.join("ab"), BF.ShelfMark)
    else:
        copy(field, sink)
