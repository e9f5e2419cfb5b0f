"""What a record is of, in just enough detail to tell a corrected record from another one with the same number."""

from typing import NamedTuple

from marcld.facts.record.numbers import isbn_key
from marcld.model.facts import AUTHORITY, HOLDINGS
from marcld.model.record import RawField, subfield_values
from marcld.names.likeness import numbers_in, similarity
from marcld.text.folding import loose
from marcld.text.titles import title_keys
from marcld.text.years import first_year

_HEADINGS = ("100", "110", "111", "130", "147", "148", "150", "151", "155", "162", "180", "181", "182", "185")
_SEE_FROM = tuple(f"4{tag[1:]}" for tag in _HEADINGS)
PORTRAYING_TAGS = frozenset(("004", "020", "245", "246", "247", "250", "260", "264", "852", *_HEADINGS, *_SEE_FROM))

# Similarities, out of 100: a slip or two in a title, and more in what is often rewritten.
_SAME_TITLE, _SAME_DETAIL = 90, 75


class Portrait(NamedTuple):
    """Keys of a book's description, an authority's heading, or the place of holdings. Empty where unknown."""

    # In each script and romanisation.
    titles: tuple[str, ...]
    other_titles: tuple[str, ...] = ()
    # What must be equal: a volume, an authority's subdivisions, the record that holdings belong to.
    part: str = ""
    surnames: tuple[str, ...] = ()
    subtitle: str = ""
    edition: str = ""
    year: int | None = None
    isbns: frozenset[str] = frozenset()

    def is_plainly(self, other: "Portrait") -> bool:
        return (
            self._shares_a_title(other)
            and self.part == other.part
            and not self._has_another_creator(other)
            and not (self.subtitle and other.subtitle and not _are_alike(self.subtitle, other.subtitle, _SAME_DETAIL))
            and not (self.edition and other.edition and not _are_alike(self.edition, other.edition, _SAME_DETAIL))
            and not (self.year and other.year and self.year != other.year)
            and not (self.isbns and other.isbns and self.isbns.isdisjoint(other.isbns))
        )

    def is_plainly_not(self, other: "Portrait") -> bool:
        """A brief record that was overlaid with a full one is the same book, though little of it is left."""
        shorter, longer = sorted((self.titles[0], other.titles[0]), key=len)
        return self._has_another_creator(other) or not (self._shares_a_title(other) or longer.startswith(f"{shorter} "))

    def _shares_a_title(self, other: "Portrait") -> bool:
        if set(self.titles).intersection(other.other_titles) or set(other.titles).intersection(self.other_titles):
            return True
        return any(_are_alike(ours, theirs, _SAME_TITLE) for ours in self.titles for theirs in other.titles)

    def _has_another_creator(self, other: "Portrait") -> bool:
        pairs = [(ours, theirs) for ours in self.surnames for theirs in other.surnames]
        return bool(pairs) and not any(_are_alike(*pair, _SAME_DETAIL) for pair in pairs)


def portrait_of(kind: str, fields: tuple[RawField, ...]) -> Portrait:
    """The portrait of a record of this kind, from its fields that have `PORTRAYING_TAGS`."""

    def texts(codes: str, *tags: str) -> list[str]:
        return [" ".join(subfield_values(content, codes)) for tag, content in fields if tag in tags]

    def text(codes: str, *tags: str) -> str:
        return next(iter(texts(codes, *tags)), "")

    if kind == AUTHORITY:
        return Portrait(
            _keys(text("abt", *_HEADINGS)),
            _keys(*texts("abt", *_SEE_FROM)),
            part=loose(text("lnpvxyz", *_HEADINGS)),
            year=first_year(text("d", *_HEADINGS)),
        )
    if kind == HOLDINGS:
        owner = dict(fields).get("004", "").strip().lstrip("0")
        return Portrait(_keys(text("abc", "852"), owner), part=owner)
    return Portrait(
        _keys(text("a", "245")),
        _keys(*texts("a", "246", "247")),
        part=loose(text("np", "245")),
        surnames=tuple(key.split()[0] for key in _keys(text("a", "100", "110", "111"))),
        subtitle=loose(text("b", "245")),
        edition=loose(text("a", "250")),
        year=first_year(text("c", "260", "264")),
        isbns=frozenset(filter(None, map(isbn_key, texts("a", "020")))),
    )


def _keys(*titles: str) -> tuple[str, ...]:
    return tuple(key for title in titles for key in title_keys(title) if key)


def _are_alike(one: str, other: str, threshold: int) -> bool:
    return one == other or (numbers_in(one) == numbers_in(other) and similarity(one, other) >= threshold)
