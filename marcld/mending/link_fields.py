"""The standard linking field that says what an LKR says."""

from marcld.facts.record.field import Field
from marcld.messages import say_in
from marcld.model.facts import Link
from marcld.model.record import RawField, join_subfields
from marcld.text.folding import loose
from marcld.vocab.relations import ANSWERING_INDICATOR, ITEM_URIS, RELATIONS

# What is written into records is in the language of the cataloguing, and not of the one who runs the command.
_LANGUAGES = {"ua": "uk", "none": "en"}
# Aleph shows the other side of these by itself, and Koha does not.
_OTHER_SIDES = {"774": "773", "787": "787"}


def answering_relation(relation: str) -> str:
    """What the target should say in return. Empty if nothing: a host does not list its parts."""
    return _OTHER_SIDES.get(relation) or RELATIONS[relation].answer + ANSWERING_INDICATOR.get(relation, "")


def related_parts(link: Link, profile: str) -> str:
    """The text for $g, such as `2019, no. 1, p. 5-19`."""
    lkr = Field("LKR", link.written)
    parts = [lkr.first("y")]
    for code in "vpik":
        number = lkr.first(code)
        parts.append(say_in(_LANGUAGES[profile], f"written.{code}", number=number) if number[:1].isdigit() else number)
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
        ("i", say_in(_LANGUAGES[profile], f"written.{relation}") if relation in ITEM_URIS else ""),
        ("t", title),
        ("g", parts),
        *(("n", text) for text in captions),
        *(("o", barcode) for barcode in barcodes),
        ("w", number),
        ("4", ITEM_URIS.get(relation, "")),
    ]
    tag, second = ("777", "8") if relation in ITEM_URIS else (relation[:3], relation[3:] or " ")
    return tag, join_subfields(("0" if is_shown else "1") + second, [pair for pair in subfields if pair[1]])
