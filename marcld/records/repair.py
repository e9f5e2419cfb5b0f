"""Repairs what has one plain meaning in a parsed record, and notes each repair as a fault."""

import re
import string
from unicodedata import normalize

from marcld.model import limits
from marcld.model.findings import Fault
from marcld.model.record import SUBFIELD, RawField, Record, is_control
from marcld.records.fixed_fields import repair_008, repair_leader
from marcld.records.formats.base import LAYOUT, Damage, repaired, too_many_fields
from marcld.records.formats.marc8 import without_escapes
from marcld.text.folding import as_small_code, is_cyrillic, with_zeros

# U+0088, U+0089, U+0098 and U+009C are non-filing marks, and stay.
_CONTROLS = "\x00-\x1e\x7f-\x87\x8a-\x97\x99-\x9b\x9d-\x9f\ud800-\udfff\ufffe\uffff"
_CONTROL = re.compile(f"[{_CONTROLS}]")
# Often a dash that lost half its bytes. Without it, `2007–11` would become one number.
_CONTROL_BETWEEN_DIGITS = re.compile(rf"(?<=\d){_CONTROL.pattern}(?=\d)")
_ODD_CODE = re.compile(f"{SUBFIELD}(?![0-9a-zA-Z])([^{SUBFIELD}]?)([a-z]?)")
# Python's patterns have no class of combining marks, so other signs beyond ASCII count too.
_MARK = r"[^\x00-\x7f\w]"
_HEAP_OF_MARKS = re.compile(f"{_MARK}(?<!{_MARK}.){_MARK}{{{limits.MARKS_IN_A_ROW}}}")
_IN_SUBFIELD = re.compile(rf"\A(?:  )?{SUBFIELD}a")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}[mK]")
# Indicators among too many blanks, perhaps with Aleph's script code.
_INDICATORS_ASTRAY = re.compile(r"[ #\\_]*([0-9]{1,2})[ #\\_]*(?:L *)?")
_TAG = re.compile("[0-9A-Za-z]{3}")
_DATA_TAGS = frozenset(f"{number:03}" for number in range(10, 1000))
_CONTROL_TAGS = frozenset(f"{number:03}" for number in range(10))
_CAPITAL_CODE = re.compile(f"{SUBFIELD}([A-Z])(?=( ?[^\\W_a-z])?)")
_SMALL_LETTER_CODE = re.compile(f"{SUBFIELD}[a-z]")
_AFTER_CONTROL_SUBFIELD = re.compile(f"{SUBFIELD}[a-z][^{SUBFIELD}]*{SUBFIELD}[0-57-9]")
_SYSTEM_NUMBER = re.compile(r"\s*(?:[A-Z]{2,}-|\([\w-]+\)|https?://)\S*[0-9]\S*\s*")
_ALMA_ID = re.compile("99[0-9]{9,17}")
# Systems give capital codes meanings of their own in local fields, in items, and in the German 689.
_TAG_WITHOUT_CAPITALS = re.compile("(?!00|689|83[1-9])(?:[0-7][0-8][0-9]|8[0-3][0-9]|856|490|LKR)")
# Nearly every data field is so, and needs no closer look.
_SOUND = re.compile(f"[ 0-9]{{2}}(?:{SUBFIELD}[0-9a-z][ -~\xa0-\ud7ff\ue000-\ufffd]*+)++")


def repair(record: Record) -> None:
    leader, fields, faults = record.leader, record.fields, record.faults
    if len(fields) > limits.FIELDS_IN_RECORD:
        raise too_many_fields()
    longest = max([len(content) for _, content in fields], default=0)
    if longest > limits.FIELD_CHARACTERS:
        raise Damage("field_too_long", limit=f"{limits.FIELD_CHARACTERS:,}")
    if longest > limits.MARKS_IN_A_ROW and any(_HEAP_OF_MARKS.search(content) for _, content in fields):
        raise Damage("too_many_marks", limit=f"{limits.MARKS_IN_A_ROW:,}")
    is_from_alma = bool(_ALMA_ID.fullmatch(_first_with("001", fields)[1]))
    record.fields = fields.copy()
    for at, (tag, content) in enumerate(fields):
        if not (_SOUND.fullmatch(content) if tag in _DATA_TAGS else tag in _CONTROL_TAGS and content.isprintable()):
            record.fields[at] = _repair_field(tag, content, at, faults, is_from_alma)
    record.leader = repair_leader(leader, record.fields, faults)
    position, coded = _first_with("008", record.fields)
    if coded and (len(coded) != 40 or not coded.isascii()) and record.leader[6] not in "quvwxyz":
        record.fields[position] = "008", repair_008(coded, record.leader, position, faults)
    if record.leader != leader or record.fields != fields:
        record.as_written = leader, fields
    del faults[limits.FAULTS_IN_RECORD :]


def _first_with(wanted: str, fields: list[RawField]) -> tuple[int, str]:
    """The position and the content of the first field with a tag."""
    for at, (tag, content) in enumerate(fields):
        if tag == wanted:
            return at, content
    return -1, ""


