"""What kind of thing a record describes, from its leader and coded fields."""

from functools import lru_cache

from marcld.facts.record.field import PublicRecord, sides
from marcld.vocab.codes import type_code

CONTENT_OF_TYPE = {
    "a": "txt", "t": "txt", "c": "ntm", "d": "ntm", "e": "cri", "f": "cri", "g": "tdi", "i": "spw", "j": "prm",
    "k": "sti", "m": "cop", "r": "tdf", "o": "txt", "p": "txt",
}  # fmt: skip
_LAYOUTS = {
    "c": "music", "d": "music", "i": "music", "j": "music", "e": "map", "f": "map", "g": "visual", "k": "visual",
    "o": "visual", "r": "visual", "m": "computer", "p": "mixed",
}  # fmt: skip


def layout_of(leader: str) -> str:
    """Which definition of 008/18-34 holds."""
    return _LAYOUTS.get(leader[6]) or ("serial" if leader[6] == "a" and leader[7] in "bis" else "book")


def is_online(record: PublicRecord) -> bool:
    at = 29 if record.leader[6] in "efgkor" else 23
    return (
        record.fixed[at : at + 1] in ("o", "s")
        or record.by_tag.get("007", "")[3:5] == "cr"
        or "\x1fbcr" in record.by_tag.get("338", "")
    )


def content_type(record: PublicRecord) -> str:
    """The main one. The leader decides, as only some records of one expression have a 336."""
    if record.leader[6] in "mopr" and "336" in record.by_tag:
        return _stated_content(record.by_tag["336"]) or CONTENT_OF_TYPE[record.leader[6]]
    return CONTENT_OF_TYPE.get(record.leader[6], "txt")


@lru_cache(100)
def _stated_content(public_field: str) -> str:
    field = sides(public_field)[0]
    return type_code("content", field.first("b"), field.first("a"))
