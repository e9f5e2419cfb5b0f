"""Holds the records of a load against the stored ones: which come in, and which of the stored ones they replace."""

from collections import defaultdict
from collections.abc import Collection, Hashable
from dataclasses import dataclass, field, replace

from marcld.catalog.load.originals import original_of, version_of
from marcld.facts.authorities.numbers import AUTHORITY_PATH
from marcld.facts.record import version
from marcld.facts.record.version import Version, are_numbered_apart, are_of_two_libraries, are_versions, is_older
from marcld.model.config import Config
from marcld.model.facts import AUTHORITY, LIVE
from marcld.model.record import Record
from marcld.records.unimarc.crosswalk import to_marc21
from marcld.store import versions
from marcld.store.database import Store
from marcld.store.loads import originals


@dataclass
class Admission:
    """Stored records are known by their rows in `original`."""

    store: Store
    config: Config
    takes_older: bool = False
    # The IDs whose records are taken as they come.
    replaced_ids: Collection[str] = ()

    # The IDs of the records that were passed over.
    older: list[str] = field(default_factory=list)
    foreign: list[str] = field(default_factory=list)
    cut: list[str] = field(default_factory=list)
    # The stored records that they were passed over for, which nothing else in this load takes away.
    upheld: set[int] = field(default_factory=set)

    def run(self, cut_records: Collection[tuple[str, int]]) -> None:
        """`cut_records` are the places, by file and number, of the records that may have lost their ends."""
        for place in cut_records:
            for row, original in originals.incoming_at(self.store, *place).items():
                self._refuse_if_cut(row, original)
        leaving: set[int] = set()
        for (kind, base_id), rows in originals.incoming_news(self.store).items():
            with_id = self._versions(originals.with_id(self.store, kind, base_id))
            alike = defaultdict[Hashable, dict[int, Version]](dict)
            for at, old in with_id.items():
                alike[old.likeness][at] = old
            for count, row in enumerate(rows):
                new = versions.get(self.store, row)
                leaving.update(self._admit(row, new, with_id if count < version.MOST_COMPARED else alike[new.likeness]))
        originals.let_go(self.store, leaving - self.upheld)

    def _refuse_if_cut(self, row: int, original: originals.Original) -> None:
        """What is missing may be the very field that hides the record."""
        new, stored = versions.get(self.store, row), originals.with_id(self.store, original.kind, original.base_id)
        fuller = {
            at
            for at, old in stored.items()
            if old.state != LIVE or _has_less(original.record().typed, old.record().typed)
        }
        if fuller and new.state == LIVE and not self._is_forced(new):
            self._pass_over(row, new, fuller, self.cut)

    def _admit(self, row: int, new: Version, with_id: dict[int, Version]) -> Collection[int]:
        """Returns the stored records that an incoming one replaces."""
        rivals = self._rivals(new, with_id)
        if not self._is_forced(new):
            foreign = {at for at, old in rivals.items() if are_of_two_libraries(new, old)}
            if foreign and len(foreign) == len(rivals):
                return self._pass_over(row, new, foreign, self.foreign)
            later = {at for at, old in rivals.items() if is_older(new, old) and are_versions(new, old)}
            if later and not self.takes_older:
                return self._pass_over(row, new, later, self.older)
            rivals = {at: old for at, old in rivals.items() if at not in foreign}
        if new.is_notice and rivals:
            self._complete_notice(row, new, max(rivals, key=lambda at: (rivals[at].state == LIVE, rivals[at].time)))
        return rivals

    def _is_forced(self, new: Version) -> bool:
        return new.id in self.replaced_ids or _name_of(new) in self.replaced_ids

    def _rivals(self, new: Version, with_id: dict[int, Version]) -> dict[int, Version]:
        """The stored versions of a record, whatever their IDs, and the other records that claim its ID."""
        if new.is_notice and (harvested := originals.with_oai(self.store, new.source, new.oai)):
            return self._versions(harvested)
        rivals = {at: old for at, old in with_id.items() if not are_numbered_apart(new, old)}
        if self.config.id_field and new.number:
            numbered = self._versions(originals.with_number(self.store, new.source, new.kind, new.number, new.id))
            rivals |= {at: old for at, old in numbered.items() if are_versions(new, old)}
        return rivals

    def _versions(self, stored: dict[int, originals.Original]) -> dict[int, Version]:
        return {at: version_of(original, self.config) for at, original in stored.items()}

    def _pass_over(self, row: int, new: Version, stored: set[int], ids: list[str]) -> Collection[int]:
        originals.drop_incoming(self.store, [row])
        self.upheld |= stored
        ids.append(_name_of(new))
        return ()

    def _complete_notice(self, row: int, notice: Version, stored: int) -> None:
        """Stores a harvested deletion as the record that it deletes, so that it keeps its ID, numbers and 005."""
        record = originals.at_row(self.store, stored).record()
        leader = f"{record.typed.leader[:5]}d{record.typed.leader[6:]}"
        deleted = replace(record.typed, leader=leader, oai_identifier=notice.oai, faults=[], as_written=None)
        deleted = to_marc21(deleted) if record.unimarc else deleted
        originals.drop_incoming(self.store, [row])
        originals.add_incoming(self.store, {row: original_of(deleted, notice.source, self.config)})


def _name_of(record: Version) -> str:
    """An ID as a list of both kinds of record has it."""
    return AUTHORITY_PATH + record.id if record.kind == AUTHORITY else record.id


def _has_less(new: Record, old: Record) -> bool:
    new_length, old_length = (sum(len(content) for _, content in record.fields) for record in (new, old))
    return len(new.fields) < len(old.fields) or new_length < old_length
