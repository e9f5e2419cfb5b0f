"""Names, uniform titles and subjects, with their roles, thesauri and authority numbers."""

import re

from marcld.records.unimarc.tables import FieldRow, Subfields, bare, carried, codes, in_order_of
from marcld.vocab.roles import is_relator

_SUBDIVISIONS = "jxyz"
_ROLE = re.compile(r"([0-9]{3})?\W*(.*)", re.S)
_ISNI = re.compile("(?:ISNI)?([0-9]{15}[0-9X])")
# The second indicators of the thesauri that MARC 21 does not name in $2.
_THESAURI = {"lc": "0", "lcsh": "0", "lcch": "1", "mesh": "2", "nal": "3", "cae": "5", "caf": "6", "rvm": "6"}


def heading(row: FieldRow, subfields: Subfields, agency: str, left: list[str]) -> tuple[str, list[Subfields]]:
    """The indicators, and the subfields of each field. `agency` is taken for the owner of the numbers in $3."""
    words = [(code, value) for code, value in subfields if code not in "2349o"]
    is_subject = row.tag[0] == "6"
    cut = next((at for at, (code, _) in enumerate(words) if code in _SUBDIVISIONS and is_subject), len(words))
    fields = _main_parts(row, words[:cut], left)
    subdivisions = [subfield for one in words[cut:] for field in carried([one], row.steps, left) for subfield in field]
    if not fields and subdivisions:
        fields = [[("a", subdivisions.pop(0)[1])]]
    if not fields:
        return row.indicators, []
    # Whatever else the field says is about its last heading.
    last, indicators = fields[-1], row.indicators
    roles = [role for code, value in subfields if code == "4" for role in _roles(value, row, left)]
    last += [role for role in roles if role[0] != "4"]
    last += _with_numbers(subdivisions, [value for code, value in subfields if code == "3"], agency, left)
    last += [role for role in roles if role[0] == "4"]
    for code, value in subfields:
        # Only Koha's $9 is known: an authority's number.
        if code == "9" and value.isdigit():
            last.append((code, value))
        elif code == "o" and (isni := _ISNI.fullmatch(value.replace(" ", "").upper())):
            last.append(("1", f"https://isni.org/isni/{isni[1]}"))
        elif code == "2" and is_subject and indicators == row.indicators:
            indicators = indicators[0] + _THESAURI.get(value.lower(), "7")
            for field in fields if indicators[1] == "7" else ():
                field.append((code, value))
        elif code in "29o":
            left.append(code)
    return indicators, fields


def _main_parts(row: FieldRow, words: Subfields, left: list[str]) -> list[Subfields]:
    present = [code for code, _ in words]
    if row.kind == "person" and present.count("a") == 1:
        if "g" in present and "b" not in present and row.indicators[0] == "1" and "," not in dict(words)["a"]:
            words[present.index("g")] = "b", bare(words[present.index("g")][1])
        # The French write the dates of the living as `1937-....`.
        words = [(code, re.sub(r"-\.+$", "-", bare(value)) if code == "f" else value) for code, value in words]
        return carried(in_order_of(row.steps, words), row.steps, left)
    if row.kind != "body":
        return carried(words, row.steps, left)
    fields = carried([word for word in words if word[0] not in "def"], row.steps, left)
    occasion = in_order_of(row.steps, [(code, bare(value)) for code, value in words if code in "def"])
    for parts in carried(occasion, row.steps, left) if fields else ():
        parts[0] = parts[0][0], f"({parts[0][1]}"
        parts[-1] = parts[-1][0], f"{parts[-1][1]})"
        fields[-1] += parts
    return fields


def _roles(written: str, row: FieldRow, left: list[str]) -> Subfields:
    """A $4 holds a code, a code and words, or only words."""
    if is_relator(written) or "://" in written:
        return [("4", written)]
    number, words = next(_ROLE.finditer(written)).groups()
    code = codes("relators").get(number or "", "")
    # In a meeting's name, $e is a subordinate unit.
    term = [("j" if row.tag[1:] == "11" else "e", words)] if words[:1].isalpha() else []
    if code and not (code == "oth" and term):
        return [("4", code)]
    if not term:
        left.append("4")
    return term


def _with_numbers(subdivisions: Subfields, numbers: list[str], agency: str, left: list[str]) -> Subfields:
    """What follows the main part: its number, and each subdivision with its own."""
    if len(numbers) == 1 and subdivisions:
        # It may be the number of the whole or of the main part, as Koha's $9 may.
        return [*subdivisions, ("9", numbers[0])]
    if len(numbers) != len(subdivisions) + 1:
        left += ["3"] if numbers else []
        return subdivisions
    main, *others = [_numbered(number, agency) for number in numbers]
    return [main, *[subfield for pair in zip(subdivisions, others, strict=True) for subfield in pair]]


def _numbered(number: str, agency: str) -> tuple[str, str]:
    if number.startswith(("(", "http")):
        return "0", number
    return ("0", f"({agency}){number}") if agency else ("9", number)
