"""The one list of what is private: fields, subfields, items and whole records.

The readers ask it, so that a mistyped private line joins no other field, and it is applied before any rule runs.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import product
from string import digits
from typing import NamedTuple

from marcld.model.config import Config, MarkRule
from marcld.model.facts import DELETED, LIVE, SUPPRESSED
from marcld.model.record import SUBFIELD, RawField, Record, indicators_of, is_control, subfield_values
from marcld.text.folding import as_digits, as_latin, as_small_code

WITHHELD_FIELDS = ("CAT", "591")
# The indicators that make a note private. A 0 in the second place, which these tags do not define, has slipped.
PRIVATE_BY_INDICATORS = {
    "541": re.compile("(?!1)"),
    **dict.fromkeys(("542", "561", "583", "590"), re.compile("0|[^1]0")),
}
WITHHELD_SUBFIELDS = {
    "020": "c", "024": "c", "037": "c", "365": "b", "541": "h", "583": "x",
    "852": "x", "856": "klx", "866": "x", "867": "x", "868": "x",
    "876": "cex", "877": "cex", "878": "cex", "952": "egvx",
}  # fmt: skip
# In the authority record of a living person: a 400 with another surname, a 500 of another person, and all the rest.
WITHHELD_OF_THE_LIVING = ("400", "500", "368", "370", "373", "678")
# Whoever has no date of death, and may have been born after this year, counts as living.
LAST_BIRTH_OF_THE_DEAD = 1915
ITEM_TAGS = ("852", "952", "Z30")

# Any value of a flag but those that say no.
_IS_SET = re.compile("(?!(?:0|N|NO|FALSE)$).+")


class Mark(NamedTuple):
    """A subfield's value that hides the record or the item. Patterns are matched with capitals in Latin letters."""

    tag: str
    code: str
    value: re.Pattern[str]
    state: str = SUPPRESSED
    indicators: str = ""

    @classmethod
    def configured(cls, tag: str, code: str, value: str) -> "Mark":
        return cls(meant_tag(tag), code, re.compile(re.escape(as_latin(value.upper()))))

    def is_on(self, tag: str, content: str) -> bool:
        if tag != self.tag or not indicators_of(content).lower().startswith(self.indicators):
            return False
        values = [content] if is_control(tag) else subfield_values(content, self.code)
        return any(self.value.fullmatch(as_latin(value.strip().upper())) for value in values)


RECORD_MARKS = (
    Mark("STA", "a", re.compile("DELETED"), DELETED),
    Mark("DEL", "a", re.compile("Y"), DELETED),
    Mark("STA", "a", re.compile("SUPPRESS.*")),
    # Koha hides a record for any value but 0.
    Mark("942", "n", _IS_SET),
    # FOLIO's "suppress from discovery".
    Mark("999", "t", _IS_SET, indicators="ff"),
)


def meant_tag(written: str) -> str:
    """A tag in capitals, with digits for the letters that were typed in their place: `5Ol` is 501."""
    tag = as_latin(written.upper())
    return as_digits(tag) if re.fullmatch("(?=.*[0-9])[0-9OILX]{3}", tag) else tag


def names_matching(name: str) -> Iterator[str]:
    """The tags or subfields that a name in `withhold` stands for. An X in its tag is any digit."""
    written, sign, code = name.partition("$")
    for tag in map("".join, product(*[digits + "X" if letter == "X" else letter for letter in meant_tag(written)])):
        yield tag + sign + (code.lower() if tag.isdigit() and tag != written else code)


def withheld_by_default() -> set[str]:
    """The names that `publish` can let in."""
    subfields = {f"{tag}${code}" for tag, codes in WITHHELD_SUBFIELDS.items() for code in codes}
    return {*WITHHELD_FIELDS, *PRIVATE_BY_INDICATORS, *subfields}


