"""The one matcher: accepts a candidate where it can be sure, and says why in words. See docs/reference/reconcile.md."""

from collections.abc import Collection, Iterable
from itertools import combinations
from typing import NamedTuple

from marcld.files.matches_file import ACCEPTED, CONFLICT, NO_MATCH, REJECTED, REVIEW, source_of
from marcld.messages import Message, say
from marcld.names.comparison import Fit, compare_persons
from marcld.names.dates import LifeFit, compare_lives
from marcld.names.identities import identities, identities_conflict
from marcld.names.persons import read_name
from marcld.resolvers.evidence import Evidence, Question, Strength
from marcld.resolvers.interface import Candidate, HeadingKind
from marcld.resolvers.weighing import weigh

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
    judged = []
    for _, weighed in sorted(sources.items()):
        judged += _judge(question, weighed, any(evidence.candidate.iri in worldwide for evidence in weighed))
    accepted = [evidence for decision, evidence in judged if decision == ACCEPTED]
    for pair in combinations(accepted, 2):
        if _are_two(*pair):
            for evidence, other in (pair, pair[::-1]):
                if evidence.strength <= other.strength:
                    evidence.doubts.append(Message("match.other_source", {"label": other.candidate.label}))
    verdicts = [_verdict(decision, evidence) for decision, evidence in judged]
    return verdicts or [Verdict(NO_MATCH, None, 0, _why_none(question, sources.values()))]


def _judge(question: Question, weighed: list[Evidence], is_worldwide: bool) -> list[tuple[str, Evidence]]:
    weighed.sort(key=lambda evidence: (-evidence.strength, -evidence.score, evidence.candidate.iri))
    viable = [evidence for evidence in weighed if evidence.strength and not evidence.objection]
    if not viable or viable[0].strength is not Strength.IDENTIFIED:
        misnamed = [evidence for evidence in weighed if evidence.is_cited]
        for evidence in misnamed:
            objection = evidence.objection or Message("match.other_name")
            evidence.points, evidence.doubts = [], [Message("match.misnamed", {"objection": objection})]
        if misnamed:
            return [(CONFLICT, evidence) for evidence in misnamed]
    if not viable:
        return []
    best, *others = viable
    _doubt_rivals(best, others, is_worldwide)
    if question.heading.kind is HeadingKind.PERSON and not best.doubts:
        _doubt_namesakes(question, best, weighed, is_worldwide)
    if best.is_contradicted and not best.doubts:
        best.doubts.append(Message("match.other_record", {"identifiers": " ".join(question.heading.identifiers)}))
        return [(CONFLICT, best)]
    for evidence in viable:
        if evidence.is_contradicted:
            evidence.objection = Message("match.other_identifier")
    viable = [evidence for evidence in viable if not evidence.objection]
    if best.doubts:
        for evidence in viable:
            evidence.doubts = evidence.doubts or [Message("match.others_fit")]
        return [(REVIEW, evidence) for evidence in viable[:MOST_CANDIDATES]]
    # The runners-up are listed, so that a cataloguer who disagrees need not look for them.
    beaten = [evidence for evidence in viable[1:MOST_CANDIDATES] if evidence.strength > Strength.HINT]
    for evidence in beaten:
        evidence.doubts = [Message("match.better", {"label": best.candidate.label})]
    return [(ACCEPTED, best), *[(REJECTED, evidence) for evidence in beaten]]


def _doubt_rivals(best: Evidence, others: list[Evidence], is_worldwide: bool) -> None:
    if best.strength is Strength.HINT:
        return
    equal = [other for other in others if other.strength == best.strength]
    if is_worldwide and not best.name.fit and not best.life and best.strength is Strength.SUPPORTED:
        # There, which of a thing's names is the preferred one says little.
        equal = [other for other in others if other.strength >= Strength.NAME]
    if equal:
        for evidence in (best, *equal):
            evidence.doubts.append(Message("match.equal", {"count": len(equal) + 1}))


def _doubt_namesakes(question: Question, best: Evidence, weighed: list[Evidence], is_worldwide: bool) -> None:
    others = [evidence.name for evidence in weighed if evidence is not best]
    if best.strength is Strength.NAME:
        # Few namesakes share a forename and also a middle name or patronymic.
        is_specific = best.name.forenames_compared > 1 and not best.name.starts_with_initial
        if is_worldwide:
            best.doubts.append(Message("match.worldwide"))
        elif any(other.fit > Fit.NEAR for other in others):
            best.doubts.append(Message("match.namesake"))
        elif not is_specific and [other.surname for other in others].count(Fit.SAME) >= _COMMON_SURNAME:
            best.doubts.append(Message("match.common_surname"))
    is_settled = best.strength >= Strength.CONFIRMED or compare_lives(question.life, best.life) is LifeFit.SAME_YEARS
    if not best.doubts and not is_settled and (rival := _rival_heading(question, best)):
        best.doubts.append(Message("match.rival", {"label": rival}))


def _rival_heading(question: Question, best: Evidence) -> str:
    """Another person in the catalogue, with whom this match would confuse the heading or the candidate."""
    ours, theirs = question.names[0], read_name(best.candidate.label)
    for label in question.find_neighbours():
        name = read_name(label)
        to_ours, to_theirs = compare_persons(name, ours).fit, compare_persons(name, theirs).fit
        may_be_ours = to_ours > Fit.NEAR and not name.life.conflicts_with(question.life)
        may_be_theirs = to_theirs > Fit.NEAR and not name.life.conflicts_with(best.life)
        if best.strength is Strength.NAME:
            is_spelt_out = (to_ours if may_be_ours else to_theirs) > Fit.INITIALS
            # A see-from form differs from the authorised one, and so do all its spellings.
            differs = best.is_authorised_form or name.life.conflicts_with(best.life or question.life)
            if may_be_ours != may_be_theirs and is_spelt_out and differs:
                return label
        elif may_be_theirs and not may_be_ours and not best.has_title:
            is_dated_alike = compare_lives(name.life, best.life) > LifeFit.UNKNOWN
            if is_dated_alike and best.is_authorised_form and name.is_cyrillic == ours.is_cyrillic:
                return label
    return ""


def _are_two(one: Evidence, other: Evidence) -> bool:
    ours, theirs = (identities((evidence.candidate.iri, *evidence.candidate.same_as)) for evidence in (one, other))
    return one.life.conflicts_with(other.life) or identities_conflict(ours, theirs)


def _verdict(decision: str, evidence: Evidence) -> Verdict:
    points, doubts = ("; ".join(map(str, clauses)) for clauses in (evidence.points, evidence.doubts))
    sentences = [points, say("match.but", doubts=doubts) if points and doubts else doubts]
    reason = " ".join(map(_sentence, filter(None, sentences)))
    return Verdict(REVIEW if decision == ACCEPTED and doubts else decision, evidence.candidate, evidence.score, reason)


def _why_none(question: Question, sources: Iterable[list[Evidence]]) -> str:
    ruled_out = [evidence for weighed in sources for evidence in weighed if evidence.objection and evidence.strength]
    said = [_sentence(say("match.ruled_out", label=one.candidate.label, why=one.objection)) for one in ruled_out[:2]]
    if len(ruled_out) > 2:
        said.append(say("match.others_ruled_out", count=len(ruled_out) - 2))
    kept = [say("match.keeps_identifier")] if question.identities else []
    return " ".join((said or [say("match.none")]) + kept)


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:].removesuffix(".") + "."
