"""Finds each 880's partner through $6, and says what is wrong with the pairs."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from marcld.facts.record.crossed_names import crossed_names
from marcld.facts.record.numbers import read_numbers
from marcld.model.findings import Code, Fault, Fix
from marcld.model.record import SUBFIELD, RawField, is_control, join_subfields, split_subfields
from marcld.text.folding import as_latin
from marcld.vocab.scripts import MARC_CODES, declared_script, fits_script, script_of

_SUBFIELD_6 = re.compile(f"{SUBFIELD}6([^{SUBFIELD}]*)")
_WELL_FORMED = re.compile(r"[0-9A-Z]{3}-[0-9]{2,3}(?:/([^/\s]+)|/(?=/r))?(?:/r)?")
_WITHOUT_SCRIPT = re.compile(r"[0-9A-Z]{3}-[0-9]{2,3}/r?")
_READABLE = re.compile(r"\W*([0-9]{3}|LKR)\s*[-–—_/ ]?\s*([0-9]{1,3})[\s./]*(.*)")
_NOT_REPEATABLE = ("100", "110", "111", "130", "240", "245")
# The second or first indicator of these counts the characters of an article, which differ between scripts.
_NON_FILING = {"130": 0, "630": 0, "730": 0, "740": 0} | dict.fromkeys(
    ("222", "240", "242", "243", "245", "440", "830"), 1
)


class Linkage(NamedTuple):
    written: str
    tag: str = ""
    occurrence: int = -1
    script: str = ""
    is_well_formed: bool = False


@dataclass
class Pairing:
    # The positions of the 880s of each regular field; and the tag of each 880 that stands alone.
    partners: dict[int, list[int]] = field(default_factory=dict)
    alone: dict[int, str] = field(default_factory=dict)
    # A field that shares an 880's number without being its partner. If it is private, so is the 880.
    suspects: dict[int, int] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)


def read_linkage(content: str) -> Linkage | None:
    found = _SUBFIELD_6.search(content)
    if not found:
        return None
    written = found[1].strip()
    readable = _READABLE.fullmatch(as_latin(written))
    if not readable:
        return Linkage(written)
    script = declared_script(readable[3].partition("/")[0].strip(" ."))
    strict = _WELL_FORMED.fullmatch(written)
    is_well_formed = bool(strict and (not strict[1] or script))
    return Linkage(written, readable[1], int(readable[2]), script, is_well_formed)


def with_spellings(subfields: list[tuple[str, str]], spellings: dict[str, str]) -> list[tuple[str, str]]:
    """With each misspelt $w put right, and no number twice. Empty unless all of them can be."""
    if not all(spellings.values()) or not spellings.keys() <= {value.strip() for _, value in subfields}:
        return []
    mended: list[tuple[str, str]] = []
    for code, value in subfields:
        if code != "w" or value.strip() not in spellings:
            mended.append((code, value))
            continue
        for number in spellings[value.strip()].split(f"{SUBFIELD}w"):
            mended += [("w", number)] * (("w", number) not in subfields + mended)
    return mended


def pair(fields: list[str], raw: list[RawField]) -> Pairing:
    """`fields` are tag and content, normalised. `raw` are the same as they were read, for the fixes."""
    return _Pairer(fields, raw).run()


class _Pairer:
    def __init__(self, fields: list[str], raw: list[RawField]) -> None:
        self._fields, self._raw, self._result = fields, raw, Pairing()
        self._regular: dict[int, Linkage] = {}
        self._parallel: dict[int, Linkage] = {}
        for position, text in enumerate(fields):
            if text.startswith("880"):
                self._parallel[position] = read_linkage(text) or Linkage("")
            elif "\x1f6" in text and (linkage := read_linkage(text)) and _means_an_880(text[:3], linkage):
                self._regular[position] = linkage
        self._by_number: dict[int, list[int]] = {}
        for position, linkage in self._regular.items():
            self._by_number.setdefault(linkage.occurrence, []).append(position)
        # Fields whose fault has been told from the other side.
        self._explained: set[int] = set()

    def run(self) -> Pairing:
        unpaired = [position for position in self._parallel if not self._pair_exactly(position)]
        waiting = self._waiting() if unpaired else {}
        unpaired = [position for position in unpaired if not self._pair_across_tags(position, waiting)]
        for position in unpaired:
            self._place_alone(position, unpaired)
        for crossed in list(crossed_names(self._fields, self._result.partners)):
            self._uncross(*crossed)
        for position, linkage in self._regular.items():
            self._check_regular(position, linkage)
        for regular, positions in self._result.partners.items():
            if "760" <= self._tag(regular) <= "830":
                for position in positions:
                    self._check_numbers(position)
        return self._result

    def _tag(self, position: int) -> str:
        return self._fields[position][:3]

    def _pair_exactly(self, position: int) -> bool:
        linkage, partners = self._parallel[position], self._result.partners
        fitting = [at for at in self._by_number.get(linkage.occurrence, ()) if self._tag(at) == linkage.tag]
        if linkage.occurrence <= 0 or not fitting:
            return False
        if len(fitting) > 1:
            # Only the order could tell which belongs to which, and that is a guess.
            self._result.alone[position] = linkage.tag
            self._result.suspects[position] = min(fitting, key=lambda at: self._fields[at][3] != "0")
            self._explained.update(fitting)
            return True
        partners.setdefault(fitting[0], []).append(position)
        self._check_pair(fitting[0], position)
        return True

    def _pair_across_tags(self, position: int, waiting: dict[str, list[int]]) -> bool:
        linkage, result = self._parallel[position], self._result
        free = [at for at in self._by_number.get(linkage.occurrence, ()) if at not in result.partners]
        if linkage.occurrence <= 0 or len(free) != 1:
            return False
        tag = self._tag(free[0])
        if linkage.tag in waiting:
            self._renumber(position, free[0], waiting[linkage.tag])
            return True
        fix = self._with_linkage(position, tag, linkage.occurrence) if _are_akin(tag, linkage.tag) else None
        self._report(Code.SCRIPT_TAG_MISMATCH, position, "tags", fix, named=linkage.tag, partner=tag)
        self._explained.add(free[0])
        if fix:
            result.partners[free[0]] = [position]
        else:
            result.alone[position], result.suspects[position] = linkage.tag, free[0]
        return True

    def _uncross(self, position: int, holder: int, fitting: list[int]) -> None:
        """Left with `holder`, the 880 would make two people one, in the whole catalogue."""
        result, tag = self._result, self._tag(holder)
        result.partners[holder].remove(position)
        if not result.partners[holder]:
            del result.partners[holder]
        meant = [at for at in fitting if self._tag(at) == tag and at in self._regular]
        fix = None
        if len(meant) == 1 and (number := self._regular[meant[0]].occurrence) > 0:
            fix = self._with_linkage(position, tag, number)
            result.partners.setdefault(meant[0], []).append(position)
            self._explained.add(meant[0])
        else:
            result.alone[position], result.suspects[position] = tag, holder
        self._explained.add(holder)
        self._report(Code.SCRIPT_MALFORMED, position, "crossed", fix, linkage=self._parallel[position].written)

    def _waiting(self) -> dict[str, list[int]]:
        """By tag, the fields that have no 880 and might have one."""
        found: dict[str, list[int]] = {}
        for at, text in enumerate(self._fields):
            if at not in self._result.partners and (at in self._regular or text[:3] in _NOT_REPEATABLE):
                found.setdefault(text[:3], []).append(at)
        return found

    def _renumber(self, position: int, holder: int, waiting: list[int]) -> None:
        """A field with the 880's tag has no partner, so the number, which is `holder`'s, is the likelier slip."""
        named, theirs = self._parallel[position].tag, self._regular.get(waiting[0])
        is_plain = len(waiting) == 1 and theirs and theirs.occurrence > 0
        fix = self._with_one_number(waiting[0], position) if is_plain else None
        self._report(Code.SCRIPT_TAG_MISMATCH, position, "tags", fix, named=named, partner=self._tag(holder))
        self._explained.add(waiting[0] if fix else holder)
        self._result.alone[position], self._result.suspects[position] = named, holder

    def _place_alone(self, position: int, unpaired: list[int]) -> None:
        linkage, result = self._parallel[position], self._result
        fix: Fix | None
        if not linkage.tag:
            self._report_unreadable(position, unpaired)
            return
        rivals = [at for at in unpaired[:200] if self._parallel[at].tag == linkage.tag]
        partner = self._likely_partner(linkage) if rivals == [position] else None
        if linkage.occurrence == 0 and not (partner is not None and partner in self._regular):
            self._report(Code.SCRIPT_UNLINKED, position, "alone", named=linkage.tag)
            self._check_spelling(position, linkage.tag)
        elif partner is None:
            self._report(Code.SCRIPT_ORPHAN, position, "no_partner", named=linkage.tag, linkage=linkage.written)
        elif partner in self._regular and self._regular[partner].occurrence > 0:
            fix = self._with_one_number(partner, position)
            code = Code.SCRIPT_ORPHAN if linkage.occurrence else Code.SCRIPT_UNLINKED
            self._report(code, position, "other_number", fix, named=linkage.tag, other=self._regular[partner].written)
        elif linkage.occurrence:
            is_free = linkage.occurrence not in self._by_number
            fix = self._with_linkage(partner, "880", linkage.occurrence) if is_free else None
            if partner in self._regular:
                self._report(Code.SCRIPT_MALFORMED, partner, "misspelt", fix, linkage=self._regular[partner].written)
                self._explained.add(partner)
            else:
                self._report(Code.SCRIPT_ORPHAN, position, "partner_unmarked", fix, named=linkage.tag)
        # Two names that are joined wrongly become one person, so headings that repeat are not guessed at.
        if partner is not None and (linkage.tag in _NOT_REPEATABLE or linkage.tag[0] not in "678"):
            result.partners[partner] = [position]
        elif not is_control(linkage.tag) and linkage.tag != "880":
            result.alone[position] = linkage.tag
            if partner is not None:
                result.suspects[position] = partner

    def _with_one_number(self, regular: int, position: int) -> Fix | None:
        """The side to renumber is the one whose change leaves the pair a number of its own."""
        linkage, number = self._parallel[position], self._regular[regular].occurrence
        if len(self._by_number[number]) == 1:
            return self._with_linkage(position, linkage.tag, number)
        is_free = linkage.occurrence > 0 and linkage.occurrence not in self._by_number
        return self._with_linkage(regular, "880", linkage.occurrence) if is_free else None

    def _likely_partner(self, linkage: Linkage) -> int | None:
        partners = self._result.partners
        same_tag = [at for at, text in enumerate(self._fields) if text.startswith(linkage.tag) and at not in partners]
        marked = [at for at in same_tag if at in self._regular]
        if len(marked) == 1:
            return marked[0]
        is_only_one = len(same_tag) == 1 and not marked and not is_control(linkage.tag) and linkage.tag != "880"
        return same_tag[0] if is_only_one and linkage.tag in _NOT_REPEATABLE else None

    def _report_unreadable(self, position: int, unpaired: list[int]) -> None:
        waiting = [at for at in self._regular if at not in self._result.partners and at not in self._explained]
        fix = None
        if len(waiting) == len(unpaired) == 1 and self._regular[waiting[0]].occurrence > 0:
            fix = self._with_linkage(position, self._tag(waiting[0]), self._regular[waiting[0]].occurrence)
            self._explained.add(waiting[0])
            if self._codes(position) == self._codes(waiting[0]):
                self._result.partners[waiting[0]] = [position]
        written = self._parallel[position].written
        self._report(Code.SCRIPT_MALFORMED, position, "misspelt" if written else "absent", fix, linkage=written)

    def _codes(self, position: int) -> list[str]:
        return [code for code, _ in split_subfields(self._fields[position]) if code.isalpha()]

    def _check_pair(self, regular: int, position: int) -> None:
        tag = self._tag(regular)
        self._check_spelling(position, tag)
        own, theirs = self._fields[position][3:5], self._fields[regular][3:5]
        differing = [at for at in (0, 1) if own[at : at + 1] != theirs[at : at + 1]]
        if not all(_may_differ(at, self._fields[regular], self._fields[position]) for at in differing):
            details = {"own": own.replace(" ", "#"), "theirs": theirs.replace(" ", "#"), "partner": tag}
            self._report(Code.SCRIPT_INDICATOR_MISMATCH, position, "indicators", None, **details)

    def _check_spelling(self, position: int, tag: str) -> None:
        linkage = self._parallel[position]
        if linkage.script and not fits_script(text := _words(self._fields[position]), linkage.script):
            # An 880 in Latin letters only may be a copy that nobody finished, which a new code would hide.
            fix = self._with_linkage(position, tag, linkage.occurrence) if script_of(text) != "Latn" else None
            self._report(Code.SCRIPT_MISMATCH, position, "script", fix, declared=linkage.script, found=script_of(text))
        elif not linkage.is_well_formed:
            fix = self._with_linkage(position, tag, linkage.occurrence)
            # One conversion does this to a whole catalogue, so the report gives it as one cause.
            is_bare = bool(_WITHOUT_SCRIPT.fullmatch(linkage.written))
            variant, group = ("no_script", "no script") if is_bare else ("misspelt", "")
            self._report(Code.SCRIPT_MALFORMED, position, variant, fix, linkage=linkage.written, group=group)

    def _check_numbers(self, position: int) -> None:
        """The 880 of a linking field has a $w of its own."""
        subfields = split_subfields(self._raw[position][1])
        written = [value.strip() for code, value in split_subfields(self._fields[position]) if code == "w"]
        readings = {text: read_numbers(text) for text in written if text}
        spellings = {text: meant for text, (numbers, meant) in readings.items() if meant or not numbers}
        if spellings:
            number, meant = min(spellings.items(), key=lambda spelling: bool(spelling[1]))
            mended = with_spellings(subfields, spellings)
            fix = Fix("880", join_subfields(self._raw[position][1][:2], mended), position) if mended else None
            details = {"number": number, "meant": meant.replace(f"{SUBFIELD}w", " $w ")}
            self._report(Code.LINK_MALFORMED, position, "misspelt" if meant else "unreadable", fix, **details)

    def _check_regular(self, position: int, linkage: Linkage) -> None:
        sharing = self._by_number[linkage.occurrence]
        is_paired = any(
            self._parallel[at].occurrence == linkage.occurrence for at in self._result.partners.get(position, ())
        )
        if linkage.occurrence <= 0:
            if position not in self._explained:
                self._report(Code.SCRIPT_MALFORMED, position, "misspelt", linkage=linkage.written)
        elif not is_paired and position not in self._explained:
            self._report(Code.SCRIPT_MISSING, position, "no_880", linkage=linkage.written)
        elif len(sharing) > 1 and position != (
            first := next(at for at in sharing if self._has_880(at) or at == position)
        ):
            details = {"linkage": linkage.written, "other": self._tag(first)}
            self._report(Code.SCRIPT_DUPLICATE_OCCURRENCE, position, "shared", None, **details)
        elif not linkage.is_well_formed or linkage.tag != "880":
            fix = self._with_linkage(position, "880", linkage.occurrence)
            self._report(Code.SCRIPT_MALFORMED, position, "misspelt", fix, linkage=linkage.written)

    def _has_880(self, position: int) -> bool:
        return position in self._result.partners or position in self._explained

    def _with_linkage(self, position: int, tag: str, occurrence: int) -> Fix:
        value = f"{tag}-{occurrence:02}"
        if tag != "880" and (script := script_of(_words(self._fields[position]))) not in ("", "Zzzz"):
            value += "/" + MARC_CODES.get(script, script) + "/r" * (script in ("Arab", "Hebr"))
        own_tag, content = self._raw[position]
        if _SUBFIELD_6.search(content):
            return Fix(own_tag, _SUBFIELD_6.sub(lambda _: f"{SUBFIELD}6{value}", content, 1), position=position)
        return Fix(own_tag, f"{content[:2]}{SUBFIELD}6{value}{content[2:]}", position=position)

    def _report(self, code: Code, position: int, variant: str, fix: Fix | None = None, **details: str) -> None:
        self._result.faults.append(Fault(code, self._tag(position), variant, details, position, fix))


def _means_an_880(tag: str, linkage: Linkage) -> bool:
    """Local fields use $6 for other things: in Koha's 952 it is a sort key."""
    return linkage.tag == "880" or (tag < "900" and tag[1] != "9" and not is_control(tag))


