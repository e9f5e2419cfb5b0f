"""Weighs one candidate against one heading. Choosing among candidates is the matcher's job."""

from marcld.messages import Message
from marcld.names.dates import LifeFit, compare_lives
from marcld.names.identities import identities, identities_conflict
from marcld.names.labels import are_plainly_different
from marcld.resolvers.evidence import Evidence, Question, Strength
from marcld.resolvers.interface import Candidate, HeadingKind
from marcld.resolvers.weighing.persons import life_of, weigh_person
from marcld.resolvers.weighing.terms import weigh_term, weigh_work

_BY_KIND = {HeadingKind.PERSON: weigh_person, HeadingKind.WORK: weigh_work}


def weigh(question: Question, candidate: Candidate) -> Evidence:
    evidence = Evidence(candidate)
    if _is_same_kind(question, candidate):
        _BY_KIND.get(question.heading.kind, weigh_term)(question, evidence)
    else:
        evidence.objection = Message(f"match-kind.{candidate.kind}")
    if not evidence.is_authorised_form and evidence.points:
        evidence.points[0] = Message("match.see_from", {"fit": evidence.points[0]})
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
    if evidence.is_cited and not evidence.objection and _may_be_meant(question, evidence):
        evidence.strength, evidence.score, evidence.doubts = Strength.IDENTIFIED, 1, []
        evidence.points.append(Message("match.own_identifier"))


def _may_be_meant(question: Question, evidence: Evidence) -> bool:
    """Whether the authority that a heading cites fits it, if only as a pseudonym or a translation."""
    if evidence.strength and not evidence.name.contradiction:
        return True
    is_person, lives = question.heading.kind is HeadingKind.PERSON, LifeFit.UNKNOWN
    if is_person:
        lives = compare_lives(question.life, life_of(evidence.candidate))
    is_other = are_plainly_different(question.labels, [evidence.candidate.label], is_person=is_person)
    return lives is LifeFit.SAME_YEARS or (lives >= LifeFit.UNKNOWN and not is_other)
