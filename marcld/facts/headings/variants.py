"""The `ua` profile's other forms of a heading: 900, 910, 911, 930 and 980-983, joined to it by 990."""

import re

from marcld.facts.record.field import PublicRecord, sides
from marcld.model.facts import Label
from marcld.model.findings import Code, Fault
from marcld.text.punctuation import trim

HEADINGS_OF_VARIANT = {
    "900": ("100", "600", "700"), "910": ("110", "610", "710"), "911": ("111", "611", "711"),
    "930": ("630", "730", "130"), "980": ("800",), "981": ("810",), "982": ("811",), "983": ("830", "490"),
}  # fmt: skip
_REFERENCE = re.compile(r"([0-9]{3})([0-9]{2})")


def variants_of(record: PublicRecord, faults: list[Fault]) -> dict[int, tuple[Label, ...]]:
    """The other forms of a record's headings, by the position of the heading."""
    if not record.has_any("990", *HEADINGS_OF_VARIANT):
        return {}
    positions: dict[str, list[int]] = {}
    for position, tag in enumerate(record.tags):
        positions.setdefault(tag, []).append(position)
    joined: list[tuple[int, int]] = []
    named: set[int | None] = set()
    for position in positions.get("990", ()):
        join = sides(record.fields[position])[0]
        found = {text: _position_named(text, positions) for text in join.all("ab")}
        if missing := [text for text, at in found.items() if at is None]:
            faults.append(Fault(Code.VARIANT_DANGLING, "990", "absent", {"named": ", ".join(missing)}, position))
        forms, headings = ([at for text in join.all(code) if (at := found[text]) is not None] for code in "ab")
        joined += [(form, heading) for form in forms for heading in headings]
        named.update(forms)
    # With no 990, a variant still belongs to the only heading that it can belong to.
    for tag, heading_tags in HEADINGS_OF_VARIANT.items():
        possible = [at for heading_tag in heading_tags for at in positions.get(heading_tag, ())]
        if len(possible) == 1:
            joined += [(form, possible[0]) for form in positions.get(tag, ()) if form not in named]
    variants: dict[int, tuple[Label, ...]] = {}
    for form, heading in joined:
        if record.tags[form] in HEADINGS_OF_VARIANT:
            labels = [(trim(side.join("abcdnpqt")), side.language) for side in sides(record.fields[form])]
            variants[heading] = tuple(sorted({*variants.get(heading, ()), *(label for label in labels if label[0])}))
    return variants


def _position_named(text: str, positions: dict[str, list[int]]) -> int | None:
    match = _REFERENCE.match(text.replace(" ", ""))
    if not match:
        return None
    fields, number = positions.get(match[1], []), int(match[2])
    # The guide's own examples write the first position as 11.
    number = 1 if number == 11 and len(fields) < 11 else number
    return fields[number - 1] if 0 < number <= len(fields) else None
