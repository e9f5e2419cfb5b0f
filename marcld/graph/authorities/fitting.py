"""Says whether the text of a heading fits that of an authority, and whether it is enough to tie by."""

import re

from marcld.facts.headings.thesauri import words_of_scheme
from marcld.model.authorities import HeadingTree
from marcld.model.facts import AGENT_KINDS, HeadingForm, WorkEvidence
from marcld.names.dates import read_life
from marcld.names.labels import are_plainly_different
from marcld.names.persons import read_name

# Years of one life may differ by a slip, or by a correction, but not by more.
_LARGEST_SLIP = 10
_ACRONYM = re.compile(r"[^\W\d]{2,7}|(?:[^\W\d]\.? ?){2,7}(?<=\.)")


def family_of(heading: HeadingTree) -> tuple[str, bool]:
    """A heading's family, and whether it names an expression."""
    return heading.form.family, bool(heading.evidence and heading.evidence.is_translation)


def is_written_as(heading: HeadingTree, other: HeadingTree) -> bool:
    return heading.form.dates == other.form.dates and not set(heading.form.names).isdisjoint(other.form.names)


def is_one_expression(one: WorkEvidence, other: WorkEvidence) -> bool:
    """Whether two headings of one work both name the work itself, or the same language and version of it."""
    ours, theirs = (
        (evidence.is_translation, evidence.languages, [detail for detail in evidence.details if detail[0] in "fs"])
        for evidence in (one, other)
    )
    return ours == theirs


def fits(heading: HeadingTree, other: HeadingTree) -> bool:
    """Whether a heading can mean the authority that its number cites."""
    return family_of(heading) == family_of(other) and _has_text_of(heading, other)


def stands_within(heading: HeadingTree, others: list[HeadingTree]) -> bool:
    """Whether a cited authority is rightly that of a part of the heading, or of the same words in another kind."""
    name = heading.form.names[0]
    is_meant = any(name.startswith(f"{other.form.names[0]}--") or _has_text_of(heading, other) for other in others)
    return is_meant or any(stands_within(part, others) for part in heading.parts)


def _has_text_of(heading: HeadingTree, other: HeadingTree) -> bool:
    one, two = heading.form, other.form
    years = zip(read_life(one.dates)[:2], read_life(two.dates)[:2], strict=True)
    if any(ours and theirs and abs(ours - theirs) > _LARGEST_SLIP for ours, theirs in years):
        return False
    if not set(one.names).isdisjoint(two.names):
        return True
    if heading.evidence and other.evidence:
        creators = all(map(_has_text_of, heading.parts, other.parts))
        titles = ([text for text, _ in evidence.titles] for evidence in (heading.evidence, other.evidence))
        return creators and not are_plainly_different(*titles, is_person=False)
    if len(heading.parts) != len(other.parts):
        return False
    ours, theirs = ([text for text, _ in form.labels] for form in (one, two))
    is_person = one.kind == two.kind == "person"
    return not are_plainly_different(ours, theirs, is_person=is_person) or (not is_person and _is_cut_short(one, two))


def _is_cut_short(one: HeadingForm, other: HeadingForm) -> bool:
    """Whether a body's heading only lacks what the authority adds at its end, such as its seat."""
    return one.kind in AGENT_KINDS and other.names[0].startswith(f"{one.names[0]} ")


def are_other_thesauri(one: str, other: str) -> bool:
    """Whether two thesauri are known to be two. A name in words may be that of any code."""
    return bool(one and other) and one != other and _is_spelt_out(one) == _is_spelt_out(other)


def _is_spelt_out(scheme: str) -> bool:
    """A library's own code is in none of LC's lists, but still looks like a code."""
    return not words_of_scheme(scheme).isascii() or " " in words_of_scheme(scheme)


def is_too_weak(form: HeadingForm, authorised: str) -> bool:
    """Whether many may share a form: initials or a surname with no dates, or an acronym."""
    labels = [text for text, _ in form.labels]
    if form.kind == "person":
        return not form.dates and all(map(_has_only_initials, labels))
    # A thesaurus may write all its terms in capitals.
    has_capitals_only = form.kind not in AGENT_KINDS and authorised.isupper()
    return not has_capitals_only and all(_is_acronym(label, form) for label in labels)


def _has_only_initials(label: str) -> bool:
    name = read_name(label)
    return all(word.endswith(".") for word in name.words[name.surname_words or 1 :]) and (
        len(name.words) > 1 or label.endswith(",")
    )


def _is_acronym(label: str, form: HeadingForm) -> bool:
    capitals = len([letter for letter in label if letter.isupper()])
    return (
        form.kind not in ("place", "jurisdiction")
        and bool(_ACRONYM.fullmatch(label))
        and capitals * 2 > len(label.replace(".", ""))
    )
