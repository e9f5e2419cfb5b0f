"""Finds the record that each link leads to."""

import re
from collections.abc import Iterable

from marcld.facts.links.fields import readings_of, subtitle_of, title_lookup_key
from marcld.facts.links.targets import CANCELLED_NUMBER, OTHER_NUMBER
from marcld.facts.record.field import Field, PublicRecord, sides
from marcld.facts.works.volumes import volumes_named
from marcld.graph.context import Context
from marcld.graph.links.contradictions import bodies_agree, imprints_agree, names_a_body, numbered_apart, titles_agree
from marcld.model import links as status
from marcld.model.facts import LIVE, Link, LinkTarget
from marcld.model.links import Outcome
from marcld.store import records
from marcld.store.links import KeyHolder, key_holders, stated_links
from marcld.text.numbering import DIVISIONS, numberings_differ, numberings_in
from marcld.text.titles import title_keys
from marcld.text.years import YearSpan

# A title or a number that more records have than this names none of them.
_MOST_CANDIDATES = 200
# The place and the publisher in a 773 $d. Brackets hold a guess, or say that they are unknown.
_BEFORE_YEAR = re.compile(r"([^0-9\[]+)(?:[,:]|$)")
_EDITION, _SUBTITLE = {"250": "a"}, {"245": "b"}
_IMPRINT = {"260": "ab", "264": "ab"}
_BODIES = _IMPRINT | {"110": "ab", "111": "a", "130": "a", "222": "b", "245": "abc", "710": "ab", "711": "a"}


class Finder:
    """Looks keys up, and remembers them: a link must be resolved again when one of them comes or goes."""

    def __init__(self, context: Context) -> None:
        self._store = context.store
        self.asked: set[str] = set()

    def holders(self, key: str) -> list[KeyHolder]:
        self.asked.add(key)
        found = key_holders(self._store, key, _MOST_CANDIDATES + 1)
        if len(found) > _MOST_CANDIDATES:
            # Which rows came first is chance, so none of them may count.
            return [found[0]._replace(rid=-at, id="…", state=LIVE, rank=0) for at in (1, 2)]
        return found

    def record_of(self, rid: int) -> PublicRecord | None:
        body = records.body(self._store, rid)
        return body.record if body else None

    def texts_of(self, rid: int, codes_by_tag: dict[str, str]) -> list[str]:
        """These subfields of a record, joined for each side of each field."""
        record = self.record_of(rid)
        fields = record.fields_with(*codes_by_tag) if record else []
        return [side.join(codes_by_tag[side.tag]) for field in fields for side in sides(field)]

    def follow_first(self, rid: int, relation: str) -> KeyHolder | None:
        """The record that another's first link of a relation leads to."""
        links = [link for link in stated_links(self._store, [rid]).get(rid, []) if link.relation == relation]
        return resolve(links[0], rid, self)[1] if links else None


def resolve(link: Link, rid: int, finder: Finder) -> tuple[Outcome, KeyHolder | None]:
    """The outcome of a link of the record `rid`, and the record that it leads to."""
    outcome, target = _by_number(link, rid, finder) if link.numbers else _by_description(link, rid, finder)
    if (
        target
        and outcome.status == status.RESOLVED
        and link.title
        and link.tag != "LKR"
        and not _title_fits(link, target)
    ):
        # One record's old 001 may be another's system number, and the title speaks for the other.
        if rivals := [holder for holder in _outranked(link, rid, finder) if _title_fits(link, holder)]:
            return Outcome(status.AMBIGUOUS, basis=outcome.basis, candidates=_ids([target, *rivals])), None
        outcome = outcome._replace(title_differs=True)
    return outcome, target


def _outranked(link: Link, rid: int, finder: Finder) -> list[KeyHolder]:
    holders = [holder for key, *_ in link.numbers for holder in _others(finder.holders(key), rid, True)]
    return [holder for holder in holders if holder.state == LIVE and holder.rank == OTHER_NUMBER]


def best_holders(candidates: list[KeyHolder]) -> list[KeyHolder]:
    """The live holders of the best rank. A record that has a deleted one's number as cancelled has replaced it."""
    live = [candidate for candidate in candidates if candidate.state == LIVE]
    best = min((candidate.rank for candidate in live), default=0)
    return [candidate for candidate in live if candidate.rank == best]


def _by_number(link: Link, rid: int, finder: Finder) -> tuple[Outcome, KeyHolder | None]:
    hits = [(written, finder.holders(key)) for key, written, _ in link.numbers]
    if not any(holders for _, holders in hits):
        ours = [written for _, written, is_ours in link.numbers if is_ours]
        return Outcome(status.DANGLING if ours else status.EXTERNAL, basis=(ours or [hits[0][0]])[0]), None
    # A 776 is copied with the print record's numbers, which the copy then has too.
    answers = [
        (written, best)
        for written, holders in hits
        if (best := best_holders(_others(holders, rid, link.relation == "776")))
    ]
    own = [written for written, holders in hits if any(holder.rid == rid for holder in holders)]
    answers = [(written, best) for written, best in answers if [holder.rid for holder in best] != [rid]]
    current = [(written, best) for written, best in answers if best[0].rank != CANCELLED_NUMBER]
    if not answers:
        gone = [(written, holder) for written, holders in hits for holder in holders if holder.state != LIVE]
        if gone:
            return Outcome(status.DELETED, basis=gone[0][0], candidates=_ids(holder for _, holder in gone)), None
        is_merged_in = all(holder.rank == CANCELLED_NUMBER for _, holders in hits for holder in holders)
        return Outcome(status.OWN_PRINT if link.relation == "776" or is_merged_in else status.SELF, basis=own[0]), None
    answers = current or answers
    agreed = [
        holder for holder in answers[0][1] if all(holder.rid in [other.rid for other in best] for _, best in answers)
    ]
    if len(agreed) != 1 or agreed[0].rid == rid:
        written = ", ".join(written for written, _ in answers)
        candidates = _ids(holder for _, best in answers for holder in best)
        return Outcome(status.AMBIGUOUS, basis=written, candidates=candidates), None
    found_as, basis = (status.RESOLVED, answers[0][0]) if current else (status.INFERRED, "cancelled")
    return Outcome(found_as, agreed[0].rid, agreed[0].id, basis), agreed[0]


