"""Weighs one candidate against one heading. Choosing among candidates is the matcher's job."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from marcld.names.likeness import Identities, identities, identities_conflict
from marcld.names.parts import dates_conflict, life_span
from marcld.names.persons import Fit, Name, NameFit, name_fit, patronymics_differ, read_name
from marcld.names.terms import TermFit, term_fit
from marcld.resolvers.citations import Citations, distinctive_keys
from marcld.resolvers.interface import Candidate, Heading, HeadingKind
from marcld.text.folding import loose
from marcld.text.titles import title_keys
from marcld.vocab.scripts import script_of

_YOUNGEST_AUTHOR = 10
_LONGEST_LIFE = 100
# After so many years, a namesake is as likely as a reprint.
_POSTHUMOUS_YEARS = 50
_YEAR = re.compile(r"\d{3,4}")
_CREATOR_END = re.compile(r"(?<=[.\-)?]) ")
_NAME_SCORES = {Fit.NONE: 0.0, Fit.NEAR: 0.3, Fit.INITIALS: 0.45, Fit.FULLER: 0.6, Fit.SAME: 0.7}
_TERMS = {
    TermFit.SAME: (0.95, "the same words"),
    TermFit.UNACCENTED: (0.9, "the same words but for accents"),
    TermFit.ROMANISED: (0.85, "the same words, romanised"),
    TermFit.UNQUALIFIED: (0.55, "the same words but for a qualifier"),
    TermFit.NEAR: (0.4, "similar words"),
}
_SUBJECT_KINDS = (HeadingKind.TOPIC, HeadingKind.GENRE, HeadingKind.PERIOD)
_THESAURI = {
    "http://id.loc.gov/authorities/subjects/": "lcsh", "http://id.loc.gov/authorities/genreForms/": "lcgft",
    "http://id.loc.gov/authorities/childrensSubjects/": "lcshac", "http://id.worldcat.org/fast/": "fast",
    "http://id.nlm.nih.gov/mesh/": "mesh", "https://d-nb.info/gnd/": "gnd", "http://vocab.getty.edu/aat/": "aat",
}  # fmt: skip


class Use(NamedTuple):
    """A record in which a person stands. The year is the latest possible, or 0."""

    title: str
    year: int


@dataclass
class Question:
    """A heading, and what the catalogue knows of it. Few headings need the rest, so it is fetched on demand."""

    heading: Heading
    find_uses: Callable[[], Sequence[Use]] = tuple
    # The catalogue's other persons of this surname and first forename.
    find_neighbours: Callable[[], Sequence[str]] = tuple
    # As an agent, a country or a city is established as a place.
    is_jurisdiction: bool = False

    @cached_property
    def uses(self) -> Sequence[Use]:
        return self.find_uses()

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return self.heading.label, *self.heading.other_labels

    @cached_property
    def names(self) -> list[Name]:
        return [read_name(label) for label in self.labels]

    @cached_property
    def dates(self) -> str:
        return _best_dates(self.names)

    @cached_property
    def identities(self) -> Identities:
        return identities(self.heading.identifiers)


class Strength(IntEnum):
    """Of two candidates with the same strength, neither is chosen."""

    NONE = 0
    HINT = 1
    NAME = 2
    SUPPORTED = 3
    CONFIRMED = 4
    IDENTIFIED = 5


@dataclass(slots=True)
class Evidence:
    candidate: Candidate
    strength: Strength = Strength.NONE
    score: float = 0
    points: list[str] = field(default_factory=list)
    # What sends it to review, and what rules it out.
    doubts: list[str] = field(default_factory=list)
    objection: str = ""
    name: NameFit = NameFit(Fit.NONE)  # noqa: RUF009
    dates: str = ""
    has_title: bool = False
    is_authorised_form: bool = True
    # The heading's own $0 or $1 names this candidate, or another of the same authority.
    is_cited: bool = False
    is_contradicted: bool = False


def weigh(question: Question, candidate: Candidate) -> Evidence:
    evidence, kind = Evidence(candidate), question.heading.kind
    if not _is_same_kind(question, candidate):
        evidence.objection = f"it is a {candidate.kind}"
    elif kind is HeadingKind.PERSON:
        _weigh_person(question, evidence)
    elif kind is HeadingKind.WORK:
        _weigh_work(question, evidence)
    else:
        _weigh_term(question, evidence)
    if not evidence.is_authorised_form and evidence.points:
        evidence.points[0] += " in a see-from form"
        evidence.score -= 0.03
    if question.identities:
        _weigh_identifiers(question, evidence)
    if candidate.doubt:
        evidence.doubts.append(candidate.doubt)
    return evidence


def _is_same_kind(question: Question, candidate: Candidate) -> bool:
    heading = question.heading
    if candidate.kind in (None, heading.kind):
        return True
    if question.is_jurisdiction:
        return candidate.kind in (HeadingKind.BODY, HeadingKind.PLACE)
    # Services file a subdivided subject under the kind of its first part.
    return heading.kind is HeadingKind.TOPIC and "--" in heading.label and "--" in candidate.label


def _weigh_identifiers(question: Question, evidence: Evidence) -> None:
    ours, theirs = question.identities, identities((evidence.candidate.iri, *evidence.candidate.same_as))
    evidence.is_cited = any(not numbers.isdisjoint(theirs.get(authority, ())) for authority, numbers in ours.items())
    evidence.is_contradicted = identities_conflict(ours, theirs)
    if evidence.is_cited and not evidence.objection and (evidence.strength or _may_be_renamed(question, evidence)):
        evidence.strength, evidence.score, evidence.doubts = Strength.IDENTIFIED, 1, []
        evidence.points.append("the heading's own identifier")


def _may_be_renamed(question: Question, evidence: Evidence) -> bool:
    """Whether a name that does not fit can be a pseudonym, a translation, or in a script that is not compared."""
    ours, theirs = set(map(script_of, question.labels)), script_of(evidence.candidate.label)
    if question.heading.kind is not HeadingKind.PERSON:
        return theirs not in ours
    dates = _candidate_dates(evidence.candidate)
    if dates_conflict(question.dates, dates):
        return False
    is_comparable = theirs in ours or (theirs in ("Latn", "Cyrl") and not ours.isdisjoint(("Latn", "Cyrl")))
    return not is_comparable or (question.dates == dates and all(life_span(dates)))


def _best_dates(names: Sequence[Name]) -> str:
    return next((name.dates for name in names if any(life_span(name.dates))), names[0].dates)


def _candidate_dates(candidate: Candidate) -> str:
    """A label's open dates may be closed by the other data."""
    written = read_name(candidate.label).dates
    if not (candidate.born or candidate.died):
        return written
    born, died = life_span(written)
    if written and not (born or died):
        return written
    return f"{born or candidate.born or ''}-{died or candidate.died or ''}"


