"""A finding for each link that is broken, doubtful or incomplete."""

from marcld.checks import link_fixes
from marcld.checks.record_checks import Found
from marcld.facts.links.fields import split_key, title_lookup_key
from marcld.facts.links.part_order import place_in_host
from marcld.facts.record.field import Field, first_side
from marcld.graph.context import Context
from marcld.graph.links.contradictions import titles_agree
from marcld.graph.links.finder import Finder
from marcld.graph.links.hosts import fits_description
from marcld.graph.links.resolve import stated_title_keys
from marcld.model import links as status
from marcld.model.facts import LIVE, Link
from marcld.model.findings import Code, Fault, Fix
from marcld.model.links import Outcome
from marcld.model.record import line_notation
from marcld.store import records
from marcld.store.links import KeyHolder, all_followed_links, followed_links, has_key_starting
from marcld.store.records import Place
from marcld.text.folding import loose
from marcld.vocab.relations import RELATIONS

_BROKEN = {
    status.DELETED: (Code.LINK_DELETED, "target"),
    status.AMBIGUOUS: (Code.LINK_AMBIGUOUS, "several"),
    status.SELF: (Code.LINK_SELF, "own"),
    status.NO_ITEM: (Code.LINK_DANGLING, "no_item"),
}


def link_faults(context: Context, rid: int | None = None) -> Found:
    """The faults of every record's links, or of one record's."""
    checker = _Checker(context)
    for place, followed in all_followed_links(context.store, rid):
        told = set[tuple[Code, str]]()
        for link, outcome in followed:
            for fault in checker.faults(link, outcome, place):
                # A record may say one thing twice, in 773 and in LKR.
                if (fault.code, fault.details["about"]) not in told or fault.code == Code.LINK_INFERRED:
                    told.add((fault.code, fault.details["about"]))
                    yield fault, place


