"""Finds the IRIs that a load or an upgrade retires, and the successor of each: where its records have gone.

It knows nothing of how headings and works are joined, so a change in those rules needs no change here.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from itertools import product
from typing import Any, NamedTuple

from rapidfuzz import fuzz

from marcld.graph.owners import ENTITIES, HUBS, KINDS, RECORDS, OwnerKind, Owners
from marcld.names.comparison import Fit, compare_persons
from marcld.names.persons import read_name
from marcld.pipeline.steps import chunks
from marcld.store.database import Store
from marcld.store.loads import published
from marcld.store.loads.published import Mention, Naming, RecordVersion
from marcld.text.folding import fold
from marcld.text.romanisation import latin_forms

_PATHS_OF: dict[OwnerKind, Callable[[Store, list[Any]], list[str]]] = {
    RECORDS: published.paths_of_records,
    HUBS: published.paths_of_works,
    ENTITIES: published.paths_of_entities,
}
_OWN = (Naming.OWN_WORK, Naming.OWN_EXPRESSION)
# Out of 100: the likeness from which one label passes for a correction of another.
_ALIKE = 70


def published_paths(store: Store, owners: Owners | None = None) -> Iterator[str]:
    """The paths that these owners, or all, have in a store."""
    for kind in KINDS:
        for some in chunks(kind.listed(store) if owners is None else owners[kind], 2000):
            yield from _PATHS_OF[kind](store, some)


class _Traits(NamedTuple):
    """What there is to compare of a hub or an entity, in any release's catalogue."""

    label: str
    spellings: list[str]
    numbers: set[str]
    keys: set[int]


class _Likeness(NamedTuple):
    """How well a heading that came to a record fits one that left it. The greater is the better."""

    is_same: bool
    is_same_role: bool
    is_new: bool
    shared_keys: float
    likeness: float
    is_verbatim: bool


class _Vote(NamedTuple):
    """One record's word on where a path has gone."""

    path: str
    successor: str
    # The successor is only known to have taken the heading's place: the two look nothing alike.
    is_weak: bool = False


