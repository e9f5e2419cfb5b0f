"""Links, by embedded fields ($1) or by standard subfields, and the hosts of an article or a volume."""

import re
from functools import cache

from marcld.records.unimarc.tables import Step, Subfields, carried, rows, steps_in
from marcld.text.numbering import Level, numberings_in, without
from marcld.text.years import without_years

HOST_TAGS = ("461", "462", "463")
# The agencies of numbers that links give, and that are not their targets' 001.
BNF, KOHA = "(FrPBN)", "(Koha)"

_BNF_NUMBER = re.compile("FRBNF([0-9]{8})")
_WORD = re.compile(r"[^\W\d_]{2}")


@cache
def _embedded_steps() -> dict[str, dict[str, Step]]:
    return {tag: steps_in(notation) for tags, notation in rows("embedded") for tag in tags.split()}


def embedded_fields(subfields: Subfields) -> list[tuple[str, Subfields]]:
    """Each with its tag. Standard subfields come under an empty tag, also after a $1 that names no field."""
    fields: list[tuple[str, Subfields]] = [("", [])]
    for code, value in subfields:
        if code != "1":
            fields[-1][1].append((code, value))
        elif value.startswith("00"):
            fields += [(value[:3], [("a", value[3:].strip())] if value[3:] else []), ("", [])]
        else:
            fields.append((value[:3] if value[:3].isdigit() else "", []))
    return fields


def standard_subfields(subfields: Subfields, left: list[str]) -> Subfields:
    """A link as the technique of standard subfields would give it."""
    found: Subfields = []
    for tag, own in sorted(embedded_fields(subfields), key=lambda field: field[0]):
        if not tag:
            found += own
            continue
        # The title proper stands for the others.
        is_second_title = tag[0] == "5" and "t" in dict(found)
        steps, unused = {} if is_second_title else _embedded_steps().get(tag, {}), list[str]()
        found += [subfield for field in carried(own, steps, unused) for subfield in field]
        left += ["1"] if unused else []
    if "t" not in dict(found):
        # The format keeps $a for the author, but many put the title there.
        return [("t" if code == "a" else code, value) for code, value in found]
    return found


def bnf_number(control_number: str) -> str:
    """The part of a 001 by which the BnF's links cite its record."""
    return match[1] if (match := _BNF_NUMBER.match(control_number)) else ""


def with_agencies(link: Subfields, *, is_bnf: bool, koha_agency: str) -> Subfields:
    """A link whose $0 is what its target has in 001 or 035. Koha's own number in $9 serves where there is no $0."""
    numbers = [BNF + value if is_bnf and len(value) == 8 else value for code, value in link if code == "0"]
    numbers = numbers or [koha_agency + value for code, value in link if code == "9" and value.isdigit()]
    return [subfield for subfield in link if subfield[0] not in "09"] + [("0", number) for number in numbers]


def is_only_numbering(title: str) -> bool:
    """Whether a title is such as `№ 4`, `Т. 2` or `2018, вип. 3`, and so means nothing without that of its set."""
    if len(title) >= 40 or not numberings_in(title):
        return False
    return not _WORD.search(without_years(without(title, tuple(Level))))


def cited_hosts(hosts: dict[int, Subfields]) -> dict[int, Subfields]:
    """A record's 461 to 463, by position, where an issue that has only a number is cited with its journal."""
    cited: dict[int, Subfields] = {}
    journal: Subfields = []
    for position, link in hosts.items():
        title = dict(link).get("t", "")
        if title and not (journal and (is_only_numbering(title) or title.isdigit())):
            journal = cited[position] = link.copy()
        elif not journal:
            cited[position] = link
        else:
            parts = [("v", value) for wanted in "tohivp" for code, value in link if code == wanted]
            if date := dict(link).get("d"):
                journal[:] = [*(subfield for subfield in journal if subfield[0] != "d"), ("d", date)]
            journal += parts
            # The issue may have a record of its own.
            numbers = [subfield for subfield in link if subfield[0] == "0"]
            cited[position] = parts + numbers if numbers else []
    return cited
