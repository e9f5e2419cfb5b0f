"""The likely repair of a link, as a whole field."""

from marcld.facts.links.fields import local_key
from marcld.facts.record.field import Field
from marcld.facts.record.linkage import read_linkage
from marcld.facts.record.numbers import read_numbers, with_spellings
from marcld.graph.links.contradictions import titles_agree
from marcld.graph.links.finder import Finder
from marcld.graph.links.resolve import best_holders, stated_title_keys
from marcld.model.facts import Link, LinkTarget
from marcld.model.findings import Fix
from marcld.model.record import (
    as_aleph_number,
    indicators_of,
    join_subfields,
    split_subfields,
    with_subfield,
    with_value,
)
from marcld.store import records
from marcld.store.database import Store
from marcld.store.records import Place
from marcld.text.years import YearSpan, years_in
from marcld.vocab.relations import ANSWERING_INDICATOR, RELATIONS


def citation(finder: Finder, store: Store, target: Place, citing: Place) -> str:
    """A $w that leads from one record to the other and to no third. Empty if there is none."""
    own_id = target.id.removeprefix(f"{target.source}-") if target.source else target.id
    for written in (records.link_target(store, target.rid).citation, own_id, f"({target.source}){own_id}"):
        for number in read_numbers(written)[0]:
            key = number.key if number.agency else local_key(citing.source, number.value)
            if [holder.rid for holder in best_holders(finder.holders(key))] == [target.rid] and "~" not in written:
                return written
    return ""


def with_number(link: Link, number: str) -> Fix | None:
    return Fix(_tag(link), with_subfield(link.written, "w", number), link.position) if number else None


def respelt(link: Link, inferred_number: str) -> Fix | None:
    """The field with its $w spelt right. An unreadable one is replaced only if its record has been found."""
    inferred = (inferred_number,) if inferred_number else ()
    spellings = {written: meant or inferred for written, meant in link.misspelt}
    mended = with_spellings(split_subfields(link.written), spellings)
    return Fix(_tag(link), join_subfields(indicators_of(link.written), mended), link.position) if mended else None


def redirected(link: Link, target: Place, described: LinkTarget, number: str) -> Fix | None:
    return pointed(link, target, number) if _is_described(link, described) else None


def pointed(link: Link, target: Place, number: str) -> Fix | None:
    """The field with the target's number in place of its own, whatever else it says."""
    if link.tag == "LKR":
        content = with_value(link.written, "b", as_aleph_number(target.system_number))
        return Fix("LKR", content, link.position) if target.system_number.isdigit() else None
    if not number or len(link.numbers) > 1 or link.tag == "004":
        return None
    kept = [(code, value) for code, value in split_subfields(link.written) if code not in "w0"]
    return Fix(_tag(link), join_subfields(indicators_of(link.written), [*kept, ("w", number)]), link.position)


def _is_described(link: Link, target: LinkTarget) -> bool:
    """Whether a link's years and title fit a record. Editions share a title, and volumes an ISBN."""
    written = link.enumeration[0] if link.tag == "LKR" else Field(link.tag, link.written).join("d")
    years = years_in(written) or ([link.year] if link.year else [])
    if years and not any(map(YearSpan(*target.years).allows, years)):
        return False
    return not link.title or titles_agree(stated_title_keys(link), target.title_keys)


def answering_field(relation: str, title: str, number: str, add_to: str) -> Fix | None:
    # A new 785 with indicator 7 would change the meaning of those before it.
    if not number or relation == "7804":
        return None
    tag = RELATIONS[relation].answer
    # A 780 that does not say how it continues is not answered by a 785 that does.
    indicator = ANSWERING_INDICATOR.get(relation, " ")
    subfields = [("t", title), ("w", number)] if title else [("w", number)]
    return Fix(tag, join_subfields("0" + indicator, subfields), add_to=add_to)


def _tag(link: Link) -> str:
    """The tag that the link is written under, which is 880 for one in an 880 with no partner."""
    return "880" if read_linkage(link.written).tag == link.tag else link.tag