class Privacy:
    """What one configuration keeps out."""

    def __init__(self, config: Config) -> None:
        defaults = withheld_by_default() - set(config.publish)
        self._by_indicators = {tag: found for tag, found in PRIVATE_BY_INDICATORS.items() if tag in defaults}
        configured = {name for pattern in config.withhold for name in names_matching(pattern)}
        # Tags and subfields that stay out whatever they hold.
        self.withheld = defaults - self._by_indicators.keys() | configured
        codes: dict[str, str] = {}
        for tag, _, code in sorted(name.partition("$") for name in self.withheld if "$" in name):
            codes[tag] = codes.get(tag, "") + code
        self._subfields = {tag: _subfields_pattern(found) for tag, found in codes.items()}
        self._marks = {rule: Mark.configured(*rule) for rule in config.suppressed_when + config.items_hidden_when}
        self._record_marks = RECORD_MARKS + tuple(self._marks[rule] for rule in config.suppressed_when)
        self._item_marks = [self._marks[rule] for rule in config.items_hidden_when]
        self._item_tags = {*ITEM_TAGS, *(mark.tag for mark in self._item_marks)}
        self._items_hide_record = bool(self._item_marks) and config.hidden_items_hide_record
        # The fields that may lose something. 090 is the shelf mark of the items.
        whole = [name for name in self.withheld if "$" not in name]
        self.tags = frozenset([*whole, *self._by_indicators, *codes, *self._item_tags, "090"])
        self._marking_tags = frozenset(mark.tag for mark in self._record_marks)

    def public_content(self, tag: str, content: str) -> str:
        """A field's content without its private subfields. Empty if the whole field is withheld."""
        marked = self._by_indicators.get(tag)
        if tag in self.withheld or (marked and marked.match(indicators_of(content))):
            return ""
        if self._item_marks and self._is_hidden_item(tag, content):
            return ""
        private = self._subfields.get(tag)
        return private.sub("", content) if private else content

    def state_of(self, fields: list[RawField]) -> str:
        """What its fields make a record: live, suppressed or deleted."""
        tags, marks = self._marking_tags, self._record_marks
        states = {mark.state for tag, content in fields if tag in tags for mark in marks if mark.is_on(tag, content)}
        if DELETED in states:
            return DELETED
        return SUPPRESSED if states or (self._items_hide_record and self.hides_every_item(fields)) else LIVE

    def hides_every_item(self, fields: Iterable[RawField]) -> bool:
        """Whether a record has items, and none that may be shown."""
        items = [field for field in fields if field[0] in self._item_tags] if self._item_marks else []
        return bool(items) and all(self._is_hidden_item(*item) for item in items)

    def rules_matching(self, records: Iterable[Record]) -> set[MarkRule]:
        """The configured marks that any of the records has."""
        tags = {mark.tag for mark in self._marks.values()}
        forms = (form for one in records for form in ((one, one.typed) if one.unimarc else (one,)))
        fields = [field for record in forms for field in record.fields if field[0] in tags] if tags else []
        return {rule for rule, mark in self._marks.items() if any(mark.is_on(*field) for field in fields)}

    def concerns(self, tag: str, content: str) -> bool:
        """Whether any of a field is private, or it hides its record."""
        return self.public_content(tag, content) != content or self.state_of([(tag, content)]) != LIVE

    def _is_hidden_item(self, tag: str, content: str) -> bool:
        return any(mark.is_on(tag, content) for mark in self._item_marks)


def _subfields_pattern(codes: str) -> re.Pattern[str]:
    """The subfields with these codes, also where the delimiter was typed as text: `$x`, `|x` or `$ x`."""
    look_alikes = "".join(letter for letter in map(chr, range(0x430, 0x460)) if as_small_code(letter) in codes)
    signs, code = "$|‡ǂ", f"(?i:[{codes}{look_alikes}])"
    # In an address, the sign follows no space, and more of the address follows the letter.
    typed = rf"(?<= )[{signs}]{{1,2}}(?:{code}| {code} )|(?<=[{signs}])[{signs}]?{code}(?![A-Za-z=&/_%|.-])"
    # With the first character ahead of the look behind, a search skips to where a match can start.
    return re.compile(f"[{SUBFIELD} {signs}](?:(?<={SUBFIELD})[{codes}]|{typed})[^{SUBFIELD}]*")


privacy = lru_cache(8)(Privacy)