def _repair_field(tag: str, content: str, position: int, faults: list[Fault], is_from_alma: bool) -> RawField:
    if not _TAG.fullmatch(tag):
        written = _CONTROL.sub("?", tag[:20])
        tag = tag.strip().zfill(3) if re.fullmatch("[0-9]{1,3}", tag.strip()) else "???"
        faults.append(repaired(tag, "tag", position, written=written))
    if is_control(tag):
        if SUBFIELD in content:
            # Some systems give every field indicators and a subfield.
            content = _IN_SUBFIELD.sub("", content).replace(SUBFIELD, "\x01")
        return tag, content if content.isprintable() else _without_controls(tag, content, position, faults)
    if content[2:3] != SUBFIELD or SUBFIELD in content[:2]:
        content = _with_first_subfield(tag, content, position, faults)
    if _CONTROL.search(content):
        content = _without_controls(tag, content, position, faults)
    # A 0 may mark a note as private. Local fields may have letters.
    if tag < "900" and (meant := with_zeros(content[:2])) != content[:2]:
        faults.append(repaired(tag, "letter_for_zero", position))
        content = meant + content[2:]
    content = content[:2] + _ODD_CODE.sub(lambda match: _plain_code(match, tag, position, faults), content[2:])
    if _has_capital_code(tag, content):
        content = _with_small_codes(tag, content, position, faults, is_from_alma)
    return tag, content


def _has_capital_code(tag: str, content: str) -> bool:
    return bool(_TAG_WITHOUT_CAPITALS.match(tag) and _CAPITAL_CODE.search(content))


def _is_system_subfield(content: str, start: int, is_from_alma: bool) -> bool:
    """Whether a capital code is a system's own, such as Alma's `$B GND-012345678`, and no slip of the shift key."""
    before, value = content[:start], content[start + 2 :].partition(SUBFIELD)[0]
    if not _SMALL_LETTER_CODE.search(before) or before.rstrip().endswith(tuple(",:;/=")):
        return False
    return is_from_alma or bool(_AFTER_CONTROL_SUBFIELD.search(before) or _SYSTEM_NUMBER.fullmatch(value))


def _with_small_codes(tag: str, content: str, position: int, faults: list[Fault], is_from_alma: bool) -> str:
    is_all_capitals = f"{SUBFIELD}A" in content and not _SMALL_LETTER_CODE.search(content)

    def small(match: re.Match[str]) -> str:
        code, start_of_text = match.groups()
        if _is_system_subfield(content, match.start(), is_from_alma):
            return match[0]
        if start_of_text or is_all_capitals:
            faults.append(repaired(tag, "damaged_code", position, written=code, meant=code.lower()))
            return match[0].lower()
        # It starts a word or a formula after a stray delimiter; or, among coded data, it is a local code.
        if tag >= "100":
            faults.append(repaired(tag, "unknown_code", position, written=code))
        return match[0]

    return _CAPITAL_CODE.sub(small, content)


def _without_controls(tag: str, content: str, position: int, faults: list[Fault]) -> str:
    # In a coded field, and in the indicators, each character holds a place.
    places = len(content) if tag in ("006", "007", "008") else 0 if is_control(tag) else 2
    text = content[places:]
    if "\x1b" in text and (decoded := without_escapes(text)) != text:
        faults.append(repaired(tag, "marc8_escape", position))
        text = decoded
    # Systems keep their own data in local fields, in whatever layout they like.
    if _CONTROL.search(content[:places] + (LAYOUT.sub("", text) if tag.startswith("9") else text)):
        faults.append(repaired(tag, "control_character", position))
    text = _CONTROL.sub("", _CONTROL_BETWEEN_DIGITS.sub(" ", LAYOUT.sub(" ", _TERMINAL_COLOUR.sub("", text))))
    return _CONTROL.sub(" ", content[:places]) + text


def _plain_code(match: re.Match[str], tag: str, position: int, faults: list[Fault]) -> str:
    code, following = match.groups()
    if not code:
        return ""
    if is_cyrillic(code) and (meant := as_small_code(code)).isascii():
        faults.append(repaired(tag, "cyrillic_code", position, written=code, meant=meant))
        return SUBFIELD + meant + following
    # Local fields may have any sign for a code.
    if tag >= "900":
        return match[0]
    if (meant := normalize("NFD", code)[0]) in string.ascii_lowercase:
        faults.append(repaired(tag, "damaged_code", position, written=code, meant=meant))
        return SUBFIELD + meant + following
    if following and code in "$|‡ǂ¿\ufffd":
        # A second delimiter, or what a conversion made of one.
        faults.append(repaired(tag, "damaged_code", position, written=code + following, meant=following))
        return SUBFIELD + following
    faults.append(repaired(tag, "unknown_code", position, written=code))
    return match[0]


def _with_first_subfield(tag: str, content: str, position: int, faults: list[Fault]) -> str:
    before, delimiter, rest = content.partition(SUBFIELD)
    signs = before.rstrip(" ")
    if len(signs) <= 2 or (delimiter and len(signs) == 3 and signs.replace(" ", "").isdigit()):
        if delimiter:
            faults.append(repaired(tag, "indicators", position))
        return signs[-2:].ljust(2) + delimiter + rest
    if delimiter and (astray := _INDICATORS_ASTRAY.fullmatch(before)):
        faults.append(repaired(tag, "indicators", position))
        return astray[1].ljust(2) + delimiter + rest
    if tag.isdigit():
        faults.append(repaired(tag, "no_subfield_code", position))
    if re.match("[0-9 ]{2}", before):
        return f"{before[:2]}{SUBFIELD}a{before[2:]}{delimiter}{rest}"
    return f"  {SUBFIELD}a{content}"
