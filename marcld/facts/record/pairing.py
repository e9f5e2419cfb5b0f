"""Finds each 880's partner through $6, and says why where there is none or it is in doubt."""

from itertools import islice

from marcld.facts.record.crossed_names import crossed_names
from marcld.facts.record.field import content_of, has_subfield
from marcld.facts.record.linkage import LinkedField, read_linkage
from marcld.facts.record.pair_faults import indicator_faults, number_faults, spelling_faults
from marcld.model.findings import Code, Fault, Fix
from marcld.model.record import RawField, is_control, split_subfields

_NOT_REPEATABLE = ("100", "110", "111", "130", "240", "245")
# Only so many unpaired 880s of a record are matched with a field that has another number, or none.
_MOST_GUESSES = 200


class Pairing:
    """The pairs of one record. `fields` are normalised, and `raw` are the same as they were read."""

    def __init__(self, fields: list[str], raw: list[RawField]) -> None:
        # By position: the 880s of each regular field, and the tag of each 880 that stands alone.
        self.partners: dict[int, list[int]] = {}
        self.alone: dict[int, str] = {}
        # A field that shares an 880's number without being its partner. If it is private, so is the 880.
        self.suspects: dict[int, int] = {}
        self.faults: list[Fault] = []
        self._fields, self._raw = fields, raw
        # Fields whose fault has been told from the other side.
        self._explained: set[int] = set()
        linked = [self._side(at) for at, field in enumerate(fields) if has_subfield(field, "6") or raw[at][0] == "880"]
        self._regular = {one.position: one for one in linked if one.tag != "880" and _means_an_880(one)}
        self._parallel = {one.position: one for one in linked if one.tag == "880"}
        self._by_number: dict[int, list[LinkedField]] = {}
        self._by_number_and_tag: dict[tuple[int, str], list[LinkedField]] = {}
        for one in self._regular.values():
            self._by_number.setdefault(one.linkage.occurrence, []).append(one)
            self._by_number_and_tag.setdefault((one.linkage.occurrence, one.tag), []).append(one)
        if self._regular or self._parallel:
            self._pair()

    def _side(self, position: int) -> LinkedField:
        tag, raw = self._raw[position]
        content = content_of(self._fields[position])
        return LinkedField(position, tag, content, raw, read_linkage(content))

    def _pair(self) -> None:
        unpaired = [one for one in self._parallel.values() if not self._pair_exactly(one)]
        waiting = self._waiting() if unpaired else {}
        unpaired = [one for one in unpaired if not self._pair_across_tags(one, waiting)]
        for one in unpaired:
            self._place_alone(one, unpaired)
        for position, holder, fitting in list(crossed_names(self._fields, self.partners)):
            self._uncross(self._parallel[position], holder, fitting)
        # By number, the first field that has an 880.
        holders: dict[int, LinkedField] = {}
        for one in self._regular.values():
            self._check_regular(one, holders)
        for regular, positions in self.partners.items():
            if "760" <= self._raw[regular][0] <= "830":
                self.faults += (fault for at in positions for fault in number_faults(self._parallel[at]))

    def _pair_exactly(self, parallel: LinkedField) -> bool:
        linkage = parallel.linkage
        fitting = self._by_number_and_tag.get((linkage.occurrence, linkage.tag))
        if linkage.occurrence <= 0 or not fitting:
            return False
        if len(fitting) == 1:
            self.partners.setdefault(fitting[0].position, []).append(parallel.position)
            self.faults += [*spelling_faults(parallel), *indicator_faults(fitting[0], parallel)]
            return True
        # Only the order could tell which belongs to which, and that is a guess.
        self.alone[parallel.position] = linkage.tag
        if fitting[0].position not in self._explained:
            self._explained.update(one.position for one in fitting)
        return True

    def _waiting(self) -> dict[str, list[int]]:
        """By tag, the fields that have no 880 and might have one."""
        found: dict[str, list[int]] = {}
        for at, (tag, _) in enumerate(self._raw):
            if at not in self.partners and (at in self._regular or tag in _NOT_REPEATABLE):
                found.setdefault(tag, []).append(at)
        return found

    def _pair_across_tags(self, parallel: LinkedField, waiting: dict[str, list[int]]) -> bool:
        named, number = parallel.linkage.tag, parallel.linkage.occurrence
        free = list(islice((one for one in self._by_number.get(number, ()) if one.position not in self.partners), 2))
        if number <= 0 or len(free) != 1:
            return False
        holder, rivals = free[0], waiting.get(named, [])
        if rivals:
            # A field with the 880's tag has no partner, so the number is the likelier slip.
            rival = self._regular.get(rivals[0]) if len(rivals) == 1 else None
            fix = self._with_one_number(rival, parallel) if rival and rival.linkage.occurrence > 0 else None
        else:
            fix = parallel.linked_to(holder.tag, number) if _are_akin(holder.tag, named) else None
        self.faults.append(parallel.fault(Code.SCRIPT_TAG_MISMATCH, "tags", fix, named=named, partner=holder.tag))
        self._explained.add(rivals[0] if rivals and fix else holder.position)
        if fix and not rivals:
            self.partners[holder.position] = [parallel.position]
        else:
            self.alone[parallel.position], self.suspects[parallel.position] = named, holder.position
        return True

    def _place_alone(self, parallel: LinkedField, unpaired: list[LinkedField]) -> None:
        named = parallel.linkage.tag
        if named in ("", "880") or is_control(named):
            self._place_unreadable(parallel, is_only_one=len(unpaired) == 1)
            return
        rivals = [one for one in unpaired[:_MOST_GUESSES] if one.linkage.tag == named]
        partner = self._likely_partner(named) if rivals == [parallel] else None
        self._report_unpaired(parallel, partner)
        # Two names that are joined wrongly become one person, so headings that repeat are not guessed at.
        if partner and (named in _NOT_REPEATABLE or named[0] not in "678"):
            self.partners[partner.position] = [parallel.position]
        else:
            self.alone[parallel.position] = named
            if partner:
                self.suspects[parallel.position] = partner.position

    def _likely_partner(self, tag: str) -> LinkedField | None:
        free = [at for at, field in enumerate(self._raw) if field[0] == tag and at not in self.partners]
        likely = [at for at in free if at in self._regular] or (free if tag in _NOT_REPEATABLE else [])
        return self._side(likely[0]) if len(likely) == 1 else None

    def _report_unpaired(self, parallel: LinkedField, partner: LinkedField | None) -> None:
        named, number, report = parallel.linkage.tag, parallel.linkage.occurrence, self.faults.append
        is_marked = partner and partner.position in self._regular
        if number == 0 and not is_marked:
            self.faults += [parallel.fault(Code.SCRIPT_UNLINKED, "alone", named=named), *spelling_faults(parallel)]
        elif not partner:
            report(parallel.fault(Code.SCRIPT_ORPHAN, "no_partner", named=named, linkage=parallel.linkage.written))
        elif partner.linkage.occurrence > 0:
            code, fix = Code.SCRIPT_ORPHAN if number else Code.SCRIPT_UNLINKED, self._with_one_number(partner, parallel)
            report(parallel.fault(code, "other_number", fix, named=named, other=partner.linkage.written))
        elif number:
            fix = partner.linked_to("880", number) if number not in self._by_number else None
            if is_marked:
                report(partner.fault(Code.SCRIPT_MALFORMED, "misspelt", fix, linkage=partner.linkage.written))
                self._explained.add(partner.position)
            else:
                report(parallel.fault(Code.SCRIPT_ORPHAN, "partner_unmarked", fix, named=named))

    def _with_one_number(self, regular: LinkedField, parallel: LinkedField) -> Fix | None:
        """The fix that renumbers whichever side leaves the pair a number of its own."""
        theirs, own = regular.linkage.occurrence, parallel.linkage.occurrence
        if len(self._by_number[theirs]) == 1:
            return parallel.linked_to(parallel.linkage.tag, theirs)
        return regular.linked_to("880", own) if own > 0 and own not in self._by_number else None

    def _place_unreadable(self, parallel: LinkedField, *, is_only_one: bool) -> None:
        waiting = self._regular.keys() - self.partners.keys() - self._explained if is_only_one else set()
        fix, written = None, parallel.linkage.written
        if len(waiting) == 1 and (regular := self._regular[waiting.pop()]).linkage.occurrence > 0:
            fix = parallel.linked_to(regular.tag, regular.linkage.occurrence)
            self._explained.add(regular.position)
            if _codes(parallel) == _codes(regular):
                self.partners[regular.position] = [parallel.position]
        variant = "misspelt" if written else "absent"
        self.faults.append(parallel.fault(Code.SCRIPT_MALFORMED, variant, fix, linkage=written))

    def _uncross(self, parallel: LinkedField, holder: int, fitting: list[int]) -> None:
        """Takes an 880 from `holder`, where it would make two people one in the whole catalogue."""
        tag, fix = self._raw[holder][0], None
        self.partners[holder].remove(parallel.position)
        if not self.partners[holder]:
            del self.partners[holder]
        meant = [self._regular[at] for at in fitting if at in self._regular and self._regular[at].tag == tag]
        if len(meant) == 1 and meant[0].linkage.occurrence > 0:
            fix = parallel.linked_to(tag, meant[0].linkage.occurrence)
            self.partners.setdefault(meant[0].position, []).append(parallel.position)
            self._explained.add(meant[0].position)
        else:
            self.alone[parallel.position], self.suspects[parallel.position] = tag, holder
        self._explained.add(holder)
        self.faults.append(parallel.fault(Code.SCRIPT_MALFORMED, "crossed", fix, linkage=parallel.linkage.written))

    def _check_regular(self, regular: LinkedField, holders: dict[int, LinkedField]) -> None:
        linkage, report = regular.linkage, self.faults.append
        number, is_explained = linkage.occurrence, regular.position in self._explained
        parallels = [self._parallel[at] for at in self.partners.get(regular.position, ())]
        first = holders.setdefault(number, regular) if parallels or is_explained else regular
        if number <= 0:
            if not is_explained:
                report(regular.fault(Code.SCRIPT_MALFORMED, "misspelt", linkage=linkage.written))
        elif not is_explained and all(one.linkage.occurrence != number for one in parallels):
            report(regular.fault(Code.SCRIPT_MISSING, "no_880", linkage=linkage.written))
        elif first is not regular:
            report(regular.fault(Code.SCRIPT_DUPLICATE_OCCURRENCE, "shared", linkage=linkage.written, other=first.tag))
        elif not linkage.is_well_formed or linkage.tag != "880":
            fix = regular.linked_to("880", number)
            report(regular.fault(Code.SCRIPT_MALFORMED, "misspelt", fix, linkage=linkage.written))


def _codes(side: LinkedField) -> list[str]:
    return [code for code, _ in split_subfields(side.content) if code.isalpha()]


def _means_an_880(side: LinkedField) -> bool:
    """Whether a $6 is a link. Local fields use it for other things: in Koha's 952 it is a sort key."""
    return side.linkage.tag == "880" or (side.tag < "900" and side.tag[1] != "9" and not is_control(side.tag))


def _are_akin(tag: str, other: str) -> bool:
    """Whether two tags are as 260 and 264, 100 and 700, or 440 and 490: a field that was retagged."""
    return (tag[0] == other[0] and (tag[0] != "2" or tag[1] == other[1])) or (
        tag[1:] == other[1:] and "5" not in tag[0] + other[0]
    )
