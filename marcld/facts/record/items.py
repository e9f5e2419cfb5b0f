"""Item fields. Only the subfields named here are published: the rest hold prices, vendors and loans."""

from typing import NamedTuple

from marcld.facts.record.field import Field, PublicRecord, field_key, sides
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


ITEM_CODES = {
    "852": ItemCodes("a", "bc", "khijlm", "p", "", "3t", "zx", "u"),
    "952": ItemCodes("a", "c8", "o", "p", "i", "ht", "zx", "u", "egv"),
    "Z30": ItemCodes("1", "2", "3", "5", "", "h"),
    "090": ItemCodes(shelf_mark="ab"),
}


def is_item(field: Field) -> bool:
    if field.tag != "952":
        return bool(field.subfields)
    # Outside Koha, 952 holds anything. A withdrawn copy is not to be had.
    return bool(field.all("op9y")) and len(field.subfields) > 1 and field.first("0") in ("", "0")


def item_name(public_field: str) -> str:
    return f"item-{field_key(public_field)}"


def has_copies(record: PublicRecord) -> bool:
    """With item fields, a 090 is only their shelf mark, and no further copy."""
    tags = record.by_tag
    return (
        "852" in tags or "952" in tags or "Z30" in tags or (("LKR" in tags or "777" in tags) and _borrows_item(record))
    )


def _borrows_item(record: PublicRecord) -> bool:
    if "LKR" in record.by_tag and any(field.first("a").upper() == "ITM" for field in record.all("LKR")):
        return True
    return any(link in record.by_tag.get("777", "") for link in (BOUND_WITH_URI, SHARES_ITEM_URI))


def item_outlines(record: PublicRecord) -> tuple[tuple[str, str, str, str], ...]:
    if has_copies(record):
        tags: tuple[str, ...] = ("852", "952", "Z30")
    elif record.profile == "ua" and "090" in record.by_tag:
        tags = ("090",)
    else:
        return ()
    found = [(public_field, sides(public_field)[0]) for public_field in record.fields if public_field.startswith(tags)]
    return tuple({_outline(public_field, field): None for public_field, field in found if is_item(field)})


def item_barcodes(record: PublicRecord) -> tuple[tuple[str, str], ...]:
    if not has_copies(record):
        return ()
    found = [(field, sides(field)[0]) for field in record.fields if field.startswith(("852", "952", "Z30"))]
    barcodes = [(field, item.first(ITEM_CODES[item.tag].barcode)) for field, item in found if is_item(item)]
    return tuple([(item_name(field), barcode) for field, barcode in barcodes if barcode])


def _outline(public_field: str, field: Field) -> tuple[str, str, str, str]:
    """Aleph's export gives year, volume and issue in $i, $a and $b, or only as words in $h."""
    words = field.join(ITEM_CODES[field.tag].enumeration[:1])
    if field.tag != "Z30":
        return item_name(public_field), words, words, words
    return item_name(public_field), field.first("i") or words, field.first("a") or words, field.first("b") or words
