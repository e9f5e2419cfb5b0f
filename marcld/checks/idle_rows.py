"""Finds the decisions and the accepted matches that name nothing in the input, and so have no effect."""

from collections.abc import Iterable, Iterator, Mapping
from operator import itemgetter
from typing import Any

from marcld.facts.decisions import decidable_names, match_keys, named_agent
from marcld.files.spreadsheet import is_spoilt_number
from marcld.messages import say
from marcld.model.decisions import ABOUT_HEADINGS, Decision, Match
from marcld.model.facts import HeadingForm
from marcld.store import entities, records, works
from marcld.store.database import Store
from marcld.store.loads import judged

# A matches file rightly outlives many of its headings.
_MATCHES_NAMED = 10


class IdleRows:
    """The names in some rows, which are crossed off as the input shows them. `rows` says where each row is."""

    def __init__(self, rows: Mapping[Any, object]) -> None:
        in_order = sorted(rows.items(), key=itemgetter(1))
        self._decisions = {row: place for row, place in in_order if isinstance(row, Decision)}
        self._matches = {row: place for row, place in in_order if isinstance(row, Match)}
        named = [(row.about, name) for row in self._decisions for name in (row.one, row.other)]
        self.records = {name for about, name in named if about not in ABOUT_HEADINGS}
        # Records that the input has, whether or not a decision can act on them.
        self.present: set[str] = set()
        self._named = {(about, *named_agent(name)) for about, name in named if about in ABOUT_HEADINGS}
        self._headings = {match.heading for match in self._matches}
        self._authorities = {match.authority for match in self._matches}

    def see(self, forms: Iterable[HeadingForm]) -> None:
        for form in forms:
            if not self._named and not self._headings:
                return
            own = {*form.authorities, *form.things} - {*form.matched}
            if self._headings:
                self._headings.difference_update(match_keys(form))
                # A heading that `enrich` has given its $0 has another key.
                self._authorities -= own
            if self._named:
                self._named -= {(*name, uri) for name in decidable_names(form) for uri in ("", *own)}

    def form_names(self) -> set[str]:
        """What a catalogue's index calls the headings that are still sought."""
        return self._headings | {f"{about} {key}" for about, key, _ in self._named}

    @property
    def has_idle_matches(self) -> bool:
        return bool(self._headings and self._authorities)

    def messages(self) -> Iterator[str]:
        for row, place in self._decisions.items():
            for name in dict.fromkeys((row.one, row.other)):
                is_heading = row.about in ABOUT_HEADINGS
                if (row.about, *named_agent(name)) in self._named if is_heading else name in self.records:
                    cause = "idle.spoilt" if is_spoilt_number(name) else "idle.decision"
                    yield say("idle.unplaced" if name in self.present else cause, row=place, name=name)
        idle = [row for row in self._matches if row.heading in self._headings and row.authority in self._authorities]
        yield from (say("idle.match", row=self._matches[row]) for row in idle[:_MATCHES_NAMED])
        if len(idle) > _MATCHES_NAMED:
            yield say("idle.more_matches", count=len(idle) - _MATCHES_NAMED)


def idle_rows(store: Store, rows: Mapping[Any, object], *, has_index: bool = False) -> list[str]:
    """A message for each row that names no record or heading of a store. A catalogue has an index of names."""
    idle = IdleRows(rows)
    places = records.places_with_ids(store, idle.records | {name.partition("~")[0] for name in idle.records})
    placed = {placement.member for placement in works.placements(store, [place.rid for place in places])}
    for place in places:
        names = {place.id, f"{place.id}~{place.hash}"}
        idle.present |= names
        if place.rid in placed:
            idle.records -= names
    if has_index:
        idle.see(entities.forms(store, judged.forms_named(store, idle.form_names())).values())
    if not has_index or idle.has_idle_matches:
        idle.see(entities.all_forms(store))
    return list(idle.messages())