def _best_name(question: Question, evidence: Evidence) -> NameFit:
    candidate, language = evidence.candidate, question.heading.language

    def fit_of(label: str) -> NameFit:
        name = read_name(label)
        if len(question.names) == 1:
            return name_fit(question.names[0], name, language)
        return max((name_fit(ours, name, language) for ours in question.names), key=_rank)

    best = authorised = fit_of(candidate.label)
    for variant in candidate.variants if best.level < Fit.SAME else ():
        fit = fit_of(variant)
        # `Smith, J.` under `Smith, John` is no evidence for `Smith, James`.
        if authorised.shares_surname and authorised.level <= Fit.NEAR < fit.level < Fit.SAME:
            fit = NameFit(Fit.NEAR, "a similar name", shares_surname=True)
        if fit.level > best.level:
            best, evidence.is_authorised_form = fit, False
    return best


def _rank(fit: NameFit) -> tuple[object, ...]:
    return fit.level, fit[2:]


def _weigh_person(question: Question, evidence: Evidence) -> None:
    fit = evidence.name = _best_name(question, evidence)
    if not fit.level:
        return
    evidence.dates = _candidate_dates(evidence.candidate)
    evidence.strength, evidence.score = Strength.HINT, _NAME_SCORES[fit.level]
    evidence.points.append(fit.words)
    if fit.level < Fit.SAME and patronymics_differ(question.names[0], read_name(evidence.candidate.label)):
        evidence.doubts.append("the authorised form has another patronymic")
    # An 880 may give the dates in another calendar.
    is_dated_alike = evidence.dates and any(name.dates == evidence.dates for name in question.names)
    years = _weigh_dates(evidence.dates if is_dated_alike else question.dates, evidence)
    if not years and not evidence.objection:
        _weigh_years(question, evidence)
    if evidence.objection:
        return
    if evidence.candidate.titles:
        _weigh_titles(question, evidence)
    supports = bool(years) + evidence.has_title
    evidence.score = min(0.99, evidence.score + (0, 0.2, 0.27)[years] + 0.2 * evidence.has_title)
    if fit.level is Fit.NEAR and supports < 2:
        evidence.doubts.append("the spelling differs")
    elif supports:
        evidence.strength = Strength.CONFIRMED if supports == 2 else Strength.SUPPORTED
        if fit.level is Fit.INITIALS and years == 1 and not evidence.has_title:
            evidence.doubts.append("initials and one year may fit a namesake")
    else:
        evidence.strength = Strength.NAME
        if not fit.may_stand_alone:
            evidence.doubts.append("no date or title supports so short or partial a name")
        _weigh_lateness(question, evidence)


def _weigh_dates(ours: str, evidence: Evidence) -> int:
    """How many of the two years agree."""
    theirs = evidence.dates
    if not ours or not theirs:
        return 0
    spans = life_span(ours), life_span(theirs)
    if not dates_conflict(ours, theirs):
        agreeing = sum(bool(one) and one == other for one, other in zip(*spans, strict=True)) or int(ours == theirs)
        if agreeing:
            same = (
                "dates" if ours == theirs else "year of birth" if spans[0][0] == spans[1][0] != 0 else "year of death"
            )
            evidence.points.append(f"the same {same}")
        return agreeing
    if all(map(any, spans)) or not _may_overlap(ours, theirs):
        evidence.objection = f"its dates are {theirs}"
    else:
        evidence.doubts.append("the dates are written in ways that cannot be compared")
    return 0


