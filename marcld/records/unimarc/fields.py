"""One UNIMARC field as MARC 21, as far as that can be told without the rest of its record."""

import re
from functools import lru_cache
from typing import NamedTuple

from marcld.model.record import SUBFIELD, RawField, indicators_of, join_subfields, split_subfields
from marcld.records.unimarc.coded import language_code
from marcld.records.unimarc.headings import heading
from marcld.records.unimarc.links import embedded_fields
from marcld.records.unimarc.tables import FieldRow, Subfields, carried, in_order_of, row_for

_BEGIN, _END = "[\x88\x98]|≠NSB≠", "[\x89\x9c]|≠NSE≠"
# Italian records put an asterisk before each word that is filed.
_STAR = rf"(?:(?<={SUBFIELD}.)|(?<=[ '’]))\*(?=[^\W\d])"
_MAY_BE_MARKED = re.compile("[\x88\x89\x98\x9c≠<*]")
_MARKS = re.compile(f"{_BEGIN}|{_END}|<<([^<>{SUBFIELD}]*)>>")
_MARKS_IN_HEADINGS = re.compile(f"{_MARKS.pattern}|{_STAR}")
# Half of all fields are so, and need none of the steps.
_PLAIN_A_ALONE = re.compile(rf"..{SUBFIELD}a(\w[^{SUBFIELD}\x88\x89\x98\x9c≠<*]*)(?<!\s)")
_NOT_FILED = re.compile(rf"{SUBFIELD}[at] *(?:{_BEGIN}|<<)?([^{SUBFIELD}*]{{1,9}}?)(?:(?:{_END}|>>)( ?)|{_STAR})")


class Carried(NamedTuple):
    """The MARC 21 fields that one field makes, and the codes of its subfields that are in none of them."""

    fields: tuple[RawField, ...] = ()
    left: str = ""


def subfields_in(tag: str, content: str) -> Subfields:
    """The subfields that have text, without the non-sorting marks and without $6 and $7, which pair fields."""
    if _MAY_BE_MARKED.search(content):
        content = (_MARKS_IN_HEADINGS if tag[0] in "24567" else _MARKS).sub(r"\1", content)
    unwanted = "" if tag == "995" else "67"
    return [
        (code, text) for code, value in split_subfields(content) if (text := value.strip()) and code not in unwanted
    ]


def joined(row: FieldRow, indicators: str, made: list[Subfields], content: str, left: list[str]) -> Carried:
    """The fields of a row, with the count of the characters of `content` that are not filed."""
    if "n" in indicators:
        found = _NOT_FILED.search(content) if _MAY_BE_MARKED.search(content) else None
        indicators = indicators.replace("n", str(min(len(found[1] + (found[2] or "")), 9)) if found else "0")
    # A source or an institution alone says nothing.
    fields = [(row.tag, join_subfields(indicators, field)) for field in made if max(field, default="a")[0] > "9"]
    return Carried(tuple(fields), "".join(dict.fromkeys(left)) if left else "")


@lru_cache(6000)
def carried_field(tag: str, content: str, agency: str = "") -> Carried:
    """Any field but a link or a coded one. `agency` is the owner of the numbers in $3."""
    row = row_for(tag, indicators_of(content))
    if not row:
        return Carried()
    if row.kind == "same":
        return Carried(((tag, content),))
    if row.only_a and (alone := _PLAIN_A_ALONE.fullmatch(content)):
        return Carried(((row.tag, row.only_a + alone[1]),))
    subfields, indicators, left = subfields_in(tag, content), row.indicators, list[str]()
    if row.kind == "address":
        made = [[("a", content.strip()), ("2", "uri")]] if "://" in content else []
    elif row.kind in ("heading", "person", "body"):
        if "1" in dict(subfields):
            row, subfields = _name_and_title(row, subfields)
        indicators, made = heading(row, subfields, agency, left)
    elif row.kind == "title":
        made = carried(_title_subfields(row, subfields), row.steps, left)
    elif row.kind == "languages":
        made = carried([(code, language_code(value)) for code, value in subfields], row.steps, left)
    elif row.kind == "koha":
        # Other systems have a 942 of their own, so only Koha's very value hides the record.
        made = carried(subfields, row.steps, left) if dict(subfields).get("n", "0") in ("0", "1") else []
    else:
        made = carried(subfields, row.steps, left)
    return joined(row, indicators, made, content, left)


def _title_subfields(row: FieldRow, subfields: Subfields) -> Subfields:
    """In MARC 21's order. A further title that follows a statement of responsibility stays there, as text."""
    present = "".join([code for code, _ in subfields])
    further = re.match("[^f]*f[^ac]*(?=[ac])|[^c]+(?=c)", present)
    cut = further.end() if further else len(subfields)
    # A part's number and its name stay together.
    ordered = sorted(
        subfields[:cut], key=lambda subfield: "ahbedfg".find(subfield[0].replace("i", "h").replace("v", "h"))
    )
    if present[:cut].count("a") > 1:
        ordered = subfields[:cut]
    if further:
        as_text = {code: step._replace(joins=True, code="a") for code, step in row.steps.items() if code != "z"}
        text = carried([("c" if code == "a" else code, value) for code, value in subfields[cut:]], as_text, [])
        ordered.append(("c" if "f" in present[:cut] else "a", text[0][0][1]))
    return ordered


def _name_and_title(row: FieldRow, subfields: Subfields) -> tuple[FieldRow, Subfields]:
    """A heading of embedded fields, as that of a person or a body with a title."""
    found: Subfields = []
    for tag, own in embedded_fields(subfields):
        if tag.startswith("7") and (name := row_for("601" if tag[1] == "1" else "600")):
            indicators = name.indicators[0] + row.indicators[1]
            row = name._replace(tag=row.tag[0] + name.tag[1:], indicators=indicators)
            found += [subfield for subfield in own if subfield[0] not in "34"]
        elif tag.startswith("5"):
            title = ". ".join(value.rstrip(".") for code, value in own if code in "ahi")
            found += [("t", title), *[subfield for subfield in own if subfield[0] in "jxyz2"]]
        elif not tag:
            found += own
    return row, found


def carried_link(row: FieldRow, link: Subfields, content: str, left: list[str]) -> Carried:
    """A link that is in standard subfields."""
    every = row_for("4XX")
    steps = row.steps or (every.steps if every else {})
    # The parts of a title stay in the order in which they were typed.
    titles = [subfield for subfield in link if subfield[0] in "thiol"]
    others = in_order_of(steps, [subfield for subfield in link if subfield[0] not in "thiol"])
    names = [subfield for subfield in others if subfield[0] == "a"]
    made = carried(names + titles + [subfield for subfield in others if subfield[0] != "a"], steps, left)
    return joined(row, row.indicators, made, content, left)
