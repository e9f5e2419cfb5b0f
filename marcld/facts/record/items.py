"""Item fields. Only the subfields named here are published: the rest hold prices, vendors and loans."""

from typing import NamedTuple

from marcld.facts.record.field import Field, PublicRecord, field_key, first_side
from marcld.model.privacy import ITEM_TAGS
from marcld.vocab.relations import BOUND_WITH_URI, SHARES_ITEM_URI


class ItemCodes(NamedTuple):
    holder: str = ""
    sublocation: str = ""
    shelf_mark: str = ""
    barcode: str = ""
    inventory: str = ""
    enumeration: str = ""
    notes: str = ""
    address: str = ""
    # Published only when the configuration lets them in.
    terms: str = ""
    copy_number: str = ""


# Pieces of the holdings that an 852 describes: of the main run, of its supplements and of its indexes.
PIECE_TAGS = ("876", "877", "878")
HOLDINGS_TAGS = ("866", "867", "868")
ITEM_CODES = {
    "852": ItemCodes("a", "bc", "khijlm", "p", "", "3", "zx", "u", copy_number="t"),
    "952": ItemCodes("a", "c8", "o", "p", "i", "h", "zx", "u", "egv", "t"),
    "Z30": ItemCodes("1", "2", "3", "5", "", "h"),
    "090": ItemCodes(shelf_mark="ab"),
    **dict.fromkeys(PIECE_TAGS, ItemCodes(barcode="p", enumeration="3", notes="zx", terms="ce", copy_number="t")),
}


def is_item(field: Field) -> bool:
    if field.tag != "952":
        return bool(field.subfields)
    # Outside Koha, 952 holds anything. A withdrawn copy is not to be had.
    return bool(field.all("op9y")) and len(field.subfields) > 1 and field.first("0") in ("", "0")


def item_name(public_field: str) -> str:
    return f"item-{field_key(public_field)}"


def has_copies(record: PublicRecord) -> bool:
    """Whether a record has item fields or borrows an item. Its 090 is then only a shelf mark, and no further copy."""
    return (
        record.has_any(*ITEM_TAGS)
        or "ITM" in map(str.upper, record.texts("LKRa"))
        or any(link in record.field("777") for link in (BOUND_WITH_URI, SHARES_ITEM_URI))
    )


def _items(record: PublicRecord, *tags: str) -> list[tuple[str, Field]]:
    """The name and the field of each item."""
    return [(item_name(field), item) for field in record.fields_with(*tags) if is_item(item := first_side(field))]


def item_outlines(record: PublicRecord) -> tuple[tuple[str, str, str, str], ...]:
    if not record.has_any("090", *ITEM_TAGS):
        return ()
    tags = ("090",) if record.profile == "ua" and not has_copies(record) else ITEM_TAGS
    return tuple({_outline(name, item): None for name, item in _items(record, *tags)})


def item_barcodes(record: PublicRecord) -> tuple[tuple[str, str], ...]:
    items = _items(record, *ITEM_TAGS)
    return tuple((name, barcode) for name, item in items if (barcode := item.first(ITEM_CODES[item.tag].barcode)))


def _outline(name: str, field: Field) -> tuple[str, str, str, str]:
    """An item's name, year, volume and issue. Aleph's export gives them in $i, $a and $b, or as words in $h."""
    words = field.join(ITEM_CODES[field.tag].enumeration)
    if field.tag != "Z30":
        return name, words, words, words
    return name, field.first("i") or words, field.first("a") or words, field.first("b") or words
