"""Keeps the workbench's queues of pairs and of matches in step with the facts, so that no page has to work them out."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache, partial
from typing import NamedTuple

from marcld.facts.decisions import match_keys
from marcld.graph.context import Context
from marcld.graph.owners import ENTITIES, HUBS, RECORDS, Owners
from marcld.model.decisions import AGENT, RECORD, SUBJECT, WORK, OpenMatch
from marcld.model.facts import AGENT_KINDS
from marcld.model.rulings import MatchRuling, Remembered
from marcld.store import editions, entities
from marcld.store.database import Store
from marcld.store.loads import judged
from marcld.store.review import candidates, questions
from marcld.store.review.questions import MATCH, OpenPair, QueueEntry
from marcld.vocab.authority_uris import identity_of


class _Asked(NamedTuple):
    entry: QueueEntry
    # It is withdrawn with either of these.
    owners: tuple[int | str, int | str]


def queue_all(context: Context, standing: list[Remembered]) -> None:
    _queue_pairs(context, None, None, None)
    candidates.set_refusals(context.store, _refusals(standing))
    _queue_matches(context, None)


def queue_changes(old: Context, new: Context, owners: Owners, standing: list[Remembered], *, has_file: bool) -> None:
    """Asks again about what an update changed. `has_file` says that the candidates were replaced."""
    store, rids = new.store, owners[RECORDS]
    paths, keys = set(owners[ENTITIES]), candidates.set_refusals(store, _refusals(standing))
    # A heading that gains or loses a record has another place in its queue.
    for state in (old.store, store):
        used = judged.forms_within(state, rids)
        paths.update(entities.paths_of(state, used).values())
        if candidates.any_held(store):
            keys.update(key for form in entities.forms(state, used).values() for key in match_keys(form))
    rids = rids.union(editions.fellows(store, rids))
    questions.withdraw(store, [*rids, *paths, *owners[HUBS], *map(_match_owner, keys)])
    _queue_pairs(new, rids, paths, owners[HUBS])
    if has_file:
        questions.withdraw_queue(store, MATCH)
    _queue_matches(new, None if has_file else keys)


def _queue_pairs(context: Context, rids: set[int] | None, paths: set[str] | None, hubs: set[str] | None) -> None:
    store = context.store
    answered = {(one.about, one.one, one.other) for one in context.judgements.decisions}
    found = [*_duplicates(context, rids), *_headings(store, paths), *_works(store, hubs)]
    best: dict[Hashable, _Asked] = {}

    def is_open(entry: QueueEntry) -> bool:
        return (entry.queue, *entry.key) not in answered

    def rank(entry: QueueEntry) -> tuple[object, ...]:
        return is_open(entry), -entry.score, entry.key, entry.likeness

    for group, asked in sorted(found, key=lambda item: rank(item[1].entry)):
        best.setdefault(group, asked)
    # An answer about one pair of two groups stands for their other pairs.
    questions.add(store, (asked for asked in best.values() if is_open(asked.entry)))


def _asked(queue: str, pair: OpenPair, name_of: Callable[[int], str], size: int) -> _Asked:
    (one, member), (other, other_member) = sorted((name_of(end), end) for end in (pair.member, pair.other))
    entry = QueueEntry(queue, one, other, size, pair.score, " ".join(pair.reasons), member, other_member)
    return _Asked(entry, pair.owners)


def _ends(pairs: Iterable[OpenPair]) -> set[int]:
    return {end for pair in pairs for end in (pair.member, pair.other)}


def _duplicates(context: Context, rids: set[int] | None) -> Iterator[tuple[Hashable, _Asked]]:
    """Each sure pair, to be confirmed, and the doubtful pairs by their two editions."""
    store = context.store
    pairs = list(questions.open_pairs(store, RECORD, rids))
    parted = {
        (one, other) for about, is_same, one, other in context.judgements.decisions if about == RECORD and not is_same
    }
    fellows = editions.fellows(store, _ends(pairs))
    ids = questions.record_ids(store, _ends(pairs).union(fellows))
    for pair in pairs:
        one, other = (fellows.get(end, frozenset([end])) for end in (pair.member, pair.other))
        group = pair.owners if one == other else frozenset([one, other])
        # Two records that were parted are weighed no more, but other records of their editions are.
        across = (tuple(sorted((ids[own], ids[their]))) for own in one for their in other)
        if one == other or not parted or parted.isdisjoint(across):
            yield group, _asked(RECORD, pair, ids.__getitem__, len(one | other))


def _headings(store: Store, paths: set[str] | None) -> Iterator[tuple[Hashable, _Asked]]:
    pairs = list(questions.open_pairs(store, AGENT, paths))
    forms, size = entities.forms(store, _ends(pairs)), cache(partial(questions.count_users, store, "entity"))
    for pair in pairs:
        one, other = forms[pair.member], forms[pair.other]
        names = {pair.member: entities.named_apart(one, other), pair.other: entities.named_apart(other, one)}
        if len(set(names.values())) == 2:
            queue = AGENT if one.kind in AGENT_KINDS else SUBJECT
            yield frozenset(pair.owners), _asked(queue, pair, names.__getitem__, sum(map(size, pair.owners)))


def _works(store: Store, hubs: set[str] | None) -> Iterator[tuple[Hashable, _Asked]]:
    pairs = list(questions.open_pairs(store, WORK, hubs))
    ids, size = questions.record_ids(store, _ends(pairs)), cache(partial(questions.records_in_work, store))
    for pair in pairs:
        yield frozenset(pair.owners), _asked(WORK, pair, ids.__getitem__, sum(map(size, pair.owners)))


def _refusals(standing: list[Remembered]) -> set[tuple[str, str]]:
    rulings = (one.ruling for one in standing)
    return {one.match[:2] for one in rulings if isinstance(one, MatchRuling) and not one.is_accepted}


def _match_owner(key: str) -> str:
    return f"{MATCH} {key}"


def _queue_matches(context: Context, keys: set[str] | None) -> None:
    """A heading has one authority from each source, so it has an entry for each source that has given it none."""
    store, asked = context.store, []
    found = candidates.of_headings(store, keys)
    settled = {
        (one.heading, identity_of(one.authority)[0]) for one in context.judgements.matches if one.heading in found
    }
    for key, some in found.items():
        size = questions.count_users(store, "heading", key)
        for source, rivals in by_source(some).items():
            if size and (key, source) not in settled:
                # Only headings with one candidate can be settled together.
                likeness = rivals[0].reason if len(rivals) == 1 else key
                asked.append((QueueEntry(MATCH, key, source, size, rivals[0].score, likeness), (_match_owner(key), 0)))
    questions.add(store, asked)


def by_source(found: Iterable[OpenMatch]) -> dict[str, list[OpenMatch]]:
    sources: dict[str, list[OpenMatch]] = {}
    for one in found:
        sources.setdefault(identity_of(one.match.authority)[0], []).append(one)
    return sources
