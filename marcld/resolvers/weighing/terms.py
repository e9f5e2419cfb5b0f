"""Weighs a candidate for a body, a meeting, a family, a place or a subject, and one for a work."""

import re
from collections.abc import Iterator

from marcld.messages import Message
from marcld.names.comparison import Fit, compare_persons
from marcld.names.dates import LifeFit
from marcld.names.persons import read_name
from marcld.names.terms import TermFit, compare_terms
from marcld.resolvers.evidence import Evidence, Question, Strength
from marcld.resolvers.interface import Heading, HeadingKind
from marcld.resolvers.weighing.citations import distinctive_keys
from marcld.resolvers.weighing.persons import NAME_SCORES, weigh_lives
from marcld.text.titles import title_keys

_SCORES = {
    TermFit.SAME: 0.95, TermFit.UNACCENTED: 0.9, TermFit.ROMANISED: 0.85, TermFit.UNQUALIFIED: 0.55, TermFit.NEAR: 0.4,
}  # fmt: skip
_SUBJECT_KINDS = (HeadingKind.TOPIC, HeadingKind.GENRE, HeadingKind.PERIOD)
_THESAURI = {
    "http://id.loc.gov/authorities/subjects/": "lcsh", "http://id.loc.gov/authorities/genreForms/": "lcgft",
    "http://id.loc.gov/authorities/childrensSubjects/": "lcshac", "http://id.worldcat.org/fast/": "fast",
    "http://id.nlm.nih.gov/mesh/": "mesh", "https://d-nb.info/gnd/": "gnd", "http://vocab.getty.edu/aat/": "aat",
}  # fmt: skip
_CREATOR_END = re.compile(r"(?<=[.\-)?]) ")


def weigh_term(question: Question, evidence: Evidence) -> None:
    heading, candidate = question.heading, evidence.candidate
    is_name = heading.kind not in _SUBJECT_KINDS
    fit, evidence.is_authorised_form = max(
        (compare_terms(ours, theirs, is_name=is_name, language=heading.language), theirs == candidate.label)
        for theirs in (candidate.label, *candidate.variants)
        for ours in question.labels
    )
    if fit < TermFit.NEAR:
        return
    evidence.score = _SCORES[fit]
    evidence.points.append(Message(f"match-term.{fit.name.lower()}"))
    if fit < TermFit.ROMANISED:
        evidence.strength = Strength.HINT
        evidence.doubts.append(Message("match.like_name"))
        return
    # An exact authorised form outranks another record's see-from form, or its form with other accents.
    evidence.strength = Strength.SUPPORTED if fit is TermFit.SAME and evidence.is_authorised_form else Strength.NAME
    if not is_name and heading.thesauri:
        theirs = next((code for start, code in _THESAURI.items() if candidate.iri.startswith(start)), "")
        if theirs and theirs not in heading.thesauri:
            evidence.doubts.append(Message("match.thesaurus", {"ours": ", ".join(heading.thesauri), "theirs": theirs}))


def weigh_work(question: Question, evidence: Evidence) -> None:
    heading, candidate = question.heading, evidence.candidate
    keys, fit = set(title_keys(heading.name, heading.language)), Fit.NONE
    for label in (candidate.label, *candidate.variants):
        for creator, title in _divisions(label) if heading.creator else [("", label)]:
            is_titled_alike = not keys.isdisjoint(title_keys(title, heading.language))
            if is_titled_alike and (found := _creator_fit(heading, creator)) > fit:
                fit, evidence.life = found, read_name(creator).life
                evidence.is_authorised_form = label == candidate.label
    if fit < Fit.NEAR:
        return
    evidence.points.append(Message("match.creator_and_title" if heading.creator else "match.same_title"))
    evidence.strength, evidence.score = Strength.NAME, NAME_SCORES[fit] + 0.2
    life = read_name(heading.creator).life
    has_dates = weigh_lives(life, evidence) > LifeFit.UNKNOWN
    if has_dates or (fit is Fit.SAME and evidence.is_authorised_form and not life):
        evidence.strength, evidence.score = Strength.SUPPORTED, evidence.score + 0.05
    if fit is Fit.NEAR:
        evidence.strength = Strength.HINT
        evidence.doubts.append(Message("match.creator_spelling"))
    elif not has_dates and not distinctive_keys(heading.name):
        evidence.doubts.append(Message("match.common_title"))


def _divisions(label: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a label into creator and title, since full stops occur in both."""
    for cut in _CREATOR_END.finditer(label[:300]):
        yield label[: cut.start()], label[cut.end() :]


def _creator_fit(heading: Heading, creator: str) -> Fit:
    if not heading.creator or compare_terms(heading.creator, creator, is_name=True) >= TermFit.ROMANISED:
        return Fit.SAME
    ours, theirs = read_name(heading.creator), read_name(creator)
    # A body's name is all or nothing: `Congress` is not `Congress. Senate`.
    if not ours.surname_words and not ours.life:
        return Fit.NONE
    # Nor may the cut swallow the first part of the title.
    if theirs.additions - ours.additions or re.search(r"\w{4}\. \w", creator):
        return Fit.NONE
    return compare_persons(ours, theirs, heading.language).fit