def _are_akin(tag: str, other: str) -> bool:
    """As 260 and 264, 100 and 700, or 440 and 490: a field that was retagged."""
    return (tag[0] == other[0] and (tag[0] != "2" or tag[1] == other[1])) or (
        tag[1:] == other[1:] and "5" not in tag[0] + other[0]
    )


def _may_differ(indicator: int, regular: str, parallel: str) -> bool:
    """Whether the indicator describes the text of its own field, and is right for the 880's."""
    tag, own, theirs = regular[:3], parallel[3 + indicator : 4 + indicator], regular[3 + indicator : 4 + indicator]
    if _NON_FILING.get(tag) == indicator:
        return True
    if indicator == 1:
        # A thesaurus has its headings in one script, so the other form has no stated source.
        return tag[0] == "6" and own == "4"
    if tag[1:] == "00" and tag[0] in "1678" and {own, theirs} == {"0", "1"}:
        # A name may be inverted in one script only.
        return _is_inverted(parallel) == (own == "1") and _is_inverted(regular) == (theirs == "1")
    # The series may be traced in one script only.
    return (tag, own, theirs) == ("490", "0", "1")


def _is_inverted(text: str) -> bool:
    name = next((value for code, value in split_subfields(text) if code == "a"), "")
    return bool(re.search(r"[,،]\W*\w", name))


def _words(text: str) -> str:
    return " ".join(value for code, value in split_subfields(text) if code.isalpha())
