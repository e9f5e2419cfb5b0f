"""The likely repair of a link, as a whole field."""

import re

from marcld.facts.links.fields import local_key
from marcld.facts.record.field import Field
from marcld.facts.record.numbers import read_numbers
from marcld.facts.record.pairing import with_spellings
from marcld.graph.links.contradictions import titles_agree
from marcld.graph.links.resolve import Finder, best_holders, fits_year, stated_title_keys
from marcld.model.facts import Link, Outline
from marcld.model.findings import Fix
from marcld.model.record import SUBFIELD, join_subfields, split_subfields
from marcld.store import records
from marcld.store.database import Store
from marcld.store.records import Place
from marcld.text.edtf import YEAR_IN_TEXT
from marcld.vocab.relations import ANSWERING_INDICATOR, RELATIONS


def citation(finder: Finder, store: Store, target: Place, citing: Place) -> str:
    """A $w that leads from one record to the other and to no third. Empty if there is none."""
    outline = records.outline(store, target.rid)
    own_id = target.id.removeprefix(f"{target.source}-") if target.source else target.id
    for written in (outline.citation, own_id, f"({target.source}){own_id}"):
        for number in read_numbers(written)[0]:
            key = number.key if number.agency else local_key(citing.source, number.value)
            if [holder.rid for holder in best_holders(finder.holders(key))] == [target.rid] and "~" not in written:
                return written
    return ""


def with_number(link: Link, number: str) -> Fix | None:
    return Fix(_tag(link), f"{link.written}{SUBFIELD}w{number}", link.position) if number else None


def respelt(link: Link, inferred_number: str) -> Fix | None:
    """An unreadable $w is replaced only where the record that it meant has been found."""
    spellings = {written: meant or inferred_number for written, meant in link.misspelt}
    mended = with_spellings(split_subfields(link.written), spellings)
    return Fix(_tag(link), join_subfields(link.written[:2], mended), link.position) if mended else None


def redirected(link: Link, target: Place, outline: Outline, number: str) -> Fix | None:
    if not _is_described(link, outline):
        return None
    if link.tag == "LKR":
        content = re.sub(
            f"{SUBFIELD}b[^{SUBFIELD}]*", f"{SUBFIELD}b{target.system_number.zfill(9)}", link.written, count=1
        )
        return Fix("LKR", content, link.position) if target.system_number.isdigit() else None
    if not number or len(link.numbers) > 1 or link.tag == "004":
        return None
    kept = [(code, value) for code, value in split_subfields(link.written) if code not in "w0"]
    return Fix(_tag(link), join_subfields(link.written[:2], [*kept, ("w", number)]), link.position)


def _is_described(link: Link, target: Outline) -> bool:
    """Editions share a title, so the years that the link gives must fit too. So must the title, after an ISBN."""
    written = link.enumeration[0] if link.tag == "LKR" else Field(link.tag, link.written).join("d")
    years = [int(year) for year in YEAR_IN_TEXT.findall(written)] or [link.year] * bool(link.year)
    if years and not any(fits_year(year, target) for year in years):
        return False
    return not link.title or titles_agree(stated_title_keys(link), target.title_keys)


def answering_field(relation: str, title: str, number: str, add_to: str) -> Fix | None:
    # A new 785 with indicator 7 would change the meaning of those before it.
    if not number or relation == "7804":
        return None
    tag = RELATIONS[relation].answer
    # A 780 that does not say how it continues is not answered by a 785 that does.
    indicator = ANSWERING_INDICATOR.get(relation, " ")
    return Fix(tag, join_subfields("0" + indicator, [("t", title), ("w", number)][not title :]), add_to=add_to)


def _tag(link: Link) -> str:
    """A link may stand in an 880 with no partner."""
    return "880" if f"{SUBFIELD}6{link.tag}" in link.written else link.tag
