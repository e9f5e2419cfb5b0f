"""The one matcher: accepts a candidate where it can be sure, and says why in words. See docs/reconcile.md."""

from collections.abc import Collection, Iterable
from itertools import combinations
from typing import NamedTuple

from marcld.files.matches_file import ACCEPTED, CONFLICT, NO_MATCH, REJECTED, REVIEW, source_of
from marcld.names.likeness import identities, identities_conflict
from marcld.names.parts import dates_conflict, life_span
from marcld.names.persons import Fit, name_fit, read_name
from marcld.resolvers.evidence import Evidence, Question, Strength, weigh
from marcld.resolvers.interface import Candidate, HeadingKind

MOST_CANDIDATES = 5
# With so many others of the surname in one file, a forename alone is likely to recur.
_COMMON_SURNAME = 2


class Verdict(NamedTuple):
    decision: str
    candidate: Candidate | None
    score: float
    reason: str


def match(question: Question, candidates: Iterable[Candidate], worldwide: Collection[str] = ()) -> list[Verdict]:
    """Candidates compete only within their source. `worldwide` holds the IRIs that came from a worldwide one."""
    sources: dict[str, list[Evidence]] = {}
    for candidate in candidates:
        sources.setdefault(source_of(candidate.iri), []).append(weigh(question, candidate))
    judged = [
        pair
        for _, weighed in sorted(sources.items())
        for pair in _judge(question, weighed, any(evidence.candidate.iri in worldwide for evidence in weighed))
    ]
    accepted = [evidence for decision, evidence in judged if decision == ACCEPTED]
    for pair in combinations(accepted, 2):
        if _are_two(*pair):
            for evidence, other in (pair, pair[::-1]):
                if evidence.strength <= other.strength:
                    evidence.doubts.append(f"another source offers {other.candidate.label}, which is not the same")
    verdicts = [_verdict(decision, evidence) for decision, evidence in judged]
    return verdicts or [Verdict(NO_MATCH, None, 0, _why_none(question, sources.values()))]


def _judge(question: Question, weighed: list[Evidence], is_worldwide: bool) -> list[tuple[str, Evidence]]:
    weighed.sort(key=lambda evidence: (-evidence.strength, -evidence.score, evidence.candidate.iri))
    viable = [evidence for evidence in weighed if evidence.strength and not evidence.objection]
    if not viable or viable[0].strength is not Strength.IDENTIFIED:
        misnamed = [evidence for evidence in weighed if evidence.is_cited]
        for evidence in misnamed:
            evidence.points = []
            evidence.doubts = [f"the heading's $0 or $1 names this, but {evidence.objection or 'its name is another'}"]
        if misnamed:
            return [(CONFLICT, evidence) for evidence in misnamed]
    if not viable:
        return []
    best, *others = viable
    _doubt_rivals(best, others, is_worldwide)
    if question.heading.kind is HeadingKind.PERSON and not best.doubts:
        _doubt_namesakes(question, best, weighed, is_worldwide)
    if best.is_contradicted and not best.doubts:
        best.doubts.append(f"the heading has {' '.join(question.heading.identifiers)}, which is another record")
        return [(CONFLICT, best)]
    for evidence in viable:
        if evidence.is_contradicted:
            evidence.objection = "the heading's own identifier is another"
    viable = [evidence for evidence in viable if not evidence.objection]
    if best.doubts:
        for evidence in viable:
            evidence.doubts = evidence.doubts or ["other candidates fit too"]
        return [(REVIEW, evidence) for evidence in viable[:MOST_CANDIDATES]]
    # The runners-up are listed, so that a cataloguer who disagrees need not look for them.
    beaten = [evidence for evidence in viable[1:MOST_CANDIDATES] if evidence.strength > Strength.HINT]
    for evidence in beaten:
        evidence.doubts = [f"{best.candidate.label} fits better"]
    return [(ACCEPTED, best), *[(REJECTED, evidence) for evidence in beaten]]


