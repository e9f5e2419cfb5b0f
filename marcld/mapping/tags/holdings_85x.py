"""Where a copy is: 856, and the item fields 852, Koha's 952 and Aleph's Z30."""

from marcld.facts.record.field import Field
from marcld.facts.record.items import ITEM_CODES, has_copies, is_item
from marcld.facts.record.material import is_online
from marcld.mapping.patterns import identifier, labelled, locators, note, title
from marcld.mapping.rules import handles
from marcld.mapping.sink import INSTANCE, WORK, Sink
from marcld.text.punctuation import trim
from marcld.vocab.namespaces import BF


@handles("856", context=is_online)
def electronic_location(field: Field, sink: Sink) -> None:
    addresses = field.all("u")
    if not addresses:
        note(sink, INSTANCE, "location", field.join("3az"))
        return
    if field.ind2 in "234":
        node = sink.node(INSTANCE, BF.supplementaryContent, "online", BF.SupplementaryContent)
    elif field.context:
        node = INSTANCE
    else:
        node = sink.node(WORK, BF.hasInstance, "online", BF.Instance, BF.Electronic)
        sink.add(node, BF.instanceOf, WORK)
        title(sink, node, trim(field.first("3")))
    locators(sink, node, addresses)
    # $k, $l and $x are here only if the configuration has let them in.
    # Another instance has $3 as its title.
    for at, text in enumerate(field.all("3klxyz" if field.ind2 in "234" or field.context else "klxyz")):
        note(sink, node, f"note{at}", trim(text))


@handles("852", "952", "Z30")
def copy(field: Field, sink: Sink) -> None:
    if not is_item(field):
        return
    codes = ITEM_CODES[field.tag]
    item = sink.node(INSTANCE, BF.hasItem, "item", BF.Item)
    sink.add(item, BF.itemOf, INSTANCE)
    labelled(sink, item, BF.heldBy, "holder", field.join(codes.holder), BF.Agent)
    labelled(sink, item, BF.sublocation, "place", field.join(codes.sublocation), BF.Sublocation)
    labelled(sink, item, BF.shelfMark, "shelf", field.join(codes.shelf_mark), BF.ShelfMark)
    identifier(sink, item, "barcode", BF.Barcode, field.join(codes.barcode))
    identifier(sink, item, "inventory", BF.AccessionNumber, field.join(codes.inventory))
    labelled(
        sink, item, BF.enumerationAndChronology, "part", field.join(codes.enumeration), BF.EnumerationAndChronology
    )
    note(sink, item, "note", field.join(codes.notes))
    labelled(sink, item, BF.immediateAcquisition, "terms", field.join(codes.terms), BF.ImmediateAcquisition)
    locators(sink, item, field.all(codes.address))


@handles("090", context=has_copies, profile="ua")
def shelf_mark(field: Field, sink: Sink) -> None:
    if field.context:
        labelled(sink, INSTANCE, BF.identifiedBy, "shelf", field.join("ab"), BF.ShelfMark)
    else:
        copy(field, sink)
