"""The standard linking field that says what an LKR says."""

from marcld.facts.record.field import Field
from marcld.model.facts import Link
from marcld.model.record import RawField, join_subfields
from marcld.text.folding import loose
from marcld.vocab.relations import (
    ANSWERING_INDICATOR,
    BOUND_WITH,
    BOUND_WITH_URI,
    RELATIONS,
    SHARES_ITEM,
    SHARES_ITEM_URI,
)

# By profile: the captions of LKR's $v, $p, $i and $k, and the words for a shared item.
_CAPTIONS = {"ua": ("т.", "ч.", "№", "с."), "none": ("vol.", "pt.", "no.", "p.")}
_WORDS = {
    "ua": {BOUND_WITH: "В одній оправі з:", SHARES_ITEM: "Спільний примірник з:"},
    "none": {BOUND_WITH: "Bound with:", SHARES_ITEM: "Shares an item with:"},
}
_ITEM_URIS = {BOUND_WITH: BOUND_WITH_URI, SHARES_ITEM: SHARES_ITEM_URI}
# Aleph shows the other side of these by itself, and Koha does not.
_OTHER_SIDES = {"774": "773", "787": "787"}


def answering_relation(relation: str) -> str:
    """What the target should say in return. Empty if nothing: a host does not list its parts."""
    return _OTHER_SIDES.get(relation) or RELATIONS[relation].answer + ANSWERING_INDICATOR.get(relation, "")


def related_parts(link: Link, profile: str) -> str:
    """The text for $g, such as `2019, no. 1, p. 5-19`."""
    lkr = Field("LKR", link.written)
    numbered = zip(_CAPTIONS[profile], map(lkr.first, "vpik"), strict=True)
    parts = [lkr.first("y"), *(f"{caption} {text}" if text[:1].isdigit() else text for caption, text in numbered)]
    # With no numbers, the part's caption is all that says which part it is.
    return ", ".join(filter(None, parts)) or (lkr.first("m") if link.relation in ("773", "774") else "")


def linking_field(
    relation: str, link: Link, title: str, number: str, barcodes: list[str], profile: str, *, is_shown: bool = True
) -> RawField:
    """The field for a link's own `relation`, or the answering one, to the record with this `title` and `number`."""
    is_own = relation == link.relation
    parts = related_parts(link, profile) if is_own or relation == "773" else ""
    lkr = Field("LKR", link.written)
    said = {loose(title), loose(parts), ""}
    captions = [text for text in dict.fromkeys(lkr.all("nm")) if loose(text) not in said] if is_own else []
    subfields = [
        ("i", _WORDS[profile].get(relation, "")),
        ("t", title),
        ("g", parts),
        *(("n", text) for text in captions),
        *(("o", barcode) for barcode in barcodes),
        ("w", number),
        ("4", _ITEM_URIS.get(relation, "")),
    ]
    tag, second = ("777", "8") if relation in _ITEM_URIS else (relation[:3], relation[3:] or " ")
    return tag, join_subfields(("0" if is_shown else "1") + second, [pair for pair in subfields if pair[1]])
