"""What is wrong in an 880 whose place is known: its $6, its indicators and its $w."""

import re
from collections.abc import Iterator

from marcld.facts.record.linkage import LinkedField, words_of
from marcld.facts.record.numbers import read_numbers, with_spellings
from marcld.model.findings import Code, Fault, Fix
from marcld.model.record import indicators_of, join_subfields, split_subfields, subfield_values
from marcld.vocab.scripts import fits_script, script_of

_WITHOUT_SCRIPT = re.compile(r"[0-9A-Z]{3}-[0-9]{2,3}/r?")
# By indicator, the tags in which it counts the characters of an article, and so differs between scripts.
_NON_FILING = (("130", "630", "730", "740"), ("222", "240", "242", "243", "245", "440", "830"))


def spelling_faults(parallel: LinkedField) -> Iterator[Fault]:
    linkage = parallel.linkage
    if linkage.script and not fits_script(text := words_of(parallel.content), linkage.script):
        # An 880 in Latin letters only may be a copy that nobody finished, which a new code would hide.
        fix = parallel.linked_to(linkage.tag, linkage.occurrence) if script_of(text) != "Latn" else None
        yield parallel.fault(Code.SCRIPT_MISMATCH, "script", fix, declared=linkage.script, found=script_of(text))
    elif not linkage.is_well_formed:
        fix = parallel.linked_to(linkage.tag, linkage.occurrence)
        # One conversion does this to a whole catalogue, so the report gives it as one cause.
        variant, group = ("no_script", "no script") if _WITHOUT_SCRIPT.fullmatch(linkage.written) else ("misspelt", "")
        yield parallel.fault(Code.SCRIPT_MALFORMED, variant, fix, linkage=linkage.written, group=group)


def indicator_faults(regular: LinkedField, parallel: LinkedField) -> Iterator[Fault]:
    own, theirs = (indicators_of(side.content).ljust(2).replace(" ", "#") for side in (parallel, regular))
    if any(own[at] != theirs[at] and not _may_differ(at, regular, parallel) for at in (0, 1)):
        yield parallel.fault(Code.SCRIPT_INDICATOR_MISMATCH, "indicators", own=own, theirs=theirs, partner=regular.tag)


def number_faults(parallel: LinkedField) -> Iterator[Fault]:
    """Those in the 880 of a linking field, which has a $w of its own."""
    readings = {text: read_numbers(text) for text in map(str.strip, subfield_values(parallel.content, "w")) if text}
    if spellings := {text: meant for text, (numbers, meant) in readings.items() if meant or not numbers}:
        number, meant = min(spellings.items(), key=lambda spelling: bool(spelling[1]))
        mended = with_spellings(split_subfields(parallel.raw), spellings)
        fix = Fix("880", join_subfields(indicators_of(parallel.raw), mended), parallel.position) if mended else None
        variant = "misspelt" if meant else "unreadable"
        yield parallel.fault(Code.LINK_MALFORMED, variant, fix, number=number, meant=" $w ".join(meant))


def _may_differ(indicator: int, regular: LinkedField, parallel: LinkedField) -> bool:
    """Whether the indicator describes the text of its own field, and is right for the 880's."""
    tag = regular.tag
    own, theirs = (indicators_of(side.content).ljust(2)[indicator] for side in (parallel, regular))
    if tag in _NON_FILING[indicator]:
        return True
    if indicator == 1:
        # A thesaurus has its headings in one script, so the other form has no stated source.
        return tag[0] == "6" and own == "4"
    if tag in ("100", "600", "700", "800") and {own, theirs} == {"0", "1"}:
        # A name may be inverted in one script only.
        return _is_inverted(parallel) == (own == "1") and _is_inverted(regular) == (theirs == "1")
    # The series may be traced in one script only.
    return (tag, own, theirs) == ("490", "0", "1")


def _is_inverted(name: LinkedField) -> bool:
    return any(re.search(r"[,،]\W*\w", value) for value in subfield_values(name.content, "a")[:1])
