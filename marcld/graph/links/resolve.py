"""Finds the record that each link leads to."""

from collections.abc import Iterable

from marcld.facts.links.citation import read_citation
from marcld.facts.links.fields import readings_of
from marcld.facts.links.host_names import name_wording
from marcld.facts.links.targets import CANCELLED_NUMBER, OTHER_NUMBER
from marcld.facts.record.field import first_side
from marcld.graph.links.contradictions import titles_agree
from marcld.graph.links.finder import Finder
from marcld.graph.links.hosts import hosts_in_words, in_year, is_another_volume, is_called
from marcld.model import links as status
from marcld.model.facts import LIVE, Link
from marcld.model.links import Outcome
from marcld.store.links import KeyHolder, stated_links
from marcld.text.titles import title_keys


def follow_first(rid: int, relation: str, finder: Finder) -> KeyHolder | None:
    """The record that another's first link of a relation leads to."""
    links = [link for link in stated_links(finder.store, [rid]).get(rid, []) if link.relation == relation]
    return resolve(links[0], rid, finder)[1] if links else None


def resolve(link: Link, rid: int, finder: Finder) -> tuple[Outcome, KeyHolder | None]:
    """The outcome of a link of the record `rid`, and the record that it leads to."""
    outcome, target = _by_number(link, rid, finder) if link.numbers else _by_description(link, rid, finder)
    if not target or outcome.status != status.RESOLVED:
        return outcome, target
    # An LKR's caption is free text, so it is wrong only if it is another record's title.
    if link.title and link.tag != "LKR" and not _title_fits(link, target, finder):
        # One record's old 001 may be another's system number, and the title speaks for the other.
        if rivals := [holder for holder in _outranked(link, rid, finder) if _title_fits(link, holder, finder)]:
            return Outcome(status.AMBIGUOUS, basis=outcome.basis, candidates=_ids([target, *rivals])), None
        return outcome._replace(title_differs=True), target
    if others := _named_instead(link, rid, target, finder):
        return outcome._replace(title_differs=True, candidates=_ids(others)), target
    return outcome._replace(volume_differs=is_another_volume(link, target, finder, plainly=True)), target


def _named_instead(link: Link, rid: int, target: KeyHolder, finder: Finder) -> list[KeyHolder]:
    """The other hosts that a link's words name, if the target's title neither holds those words nor is in them."""
    actual = target.as_target.title_keys
    stated = link.title_keys
    if not stated or any(
        f" {one} " in f" {other} " or f" {other} " in f" {one} " for one in stated for other in actual
    ):
        return []
    return [] if _is_abbreviated(link, target, finder) else hosts_in_words(link, rid, finder)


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
    found = [holder for holder in found if not is_another_volume(link, holder, finder)]
    if len(found) > 1:
        # Where none of several fits the year, they stay the candidates that the finding names.
        found = in_year(link, found) or found
    if not basis and link.title_keys:
        basis, found = "title", hosts_in_words(link, rid, finder)
    if len(found) != 1 or (basis != "title" and link.title and not _title_fits(link, found[0], finder)):
        return Outcome(status.UNIDENTIFIED, basis=basis or "title", candidates=_ids(found)), None
    return Outcome(status.INFERRED, found[0].rid, found[0].id, basis), found[0]


def _may_be_target(link: Link, holder: KeyHolder) -> bool:
    # An article often carries its journal's ISSN.
    return link.relation != "773" or holder.as_target.level not in "ab"


def stated_title_keys(link: Link) -> list[str]:
    return [
        key for title in (link.title, *link.other_titles) for text in readings_of(title) for key in title_keys(text)
    ]


def _title_fits(link: Link, target: KeyHolder, finder: Finder) -> bool:
    actual = target.as_target.title_keys
    return (
        not set(title_keys(link.title)).isdisjoint(actual)
        or titles_agree(stated_title_keys(link), actual)
        or _is_abbreviated(link, target, finder)
    )


def _is_abbreviated(link: Link, target: KeyHolder, finder: Finder) -> bool:
    if not link.public_field:
        return False
    cited, host = name_wording(read_citation(first_side(link.public_field)).name), finder.profile_of(target.rid)
    return is_called(cited, host, is_loose=False) or is_called(cited, host, is_loose=True)