class _Checker:
    def __init__(self, context: Context) -> None:
        self._store, self._finder = context.store, Finder(context)

    def faults(self, link: Link, outcome: Outcome, place: Place) -> list[Fault]:
        self._finder.asked.clear()
        fault = self._of_outcome(link, outcome, place)
        if not link.misspelt or (fault and fault.code.severity == "error"):
            return [fault] if fault else []
        spelling = self._misspelt(link, outcome, place)
        if not fault or fault.code in (Code.LINK_EXTERNAL, Code.LINK_NO_IDENTIFIER):
            return [spelling]
        return [spelling, fault._replace(fix=None) if spelling.fix and fault.code == Code.LINK_INFERRED else fault]

    def _of_outcome(self, link: Link, outcome: Outcome, place: Place) -> Fault | None:
        found = outcome.status
        if found in (status.RESOLVED, status.INFERRED):
            return self._of_edge(link, outcome, place) if outcome.target else None
        is_item = link.lkr_type == "ITM"
        if is_item and found == status.DANGLING and not self._has_records_like_target(link):
            return _fault(Code.LKR_ITEM_UNVERIFIED, "no_records", link, outcome)
        if found == status.DANGLING:
            variant = "no_owner" if outcome.candidates else "administrative" if is_item else "number"
            return self._with_likely_target(_fault(Code.LINK_DANGLING, variant, link, outcome), link, place)
        if found in _BROKEN:
            return _fault(*_BROKEN[found], link, outcome)
        if link.tag > "799" and link.tag != "LKR" and not link.numbers:
            return None
        if found == status.UNIDENTIFIED:
            return _fault(Code.LINK_NO_IDENTIFIER, "doubtful" if outcome.candidates else "none", link, outcome)
        return _fault(Code.LINK_EXTERNAL, "own_print" if found == status.OWN_PRINT else "number", link, outcome)

    def _has_records_like_target(self, link: Link) -> bool:
        return has_key_starting(self._store, split_key(link.numbers[0][0]).prefix)

    def _of_edge(self, link: Link, outcome: Outcome, place: Place) -> Fault | None:
        is_one_way = (
            outcome.status == status.RESOLVED and not outcome.title_differs and self._is_one_way(link, outcome, place)
        )
        is_doubted = outcome.title_differs or outcome.volume_differs or outcome.fits_no_item
        if not (outcome.status == status.INFERRED or is_doubted or is_one_way):
            return None
        target = records.place(self._store, outcome.target)
        about = {"target": target.id, "actual": target.title, "about": target.id, "group": target.id}
        if outcome.status == status.INFERRED:
            fix = link_fixes.with_number(link, link_fixes.citation(self._finder, self._store, target, place))
            return _fault(Code.LINK_INFERRED, outcome.basis, link, outcome, fix, **about)
        if outcome.title_differs:
            about["group"] += f" {loose(link.title)}"
            variant = "another" if outcome.candidates else "title"
            return _fault(Code.LINK_TITLE_MISMATCH, variant, link, outcome, None, stated=link.title, **about)
        if outcome.volume_differs:
            stated = place_in_host(first_side(link.public_field))
            return _fault(Code.LINK_TITLE_MISMATCH, "volume", link, outcome, None, stated=stated, **about)
        if outcome.fits_no_item:
            return _fault(Code.LKR_ITEM_UNVERIFIED, "no_item", link, outcome, None, **about | {"group": ""})
        number = link_fixes.citation(self._finder, self._store, place, target)
        fix = link_fixes.answering_field(link.relation, place.title, number, target.id)
        details = about | {"answer": RELATIONS[link.relation].answer, "version": target.hash, "group": ""}
        return _fault(Code.LINK_ONE_WAY, "unanswered", link, outcome, fix, **details)

    def _is_one_way(self, link: Link, outcome: Outcome, place: Place) -> bool:
        answer = RELATIONS[link.relation].answer
        if not answer or link.tag == "LKR":
            return False
        for other, result in followed_links(self._store, [outcome.target]).get(outcome.target, []):
            if result.target == place.rid and (other.relation[:3] == answer or other.tag == "LKR"):
                return False
            # The other half is there, and has a finding of its own.
            is_broken = other.relation[:3] == answer and not result.target
            if is_broken and titles_agree(
                stated_title_keys(other), records.link_target(self._store, place.rid).title_keys
            ):
                return False
        return True

    def _with_likely_target(self, fault: Fault, link: Link, place: Place) -> Fault:
        if link.lkr_type == "ITM":
            return fault
        titles = {title_lookup_key(title): title for title in stated_title_keys(link)}
        for key in (*link.standard_numbers, *titles):
            found = [holder for holder in self._finder.holders(key) if holder.state == LIVE and holder.rid != place.rid]
            if len(found) == 1 and self._may_be_meant(link, titles.get(key, ""), found[0], place):
                target = records.place(self._store, found[0].rid)
                number = link_fixes.citation(self._finder, self._store, target, place)
                fix = link_fixes.redirected(link, target, found[0].as_target, number)
                details = fault.details | {"likely": "yes", "target": target.id, "actual": target.title}
                return fault._replace(details=details, fix=fix)
        return fault

    def _may_be_meant(self, link: Link, title_key: str, holder: KeyHolder, place: Place) -> bool:
        if link.lkr_type in ("UP", "DN"):
            # Many authors have a set called "Works".
            ours = records.link_target(self._store, place.rid).creator.split()[:1]
            theirs = holder.as_target.creator.split()[:1]
            return not ours or not theirs or ours == theirs
        return link.tag == "LKR" or not title_key or fits_description(link, holder, self._finder)

    def _misspelt(self, link: Link, outcome: Outcome, place: Place) -> Fault:
        written, meant = min(link.misspelt, key=lambda spelling: bool(spelling[1]))
        number = ""
        if outcome.target and outcome.status == status.INFERRED:
            number = link_fixes.citation(self._finder, self._store, records.place(self._store, outcome.target), place)
        fix = link_fixes.respelt(link, number)
        details = {"number": written, "meant": " $w ".join(meant), "about": written, "group": ""}
        return _fault(Code.LINK_MALFORMED, "misspelt" if meant else "unreadable", link, outcome, fix, **details)


def _fault(code: Code, variant: str, link: Link, outcome: Outcome, fix: Fix | None = None, /, **more: str) -> Fault:
    enumeration = ", ".join(filter(None, link.enumeration))
    cause = outcome.basis if link.numbers else loose(link.title)
    about = split_key(link.numbers[0][0]).number if link.numbers else cause
    has_parallel = link.tag != "LKR" and Field(link.tag, link.written).first("6")
    is_in_880 = has_parallel and outcome.basis.partition(",")[0] not in link.written
    wanted_item = enumeration if variant == "no_item" else ""
    details = {
        "number": f"{outcome.basis} (880 $w)" if is_in_880 else outcome.basis,
        "candidates": ", ".join(outcome.candidates),
        "enumeration": enumeration,
        "field": line_notation(link.tag, link.written),
        "about": f"{about or link.written} {wanted_item}",
        "group": about and f"{variant} {about} {wanted_item}",
    }
    return Fault(code, link.tag, variant, details | more, link.position, fix)
