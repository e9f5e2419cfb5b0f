"""Turns verdicts into rows of the matches file, and joins them with what an earlier file says."""

from collections.abc import Collection

from marcld.files.matches_file import ACCEPTED, NO_MATCH, REJECTED, REVIEW, MatchRow, source_of
from marcld.files.spreadsheet import record_id
from marcld.messages import say
from marcld.resolvers.headings import Entry
from marcld.resolvers.interface import Candidate, HeadingKind
from marcld.resolvers.matcher import Verdict
from marcld.vocab.authority_uris import is_thing

_AGENTS = (HeadingKind.PERSON, HeadingKind.FAMILY, HeadingKind.BODY, HeadingKind.MEETING)


def row_of(entry: Entry, verdict: Verdict, resolver: str) -> MatchRow:
    heading, candidate = entry.question.heading, verdict.candidate
    iri = candidate.iri if candidate else ""
    return MatchRow(
        decision=verdict.decision,
        heading=heading.label,
        kind=heading.kind.value,
        candidate=_described(candidate) if candidate else "",
        authority=iri,
        # A whole number, which a spreadsheet of any locale leaves alone.
        score=str(round(verdict.score * 100)) if candidate else "",
        reason=verdict.reason,
        records=str(entry.records),
        sample_title=entry.sample_title,
        same_as=" ".join(_things(candidate, heading.kind)) if candidate else "",
        resolver=resolver,
        suggested=verdict.decision,
        key=entry.key,
        offered=iri,
    )


def _described(candidate: Candidate) -> str:
    years = [str(year) for year in (candidate.born, candidate.died) if year]
    if all(year in candidate.label for year in years):
        return candidate.label
    return f"{candidate.label} [{candidate.born or ''}-{candidate.died or ''}]"


def _things(candidate: Candidate, kind: HeadingKind) -> list[str]:
    """The candidate's URIs for the thing itself. They become `owl:sameAs` and $1, so a record about it will not do."""
    uris = candidate.same_as
    if kind in _AGENTS:
        uris = [uri.replace("id.loc.gov/authorities/names/", "id.loc.gov/rwo/agents/") for uri in uris]
    return sorted(filter(is_thing, set(uris)))


def merged(entry: Entry, fresh: list[MatchRow], earlier: list[MatchRow], answered: Collection[str]) -> list[MatchRow]:
    """A heading's fresh rows with the cataloguer's, and those of resolvers that have not `answered` in this run."""
    if not earlier:
        return fresh
    offers = {row.authority: row for row in fresh if row.authority}
    kept, notes = [], {}
    for row in earlier:
        is_unasked = row.authority and row.resolver not in answered and row.authority not in offers
        if _outweighs(row, offers, earlier):
            kept.append(row._replace(heading=entry.question.heading.label, records=str(_records_of(row))))
        elif row.is_edited or is_unasked or not fresh:
            kept.append(_refreshed(row, entry, offers.get(row.authority)))
        elif row.note:
            notes[row.authority] = row.note
    chosen = {source_of(row.authority) for row in kept if row.is_edited and row.decision == ACCEPTED}
    settled = {uri for row in kept for uri in (row.authority, row.offered)}
    rows = []
    for row in fresh:
        if not row.authority and row.decision in (NO_MATCH, REVIEW) and kept:
            continue
        if not row.authority or row.authority not in settled:
            if row.authority and row.decision in (ACCEPTED, REVIEW) and source_of(row.authority) in chosen:
                reason = f"{row.reason} {say('reconcile.chose_another')}"
                row = row._replace(decision=REJECTED, suggested=REJECTED, reason=reason)
            rows.append(row._replace(note=notes.pop(row.authority, "")))
    rows = kept + rows
    if notes and rows:
        rows[0] = rows[0]._replace(note="; ".join(filter(None, [rows[0].note, *notes.values()])))
    return rows


def _outweighs(row: MatchRow, offers: dict[str, MatchRow], earlier: list[MatchRow]) -> bool:
    """Whether marcld's earlier match is in doubt only because this run lacks the records that spoke for it."""
    offer = offers.get(row.authority)
    if row.is_edited or row.decision != ACCEPTED or not offer or offer.decision != REVIEW:
        return False
    has_new_rival = bool(offers.keys() - {known.authority for known in earlier})
    has_same_records = (offer.records, offer.sample_title) == (row.records, row.sample_title)
    return not has_new_rival and not has_same_records and not 0 < _records_of(row) < int(offer.records)


def _records_of(row: MatchRow) -> int:
    return int(number) if (number := record_id(row.records)).isdecimal() else 0


def _refreshed(row: MatchRow, entry: Entry, offer: MatchRow | None) -> MatchRow:
    """An earlier row with today's texts, as a save in Windows-1251 may have cost its own their letters."""
    if offer:
        return offer._replace(decision=row.decision, suggested=row.suggested, offered=row.offered, note=row.note)
    heading = entry.question.heading
    return row._replace(
        heading=heading.label, kind=heading.kind.value, records=str(entry.records), sample_title=entry.sample_title
    )
