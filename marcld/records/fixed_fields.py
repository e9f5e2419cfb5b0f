"""Brings a leader or an 008 of the wrong length back to its positions. What cannot be trusted is left out."""

import re

from marcld.model.findings import Fault
from marcld.model.record import RawField
from marcld.records.formats.base import repaired
from marcld.text.folding import as_small_code
from marcld.vocab.codes import is_language

_TYPE_OF_FORMAT = {
    "SE": "as", "CR": "as", "MP": "em", "MU": "cm", "VM": "gm", "CF": "mm", "MX": "pc", "AU": "z ", "HO": "x ",
}  # fmt: skip

_NOT_ASCII = re.compile("[^ -~]")
_STATUS_TYPE_LEVEL = re.compile("[acdnp][a-z][a-z ]")
_DATES_AND_PLACE = re.compile(r"([\d ]{0,8}?)([bcdeikmnpqrstu])([\du]{4}| {4})(?:([\du]{4}| {4})([a-z]{2}[a-z ])?)?")
_DATES_IN_PLACE = re.compile(r"[\d |]{6}[a-z |][\du |]{8}")
# Conference, festschrift, index, an undefined position, literary form and biography.
_BOOK_ENDING = re.compile(r"[01][01][01] [01a-z][ a-d]$")


def repair_leader(leader: str, fields: list[RawField], faults: list[Fault]) -> str:
    if len(leader) == 24 and leader.isascii() and leader[6].islower() and leader.isprintable():
        return leader
    # Records converted from the German MAB may keep its leader, whose `M2.0` would be read as a computer file.
    leader = "" if leader[6:10] == "M2.0" else leader
    text = _NOT_ASCII.sub(" ", as_small_code(leader))
    kind = _STATUS_TYPE_LEVEL.match(text, 5) or _STATUS_TYPE_LEVEL.search(text, 0, 10)
    if len(text) == 24 and text.strip() and (not kind or kind.start() == 5):
        if text != leader.lower():
            faults.append(repaired("LDR", "leader_characters", written=_NOT_ASCII.sub("?", leader)))
        return text
    format_code = next((content.strip().upper() for tag, content in fields if tag == "FMT"), "")
    if leader.strip():
        faults.append(repaired("LDR", "leader_length", length=str(len(leader))))
    elif format_code != "AD":
        faults.append(repaired("LDR", "no_leader"))
    start = text[kind.start() :][:5].ljust(5) if kind else f"n{_TYPE_OF_FORMAT.get(format_code, 'am')} a"
    # A lone letter there may belong to Leader/18 or to Leader/19.
    ending = re.search("(?!  [abc])(...)450[0 ]?$", text.rstrip())
    return f"00000{start}2200000{ending[1] if ending else '   '}4500"


def repair_008(content: str, leader: str, position: int, faults: list[Fault]) -> str:
    text = _NOT_ASCII.sub(" ", as_small_code(content))
    if not text.strip():
        return ""
    if len(text) == 40:
        faults.append(repaired("008", "008_characters", position))
        return text
    # Some systems drop the blanks at the end, or add more.
    is_in_place = is_language(text[35:38]) and bool(_DATES_IN_PLACE.match(text))
    if not (is_in_place and len(text.rstrip()) <= 40 < len(text)):
        faults.append(repaired("008", "008_length", position, length=str(len(text))))
    if is_in_place:
        return text.ljust(40)[:40]
    left = _DATES_AND_PLACE.match(text)
    start = "      |||||||||" + "|||"
    if left:
        entered = left[1] if len(left[1]) == 6 else ""
        start = f"{entered:6}{left[2]}{left[3]}{left[4] or '    '}{left[5] or '|||'}"
    rest = text[left.end() if left else 0 :]
    cut = next((len(rest) - back for back in (5, 3, 4) if is_language(rest[-back:][:3]) and len(rest) >= back), None)
    if cut is None:
        return start.ljust(40, "|")
    middle = "|" * 17
    if leader[6] in "at" and leader[7] in "acdm" and (ending := _BOOK_ENDING.search(rest[:cut])):
        # A book's 008 has a `2` in one place only: an offprint, in 008/24.
        middle = "||||||" + ("2" if "2" in rest[: ending.start()] else "|") + "||||" + ending[0]
    return f"{start}{middle}{rest[cut : cut + 3]}||"