class Succession:
    """Two states of a catalogue. They differ only in `owners`, if those are given."""

    def __init__(self, old: Store, new: Store, owners: Owners | None = None) -> None:
        self._old, self._new, self._owners = old, new, owners
        self._rids = owners[RECORDS] if owners else None
        self._traits = lru_cache(20_000)(_traits)

    def successors(self) -> dict[str, str]:
        """Each path that is no longer live, with its successor, which is empty if it is simply gone."""
        old, new = self._old, self._new
        gone = {path for path in published_paths(old, self._owners) if not published.is_live(new, path)}
        shared = {path for path in gone if path.partition("/")[0] not in RECORDS.segments}
        found = dict.fromkeys(gone, "") | self._by_records(shared)
        found |= {path: self._fuller_heading(path) for path in shared if not found[path]}
        if gone != shared:
            for record in published.live_records(old, self._rids):
                paths = published.paths_of_record(record.id)
                if paths[0] in gone and published.paths_of_records(old, [record.rid]) and (now := self.now(record)):
                    found.update(zip(paths, published.paths_of_record(now.id), strict=True))
        return found

    def now(self, record: RecordVersion) -> RecordVersion | None:
        """An old record in the new state: the same content under a new ID, or else whatever has its ID."""
        holder = published.live_record(self._new, record.kind, record.id)
        if holder and holder.hash == record.hash:
            return holder
        return self._arrivals.get(record.hash, holder)

    @cached_property
    def _arrivals(self) -> dict[str, RecordVersion]:
        """By their content, the records that the old state did not have under their present IDs."""
        found = defaultdict(list)
        for record in published.live_records(self._new, self._rids):
            before = published.live_record(self._old, record.kind, record.id)
            if not before or before.hash != record.hash:
                found[record.hash].append(record)
        return {content: records[0] for content, records in found.items() if len(records) == 1}

    def _by_records(self, paths: set[str]) -> dict[str, str]:
        """The successor that most of a path's records have gone to."""
        votes: defaultdict[str, Counter[_Vote]] = defaultdict(Counter)
        voters: Counter[str] = Counter()
        rids = {rid for path in paths for rid in published.records_naming(self._old, path)}
        for record in published.live_records(self._old, rids):
            if now := self.now(record):
                before = published.mentions(self._old, record.rid)
                voters.update({mention.path for mention in before} & paths)
                for vote in set(self._votes(record, now, before)):
                    if vote.path in paths:
                        votes[vote.path][vote] += 1
        return {path: _elected(cast, voters[path]) for path, cast in votes.items()}

    def _votes(self, record: RecordVersion, now: RecordVersion, before: set[Mention]) -> Iterator[_Vote]:
        after = published.mentions(self._new, now.rid)
        own = {mention.naming: mention.path for mention in after if mention.naming in _OWN}
        yield from (_Vote(mention.path, own[mention.naming]) for mention in before if mention.naming in own)
        left = {mention for mention in before - after if mention.naming not in _OWN}
        came = {mention for mention in after - before if mention.naming not in _OWN}
        headings = sorted(mention for mention in after if mention.naming not in _OWN)
        fits = {(one, other): self._fit(one, other, other in came) for one in sorted(left) for other in headings}
        for (one, other), fit in sorted(fits.items(), key=lambda item: item[1], reverse=True):
            if one in left and (fit.is_same or (other in came and fit.is_same_role and fit.likeness >= _ALIKE)):
                # Two expressions of one work look the same from here, and their work is the safe answer.
                tied = [rival for rival in headings if rival.work == other.work and fits[one, rival] == fit]
                yield _Vote(one.path, other.work if len(tied) > 1 else other.path)
                left.remove(one)
                came.discard(other)
        if record.title == now.title or fuzz.token_set_ratio(fold(record.title), fold(now.title)) >= _ALIKE:
            # Where just one heading has left a role and just one has come to it, it took the other's place.
            for role in set(map(_role, left)):
                ones, others = ([one.path for one in some if _role(one) == role] for some in (left, came))
                if len(ones) == len(others) == 1:
                    yield _Vote(ones[0], others[0], is_weak=record.hash != now.hash)

    def _fit(self, one: Mention, other: Mention, is_new: bool) -> _Likeness:
        ours, theirs = self._traits(self._old, one.work), self._traits(self._new, other.work)
        shared = len(ours.keys & theirs.keys) / (len(ours.keys | theirs.keys) or 1)
        is_named_so = shared > 0 or (ours.label and ours.spellings == theirs.spellings)
        is_abridged = one.path.startswith("agent/") and _is_one_person(ours.label, theirs.label)
        # Namesakes share keys, and only their dates tell them apart.
        is_dated_so = ours.numbers <= theirs.numbers or theirs.numbers <= ours.numbers
        likeness = max(fuzz.token_set_ratio(*pair) for pair in product(ours.spellings, theirs.spellings))
        is_same = bool(is_named_so or is_abridged) and is_dated_so
        return _Likeness(is_same, _role(one) == _role(other), is_new, shared, likeness, ours.label == theirs.label)

    def _fuller_heading(self, path: str) -> str:
        """For a heading that no record took along: the one newcomer with all its names, identifiers and dates."""
        ours, fitting = self._traits(self._old, path), []
        for other in published.paths_with_keys(self._new, ours.keys):
            theirs = self._traits(self._new, other)
            is_dated_so = ours.numbers <= theirs.numbers if ours.numbers else not theirs.numbers
            if ours.keys <= theirs.keys and is_dated_so and not published.is_live(self._old, other):
                fitting.append(other)
        return fitting[0] if len(fitting) == 1 else ""


def _traits(store: Store, path: str) -> _Traits:
    label = published.label(store, path)
    return _Traits(label, latin_forms(label), set(re.findall("[0-9]+", label)), published.keys_of(store, path))


def _role(mention: Mention) -> tuple[str, Naming]:
    return mention.path.partition("/")[0], mention.naming


def _is_one_person(label: str, other: str) -> bool:
    """Whether two inverted names differ only in fullness, as `Франко, І.` and `Франко, Іван Якович` do."""
    return "," in label and compare_persons(read_name(label), read_name(other)).fit >= Fit.INITIALS


def _elected(votes: Counter[_Vote], voters: int) -> str:
    """Weak votes need a majority; and one record that now names quite another agent had simply been wrong."""
    vote = min(votes, key=lambda vote: (vote.is_weak, -votes[vote], vote.successor))
    needed = max(voters // 2 + 1, 2 if vote.path.startswith("agent/") else 1)
    return "" if vote.is_weak and votes[vote] < needed else vote.successor
