"""Lines that start a field, though not as their format spells it.

Taken for the rest of the field above, such a line would publish a private note, or fail to hide its record.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from marcld.model.privacy import Privacy, meant_tag
from marcld.model.record import RawField, is_control
from marcld.records.formats.base import indicators
from marcld.records.formats.typed_subfields import DELIMITER, subfields_of
from marcld.text.folding import with_zeros
from marcld.text.words import any_of

_DIGIT = "[0-9lIІOoОо]"
_BLANK = r"[#\\_^]"
_INDICATOR = r"[0-9#\\_^OoОо]"
# Two indicators that cannot be a number.
_WITH_BLANK = f"(?:{_BLANK}{_INDICATOR}|[0-9]{_BLANK})"
_SYSTEM_NUMBER = rf"(?:{_DIGIT}{{6,12}}\s+|[0-9]{{9}})"
_FIRST_CODE = re.compile(rf"{DELIMITER}[aаAА]")
_ANY_CODE = re.compile(rf"{DELIMITER}[^\W_]")

_LINE = re.compile(
    rf"""\W{{0,12}}?  (?P<number>{_SYSTEM_NUMBER})?
    (?P<tag> (?!(?:1[5-9]|20)[0-9]{{2}}\b)                     # not a year,
             [0-9]\ ?{_DIGIT}\ ?{_DIGIT} (?![-.,/][0-9]|[0-9]{{3}})  # nor the start of a longer number
           | [^\W\d_]\w\w (?![^\W\d]) )
    [^\w\#\\^$|‡ǂ]*+
    (?P<indicators> (?!L\b)[\w\#\\^]{{1,2}} (?=\s*+(?:L\s*+)?{DELIMITER}\w)
                  | {_INDICATOR}(?:\ ?{_INDICATOR})?(?!\w) | {_WITH_BLANK} | )
    \s*+ (?P<script>L(?:\s++|(?={DELIMITER})))?  (?P<text>.*)""",
    re.S | re.X,
)
_LOST_TAG = re.compile(
    rf"""[^$|‡ǂ]{{0,24}}? (?:{_WITH_BLANK}\s*+{_FIRST_CODE.pattern} | \sL\s++\$\$\w)       # what follows a tag
    | \W{{0,4}} (?:[0-9]{{2}}|[3-9][0-9]{{3}}) (?:\s++[0-9]{{1,2}})? \s*+{_FIRST_CODE.pattern}  # two digits, or four
    | \s*+=[0-9]{{2}}""",
    re.X,
)
# A word that follows a count. Before a capital, `с.` may be a village.
_UNIT = re.compile(rf"\s*{any_of('reading.unit')}\b(?!\W*[A-ZА-ЯІЇЄҐ])")
_OWN_TAG = re.compile(rf"\W*+{_SYSTEM_NUMBER}?\w{{0,3}}")
# A shelf mark such as `541 #2 $i` is text, so a field must show more than a number before a code.
_RUN_ON = re.compile(
    rf"""[0-9]{{9}}\s\w{{3}}[\w ]{{2}}\sL\s\$\$\w                                      # Aleph's
    | =\w{{3}}\s++[0-9\\]{{2}}\$\w                                                # MARCMaker's
    | \b(?:[0-9]{{3}}|[A-Z]{{3}}) (?:\s*+\#\#\s*+[$|‡ǂ]\w | (?:\s*+{_INDICATOR}){{0,2}}\s++[$|‡ǂ][aа])""",
    re.X,
)


class MistypedField(NamedTuple):
    """A line read as a field. Its tag is empty if it is plainly a field, but nobody can tell which."""

    tag: str
    indicators: str = ""
    text: str = ""

    @property
    def raw(self) -> RawField:
        return self.tag, self.text if is_control(self.tag) else self.indicators + subfields_of(self.tag, self.text)


def mistyped_field(line: str, privacy: Privacy) -> MistypedField | None:
    """The field that a line starts, if it is plainly one or would be private as one. None for a wrapped line."""
    match = _LINE.match(line)
    if match and _may_be_tag(match):
        signs = match["indicators"].replace(" ", "")
        signs = with_zeros(signs) if len(signs) == 1 else signs
        field = MistypedField(meant_tag(match["tag"].replace(" ", "")), indicators(signs), match["text"].strip())
        if field.tag.isascii() and (_is_plainly_a_field(match) or privacy.concerns(*field.raw)):
            return field
    return MistypedField("") if _LOST_TAG.match(line) else None


def may_start_field(line: str) -> bool:
    """Whether a line could be a mistyped field under some configuration."""
    match = _LINE.match(line)
    return bool(match and _may_be_tag(match))


def parted(line: str, privacy: Privacy) -> list[str]:
    """A line, cut before each private field that a lost line break ran into it."""
    own_tag = _OWN_TAG.match(line)
    starts = [match.start() for match in _RUN_ON.finditer(line, own_tag.end() if own_tag else 0)]
    if not starts:
        return [line]
    fields = [(start, mistyped_field(line[start:end], privacy)) for start, end in pairwise([*starts, len(line)])]
    cuts = [start for start, field in fields if field and field.tag and privacy.concerns(*field.raw)]
    return [line[start:end] for start, end in pairwise([0, *cuts, len(line)])]


def _may_be_tag(match: re.Match[str]) -> bool:
    """Whether a line's first three signs are neither a short word nor a count, as in `591 с. тексту`."""
    if match["tag"][0].isdigit():
        return not _UNIT.match(match.string, match.end("tag"))
    return match["tag"].isupper() or bool(_FIRST_CODE.match(match["text"]))


def _is_plainly_a_field(match: re.Match[str]) -> bool:
    tag, signs, text = match["tag"], match["indicators"], match["text"]
    if match["number"] and match["script"]:
        return True
    if not tag[0].isdigit():
        return bool(re.fullmatch(_WITH_BLANK, signs) and _ANY_CODE.match(text))
    # Two digits may end a longer number, and only local fields have two letters for indicators.
    has_indicators = len(signs) >= 2 and not signs.isdigit() and ("9" in tag[:2] or not signs.isalpha())
    return bool((_ANY_CODE if has_indicators else _FIRST_CODE).match(text))