def _may_overlap(one: str, other: str) -> bool:
    """For dates such as `active 1850` or `1509 or 1510-1557`."""
    ours, theirs = ([int(year) for year in _YEAR.findall(dates)] for dates in (one, other))
    return not ours or not theirs or max(*ours, *theirs) - min(*ours, *theirs) <= _LONGEST_LIFE


def _weigh_years(question: Question, evidence: Evidence) -> None:
    born, died = life_span(evidence.dates)
    earliest = born + _YOUNGEST_AUTHOR if born else died - _LONGEST_LIFE
    early = [use for use in question.uses if 0 < use.year < earliest] if born or died else []
    if early:
        words = f"“{early[0].title}” ({early[0].year}) is too early for the dates {evidence.dates}"
        if len(early) == len(question.uses):
            evidence.objection = words
        else:
            evidence.doubts.append(words)


def _weigh_lateness(question: Question, evidence: Evidence) -> None:
    born, died = life_span(evidence.dates)
    if born or died:
        years = [use.year for use in question.uses if use.year]
        if years and min(years) > (died or born + _LONGEST_LIFE) + _POSTHUMOUS_YEARS:
            evidence.doubts.append(f"its records are all much later than the dates {evidence.dates}")


def _weigh_titles(question: Question, evidence: Evidence) -> None:
    citations = Citations(evidence.candidate.titles)
    # A biography is often titled with the name, which a citation of any namesake holds too.
    own = {loose(word) for name in question.names for word in name.words}
    for use in question.uses:
        if citations.hold(use.title) and not own.issuperset(loose(use.title).split()):
            evidence.has_title = True
            evidence.points.append(f"both know the title “{use.title}”")
            return


def _weigh_term(question: Question, evidence: Evidence) -> None:
    heading, candidate = question.heading, evidence.candidate
    is_name = heading.kind not in _SUBJECT_KINDS
    fit, evidence.is_authorised_form = max(
        (term_fit(ours, theirs, is_name=is_name, language=heading.language), not at)
        for at, theirs in enumerate((candidate.label, *candidate.variants))
        for ours in question.labels
    )
    if not fit:
        return
    evidence.score, words = _TERMS[fit]
    evidence.points.append(words)
    if fit < TermFit.ROMANISED:
        evidence.strength = Strength.HINT
        evidence.doubts.append("it may be another of a like name")
        return
    # An exact authorised form outranks another record's see-from form, or its form with other accents.
    evidence.strength = Strength.SUPPORTED if fit is TermFit.SAME and evidence.is_authorised_form else Strength.NAME
    if not is_name and heading.thesauri:
        theirs = next((code for start, code in _THESAURI.items() if candidate.iri.startswith(start)), "")
        if theirs and theirs not in heading.thesauri:
            evidence.doubts.append(f"the heading is from {', '.join(heading.thesauri)}, and this is from {theirs}")


def _weigh_work(question: Question, evidence: Evidence) -> None:
    heading, candidate = question.heading, evidence.candidate
    keys = set(title_keys(heading.name, heading.language))
    best = Fit.NONE, ""
    for at, label in enumerate((candidate.label, *candidate.variants)):
        for creator, title in _divisions(label) if heading.creator else [("", label)]:
            if not keys.isdisjoint(title_keys(title, heading.language)):
                found = _creator_fit(heading, creator)
                if found[0] > best[0]:
                    best, evidence.is_authorised_form = found, not at
    level, evidence.dates = best
    if not level:
        return
    evidence.points.append("the same creator and title" if heading.creator else "the same title")
    evidence.strength, evidence.score = Strength.NAME, _NAME_SCORES[level] + 0.2
    years = _weigh_dates(read_name(heading.creator).dates, evidence)
    if years or (level is Fit.SAME and evidence.is_authorised_form and not read_name(heading.creator).dates):
        evidence.strength, evidence.score = Strength.SUPPORTED, evidence.score + 0.05
    if level is Fit.NEAR:
        evidence.strength = Strength.HINT
        evidence.doubts.append("the creator's name is spelt otherwise")
    elif not years and not distinctive_keys(heading.name):
        evidence.doubts.append("many works have such a title")


def _divisions(label: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a label into creator and title, since full stops occur in both."""
    for cut in _CREATOR_END.finditer(label[:300]):
        yield label[: cut.start()], label[cut.end() :]


def _creator_fit(heading: Heading, creator: str) -> tuple[Fit, str]:
    if not heading.creator:
        return Fit.SAME, ""
    ours, theirs = read_name(heading.creator), read_name(creator)
    if term_fit(heading.creator, creator, is_name=True) >= TermFit.ROMANISED:
        return Fit.SAME, theirs.dates
    # A body's name is all or nothing: `Congress` is not `Congress. Senate`.
    if not ours.surname_words and not ours.dates:
        return Fit.NONE, ""
    # Nor may the cut swallow the first part of the title.
    if theirs.additions - ours.additions or re.search(r"\w{4}\. \w", creator):
        return Fit.NONE, ""
    return name_fit(ours, theirs, heading.language).level, theirs.dates