def _doubt_rivals(best: Evidence, others: list[Evidence], is_worldwide: bool) -> None:
    if best.strength is Strength.HINT:
        return
    equal = [other for other in others if other.strength == best.strength]
    if is_worldwide and not best.name.level and not best.dates and best.strength is Strength.SUPPORTED:
        # There, which of a thing's names is the preferred one says little.
        equal = [other for other in others if other.strength >= Strength.NAME]
    if equal:
        for evidence in (best, *equal):
            evidence.doubts.append(f"{len(equal) + 1} candidates fit equally")


def _doubt_namesakes(question: Question, best: Evidence, weighed: list[Evidence], is_worldwide: bool) -> None:
    others = [evidence for evidence in weighed if evidence is not best]
    if best.strength is Strength.NAME:
        if is_worldwide:
            best.doubts.append("a name alone is not enough in a worldwide source")
        elif any(other.name.level > Fit.NEAR for other in others):
            best.doubts.append("the source has a namesake, and no date or title decides")
        elif not best.name.is_specific and sum(other.name.shares_surname for other in others) >= _COMMON_SURNAME:
            best.doubts.append("the surname is common, and no date or title decides")
    is_settled = best.strength >= Strength.CONFIRMED or (question.dates == best.dates and all(life_span(best.dates)))
    if not best.doubts and not is_settled and (rival := _rival_heading(question, best)):
        best.doubts.append(f"the catalogue also has {rival}, who is someone else and fits as well")


def _rival_heading(question: Question, best: Evidence) -> str:
    """Another person in the catalogue, with whom this match would confuse the heading or the candidate."""
    ours, theirs = question.names[0], read_name(best.candidate.label)
    for label in question.find_neighbours():
        name = read_name(label)
        may_be_ours = name_fit(name, ours).level > Fit.NEAR and not dates_conflict(name.dates, question.dates)
        may_be_theirs = name_fit(name, theirs).level > Fit.NEAR and not dates_conflict(name.dates, best.dates)
        if best.strength is Strength.NAME:
            is_spelt_out = name_fit(name, ours if may_be_ours else theirs).level >= Fit.FULLER
            # A see-from form differs from the authorised one, and so do all its spellings.
            differs = best.is_authorised_form or dates_conflict(name.dates, best.dates or question.dates)
            if may_be_ours != may_be_theirs and is_spelt_out and differs:
                return label
        elif may_be_theirs and not may_be_ours and not best.has_title:
            is_dated_alike = any(
                a and a == b for a, b in zip(life_span(name.dates), life_span(best.dates), strict=True)
            )
            if is_dated_alike and best.is_authorised_form and name.is_cyrillic == ours.is_cyrillic:
                return label
    return ""


def _are_two(one: Evidence, other: Evidence) -> bool:
    ours, theirs = (identities((evidence.candidate.iri, *evidence.candidate.same_as)) for evidence in (one, other))
    return dates_conflict(one.dates, other.dates) or identities_conflict(ours, theirs)


def _verdict(decision: str, evidence: Evidence) -> Verdict:
    reason = _sentence("; ".join(evidence.points))
    if evidence.doubts:
        reason = f"{reason} {_sentence(('but ' if reason else '') + '; '.join(evidence.doubts))}".strip()
    is_doubted = decision == ACCEPTED and evidence.doubts
    return Verdict(REVIEW if is_doubted else decision, evidence.candidate, evidence.score, reason)


def _why_none(question: Question, sources: Iterable[list[Evidence]]) -> str:
    ruled_out = [evidence for weighed in sources for evidence in weighed if evidence.objection and evidence.strength]
    said = [_sentence(f"not {evidence.candidate.label}: {evidence.objection}") for evidence in ruled_out[:2]]
    if len(ruled_out) > 2:
        said.append(f"Others ruled out: {len(ruled_out) - 2}.")
    kept = ["The heading keeps its own identifier."] if question.identities else []
    return " ".join((said or ["No authority of this kind has this name."]) + kept)


def _sentence(text: str) -> str:
    return text and text[0].upper() + text[1:].removesuffix(".") + "."
