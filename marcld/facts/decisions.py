"""Writes the cataloguer's matches and decisions into the facts, so that the graph needs no second source."""

import re

from marcld.facts.headings.forms import PackedHeading, store
from marcld.facts.headings.thesauri import LCSH
from marcld.model import keys
from marcld.model.decisions import ABOUT_HEADINGS, AGENT, RECORD, SUBJECT, WORK, Judgements, Match
from marcld.model.facts import AGENT_KINDS, HeadingForm, Verdict, WorkEvidence
from marcld.names.keys import dates_key
from marcld.text.folding import fold
from marcld.vocab.authority_uris import identity_of, is_thing, read_identifier

_TERM_KINDS = ("topic", "genre", "temporal", "occupation", "complex")
_WITH_IDENTIFIER = re.compile(r"(.*?)\s*<([^<>]+)>\s*")
_FINAL_DATES = re.compile(r"(.*?),? ([0-9]{3,4} ?[-–—] ?[0-9]{0,4})\.?")


def match_key(form: HeadingForm, *, among_namesakes: bool = False) -> str:
    """A heading's key in the matches file, which is the same for all its spellings.

    Headings with different $0 are asked about apart, and so are terms from different thesauri. So are namesakes
    that cite different authorities of the library, where there are such.
    """
    own = sorted(
        {" ".join(identity_of(found)) for found in form.authorities + form.things if found not in form.matched}
    )
    if form.kind in _TERM_KINDS and form.scheme not in ("", LCSH):
        own.append(form.scheme)
    return keys.match_key(form, [*own, f"cites {' '.join(form.cited)}"] if among_namesakes else own)


def match_keys(form: HeadingForm) -> list[str]:
    """The keys under which a matches file may speak of a heading. The first that it has counts."""
    return [match_key(form, among_namesakes=True), match_key(form)]


def agent_key(label: str) -> str:
    """The key of a heading as typed in the decisions file."""
    dated = _FINAL_DATES.fullmatch(label.strip())
    return f"{fold(dated[1])} {fold(dates_key(dated[2]))}" if dated else fold(label)


def named_agent(name: str) -> tuple[str, str]:
    """The key of the heading that a decision names, and the identifier in angle brackets after it, if any."""
    identified = _WITH_IDENTIFIER.fullmatch(name)
    return (agent_key(identified[1]), read_identifier(identified[2])) if identified else (agent_key(name), "")


def decidable_names(form: HeadingForm) -> list[tuple[str, str]]:
    """Each `about` and key by which a decision can name a heading. Works are decided by their records."""
    about = AGENT if form.kind in AGENT_KINDS else SUBJECT
    return [] if form.kind == "work" else [(about, agent_key(label)) for label, _ in form.labels]


class Annotator:
    """Marks records and headings with the decisions and the matches that name them."""

    def __init__(self, judgements: Judgements) -> None:
        self._matches: dict[str, list[Match]] = {}
        for match in judgements.matches:
            self._matches.setdefault(match.heading, []).append(match)
        self._headings: dict[tuple[str, str], list[tuple[Verdict, str]]] = {}
        self._works: dict[str, list[Verdict]] = {}
        self._records: dict[str, list[Verdict]] = {}
        for decision in judgements.decisions:
            row = keys.decision_key(decision)
            for side, name in enumerate((decision.one, decision.other), 1):
                verdict = row, 0 if decision.is_same else side
                if decision.about in (WORK, RECORD):
                    (self._works if decision.about == WORK else self._records).setdefault(name, []).append(verdict)
                elif decision.about in ABOUT_HEADINGS:
                    key, identifier = named_agent(name)
                    self._headings.setdefault((decision.about, key), []).append((verdict, identifier))

    def with_verdicts(self, evidence: WorkEvidence | None, record_id: str, content_hash: str) -> WorkEvidence | None:
        if not evidence or not (self._works or self._records):
            return evidence
        as_work, as_record = (
            tuple(sorted(verdicts.get(f"{record_id}~{content_hash}") or verdicts.get(record_id, [])))
            for verdicts in (self._works, self._records)
        )
        return evidence._replace(decided=as_work, decided_as_record=as_record)

    def forms(self, forms: tuple[PackedHeading, ...]) -> tuple[PackedHeading, ...]:
        """A heading's forms, components first. A changed component changes the ID of what is made of it."""
        if not self._matches and not self._headings:
            return forms
        new_ids: dict[int, int] = {}
        result = []
        for stored in forms:
            evidence = stored.evidence
            # A match is a work's. On a heading that names a translation or version, it would identify that.
            form = stored.form if evidence and evidence.is_translation else self.annotated(stored.form)
            form = form._replace(parts=tuple(new_ids[part] for part in form.parts))
            if evidence:
                evidence = evidence._replace(
                    creator=new_ids.get(evidence.creator, 0), identifiers=form.authorities, things=form.things
                )
            result.append(stored if form == stored.form else store(form, evidence))
            new_ids[stored.id] = result[-1].id
        return tuple(result)

    def annotated(self, form: HeadingForm) -> HeadingForm:
        own = form.authorities + form.things
        if self._headings:
            found = [entry for name in decidable_names(form) for entry in self._headings.get(name, ())]
            form = form._replace(decided=tuple(sorted({verdict for verdict, uri in found if not uri or uri in own})))
        matches = self._matches_of(form) if self._matches else []
        taken = {identity_of(found)[0] for found in own}
        # An existing $0 is never replaced, nor contradicted.
        added = {
            uri for match in matches for uri in (match.authority, *match.things) if identity_of(uri)[0] not in taken
        }
        if not added:
            return form
        records = {match.authority for match in matches if match.authority in added and not is_thing(match.authority)}
        return form._replace(
            authorities=tuple(sorted({*form.authorities, *records})),
            things=tuple(sorted({*form.things, *added - records})),
            matched=tuple(sorted(added)),
            authorised=next((((one.label, ""),) for one in matches if one.label and one.authority in added), ()),
        )

    def _matches_of(self, form: HeadingForm) -> list[Match]:
        return next(filter(None, map(self._matches.get, match_keys(form))), [])

    def tells_apart(self, form: HeadingForm) -> bool:
        """Whether a heading's matches were made for it, and not for all its namesakes."""
        return match_key(form, among_namesakes=True) in self._matches
