"""Reads the crosswalk's tables, and applies a row's rules to subfields. docs/reference/crosswalk.md explains them."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple, TypeAlias

from marcld.model.record import SUBFIELD
from marcld.text.punctuation import trim_separator, unwrap
from marcld.vocab.tables import table

Subfields: TypeAlias = list[tuple[str, str]]

# In place of a code, for a subfield that MARC 21 has no need of.
NEEDLESS = "-"

_STEP = re.compile(r"(.)([>+])(\(\)|\[\]|--(?=.)|[.,:;/=+]?)(.?)")
_BRACKETS = ("()", "[]")


class Step(NamedTuple):
    """What becomes of one subfield."""

    # Whether it is added to an earlier subfield with the new code, or with no code to the one just before.
    joins: bool
    mark: str
    code: str


class FieldRow(NamedTuple):
    """What becomes of one field."""

    source: str
    tag: str
    indicators: str
    name: str
    kind: str
    steps: dict[str, Step]
    # What goes before the text, where a lone $a is carried as it is.
    only_a: str = ""


def rows(name: str) -> list[list[str]]:
    return table(name, Path(__file__).with_name("data"))


@cache
def codes(name: str) -> dict[str, str]:
    """A table of two columns."""
    return {row[0]: row[1] for row in rows(name)}


def steps_in(notation: str) -> dict[str, Step]:
    found = _STEP.finditer(notation.replace(" ", "\n"))
    return {step[1]: Step(step[2] == "+", step[3], step[4]) for step in found}


@cache
def field_rows() -> dict[str, list[FieldRow]]:
    """The rows for each UNIMARC tag."""
    found: dict[str, list[FieldRow]] = {}
    for source, target, name, kind, notation in ((*row, "")[:5] for row in rows("fields")):
        row = FieldRow(source, target[:3], target[4:].replace("#", " "), name, kind, steps_in(notation))
        first = row.steps.get("a")
        if first and first.code.isalpha() and not (kind or first.mark in _BRACKETS or "n" in row.indicators):
            row = row._replace(only_a=row.indicators + SUBFIELD + first.code)
        found.setdefault(source[:3], []).append(row)
    return found


@lru_cache(2000)
def row_for(tag: str, indicators: str = "  ") -> FieldRow | None:
    fitting = (row for row in field_rows().get(tag, ()) if fnmatchcase(indicators, row.source[4:] or "*"))
    return next(fitting, None)


def in_order_of(steps: Iterable[str], subfields: Subfields) -> Subfields:
    """The subfields in the order of a row, which is MARC 21's."""
    order = "".join(steps)
    return sorted(subfields, key=lambda subfield: order.find(subfield[0]))


def carried(subfields: Subfields, steps: dict[str, Step], left: list[str]) -> list[Subfields]:
    """The subfields of each MARC 21 field that these make. The codes that have no step are added to `left`."""
    made: Subfields = []
    fields, seen = [made], ""
    for code, value in subfields:
        step = steps.get(code)
        if not step:
            left.append(code)
            continue
        if code in seen:
            if code == "a" and not step.joins and "A" not in steps:
                fields.append(made := [])
            step = steps.get(code.upper(), step)
        if code == "i" and step.mark == "," and not seen.endswith(("h", "v")):
            # The name of a part follows a comma only after its number.
            step = step._replace(mark=".")
        seen += code
        if not (step.joins or step.mark or step.code == NEEDLESS):
            made.append((step.code, value))
        elif step.code != NEEDLESS:
            _add(made, step, value)
    return [field for field in fields if field]


def _add(made: Subfields, step: Step, value: str) -> None:
    joins, mark, code = step
    if mark in _BRACKETS:
        value, mark = mark[0] + bare(value) + mark[1], ""
    elif mark:
        # Some libraries type the punctuation that the format leaves to the display.
        value = value.lstrip(" ,:;/=").removeprefix(". ") or value
    if not made:
        made.append((code or "a", value))
        return
    at = next((at for at in reversed(range(len(made))) if code in ("", made[at][0])), None) if joins else None
    if at is None:
        made[-1] = made[-1][0], _ended(made[-1][1], mark)
        made.append((code, value))
    else:
        own, text = made[at]
        # What is joined to an earlier subfield goes before the mark that ends it.
        ending = text[len(trim_separator(text)) :] if at < len(made) - 1 else ""
        made[at] = own, f"{_ended(text.removesuffix(ending), mark)} {value}{ending}"


def _ended(text: str, mark: str) -> str:
    if not mark:
        return text
    text = trim_separator(text)
    if mark == ".":
        return text if text.endswith((".", "?", "!")) else text + "."
    return f"{text}," if mark == "," else f"{text} {mark}"


def bare(text: str) -> str:
    """A qualifier without the punctuation that was typed round it. Italian records use angle brackets."""
    return unwrap(trim_separator(text.lstrip(" ,:;")).removeprefix("<").removesuffix(">"))
