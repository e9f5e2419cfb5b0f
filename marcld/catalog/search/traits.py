"""What a record is narrowed, ranked and sorted by, and how each value is written as a number."""

from collections.abc import Iterable, Iterator

from marcld.catalog.search.codes import main_digits, udc_classes
from marcld.facts.headings.uniform_titles import filing_title, non_filing
from marcld.facts.record.field import PublicRecord, tag_of
from marcld.facts.record.material import layout_of, record_type
from marcld.model.cards import Card
from marcld.store.search import entry_id
from marcld.store.traits import Trait
from marcld.text.alphabet import alphabetical
from marcld.text.folding import loose
from marcld.text.words import word_set
from marcld.vocab.scripts import script_of

KINDS = ("book", "article", "serial", "thesis", "map", "score", "sound", "film", "image", "software", "object", "mixed")
# A UDC class is a number in base 11, with 0 for each digit that it lacks. Those below one class are then a range.
UDC_DIGITS, UDC_BASE = 15, 11

_FILING_LETTERS = 48
_ONE_MORE = str.maketrans("0123456789", "123456789a")


def language_value(code: str) -> int:
    return int.from_bytes(code.encode()[:7])


def language_code(value: int) -> str:
    return value.to_bytes(7).lstrip(b"\0").decode(errors="replace")


def udc_value(digits: str) -> int:
    return int(digits[:UDC_DIGITS].translate(_ONE_MORE).ljust(UDC_DIGITS, "0"), UDC_BASE)


def kind_of(record: PublicRecord, card: Card) -> str:
    if card.material != "book":
        return card.material
    if (category := record_type(record.leader).category) != "text":
        return category if category in KINDS else card.material
    is_coded = layout_of(record.leader) == "book" and "m" in record.fixed[24:28]
    subtitle = loose(record.text("245b")).split()
    return "thesis" if is_coded or "502" in record or not word_set("search.thesis").isdisjoint(subtitle) else "book"


def filing_key(title: str, skipped: int = 0) -> str:
    return alphabetical(filing_title(title, skipped)[:_FILING_LETTERS])


def record_filing_key(record: PublicRecord, card: Card) -> str:
    """By the title that a list shows first, which is the one in the book's own script."""
    sides = record.sides("245")
    side = min(sides, key=lambda one: script_of(one.join("a")) == "Latn") if len(sides) > 1 else next(iter(sides), None)
    return filing_key(side.join("abnp"), non_filing(side.ind2)) if side else filing_key(card.label)


def record_traits(record: PublicRecord, card: Card, headings: Iterable[tuple[str, str]]) -> Iterator[tuple[Trait, int]]:
    """`headings` are public fields, each with the path that it names."""
    yield Trait.WORK, entry_id(f"hub/{card.work}")
    yield Trait.KIND, KINDS.index(kind_of(record, card))
    yield from ((Trait.LANGUAGE, language_value(code)) for code in card.languages)
    for number in record.texts("080a"):
        yield from ((Trait.UDC, udc_value(main_digits(found))) for found in udc_classes(number))
    for field, path in headings:
        tag = tag_of(field)
        if tag[0] == "6" or path.startswith("subject/"):
            yield Trait.SUBJECT, entry_id(path)
        elif path.startswith("agent/"):
            yield Trait.AGENT, entry_id(path)
            if tag[0] == "1":
                yield Trait.CREATOR, entry_id(path)