def _others(holders: list[KeyHolder], rid: int, leave_out_self: bool) -> list[KeyHolder]:
    return [holder for holder in holders if holder.rid != rid] if leave_out_self else holders


def _ids(candidates: Iterable[KeyHolder]) -> tuple[str, ...]:
    return tuple(sorted({candidate.id for candidate in candidates})[:10])


def _by_description(link: Link, rid: int, finder: Finder) -> tuple[Outcome, KeyHolder | None]:
    basis, found = "", []
    for key in link.standard_numbers:
        if found := [
            holder for holder in best_holders(_others(finder.holders(key), rid, True)) if _may_be_target(link, holder)
        ]:
            basis = key[:4]
            break
    if len(found) > 1 and link.title:
        # The volumes of a set share its ISBN.
        keys = set(stated_title_keys(link))
        found = [holder for holder in found if keys.intersection(holder.as_target.title_keys)] or found
    if not found:
        basis, found = "title", _by_title(link, rid, finder)
    if link.relation == "773":
        found = [holder for holder in found if not _is_another_volume(link, holder, finder)]
    if link.year and (len(found) > 1 or basis == "title"):
        fitting = [holder for holder in found if YearSpan(*holder.as_target.years).allows(link.year)]
        # Where none of several fits, they stay the candidates that the finding names.
        found = fitting if fitting or len(found) == 1 else found
    if len(found) != 1 or (basis != "title" and link.title and not _title_fits(link, found[0])):
        return Outcome(status.UNIDENTIFIED, basis=basis, candidates=_ids(found)), None
    return Outcome(status.INFERRED, found[0].rid, found[0].id, basis), found[0]


def _is_another_volume(link: Link, host: KeyHolder, finder: Finder) -> bool:
    """Whether a link cites another volume than the host. A set's volumes share its ISBN, and often its title."""
    cited = [number for text in Field(link.tag, link.written).all("gt") for number in numberings_in(text, DIVISIONS)]
    if not cited or host.as_target.level in "si":
        return False
    record = finder.record_of(host.rid)
    return bool(record and numberings_differ(cited, volumes_named(record)))


def _may_be_target(link: Link, holder: KeyHolder) -> bool:
    # An article often carries its journal's ISSN.
    return link.relation != "773" or holder.as_target.level not in "ab"


def _by_title(link: Link, rid: int, finder: Finder) -> list[KeyHolder]:
    for key in link.title_keys:
        found = best_holders(_others(finder.holders(title_lookup_key(key)), rid, True))
        if found := [holder for holder in found if fits_description(link, key, holder, finder)]:
            return found
    return []


def fits_description(link: Link, title_key: str, holder: KeyHolder, finder: Finder) -> bool:
    """Whether nothing in the field but its year contradicts a record that has its title."""
    if not _may_be_host(link, holder.as_target):
        return False
    field = Field(link.tag, link.written)
    place, edition = _BEFORE_YEAR.match(field.first("d")), field.first("b")
    subtitle = subtitle_of(field.first("t"))
    body = _beside_title(field, title_key)
    if place and not imprints_agree(place[1], finder.texts_of(holder.rid, _IMPRINT)):
        return False
    for stated, codes in ((edition, _EDITION), (subtitle, _SUBTITLE)):
        if stated and numbered_apart(stated, " ".join(finder.texts_of(holder.rid, codes))):
            return False
    return not names_a_body(body) or bodies_agree(body, finder.texts_of(holder.rid, _BODIES))


def _beside_title(field: Field, key: str) -> str:
    """The heading, the subtitle and the statement of responsibility, unless the title that matched holds them."""
    title = field.first("t")
    rest = title.removeprefix(readings_of(title)[-1]) if key not in title_keys(title) else ""
    return f"{field.first('a')} {rest}" if title else ""


def _may_be_host(link: Link, host: LinkTarget) -> bool:
    if link.creator and host.creator and link.creator.split()[0] not in host.creator.split():
        return False
    # A host with an ISSN of its own, other than the link's, is another journal of that name.
    kinds = {key[:4] for key in link.standard_numbers}
    if any(key[:4] in kinds for key in host.standard_numbers):
        return False
    return not (link.subtitle and host.subtitle and not titles_agree([link.subtitle], (host.subtitle,)))


def stated_title_keys(link: Link) -> list[str]:
    return [
        key for title in (link.title, *link.other_titles) for text in readings_of(title) for key in title_keys(text)
    ]


def _title_fits(link: Link, target: KeyHolder) -> bool:
    actual = target.as_target.title_keys
    return bool(set(title_keys(link.title)).intersection(actual)) or titles_agree(stated_title_keys(link), actual)
