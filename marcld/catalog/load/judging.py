"""The decisions and matches that are in force: the workbench's, and those from files that do not contradict them."""

from collections.abc import Iterable
from contextlib import closing
from typing import NamedTuple, TypeAlias

from marcld.catalog.folder import Folder
from marcld.catalog.settings import Settings
from marcld.facts.decisions import decidable_names, match_keys, named_agent
from marcld.graph.partition import Partition
from marcld.messages import Message
from marcld.model.decisions import ABOUT_HEADINGS, LINK, Decision, Judgements, Match
from marcld.model.rulings import MatchRuling, Remembered
from marcld.pipeline.steps import chunks
from marcld.store import entities
from marcld.store.database import Store
from marcld.store.loads import judged
from marcld.store.loads.catalogue import set_setting, setting
from marcld.store.review import rulings
from marcld.vocab.authority_uris import identity_of

_Side: TypeAlias = tuple[str, ...]


class Memory(NamedTuple):
    """The workbench's standing rulings at one moment."""

    revision: str
    standing: list[Remembered]


class Conflict(NamedTuple):
    """What cannot hold, and the ruling that it contradicts: of a chain of decisions, the latest."""

    loser: Decision | Match
    winner: Remembered

    def message(self, place: object) -> Message:
        loser, details = self.loser, {"row": place, "who": self.winner.who, "date": self.winner.when[:10]}
        kind = "decision" if isinstance(loser, Decision) else "match"
        return Message(f"conflict.{kind}", details | loser._asdict())


def memory_of(folder: Folder) -> Memory:
    if not folder.workbench.exists():
        return Memory("", [])
    with rulings.opened(folder.workbench) as store:
        return Memory(rulings.revision(store), rulings.standing(store))


class Precedent:
    """Decisions and matches that agree with each other. What would contradict those taken so far is turned down."""

    def __init__(self, standing: Iterable[Remembered]) -> None:
        self.decisions: set[Decision] = set()
        self.matches: set[Match] = set()
        self._groups: Partition[_Side] = Partition()
        # By the root of a group: the groups that it is apart from, and the latest ruling on any of its members.
        self._apart: dict[_Side, set[_Side]] = {}
        self._ruled: dict[_Side, Remembered] = {}
        self._links: dict[Decision, Remembered] = {}
        self._refused: dict[tuple[str, str], Remembered] = {}
        self._accepted: dict[tuple[str, str], Remembered] = {}
        for one in standing:
            self.rule(one)

    def rule(self, one: Remembered) -> None:
        ruling = one.ruling
        if isinstance(ruling, Decision):
            self.take(ruling)
            if ruling.about == LINK:
                self._links[ruling] = one
            else:
                self._ruled.update(dict.fromkeys(self._roots(ruling), one))
        elif isinstance(ruling, MatchRuling) and ruling.is_accepted:
            self.take(ruling.match)
            self._accepted[_heading_and_source(ruling.match)] = one
        elif isinstance(ruling, MatchRuling):
            self._refused[ruling.match.heading, ruling.match.authority] = one

    def against(self, row: Decision | Match) -> Remembered | None:
        """The ruling that stands in a row's way, if any does."""
        if isinstance(row, Match):
            rival = self._accepted.get(_heading_and_source(row))
            if rival and isinstance(rival.ruling, MatchRuling) and rival.ruling.match.authority != row.authority:
                return rival
            return self._refused.get((row.heading, row.authority))
        if row.about == LINK:
            return self._links.get(row._replace(is_same=not row.is_same))
        one, other = self._roots(row)
        is_contrary = other in self._apart.get(one, ()) if row.is_same else one == other
        return (self._ruled.get(one) or self._ruled.get(other)) if is_contrary else None

    def take(self, row: Decision | Match) -> None:
        if isinstance(row, Match):
            self.matches.add(row)
            return
        self.decisions.add(row)
        one, other = self._roots(row)
        if row.about == LINK or one == other:
            return
        if not row.is_same:
            self._part(one, other)
            return
        self._groups.join([one, other])
        for third in self._apart.pop(other, ()):
            self._part(one, third)
        if other in self._ruled:
            self._ruled.setdefault(one, self._ruled[other])

    def _part(self, one: _Side, other: _Side) -> None:
        self._apart.setdefault(one, set()).add(other)
        self._apart.setdefault(other, set()).add(one)

    def _roots(self, decision: Decision) -> list[_Side]:
        about, names = decision.about, (decision.one, decision.other)
        sides = [named_agent(name) if about in ABOUT_HEADINGS else (name,) for name in names]
        return [self._groups.find((about, *side)) for side in sides]


def _heading_and_source(match: Match) -> tuple[str, str]:
    """A heading has one authority from each source."""
    return match.heading, identity_of(match.authority)[0]


def in_force(from_files: Judgements, standing: list[Remembered]) -> tuple[Judgements, list[Conflict]]:
    """What holds, and the rows of the files that are set aside until the ruling against them is undone."""
    if not standing:
        return from_files, []
    precedent, conflicts = Precedent(standing), []
    rows: tuple[Decision | Match, ...] = (*from_files.decisions, *from_files.matches)
    for row in rows:
        if winner := precedent.against(row):
            conflicts.append(Conflict(row, winner))
        else:
            precedent.take(row)
    return Judgements(tuple(sorted(precedent.decisions)), tuple(sorted(precedent.matches))), conflicts


def from_files(store: Store) -> Judgements:
    return Settings.from_json(setting(store, "config"), setting(store, "judgements")).judgements


def applied(store: Store) -> Judgements:
    """The decisions and matches that a catalogue's facts were derived with."""
    return Settings.from_json(setting(store, "config"), setting(store, "applied")).judgements


def note_applied(store: Store, judgements: Judgements, memory: Memory) -> None:
    set_setting(store, "applied", Settings(judgements=judgements).as_json()["judgements"])
    set_setting(store, "revision", memory.revision)


def is_behind(folder: Folder) -> bool:
    """Whether rulings were made or undone that the facts do not follow yet."""
    if not folder.workbench.exists():
        return False
    with closing(Store.open(folder.database())) as store, rulings.opened(folder.workbench) as remembered:
        return setting(store, "revision") != rulings.revision(remembered)


def touch_named(store: Store, before: Judgements, after: Judgements) -> int:
    """Marks as touched the records that a changed row names. Returns how many IDs are touched in all."""
    record_ids = set()
    form_names = {match.heading for match in set(before.matches) ^ set(after.matches)}
    for about, _, *names in set(before.decisions) ^ set(after.decisions):
        if about in ABOUT_HEADINGS:
            form_names.update(f"{about} {named_agent(name)[0]}" for name in names)
        else:
            record_ids.update(names)
    return judged.touch(store, record_ids, form_names)


def index_names(store: Store, rids: Iterable[int] | None = None) -> None:
    """Notes the names by which rows can mean the headings of these records, or of all."""
    for some in chunks(judged.all_forms(store) if rids is None else judged.forms_within(store, rids), 5000):
        forms = entities.forms(store, some).items()
        judged.add_names(store, [(key, id_) for id_, form in forms for key in match_keys(form)])
        judged.add_names(store, [(" ".join(name), id_) for id_, form in forms for name in decidable_names(form)])
    store.merge()
