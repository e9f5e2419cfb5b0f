"""Weighs a candidate for a person: the name, the dates, and the titles and years of the person's records."""

from marcld.messages import Message
from marcld.names.comparison import Contradiction, Fit, PersonLikeness, compare_persons
from marcld.names.dates import LONGEST_LIFE, Life, LifeFit, compare_lives
from marcld.names.persons import read_name
from marcld.resolvers.evidence import Evidence, Question, Strength
from marcld.resolvers.interface import Candidate
from marcld.resolvers.weighing.citations import Citations
from marcld.text.folding import loose

NAME_SCORES = {
    Fit.NEAR: 0.3, Fit.INITIALS: 0.45, Fit.NO_MIDDLE_NAME: 0.6, Fit.NO_PATRONYMIC: 0.6, Fit.WRITTEN_OUT: 0.6,
    Fit.SAME: 0.7,
}  # fmt: skip
_YOUNGEST_AUTHOR = 10
# After so many years, a namesake is as likely as a reprint.
_POSTHUMOUS_YEARS = 50


def weigh_person(question: Question, evidence: Evidence) -> None:
    name = _weigh_name(question, evidence)
    if not evidence.strength:
        return
    evidence.life = life_of(evidence.candidate)
    # An 880 may give the dates in another calendar.
    is_dated_alike = evidence.life and any(ours.life == evidence.life for ours in question.names)
    lives = weigh_lives(evidence.life if is_dated_alike else question.life, evidence)
    has_dates = lives > LifeFit.UNKNOWN
    if not has_dates and not evidence.objection:
        _weigh_years(question, evidence)
    if evidence.objection:
        return
    if has_dates:
        evidence.score += 0.27 if lives is LifeFit.SAME_YEARS else 0.2
    if evidence.candidate.titles:
        _weigh_titles(question, evidence)
    if has_dates and evidence.has_title:
        evidence.strength = Strength.CONFIRMED
    elif name.fit is Fit.NEAR:
        evidence.doubts.append(Message("match.spelling"))
    elif has_dates or evidence.has_title:
        evidence.strength = Strength.SUPPORTED
        if name.fit is Fit.INITIALS and has_dates and lives is not LifeFit.SAME_YEARS:
            evidence.doubts.append(Message("match.initials_and_year"))
    else:
        evidence.strength = Strength.NAME
        if not _may_stand_alone(name):
            evidence.doubts.append(Message("match.partial_name"))
        _weigh_lateness(question, evidence)


def life_of(candidate: Candidate) -> Life:
    """A candidate's dates. Those that its label leaves open may be closed by its other data."""
    written = read_name(candidate.label).life
    return written if written.words else Life(written.born or candidate.born or 0, written.died or candidate.died or 0)


def weigh_lives(ours: Life, evidence: Evidence) -> LifeFit:
    fit = compare_lives(ours, evidence.life)
    if fit > LifeFit.UNKNOWN:
        evidence.points.append(Message(f"match-dates.{fit.name.lower()}"))
    elif fit is LifeFit.UNCLEAR:
        evidence.doubts.append(Message("match-dates.unclear"))
    elif fit < LifeFit.UNCLEAR:
        evidence.objection = Message("match-dates.different", {"dates": str(evidence.life)})
    return fit


def _weigh_name(question: Question, evidence: Evidence) -> PersonLikeness:
    def likeness(label: str) -> PersonLikeness:
        found = [compare_persons(ours, read_name(label), question.heading.language) for ours in question.names]
        return max(found, key=lambda one: (one.fit, _may_stand_alone(one), one.rank))

    name = authorised = likeness(evidence.candidate.label)
    for variant in map(likeness, evidence.candidate.variants if name.fit < Fit.SAME else ()):
        # `Smith, J.` under `Smith, John` is no evidence for `Smith, James`.
        if authorised.surname is Fit.SAME and authorised.fit <= Fit.NEAR < variant.fit < Fit.SAME:
            variant = variant._replace(forenames=Fit.NEAR, contradiction=authorised.contradiction)
        if variant.fit > name.fit:
            name, evidence.is_authorised_form = variant, False
    evidence.name = name
    if name.fit < Fit.NEAR or name.contradiction is Contradiction.GENERATION:
        return name
    evidence.strength, evidence.score = Strength.HINT, NAME_SCORES[name.fit]
    point = Message(f"match-name.{name.fit.name.lower()}")
    if name.is_romanised or name.has_other_qualifier:
        point = Message("match.romanised" if name.is_romanised else "match.other_qualifier", {"fit": point})
    evidence.points.append(point)
    if name.fit < Fit.SAME and authorised.contradiction is Contradiction.PATRONYMIC:
        evidence.doubts.append(Message("match.other_patronymic"))
    elif name.contradiction:
        evidence.doubts.append(Message("match.relative"))
    return name


def _may_stand_alone(name: PersonLikeness) -> bool:
    """Whether a name could settle the matter, if it has no namesakes."""
    is_one_initial = name.starts_with_initial and name.forenames_compared == 1
    is_doubtful = is_one_initial or name.has_other_qualifier or name.is_foreign_romanisation
    return name.fit >= Fit.NO_PATRONYMIC and not is_doubtful


def _weigh_years(question: Question, evidence: Evidence) -> None:
    life = evidence.life
    earliest = life.born + _YOUNGEST_AUTHOR if life.born else life.died - LONGEST_LIFE
    if life.has_year and (early := [use for use in question.uses if 0 < use.year < earliest]):
        reason = Message("match.too_early", {"title": early[0].title, "year": early[0].year, "dates": str(life)})
        if len(early) == len(question.uses):
            evidence.objection = reason
        else:
            evidence.doubts.append(reason)


def _weigh_lateness(question: Question, evidence: Evidence) -> None:
    life = evidence.life
    years = [use.year for use in question.uses if use.year] if life.has_year else []
    if years and min(years) > (life.died or life.born + LONGEST_LIFE) + _POSTHUMOUS_YEARS:
        evidence.doubts.append(Message("match.too_late", {"dates": str(life)}))


def _weigh_titles(question: Question, evidence: Evidence) -> None:
    citations = Citations(evidence.candidate.titles)
    # A biography is often titled with the name, which a citation of any namesake holds too.
    own = {loose(word) for name in question.names for word in name.words}
    for use in question.uses:
        if citations.hold(use.title) and not own.issuperset(loose(use.title).split()):
            evidence.has_title, evidence.score = True, min(0.99, evidence.score + 0.2)
            evidence.points.append(Message("match.title", {"title": use.title}))
            return
