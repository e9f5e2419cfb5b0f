"""Towns in imprints, under their abbreviations and their other names: `К.` is Київ and Киев, and no other town."""

import re
from functools import cache

from marcld.text.folding import loose
from marcld.text.words import word_table

_BETWEEN_PLACES = re.compile(r"[;,:]| [-–—] |(?<=\.)[-–—]|[–—]")
_AND_OTHERS = re.compile(r"(?<=\S) ?\[[^\]]*\]")


@cache
def _towns() -> dict[str, frozenset[str]]:
    towns: dict[str, frozenset[str]] = {}
    for town, forms in word_table("place").items():
        for form in map(loose, (town, *forms)):
            towns[form] = towns.get(form, frozenset()) | {loose(town)}
    return towns


def places_in(text: str) -> list[str]:
    """Each place of a statement such as `К. ; Львів`, in its loose form."""
    return [place for part in _BETWEEN_PLACES.split(_AND_OTHERS.sub("", text)) if (place := loose(part))]


def towns_named(place: str) -> frozenset[str]:
    """The listed towns that a loose place may be. `Л.` may be Львів or Ленинград."""
    return _towns().get(place, frozenset())


def is_known_place(text: str) -> bool:
    return any(map(towns_named, places_in(text)[:1]))


def full_place(text: str) -> str:
    """The town that an abbreviation stands for, if it can be only one. Any other text stays as it is."""
    towns = [town for town, forms in word_table("place").items() if text.endswith(".") and text in forms]
    return towns[0] if len(towns) == 1 else text
