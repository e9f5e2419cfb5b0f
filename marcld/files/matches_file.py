"""The matches file: headings with their candidate authorities, for review. See docs/reference/reconcile.md."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from marcld.files.spreadsheet import NO, YES, answer_in, read_rows
from marcld.messages import say
from marcld.model.decisions import Match, OpenMatch, RowPlace
from marcld.model.errors import InputError
from marcld.vocab.authority_uris import identity_of, is_uri, read_identifier

FORMAT = 1
ACCEPTED, REVIEW, REJECTED, NO_MATCH, UNAVAILABLE, CONFLICT = (
    "accepted", "review", "rejected", "no match", "unavailable", "conflict",
)  # fmt: skip

_DECISIONS = {
    **{word: word for word in (ACCEPTED, REVIEW, REJECTED, NO_MATCH, UNAVAILABLE, CONFLICT)},
    **dict.fromkeys(YES, ACCEPTED),
    **dict.fromkeys(NO, REJECTED),
    "": REVIEW,
}

# The name of the resolver that stands for the files given with --authorities.
LOCAL_FILES = "local"
_OWN_AUTHORITY = re.compile("/authority/[^/]+$")
# What the `candidate` column adds to a label that has no dates.
_ADDED_YEARS = re.compile(r" \[[0-9]*-[0-9]*\]$")


class MatchRow(NamedTuple):
    """A row of the matches file. Its fields are the columns, in order."""

    decision: str
    heading: str
    kind: str
    candidate: str
    authority: str
    score: str
    reason: str
    records: str
    sample_title: str
    same_as: str
    resolver: str
    # What marcld decided. Where `decision` differs, it is the cataloguer's, and a later run keeps it.
    suggested: str
    # In ASCII, so that it outlives a save in an encoding that lacks the heading's letters.
    key: str
    format: str = str(FORMAT)
    # The authority that marcld wrote, by which one that the cataloguer typed over it is known.
    offered: str = ""
    # The cataloguer's own, and kept.
    note: str = ""

    @property
    def is_edited(self) -> bool:
        return self.decision != self.suggested or self.authority != self.offered


def source_of(uri: str) -> str:
    """The host of a URI. A heading has one authority from each."""
    scheme, _, rest = uri.partition("://")
    return rest.partition("/")[0] if rest else scheme.partition(":")[0]


def read_match_rows(path: str | Path) -> list[MatchRow]:
    return [row for row, _ in _placed_rows(path)]


def _placed_rows(path: str | Path) -> Iterator[tuple[MatchRow, RowPlace]]:
    for number, cells in read_rows(path, ("decision", "authority", "key"), FORMAT):
        row = MatchRow._make(cells.get(name, "") for name in MatchRow._fields)
        where, decision = RowPlace(path, number), _DECISIONS.get(answer_in(row.decision))
        if decision is None and not row.key and not row.authority:
            continue  # A row of totals, or a remark.
        if decision is None:
            raise InputError(say("matches.bad_decision", row=where, text=row.decision))
        authority, offered = read_identifier(row.authority), read_identifier(cells.get("offered", row.authority))
        if decision == ACCEPTED and not (row.key and authority and is_uri(authority)):
            raise InputError(say("matches.incomplete", row=where))
        if offered and authority != offered:
            # These describe the candidate that was typed over.
            row = row._replace(candidate="", same_as="", score="", reason="")
        # The text of a column that the cataloguer added must outlive the rewriting of the file.
        added = {name: text for name, text in cells.items() if text and name not in row._fields}
        notes = [row.note, *(f"{name}: {text}" if name else text for name, text in added.items())]
        row = row._replace(
            decision=decision,
            authority=authority or row.authority,
            offered=offered,
            key=row.key.lower(),
            resolver=row.resolver.lower(),
            suggested=row.suggested and _DECISIONS.get(answer_in(row.suggested), ""),
            format=str(FORMAT),
            note="; ".join(filter(None, notes)),
        )
        yield row, where._replace(label=row.heading)


def _own_label(row: MatchRow) -> str:
    """The authorised form of the library's own authority, unless a save in a code page has cost it letters."""
    label = _ADDED_YEARS.sub("", row.candidate)
    is_own = row.resolver == LOCAL_FILES and _OWN_AUTHORITY.search(row.authority)
    return label if is_own and not re.search("(?<![0-9])[?\ufffd]", label) else ""


def read_matches(*paths: str | Path) -> dict[Match, RowPlace]:
    """The accepted matches of all the files in order, each with its row. A cataloguer's choice outranks marcld's."""
    placed = [found for path in paths for found in _placed_rows(path)]
    refusals = {(row.key, row.authority): where for row, where in placed if row.is_edited and row.decision == REJECTED}
    rivals: dict[tuple[str, str], dict[MatchRow, RowPlace]] = {}
    for row, where in placed:
        refusal = refusals.get((row.key, row.authority))
        if row.decision != ACCEPTED or (refusal and not row.is_edited):
            continue
        if refusal and refusal.path != where.path:
            raise InputError(say("matches.contradicts", row=where, authority=row.authority, other_row=refusal))
        rivals.setdefault((row.key, identity_of(row.authority)[0]), {}).setdefault(row, where)
    matches: dict[Match, RowPlace] = {}
    for places in rivals.values():
        chosen = [row for row in places if row.is_edited] or list(places)
        for row in chosen:
            if row.authority != (first := chosen[0]).authority:
                sides = {"row": places[first], "one": first.authority, "other_row": places[row], "other": row.authority}
                raise InputError(say("matches.rivals", **sides))
            matches.setdefault(_match_of(row), places[row])
    return dict(sorted(matches.items()))


def read_open_matches(*paths: str | Path) -> list[OpenMatch]:
    """The candidates that are left for review. A pipe, which has been read for its accepted matches, gives none."""
    rows = (row for path in paths if Path(path).is_file() for row in read_match_rows(path))
    found = {(row.key, row.authority): row for row in rows if row.key and is_uri(row.authority)}
    return [
        OpenMatch(
            _match_of(row), row.heading, row.candidate, int(row.score) if row.score.isdecimal() else 0, row.reason
        )
        for row in found.values()
        if row.decision == REVIEW
    ]


def _match_of(row: MatchRow) -> Match:
    things = sorted(uri for uri in map(read_identifier, row.same_as.split()) if uri and is_uri(uri))
    return Match(row.key, row.authority, tuple(things), _own_label(row))
