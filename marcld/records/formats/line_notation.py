"""The cataloguing guide's notation, `245 10 $a Title`, as people type it. Aleph's one-line tag view is the same."""

import re
from collections.abc import Iterator

from marcld.model.findings import Fault
from marcld.model.privacy import Privacy, meant_tag
from marcld.model.record import RawField, Record
from marcld.records.formats import base
from marcld.records.formats.base import Damage, Encodings, decode, indicators, plain_value, record_of, with_blanks
from marcld.records.formats.lines import field_lines, record_starts, trimmed, unquoted
from marcld.records.formats.mistyped import MistypedField
from marcld.records.formats.typed_subfields import subfields_of

_INDICATOR = r"[0-9#\\_^*OoОо-]"
_CONTROL_LINE = re.compile(
    r"\s*+(LDR|FMT|SYS|00[0-9]|LEADER(?=.{0,40}450))"
    # With no space after the tag, the rest must look like the field.
    r"(\s.*|(?<=LDR)[\d^#\\-].*|(?<=008)[\d^#\\-]{5}.*|(?<=FMT)[A-Z]{2}\s*|(?<=SYS|001|005)\d+\s*|)$",
    re.I | re.S,
)
_DATA_LINE = re.compile(
    r"\s*+([0-9]{3}|[A-Za-z][A-Za-z0-9АСЕКМТ]{2}|[СC][АA][ТT]|[0-9][0-9lIІOО]{2}(?=\s[#0-9]{2}\s))"
    rf"((?:\s*+{_INDICATOR}){{0,2}}\s*+)((?:\$\$?|[|‡ǂ])\w.*)",
    re.S,
)
# With both indicators written, even a field that has lost its first code cannot be a wrapped line.
_CODELESS_LINE = re.compile(
    rf"\s*+([0-9]{{3}})(\s?(?:#[#0-9]|[0-9]#)\s++|\s[01][0-9]\s++(?=[^\W\d])|\s*+(?:{_INDICATOR}{{2}}\s*+)?$)(.*)", re.S
)
_NO_FIRST_INDICATOR = ("072", "264", "648", "650", "651", "653", "655", "830")


def recognises(head: bytes) -> bool:
    lines = [line for line in base.text_lines(_roughly(head)) if line.strip()][:400]
    tags = [_tag_of(line) for line in lines]
    fields = [tag for tag, line in zip(tags, lines, strict=True) if tag.isdigit() and _DATA_LINE.match(line)]
    if "LDR" in tags and all(tags[tags.index("LDR") :]):
        return True  # a deleted record's stub may have only control fields
    # A report or a manual may quote a few fields.
    return bool(fields) and ("245" in fields or "LDR" in tags or 2 * len(fields) > tags.count(""))


def boundaries(buffer: bytes) -> Iterator[int]:
    return record_starts(buffer, lambda line: _tag_of(unquoted(_roughly(line))))


def _roughly(data: bytes) -> str:
    """Good enough to see tags and delimiters in, whatever the encoding."""
    try:
        return data.decode().replace("\ufeff", "")
    except UnicodeDecodeError:
        is_utf8 = any(sign.encode() in data for sign in "\ufeff\xa0‡ǂ")
        return data.decode("utf-8" if is_utf8 else "cp1251", "replace").replace("\ufeff", "")


def _field_line(line: str) -> re.Match[str] | None:
    if match := _CONTROL_LINE.match(line):
        return match
    match = _DATA_LINE.match(line)
    # A wrapped line may start with a short word or a number, just before a subfield code.
    if match and (
        match[1][0].isdigit() or match[1].isupper() or match[1].lower() in ("lkr", "sta", "del", "cat", "z30")
    ):
        is_money = re.match(r"\$\d\d(?!\d{2}-\d)", match[3]) and not match[2].strip()
        return None if is_money else match
    match = _CODELESS_LINE.match(line)
    # A year or a postcode alone on a line is no empty field.
    return None if match and match[2][:1].isdigit() and "#" not in match[2] else match


def _tag_of(line: str) -> str:
    match = _field_line(line)
    return _tag(match[1]) if match else ""


def _tag(written: str) -> str:
    tag = meant_tag(written)
    return "LDR" if tag in ("LEADER", "000") else tag


def parse(piece: bytes, encodings: Encodings, privacy: Privacy) -> Record | None:
    faults: list[Fault] = []
    # Word processors and web pages put non-breaking spaces where a space was typed.
    text = plain_value(decode(piece, encodings, faults)).replace("\xa0", " ")
    lines = field_lines(text, _tag_of, privacy, faults)
    hyphens = any("-" in line for line in lines[:3] if isinstance(line, str) and _tag_of(line) == "LDR")
    fields: list[RawField] = []
    for line in lines:
        if isinstance(line, MistypedField):
            fields.append(line.raw)
        elif match := _field_line(line) or _without_code(line):
            fields.append(_field(match, hyphens=hyphens))
    return record_of(fields, faults)


def _without_code(line: str) -> re.Match[str] | None:
    """A tag that stood alone on its line, with the text that was joined to it."""
    return re.match(rf"\s*+(\w{{3}})(\s*+(?:{_INDICATOR}{{2}}\s++)?)(.*)", line, re.S)


def parse_field(line: str) -> RawField:
    """One whole line. Raises `Damage` if it is no field."""
    match = _field_line(plain_value(line).strip("\r\n"))
    if not match:
        raise Damage("not_a_field", text=line[:80])
    return _field(match, hyphens=False)


def _field(match: re.Match[str], *, hyphens: bool) -> RawField:
    tag = _tag(match[1])
    if match.re is _CONTROL_LINE:
        return tag, _control_content(tag, match[2], hyphens)
    return tag, _indicators(tag, match[2]) + subfields_of(tag, match[3].strip())


def _control_content(tag: str, written: str, hyphens: bool) -> str:
    content = re.sub(r"\A(?:##\s+)?(?:[$|]a\s+)?", "", written.strip())
    # Where blanks are typed as spaces, those at the ends hold places too, and a hyphen is a hyphen.
    if " " in content and content == written.strip():
        content = trimmed(tag, re.sub(r"\A\s", "", written))
    return with_blanks(tag, content, hyphens=hyphens or (tag != "007" and " " not in content))


def _indicators(tag: str, written: str) -> str:
    signs = "".join(written.split()).replace("*", "#")
    signs = signs.replace("-", "#") if tag.isdigit() else signs
    # In Aleph's `650 4` the space is the first indicator. In `100 1 $a` it only follows the tag.
    if len(signs) == 1 and (re.match(r"\s\s\S", written) or (written[0].isspace() and tag in _NO_FIRST_INDICATOR)):
        signs = " " + signs
    return indicators(signs)
