"""The codes of 006, 007 and 008/18-37. What each means is in `vocab/data/fixed_codes.tsv`."""

from functools import cache
from typing import NamedTuple

from marcld.facts.record.field import Field, PublicRecord
from marcld.facts.record.material import layout_of
from marcld.mapping.patterns import labelled
from marcld.mapping.rules import handles, handles_record
from marcld.mapping.sink import INSTANCE, WORK, Sink, reusing_lines
from marcld.vocab.codes import is_language
from marcld.vocab.namespaces import BF, LANGUAGES, MADS, lc_vocabulary, term
from marcld.vocab.tables import table

_FIRST_OF_MATERIAL = 18
# Each of these fields states its property better than a code can.
_IN_WORDS = {"337": BF.media, "338": BF.carrier}
_MEDIA_AND_CARRIER = tuple(_IN_WORDS.values())


class _Meaning(NamedTuple):
    """What one code says."""

    on: str
    predicate: str
    vocabulary: str
    value: str
    genre_number: str


def stated_in_words(record: PublicRecord) -> tuple[str, ...]:
    return tuple([predicate for tag, predicate in _IN_WORDS.items() if tag in record])


@handles_record("008")
def fixed_data(record: PublicRecord, sink: Sink) -> None:
    stated = stated_in_words(record) if record.control("007")[:1] in ("", "t") else _MEDIA_AND_CARRIER
    _describe(sink, layout_of(record.leader), record.fixed[_FIRST_OF_MATERIAL:35], _FIRST_OF_MATERIAL, stated)
    if is_language(language := record.fixed[35:38].lower()):
        sink.add(WORK, BF.language, LANGUAGES[language])


@handles("006")
def further_material(field: Field, sink: Sink) -> None:
    """A 006 repeats 008/18-34 for a further kind of material."""
    kind = field.content[:1].replace("s", "as").ljust(2, "m")
    if kind[0].isalpha():
        _describe(sink, layout_of(f"      {kind}"), field.content[1:18], _FIRST_OF_MATERIAL, _MEDIA_AND_CARRIER)


@handles("007", context=stated_in_words)
def physical_description(field: Field, sink: Sink) -> None:
    _describe(sink, f"007{field.content[:1]}", field.content.rstrip(), 0, field.context)


@reusing_lines
def _describe(sink: Sink, material: str, codes: str, first_position: int, stated: tuple[str, ...]) -> None:
    meanings = _meanings()
    for position, code in enumerate(codes.replace(" ", "#"), first_position):
        for meaning in meanings.get((material, position, code), ()):
            if meaning.predicate not in stated:
                _state(sink, meaning)


def _state(sink: Sink, meaning: _Meaning) -> None:
    node, predicate, vocabulary, value, number = meaning
    if vocabulary == "literal":
        sink.text(node, predicate, value)
    elif vocabulary == "genre":
        genre = labelled(sink, node, predicate, f"genre{number or value}", value, BF.GenreForm)
        if number:
            sink.add(genre, MADS.isIdentifiedByAuthority, f"<http://id.loc.gov/authorities/genreForms/gf{number}>")
    else:
        if predicate == BF.relief:
            node = sink.node(node, BF.cartographicAttributes, "cartographic", BF.Cartographic)
        sink.add(node, predicate, lc_vocabulary(vocabulary)[value])


@cache
def _meanings() -> dict[tuple[str, int, str], list[_Meaning]]:
    """The meanings of each material, position and code."""
    found: dict[tuple[str, int, str], list[_Meaning]] = {}
    for materials, first, last, on, name, vocabulary, code, value, number in table("fixed_codes"):
        meaning = _Meaning(WORK if on == "work" else INSTANCE, term(name), vocabulary, value, number.strip("-"))
        for material in materials.split():
            for position in range(int(first), int(last) + 1):
                found.setdefault((material, position, code), []).append(meaning)
    return found
